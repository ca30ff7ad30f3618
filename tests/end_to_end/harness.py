"""Runs the built mlv program, which the environment variable MLV names, and holds it to its JSON contract."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, NoReturn

ROOT = Path(__file__).resolve().parents[2]
HAS_HIGHS = os.environ.get("MLV_HAS_HIGHS") == "1"
MLV = str(Path(os.environ.get("MLV", ROOT / "build" / "mlv")).resolve())
MOORE_BARD = ROOT / "models" / "moore_bard.mlv"
STORED_RESULT = Path(__file__).resolve().parent / "stored" / "moore_bard.result-1.json"
PATIENCE = 120  # Seconds after which a run counts as hung.
EXIT_CODES = {"ok": 0, "optimal": 0, "error": 2, "unsupported": 2, "infeasible": 3, "unbounded": 3, "limit": 4}

Document = dict[str, Any]


def run(*words: object, **options: Any) -> subprocess.CompletedProcess[str]:
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run([MLV, *map(str, words)], encoding="utf-8", timeout=PATIENCE, **options)


def refuse_constant(name: str) -> NoReturn:
    raise AssertionError(f"{name} is not JSON")


def document_of(output: str, exit_code: int) -> Document:
    """The one JSON document in the output, whose status must agree with the exit code and the diagnostics."""
    assert output, f"exit {exit_code} and no output"
    document: Document = json.loads(output, parse_constant=refuse_constant)
    assert exit_code == EXIT_CODES.get(document["status"]), f"exit {exit_code} with {output}"
    assert exit_code != 2 or errors_of(document), f"a failure without an error: {output}"
    return document


def run_json(*words: object, **options: Any) -> Document:
    done = run(*words, "--json", **options)
    return document_of(done.stdout, done.returncode)


def errors_of(document: Document) -> list[Document]:
    return [diagnostic for diagnostic in document["diagnostics"] if diagnostic["severity"] == "error"]


def says(document: Document, text: str) -> bool:
    """Whether an error's message or hint holds the text, in any letter case."""
    return any(text.lower() in f"{error['message']} {error['hint']}".lower() for error in errors_of(document))


def is_close(value: object, wanted: float) -> bool:
    return isinstance(value, (int, float)) and abs(value - wanted) <= 1e-6 * max(1.0, abs(wanted))


class ScratchTest(unittest.TestCase):
    """Each test has an empty folder of its own."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def assert_error(self, document: Document, *texts: str) -> None:
        self.assertEqual(document["status"], "error", document)
        for text in texts:
            self.assertTrue(says(document, text), f"no error says {text!r}: {document['diagnostics']}")
