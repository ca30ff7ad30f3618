"""Seeded tiny models of each problem class."""

from collections.abc import Callable
from fractions import Fraction

from .draw import Draw
from .model import Model, Row, Scenario, Terms, Var, negated


def bilevel(d: Draw, first: list[Var], second: list[Var], linking: list[Var] | None = None) -> Model:
    through = d.point(first + second)
    own = d.rows(d.rng.randint(0, 1), first, through) + d.rows(d.rng.choice([0, 0, 1]), first + second, through)
    rows = d.rows(d.rng.randint(1, 4), (linking or first) + second, through)
    return Model(first, second, own, [Scenario(Fraction(1), rows, d.terms(second), d.terms(first + second))])


def with_scenarios(d: Draw, model: Model) -> Model:
    """Varies right-hand sides, and in some models the first-stage columns, the second-stage columns or the costs."""
    (core,) = model.scenarios
    varied = {v.name for group in (model.first, model.second) if d.rng.random() < 0.35 for v in group}
    vary_costs = d.rng.random() < 0.3

    def nudge() -> Fraction:
        return Fraction(d.rng.randint(-1, 1), d.unit)

    shares = d.rng.choice([(1, 1), (1, 3), (2, 3, 5), (1, 1, 2)])
    model.scenarios = []
    for share in shares:
        rows = [
            Row({n: a + nudge() * (n in varied) for n, a in r.terms.items()}, r.op,
                r.rhs + d.number() * (r.op != "=="))
            for r in core.rows
        ]
        follower = {n: a + nudge() * vary_costs for n, a in core.follower_cost.items()}
        model.scenarios.append(Scenario(Fraction(share, sum(shares)), rows, follower, dict(core.leader_cost)))
    return model


def one_decider(d: Draw, first: list[Var], second: list[Var]) -> Model:
    model = with_scenarios(d, bilevel(d, first, second))
    names = {v.name for v in first}
    model.one_decider = True
    model.leader_rows = [r for r in model.leader_rows if r.terms.keys() <= names]
    for s in model.scenarios:
        s.leader_cost = {n: a for n, a in s.leader_cost.items() if n in names} | s.follower_cost
    return model


def integer(d: Draw) -> Model:
    first = d.variables("x", d.rng.randint(1, 3), binary=d.rng.random() < 0.3)
    return bilevel(d, first, d.variables("y", d.rng.randint(1, 4)))


def mixed(d: Draw) -> Model:
    first = d.variables("x", d.rng.randint(1, 2), d.rng.randint(0, 1))
    second = d.variables("y", d.rng.randint(0, 2), d.rng.randint(1, 2))
    return bilevel(d, first, second, [v for v in first if v.integer])


def linear(d: Draw) -> Model:
    first = d.variables("x", d.rng.randint(0, 1), d.rng.randint(1, 2))
    return bilevel(d, first, d.variables("y", 0, d.rng.randint(1, 2)))


def interdiction(d: Draw) -> Model:
    """Knapsack interdiction, and near misses that break what a specialised method assumes."""
    n = d.rng.randint(3, 6)
    first, second = d.variables("x", n, binary=True), d.variables("y", n, binary=True)

    def draw(group: list[Var]) -> Terms:
        return {v.name: Fraction(d.rng.randint(1, 20), d.unit) for v in group}

    def within(terms: Terms, share: float) -> Row:
        return Row(terms, "<=", Fraction(int(sum(terms.values()) * d.unit * share), d.unit))

    profit = draw(second)
    rows = [within(draw(second), 0.5) for _ in range(d.rng.choice([1, 1, 2]))]
    leader_cost, twist = dict(profit), d.rng.random()
    if twist < 0.15:
        rows.append(Row({"y1": Fraction(1), "y2": Fraction(-1)}, "<=", Fraction(0)))
    elif twist < 0.3:
        rows.append(Row({"y1": Fraction(1), "y2": Fraction(1)}, ">=", Fraction(1)))
    elif twist < 0.45:
        leader_cost |= draw(first)
    elif twist < 0.55:
        leader_cost = draw(second)
    rows += [Row({x.name: Fraction(1), y.name: Fraction(1)}, "<=", Fraction(1)) for x, y in zip(first, second)]
    budget = within(draw(first), 0.35)
    return Model(first, second, [budget], [Scenario(Fraction(1), rows, negated(profit), leader_cost)])


def recourse(d: Draw) -> Model:
    integers, reals, binary = d.rng.choice([(3, 0, True), (2, 0, False), (0, 2, False), (1, 1, False)])
    first = d.variables("x", integers, reals, binary)
    return one_decider(d, first, d.variables("y", *d.rng.choice([(0, 2), (0, 3), (2, 0), (1, 1), (2, 1)])))


def stochastic_bilevel(d: Draw) -> Model:
    return with_scenarios(d, bilevel(d, d.variables("x", 2), d.variables("y", 2, d.rng.randint(0, 1))))


def pessimistic(d: Draw) -> Model:
    model = bilevel(d, d.variables("x", 2), d.variables("y", d.rng.randint(1, 3), d.rng.randint(0, 1)))
    model.scenarios[0].follower_cost = {v.name: Fraction(d.rng.randint(-1, 1)) for v in model.second}
    model.pessimistic = True
    return with_scenarios(d, model) if d.rng.random() < 0.3 else model


def mixed_recourse(d: Draw) -> Model:
    return one_decider(d, d.variables("x", 2), d.variables("y", 1, 2))


def risk(d: Draw) -> Model:
    model = d.rng.choice([stochastic_bilevel, mixed_recourse])(d)
    model.cvar_level = Fraction(d.rng.choice([2, 5, 6, 9]), 10)
    model.risk = d.rng.choice([{"worst_case": Fraction(1)}, {"cvar": Fraction(1)},
                               {"expectation": Fraction(1, 4), "cvar": Fraction(3, 4)}])
    return model


def big_m(d: Draw) -> Model:
    """Binaries that gate small flows through a constant far larger than needed, in a follower or in a recourse."""
    big, n, opens = 10 ** d.rng.randint(4, 9), d.rng.randint(2, 4), d.rng.random() < 0.5
    first, second = d.variables("x", n, binary=True), [Var(f"y{k + 1}", 0, big, False) for k in range(n)]

    def draw(group: list[Var], low: int) -> Terms:
        return {v.name: Fraction(d.rng.randint(low, 9)) for v in group}

    rows = [Row(draw(second, 1), "<=", Fraction(d.rng.randint(3, 12), d.rng.choice([1, 1, 100])))]
    gate, room = (Fraction(-big), Fraction(0)) if opens else (Fraction(big), Fraction(big))
    rows += [Row({y.name: Fraction(1), x.name: gate}, "<=", room) for x, y in zip(first, second)]
    own, profit = [Row({x.name: Fraction(1) for x in first}, "<=", Fraction(n // 2))], negated(draw(second, 1))
    alone = opens and d.rng.random() < 0.5
    cost = draw(first, 0) | (profit if alone else draw(second, -4))
    return Model(first, second, own, [Scenario(Fraction(1), rows, profit, cost)], one_decider=alone)


def penalty(d: Draw) -> Model:
    """A slack in one second-stage row, at a cost that dwarfs all the others."""
    model = d.rng.choice([mixed, risk])(d)
    price, paid_by_follower = Fraction(10 ** d.rng.randint(6, 10)), model.one_decider or d.rng.random() < 0.7
    model.second.append(Var("slack", 0, 50, False))
    for scenario in model.scenarios:
        scenario.rows[0].terms["slack"] = Fraction(-1 if scenario.rows[0].op == "<=" else 1)
        scenario.follower_cost["slack"] = price if paid_by_follower else Fraction(1)
        scenario.leader_cost["slack"] = price
    return model


KINDS: dict[str, Callable[[Draw], Model]] = {
    f.__name__.replace("_", "-"): f
    for f in (integer, mixed, interdiction, linear, recourse, stochastic_bilevel, pessimistic, risk, big_m, penalty)
}
