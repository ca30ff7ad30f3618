"""Runs every example in README.md and docs/, one page after another, each in a scratch folder that has models/.

A block tagged `mlv` is a whole model that must compile. A first line such as `# plan.mlv` names its file for the later
blocks of the page. A block tagged `console` holds `$ command` lines, each followed by its output; a command goes on
after a backslash, or to the end of its here-document. In output, `...` matches any lines, and within a line any text.
Times, node counts and progress lines are ignored.
"""

import os
import re
import shutil
import subprocess
import textwrap
from collections.abc import Iterator
from pathlib import Path

from harness import MLV, PATIENCE, ROOT, ScratchTest, run_json

BLOCK = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
PROGRESS = re.compile(r"^ *\d+ s  (incumbent .*|.*: \d+ of \d+ done)\n", re.MULTILINE)
EFFORT = re.compile(r'\b\d+(\.\d+)? m?s\b|\b[\d,]+ nodes?\b|"(seconds|nodes)": [\d.e+-]+')


def commands_of(block: str) -> Iterator[tuple[str, str]]:
    """Each command with the output that the page shows."""
    assert block.startswith("$ "), "a console block starts with a command"
    for part in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, *lines = part.splitlines()
        while command.endswith("\\"):
            command += "\n" + lines.pop(0)
        if here := re.search(r"<<\s*'?(\w+)'?", command):
            end = lines.index(here[1]) + 1
            command, lines = "\n".join([command, *lines[:end]]), lines[end:]
        yield command, "\n".join(lines)


def steady_lines(output: str) -> list[str]:
    return [line.rstrip() for line in EFFORT.sub("<effort>", PROGRESS.sub("", output + "\n")).rstrip().splitlines()]


def matches(shown: str, output: str) -> bool:
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        for line in steady_lines(shown)
    )
    return re.fullmatch(pattern, "".join(line + "\n" for line in steady_lines(output))) is not None


class Docs(ScratchTest):
    def check_model(self, text: str, folder: Path) -> None:
        named = re.match(r"# ([\w-]+\.mlv)\b", text)
        path = folder / (named[1] if named else "unnamed.mlv")
        path.write_text(text, encoding="utf-8")
        checked = run_json("check", path)
        self.assertEqual(checked["status"], "ok", checked)

    def check_console(self, text: str, folder: Path) -> None:
        environment = os.environ | {"PATH": f"{folder / 'build'}:{os.environ['PATH']}"}
        for command, shown in commands_of(text):
            done = subprocess.run(["bash", "-c", command], cwd=folder, env=environment, encoding="utf-8",
                                  stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                  timeout=PATIENCE)
            self.assertIn(done.returncode, (0, 2, 3, 4), f"$ {command}\n{done.stdout}")
            self.assertTrue(matches(shown, done.stdout), f"\n$ {command}\n{done.stdout}\nbut the page shows:\n{shown}")

    def check_python(self, text: str, folder: Path) -> None:
        """A program's first line names its file, which a later block runs."""
        named = re.match(r"# (\w+\.py)\b", text)
        assert named, "a python block starts with its file's name"
        (folder / named[1]).write_text(text, encoding="utf-8")

    def test_every_example(self) -> None:
        checks = {"mlv": self.check_model, "console": self.check_console, "python": self.check_python}
        count = 0
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
            folder = self.folder / page.relative_to(ROOT)
            shutil.copytree(ROOT / "models", folder / "models")
            (folder / "build").mkdir()
            (folder / "build" / "mlv").symlink_to(MLV)
            text = page.read_text(encoding="utf-8")
            for block in BLOCK.finditer(text):
                if block[2] in checks:
                    count += 1
                    with self.subTest(page.name, line=text.count("\n", 0, block.start()) + 1):
                        checks[block[2]](textwrap.dedent(block[3]), folder)
        self.assertGreater(count, 0)

    def test_links_lead_to_files(self) -> None:
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
            prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
            for target in re.findall(r"\]\(([^):#]+)[)#]", prose):
                with self.subTest(page.name, target=target):
                    self.assertTrue((page.parent / target).exists())

    def test_other_output_does_not_match(self) -> None:
        self.assertTrue(matches("a\n...\nTime 0.1 s, 5 nodes\nd (...)", "a\nb\nc\nTime 2.345 s, 1 node\nd (e)\n"))
        self.assertFalse(matches("Objective -22", "Objective -21\n"))
        self.assertFalse(matches("a", "a\nb\n"))
        self.assertFalse(matches("...\nb", "a\nc\n"))
