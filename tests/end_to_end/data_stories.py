"""Brute forces for the models that read models/data. A maximised objective is negated."""

import csv
import json
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, product
from math import prod

from harness import ROOT
from stories import Outcomes, dot

DATA = ROOT / "models" / "data"
Arc = tuple[str, str]


def table(name: str, keys: int = 1) -> dict[tuple[str, ...], list[float]]:
    _, *rows = csv.reader((DATA / name).read_text().splitlines())
    return {tuple(row[:keys]): [float(cell) for cell in row[keys:]] for row in rows}


def arcs_of(name: str) -> dict[Arc, list[float]]:
    return {(key[0], key[1]): values for key, values in table(name, 2).items()}


def named(base: str, keys: Iterable[tuple[str, ...]], values: Iterable[float] | None = None) -> dict[str, float]:
    names = [f"{base}[{','.join(key)}]" for key in keys]
    return {name: value for name, value in zip(names, values or [1] * len(names)) if value}


def paths(arcs: Iterable[Arc], start: str, goal: str) -> Iterator[list[Arc]]:
    """The networks have no cycles."""
    if start == goal:
        yield []
    yield from ([arc, *rest] for arc in arcs if arc[0] == start for rest in paths(arcs, arc[1], goal))


def largest_flow(capacity: dict[Arc, float], source: str, sink: str) -> float:
    """By augmenting paths."""
    left = {(j, i): 0.0 for i, j in capacity} | capacity
    total = 0.0
    while True:
        ways: dict[str, list[Arc]] = {source: []}
        while step := next((arc for arc, room in left.items() if room and arc[0] in ways and arc[1] not in ways), None):
            ways[step[1]] = [*ways[step[0]], step]
        if sink not in ways:
            return total
        amount = min(left[arc] for arc in ways[sink])
        total += amount
        for i, j in ways[sink]:
            left[i, j] -= amount
            left[j, i] += amount


def toll_pricing() -> Outcomes:
    roads = arcs_of("toll_roads.csv")
    tolled = [road for road, (_, highest) in roads.items() if highest]
    trips = [(drivers, list(paths(roads, *trip))) for trip, (drivers,) in arcs_of("toll_trips.csv").items()]
    for tolls in product(range(10), repeat=len(tolled)):
        def paid(path: list[Arc]) -> float:
            return dot(tolls, [road in path for road in tolled])

        yield (sum(drivers * min((sum(roads[road][0] for road in path) + paid(path), -paid(path)) for path in ways)[1]
                   for drivers, ways in trips), named("toll", tolled, tolls))


def path_interdiction() -> Outcomes:
    tracks = arcs_of("border_tracks.csv")
    ways = list(paths(tracks, "camp", "town"))
    for checked in (chosen for size in range(7) for chosen in combinations(tracks, size)):
        if sum(tracks[track][2] for track in checked) <= 7:
            yield (-min(sum(tracks[track][0] + tracks[track][1] * (track in checked) for track in way) for way in ways),
                   named("check", checked))


def competitive_location() -> Outcomes:
    sites = ["market", "station", "campus", "harbour", "mall", "park"]
    distances, shoppers = table("district_distances.csv"), table("district_shoppers.csv")
    pairs = list(combinations(range(6), 2))
    for own in pairs:
        yield (max(sum(shoppers[district][0] for district, far in distances.items()
                       if min(far[s] for s in rival) < min(far[s] for s in own)) for rival in pairs),
               named("open", [(sites[s],) for s in own]))


def grid_defence() -> Outcomes:
    """All three moves, the last as a flow."""
    grid = json.loads((DATA / "grid.json").read_text())
    lines = {(i, j): capacity for (i, j), capacity in zip(grid["Lines"], grid["capacity"])}

    @cache
    def shed(cut: tuple[Arc, ...]) -> float:
        arcs = {arc: capacity for (i, j), capacity in lines.items() if (i, j) not in cut for arc in ((i, j), (j, i))}
        arcs |= {("in", bus): amount for bus, amount in grid["supply"].items()}
        arcs |= {(bus, "out"): amount for bus, amount in grid["load"].items()}
        return float(sum(grid["load"].values())) - largest_flow(arcs, "in", "out")

    for hard in (chosen for size in range(4) for chosen in combinations(lines, size)):
        yield max(map(shed, combinations([line for line in lines if line not in hard], 2))), named("harden", hard)


def principal_agent() -> Outcomes:
    days = [hours for hours in product(range(4), range(5), range(6)) if sum(hours) <= 8]
    for bonus in product(range(8), repeat=3):
        gains = [dot(bonus, hours) - dot([4, 2, 1], hours) for hours in days]
        most = max(gains)
        best = [hours for hours, gain in zip(days, gains) if gain == most]
        if all(hours[2] >= 1 for hours in best):
            yield (max(dot(bonus, hours) - dot([11, 8, 4], hours) for hours in best),
                   named("bonus", [("design",), ("testing",), ("support",)], bonus))


def unit_commitment() -> Outcomes:
    """The units stand in order of fuel cost, and are loaded in that order."""
    units, days, periods = table("units.csv"), table("net_demand.csv"), ["night", "morning", "noon", "evening"]

    @cache
    def running_cost(running: tuple[tuple[str, ...], ...], period: int) -> float:
        total = 0.0
        for demand in days.values():
            rest = demand[period] - sum(units[unit][0] for unit in running)
            for least, most, fuel, standby, _ in (units[unit] for unit in running):
                more = min(max(rest, 0), most - least)
                rest -= more
                total += standby + fuel * (least + more)
            total += 400 * max(rest, 0)
        return total / len(days)

    for plan in product([chosen for size in range(4) for chosen in combinations(units, size)], repeat=4):
        on = [(unit, t) for t in range(4) for unit in plan[t]]
        starts = [(unit, t) for unit, t in on if (unit, t - 1) not in on]
        yield (sum(map(running_cost, plan, range(4))) + sum(units[unit][4] for unit, _ in starts),
               named("on", [(*unit, periods[t]) for unit, t in on])
               | named("start", [(*unit, periods[t]) for unit, t in starts]))


def cvar_portfolio() -> Outcomes:
    years = table("returns.csv").values()
    for first in product(range(21), repeat=3):
        if sum(first) <= 20:
            lots = [*first, 20 - sum(first)]
            gains = sorted(dot(lots, year) / 20 for year in years)
            yield (-sum(gains) / 24 - sum(gains[:3]) / 6,
                   named("lots", [("bonds",), ("shares",), ("property",), ("gold",)], lots))


def stochastic_interdiction() -> Outcomes:
    routes = arcs_of("supply_routes.csv")
    for raided in (chosen for size in range(3) for chosen in combinations(routes, size)):
        yield (sum(prod(routes[route][1] if route in closed else 1 - routes[route][1] for route in raided)
                   * largest_flow({route: data[0] for route, data in routes.items() if route not in closed},
                                  "source", "market")
                   for size in range(3) for closed in combinations(raided, size)), named("raid", raided))
