"""A two-stage model with bounded variables, in fractions."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

Terms = dict[str, Fraction]
Point = dict[str, Fraction]


@dataclass
class Var:
    name: str
    low: int
    high: int
    integer: bool


@dataclass
class Row:
    terms: Terms
    op: str  # "<=", ">=" or "=="
    rhs: Fraction

    def excess(self, point: Point) -> Fraction:
        """By how much the point breaks the row; at most 0 where it holds."""
        gap = dot(self.terms, point) - self.rhs
        return {"<=": gap, ">=": -gap, "==": abs(gap)}[self.op]

    def given(self, fixed: Point) -> Row:
        free = {n: a for n, a in self.terms.items() if n not in fixed}
        return Row(free, self.op, self.rhs - sum(a * fixed[n] for n, a in self.terms.items() if n in fixed))


@dataclass
class Scenario:
    probability: Fraction
    rows: list[Row]  # the follower's, or stage 2's
    follower_cost: Terms  # minimised
    leader_cost: Terms  # minimised, over both stages' variables


@dataclass
class Model:
    first: list[Var]
    second: list[Var]
    leader_rows: list[Row]  # coupling rows where they hold second-stage variables
    scenarios: list[Scenario]
    one_decider: bool = False
    pessimistic: bool = False
    risk: dict[str, Fraction] = field(default_factory=lambda: {"expectation": Fraction(1)})
    cvar_level: Fraction = Fraction(1, 2)


def dot(terms: Terms, point: Point) -> Fraction:
    return sum((a * point[n] for n, a in terms.items()), Fraction(0))


def negated(terms: Terms) -> Terms:
    return {n: -a for n, a in terms.items()}
