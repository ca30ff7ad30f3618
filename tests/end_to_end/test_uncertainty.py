"""Sampling and the value of information, as a user meets them."""

import json
import signal
import subprocess
from pathlib import Path

from harness import MLV, MOORE_BARD, PATIENCE, ROOT, Document, ScratchTest, document_of, is_close, run, run_json

NEWSVENDOR = """random demand ~ {law};
stage 1 {{ var order >= 0; {sense} {sign} 3 * order; }}
stage 2 {{ var sold >= 0 <= demand; constraint sold <= order; {sense} {sign} (-5 * sold); }}
risk {risk};"""

MUST_COVER = """random demand ~ {};
stage 1 {{ var size >= 0; minimize size; }}
stage 2 {{ var used >= demand; constraint used <= size; }}"""


def codes(result: Document) -> list[str]:
    return [diagnostic["code"] for diagnostic in result["diagnostics"]]


class Uncertain(ScratchTest):
    def newsvendor(self, law: str = "uniform(0, 100)", risk: str = "expectation", sense: str = "minimize") -> Path:
        sign = "" if sense == "minimize" else "-"
        return self.write("news.mlv", NEWSVENDOR.format(law=law, risk=risk, sense=sense, sign=sign))


class Sampling(Uncertain):
    def assert_brackets(self, result: Document, optimum: float, width: float) -> None:
        lower, upper = result["sampling"]["lower"], result["sampling"]["upper"]
        low, high = lower["mean"] - 2 * lower["half_width"], upper["mean"] + 2 * upper["half_width"]
        self.assertTrue(low <= optimum <= high < low + width, result["sampling"])

    def test_the_result_is_that_of_the_plain_sample(self) -> None:
        """The mean cost of an order x is x^2 / 40 - 2x, which is least at -40."""
        words = self.newsvendor(), "--samples", 200, "--seed", 7
        plain, stored = run_json("solve", *words), self.folder / "result.json"
        result = run_json("solve", *words, "--replications", 10, "-o", stored)
        self.assert_brackets(result, -40, 20)
        self.assertEqual((result["sampling"]["lower"]["size"], result["sampling"]["upper"]["size"]), (10, 4000))
        self.assertNotIn("sampling", plain)
        for key in "status", "objective", "first_stage", "scenarios", "sample", "estimate":
            self.assertEqual(result[key], plain[key])
        self.assertEqual(run_json("verify", words[0], stored, *words[1:])["status"], "ok")
        self.assertIn("the objective is an estimate", run("solve", *words).stdout)
        self.assertNotIn("estimate", run_json("solve", MOORE_BARD))

    def test_threads_change_nothing(self) -> None:
        """The optima of the last two are those that brute force finds in test_models.py."""
        models = ROOT / "models"
        for model, optimum in ((self.newsvendor(sense="maximize"), 40), (models / "depots.mlv", 58.7734375),
                               (models / "inspection.mlv", 32.75)):
            with self.subTest(model.name):
                one, two = (run_json("solve", model, "--samples", 60, "--replications", 6, "--threads", threads)
                            for threads in (1, 2))
                self.assert_brackets(one, optimum, optimum)
                self.assertEqual([(s["name"], s["objective"]) for s in one["scenarios"]],
                                 [(s["name"], s["objective"]) for s in two["scenarios"]])
                self.assertEqual((one["objective"], one["sampling"]), (two["objective"], two["sampling"]))

    def test_a_decision_that_fails_in_fresh_draws(self) -> None:
        model, stored = self.write("cover.mlv", MUST_COVER.format("uniform(0, 1)")), self.folder / "result.json"
        result = run_json("solve", model, "--samples", 5, "--replications", 3, "-o", stored)
        self.assertEqual((result["status"], codes(result)), ("optimal", ["infeasible-in-fresh-sample"]))
        self.assertEqual(result["sampling"]["upper"], {"mean": None, "half_width": None, "size": 0})
        self.assertEqual(result["sampling"]["lower"]["size"], 3)
        named = result["diagnostics"][0]["message"].split(" of ")[1].split(",")[0].split()
        self.assertEqual(run_json("evaluate", model, "--fix", stored, *named)["status"], "infeasible")

    def test_an_error_in_a_later_sample_names_it(self) -> None:
        model = self.write("root.mlv", """random rare ~ bernoulli(0.01);
            stage 1 { var x >= 0; } stage 2 { var y >= sqrt(-rare); minimize y; }""")
        self.assertEqual(run_json("solve", model, "--samples", 2)["status"], "optimal")
        self.assert_error(run_json("solve", model, "--samples", 2, "--replications", 2), "--samples 100 --seed")

    def test_an_unbounded_sample_proves_nothing(self) -> None:
        model = self.write("bet.mlv", """random gain ~ uniform(1, 2);
            stage 1 { var x >= 0; } stage 2 { maximize gain * x; }""")
        result = run_json("solve", model, "--samples", 2, "--replications", 2)
        self.assertEqual((result["status"], codes(result)),
                         ("unbounded", ["objective-unbounded", "runaway-variable", "unbounded-sample"]))

    def test_nothing_to_sample(self) -> None:
        result = run_json("solve", MOORE_BARD, "--samples", 5, "--replications", 3)
        self.assertEqual(codes(result), ["nothing-to-sample"])
        for side in "lower", "upper":
            self.assertEqual(result["sampling"][side], {"mean": -22, "half_width": 0, "size": 1})
        compiled = self.folder / "sample.json"
        run_json("compile", self.newsvendor(), "--samples", 5, "--to", "json", "-o", compiled)
        self.assertEqual(codes(run_json("solve", compiled, "--samples", 6)), ["nothing-to-sample"])
        self.assert_error(run_json("solve", compiled, "--samples", 5, "--replications", 3), "not a compiled sample")

    def test_options_that_need_others(self) -> None:
        model = self.newsvendor()
        self.assert_error(run_json("solve", model, "--replications", 3), "needs --samples")
        self.assert_error(run_json("solve", model, "--samples", 3, "--fresh-samples", 9), "needs --replications")
        self.assert_error(run_json("solve", model, "--samples", 3, "--replications", 0), "--replications")

    def test_limits_keep_what_is_known(self) -> None:
        words = ["solve", self.newsvendor(), "--samples", 50, "--replications", 2, "--fresh-samples", 10**8]
        timed = run_json(*words, "--time-limit", 0)
        self.assertEqual((timed["limit"], timed["sampling"]["upper"]["mean"]), ("time", None))
        process = self.enterContext(subprocess.Popen([MLV, *map(str, words), "--json", "--threads", "1"], text=True,
                                                     stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        self.addCleanup(process.kill)
        assert process.stderr
        self.assertIn("batches of fresh draws", process.stderr.readline())
        process.send_signal(signal.SIGINT)
        result = document_of(process.communicate(timeout=PATIENCE)[0], process.returncode)
        self.assertEqual((result["limit"], codes(result)), ("interrupt", ["unfinished"]))
        self.assertTrue(0 < result["sampling"]["upper"]["size"] < 10**8)
        self.assertEqual(run_json("verify", words[1], self.write("kept.json", json.dumps(result)))["status"], "ok")


class Information(Uncertain):
    def assert_worth(self, model: Path, evpi: float | None, vss: float | None, says: str = "") -> None:
        result = run_json("solve", model, "--value-of-information")
        for key, wanted in ("evpi", evpi), ("vss", vss):
            self.assertTrue(result[key] is None if wanted is None else is_close(result[key], wanted), result)
        self.assertEqual(bool(result["diagnostics"]), bool(says))
        self.assertIn(says, " ".join(diagnostic["message"] for diagnostic in result["diagnostics"]))

    def test_risk_measures_in_either_sense(self) -> None:
        """An order x from 20 to 60 costs 3x - 100 or -2x. With foresight the costs are -40 and -120; the mean demand
        of 48 gives 44 and -96. The optima are -60 at 60, and then twice -40 at 20."""
        for risk, evpi, vss in ("expectation", 36, 6), ("worst_case", 0, 84), ("cvar(0.5)", 32, 28):
            for sense in "minimize", "maximize":
                with self.subTest(risk, sense=sense):
                    self.assert_worth(self.newsvendor("discrete([20, 60], [0.3, 0.7])", risk, sense), evpi, vss)

    def test_a_follower(self) -> None:
        """The follower takes y = max(0, pull - x), so x = 0, 2, 4, 6 cost 9, 8, 7, 6, and at the mean x = 3 costs 7.5.
        With foresight the leader pays 0 or 6. With a coupling constraint, x = 3 fails."""
        text = """random pull ~ discrete([0, 6]);
            leader {{ var x integer >= 0 <= 9; {} minimize x + 3 * y; }}
            follower {{ var y integer >= 0 <= 9; constraint y <= pull - x + 9 * z; var z binary;
                        constraint y <= 9 * (1 - z); maximize y; }}"""
        self.assert_worth(self.write("game.mlv", text.format("")), 3, 1.5)
        self.assert_worth(self.write("game.mlv", text.format("constraint y <= 2;")), 3, None, "in scenario 's2'")

    def test_figures_that_do_not_exist(self) -> None:
        self.assert_worth(self.write("cover.mlv", MUST_COVER.format("discrete([1, 3])")), 1, None, "VSS is infinite")
        bet = "random gain ~ discrete([-3, 1]); stage 1 { var x >= 0; } stage 2 { maximize gain * x; }"
        self.assert_worth(self.write("bet.mlv", bet), None, 0, "scenario 's2' alone is unbounded")
        half = "random n ~ bernoulli(0.5); stage 1 { var x binary; } stage 2 { var y integer; constraint y == n; }"
        self.assert_worth(self.write("half.mlv", half), 0, None, "with mean data, the model is infeasible")
        none = "random n ~ bernoulli(0.5); stage 1 { var x binary; } stage 2 { constraint x == n; }"
        self.assert_worth(self.write("none.mlv", none), None, None, "ends with an optimum")

    def test_nothing_random(self) -> None:
        self.assert_worth(MOORE_BARD, 0, 0)
