import csv
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from varisheet.generator.answers.number import JudgedNumbers
from varisheet.generator.answers.typed_numbers.reader import read_answer
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.record.schema import Question, Variant

from support.homework import single_question, write_csv

with (Path(__file__).parents[2] / "data" / "typed-answers.tsv").open(encoding="utf-8", newline="") as file:
    TYPED_ANSWERS = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("case", TYPED_ANSWERS, ids=lambda case: f"{case['key']}:{case['typed']}")
def test_typed_answers_from_file_to_mark(tmp_path, case):
    quiz = single_question(tmp_path, case["key"], case["unit"], case["language"])
    quiz.grade({"s1": {"1a": case["typed"]}})
    row = quiz.details()["1a"]
    assert (row["status"], row["reason"]) == (case["status"], case["reason"])
    assert row["points"] == ("1" if case["status"] == "correct" else "0")


@pytest.mark.parametrize(
    ("key", "tolerance", "typed", "mark"),
    [
        ("0.3", 0.01, "0.30300000000000000001", "wrong"),
        ("0.3", 0.01, "0.29699999999999999999", "wrong"),
        ("100/3", 0.01, "33", "correct"),
        ("-0.3", 0.01, "-0.303", "correct"),
        ("1e-12", 0.01, "0", "wrong"),
        ("1e-12", 0.01, "1.01e-12", "correct"),
        ("0", 0.01, "0", "correct"),
        ("0", 0.01, "1e-30", "wrong"),
        ("0", {"absolute": 0.1}, "-0.1", "correct"),
        ("0", {"absolute": 0.1}, "0.1000001", "wrong"),
        ("200", {"relative": 0.01, "absolute": 0.5}, "202", "correct"),
        ("2", {"relative": 0.01, "absolute": 0.5}, "2.5", "correct"),
        ("431.3", {"significant_figures": 3}, "431", "correct"),
        ("431.3", {"significant_figures": 3}, "432", "wrong"),
        ("999.99999999999999", {"significant_figures": 3}, "1003", "wrong"),
        ("1000", {"significant_figures": 3}, "1005", "correct"),
    ],
)
def test_the_tolerance_is_exact_and_includes_its_boundary(tmp_path, key, tolerance, typed, mark):
    assert single_question(tmp_path, key, tolerance=tolerance).marks({"1a": typed}) == {"1a": mark}


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.integers(1, 10**6), st.integers(-12, 6), st.sampled_from([1, 5, 10, 25]), st.sampled_from([-1, 1]))
def test_any_key_accepts_its_boundary_and_nothing_beyond(digits, exponent, permille, side):
    key = Decimal(digits).scaleb(exponent)
    edge = key * (1 + side * Decimal(permille) / 1000)
    beyond = edge + side * key.scaleb(-18)
    tolerance = Tolerance(relative=permille / 1000)
    question = Question(
        label="1a", name="x", latex="x", text="", unit="", signed=True, points="1", tolerance=tolerance
    )
    variant = Variant(givens={}, answers={"x": str(Fraction(key))})
    column = JudgedNumbers(
        question, [variant] * 2, [read_answer(f"{value:f}", "") for value in (edge, beyond)]
    )
    assert column.within_tolerance.tolist() == [True, False]


@pytest.mark.parametrize(
    ("key", "unit", "typed", "mark"),
    [
        ("0.3571", "rad", "20.46", "wrong/degrees_radians"),
        ("0.3571", "mm", "20.46", "wrong"),
        ("4.2", "deg/m", "0.0733", "wrong/degrees_radians"),
        ("431.3", "N", "431300", "wrong/power_of_ten"),
        ("431.3", "N", "400", "wrong/rounding"),
        ("431.3", "N", "400.0", "wrong"),
        ("1.46", "", "1.5", "wrong/rounding"),
        ("1.46", "", "1.50", "wrong"),
        ("1.46", "", "1.4", "wrong"),
        ("431.3", "N", "-431", "wrong/sign"),
        ("431.3", "N", "-500", "wrong"),
        ("431.3", "N", "500 mm", "wrong/dimension"),
    ],
)
def test_diagnosis(tmp_path, key, unit, typed, mark):
    assert single_question(tmp_path, key, unit).marks({"1a": typed}) == {"1a": mark}


def test_a_magnitude_is_right_with_either_sign(tmp_path):
    assert single_question(tmp_path, "13.14", signed=False).marks({"1a": "-13.1"}) == {"1a": "correct"}


def test_an_authors_mistake_is_named(homework):
    size, keys = homework.givens(), homework.keys()
    typed = {"1d": 2 * keys["1d"], "1e": size["h"] * size["b"] ** 3 / 12}
    assert homework.marks(typed) == {"1d": "wrong/no_half", "1e": "wrong/wrong_axis"}


def test_no_reason_earns_points_unless_the_sheet_says_so(homework):
    keys = homework.keys()
    typed = {
        "1a": f"{keys['1a']} mm",
        "1b": f"{keys['1b'] * 1.7:.5g} mm",
        "1d": 2 * keys["1d"],
        "1e": -keys["1e"],
    }
    assert homework.grade({"s1": typed}).grades[0].points == 0
    homework.set_marking(partial_credit={"dimension": 0.75, "no_half": 0.25, "sign": 0.1})
    assert homework.grade({"s1": typed}).grades[0].points == Fraction(11, 10)
    # The wrong unit on a wrong number is no mere slip of the unit.
    assert [row["points"] for row in homework.details().values()] == ["0.75", "0", "0", "0.25", "0.1"]


@pytest.mark.parametrize(
    ("key", "typed", "other", "status"),
    [
        ("1594", "1.594", "431,3", "correct"),
        ("1594", "1,594", "431.3", "correct"),
        ("1.594", "1.594", "431,3", "correct"),
        ("1.594", "1,594", "431.3", "correct"),
        ("1594", "1.594", "431.3", "wrong"),
        ("1594", "1,594", "431,3", "wrong"),
        ("1594", "1.594", "431", "review"),
        ("1594", "1,594", "431", "review"),
    ],
)
@pytest.mark.parametrize("language", ["en", "cs"])
def test_the_students_habit_tells_what_a_mark_before_three_digits_is(
    tmp_path, language, key, typed, other, status
):
    homework = single_question(tmp_path, key, language=language)
    rows = [("Timestamp", "id", "1a"), ("2027-01-01 10:00", "s1", other), ("2027-01-02 10:00", "s1", typed)]
    homework.grade(write_csv(tmp_path / "form.csv", rows))
    assert homework.details()["1a"]["status"] == status


def test_several_commas_that_are_right_only_as_decimal_marks_need_no_review(homework):
    keys = homework.keys()
    typed = {label: f"{keys[label]:.3f}".replace(".", ",") for label in ("1b", "1c")}
    assert set(homework.marks(typed).values()) == {"correct"}
    assert homework.marks(typed | {"1c": "1,111"})["1b"] == "review/ambiguous"
