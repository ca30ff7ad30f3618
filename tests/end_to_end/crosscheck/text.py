"""Writes a model in the .mlv language."""

from collections.abc import Sequence
from fractions import Fraction

from .model import Model, Row, Terms, Var


def decimal(value: Fraction) -> str:
    text = f"{float(value):.15g}"
    assert Fraction(text) == value, f"{value} has no short decimal form"
    return text


def block(title: str, lines: list[str]) -> list[str]:
    return [title + " {", *("  " + line for line in lines), "}"]


class Writer:
    """Takes each number once for every scenario. One that differs between them becomes a random parameter."""

    def __init__(self, model: Model) -> None:
        self.variables = model.first + model.second
        self.randoms: dict[str, list[Fraction]] = {}

    def number(self, values: list[Fraction]) -> str:
        if len(set(values)) == 1:
            return decimal(values[0])
        name = f"r{len(self.randoms) + 1}"
        self.randoms[name] = values
        return name

    def form(self, terms: list[Terms], group: list[Var], sign: int = 1) -> str:
        parts = [f"{self.number([sign * t[v.name] for t in terms])} * {v.name}" for v in group if v.name in terms[0]]
        return " + ".join(parts).replace("+ -", "- ") or "0"

    def constraint(self, rows: Sequence[Row]) -> str:
        left = self.form([r.terms for r in rows], self.variables)
        return f"constraint {left} {rows[0].op} {self.number([r.rhs for r in rows])};"

    def objective(self, costs: list[Terms], group: list[Var], sign: int) -> str:
        return f"{'minimize' if sign > 0 else 'maximize'} {self.form(costs, group, sign)};"


def declarations(group: list[Var]) -> list[str]:
    return [f"var {v.name}{' integer' * v.integer} >= {v.low} <= {v.high};" for v in group]


def text_of(model: Model, leader_sign: int, follower_sign: int) -> str:
    """A sign of -1 writes that objective as the maximum of its negation."""
    writer = Writer(model)
    first = declarations(model.first) + [writer.constraint([row]) for row in model.leader_rows]
    paid = model.first if model.one_decider else writer.variables
    first.append(writer.objective([s.leader_cost for s in model.scenarios], paid, leader_sign))
    second = declarations(model.second) + [writer.constraint(rows) for rows in zip(*(s.rows for s in model.scenarios))]
    second.append(writer.objective([s.follower_cost for s in model.scenarios], model.second, follower_sign))
    lines = [f"random {name};" for name in writer.randoms]
    lines += block("stage 1" if model.one_decider else "leader", first)
    lines += block("stage 2" if model.one_decider else "follower" + " pessimistic" * model.pessimistic, second)
    if len(model.scenarios) > 1:
        for k, scenario in enumerate(model.scenarios):
            values = [f"{name} = {decimal(values[k])};" for name, values in writer.randoms.items()]
            lines += block(f"scenario s{k + 1} probability {decimal(scenario.probability)}", values)
    if list(model.risk) != ["expectation"]:
        names = {"cvar": f"cvar({decimal(model.cvar_level)})"}
        lines.append("risk " + " + ".join(f"{decimal(w)} * {names.get(m, m)}" for m, w in model.risk.items()) + ";")
    return "\n".join(lines) + "\n"
