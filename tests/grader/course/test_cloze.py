import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.documents.blocks import Math
from varisheet.generator.record.schema import Question, Variant
from varisheet.generator.wording import load_wording
from varisheet.grader.course.cloze import MoodleWriter, answer_field, weights

from support.moodle import extract_fields, shown_text

WRITER = MoodleWriter(load_wording("en"), maths="tex")
SYNTAX = ["{1:NM:=5}", "{:SA:=a}", "{#1}", *"{}~#\\$<>&'\"%=/ž", "&amp;", "&#125;", "\\(", "@@PLUGINFILE@@"]


def question(unit="N", signed=False, points="1", tolerance=0.01):
    return Question(
        label="1a",
        name="x",
        latex="x",
        text="",
        unit=unit,
        signed=signed,
        points=points,
        tolerance=Tolerance.model_validate(tolerance),
    )


def field(key, mistakes=None, credit=None, explain=str, **options):
    mistakes = {name: {"x": value} for name, value in (mistakes or {}).items()}
    variant = Variant(givens={}, answers={"x": key}, mistakes=mistakes)
    source = answer_field(question(**options), variant, 2, credit or {}, explain)
    text, (found,) = extract_fields(source)
    assert (text, found.weight) == ("{#1}", 2)
    return found


@settings(derandomize=True, deadline=None)
@given(
    st.fractions(Fraction(1, 10), 10, max_denominator=10**6),
    st.integers(-15, 15),
    st.sampled_from([0.01, {"absolute": 0.5}, {"significant_figures": 3}]),
)
def test_moodle_accepts_the_interval_that_grade_accepts(size, power, tolerance):
    key = -size * Fraction(10) ** power
    margin = Tolerance.model_validate(tolerance).margin(key)
    found = field(str(key), signed=True, tolerance=tolerance)
    assert [found.mark(float(key + side * margin))[0] for side in (-1, 0, 1)] == [1, 1, 1]
    beyond = margin * Fraction("1.000001") + abs(key) / 10**8
    assert [found.mark(float(key + side * beyond))[0] for side in (-1, 1)] == [0, 0]


def test_the_sign_matters_only_where_it_is_asked_for():
    assert field("1294/3").mark(-431) == (1, "")
    assert field("-12.5", signed=True).mark(12.5) == (0, "sign")
    assert field("-12.5", signed=True, credit={"sign": 0.5}).mark(12.6) == (0.5, "sign")


def test_a_key_of_zero():
    found = field("0", tolerance={"absolute": 0.01}, credit={"power_of_ten": 0.5, "rounding": 0.5})
    assert (found.mark(-0.01), len(found.alternatives)) == ((1, ""), 1)


def test_mistakes_give_their_hint_and_their_share():
    credit = {"halved": 0.25, "power_of_ten": 0.3, "degrees_radians": 0.5, "rounding": 0.75}
    found = field("20.46278", {"halved": -10.23, "doubled": 40.9}, credit, unit="deg")
    assert [found.mark(answer) for answer in (10.3, -10.2, 41, 0.02046, math.radians(20.5), 20, 19)] == [
        (0.25, "halved"),
        (0.25, "halved"),
        (0, "doubled"),
        (0.3, "power_of_ten"),
        (0.5, "degrees_radians"),
        (0.75, "rounding"),
        (0, ""),
    ]


def test_the_right_answer_wins_where_a_mistake_overlaps_it():
    assert field("100", {"near": 101.5}).mark(100.9) == (1, "")


@pytest.mark.parametrize(
    ("points", "expected"),
    [("2 4", [2, 4]), ("4/3 4/3 4/3", [1, 1, 1]), ("0.5 1.5 0", [1, 3, 0]), ("0 0", [1, 1])],
)
def test_weights_are_whole_and_keep_the_ratio_of_the_points(points, expected):
    assert weights([question(points=text) for text in points.split()]) == expected


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(SYNTAX), min_size=1, max_size=6).map("".join))
def test_text_stays_text(text):
    source = str(WRITER.line((text,)))
    assert (extract_fields(source), shown_text(source)) == ((source, []), text)
    assert not any(mark in source for mark in ("{#", "@@", "\\(", "$$"))
    for feedback in (source, text):
        assert field("1", {"slip": 5}, explain=lambda _, html=feedback: html).mark(5) == (0, feedback)


@pytest.mark.parametrize("latex", [r"\frac{1:NM:=2}{3}", r"\{a\}~\#<b>", r"\mathrm{N\,m}"])
def test_maths_stays_maths(latex):
    source = str(WRITER.line((Math(latex),)))
    assert (extract_fields(source)[1], shown_text(source)) == ([], rf"\({latex}\)")
    assert field("1", {"slip": 5}, explain=lambda _: source).mark(5) == (0, source)
