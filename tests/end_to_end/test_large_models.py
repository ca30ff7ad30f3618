"""Large models: those that fall apart are solved, and limits end every phase of the others."""

from pathlib import Path

from harness import Document, ScratchTest, is_close, run_json

KNAPSACK = """
param n default 1; set I = 1..n;
stage 1 {
  var take[I] >= 0 <= 1;
  constraint sum((1 + mod(i * 37, 99)) * take[i] for i in I) <= 10 * n;
  maximize sum((1 + mod(i * i, 9973)) * take[i] for i in I);
}
"""
QUOTAS = """
param n default 1; set I = 1..n;
leader { var cut integer >= 0 <= 2; minimize n * cut / 3 + sum(mod(i, 3) * sold[i] for i in I); }
follower {
  var sold[I] integer >= 0 <= 5;
  constraint quota[i in I]: 2 * sold[i] + cut <= 2 + mod(i, 13);
  maximize sum(sold[i] for i in I);
}
"""
# The rows join all columns of a scenario, and the budget all scenarios.
RING = """
set I = 1..200;
random demand ~ uniform(1, 9);
stage 1 { var own[I] >= 0; constraint sum(own[i] for i in I) <= 600; minimize sum(own[i] for i in I); }
stage 2 {
  var hired[I] >= 0;
  constraint served[i in I]: own[i] + hired[i] + hired[1 + mod(i, 200)] >= demand;
  minimize sum((2 + mod(i, 3)) * hired[i] for i in I);
}
"""
# Each is a market split, whose search takes far longer than any test, with slacks that make any choice feasible.
SPLITS = """
set Parts = 1..3; set Rows = 1..5; set Items = 1..50;
let weight[p in Parts, r in Rows, i in Items] = mod((i * i * 7919 + r * 104729 + p * 611953) * (r + i), 101);
stage 1 {
  var take[Parts, Items] binary; var over[Parts, Rows] >= 0; var under[Parts, Rows] >= 0;
  constraint split[p in Parts, r in Rows]:
    sum(weight[p, r, i] * take[p, i] for i in Items) + under[p, r] - over[p, r] == 1250;
  minimize sum(over[p, r] + under[p, r] for p in Parts, r in Rows);
}
"""


def codes_of(result: Document) -> list[str]:
    return [diagnostic["code"] for diagnostic in result["diagnostics"]]


class LargeModels(ScratchTest):
    def model(self, text: str) -> Path:
        return self.write("model.mlv", text)

    def test_a_wide_lp_has_the_greedy_optimum(self) -> None:
        size = 100_000
        room, wanted = 10.0 * size, 0.0
        items = [(1 + i * i % 9973, 1 + i * 37 % 99) for i in range(1, size + 1)]
        for profit, weight in sorted(items, key=lambda item: -item[0] / item[1]):
            taken = min(1.0, room / weight)
            room, wanted = room - taken * weight, wanted + taken * profit
        result = run_json("solve", self.model(KNAPSACK), "--set", f"n={size}")
        self.assertTrue(is_close(result["objective"], wanted), result["objective"])

    def test_a_follower_of_many_parts_is_solved_case_by_case(self) -> None:
        size = 30_000
        wanted = min(
            size * cut / 3 + sum(i % 3 * min(5, (2 + i % 13 - cut) // 2) for i in range(1, size + 1))
            for cut in range(3)
        )
        result = run_json("solve", self.model(QUOTAS), "--set", f"n={size}")
        self.assertTrue(is_close(result["objective"], wanted), result["objective"])
        self.assertEqual(result["statistics"]["cases"], 3)

    def test_a_time_limit_leaves_a_point_and_a_bound_for_all_parts(self) -> None:
        result = run_json("solve", self.model(SPLITS), "--time-limit", 1.5, "--threads", 1)
        self.assertEqual((result["status"], result["limit"], result["verified"]), ("limit", "time", True))
        self.assertEqual(result["statistics"]["independent_parts"], 3)
        self.assertLessEqual(result["bound"], result["objective"])

    def test_limits_end_reading(self) -> None:
        path = self.model(QUOTAS)
        for limit, amount in (("time", 0), ("memory", 60)):
            with self.subTest(limit):
                result = run_json("solve", path, "--set", "n=9000000", f"--{limit}-limit", amount)
                self.assertEqual((result["status"], result["limit"]), ("limit", limit))
                self.assertEqual(codes_of(result), [f"{limit}-limit"])

    def test_an_extensive_form_that_cannot_fit_is_not_built(self) -> None:
        words = ("--samples", 10_000, "--algorithm", "extensive-form", "--memory-limit", 1500)
        result = run_json("solve", self.model(RING), *words)
        self.assertEqual((result["status"], result["limit"]), ("limit", "memory"))
        self.assertIn("the extensive form would take", result["diagnostics"][0]["message"])

    def test_a_time_limit_ends_the_building_of_an_extensive_form(self) -> None:
        words = ("--samples", 5000, "--algorithm", "extensive-form", "--time-limit", 0.4)
        result = run_json("solve", self.model(RING), *words)
        self.assertEqual((result["status"], result["limit"]), ("limit", "time"))
