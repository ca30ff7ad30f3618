"""Models with products: seeded ones against brute force, and every command on one of them."""

import itertools
import json
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass

from harness import ROOT, ScratchTest, is_close, run, run_json

TOLLS = ROOT / "tests" / "cases" / "products" / "toll_pricing.mlv"
Values = dict[str, int]
Polynomial = list[tuple[int, tuple[str, ...]]]

# "r" is random data, "a" and "k" are the first stage's variables, and "y" and "z" the second's.
FIRST_TERMS = ["a", "k", "a k", "k k"]
TERMS = ["y", "z", "a y", "k y", "z k", "a z", "r a y", "r k z", "a k y", "k", "a k"]


def polynomial(draw: random.Random, terms: list[str], count: int) -> Polynomial:
    return [(draw.choice([-3, -2, -1, 1, 2, 3]), tuple(term.split())) for term in draw.sample(terms, count)]


def spelt(terms: Polynomial) -> str:
    return " + ".join(" * ".join([str(factor), *names]) for factor, names in terms)


def value(terms: Polynomial, at: Values) -> int:
    return sum(factor * math.prod(at[name] for name in names) for factor, names in terms)


class Game:
    """Two scenarios, which change coefficients and the bounds of y."""

    def __init__(self, seed: int) -> None:
        draw = random.Random(seed)
        self.kind = ["optimistic", "pessimistic", "one"][seed % 3]
        low = draw.randint(-2, 1)
        self.k_range = range(low, low + draw.randint(2, 5))
        self.outcomes = draw.sample(range(3), 2)
        self.leader = polynomial(draw, FIRST_TERMS if self.kind == "one" else TERMS, 3)
        self.follower = polynomial(draw, TERMS, 3)
        self.row = polynomial(draw, TERMS, 3)
        self.first_row = polynomial(draw, FIRST_TERMS if self.kind == "one" or seed % 2 else TERMS, 2)

    def text(self) -> str:
        first, second = ("stage 1", "stage 2") if self.kind == "one" else ("leader", f"follower {self.kind}")
        return f"""random r ~ discrete({self.outcomes});
            {first} {{ var a binary; var k integer >= {self.k_range[0]} <= {self.k_range[-1]};
                       constraint {spelt(self.first_row)} <= 4; minimize {spelt(self.leader)}; }}
            {second} {{ var y integer >= r - 2 <= r + 1; var z integer >= 1 <= 3;
                        constraint {spelt(self.row)} <= 2; minimize {spelt(self.follower)}; }}"""

    def cost(self, a: int, k: int, r: int) -> float:
        points = [{"a": a, "k": k, "r": r, "y": y, "z": z} for y in range(r - 2, r + 2) for z in range(1, 4)]
        points = [point for point in points if value(self.row, point) <= 2]
        best = min((value(self.follower, point) for point in points), default=0)
        costs = [value(self.leader, point) if value(self.first_row, point) <= 4 else math.inf
                 for point in points if value(self.follower, point) == best]
        choose = max if self.kind == "pessimistic" else min
        return choose(costs, default=math.inf) + (best if self.kind == "one" else 0)

    def optimum(self) -> float:
        return min(sum(self.cost(a, k, r) for r in self.outcomes) / 2 for a in (0, 1) for k in self.k_range)


@dataclass
class Raid:
    """The leader spends a budget of 2 on levels x[j], each of which changes the profit of the follower's item j."""

    top_level: int
    profits: list[int]
    losses: list[int]
    blocked: list[int]  # Items that a level above 0 also removes.
    rows: str
    reactions: list[tuple[int, ...]]
    domain: str

    def text(self) -> str:
        blockings = "".join(f"constraint y[{j + 1}] <= 1 - x[{j + 1}];" for j in self.blocked)
        return f"""set J = 1..{len(self.profits)}; param profit[J] = {self.profits}; param loss[J] = {self.losses};
            leader {{ var x[J] integer >= 0 <= {self.top_level}; constraint sum(x[j] for j in J) <= 2; minimize gain; }}
            follower {{ var y[J] {self.domain}; {self.rows} {blockings}
                        maximize gain: sum((profit[j] - loss[j] * x[j]) * y[j] for j in J); }}"""

    def gains(self) -> Iterator[int]:
        for levels in itertools.product(range(self.top_level + 1), repeat=len(self.profits)):
            left = [y for y in self.reactions if sum(levels) <= 2 and not any(y[j] * levels[j] for j in self.blocked)]
            if left:
                yield max(sum((p - d * x) * a for p, d, x, a in zip(self.profits, self.losses, levels, y))
                          for y in left)


def raid(seed: int) -> Raid:
    draw = random.Random(seed)
    choices = list(itertools.product((0, 1), repeat=6))
    profits = [draw.randint(1, 9) for _ in range(6)]
    losses = [draw.randint(-2, 9) or 1 for _ in range(6)]
    top_level = 2 if seed % 5 == 0 else 1
    blocked = draw.sample(range(6), draw.randint(0, 3)) if top_level == 1 else []
    if seed % 2:
        weights = [draw.randint(1, 5) for _ in range(6)]
        row = " + ".join(f"{weight} * y[{j + 1}]" for j, weight in enumerate(weights))
        packings = [y for y in choices if sum(w * a for w, a in zip(weights, y)) <= 8]
        return Raid(top_level, profits, profits if seed % 3 == 0 else losses, blocked, f"constraint {row} <= 8;",
                    packings, "binary")
    # One unit flows from node 1 to node 4 over the arcs 12, 13, 23, 24, 34 and 14.
    rows = "constraint y[1] + y[2] + y[6] == 1; constraint y[1] == y[3] + y[4]; constraint y[2] + y[3] == y[5];"
    paths = [y for y in choices if y[0] + y[1] + y[5] == 1 and y[0] == y[2] + y[3] and y[1] + y[2] == y[4]]
    return Raid(top_level, [-profit for profit in profits], losses, blocked, rows, paths, ">= 0 <= 1")


class Products(ScratchTest):
    def test_every_algorithm_agrees_with_brute_force(self) -> None:
        for seed in range(45):
            game = Game(seed)
            model = self.write("game.mlv", game.text())
            optimum = game.optimum()
            for algorithm in ["auto", *run_json("check", model)["algorithms"]]:
                with self.subTest(game.text(), algorithm=algorithm):
                    result = run_json("solve", model, "--algorithm", algorithm)
                    self.assertEqual(result["status"], "optimal" if optimum < math.inf else "infeasible")
                    self.assertTrue(optimum == math.inf or is_close(result["objective"], optimum), (result, optimum))

    def test_changed_profits_are_interdiction(self) -> None:
        for seed in range(90):
            game = raid(seed)
            with self.subTest(game.text()):
                result = run_json("solve", self.write("raid.mlv", game.text()))
                self.assertEqual(result["algorithm"], "interdiction")
                self.assertTrue(is_close(result["objective"], min(game.gains())), (result, min(game.gains())))

    def test_a_knapsack_with_products_needs_no_cuts(self) -> None:
        # The follower takes item 1, or items 2 and 3. Hitting 2 leaves 4, and hitting 1 leaves 6.
        model = self.write("knapsack.mlv", """
            set I = 1..3; param profit[I] = [4, 3, 3]; param weight[I] = [4, 2, 2];
            leader { var x[I] binary; constraint sum(x[i] for i in I) <= 1; minimize gain; }
            follower { var y[I] binary; constraint sum(weight[i] * y[i] for i in I) <= 4;
                       maximize gain: sum(profit[i] * (1 - x[i]) * y[i] for i in I); }""")
        result = run_json("solve", model)
        self.assertEqual((result["algorithm"], result["objective"]), ("interdiction", 4))
        self.assertNotIn("interdiction_cuts", json.dumps(result["statistics"]))

    def test_results_hold_no_helpers_and_can_be_used_again(self) -> None:
        stored = self.folder / "result.json"
        result = run_json("solve", TOLLS, "-o", stored)
        self.assertEqual(list(result["first_stage"]), ["toll"])
        self.assertEqual(list(result["scenarios"][0]["second_stage"]), ["share[near]", "share[far]"])
        self.assertNotIn("digit", run("solve", TOLLS).stdout)
        self.assertEqual(run_json("verify", TOLLS, stored)["objective"], 200)
        self.assertEqual(run_json("solve", TOLLS, "--check-against", stored)["objective"], 200)

    def test_evaluate_fills_the_helpers_in(self) -> None:
        for toll in range(13):
            result = run_json("evaluate", TOLLS, "--fix", f"toll={toll}")
            self.assertEqual(result["objective"], toll * (30 * (toll <= 4) + 20 * (toll <= 9)))
            self.assertEqual(result["diagnostics"], [])

    def test_a_factor_cannot_be_swept(self) -> None:
        result = run_json("value-function", TOLLS, "--var", "toll")
        self.assertEqual(result["status"], "unsupported")
        self.assertIn("product", result["diagnostics"][0]["message"])

    def test_a_faulty_definition_is_refused(self) -> None:
        text = run("compile", TOLLS, "--to", "json").stdout
        for old, new in ('"place": 3', '"place": 99'), ('"of": "digit 0 of toll"', '"of": "toll"'):
            self.assertIn(old, text)
            self.assert_error(run_json("solve", self.write("edited.json", text.replace(old, new))))
