"""Questions that do not tell right from wrong: `check` reports them, and an author can have them left out."""

import re

import pytest

import varisheet

PAIR = 'a = ex.given("a", grid(10, 49), "mm")\nb = ex.given("b", grid(10, 49), "mm")\n'
SWAPPED = PAIR + 'x = ex.step("x", a**2 / b, "mm", ask="x")\nex.mistake(x, "swapped", b**2 / a)\n'


@pytest.mark.parametrize(
    ("body", "warning"),
    [
        (
            'ex.step("x", 3 + a / b / 500, ask="x")',
            r"'x' is the same for most students: 3\S* is accepted in 100%",
        ),
        (
            'ex.step("x", Min(a, 2 * b), "m", ask="x")',
            r"'x' repeats the given 'a', which is accepted for it in 8\d%",
        ),
        ('ex.step("x", -a * 1000, "m", ask="x")', "'x' repeats the given 'a'"),
        (
            'x = ex.step("x", a * b, "mm^2", ask="x")\nex.step("y", x + a**2 / 900, "mm^2", ask="y")',
            "'y' repeats the answer 'x'",
        ),
        (
            'ex.ask_choice("q", "Which?", {"short": a < 3 * b, "long": a >= 3 * b})',
            "'q' is the same for most students: 'short' is right in 9",
        ),
        (
            'ex.ask_choice("q", "Which?", {"this": True, "that": False}, shuffle=False)',
            "'this' is right in 100%",
        ),
        ('ex.ask_choice("q", "Which?", {"this": True, "that": False})', None),
        ('ex.ask_choice("q", "Which?", {"first": a > b, "second": a <= b})', None),
        ('ex.step("x", Max(a, b) * a, "mm^2", ask="x")', None),
    ],
)
def test_easy_answers_are_reported(desk, body, warning):
    report = varisheet.check(desk.exercise(PAIR + body), engine="none")
    found = [
        one for one in report.warnings if one.code not in ("authoring.too_few_variants", "units.by_hand")
    ]
    assert report.faults == []
    assert [bool(re.search(warning, one)) for one in found] == ([True] if warning else [])


def test_options_that_leave_a_gap_are_a_fault(desk):
    path = desk.exercise(PAIR + 'ex.ask_choice("q", "Which?", {"first": a > b, "second": a < b})')
    (fault,) = varisheet.check(path, engine="none").faults
    assert re.search(r"(?s)line 6: 'q' has no right option.* a=(\d+) b=\1", fault)


def test_a_mistake_that_keeps_full_marks_is_reported_with_a_variant(desk):
    (warning,) = varisheet.check(desk.exercise(SWAPPED), engine="none").warnings
    assert re.search(
        r"(?s)line 7: the mistake 'swapped' keeps full marks in 40 of 1,600 .* a=(\d+) b=\1", warning
    )


def test_such_variants_can_be_left_out(desk):
    path = desk.exercise(SWAPPED + "ex.require_mistakes_to_show()")
    assert varisheet.check(path, engine="none").warnings == []
    desk.sheet("seed = 1\ntolerance = 0.1")
    desk.generate(400)
    ratios = [float(one.givens["b"]) / float(one.givens["a"]) for one in desk.variants().values()]
    assert min(abs(ratio**3 - 1) for ratio in ratios) > 0.15


def test_a_sheet_that_hides_the_mistake_still_gets_its_variants(desk):
    desk.exercise(SWAPPED + "ex.require_mistakes_to_show()")
    desk.sheet(problem="givens = { a = 20, b = 20 }")
    (warning,) = desk.generate("a").warnings
    assert "can keep full marks (swapped)" in warning


def test_values_issued_before_stay_valid(desk):
    desk.exercise(SWAPPED)
    desk.sheet(problem="givens = { a = [20, 30], b = [20, 30] }")
    desk.generate("abcd")
    before = desk.variants()
    desk.exercise(SWAPPED + "ex.require_mistakes_to_show()")
    desk.generate("abcde")
    *earlier, late = desk.variants().values()
    assert earlier == list(before.values()) and late.givens["a"] != late.givens["b"]
