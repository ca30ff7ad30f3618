"""Runs mlv and its peers on one instance, and reads their answers."""

import json
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from instances import NUMBER, BenchmarkError, Instance

GRACE = 5  # Seconds past its own time limit after which mlv is ended.


@dataclass(frozen=True)
class Settings:
    mlv: Path
    limit: float
    gap: float
    threads: int


@dataclass(frozen=True)
class Answer:
    seconds: float
    status: str  # optimal, infeasible, unbounded, limit, or why there is no answer.
    objective: float | None = None
    bound: float | None = None

    @property
    def is_proven(self) -> bool:
        return self.status in ("optimal", "infeasible", "unbounded")


def timed(words: list[str], patience: float, folder: str | None = None) -> tuple[float, str | None]:
    """The wall-clock seconds and the output, or None for it where patience ran out."""
    start = time.perf_counter()
    try:
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, timeout=patience, cwd=folder)
    except subprocess.TimeoutExpired:
        return patience, None
    if done.returncode == 127:
        raise BenchmarkError(f"{words[0]} cannot start: {done.stderr.decode(errors='replace').strip()}")
    return time.perf_counter() - start, done.stdout.decode(errors="replace")


def run_mlv(instance: Instance, settings: Settings) -> Answer:
    options = [f"--threads={settings.threads}", f"--gap={settings.gap}", f"--time-limit={settings.limit}", "--json"]
    seconds, output = timed([str(settings.mlv), "solve", *instance.mlv_words(), *options], settings.limit + GRACE)
    try:
        result = json.loads(output or "")
    except ValueError:
        return Answer(seconds, "no result")
    return Answer(seconds, result["status"], result.get("objective"), result.get("bound"))


def peer_answer(seconds: float, output: str | None, optimal: str, infeasible: str, sign: int = 1) -> Answer:
    """The pattern `optimal` has the objective as its group."""
    if output is None:
        return Answer(seconds, "limit")
    if found := re.search(optimal, output, re.DOTALL):
        return Answer(seconds, "optimal", sign * float(found[1]))
    return Answer(seconds, "infeasible" if re.search(infeasible, output) else "no result")


def run_mibs(program: Path, instance: Instance, settings: Settings) -> Answer:
    words = [str(program), "-Alps_instance", str(instance.files[0]), "-MibS_auxiliaryInfoFile", str(instance.files[1])]
    with tempfile.TemporaryDirectory() as folder:
        seconds, output = timed(words, settings.limit, folder)
    return peer_answer(seconds, output, "Search completed.*Best solution found had quality" + NUMBER,
                       "Problem is infeasible")


def run_on_extensive_form(peer: str, program: Path, instance: Instance, settings: Settings) -> Answer:
    """The time that mlv takes to write the extensive form does not count."""
    with tempfile.TemporaryDirectory() as folder:
        flat, options = Path(folder, "flat.mps"), Path(folder, "options")
        words = [str(settings.mlv), "compile", *instance.mlv_words(), "--to", "mps", "-o", str(flat)]
        if subprocess.run(words, capture_output=True).returncode != 0:
            return Answer(0, "no extensive form")
        with flat.open(errors="replace") as text:
            sign = -1 if "The model maximises" in text.read(1000) else 1
        if peer == "highs":
            options.write_text(f"threads = 1\nmip_rel_gap = {settings.gap}\n")
            words = ["--options_file", str(options), str(flat)]
            optimal = r"[Ss]tatus\s*:?\s+Optimal.*?(?:Primal bound|Objective value\s*:)"
            infeasible = r"[Ss]tatus\s*:?\s+Infeasible"
        else:
            words = [str(flat), "-ratio", str(settings.gap), "-solve"]
            optimal = r"(?:Optimal solution found.*?Objective value:|\nOptimal objective)"
            infeasible = r"Result - .*infeasible|Problem is infeasible"
        seconds, output = timed([str(program), *words], settings.limit, folder)
    return peer_answer(seconds, output, optimal + NUMBER, infeasible, sign)


def run_peer(peer: str, program: Path, instance: Instance, settings: Settings) -> Answer | None:
    """None where the peer does not take such models."""
    if instance.is_bilevel != (peer == "mibs"):
        return None
    if peer == "mibs":
        return run_mibs(program, instance, settings)
    return run_on_extensive_form(peer, program, instance, settings)
