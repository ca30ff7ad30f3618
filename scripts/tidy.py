#!/usr/bin/env python3
"""Runs clang-tidy on sources and their headers, unless they have passed with the same text and settings.

Most of clang-tidy's time goes to the libraries' headers, so sources with the same flags are checked as one.
Where that finds anything, be it only a clash of private names, each half is checked again, down to single files.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "mlv-tidy")
LARGEST_BATCH = 12
INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DECLARED = re.compile(r"^(?=[\w\[])(?:\[\[\w+\]\] )?[^(={\n]*?(\w+)(?: final)?(?: :[^:].*)? ?[(={]", re.MULTILINE)


@cache
def text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8")


@cache
def files_of(path: Path) -> frozenset[Path]:
    """The file, and all of ours that it includes."""
    headers = (ROOT / ("include" if name.startswith("mlv/") else "") / name for name in INCLUDE.findall(text_of(path)))
    return frozenset([path]).union(*map(files_of, headers))


@cache
def private_names(path: Path) -> frozenset[str]:
    return frozenset(name for part in PRIVATE_PART.findall(text_of(path)) for name in DECLARED.findall(part))


def flags_by_source() -> dict[Path, tuple[str, ...]]:
    commands = json.loads(text_of(ROOT / "build" / "compile_commands.json"))
    flags = {}
    for entry in commands:
        file = Path(entry["file"])
        words = shlex.split(entry["command"].partition(" -o ")[0])[1:]
        for source in INCLUDE.findall(text_of(file)) if file.parent.name == "Unity" else [file]:
            flags[Path(source).resolve()] = tuple(word for word in words if word != "-Wno-shadow")
    return flags


def batches_of(sources: list[Path], flags: dict[Path, tuple[str, ...]]) -> list[list[Path]]:
    batches: list[list[Path]] = []
    for source in sources:
        fitting = (batch for batch in batches if len(batch) < LARGEST_BATCH and flags[batch[0]] == flags[source]
                   and not any(private_names(source) & private_names(other) for other in batch))
        if (batch := next(fitting, None)) is None:
            batches.append([source])
        else:
            batch.append(source)
    return sorted(batches, key=len, reverse=True)


def tidy(batch: list[Path], flags: tuple[str, ...]) -> list[Path]:
    """Returns the sources that pass."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".cpp", dir=ROOT / "build") as joined:
        joined.write("".join(map(text_of, batch)))
        joined.flush()
        # Leaving the libraries' unused templates unparsed saves about a quarter of the time.
        done = subprocess.run(["clang-tidy", "--quiet", joined.name if len(batch) > 1 else str(batch[0]), "--", *flags,
                               "-fdelayed-template-parsing"], capture_output=True, text=True, errors="replace")
    if done.returncode == 0:
        return batch
    if len(batch) == 1:
        print(done.stdout or done.stderr, flush=True)
        return []
    return tidy(batch[:len(batch) // 2], flags) + tidy(batch[len(batch) // 2:], flags)


def main() -> int:
    flags = flags_by_source()
    sources = [Path(word).resolve() for word in sys.argv[1:]]
    if unbuilt := [source for source in sources if source not in flags]:
        sys.exit(f"{unbuilt[0]} is not part of the build; run scripts/test first")
    version = subprocess.check_output(["clang-tidy", "--version"], text=True).splitlines()[0]

    def stamp(source: Path) -> Path:
        texts = map(text_of, sorted(files_of(source) | {ROOT / ".clang-tidy"}))
        return PASSED / hashlib.sha256(repr([version, flags[source], *texts]).encode()).hexdigest()

    PASSED.mkdir(parents=True, exist_ok=True)
    due = [source for source in sources if not stamp(source).exists()]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for passed in pool.map(lambda batch: tidy(batch, flags[batch[0]]), batches_of(due, flags)):
            for source in passed:
                stamp(source).touch()
    return int(not all(stamp(source).exists() for source in due))


if __name__ == "__main__":
    sys.exit(main())
