#!/usr/bin/env python3
"""Times `mlv check` beside `glpsol --check` on a p-median and a flow model, and prints a Markdown table.

Each model is built at its full size and at a tenth of it. A time is the least of several runs, in wall-clock seconds
with start-up and reading; memory is the peak resident size. The exit code is 1 where the two programs disagree on a
model's size.
"""

import argparse
import json
import math
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

MEDIAN = """
data "points.csv";
set Points;
param east[Points];
param north[Points];
stage 1 {
  var open[Points] binary;
  var serve[Points, Points] >= 0;
  constraint served[j in Points]: sum(serve[i, j] for i in Points) == 1;
  constraint only_open[i in Points, j in Points]: serve[i, j] <= open[i];
  constraint count: sum(open[i] for i in Points) == 5;
  minimize cost: sum((1 + abs(east[i] - east[j]) + abs(north[i] - north[j])) * serve[i, j]
                     for i in Points, j in Points);
}
"""
MEDIAN_MATHPROG = """
set Points;
param east{Points};
param north{Points};
var open{Points} binary;
var serve{Points, Points} >= 0;
s.t. served{j in Points}: sum{i in Points} serve[i, j] = 1;
s.t. only_open{i in Points, j in Points}: serve[i, j] <= open[i];
s.t. count: sum{i in Points} open[i] = 5;
minimize cost: sum{i in Points, j in Points} (1 + abs(east[i] - east[j]) + abs(north[i] - north[j])) * serve[i, j];
"""
FLOW = """
data "nodes.csv";
data "arcs.csv";
set Nodes;
set Arcs(tail, head);
param supply[Nodes];
param cost[Arcs];
param capacity[Arcs] >= 0;
stage 1 {
  var flow[(i, j) in Arcs] >= 0 <= capacity[i, j];
  constraint balance[n in Nodes]:
    sum(flow[i, j] for (i, j) in Arcs if i == n) - sum(flow[i, j] for (i, j) in Arcs if j == n) == supply[n];
  minimize total: sum(cost[i, j] * flow[i, j] for (i, j) in Arcs);
}
"""
# MathProg would scan all arcs for each node, so it is given each node's neighbours as data.
FLOW_MATHPROG = """
set Nodes;
set Arcs dimen 2;
set Heads{Nodes};
set Tails{Nodes};
param supply{Nodes};
param cost{Arcs};
param capacity{Arcs} >= 0;
var flow{(i, j) in Arcs} >= 0, <= capacity[i, j];
s.t. balance{n in Nodes}: sum{j in Heads[n]} flow[n, j] - sum{i in Tails[n]} flow[i, n] = supply[n];
minimize total: sum{(i, j) in Arcs} cost[i, j] * flow[i, j];
"""
ARCS_FROM_A_NODE = 5


def lines(rows: Iterable[Iterable[object]], separator: str) -> str:
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def median_files(variables: int) -> dict[str, str]:
    draw = random.Random(1)
    points = [(k, draw.randrange(1000), draw.randrange(1000)) for k in range(round(math.sqrt(variables)))]
    return {"model.mlv": MEDIAN, "points.csv": "Points,east,north\n" + lines(points, ","),
            "model.mod": f"{MEDIAN_MATHPROG}data;\nparam: Points: east north :=\n{lines(points, ' ')};\nend;\n"}


def flow_files(variables: int) -> dict[str, str]:
    draw = random.Random(1)
    count = variables // ARCS_FROM_A_NODE
    nodes = [(node, 1 if node == 0 else -1 if node == count - 1 else 0) for node in range(count)]
    arcs = [(tail, (tail + step) % count, draw.randint(1, 99), draw.randint(1, 99))
            for tail in range(count) for step in draw.sample(range(1, count), ARCS_FROM_A_NODE)]
    heads: list[list[int]] = [[] for _ in nodes]
    tails: list[list[int]] = [[] for _ in nodes]
    for tail, head, _, _ in arcs:
        heads[tail].append(head)
        tails[head].append(tail)
    neighbours = lines(([f"set {name}[{node}] :=", *ends[node], ";"]
                        for name, ends in (("Heads", heads), ("Tails", tails)) for node in range(count)), " ")
    return {"model.mlv": FLOW, "nodes.csv": "Nodes,supply\n" + lines(nodes, ","),
            "arcs.csv": "tail,head,cost,capacity\n" + lines(arcs, ","),
            "model.mod": f"{FLOW_MATHPROG}data;\nparam: Nodes: supply :=\n{lines(nodes, ' ')};\n"
                         f"param: Arcs: cost capacity :=\n{lines(arcs, ' ')};\n{neighbours}end;\n"}


MODELS: dict[str, tuple[Callable[[int], dict[str, str]], int]] = {
    "p-median": (median_files, 1_000_000), "flow": (flow_files, 200_000)}

# A child's peak memory starts at its parent's, so a fresh and small interpreter starts each run.
GAUGE = """import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    output: str


def measure(command: list[str], runs: int) -> Cost:
    costs = []
    for _ in range(runs):
        done = subprocess.run([sys.executable, "-S", "-c", GAUGE, *command], capture_output=True, encoding="utf-8")
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
        seconds, megabytes = map(float, done.stderr.split()[-2:])
        costs.append(Cost(seconds, megabytes, done.stdout))
    return min(costs, key=lambda cost: cost.seconds)


def sizes_of(ours: Cost) -> list[int]:
    """Rows, columns and non-zeros of the constraints."""
    sizes = json.loads(ours.output)["sizes"]
    return [sizes["first_stage"]["constraints"], sizes["first_stage"]["variables"], sizes["nonzeros"]]


def compare(ours: Cost, theirs: Cost) -> str:
    rows, columns, entries, costs = map(int, re.findall(r"Number of .*=\s*(\d+)", theirs.output))
    if [rows - 1, columns, entries - costs] != sizes_of(ours):  # glpsol counts the objective as a row.
        sys.exit(f"mlv has the sizes {sizes_of(ours)}, but glpsol says:\n{theirs.output}")
    return (f"{theirs.seconds:.2f} s, {theirs.megabytes:.0f} MB | {theirs.seconds / ours.seconds:.1f} | "
            f"{ours.megabytes / theirs.megabytes:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mlv", help="the path of the program")
    parser.add_argument("--scale", type=float, default=1, help="a factor on the full sizes (default: 1)")
    parser.add_argument("--runs", type=int, default=5, help="how often each program runs (default: 5)")
    parser.add_argument("--alone", action="store_true", help="leave glpsol out")
    options = parser.parse_args()
    glpsol = None if options.alone else shutil.which("glpsol")
    if not options.alone and not glpsol:
        sys.exit("glpsol was not found: install it (Debian: glpk-utils), or give --alone")
    print("| Model | Variables | mlv | Growth in time, memory | glpsol | Times faster | Share of memory |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, (files, full_size) in MODELS.items():
        last: Cost | None = None
        for share in 0.1, 1:
            with tempfile.TemporaryDirectory() as folder:
                for file, text in files(round(full_size * options.scale * share)).items():
                    Path(folder, file).write_text(text, encoding="utf-8")
                ours = measure([options.mlv, "check", f"{folder}/model.mlv", "--json"], options.runs)
                peer = " | | "
                if glpsol:
                    peer = compare(ours, measure([glpsol, "--check", "--math", f"{folder}/model.mod"], options.runs))
            growth = f"{ours.seconds / last.seconds:.1f}, {ours.megabytes / last.megabytes:.1f}" if last else ""
            print(f"| {name} | {sizes_of(ours)[1]:,} | {ours.seconds:.3f} s, {ours.megabytes:.0f} MB | {growth} | "
                  f"{peer} |", flush=True)
            last = ours


if __name__ == "__main__":
    main()
