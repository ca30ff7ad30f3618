"""Pairs a model's text with its exact answer, and says what is wrong with a result."""

import random
from dataclasses import dataclass
from fractions import Fraction

from harness import Document

from . import kinds, oracle
from .draw import Draw
from .logic import logic_game
from .model import Model, dot
from .text import text_of

KINDS = [*kinds.KINDS, "logic"]
TOLERANCE = 1e-5  # For objectives and rows: ten times the gap at which a solve may stop.
BOUND_TOLERANCE = 1e-6


def agrees(found: float | Fraction, wanted: Fraction) -> bool:
    return abs(float(found - wanted)) <= TOLERANCE * max(1.0, abs(float(wanted)))


def point_fault(model: Model, sign: int, result: Document) -> str | None:
    x = {name: Fraction(value) for name, value in result["first_stage"].items()}
    costs = []
    for scenario, reported in zip(model.scenarios, result["scenarios"], strict=True):
        point = x | {name: Fraction(value) for name, value in reported["second_stage"].items()}
        for v in model.first + model.second:
            value = point[v.name]
            if max(v.low - value, value - v.high) > BOUND_TOLERANCE or (v.integer and value.denominator > 1):
                return f"{v.name} = {float(value)} breaks its domain"
        if any(row.excess(point) > TOLERANCE for row in scenario.rows + model.leader_rows):
            return f"the point breaks a constraint in scenario {reported['name']}"
        # Rounding a continuous linking variable to a double may leave the follower no exact solution.
        if not oracle.has_continuous_linking(model):
            best = oracle.follower_value(model, scenario, x)
            if best is None or not agrees(dot(scenario.follower_cost, point), best):
                return f"the second stage is not optimal in scenario {reported['name']}"
        costs.append(dot(scenario.leader_cost, point))
    if not agrees(result["objective"], sign * oracle.risk_of(model, costs)):
        return "the objective is not the value of the reported point"
    return None


@dataclass
class Case:
    text: str
    optimum: Fraction | None  # In the text's sense; None where the model is infeasible.
    model: Model | None = None  # Where there is one, a result's point is checked too.
    sign: int = 1  # -1 where the text maximises the negation of the model's cost.

    def fault_of(self, result: Document) -> str | None:
        wanted = "infeasible" if self.optimum is None else "optimal"
        if result["status"] != wanted:
            return f"the status is {result['status']}, and should be {wanted}"
        if self.optimum is None:
            return None
        if not agrees(result["objective"], self.optimum):
            return f"the objective is {result['objective']}, and should be {float(self.optimum)}"
        return point_fault(self.model, self.sign, result) if self.model else None


def case_of(model: Model, sign: int = 1, follower_sign: int = 1) -> Case:
    least = oracle.optimum(model)
    return Case(text_of(model, sign, follower_sign), None if least is None else sign * least, model, sign)


def random_case(kind: str, seed: int) -> Case:
    if kind == "logic":
        return Case(*logic_game(random.Random(f"{kind}/{seed}")))
    draw = Draw(f"{kind}/{seed}")
    model = kinds.KINDS[kind](draw)
    sign = draw.rng.choice([1, -1])
    return case_of(model, sign, sign if model.one_decider else draw.rng.choice([1, -1]))
