"""Limits, signals and progress, on a model that no solver finishes."""

import json
import os
import pty
import random
import select
import signal
import subprocess
from pathlib import Path
from typing import Any

from harness import MLV, MOORE_BARD, PATIENCE, Document, ScratchTest, document_of, run, run_json

# A market split (Cornuéjols and Dawande): any x is feasible, and the bound stays near 0 for an enormous tree.
MARKET_SPLIT = """set Rows = 1..9; set Items = 1..80;
param share[Rows, Items] = {};
leader {{
  var x[Items] binary; var over[Rows] >= 0; var under[Rows] >= 0;
  constraint half[r in Rows]: sum(share[r, i] * (x[i] - 0.5) for i in Items) == over[r] - under[r];
  minimize y + sum(over[r] + under[r] for r in Rows);
}}
follower {{ var y binary; constraint y <= sum(x[i] for i in Items); maximize y; }}"""


def read_until(descriptor: int, text: str) -> str:
    seen = b""
    while text.encode() not in seen:
        assert select.select([descriptor], [], [], PATIENCE)[0], f"waited for {text!r}, saw {seen!r}"
        more = os.read(descriptor, 4096)
        assert more, f"the output ended with {seen!r}"
        seen += more
    return seen.decode()


class LongSolves(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        draw = random.Random(1)
        shares = [[draw.randrange(100) for _ in range(80)] for _ in range(9)]
        self.model = self.write("split.mlv", MARKET_SPLIT.format(shares))

    def start(self, *words: object, **options: Any) -> subprocess.Popen[str]:
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        process = self.enterContext(subprocess.Popen([MLV, *map(str, words)], encoding="utf-8", **options))
        self.addCleanup(process.kill)
        return process

    def start_until_progress(self, output: Path) -> subprocess.Popen[str]:
        process = self.start("solve", self.model, "--threads", 1, "--json", "-o", output)
        assert process.stderr
        self.assertRegex(read_until(process.stderr.fileno(), "\n"), r"^ +\d+ s  incumbent .* bound .* gap .* nodes?\n")
        return process

    def assert_stopped(self, result: Document, limit: str) -> None:
        self.assertEqual((result["status"], result["limit"]), ("limit", limit))
        if result["objective"] is not None:
            self.assertTrue(result["verified"])
            stored = self.write("kept.json", json.dumps(result))
            self.assertEqual(run_json("verify", self.model, stored)["status"], "ok")

    def test_time_limit(self) -> None:
        for seconds in 0, 0.3:
            self.assert_stopped(run_json("solve", self.model, "--time-limit", seconds), "time")
        self.assertIn("stopped at the time limit", run("solve", self.model, "--time-limit", 0).stdout)

    def test_node_limit(self) -> None:
        self.assert_stopped(run_json("solve", self.model, "--node-limit", 200), "nodes")

    def test_a_signal_returns_the_best_point_so_far(self) -> None:
        for number in signal.SIGINT, signal.SIGTERM:
            file = self.folder / f"{number}.json"
            process = self.start_until_progress(file)
            process.send_signal(number)
            output, _ = process.communicate(timeout=PATIENCE)
            result = document_of(output, process.returncode)
            self.assert_stopped(result, "interrupt")
            self.assertIsNotNone(result["bound"])
            self.assertEqual(json.loads(file.read_text()), result)

    def test_a_second_signal_ends_the_program(self) -> None:
        unread = self.folder / "pipe"  # Writing the result there waits for ever.
        os.mkfifo(unread)
        process = self.start_until_progress(unread)
        for _ in range(PATIENCE):
            process.send_signal(signal.SIGINT)
            try:
                process.wait(timeout=0.3)
                break
            except subprocess.TimeoutExpired:
                continue
        self.assertEqual(process.returncode, -signal.SIGINT)

    def open_terminal(self) -> tuple[int, int]:
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        return screen, terminal

    def test_a_terminal_gets_one_updating_line(self) -> None:
        screen, terminal = self.open_terminal()
        process = self.start("solve", self.model, "--threads", 1, stderr=terminal, env=os.environ | {"TERM": "xterm"})
        shown = read_until(screen, "\x1b[K\r")
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=PATIENCE)
        self.assertIn("incumbent", shown)
        self.assertNotIn("\n", shown + read_until(screen, "\r\x1b[K"))
        self.assertIn("interrupted", output)

    def test_colour_needs_a_terminal_and_consent(self) -> None:
        screen, terminal = self.open_terminal()
        for no_color, coloured in ("", True), ("1", False):
            run("check", MOORE_BARD, stdout=terminal, env=os.environ | {"TERM": "xterm", "NO_COLOR": no_color})
            self.assertEqual("\x1b[" in read_until(screen, "branch-and-cut"), coloured)
        self.assertNotIn("\x1b", run("check", MOORE_BARD).stdout)
