"""`mlv verify` and `mlv evaluate`. In the Moore and Bard model, x = 2 allows y in 2..4, and x = 6 allows y in 1..2."""

import json

from harness import MOORE_BARD, STORED_RESULT, Document, ScratchTest, run, run_json

SHOPS = """set Shops = {"north", "a,b=c", "7"};
random demand ~ discrete([1, 3], [0.5, 0.5]);
stage 1 { var stock[Shops, 1..2] integer >= 0 <= 3; minimize sum(stock[s, t] for s in Shops, t in 1..2); }
stage 2 { var sold >= 0 <= demand; constraint sold <= stock["north", 1]; minimize -4 * sold; }"""


class Verify(ScratchTest):
    def verify(self, fields: Document, scenario_fields: Document) -> Document:
        result = json.loads(STORED_RESULT.read_text())
        result["scenarios"][0] |= scenario_fields
        return run_json("verify", MOORE_BARD, self.write("edited.json", json.dumps(result | fields)))

    def test_the_first_result_format_still_opens(self) -> None:
        checked = run_json("verify", MOORE_BARD, STORED_RESULT)
        self.assertEqual((checked["status"], checked["verified"], checked["objective"]), ("ok", True, -22))

    def test_a_result_saved_by_other_programs_opens(self) -> None:
        file = self.folder / "saved.json"
        for encoding in "utf-8-sig", "utf-16":
            file.write_text(STORED_RESULT.read_text(), encoding=encoding, newline="\r\n")
            self.assertEqual(run_json("verify", MOORE_BARD, file)["status"], "ok")

    def test_a_worse_first_decision_holds_and_no_optimum_is_claimed(self) -> None:
        checked = self.verify({"first_stage": {"x": 6}, "objective": -16},
                              {"second_stage": {"y": 1}, "objective": -16, "follower_objective": 1})
        self.assertEqual((checked["status"], checked["objective"], checked["bound"]), ("ok", -16, None))
        self.assertIn("does not prove", run("verify", MOORE_BARD, STORED_RESULT).stdout)

    def test_edits_are_found(self) -> None:
        edits: list[tuple[Document, Document, str]] = [
            ({"objective": -23}, {}, "stored objective is -23"),
            ({"bound": -20}, {}, "bound -20"),
            ({}, {"objective": -21}, "objective of scenario 'base' is -21"),
            ({}, {"follower_objective": 3}, "follower_objective of scenario 'base' is 3"),
            ({}, {"probability": 0.5}, "probability"),
            ({}, {"name": "other"}, "'base' is missing"),
            ({"scenarios": []}, {}, "'base' is missing"),
            ({"first_stage": {}}, {}, "no value for 'x'"),
            ({}, {"second_stage": {}}, "no value for 'y'"),
            ({"first_stage": {"X": 2}}, {}, "did you mean 'x'"),
            ({"first_stage": {"x": "2"}}, {}, "expected a number"),
            ({"first_stage": {"x": 2.5}}, {}, "2.5"),
            ({"first_stage": {"x": 11}}, {}, "11"),
            ({"first_stage": None, "status": "infeasible"}, {}, "no point"),
            ({"format": "mlv-result/2"}, {}, "mlv-result/2"),
            ({}, {"second_stage": {"y": 1}}, "constraint"),
            ({"objective": -42, "bound": -42}, {"second_stage": {"y": 4}, "objective": -42, "follower_objective": 4},
             "optimal"),
        ]
        for fields, scenario_fields, text in edits:
            with self.subTest(text):
                checked = self.verify(fields, scenario_fields)
                self.assert_error(checked, text)
                self.assertFalse(checked["verified"])

    def test_a_sampled_result_says_so_and_is_checked_against_its_own_sample(self) -> None:
        model, file = self.write("shops.mlv", SHOPS), self.folder / "result.json"
        done = run("evaluate", model, "--fix", "stock[north,1]=2", "--samples", 7, "--seed", 3, "-o", file)
        self.assertIn("estimate", done.stdout)
        self.assertEqual(json.loads(file.read_text())["sample"], {"size": 7, "seed": 3})
        self.assertEqual(run_json("verify", model, file)["status"], "ok")


class Evaluate(ScratchTest):
    def test_reaction_and_cost(self) -> None:
        result = run_json("evaluate", "--fix", "x=6", MOORE_BARD)
        self.assertEqual((result["status"], result["objective"]), ("ok", -16))
        self.assertEqual(result["scenarios"][0]["second_stage"], {"y": 1})

    def test_a_value_wins_over_the_result_file(self) -> None:
        self.assertEqual(run_json("evaluate", MOORE_BARD, "--fix", STORED_RESULT)["objective"], -22)
        self.assertEqual(run_json("evaluate", MOORE_BARD, "--fix", "x=6", "--fix", STORED_RESULT)["objective"], -16)

    def test_a_decision_without_a_reaction_is_infeasible(self) -> None:
        for value in 0, 11, 2.5:
            result = run_json("evaluate", MOORE_BARD, "--fix", f"x={value}")
            self.assertEqual(result["status"], "infeasible")
            self.assertTrue(result["diagnostics"])

    def test_names_in_either_spelling_and_zero_for_the_rest(self) -> None:
        result = run_json("evaluate", self.write("shops.mlv", SHOPS),
                          "--fix", 'stock["north", 1] = 2', 'stock["a,b=c",2]=1', 'stock["7",1]=+3')
        self.assertEqual(list(result["first_stage"].values()), [2, 0, 0, 1, 3, 0])
        self.assertEqual(result["objective"], 6 - 4 * (1 + 2) / 2)
        [warning] = result["diagnostics"]
        self.assertIn("stock[north,2]", warning["message"])

    def test_faults(self) -> None:
        model = self.write("shops.mlv", SHOPS)
        for items, text in [(["stock[nroth,1]=1"], "did you mean 'stock[north,1]'"),
                            (["stock=1"], "takes indexes"),
                            (["sold=1"], "second stage"),
                            (["stock[north,1]=1", 'stock["north",1]=2'], "twice"),
                            (["stock[north,1]=nan"], "not a number"),
                            (["stock[north,1]=1,5"], "not a number"),
                            (["stock"], "NAME=VALUE"),
                            (["a.json", "b.json"], "two results")]:
            with self.subTest(text):
                self.assert_error(run_json("evaluate", model, "--fix", *items), text)
