"""What -o writes, and what it must never cost the user."""

import contextlib
import json
import os
import resource
import shutil
import stat
import subprocess

from harness import MLV, MOORE_BARD, ROOT, STORED_RESULT, ScratchTest, run, run_json

EARLIER = "an earlier result"


class OutputFile(ScratchTest):
    def test_writes_the_result_and_keeps_link_and_permissions(self) -> None:
        file = self.write("result.json", EARLIER)
        file.chmod(0o640)
        link = self.folder / "latest.json"
        link.symlink_to("result.json")
        self.assertEqual(run_json("solve", MOORE_BARD, "-o", link), json.loads(file.read_text()))
        self.assertTrue(link.is_symlink())
        self.assertEqual(stat.S_IMODE(file.stat().st_mode), 0o640)
        self.assertEqual(sorted(self.folder.iterdir()), [link, file])

    def test_a_failure_keeps_the_earlier_result(self) -> None:
        file = self.write("result.json", EARLIER)
        broken = self.write("broken.mlv", "leader { minimize z; }")
        for words in (["solve", broken], ["compile", broken, "--to", "json"], ["evaluate", MOORE_BARD, "--fix", "z=1"],
                      ["solve", MOORE_BARD, "--algorithm", "guess"]):
            self.assertEqual(run(*words, "-o", file).returncode, 2)
            self.assertEqual(file.read_text(), EARLIER)

    def test_a_failed_write_keeps_the_earlier_result_and_prints_the_new_one(self) -> None:
        file = self.write("result.json", EARLIER)
        result = run_json("solve", MOORE_BARD, "-o", file,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assert_error(result, "cannot write", "result.json")
        self.assertEqual(result["objective"], -22)
        self.assertEqual(file.read_text(), EARLIER)
        self.assertEqual(list(self.folder.iterdir()), [file])

    def test_a_kill_during_the_write_keeps_the_earlier_result(self) -> None:
        file = self.write("result.json", EARLIER)
        model = self.write("m.mlv", "leader { var x[1..300000] >= 0 <= 1; }")
        with subprocess.Popen([MLV, "compile", model, "--to", "json", "-o", file]) as process:
            while process.poll() is None and not self.has_begun_a_draft():
                pass
            process.kill()
        text = file.read_text()
        self.assertTrue(text == EARLIER or len(json.loads(text)["variables"]) == 300000)

    def has_begun_a_draft(self) -> bool:
        with contextlib.suppress(FileNotFoundError):
            return any(path.stat().st_size > 0 for path in self.folder.glob(".mlv-*"))
        return False

    def test_an_unwritable_path_is_refused_before_the_solve(self) -> None:
        (self.folder / "loop").symlink_to("loop")
        for path in self.folder / "nowhere" / "result.json", self.folder, self.folder / "loop", MOORE_BARD / "below":
            result = run_json("solve", MOORE_BARD, "-o", path)
            self.assert_error(result, "cannot write")
            self.assertIsNone(result["algorithm"])

    def test_never_replaces_an_input(self) -> None:
        files = ROOT / "tests" / "cases" / "mibs" / "files"
        for source in MOORE_BARD, STORED_RESULT, files / "game.aux", files / "game.mps":
            shutil.copy(source, self.folder)
        run("compile", MOORE_BARD.name, "--to", "json", "-o", "problem.json", cwd=self.folder)
        (self.folder / "link.json").symlink_to(MOORE_BARD.name)
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        for words in (["solve", MOORE_BARD.name, "-o", f"./{MOORE_BARD.name}"],
                      ["solve", MOORE_BARD.name, "-o", "link.json"],
                      ["solve", "game.aux", "-o", "game.mps"],
                      ["solve", "game.mps", "-o", "game.aux"],
                      ["solve", "problem.json", "-o", "problem.json"],
                      ["compile", "problem.json", "--to", "json", "-o", MOORE_BARD.name],
                      ["evaluate", MOORE_BARD.name, "--fix", STORED_RESULT.name, "-o", STORED_RESULT.name]):
            with self.subTest(words):
                self.assert_error(run_json(*words, cwd=self.folder), "cannot write")
                self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def contents(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def test_any_name_of_several_files_gives_them_all(self) -> None:
        for form, name, written in [("mibs", "a", ["a.aux", "a.mps"]), ("mibs", "b.mps", ["b.aux", "b.mps"]),
                                    ("mibs", "c.v2", ["c.v2.aux", "c.v2.mps"]),
                                    ("mibs", "N 1.AUX", ["N 1.AUX", "N 1.mps"]),
                                    ("mibs", "d e.mps.aux", ["d e.mps.aux", "d e.mps"]),
                                    ("smps", "f.sto", ["f.cor", "f.tim", "f.sto"]),
                                    ("smps", "g.smps", ["g.cor", "g.tim", "g.sto"])]:
            with self.subTest(name):
                before = set(self.contents())
                for _ in range(2):
                    reply = run_json("compile", MOORE_BARD, "--to", form, "-o", name, cwd=self.folder)
                    self.assertEqual(reply["output"], written[0])
                self.assertEqual(set(self.contents()) - before, set(written))
                for part in written:
                    self.assertEqual(run_json("solve", self.folder / part)["objective"], -22)

    def test_several_files_need_a_name(self) -> None:
        (self.folder / "folder").mkdir()
        self.assert_error(run_json("compile", MOORE_BARD, "--to", "smps"), "needs -o")
        for name in "-", "folder", "new/", "a.lp", "a.cor.gz":
            self.assert_error(run_json("compile", MOORE_BARD, "--to", "smps", "-o", name, cwd=self.folder), ".cor")
        self.assertEqual(self.contents(), {})

    def test_an_export_replaces_no_input_and_no_other_model(self) -> None:
        plain = self.write("plain.mlv", "stage 1 { var x binary; minimize x; }")
        for name in "mine.mps", "mine.sto", "mine.mlv":
            self.write(name, "the user's own")
        for form, name in ("mibs", "pair"), ("smps", "three"), ("mlv", "flat.mlv"):
            self.assertEqual(run("compile", MOORE_BARD, "--to", form, "-o", name, cwd=self.folder).returncode, 0)
        self.assertEqual(run("compile", plain, "--to", "mps", "-o", "lone.mps", cwd=self.folder).returncode, 0)
        shutil.copy(self.folder / "three.cor", self.folder / "core.mps")
        for part in "tim", "sto":
            shutil.copy(self.folder / f"three.{part}", self.folder / f"core.{part}")
        before = self.contents()
        for model, form, name in [(MOORE_BARD, "mibs", "mine.aux"), (MOORE_BARD, "smps", "mine.cor"),
                                  (MOORE_BARD, "mlv", "mine.mlv"), (MOORE_BARD, "mibs", "lone"),
                                  (plain, "mps", "pair.mps"), (plain, "lp", "pair.lp"), (plain, "mps", "core.mps"),
                                  ("pair.aux", "mibs", "pair"), ("three.sto", "smps", "three"),
                                  ("core.mps", "smps", "core"), ("flat.mlv", "mlv", "flat.mlv")]:
            with self.subTest(form=form, name=name):
                self.assert_error(run_json("compile", model, "--to", form, "-o", name, cwd=self.folder), "cannot write")
                self.assertEqual(self.contents(), before)

    def test_several_files_are_written_all_or_none(self) -> None:
        def export(samples: int, **options: object) -> int:
            words = "compile", model, "--samples", samples, "--to", "smps", "-o", self.folder / "out"
            return run(*words, **options).returncode

        model = self.write("m.mlv", "random d ~ uniform(0, 1); stage 1 { var x; } stage 2 { var y >= d; minimize y; }")
        self.assertEqual(export(2), 0)
        before = self.contents()
        model.write_text(model.read_text().replace("y", "z"))
        before["m.mlv"] = model.read_bytes()
        # Only the last of the three is too long.
        self.assertEqual(export(100, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))), 2)
        self.assertEqual(self.contents(), before)
        (self.folder / "out.tim").unlink()
        (self.folder / "out.tim").symlink_to("out.cor")
        self.assertEqual(export(3), 2)
        self.assertEqual(self.contents(), before | {"out.tim": before["out.cor"]})

    def test_standard_output_gets_one_document(self) -> None:
        for name in "-", "/dev/stdout":
            self.assertEqual(json.loads(run("solve", MOORE_BARD, "-o", name).stdout)["objective"], -22)
            self.assertEqual(run_json("solve", MOORE_BARD, "-o", name)["objective"], -22)

    def test_a_named_pipe_stays_a_pipe(self) -> None:
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
            self.assertEqual(run("solve", MOORE_BARD, "-o", pipe).returncode, 0)
            self.assertEqual(json.load(reader)["objective"], -22)
        self.assertTrue(pipe.is_fifo())

    def test_standard_output_that_fails_is_an_error(self) -> None:
        read_end, write_end = os.pipe()
        os.close(read_end)
        with open(write_end, "w") as closed_pipe, open("/dev/full", "w") as full_disk:
            for output, reason in (closed_pipe, "Broken pipe"), (full_disk, "No space left"):
                done = run("solve", MOORE_BARD, stdout=output)
                self.assertEqual(done.returncode, 2)
                self.assertIn(f"cannot write to standard output: {reason}", done.stderr)
