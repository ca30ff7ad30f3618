#!/usr/bin/env python3
"""Runs mlv and its peers on a folder of instances, one after another, and prints a Markdown table.

Times are wall-clock seconds with start-up and reading, as a geometric mean shifted by 0.1 s. An instance that is
unsolved or wrong counts as the limit. The ratio is the peer's mean over mlv's. Answers are compared with the table's
optimum or, without one, with each other. The exit code is 1 where an answer of mlv's is wrong, missing or disputed.
"""

import argparse
import math
import re
import shutil
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from instances import BenchmarkError, Instance, find_instances, read_table
from solvers import Answer, Settings, run_mlv, run_peer

SHIFT = 0.1
PEERS = ("mibs", "highs", "cbc")


@dataclass(frozen=True)
class Score:
    seconds: float
    is_solved: bool
    is_faulty: bool


def contradicts(answer: Answer, truth: Answer, gap: float) -> bool:
    """Whether an answer rules out a proven one, whichever the objective's sense."""
    if answer.is_proven and answer.status != truth.status:
        return True
    if answer.objective is None or truth.objective is None:
        return answer.objective is not None and truth.status == "infeasible"
    other_end = answer.objective if answer.is_proven else answer.bound
    if other_end is None:
        return False
    slack = max(1e-5, 2 * gap) * max(1, abs(truth.objective))
    return not min(answer.objective, other_end) - slack <= truth.objective <= max(answer.objective, other_end) + slack


def score(instance: Instance, answers: dict[str, Answer], settings: Settings) -> dict[str, Score]:
    """Also tells of each answer on standard error."""
    known = [] if instance.optimum is None else [Answer(0, "optimal", instance.optimum)]
    truths = known or [answer for answer in answers.values() if answer.is_proven]
    scores, notes = {}, []
    for solver, answer in answers.items():
        is_wrong = any(contradicts(answer, truth, settings.gap) for truth in truths)
        is_solved = answer.is_proven and not is_wrong and answer.seconds < settings.limit
        has_failed = solver == "mlv" and not answer.is_proven and answer.status != "limit"
        scores[solver] = Score(answer.seconds if is_solved else settings.limit, is_solved, is_wrong or has_failed)
        value = "" if answer.objective is None else f" {answer.objective:.9g}"
        remark = "" if not is_wrong else f" WRONG, not {instance.optimum}" if known else " DISPUTED"
        notes.append(f"{solver} {answer.seconds:.3f} s {answer.status}{value}{remark}")
    print(f"{instance.family}/{instance.name}: {'; '.join(notes)}", file=sys.stderr, flush=True)
    return scores


def shifted_mean(scores: list[Score]) -> float:
    return statistics.geometric_mean(one.seconds + SHIFT for one in scores) - SHIFT


def table_row(family: str, scores: list[dict[str, Score]], peers: list[str]) -> list[str]:
    cells = [re.sub(r"([\\|`*<\[])", r"\\\1", family), str(len(scores))]
    for solver in ["mlv", *peers]:
        shared = [one for one in scores if solver in one]
        own = [one[solver] for one in shared]
        if not own:
            cells += ["–"] * 3
            continue
        faults = sum(one.is_faulty for one in own)
        cells += [f"{sum(one.is_solved for one in own)}" + f" ({faults} in doubt)" * (faults > 0)]
        cells += [f"{shifted_mean(own):.3f}"]
        if solver != "mlv":
            cells += [f"{shifted_mean(own) / shifted_mean([one['mlv'] for one in shared]):.1f}×"]
    return cells


def print_table(families: dict[str, list[dict[str, Score]]], peers: list[str]) -> None:
    head = ["Family", "Instances", "mlv solved", "mlv mean (s)"]
    head += [f"{peer} {column}" for peer in peers for column in ("solved", "mean (s)", "ratio")]
    rule = ["---"] + ["--:"] * (len(head) - 1)
    for cells in [head, rule, *(table_row(family, scores, peers) for family, scores in families.items())]:
        print(f"| {' | '.join(cells)} |")


def program(word: str) -> Path:
    if found := shutil.which(word):
        return Path(found).absolute()
    raise argparse.ArgumentTypeError(f"'{word}' is not a program that can be run")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mlv", type=program, help="the mlv program")
    parser.add_argument("folder", type=Path, help="MibS pairs and SMPS triples, with a sub-folder for each family")
    parser.add_argument("--table", type=Path, help=f"take the instances from this file. {read_table.__doc__}")
    for peer in PEERS:
        parser.add_argument(f"--{peer}", type=program, metavar="PATH", help=f"also run this {peer} program")
    parser.add_argument("--families", nargs="+", metavar="NAME", help="only these, in this order")
    parser.add_argument("--only", default="", metavar="REGEX", help="only instances whose name has a match")
    parser.add_argument("--limit", type=float, default=30, help="seconds for each instance and solver (default: 30)")
    parser.add_argument("--gap", type=float, default=1e-6, help="for all solvers but mibs (default: 1e-6)")
    parser.add_argument("--threads", type=int, default=1, help="for mlv; peers always have one (default: 1)")
    arguments = parser.parse_args()
    if not (0 < arguments.limit <= 1e6 and 0 <= arguments.gap < math.inf and arguments.threads > 0):
        parser.error("--limit must be above 0 and at most 1e6, --threads above 0, and --gap at least 0")
    return arguments


def chosen_instances(arguments: argparse.Namespace) -> list[Instance]:
    folder = arguments.folder.resolve()
    instances, lonely = (read_table(arguments.table, folder), []) if arguments.table else find_instances(folder)
    for file in lonely:
        print(f"warning: {file} is left out, since no partner files have its stem; use --table", file=sys.stderr)
    families = list(dict.fromkeys(instance.family for instance in instances))
    if unknown := [name for name in arguments.families or [] if name not in families]:
        raise BenchmarkError(f"there is no family '{unknown[0]}'; choose among: {', '.join(families)}")
    chosen = [instance for family in dict.fromkeys(arguments.families or families) for instance in instances
              if instance.family == family and re.search(arguments.only, instance.name)]
    if not chosen:
        raise BenchmarkError(f"no instance is chosen; see that {folder} holds some, and that --only matches a name")
    if missing := [file for instance in chosen for file in instance.files if not file.is_file()]:
        raise BenchmarkError(f"there is no file {missing[0]}; the table's files must lie within the folder")
    return chosen


def main() -> int:
    arguments = parse_arguments()
    settings = Settings(arguments.mlv, arguments.limit, arguments.gap, arguments.threads)
    peers = [peer for peer in PEERS if getattr(arguments, peer)]
    families: dict[str, list[dict[str, Score]]] = {}
    for instance in chosen_instances(arguments):
        answers = {"mlv": run_mlv(instance, settings)}
        for peer in peers:
            if answer := run_peer(peer, getattr(arguments, peer), instance, settings):
                answers[peer] = answer
        families.setdefault(instance.family, []).append(score(instance, answers, settings))
    print_table(families, peers)
    return int(any(one["mlv"].is_faulty for scores in families.values() for one in scores))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (BenchmarkError, OSError, re.error) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
