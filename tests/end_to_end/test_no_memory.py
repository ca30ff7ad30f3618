"""Memory that runs out, wherever the work then is."""

import resource
from functools import partial

from harness import ScratchTest, document_of, run

MODEL = """random d[1..10] ~ uniform(0, 9);
stage 1 { var x[1..10] >= 0; minimize sum(x[i] for i in 1..10); }
stage 2 { var y[1..10] >= 0; constraint c[i in 1..10]: x[i] + y[i] >= d[i]; minimize 3 * sum(y[i] for i in 1..10); }"""


class NoMemory(ScratchTest):
    def test_it_is_a_limit_with_a_message_and_the_result_file_stays_whole(self) -> None:
        model, statuses = self.write("m.mlv", MODEL), set()
        for megabytes in *range(24, 120, 6), 4000:
            with self.subTest(megabytes):
                file = self.write("result.json", "an earlier result")
                done = run("solve", model, "--samples", 20000, "--json", "-o", file,
                           preexec_fn=partial(resource.setrlimit, resource.RLIMIT_AS, (megabytes << 20,) * 2))
                result = document_of(done.stdout, done.returncode)
                statuses.add(result.get("limit", result["status"]))
                if result["objective"] is None:
                    self.assertEqual(file.read_text(), "an earlier result")
                else:
                    self.assertEqual(file.read_text(), done.stdout)
        self.assertEqual(statuses, {"memory", "optimal"})
