import pytest
import sympy
from sympy import Integral, Max, Min, Rational, log, pi, sqrt

from varisheet import Exercise
from varisheet.generator.documents.formula_latex import FormulaPrinter
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.model.exercise import definition_of

ex = Exercise("trial", title="Trial")
a, b, D = (ex.given(name, size, "m") for name, size in (("a", 1), ("b", 2), ("D", 3)))
J, E = ex.given("J", 1, "m^4"), ex.given("E", 1, "Pa")
F, F_B, nu = ex.given("F", 1, "N"), ex.given("F_B", 1, "N"), ex.given("nu", 0.3)
x = sympy.Symbol("x", real=True)
TYPICAL = {name: float(value) for name, value in definition_of(ex).example.items()}


def printed(formula, **options):
    return FormulaPrinter(definition_of(ex), typical=TYPICAL, **options).doprint(formula).replace(r"\,", " ")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (a**3 * F / (J * E * 3), r"\frac{F a^{3}}{3 E J}"),
        (D**4 * pi / 64, r"\frac{\pi D^{4}}{64}"),
        (b**2 + 2 * a * b + a**2, "a^{2} + 2 a b + b^{2}"),
        (-F * a + F_B * b, "F_{B} b - F a"),
        (F_B * a + F * b, "F b + F_{B} a"),
        (F * a / b + F_B, r"F_{B} + \frac{F a}{b}"),
        (2 * F + F_B, "2 F + F_{B}"),
        ((a + b) / 3, r"\frac{a + b}{3}"),
        (F * (x - a), "F (x - a)"),
        (F * (-a - b), "-F (a + b)"),
        (F * (a - b), "-F (b - a)"),
        (F / (nu - 1), r"-\frac{F}{1 - \nu}"),
        ((a - b) ** 2, "(b - a)^{2}"),
        (F * (a - b) ** 3, "-F (b - a)^{3}"),
        (sqrt(a * b), r"\sqrt{a b}"),
        (F * sqrt(a / b), r"F \sqrt{\frac{a}{b}}"),
        (1 / sqrt(a * b), r"\frac{1}{\sqrt{a b}}"),
        ((12 * J) ** Rational(1, 3), r"\sqrt[3]{12 J}"),
        (log(b / a), r"\ln\left(\frac{b}{a}\right)"),
        (-log(nu, 10), r"-\log_{10}(\nu)"),
        (nu ** (b - a) / F, r"\frac{\nu^{b - a}}{F}"),
        (Max(F_B, F), r"\max(F,\;F_{B})"),
        (Integral(F * x, (x, 0, a)), r"\int_{0}^{a} F x \mathrm{d}x"),
        (ordered_sum(-F * x, F_B * a), "-F x + F_{B} a"),
        (ordered_sum(b / 2, 0, a / 3), r"\frac{b}{2} + \frac{a}{3}"),
    ],
)
def test_formulas_read_as_an_engineer_writes_them(formula, expected):
    assert printed(formula) == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (F * x**2 / 2, "F x^{2}/2"),
        (F / (E * J), "F/(E J)"),
        ((a + b) / D, "(a + b)/D"),
        (D / (a + b), "D/(a + b)"),
    ],
)
def test_slashes_keep_the_brackets_that_they_need(formula, expected):
    assert printed(formula, slashes=True) == expected


def test_lines_break_between_terms_and_between_many_candidates():
    pieces = FormulaPrinter(definition_of(ex)).pieces
    assert pieces(a - b + D) == ["a", "+ D", "- b"]
    assert len(pieces(F * (a + b))) == 1
    assert len(pieces(Min(a, b, D, J, E, F))) == 6


def test_an_ordered_sum_is_an_ordinary_one_to_compute_with():
    assert ordered_sum(b, a).xreplace({a: b}) == 2 * b
    assert sympy.expand(ordered_sum(b, a) - a) == b
    assert (ordered_sum(), ordered_sum(0, a)) == (0, a)
