"""The HTML reports, in a browser."""

import json
import tempfile
from pathlib import Path

from browser import Browser
from harness import MOORE_BARD, ROOT, STORED_RESULT, ScratchTest, run, run_json

MODELS = ROOT / "models"
# Each of the outcomes 1..n is as likely as another.
COUNTER = """random d ~ integer_uniform(1, {n});
stage 1 {{ var x binary; {sense} 0 * x; }}
stage 2 {{ var y >= d <= d; {sense} y; }}"""
HOSTILE = "<script>alert(1)</script><img src=x>&amp;"


class Pages(ScratchTest):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = Browser(Path(cls.enterClassContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))))
        cls.addClassCleanup(cls.browser.close)

    def show(self, *words: object) -> Path:
        """Runs a command whose last option takes the page, and opens that at a phone's width and a desktop's."""
        page = self.folder / "page.html"
        page.unlink(missing_ok=True)
        run(*words, page)
        for width in 360, 1100:
            self.browser.open(page, width)
            self.assertLessEqual(self.browser.value("document.documentElement.scrollWidth"), width)
            console = self.browser.heard("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown")
            self.assertEqual(console, [])
            loaded = [one["request"]["url"] for one in self.browser.heard("Network.requestWillBeSent")]
            self.assertEqual([url for url in loaded if not url.startswith("data:")], [page.as_uri()])
        return page

    def figures(self, section: str) -> dict[str, str]:
        return dict(zip(self.browser.texts(f"{section} dt"), self.browser.texts(f"{section} dt + dd"), strict=True))

    def test_bilevel(self) -> None:
        self.show("solve", MOORE_BARD, "--report")
        self.assertEqual(self.browser.texts("h1"), ["The lowest objective is -22"])
        self.assertEqual(self.browser.texts("h2"), ["What the leader does", "How the follower reacts", "The search"])
        self.assertEqual(self.browser.texts("tr"), ["x2", "y2"])
        self.assertEqual(len(self.browser.texts("#search circle")), 2)

    def test_a_matrix_is_a_grid(self) -> None:
        self.show("solve", self.write("m.mlv", 'leader { var m[i in 1..2, j in 3..4] >= i * j <= i * j; }'), "--report")
        self.assertEqual(self.browser.texts("#first-stage tr"), ["34", "134", "268"])

    def test_the_farmer(self) -> None:
        """The figures are Birge and Louveaux's."""
        self.show("solve", MODELS / "farmer.mlv", "--value-of-information", "--report")
        self.assertIn("108,390", self.browser.texts("h1")[0])
        self.assertEqual(list(self.figures("#information").values()), ["7,015.556", "1,150"])
        self.assertEqual(len(self.browser.texts("#scenarios rect")), 3)

    def test_risk_figures_in_either_sense_and_a_small_page_for_many_scenarios(self) -> None:
        for sense, wanted in [("minimize", ["9,500", "9,750.5", "1", "10,000"]),
                              ("maximize", ["501", "250.5", "10,000", "1"])]:
            page = self.show("solve", self.write("count.mlv", COUNTER.format(n=10000, sense=sense)), "--report")
            self.assertEqual(list(self.figures("#scenarios").values()), ["5,000.5", *wanted])
            self.assertLess(page.stat().st_size, 50_000)

    def test_sampling(self) -> None:
        model = self.write("count.mlv", COUNTER.format(n=100, sense="minimize"))
        self.show("solve", model, "--samples", 20, "--replications", 5, "--report")
        self.assertIn("estimate", self.browser.texts("header")[0])
        self.assertRegex(self.browser.texts("#sampling p")[0], r"95 % confidence.* between")

    def test_infeasible(self) -> None:
        self.show("solve", self.write("no.mlv", "leader {\nvar x >= 0;\nconstraint low: x <= -1;\n}"), "--report")
        self.assertEqual(self.browser.texts("h1"), ["No decision meets all the constraints"])
        self.assertIn("constraint low: x <= -1;", self.browser.texts("#messages pre"))

    def test_a_value_function(self) -> None:
        result = self.folder / "functions.json"
        run("value-function", MOORE_BARD, "--var", "x", "-o", result)
        self.show("report", result, "-o")
        self.assertEqual(len(self.browser.texts(".wide svg")), 4)
        self.assertTrue(self.browser.texts("#function-1 line.piece"))

    def test_users_text_stays_text(self) -> None:
        result = run_json("solve", MODELS / "farmer.mlv")
        result["first_stage"] = {HOSTILE: 1, f"{HOSTILE}[{HOSTILE},{HOSTILE}]": 2}
        result["scenarios"][0]["name"] = result["algorithm"] = result["reason"] = HOSTILE
        result["model"] |= {"file": HOSTILE, "objective_name": HOSTILE}
        result["diagnostics"] = [{"severity": "error", "line": 1}
                                 | dict.fromkeys(["message", "hint", "file", "source_line"], HOSTILE)]
        self.show("report", self.write("result.json", json.dumps(result)), "-o")
        self.assertEqual(self.browser.texts("script, img"), [])
        for selector in "title", "h1", "caption", "#scenarios th", "pre":
            self.assertIn(HOSTILE, " ".join(self.browser.texts(selector)))

    def test_a_stored_result_opens_dark_on_a_dark_screen_and_light_in_print(self) -> None:
        page = self.show("report", STORED_RESULT, "-o")
        self.assertIn("-22", self.browser.texts("h1")[0])
        for media, colour in ("screen", "rgb(20, 24, 31)"), ("print", "rgb(255, 255, 255)"):
            self.browser.open(page, scheme="dark", media=media)
            self.assertEqual(self.browser.value("getComputedStyle(document.body).backgroundColor"), colour)

    def test_a_fault_costs_no_page(self) -> None:
        page = self.write("page.html", "an earlier page")
        self.assert_error(run_json("solve", self.write("bad.mlv", "leader {"), "--report", page))
        self.assert_error(run_json("solve", MOORE_BARD, "--report", page, "-o", page), "same file")
        self.assert_error(run_json("report", MOORE_BARD, "-o", page), "JSON")
        self.assert_error(run_json("solve", MOORE_BARD, "--report", self.folder / "page.pdf"), ".html")
        self.assertEqual(page.read_text(), "an earlier page")
