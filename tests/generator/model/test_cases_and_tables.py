"""Bare numbers in a Piecewise, and values that are looked up in a table."""

import numpy as np
import pytest
from sympy import Piecewise, pi

from varisheet import Exercise, VarisheetError, grid
from varisheet.generator.model.conversions import conversion_warnings

from support import course_exercises as course


@pytest.fixture
def ex():
    return Exercise("trial", title="Trial")


def values(ex, name, **givens):
    return course.calculation_of(ex).floats({k: np.array(v, float) for k, v in givens.items()})[name].tolist()


@pytest.mark.parametrize("factor", [1, 2])
def test_a_bare_limit_is_in_the_unit_of_its_quantity(ex, factor):
    W = ex.given("W", grid(300, 900, 50), "cm^3")
    ex.step("n", factor * Piecewise((1, W <= 550), (2, True)))
    assert values(ex, "n", W=[500, 550, 600]) == [factor, factor, 2 * factor]
    assert course.key_text(course.calculation_of(ex)).endswith(f"n = {2 * factor}")


def test_a_bare_value_is_in_the_unit_of_its_step(ex):
    d = ex.given("d", grid(10, 40), "mm")
    ex.step("D", Piecewise((2, d < 20), (d, True)), "cm")
    assert values(ex, "D", d=[10, 30]) == pytest.approx([2, 3])


@pytest.mark.parametrize(("limit", "expected", "warns"), [(pi / 6, [1, 2], False), (30, [1, 1], True)])
def test_a_limit_for_an_angle_stays_in_radians(ex, limit, expected, warns):
    ex.step("n", Piecewise((1, ex.given("alpha", grid(10, 80), "deg") < limit), (2, True)))
    assert values(ex, "n", alpha=[20, 40]) == expected
    assert bool(list(conversion_warnings(course.calculation_of(ex).definition))) == warns


@pytest.mark.parametrize(
    ("own", "rows", "unit", "expected"),
    [
        ("mm", [30, 20, 25], "mm", [20, 20, 25, 30]),
        ("mm", [2, 2.5, 3], "cm", [2, 2, 2.5, 3]),
        ("mm", {20: 1.5, 25: 2, 30: 4}, "kg/m", [1.5, 1.5, 2, 4]),
        ("%", {20: 15, 25: 30, 30: 45}, "deg", [15, 15, 30, 45]),
    ],
)
def test_a_table_gives_the_first_row_that_is_great_enough(ex, own, rows, unit, expected):
    ex.from_table("size", ex.given("need", grid(5, 30), own), rows, unit)
    assert values(ex, "size", need=[5, 20, 20.1, 30]) == pytest.approx(expected)


@pytest.mark.parametrize(("need", "broken"), [(22, 0), (24.8, 1), (25.2, 1), (26, 0)])
def test_a_result_within_its_tolerance_of_a_row_is_not_drawn(ex, need, broken):
    ex.from_table("size", ex.step("least", 1 * ex.given("need", need, "mm"), "mm"), [20, 25, 30], "mm")
    calculation = course.calculation_of(ex)
    assert len(calculation.broken_constraints(calculation.exact(calculation.definition.example))) == broken


def test_a_value_beyond_the_table_is_an_error(ex):
    ex.from_table("size", ex.given("need", 31, "mm"), [20, 25, 30], "mm")
    with pytest.raises(VarisheetError, match="'size' has no value"):
        course.in_si(course.calculation_of(ex))


def test_another_dimension_needs_pairs(ex):
    with pytest.raises(VarisheetError, match="a limit and its value"):
        ex.from_table("mass", ex.given("need", 21, "mm"), [20, 25], "kg")
