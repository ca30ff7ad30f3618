#!/usr/bin/env python3
"""Times mlv-lsp from a keystroke to its diagnostics, on a model of 2,000 lines."""

import argparse
import statistics
import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "end_to_end"))
from lsp_client import Client, place  # noqa: E402

URI = "untitled:benchmark"


def model(parts: int) -> str:
    """Five lines, 40 variables and 21 constraints for each part."""
    data = [f"param cost{k}[i in I] = mod({k} * i, 17) + 1;  # for part {k}" for k in range(parts)]
    leader = [f"  var x{k}[I] binary;" for k in range(parts)]
    follower = [f"  var y{k}[I] integer >= 0 <= 3;\n"
                f"  constraint link{k}[i in I]: y{k}[i] <= 3 * (1 - x{k}[i]);\n"
                f"  constraint room{k}: sum(cost{k}[i] * y{k}[i] for i in I) <= 40;" for k in range(parts)]
    return "\n".join(["set I = 1..20;", *data, "leader {", *leader, "}", "follower {", *follower, "}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("server", help="the mlv-lsp program")
    client = Client(parser.parse_args().server)
    text = model(399)
    client.diagnostics(client.open(URI, text))
    times: dict[str, list[float]] = {"an error": [], "no error": []}
    for _ in range(50):
        for name, end, typed in ("an error", 22, "z"), ("no error", 23, ""):
            start = time.perf_counter()
            found = client.diagnostics(client.change(URI, place(1998, 22), place(1998, end), typed))
            times[name].append(1000 * (time.perf_counter() - start))
            assert any(one["severity"] == 1 for one in found) == bool(typed), found
    client.close()
    lines = len(text.splitlines())
    for name, some in times.items():
        print(f"{lines} lines, {name}: median {statistics.median(some):.1f} ms, most {max(some):.1f} ms")


if __name__ == "__main__":
    main()
