"""Solves each case under tests/cases, by every algorithm that applies, under each engine and from its compiled form.

A case is a .mlv model, or a .case file that names a model in another format. Its comments say what must come out:

    # run {dir}/files/game.aux --gap 0        arguments; {dir} is the case's folder
    # expect status=optimal objective=-22 x=2 y@base=2
    # expect status=error file=game.mps line=4 says=weight

A key is a field of the result or a first-stage variable; NAME@SCENARIO is a field or a variable of that scenario.
`file`, `line` and `says` each ask for an error in that file, on that line, or with that text.
"""

import json
import random
import shlex
from pathlib import Path

from harness import HAS_HIGHS, ROOT, Document, ScratchTest, errors_of, is_close, run_json, says

CASES = ROOT / "tests" / "cases"
ENGINES = ["dense", "coin"] + ["highs"] * HAS_HIGHS


def directive(case: Path, name: str) -> list[str]:
    lines = case.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    return [word for line in lines if line.startswith(f"# {name} ") for word in shlex.split(line)[2:]]


def value_of(result: Document, key: str) -> object:
    name, _, scenario_name = key.partition("@")
    if not scenario_name:
        return ((result["first_stage"] or {}) | result).get(name)
    scenario: Document = next((s for s in result["scenarios"] if s["name"] == scenario_name), {})
    return (scenario.get("second_stage", {}) | scenario).get(name)


def meets(result: Document, key: str, wanted: str) -> bool:
    match key:
        case "status":
            return bool(result["status"] == wanted)
        case "file":
            return any(Path(error["file"] or "").name == wanted for error in errors_of(result))
        case "line":
            return any(error["line"] == int(wanted) for error in errors_of(result))
        case "says":
            return says(result, wanted)
    return is_close(value_of(result, key), float(wanted))


class Cases(ScratchTest):
    def assert_meets(self, result: Document, expectations: list[str]) -> None:
        missed = [item for item in expectations if not meets(result, *item.rsplit("=", 1))]
        self.assertFalse(missed, result)

    def check_engines(self, case: Path, model: list[str], default: str, algorithms: list[str]) -> None:
        """Each engine runs the default algorithm, and one other that the case's name picks."""
        others = [algorithm for algorithm in algorithms if algorithm != default]
        draw = random.Random(case.name)
        for engine in ENGINES:
            for algorithm in [default, *draw.sample(others, min(1, len(others)))]:
                with self.subTest(engine=engine, algorithm=algorithm):
                    result = run_json("solve", *model, "--algorithm", algorithm, "--engine", engine)
                    self.assert_meets(result, directive(case, "expect"))

    def check_case(self, case: Path) -> None:
        model = [str(case)] if case.suffix == ".mlv" else []
        model += [word.replace("{dir}", str(case.parent)) for word in directive(case, "run")]
        expectations = directive(case, "expect")
        self.assertTrue(expectations, "the case expects nothing")
        result = run_json("solve", *model)
        self.assert_meets(result, expectations)
        if result["status"] in ("error", "unsupported"):
            return

        algorithms = run_json("check", *model)["algorithms"]
        self.assertIn(result["algorithm"], algorithms)
        for algorithm in algorithms:
            self.assert_meets(run_json("solve", *model, "--algorithm", algorithm), expectations)
        self.check_engines(case, model, result["algorithm"], algorithms)

        compiled = self.folder / "compiled.json"
        self.assertEqual(run_json("compile", *model, "--to", "json", "-o", compiled)["status"], "ok")
        self.assert_meets(run_json("solve", compiled), expectations)

        if result["status"] == "optimal":
            self.assertTrue(result["verified"])
            stored = self.write("result.json", json.dumps(result))
            for document in run_json("verify", compiled, stored), run_json("evaluate", compiled, "--fix", stored):
                self.assertTrue(is_close(document["objective"], result["objective"]), document)

    def test_every_case(self) -> None:
        cases = sorted([*CASES.glob("*/*.mlv"), *CASES.glob("*/*.case")])
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(str(case.relative_to(CASES))):
                self.check_case(case)
