"""The exact optimum of a model, from the definitions of a reaction and of each risk measure."""

from collections.abc import Iterator
from fractions import Fraction

from .milp import grid, minimum, vertices
from .model import Model, Point, Row, Scenario, Terms, Var, dot, negated


def follower_value(model: Model, scenario: Scenario, x: Point) -> Fraction | None:
    return minimum(model.second, [r.given(x) for r in scenario.rows], scenario.follower_cost)


def scenario_cost(model: Model, scenario: Scenario, x: Point) -> Fraction | None:
    """The leader's cost after the follower reacts to x. Leader variables that x leaves open are chosen here."""
    value = follower_value(model, scenario, x)
    if value is None:
        return None
    reactions = [r.given(x) for r in scenario.rows] + [Row(scenario.follower_cost, "<=", value)]
    own = [r.given(x) for r in model.leader_rows]
    cost = Row(scenario.leader_cost, "<=", Fraction(0)).given(x)
    if not model.pessimistic:
        best = minimum(model.second + [v for v in model.first if v.name not in x], reactions + own, cost.terms)
        return None if best is None else best - cost.rhs

    def greatest(terms: Terms) -> Fraction:
        least = minimum(model.second, reactions, negated(terms))
        assert least is not None, "the follower has an optimum, so it has a reaction"
        return -least

    for row in own:
        if row.op != "<=" and -greatest(negated(row.terms)) < row.rhs:
            return None
        if row.op != ">=" and greatest(row.terms) > row.rhs:
            return None
    return greatest(cost.terms) - cost.rhs


def risk_of(model: Model, costs: list[Fraction]) -> Fraction:
    weighted = [(s.probability, c) for s, c in zip(model.scenarios, costs)]
    measures = {
        "expectation": sum(p * c for p, c in weighted),
        "worst_case": max(costs),
        "cvar": min(t + sum(p * max(c - t, Fraction(0)) for p, c in weighted) / (1 - model.cvar_level) for t in costs),
    }
    return sum((weight * measures[name] for name, weight in model.risk.items()), Fraction(0))


def by_enumeration(model: Model) -> Iterator[Fraction]:
    for x in grid([v for v in model.first if v.integer]):
        if any(r.excess(x) > 0 for r in model.leader_rows if r.terms.keys() <= x.keys()):
            continue
        costs = [cost for s in model.scenarios if (cost := scenario_cost(model, s, x)) is not None]
        if len(costs) == len(model.scenarios):
            yield risk_of(model, costs)


def by_extensive_form(model: Model) -> Iterator[Fraction]:
    """For one decider who minimises the expectation."""
    variables, rows = list(model.first), list(model.leader_rows)
    cost: Terms = {}
    for k, scenario in enumerate(model.scenarios):
        copy = {v.name: f"{v.name}@{k}" for v in model.second}
        variables += [Var(copy[v.name], v.low, v.high, v.integer) for v in model.second]
        rows += [Row({copy.get(n, n): a for n, a in r.terms.items()}, r.op, r.rhs) for r in scenario.rows]
        for n, a in scenario.leader_cost.items():
            cost[copy.get(n, n)] = cost.get(copy.get(n, n), 0) + scenario.probability * a
    if (value := minimum(variables, rows, cost)) is not None:
        yield value


def by_vertices(model: Model) -> Iterator[Fraction]:
    """With a continuous follower an optimum lies at a vertex of the joint region, once the integers are fixed."""
    (scenario,) = model.scenarios
    continuous = [v for v in model.first + model.second if not v.integer]
    for fixed in grid([v for v in model.first if v.integer]):
        for vertex in vertices(continuous, [r.given(fixed) for r in scenario.rows + model.leader_rows]):
            point = fixed | vertex
            x = {v.name: point[v.name] for v in model.first}
            if dot(scenario.follower_cost, point) == follower_value(model, scenario, x):
                yield dot(scenario.leader_cost, point)


def has_continuous_linking(model: Model) -> bool:
    return any(not v.integer and v.name in r.terms for v in model.first for s in model.scenarios for r in s.rows)


def optimum(model: Model) -> Fraction | None:
    """The leader's least cost, or None where the model is infeasible."""
    if model.one_decider and not all(v.integer for v in model.first):
        return min(by_extensive_form(model), default=None)
    return min((by_vertices if has_continuous_linking(model) else by_enumeration)(model), default=None)
