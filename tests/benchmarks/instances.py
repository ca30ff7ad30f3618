"""Finds benchmark instances in a folder, or reads them from a table."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

NUMBER = r"\s*([-+]?\d+\.?\d*(?:[eE][-+]?\d+)?)"


class BenchmarkError(Exception):
    """A fault in what the user gave."""


@dataclass(frozen=True)
class Instance:
    family: str
    name: str
    files: tuple[Path, ...]  # The MPS and the aux file, or the core, TIME and STOCH files.
    optimum: float | None = None

    @property
    def is_bilevel(self) -> bool:
        return len(self.files) == 2

    def mlv_words(self) -> list[str]:
        files = [str(file) for file in self.files]
        return files[1:] if self.is_bilevel else [files[0], "--time-file", files[1], "--stoch-file", files[2]]


def split_name(path: Path) -> tuple[str, str]:
    """The stem and the extension in lower case, without any .gz."""
    plain = path.with_suffix("") if path.suffix.lower() == ".gz" else path
    return plain.stem, plain.suffix.lower()


def partner(stem: str, files: list[Path], extensions: tuple[str, ...], by_prefix: bool) -> Path | None:
    """The file of that stem or, by prefix, of the longest stem that it starts with."""
    stems = {name: file for file in files for name, extension in [split_name(file)] if extension in extensions}
    fitting = [name for name in stems if name == stem or (by_prefix and stem.startswith(name))]
    return stems[max(fitting, key=len)] if fitting else None


def find_instances(folder: Path) -> tuple[list[Instance], list[Path]]:
    """One instance for each aux or STOCH file, in the family of its folder; and those that lack their partners."""
    instances, lonely = [], []
    for place in [folder, *sorted(path for path in folder.rglob("*") if path.is_dir())]:
        family = folder.name if place == folder else place.relative_to(folder).as_posix()
        files = sorted(path for path in place.iterdir() if path.is_file())
        for file in files:
            stem, extension = split_name(file)
            if extension == ".aux":
                partners = [partner(stem, files, (".mps",), False)]
            elif extension in (".sto", ".stoch"):
                partners = [partner(stem, files, kind, True) for kind in ((".cor", ".core"), (".tim", ".time"))]
            else:
                continue
            if None in partners:
                lonely.append(file)
            else:
                instances.append(Instance(family, stem, (*filter(None, partners), file)))
    return instances, lonely


def read_table(table: Path, folder: Path) -> list[Instance]:
    """Tab-separated columns family, name, files (within the folder, apart by spaces) and, optionally, optimum."""
    instances = []
    with table.open(newline="", encoding="utf-8-sig", errors="replace") as text:
        rows = csv.DictReader(text, delimiter="\t", restval="", quoting=csv.QUOTE_NONE)
        if not {"family", "name", "files"} <= set(rows.fieldnames or ()):
            raise BenchmarkError(f"{table}:1: name the columns family, name and files, with tabs between them")
        for row in rows:
            place = f"{table}:{rows.line_num}"
            files = tuple(folder / name for name in row["files"].split())
            if len(files) not in (2, 3):
                raise BenchmarkError(f"{place}: give an MPS and an aux file, or a core, a TIME and a STOCH file")
            optimum = row.get("optimum", "").strip()
            if optimum and not re.fullmatch(NUMBER, optimum):
                raise BenchmarkError(f"{place}: the optimum must be a number, such as -1.5, or empty")
            instances.append(Instance(row["family"], row["name"], files, float(optimum) if optimum else None))
    return instances
