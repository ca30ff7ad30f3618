"""Exact optima and vertices of tiny LPs and MILPs with bounded variables."""

import itertools
import math
import operator
from collections.abc import Iterator
from fractions import Fraction

from .model import Point, Row, Terms, Var, dot

MOST_LISTED_POINTS = 1000


def pivot(table: list[list[Fraction]], r: int, c: int) -> None:
    scale = table[r][c]
    table[r] = [a / scale for a in table[r]]
    for i, row in enumerate(table):
        if i != r and row[c]:
            table[i] = [a - row[c] * b if b else a for a, b in zip(row, table[r])]


def solve_lp(variables: list[Var], rows: list[Row], cost: Terms) -> Point | None:
    """Dual simplex with Bland's rule. With each variable at its cheaper bound, the slack basis is dual feasible."""
    sign = [1 if cost.get(v.name, 0) >= 0 else -1 for v in variables]
    start = {v.name: Fraction(v.low if s > 0 else v.high) for v, s in zip(variables, sign)}
    n = len(variables)
    body = [[Fraction(j == k) for j in range(n)] + [Fraction(v.high - v.low)] for k, v in enumerate(variables)]
    for row in rows:
        line = [Fraction(row.terms.get(v.name, 0) * s) for v, s in zip(variables, sign)]
        line.append(row.rhs - dot(row.terms, start))
        body += [line] if row.op != ">=" else []
        body += [[-a for a in line]] if row.op != "<=" else []
    m = len(body)
    table = [line[:n] + [Fraction(i == k) for k in range(m)] + line[n:] for i, line in enumerate(body)]
    table.append([abs(cost.get(v.name, Fraction(0))) for v in variables] + [Fraction(0)] * (m + 1))
    basis = list(range(n, n + m))
    while short := [i for i in range(m) if table[i][-1] < 0]:
        r = min(short, key=basis.__getitem__)
        entering = [j for j in range(n + m) if table[r][j] < 0]
        if not entering:
            return None
        basis[r] = min(entering, key=lambda j: (table[m][j] / -table[r][j], j))
        pivot(table, r, basis[r])
    step = {b: table[i][-1] for i, b in enumerate(basis)}
    return {v.name: start[v.name] + s * step.get(j, 0) for j, (v, s) in enumerate(zip(variables, sign))}


def grid(variables: list[Var]) -> Iterator[Point]:
    for values in itertools.product(*(range(v.low, v.high + 1) for v in variables)):
        yield {v.name: Fraction(a) for v, a in zip(variables, values)}


def minimum_by_listing(variables: list[Var], rows: list[Row], cost: Terms) -> Fraction | None:
    """Tries every integer point. Rows are scaled to whole numbers, which are far quicker than fractions."""
    def whole(terms: Terms, constant: Fraction) -> tuple[list[int], int, int]:
        scale = math.lcm(constant.denominator, *(a.denominator for a in terms.values()))
        return [int(terms.get(v.name, 0) * scale) for v in variables], int(constant * scale), scale

    points = list(itertools.product(*(range(v.low, v.high + 1) for v in variables)))
    for row in rows:
        line, rhs, _ = whole(row.terms, row.rhs)
        holds = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}[row.op]
        points = [p for p in points if holds(sum(map(operator.mul, line, p)), rhs)]
    line, _, scale = whole(cost, Fraction(0))
    return Fraction(min(sum(map(operator.mul, line, p)) for p in points), scale) if points else None


def minimum(variables: list[Var], rows: list[Row], cost: Terms) -> Fraction | None:
    """The optimal value of a bounded MILP, or None where it is infeasible."""
    if all(v.integer for v in variables) and math.prod(v.high - v.low + 1 for v in variables) <= MOST_LISTED_POINTS:
        return minimum_by_listing(variables, rows, cost)
    best: Fraction | None = None
    stack = [variables]
    while stack:
        box = stack.pop()
        point = solve_lp(box, rows, cost)
        if point is None or (best is not None and dot(cost, point) >= best):
            continue
        v = next((v for v in box if v.integer and point[v.name].denominator > 1), None)
        if v is None:
            best = dot(cost, point)
            continue
        cut = math.floor(point[v.name])
        for low, high in ((v.low, cut), (cut + 1, v.high)):
            stack.append([Var(v.name, low, high, True) if w is v else w for w in box])
    return best


def vertices(variables: list[Var], rows: list[Row]) -> Iterator[Point]:
    bounds = [Row({v.name: Fraction(1)}, op, Fraction(b))
              for v in variables for op, b in ((">=", v.low), ("<=", v.high))]
    n = len(variables)
    for tight in itertools.combinations(rows + bounds, n):
        table = [[Fraction(r.terms.get(v.name, 0)) for v in variables] + [r.rhs] for r in tight]
        for c in range(n):
            r = next((i for i in range(c, n) if table[i][c]), None)
            if r is None:
                break
            table[c], table[r] = table[r], table[c]
            pivot(table, c, c)
        else:
            point = {v.name: line[-1] for v, line in zip(variables, table)}
            if all(r.excess(point) <= 0 for r in rows + bounds):
                yield point
