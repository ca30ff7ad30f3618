"""What -o writes, and what it must never cost the user."""

import json
import os
import resource
import shutil
import stat

from harness import MOORE_BARD, ROOT, STORED_RESULT, ScratchTest, run, run_json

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
