"""The JSON Schemas against real output, and against a stored file of each format version."""

import json
from typing import Any

from harness import MOORE_BARD, ROOT, STORED_RESULT, Document, ScratchTest, run, run_json
from jsonschema import Draft202012Validator  # type: ignore[import]

STORED = STORED_RESULT.parent


def closed(schema: Any) -> Any:
    """Readers must allow new fields, but the schema must name each that mlv writes."""
    if not isinstance(schema, dict):
        return schema
    strict = {"additionalProperties": False} if "properties" in schema else {}
    return strict | {key: closed(value) for key, value in schema.items()}


def faults(document: Document) -> list[str]:
    name = document["format"].removeprefix("mlv-").replace("/", "-")
    schema = json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text())
    Draft202012Validator.check_schema(schema)
    return [error.message for error in Draft202012Validator(closed(schema)).iter_errors(document)]


class Schemas(ScratchTest):
    def test_every_model_and_its_result(self) -> None:
        for model in [*(ROOT / "models").glob("*.mlv"), *(ROOT / "tests" / "cases").rglob("*.mlv")]:
            with self.subTest(model.name):
                self.assertEqual(faults(run_json("solve", model)), [])
                if compiled := run("compile", model, "--to", "json").stdout:
                    self.assertEqual(faults(json.loads(compiled)), [])

    def test_other_results(self) -> None:
        farmer = ROOT / "models" / "farmer.mlv"
        commands: list[list[object]] = [
            ["solve", farmer, "--samples", 5, "--replications", 2, "--value-of-information"], ["solve"],
            ["solve", MOORE_BARD, "--node-limit", 0], ["evaluate", MOORE_BARD, "--fix", "x=6"],
            ["verify", MOORE_BARD, STORED_RESULT]]
        for words in commands:
            self.assertEqual(faults(run_json(*words)), [], words)

    def test_a_wrong_document_fails(self) -> None:
        self.assertTrue(faults(run_json("solve", MOORE_BARD) | {"objective": "-22"}))

    def test_each_format_version_has_stored_files_that_still_open(self) -> None:
        versions = {path.name.removesuffix(".schema.json") for path in (ROOT / "schemas").iterdir()}
        self.assertEqual({path.name.split(".")[1] for path in STORED.glob("moore_bard.*.json")}, versions)
        for path in STORED.glob("*.json"):
            self.assertEqual(faults(json.loads(path.read_text())), [])
        for problem in STORED.glob("moore_bard.problem-*.json"):
            self.assertEqual(run_json("solve", problem)["objective"], -22)
            for result in STORED.glob("moore_bard.result-*.json"):
                self.assertTrue(run_json("verify", problem, result)["verified"])
