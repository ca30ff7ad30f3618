"""The files for Vim and Neovim in the editors themselves, and the words of both highlighters."""

import json
import os
import re
import subprocess
from pathlib import Path

from harness import MLV, PATIENCE, ROOT, ScratchTest

VIM_FILES = ROOT / "editor-support" / "vim"
EDITORS = {"vim": ["vim", "-es"], "nvim": ["nvim", "--headless"]}
INDENTED = """param p[1..2] = [
  1,  # [
  2
];
leader {
  var x binary;
  constraint a["{" in S]:
    x <= 1;
  # note
  minimize sum(
    x for i in 1..2
  );
}
"""


class Editors(ScratchTest):
    def edit(self, editor: str, path: Path, *commands: str) -> None:
        start = ["set nocompatible encoding=utf-8", "let &runtimepath = $VIM_FILES . ',' . $VIMRUNTIME",
                 "filetype plugin indent on", "syntax on", f"edit {path.name}"]
        script = self.write("script.vim", "\n".join([*start, *commands, "qall!"]))
        environment = os.environ | {"VIM_FILES": str(VIM_FILES), "HOME": str(self.folder),
                                    "PATH": f"{Path(MLV).parent}:{os.environ['PATH']}"}
        done = subprocess.run([*EDITORS[editor], "-u", "NONE", "-i", "NONE", "-n", "-S", script.name], cwd=self.folder,
                              env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn(b"Error", done.stderr)

    def test_the_highlighters_have_the_words_of_the_grammar(self) -> None:
        def found(pattern: str, file: str) -> list[str]:
            return re.findall(pattern, (ROOT / file).read_text(encoding="utf-8"))

        def words_of(lists: list[str]) -> set[str]:
            return set(re.findall(r"\w+", " ".join(lists)))

        words = set(found(r'(?:Key|Exactly|WordOrSign)<"(\w+)"', "grammar/rules.hpp"))
        words |= set(found(r'Function\{"(\w+)"', "compiler/lowering/functions.hpp")) | {"expectation", "worst_case"}
        self.assertGreater(len(words), 50)
        textmate = "editor-support/vscode/syntaxes/mlv.tmLanguage.json"
        self.assertEqual(words_of(found(r"\(([a-z_|]+)\)", textmate)), words)
        vim = "editor-support/vim/syntax/mlv.vim"
        lists = found(r"syntax keyword \w+((?: \w+\b(?!=))+)", vim) + found(r"%\(([a-z_|]+)\)", vim)
        self.assertEqual(words_of(lists), words)

    def test_syntax_groups(self) -> None:
        table = (ROOT / "tests" / "editors" / "highlights.tsv").read_text(encoding="utf-8")
        rows = [line.split("\t") for line in table.splitlines()[1:]]
        model = self.write("sample.mlv", "".join(f"{row[0]}\n" for row in rows))
        probes, wanted = [], []
        for line, (text, token, _, group) in enumerate(rows, 1):
            for index in text.rindex(token), text.rindex(token) + len(token) - 1:
                probes.append([line, len(text[:index].encode()) + 1])
                wanted.append((text, token, group.strip("-")))
        names = f"map({probes}, {{_, at -> synIDattr(synID(at[0], at[1], 1), 'name')}})"
        for editor in EDITORS:
            self.edit(editor, model, f"call writefile({names}, 'groups')")
            groups = (self.folder / "groups").read_text().splitlines()
            self.assertEqual([(*one[:2], group) for one, group in zip(wanted, groups, strict=True)], wanted)

    def test_indentation(self) -> None:
        for editor in EDITORS:
            model = self.write("flat.mlv", re.sub(r"(?m)^ *", "   ", INDENTED))
            self.edit(editor, model, "silent normal! gg=G", "silent write")
            self.assertEqual(model.read_text().rstrip(), INDENTED.rstrip())

    def test_neovim_as_the_manual_sets_it_up(self) -> None:
        manual = (ROOT / "docs" / "editors.md").read_text(encoding="utf-8")
        self.write("manual.lua", re.findall(r"(?s)```lua\n(.*?)```", manual)[0])
        self.write("steps.lua", (ROOT / "tests" / "editors" / "steps.lua").read_text(encoding="utf-8"))
        model = self.write("a.mlv", 'param _s = "😀"; param cost = 2;\nleader { var x binary; maximize cost * xx; }\n')
        self.edit("nvim", model, "luafile manual.lua", "edit", "luafile steps.lua")
        seen = json.loads((self.folder / "seen.json").read_text())
        self.assertIn("unknown name 'xx'", seen["message"])
        self.assertEqual(seen["cursor"], [1, len('param _s = "😀"; param '.encode())])
        self.assertEqual(seen["lines"], ['param _s = "😀"; param price = 2;',
                                         "leader { var x binary; maximize price * xx; }"])
