"""Every printed result is accepted by its own tolerance, and the sheet asks for the digits that it needs."""

import re

import pytest

from support.homework import Homework, read_csv

LOAN = """
D = ex.given("D", grid(20000, 60000, 500), "EUR")
a = ex.step("a", D / 67, "EUR", ask="The instalment")
ex.step("b", 1000 * sqrt(a / D), ask="A root")
ex.explain("So you pay {{a}}.")
"""


def source(desk, name):
    text = (desk.out / "teacher" / "tex" / name).read_text("utf-8")
    return text.partition(r"\begin{document}")[2].replace(r"\,", "")


@pytest.mark.parametrize(
    ("tolerance", "digits"),
    [("0.01", "four"), ("0.0001", "6"), ("{absolute = 0.01}", "[67]"), ("{significant_figures = 7}", "8")],
)
def test_what_is_printed_is_accepted(desk, tolerance, digits):
    desk.exercise(LOAN)
    desk.sheet(f"seed = 1\ntolerance = {tolerance}")
    desk.generate("a")
    printed = re.findall(r"([0-9.]+)\\ \\mathrm\{EUR\}", source(desk, "a-key.tex"))
    printed = [number for number in printed if float(number) < 1000]  # the others are the debt
    printed += re.search(
        r"([0-9.]+) EUR\}.*?\{([0-9.]+) to ([0-9.]+)", source(desk, "answer-table.tex")
    ).groups()
    assert len(printed) >= 6
    assert {Homework(desk.out).marks({"1a": number}, "a")["1a"] for number in printed} == {"correct"}
    assert re.search(f"Carry at least {digits} significant", source(desk, "a-sheet.tex"))


def test_with_no_tolerance_the_sheet_says_so_and_the_key_is_exact(desk):
    desk.exercise(LOAN)
    desk.sheet("seed = 1\ntolerance = 0")
    desk.generate("a")
    sheet, keys = source(desk, "a-sheet.tex"), read_csv(desk.out / "teacher" / "answers.csv")
    assert ("only if it is exact" in sheet, "within" in sheet, "Carry" in sheet) == (True, False, False)
    assert keys[0]["value"].endswith("/67") and keys[0]["value"] in source(desk, "answer-table.tex")
    marks = Homework(desk.out).marks({row["question"]: row["value"] for row in keys}, "a")
    assert marks == {"1a": "correct", "1b": "correct"}
