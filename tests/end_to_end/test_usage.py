"""Help, usage errors, exit codes and the shape of the JSON."""

import json
import os

from harness import MOORE_BARD, ROOT, ScratchTest, run, run_json

COMMANDS = ["solve", "check", "compile", "verify", "evaluate"]
NO_OPTIMUM = """leader { var price >= 0 <= 1; minimize price - 2 * y; }
follower { var y binary; constraint y <= price; minimize y; }"""


class Usage(ScratchTest):
    def test_help_shows_examples(self) -> None:
        for command in COMMANDS:
            self.assertIn(command, run("--help").stdout)
            done = run(command, "--help")
            self.assertEqual(done.returncode, 0)
            self.assertIn(f"  mlv {command} ", done.stdout.partition("Examples:")[2])
            self.assertEqual(run_json(command, "--help")["help"], done.stdout)

    def test_version(self) -> None:
        self.assertRegex(run("--version").stdout, r"^mlv \d+\.\d+\.\d+\n$")
        self.assertEqual(run("--version").stdout, f"mlv {run_json('--version')['version']}\n")

    def test_usage_errors_name_the_fault_in_both_forms(self) -> None:
        faults: list[tuple[list[object], str]] = [
            ([], "no command"),
            (["slove", MOORE_BARD], "did you mean 'solve'"),
            (["plan.mlv"], "mlv solve plan.mlv"),
            (["solve"], "MODEL"),
            (["solve", ""], "empty"),
            (["solve", "nowhere.mlv"], "nowhere.mlv"),
            (["solve", MOORE_BARD, "other.mlv"], "other.mlv"),
            (["solve", MOORE_BARD, "check"], "check"),
            (["solve", MOORE_BARD, "--timelimit", "5"], "did you mean '--time-limit'"),
            (["solve", MOORE_BARD, "--gap", "0", "--gap", "1"], "--gap is given twice"),
            (["solve", MOORE_BARD, "--gap"], "--gap needs a value"),
            (["solve", MOORE_BARD, "-o", "--all"], "-o needs a value"),
            (["solve", MOORE_BARD, "--algorithm", "guess"], "guess"),
            (["check", MOORE_BARD, "--gap", "1"], "unknown option '--gap'"),
            (["compile", MOORE_BARD], "--to"),
            (["compile", MOORE_BARD, "--to", "pdf"], "pdf"),
            (["verify", MOORE_BARD], "RESULT"),
        ]
        for words, text in faults:
            with self.subTest(words):
                done = run(*words)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(text, done.stderr)
                self.assertIn(text, json.dumps(run_json(*words)["diagnostics"]))

    def test_option_values_are_checked(self) -> None:
        for option in "--time-limit", "--gap", "--node-limit", "--threads", "--samples", "--seed":
            for value in "nan", "inf", "-1", "ten", "1,5", "0x10", "1e999", "":
                with self.subTest(option=option, value=value):
                    self.assert_error(run_json("solve", MOORE_BARD, option, value), option)

    def test_json_may_come_first_and_survives_any_bytes(self) -> None:
        self.assertEqual(json.loads(run("--json", "check", MOORE_BARD).stdout)["status"], "ok")
        self.assert_error(run_json(os.fsdecode(b"\xff\x1b")), "unknown command")

    def test_result(self) -> None:
        done = run("solve", MOORE_BARD, "--json")
        result = json.loads(done.stdout, parse_float=str)
        wanted = {"format": "mlv-result/1", "status": "optimal", "objective": -22, "bound": -22, "gap": 0,
                  "first_stage": {"x": 2}, "verified": True, "diagnostics": [],
                  "scenarios": [{"name": "base", "probability": 1, "objective": -22, "follower_objective": 2,
                                 "second_stage": {"y": 2}}]}
        self.assertEqual({key: result[key] for key in wanted}, wanted)
        self.assertLessEqual({"seconds", "nodes"}, set(result["statistics"]))

    def test_each_status_has_its_exit_code(self) -> None:
        for text, status, code in [("leader { var x binary; constraint x >= 2; }", "infeasible", 3),
                                   ("leader { var x integer >= 0; maximize x; }", "unbounded", 3),
                                   ("leader { var x binary; minimize z; }", "error", 2),
                                   (NO_OPTIMUM, "unsupported", 2)]:
            with self.subTest(status):
                model = self.write("model.mlv", text)
                result = run_json("solve", model)
                self.assertEqual((result["status"], result["objective"], result["first_stage"]), (status, None, None))
                self.assertEqual(run("solve", model).returncode, code)

    def test_check_says_why_no_algorithm_applies(self) -> None:
        checked = run_json("check", self.write("model.mlv", NO_OPTIMUM))
        self.assertEqual((checked["status"], checked["class"], checked["algorithms"]), ("ok", "bilevel", []))
        self.assertIn("price", checked["diagnostics"][0]["message"])

    def test_check_counts(self) -> None:
        self.assertEqual(run_json("check", ROOT / "models" / "subsidy.mlv")["sizes"], {
            "first_stage": {"variables": 4, "integers": 4, "constraints": 0},
            "second_stage": {"variables": 6, "integers": 6, "constraints": 7},
            "linking_variables": 4, "coupling_constraints": 1, "nonzeros": 26, "scenarios": 1})

    def test_compile_prints_what_it_would_write(self) -> None:
        compiled = self.folder / "problem.json"
        self.assertEqual(run("compile", MOORE_BARD, "--to", "json", "-o", compiled).returncode, 0)
        self.assertEqual(run("compile", MOORE_BARD, "--to", "json").stdout, compiled.read_text())
        self.assertEqual(run_json("solve", compiled)["objective"], -22)
