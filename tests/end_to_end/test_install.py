"""What `cmake --install` and `cpack` give, used from outside the checkout."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import MLV, PATIENCE, ROOT, ScratchTest, run

BUILD = Path(MLV).parent
COMMANDS = ["solve", "check", "compile", "verify", "evaluate", "value-function", "report", "format"]


class Installed(ScratchTest):
    prefix: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.prefix = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run(["cmake", "--install", BUILD, "--prefix", cls.prefix], check=True, capture_output=True)

    def call(self, *words: object) -> str:
        environment = os.environ | {"PATH": f"{self.prefix / 'bin'}:{os.environ['PATH']}", "MANWIDTH": "200"}
        done = subprocess.run(list(map(str, words)), cwd=self.folder, env=environment, encoding="utf-8",
                              capture_output=True, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_manuals_program_builds_against_it(self) -> None:
        shutil.copytree(ROOT / "library" / "example", self.folder, dirs_exist_ok=True)
        manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
        self.assertIn((self.folder / "main.cpp").read_text(), manual)
        self.call("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.call("cmake", "--build", "out")
        self.assertEqual(self.call(self.folder / "out" / "example"), "order 60, profit 60\n")

    def test_a_program_for_the_first_release_builds_and_runs(self) -> None:
        stored = ROOT / "tests" / "end_to_end" / "stored"
        self.call("cmake", "-S", stored / "library-0.1", "-B", "out", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.call("cmake", "--build", "out")
        output = self.call(self.folder / "out" / "user", stored / "moore_bard.problem-1.json")
        self.assertEqual(output, "all as in 0.1\n")

    def test_its_headers_need_only_each_other_and_the_standard_library(self) -> None:
        for header in (self.prefix / "include").rglob("*.hpp"):
            text = header.read_text(encoding="utf-8")
            self.assertNotRegex(text, r"#include <.*[./]|\b(Coin|Clp|Cbc|Osi|Cgl)[A-Z]", header)

    def test_the_man_page_has_every_option(self) -> None:
        page = self.call("man", "--warnings", "-l", self.prefix / "share" / "man" / "man1" / "mlv.1")
        for command in COMMANDS:
            self.assertIn(f"MLV {command.upper()}\n", page)
            for option in re.findall(r"--[a-z-]+", run(command, "--help").stdout):
                self.assertIn(option, page)

    def test_completion(self) -> None:
        share = self.prefix / "share"
        bash = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _mlv; echo "${COMPREPLY[@]}"'
        zsh = 'compadd() { shift; echo ${(M)@:#$PREFIX*} }; words=("$@"); CURRENT=$#; PREFIX=$words[-1]; source $0'
        for words, wanted in [([""], COMMANDS), (["solve", "--ti"], ["--time-file", "--time-limit"]),
                              (["solve", "--algorithm", "b"], ["branch-and-cut", "benders"]),
                              (["verify", "--engine", ""], ["auto", "dense", "coin", "highs"]),
                              (["solve", "--disable", "gom"], ["gomory-cuts"]),
                              (["compile", "--to", ""], ["json", "mlv", "mibs", "smps", "mps", "lp"])]:
            for shell in (["bash", "-c", bash, share / "bash-completion" / "completions" / "mlv"],
                          ["zsh", "-fc", zsh, share / "zsh" / "site-functions" / "_mlv"]):
                self.assertEqual(self.call(*shell, "mlv", *words).split(), wanted)

    def test_the_debian_package_solves_an_example_and_needs_no_mpi(self) -> None:
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        [package] = self.folder.glob("mlv_*.deb")
        needs = self.call("dpkg-deb", "--field", package, "Depends")
        self.assertRegex(needs, "libtbb")
        self.assertNotIn("mpi", needs)
        self.call("dpkg-deb", "--extract", package, "root")
        model = "root/usr/share/doc/mlv/models/toll_pricing.mlv"
        self.assertIn("optimal", self.call("root/usr/bin/mlv", "solve", model))
