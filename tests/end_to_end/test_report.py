"""The table that `mlv report` makes of a stored result."""

import csv
import io
import json

from harness import MOORE_BARD, STORED_RESULT, ScratchTest, run, run_json

HEADER = ["stage", "scenario", "variable", "indexes", "value"]
MOORE_BARD_TABLE = "stage,scenario,variable,indexes,value\n1,,x,,2\n2,base,y,,2\n"
SELLER = """set Goods = {"=1+1", "Zürich, HB"};
random demand;
stage 1 { var order[Goods, -1..-1] >= 0.5 <= 0.5; }
stage 2 { var sold <= demand; maximize sold; }
scenario day[d in 1..2] { demand = d; }"""


class Report(ScratchTest):
    def rows_of(self, first_stage: dict[str, float], scenario: str = "base") -> list[list[str]]:
        result = {"format": "mlv-result/1", "first_stage": first_stage,
                  "scenarios": [{"name": scenario, "second_stage": {"y": 0}}]}
        table = self.folder / "table.csv"
        self.assertEqual(run("report", self.write("result.json", json.dumps(result)), "-o", table).returncode, 0)
        return list(csv.reader(io.StringIO(table.read_bytes().decode("utf-8-sig"), newline="")))[1:]

    def test_a_row_for_each_value(self) -> None:
        result, table = self.folder / "result.json", self.folder / "table.CSV"
        run("solve", self.write("seller.mlv", SELLER), "-o", result)
        self.assertEqual(run_json("report", result, "-o", table)["output"], str(table))
        text = table.read_text(encoding="utf-8")
        self.assertEqual(text, "\ufeff" + run("report", result).stdout)
        self.assertEqual(list(csv.reader(io.StringIO(text[1:]))),
                         [HEADER, ["1", "", "order", "'=1+1,-1", "0.5"], ["1", "", "order", '"Zürich, HB",-1', "0.5"],
                          ["2", "day[1]", "sold", "", "1"], ["2", "day[2]", "sold", "", "2"]])

    def test_standard_output_and_a_plain_file_get_the_same(self) -> None:
        table = self.write("table.csv", "an earlier table")
        run("report", STORED_RESULT, "-o", table)
        self.assertEqual(table.read_bytes(), MOORE_BARD_TABLE.encode())
        for words in (), ("-o", "-"):
            self.assertEqual(run("report", STORED_RESULT, *words).stdout, MOORE_BARD_TABLE)
            self.assertEqual(run_json("report", STORED_RESULT, *words)["text"], MOORE_BARD_TABLE)

    def test_no_text_becomes_a_formula(self) -> None:
        for text in "=1+1", "+1", "-x", "-1-1", "@SUM(A1)", " =1", "\t=1", "\r=1", "\n=1", "\uff1d1":
            with self.subTest(text):
                index = f'"{text}"' if text == "+1" else text
                rows = self.rows_of({text: 1, f"x[{index}]": 2}, scenario=text)
                self.assertEqual(rows, [["1", "", "'" + text, "", "1"],
                                        ["1", "", "x", index if text == "+1" else "'" + text, "2"],
                                        ["2", "'" + text, "y", "", "0"]])
        self.assertEqual(self.rows_of({"'a": 1})[0][2], "''a")

    def test_other_text_and_all_numbers_stay_as_they_are(self) -> None:
        for name in "a,b", 'a"b', "a\nb", "a;b", " a ", "x[", "[1]", "x[]", "a=b":
            self.assertEqual(self.rows_of({name: 1})[0], ["1", "", name, "", "1"])
        self.assertEqual(self.rows_of({"x[-3]": -0.0})[0], ["1", "", "x", "-3", "0"])
        for value in -1 / 3, 1e-300, 123456789012345:
            self.assertEqual(float(self.rows_of({"x": value})[0][4]), value)

    def test_a_fault_is_named_and_costs_no_file(self) -> None:
        table = self.write("table.csv", "an earlier table")
        infeasible = self.folder / "infeasible.json"
        run("solve", self.write("none.mlv", "leader { var x binary; constraint x >= 2; }"), "-o", infeasible)
        for result, text in (infeasible, "no point"), (self.folder / "lost.json", "no file"), (MOORE_BARD, "JSON"):
            self.assert_error(run_json("report", result, "-o", table), text)
        self.assertEqual(table.read_text(), "an earlier table")
        for name in "table.xlsx", "table", "table.csv.gz":
            self.assert_error(run_json("report", STORED_RESULT, "-o", self.folder / name), name, ".csv")
            self.assertFalse((self.folder / name).exists())
        table.write_bytes(STORED_RESULT.read_bytes())
        self.assert_error(run_json("report", table, "-o", table), "input")
