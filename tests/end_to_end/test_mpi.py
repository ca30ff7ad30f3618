"""mlv-mpi, on ranks that share this machine's memory."""

import json
import subprocess
from pathlib import Path

from harness import MLV, MOORE_BARD, PATIENCE, ROOT, Document, ScratchTest, document_of, errors_of, is_close, run_json

PROGRAM = str(Path(MLV).with_name("mlv-mpi"))
LAUNCH = ["mpirun", "--quiet", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--mca", "pml", "ob1",
          "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "--mca", "odls_base_sigkill_timeout", "0"]
STOCK = """set I = 1..4;
random d[I] ~ integer_uniform(0, 4);
stage 1 {{
  var x[I] {first} >= 0 <= 3;
  constraint sum(x[i] for i in I) <= 9;
  minimize sum((1 + i / 7) * x[i] for i in I);
}}
stage 2 {{
  var y[I] {second} >= 0 <= 1; var z[I] >= 0 <= 1;
  constraint serve[i in I]: x[i] + 2 * y[i] + z[i] >= d[i];
  minimize sum((2 + i) * y[i] + 4.5 * z[i] for i in I);
}}
{risk}"""
# In each scenario, a market split problem that is too hard to finish (Cornuéjols and Dawande).
HARD = """param a[i in 1..6, j in 1..50] = mod(i * i * 7919 * j + j * j * j * 31 + i, 101);
random hard; scenario easy { hard = 0; } scenario other { hard = 1; }
stage 1 { var x binary; }
stage 2 {
  var y[1..50] binary;
  constraint [i in 1..6]: sum(a[i, j] * y[j] for j in 1..50) == hard * floor(sum(a[i, j] for j in 1..50) / 2);
}"""


def launch(*words: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([*LAUNCH, *map(str, words)], encoding="utf-8", capture_output=True, timeout=PATIENCE,
                          stdin=subprocess.DEVNULL)


def on_ranks(count: int, *words: object) -> Document:
    done = launch("-n", count, PROGRAM, *words, "--json")
    return document_of(done.stdout, done.returncode)


class Ranks(ScratchTest):
    def test_each_method_gives_the_optimum_of_the_extensive_form(self) -> None:
        for algorithm, first, second, risk in [("l-shaped", "", "", ""), ("l-shaped", "integer", "", "risk cvar(0.8);"),
                                               ("integer-l-shaped", "integer", "integer", ""),
                                               ("benders", "integer", "integer", ""),
                                               ("dual-decomposition", "", "integer", "risk worst_case;")]:
            words = "solve", self.write("m.mlv", STOCK.format(first=first, second=second, risk=risk)), "--samples", 21
            wanted = run_json(*words, "--algorithm", "extensive-form")["objective"]
            for count in 2, 5:
                with self.subTest(algorithm, risk=risk, ranks=count):
                    result = on_ranks(count, *words, "--algorithm", algorithm, "--threads", 2)
                    self.assertTrue(is_close(result["objective"], wanted) and result["verified"], result["diagnostics"])
                    self.assertGreater(result["statistics"]["rounds_over_ranks"], 1)

    def test_conditions_and_helpers_reach_the_ranks(self) -> None:
        result = on_ranks(3, "solve", ROOT / "models" / "generators.mlv", "--algorithm", "benders")
        self.assertTrue(is_close(result["objective"], 835) and result["verified"], result["diagnostics"])

    def test_wide_numbers_and_the_engine_reach_the_ranks(self) -> None:
        model = ROOT / "tests" / "cases" / "faults" / "worst_case_large_cost.mlv"
        result = on_ranks(2, "solve", model, "--engine", "coin")
        self.assertTrue(is_close(result["objective"], 542580581.48) and result["verified"], result["diagnostics"])

    def test_switches_reach_the_ranks(self) -> None:
        words = "solve", ROOT / "models" / "farmer.mlv", "--samples", 200, "--replications", 4
        off = "--disable", "mean-value-start,scenario-aggregation"
        alone = run_json(*words, *off)
        self.assertNotEqual(alone["sampling"], run_json(*words)["sampling"])
        self.assertEqual(on_ranks(3, *words, *off)["sampling"], alone["sampling"])

    def test_the_same_intervals_as_one_process(self) -> None:
        words = "solve", ROOT / "models" / "farmer.mlv", "--samples", 30, "--replications", 6
        self.assertEqual(on_ranks(3, *words)["sampling"], run_json(*words)["sampling"])

    def test_one_scenario_and_one_rank(self) -> None:
        for count in 1, 2:
            self.assertEqual(on_ranks(count, "solve", MOORE_BARD)["objective"], -22)

    def test_a_bad_model_gives_one_message(self) -> None:
        done = launch("-n", 3, PROGRAM, "solve", self.write("m.mlv", "leader { minimize lost; }"))
        self.assertEqual((done.returncode, done.stderr.count("error:")), (2, 1))

    def test_an_error_on_another_rank_ends_the_run_with_one_message(self) -> None:
        self.write("m.mlv", (ROOT / "models" / "farmer.mlv").read_text(encoding="utf-8"))
        words = PROGRAM, "solve", "m.mlv", "--samples", 9, "--replications", 5, "--json"
        done = launch("-n", 1, "--wdir", self.folder, *words, ":", "-n", 2, "--wdir", ROOT / "docs", *words)
        [error] = errors_of(json.loads(done.stdout))
        self.assertEqual((done.returncode, error["file"]), (2, "m.mlv"))

    def test_a_limit_reaches_a_busy_rank(self) -> None:
        result = on_ranks(2, "evaluate", self.write("m.mlv", HARD), "--fix", "x=0", "--time-limit", 0.5)
        self.assertEqual(result["limit"], "time")
