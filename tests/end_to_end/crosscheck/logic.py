"""Seeded tiny integer games with conditions, abs, min, max and piecewise: their text, and their optimum by listing."""

import itertools
import random
from dataclasses import dataclass
from fractions import Fraction

from logic_games import Values, value

from .text import block


@dataclass
class Player:
    """Its rules and its cost read alike in the language and in Python, but for `==>`."""

    title: str
    ranges: dict[str, range]
    rules: list[str]
    cost: str

    def moves(self) -> list[Values]:
        return [dict(zip(self.ranges, values)) for values in itertools.product(*self.ranges.values())]

    def allows(self, point: Values) -> bool:
        parts = (rule.rpartition(" ==> ") for rule in self.rules)
        return all(value(consequence, point) for condition, _, consequence in parts if value(condition or "1", point))

    def lines(self, sign: int) -> list[str]:
        lines = [f"var {name} " + ("binary;" if r == range(2) else f"integer >= {r[0]} <= {r[-1]};")
                 for name, r in self.ranges.items()]
        lines += [f"constraint {rule};" for rule in self.rules]
        return block(self.title, [*lines, f"minimize {self.cost};" if sign > 0 else f"maximize -({self.cost});"])


def outcomes(players: list[Player], fixed: Values) -> list[Values]:
    """All that are best for the first of these players, who move in turn."""
    if not players:
        return [fixed]
    player = players[0]
    points = [p for move in player.moves() for p in outcomes(players[1:], fixed | move) if player.allows(p)]
    best = min((value(player.cost, p) for p in points), default=None)
    return [p for p in points if value(player.cost, p) == best]


def linear(rng: random.Random, names: list[str], spread: int) -> str:
    parts = [f"{a} * {name}" for name in names if (a := rng.randint(-spread, spread))]
    return " + ".join(parts or [names[-1]]).replace("+ -", "- ")


def nonlinear(rng: random.Random, names: list[str]) -> str:
    one, other = linear(rng, names, 3), linear(rng, names, 3)
    curve = f"piecewise({names[-1]}, [-1, 1, 3], {[2 * rng.randint(-4, 4) for _ in range(3)]})"
    return rng.choice([f"abs({one} - 1)", f"min({one}, {other})", f"max({one}, {other}, 1)", curve])


def inequality(rng: random.Random, left: str, through: Values) -> str:
    there, slack = int(value(left, through)), rng.randint(0, 3)
    return f"{left} <= {there + slack}" if rng.random() < 0.5 else f"{left} >= {there - slack}"


def logic_game(rng: random.Random) -> tuple[str, Fraction | None]:
    ranges = {"p": range(2), "q": range(2)}
    for name in "x1", "y1", "y2":
        low = rng.choice([0, 0, -1])
        ranges[name] = range(low, low + rng.randint(2, 4))
    through = {name: rng.choice(r) for name, r in ranges.items()}

    def player(title: str, own: list[str], seen: list[str], switches: str) -> Player:
        rules = [f"{rng.choice(switches)} == {rng.randint(0, 1)} ==> {inequality(rng, linear(rng, seen, 5), through)}",
                 inequality(rng, f"{nonlinear(rng, seen)} + {linear(rng, seen, 3)}", through)]
        names = list(ranges)
        cost = f"{linear(rng, names, 5)} {rng.choice('+-')} {rng.randint(1, 3)} * {nonlinear(rng, names)}"
        return Player(title, {name: ranges[name] for name in own}, rules, cost)

    leader = player("leader", ["p", "x1"], ["p", "x1"], "p")
    follower = player("follower", ["q", "y1", "y2"], list(ranges), "pq")
    sign = rng.choice([1, -1])
    best = outcomes([leader, follower], {})
    text = "\n".join(leader.lines(sign) + follower.lines(rng.choice([1, -1]))) + "\n"
    return text, sign * Fraction(value(leader.cost, best[0])) if best else None
