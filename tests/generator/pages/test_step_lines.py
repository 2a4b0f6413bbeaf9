import random
import re
from decimal import Decimal

import pytest
import sympy

from varisheet import Exercise
from varisheet.generator.documents.formula_rows import LINE_EM, broken_into_rows
from varisheet.generator.documents.maths import width_em
from varisheet.generator.model.exercise import definition_of
from varisheet.generator.model.library import library_files
from varisheet.generator.pages.step_lines import StepLine, Workings

from support import course_exercises as course
from support.calculator import typed_into_a_calculator

KEYS = r"\\(frac|sqrt|cdot|pi|left|right|max|min|ln|arctan|qquad)"
RESULT = re.compile(r"(-?[\d.]+)(?: \\cdot 10\^\{(-?\d+)\})?")


def lines_of(calculation, givens=None):
    """Each step as one line of LaTeX."""
    workings = Workings(calculation)
    values = calculation.exact(givens or calculation.definition.example)
    working = workings.in_working_units(values)
    steps = calculation.definition.steps
    return {
        name: " ".join(StepLine(workings, step).formula(values, working).rows) for name, step in steps.items()
    }


def last_line(ex):
    return list(lines_of(course.calculation_of(ex)).values())[-1].replace(r"\,", " ")


def count_typed_lines(lines):
    """Types each substituted formula into a calculator, which must give the result that is shown after it."""
    checked = 0
    for line in lines.values():
        sides = [side.split("\\ ")[0].strip() for side in re.split(r"=|\\approx", line)[1:]]
        numeric = [side for side in sides if not re.search("[A-Za-z]", re.sub(KEYS, "", side))]
        results = [found for side in numeric[1:] if (found := RESULT.fullmatch(side))]
        if not results or RESULT.fullmatch(numeric[0]):
            continue
        shown = Decimal(results[0][1]).scaleb(int(results[0][2] or 0))
        last_place = min(shown.as_tuple().exponent, shown.adjusted() - 3) if shown else -4
        assert abs(typed_into_a_calculator(numeric[0]) - float(shown)) <= 0.5001 * 10.0**last_place, line
        checked += 1
    return checked


def random_formula(rng, symbols, depth):
    if not depth:
        return rng.choice(symbols) * rng.choice((1, 1, 1, 2, -1, sympy.Rational(3, 4), sympy.pi))
    one, other = (random_formula(rng, symbols, rng.randrange(depth)) for _ in range(2))
    return rng.choice(
        (
            lambda: one + other,
            lambda: one - other,
            lambda: one * other,
            lambda: one / other,
            lambda: one ** rng.choice((2, 3, -1, -2)),
            lambda: sympy.sqrt(one**2 + other**2) * other,
            lambda: abs(one) ** sympy.Rational(1, 3) * abs(other) ** sympy.Rational(-2, 3),
            lambda: sympy.Max(one, other, evaluate=False),
            lambda: sympy.log(1 + one**2) - sympy.atan(other),
        )
    )()


@pytest.mark.parametrize("seed", range(8))
def test_a_random_substituted_line_gives_the_result_shown(seed):
    rng, ex = random.Random(seed), Exercise("random", title="Random")
    sizes = [round(rng.uniform(1, 9), 3) * rng.choice((1, -1)) for _ in range(4)] + [2.5e-5, -3.2e7]
    symbols = [ex.given(name, size) for name, size in zip("abcdfg", sizes, strict=True)]
    symbols[4:] = [symbols[4] * symbols[5] / 100]
    for number in range(14):
        formula = random_formula(rng, symbols, 3)
        if formula.free_symbols and not formula.has(sympy.zoo, sympy.nan):
            step = ex.step(f"s{number}", formula)
            if 1e-2 < abs(course.in_si(course.calculation_of(ex))[step.name]) < 1e3:
                symbols.append(step)
    assert count_typed_lines(lines_of(course.calculation_of(ex))) >= 8


@pytest.mark.parametrize("id", library_files())
def test_each_substituted_line_of_the_library_gives_the_result_shown(id):
    calculation = course.loaded(id)
    for givens in course.random_givens(calculation, 3):
        assert count_typed_lines(lines_of(calculation, givens)) >= 3


@pytest.fixture
def ex():
    return Exercise("trial", title="Trial")


def test_numbers_are_substituted_in_consistent_units_and_the_result_converted(ex):
    F, l = ex.given("F", 2, "kN"), ex.given("l", 300, "mm")
    ex.step("M", F * l, "N*m")
    assert last_line(ex) == (
        r"= F l = 2000 \cdot 300 = 600000\ \mathrm{N}{\cdot}\mathrm{mm} = 600\ \mathrm{N}{\cdot}\mathrm{m}"
    )


def test_a_change_of_unit_adds_no_digits(ex):
    ex.step("q", ex.given("F", 620, "N") / ex.given("l", 3, "mm"), "N/m")
    assert re.findall(r"= ([\d.]+)\\ ", last_line(ex)) == ["206.667", "206667"]


def test_negative_and_scaled_numbers_get_brackets(ex):
    a, b = ex.given("a", -3), ex.given("b", 2e-6)
    ex.step("c", a**2 - a * b**2)
    assert r"= (-3)^{2} - (-3) \cdot (2 \cdot 10^{-6})^{2} =" in last_line(ex)


def test_a_round_result_is_met_to_its_last_printed_digit(ex):
    b = ex.step("b", ex.given("a", 18250) / 9)
    ex.step("c", 450 * b)
    assert last_line(ex) == r"= 450 b = 450 \cdot 2027.778 = 912500"


def test_a_difference_of_near_numbers_gets_more_digits(ex):
    a = ex.given("a", 1000)
    b = ex.step("b", a + a / 3000)
    ex.step("c", b - a)
    assert last_line(ex) == "= b - a = 1000.3333 - 1000 = 0.3333"


@pytest.mark.parametrize(
    ("formula", "ending"),
    [
        (lambda a: a / 6, r"= \frac{8}{6} = \frac{4}{3} \approx 1.333"),
        (lambda a: a / 3, r"= \frac{a}{3} = \frac{8}{3} \approx 2.667"),
        (lambda a: a / sympy.pi, r"= \frac{8}{\pi} \approx 2.546"),
        (sympy.sqrt, r"= 2 \sqrt{2} \approx 2.828"),
        (lambda a: a / 5, r"\frac{8}{5} = 1.6"),
    ],
)
def test_an_answer_shows_its_exact_form_where_that_is_short(ex, formula, ending):
    ex.step("b", formula(ex.given("a", 8)), ask="b")
    assert last_line(ex).endswith(ending)


def test_only_the_case_that_applies_is_shown(ex):
    a = ex.given("a", 2)
    ex.step("b", sympy.Piecewise((a**2, a > 5), (3 * a, True)))
    assert last_line(ex) == r"= 3 a = 3 \cdot 2 = 6"


def test_the_example_does_not_turn_a_bracket_in_a_case_that_is_not_its_own(ex):
    a, b = ex.given("a", 2), ex.given("b", 3)
    ex.step("c", sympy.Piecewise((0, a < b), ((a - b) ** 3, True)))
    assert lines_of(course.calculation_of(ex), {"a": 5, "b": 3})["c"].startswith(
        "= (a - b)^{3} = (5 - 3)^{3}"
    )


def test_a_closed_form_is_shown_only_if_it_is_short_and_new(ex):
    a, b = ex.given("a", 2), ex.given("b", 3)
    c = ex.step("c", a * b, closed_form=True)
    assert last_line(ex).startswith(r"= a b = 2")
    ex.step("d", c / a**2, closed_form=True)
    assert last_line(ex) == r"= \frac{c}{a^{2}} = \frac{6}{2^{2}} = 1.5 \quad \left(= \frac{b}{a}\right)"
    ex.step("f", sympy.expand((c + a + b + 1) ** 3) + 1, closed_form=True)
    assert last_line(ex).count("=") == 3


def test_an_origin_stands_before_the_formula(ex):
    a, x = ex.given("a", 2), sympy.Symbol("x")
    ex.unknown("b")
    definition_of(ex).define("b", a**2 / 2, "", sympy.Integral(x, (x, 0, a)))
    assert last_line(ex).startswith(r"= \int_{0}^{a} x \mathrm{d}x = \frac{a^{2}}{2} =")


def test_long_sums_break_between_terms_and_the_next_side_starts_a_row():
    terms = ["1234567", *["+ 1234567"] * 11]
    formula = broken_into_rows("a", [("=", terms), ("=", ["b"]), ("", ["= 1"])])
    assert [row[:6] for row in formula.rows] == ["= 1234", r"\qquad", "= b = "]
    assert max(map(width_em, formula.rows)) <= LINE_EM
    assert not formula.may_be_too_wide
    assert broken_into_rows("a", [("=", ["".join(terms)])]).may_be_too_wide
