"""Seeded numbers, variables and rows for tiny models."""

import random
from fractions import Fraction

from .model import Point, Row, Terms, Var, dot


class Draw:
    def __init__(self, seed: str) -> None:
        self.rng = random.Random(seed)
        # Small ranges give ties between reactions; tenths and quarters defeat cuts that assume integer data.
        self.spread, self.unit = self.rng.choice([(2, 1), (5, 1), (9, 1), (50, 1), (30, 10), (12, 4)])

    def number(self) -> Fraction:
        return Fraction(self.rng.randint(-self.spread, self.spread), self.unit)

    def variables(self, prefix: str, integers: int, reals: int = 0, binary: bool = False) -> list[Var]:
        made = []
        for k in range(integers + reals):
            low = 0 if binary else self.rng.choice([0, 0, 0, -2, 1])
            made.append(Var(f"{prefix}{k + 1}", low, low + (1 if binary else self.rng.randint(1, 4)), k < integers))
        return made

    def terms(self, variables: list[Var]) -> Terms:
        drawn = {v.name: self.number() for v in variables if self.rng.random() < 0.85}
        return {n: a for n, a in drawn.items() if a} or {variables[-1].name: Fraction(1)}

    def point(self, variables: list[Var]) -> Point:
        return {v.name: Fraction(self.rng.randint(v.low, v.high)) for v in variables}

    def rows(self, count: int, variables: list[Var], through: Point) -> list[Row]:
        made = []
        for _ in range(count):
            terms, op = self.terms(variables), self.rng.choice(["<=", ">="] * 5 + ["=="])
            made.append(Row(terms, op, dot(terms, through) + abs(self.number()) * {"<=": 1, ">=": -1, "==": 0}[op]))
        return made
