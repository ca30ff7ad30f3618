"""The benchmark script, on two models of the tests' own and with stand-ins for the peers."""

import shutil
import subprocess
import sys

from harness import MLV, PATIENCE, ROOT, ScratchTest

CASES = ROOT / "tests" / "cases"


class Benchmark(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        for family, stem, extensions in (("mibs", "game", "aux mps"), ("smps", "news", "cor tim sto")):
            (self.folder / family).mkdir()
            for extension in extensions.split():
                shutil.copy(CASES / family / "files" / f"{stem}.{extension}", self.folder / family)

    def benchmark(self, *words: object) -> subprocess.CompletedProcess[str]:
        command = [sys.executable, "-B", ROOT / "tests" / "benchmarks" / "benchmark.py", MLV, self.folder, *words]
        return subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", timeout=PATIENCE)

    def peer(self, name: str, output: str) -> str:
        path = self.write(name, f"#!/bin/sh\necho '{output}'\n")
        path.chmod(0o755)
        return str(path)

    def mibs(self, objective: int) -> str:
        return self.peer("peer", f"Search completed.\nBest solution found had quality {objective}")

    def test_it_finds_both_kinds_and_gives_each_peer_its_own(self) -> None:
        highs = self.peer("highs", "Model status : Optimal\nObjective value : -6.0e+01")
        done = self.benchmark("--mibs", self.mibs(-22), "--highs", highs)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"\| mibs \| 1 \| 1 \| [\d.]+ \| 1 \| [\d.]+ \| [\d.]+× \| – \| – \| – \|")
        self.assertRegex(done.stdout, r"\| smps \| 1 \| 1 \| [\d.]+ \| – \| – \| – \| 1 \| [\d.]+ \| [\d.]+× \|")

    def test_solvers_that_disagree_both_count_as_unsolved(self) -> None:
        done = self.benchmark("--mibs", self.mibs(-21), "--only", "^g")
        self.assertEqual(done.returncode, 1)
        self.assertIn("| mibs | 1 | 0 (1 in doubt) | 30.000 | 0 (1 in doubt) | 30.000 | 1.0× |", done.stdout)
        self.assertNotIn("smps", done.stdout)

    def test_a_known_optimum_settles_who_is_wrong(self) -> None:
        for optimum, exit_code, wrong in ((-22, 0, "-21 WRONG"), (-21, 1, "-22 WRONG")):
            table = self.write("t.tsv", f"family\tname\tfiles\toptimum\na\tb\tmibs/game.mps mibs/game.aux\t{optimum}\n")
            done = self.benchmark("--table", table, "--mibs", self.mibs(-21))
            self.assertEqual(done.returncode, exit_code)
            self.assertIn(wrong, done.stderr)

    def test_bad_input_is_explained(self) -> None:
        table = self.write("t.tsv", "family\tname\tfiles\na\tb\tone.aux\n")
        vague = self.write("v.tsv", "family\tname\tfiles\toptimum\na\tb\tmibs/game.mps mibs/game.aux\tNaN\n")
        for words, text in ((["--table", str(table)], "t.tsv:2"), (["--families", "none"], "mibs, smps"),
                            (["--table", str(vague)], "must be a number"),
                            (["--only", "none"], "no instance"), (["--limit", "nan"], "--limit")):
            done = self.benchmark(*words)
            self.assertEqual(done.returncode, 2)
            self.assertIn(text, done.stderr)
