"""--memory-limit, --check-against, --disable and --engine."""

import json

from harness import HAS_HIGHS, MOORE_BARD, ROOT, STORED_RESULT, ScratchTest, is_close, run, run_json


class MemoryLimit(ScratchTest):
    def test_a_limit_below_the_program_itself_stops_the_search(self) -> None:
        result = run_json("solve", MOORE_BARD, "--memory-limit", 1)
        self.assertEqual((result["status"], result["limit"]), ("limit", "memory"))

    def test_an_ample_limit_changes_nothing(self) -> None:
        self.assertEqual(run_json("solve", MOORE_BARD, "--memory-limit", 4000)["objective"], -22)

    def test_a_limit_must_be_an_amount(self) -> None:
        for word in ("-1", "2GB", "nan"):
            self.assert_error(run_json("solve", MOORE_BARD, "--memory-limit", word), "--memory-limit")


class CheckAgainst(ScratchTest):
    def test_every_model_keeps_its_own_optimum(self) -> None:
        for model in sorted((ROOT / "models").glob("*.mlv")):
            with self.subTest(model.name):
                first = run_json("solve", model, "-o", self.folder / "known.json")
                again = run_json("solve", model, "--check-against", self.folder / "known.json")
                self.assertTrue(is_close(again["objective"], first["objective"]), again)

    def test_a_point_that_does_not_hold_is_the_users_error(self) -> None:
        stored = json.loads(STORED_RESULT.read_text(encoding="utf-8"))
        stored["scenarios"][0]["second_stage"]["y"] = 3
        path = self.write("wrong.json", json.dumps(stored))
        self.assert_error(run_json("solve", MOORE_BARD, "--check-against", path), "does not hold")

    def test_a_result_of_another_model_is_refused(self) -> None:
        self.assert_error(run_json("solve", ROOT / "models" / "subsidy.mlv", "--check-against", STORED_RESULT), "'x'")

    def test_the_result_is_not_overwritten(self) -> None:
        text = STORED_RESULT.read_text(encoding="utf-8")
        path = self.write("known.json", text)
        self.assert_error(run_json("solve", MOORE_BARD, "--check-against", path, "-o", path))
        self.assertEqual(path.read_text(encoding="utf-8"), text)


class Switches(ScratchTest):
    def test_a_family_that_is_off_makes_no_cut(self) -> None:
        self.assertIn("intersection_cuts", run_json("solve", MOORE_BARD)["statistics"])
        for words in [("--disable", "intersection-cuts"), ("--disable", "restart,intersection-cuts", "--threads", "2"),
                      ("--disable", "intersection-cuts", "--disable", "restart")]:
            result = run_json("solve", *words, MOORE_BARD)
            self.assertEqual(result["objective"], -22)
            self.assertNotIn("intersection_cuts", result["statistics"])

    def test_every_model_keeps_its_optimum_with_all_off(self) -> None:
        line, = (line for line in run("solve", "--help").stdout.splitlines() if line.startswith("  --disable"))
        names = line.partition("; ")[2].replace(" ", "")
        for model in sorted((ROOT / "models").glob("*.mlv")):
            with self.subTest(model.name):
                result = run_json("solve", model, "--disable", names)
                self.assertTrue(is_close(result["objective"], run_json("solve", model)["objective"]), result)

    def test_a_wrong_name_is_refused(self) -> None:
        self.assert_error(run_json("solve", MOORE_BARD, "--disable", "restart,intersection-cut"), "'intersection-cut'",
                          "did you mean 'intersection-cuts'?")
        for word in "", "restart,", "everything":
            self.assert_error(run_json("solve", MOORE_BARD, "--disable", word), "choose among")
        self.assert_error(run_json("solve", MOORE_BARD, "--disable", "--all"), "--disable needs a value")


class Engines(ScratchTest):
    def test_every_command_that_solves_takes_an_engine(self) -> None:
        for words in [("solve", MOORE_BARD), ("evaluate", MOORE_BARD, "--fix", "x=2"),
                      ("verify", MOORE_BARD, STORED_RESULT), ("value-function", MOORE_BARD, "--var", "x")]:
            with self.subTest(words[0]):
                for engine in ["auto", "dense", "coin"] + ["highs"] * HAS_HIGHS:
                    result = run_json(*words, "--engine", engine)
                    self.assertIn(result["status"], ("optimal", "ok"))
                    if words[0] != "value-function":
                        self.assertEqual(result["objective"], -22)
                if not HAS_HIGHS:
                    self.assertEqual(run_json(*words, "--engine", "highs")["status"], "unsupported")
                self.assert_error(run_json(*words, "--engine", "cbc"), "'cbc'", "dense, coin")
