"""Every algorithm against exact arithmetic, on random models of each kind.

MLV_SEEDS sets the number of models of each kind, MLV_FIRST_SEED the first, and MLV_ENGINE the engine.
"""

import os
from collections import Counter
from fractions import Fraction

from crosscheck.comparison import KINDS, case_of, random_case
from crosscheck.model import Model, Row, Scenario, Var
from harness import Document, ScratchTest, run_json

USUAL_SEEDS = 20
FIRST_SEED = int(os.environ.get("MLV_FIRST_SEED", 0))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("MLV_SEEDS", USUAL_SEEDS)))
ENGINE = os.environ.get("MLV_ENGINE", "auto")
ALGORITHMS = {"auto", "branch-and-cut", "value-function", "interdiction", "kkt", "extensive-form", "l-shaped",
              "integer-l-shaped", "benders", "dual-decomposition", "rational"}


def moore_bard() -> Model:
    """Moore and Bard (1990), example 1, whose optimum is -22 at x = 2, y = 2."""
    rows = [Row({"x": Fraction(x), "y": Fraction(y)}, "<=", Fraction(limit))
            for x, y, limit in [(-25, 20, 30), (1, 2, 10), (2, -1, 15), (-2, -10, -15)]]
    scenario = Scenario(Fraction(1), rows, {"y": Fraction(1)}, {"x": Fraction(-1), "y": Fraction(-10)})
    return Model([Var("x", 0, 10, True)], [Var("y", 0, 5, True)], [], [scenario])


class Crosscheck(ScratchTest):
    def test_every_listed_algorithm_finds_the_exact_answer(self) -> None:
        optima: Counter[str] = Counter()
        infeasible = 0
        for kind in KINDS:
            for seed in SEEDS:
                case = random_case(kind, seed)
                path = self.write("model.mlv", case.text)
                with self.subTest(kind=kind, seed=seed):
                    listed = run_json("check", path)["algorithms"]
                    self.assertTrue(listed, case.text)
                    for algorithm in ["auto", *listed]:
                        with self.subTest(algorithm=algorithm):
                            result = run_json("solve", path, "--algorithm", algorithm, "--engine", ENGINE)
                            self.assertIsNone(case.fault_of(result), case.text)
                            optima[algorithm] += case.optimum is not None
                optima[kind + " models"] += case.optimum is not None
                infeasible += case.optimum is None
        if len(SEEDS) >= USUAL_SEEDS:
            self.assertEqual([name for name in ALGORITHMS if not optima[name]], [])
            self.assertEqual([kind for kind in KINDS if optima[kind + " models"] < len(SEEDS) / 4], [])
            self.assertGreater(infeasible, 0)

    def test_a_false_result_is_caught(self) -> None:
        case = case_of(moore_bard())
        self.assertEqual(case.optimum, -22)

        def claim(objective: float, x: float, y: float) -> Document:
            return {"status": "optimal", "objective": objective, "first_stage": {"x": x},
                    "scenarios": [{"name": "base", "second_stage": {"y": y}}]}

        self.assertIsNone(case.fault_of(claim(-22, 2, 2)))
        for result, fault in [({"status": "infeasible"}, "should be optimal"), (claim(-22.001, 2, 2), "should be -22"),
                              (claim(-22, 7, 1.5), "breaks its domain"), (claim(-22, 2, 1), "breaks a constraint"),
                              (claim(-22, 2, 4), "is not optimal"), (claim(-22, 8, 1), "not the value of")]:
            self.assertIn(fault, case.fault_of(result) or "")
