"""Data and size limits, as far as they concern the command line and the process."""

import gzip
import os
import shutil
import subprocess
import sys
import unittest

from harness import MLV, PATIENCE, ROOT, ScratchTest, document_of, run_json

CASES = ROOT / "tests" / "cases"


class Data(ScratchTest):
    def test_a_data_file_is_never_overwritten(self) -> None:
        shutil.copytree(CASES / "data", self.folder, dirs_exist_ok=True)
        items, roads = self.folder / "files" / "items.json", self.folder / "files" / "roads.csv"
        for file, words in (items, ["knapsack.mlv", "--data", str(items)]), (roads, ["tuples_and_default.mlv"]):
            before = file.read_bytes()
            for command in ["solve"], ["compile", "--to", "json"]:
                self.assert_error(run_json(*command, *words, "-o", file, cwd=self.folder))
            self.assertEqual(file.read_bytes(), before)

    def test_other_formats_take_no_data(self) -> None:
        game = CASES / "mibs" / "files" / "game.aux"
        self.assert_error(run_json("solve", game, "--set", "n=1"), "--set", ".mlv")
        self.assert_error(run_json("check", game, "--data", "items.csv"), "--data", ".mlv")

    def test_a_matrix_from_the_command_line_wins(self) -> None:
        # With one day, the best order is its demand, and each unit earns 5 - 3.
        matrix = self.write("one_day.csv", "day,bread,milk\nMonday,10,4\n")
        result = run_json("solve", CASES / "data" / "scenarios_from_a_matrix.mlv", "--data", f"history={matrix}")
        self.assertEqual(result["objective"], -28)


def minimizing(objective: str) -> str:
    return f"leader {{ var x >= 0; minimize {objective}; }}"


@unittest.skipIf(os.environ.get("MLV_SANITIZE"), "a sanitizer multiplies the time, the memory and the stack")
class Limits(ScratchTest):
    def assert_cheap_refusal(self, model: object, option: str, *words: str) -> None:
        """Counts the processor's time, which other work on the machine does not add to."""
        with subprocess.Popen([MLV, "check", str(model), "--json", *words], stdout=subprocess.PIPE, text=True) as child:
            assert child.stdout
            output = child.stdout.read()
            _, status, usage = os.wait4(child.pid, 0)
        self.assert_error(document_of(output, os.waitstatus_to_exitcode(status)), "limit of", option)
        self.assertLess(usage.ru_utime + usage.ru_stime, 1)
        self.assertLess(usage.ru_maxrss, 200 * 1024)

    def test_a_refusal_is_quick_and_small(self) -> None:
        totals = "".join(f"let a{k} = a{k - 1} + x[{k}];" for k in range(1, 10_001))
        for option, text in (
            ("--max-nesting", minimizing("(" * 100_000 + "x" + ")" * 100_000)),
            ("--max-elements", "set I = 1..10^12; leader { }"),
            ("--max-elements", "set I = 1..15e6 union 15e6..30e6; leader { }"),
            ("--max-elements", "set S = {(i, j) for i in 1..5000, j in 1..5000}; leader { }"),
            ("--max-elements", "leader { var x[i in 1..7000, j in 1..i]; }"),
            ("--max-elements", "leader { var x[i in 1..5000, j in 1..5000 if i != j]; }"),
            ("--max-elements", "leader { var x[1..15e6]; var y[1..15e6]; }"),
            ("--max-elements", "leader { var x; constraint c[i in 1..5000, j in 1..5000]: x <= i + j; }"),
            ("--max-numbers", "set I = 1..20000; leader { var x[I]; constraint c[I]: sum(x[i] for i in I) <= 1; }"),
            ("--max-numbers", "leader { var x[1..10000]; minimize a10000; } let a0 = 0;" + totals),
            ("--max-numbers", "set T = 1..10000; leader { var x[T]; } let a[t in T] = sum(x[u] for u in 1..t);"),
            ("--max-steps", "param n = sum(1 for i in 1..10^6, j in 1..10^6); leader { }"),
            ("--max-scenarios", "leader { } scenario s[1..10^7] { }"),
            ("--max-scenarios", "random r[1..40] ~ bernoulli(0.5); leader { }"),
        ):
            with self.subTest(text[:100]):
                self.assert_cheap_refusal(self.write("model.mlv", text), option)

    def test_a_file_that_unpacks_to_too_much_is_refused(self) -> None:
        packed = self.folder / "blanks.csv.gz"
        packed.write_bytes(gzip.compress(b" " * 2**22) * 512)
        model = self.write("model.mlv", 'data "blanks.csv.gz"; leader { }')
        self.assert_cheap_refusal(model, "--max-file-size")
        packed.write_bytes(gzip.compress(b" " * 2**21))
        self.assert_cheap_refusal(model, "--max-file-size", "--max-file-size", "1")

    def test_the_deepest_nesting_that_can_be_allowed_fits_the_stack(self) -> None:
        depth = 1990
        for opening, closing in (("(", ")"), ("-", ""), ("abs(", ")"), ("1^", ""), ("if 1 then 1 else ", ""),
                                 ("p[", "]"), ("1 * (0 + ", ")"), ("sum(", " for 1..1)")):
            with self.subTest(opening):
                text = "param p[1..1] = 1;" + minimizing(f"x + {opening * depth}1{closing * depth}")
                result = run_json("solve", self.write("deep.mlv", text), "--max-nesting", 2000)
                self.assertEqual(result["objective"], 1)
        loops = f" for {', '.join(['1..1'] * 20)})"
        wide = self.write("wide.mlv", minimizing("sum(" * depth + "x" + loops * depth))
        self.assert_error(run_json("check", wide, "--max-nesting", 2000), "--max-nesting")


class CompilerBenchmark(ScratchTest):
    def test_both_compilers_build_the_same_models(self) -> None:
        command = [sys.executable, "-B", str(ROOT / "tests" / "benchmarks" / "compiler.py"), MLV]
        command += ["--scale", "0.002", "--runs", "1", *([] if shutil.which("glpsol") else ["--alone"])]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("| flow | 400 |", done.stdout)
