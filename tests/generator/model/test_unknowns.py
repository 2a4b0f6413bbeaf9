"""Roots that are found numerically, and sizes and loads that are the unknowns of a body."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from sympy import Eq, pi, sec, sin, tan

from varisheet import Exercise, VarisheetError, grid, mechanics
from varisheet.generator.model.dimensions import dimension_faults
from varisheet.generator.model.exercise import definition_of
from varisheet.mechanics import Circle

from support import course_exercises as course


@pytest.fixture
def ex():
    return Exercise("trial", title="Trial")


def solved(ex):
    return course.in_si(course.calculation_of(ex))


def tube(ex, between):
    M, D, s = (
        ex.given("M", grid(2, 12), "kN*m", example=3),
        ex.given("D", 100, "mm"),
        ex.given("s", 100, "MPa"),
    )
    t = ex.unknown("t", "mm", positive=True)
    ex.solve(Eq(32 * M * D / (pi * (D**4 - (D - 2 * t) ** 4)), s), between=between(D))
    ex.ask(t, "The wall")
    return course.calculation_of(ex)


@pytest.mark.parametrize("between", [lambda D: (0, D / 2), lambda D: (D / 2, 0), lambda D: (1, 50)])
def test_a_root_is_found_in_its_interval_to_all_digits(ex, between):
    calculation = tube(ex, between)
    wall = calculation.answer(calculation.exact(calculation.definition.example), "t").as_fraction()
    exact = (100 - (100**4 - 96 * 10**6 / pi) ** (pi / pi / 4)) / 2
    assert abs(exact - wall).evalf(30) < 1e-22
    assert "numerically" in course.key_text(calculation) and "Root" not in course.key_text(calculation)


def test_variants_with_no_root_are_not_drawn(ex):
    calculation = tube(ex, lambda D: (0, D / 2))
    walls = calculation.floats({"M": np.arange(2.0, 13), "D": np.array(100.0), "s": np.array(100.0)})["t"]
    assert np.isfinite(walls).tolist() == [100**4 * math.pi / 32e6 > M for M in range(2, 13)]
    with pytest.raises(VarisheetError, match="no root in the interval"):
        calculation.exact(calculation.definition.example | {"M": 12})


@pytest.mark.parametrize(("high", "root"), [(1.5, 0.5235987756), (3, None)])
def test_an_interval_with_two_roots_gives_none(ex, high, root):
    x = ex.unknown("x")
    ex.solve(Eq(sin(x), ex.given("a", 0.5)), between=(0, high))
    found = course.calculation_of(ex).floats({"a": np.array(0.5)})["x"]
    assert found == pytest.approx(root or math.nan, nan_ok=True)


def test_a_pole_is_no_root(ex):
    x = ex.unknown("x")
    ex.solve(Eq(tan(x), ex.given("a", 0.1)), between=(1, 2))
    assert np.isnan(course.calculation_of(ex).floats({"a": np.array(0.1)})["x"])


def test_a_root_is_found_beside_a_pole(ex):
    x = ex.unknown("x")
    ex.solve(Eq(sec(x), ex.given("a", 2)), between=(0, 2))
    found = course.calculation_of(ex).floats({"a": np.array([2, 0.5, 1.5])})["x"]
    assert found == pytest.approx([math.pi / 3, math.nan, math.acos(2 / 3)], nan_ok=True)


def test_an_equation_may_have_no_givens(ex):
    x = ex.unknown("x")
    ex.solve(Eq(tan(x), x), between=(pi, 3 * pi / 2))
    assert solved(ex)["x"] == pytest.approx(brentq(lambda x: math.tan(x) - x, 4, 4.6), rel=1e-12)


def test_the_advice_for_several_roots_is_an_interval(ex):
    with pytest.raises(VarisheetError, match=r"between=\(low, high\)"):
        tube(ex, lambda D: None)


@pytest.mark.parametrize("between", [lambda D: D, lambda D: (0, 1, 2)])
def test_a_bad_interval_is_refused(ex, between):
    with pytest.raises(VarisheetError, match="two known limits"):
        tube(ex, between)


def test_the_limits_have_their_dimensions_checked(ex):
    t, D = ex.unknown("t", "mm"), ex.given("D", 100, "mm")
    ex.solve(Eq(t**5 + t * D**4, D**5), between=(0, D**2))
    (fault,) = dimension_faults(definition_of(ex))
    assert "different dimensions" in fault


def shaft(ex, d, load):
    body = mechanics.Shaft(ex, ex.given("G", 80, "GPa"))
    body.clamp("A")
    body.segment(a := ex.given("a", 300, "mm"), Circle(d))
    body.torque(load * a)
    body.segment(2 * a, Circle(2 * d))
    body.clamp("B")
    return body.stress("tau")


def beam(ex, d, load):
    body, a = mechanics.Beam(ex, Circle(d), ex.given("E", 200, "GPa")), ex.given("a", 300, "mm")
    body.clamp("A")
    body.segment(3 * a, distributed=load / a)
    body.roller("B")
    body.segment(a)
    body.force(load)
    return body.greatest_stress()


def sprung_beam(ex, d, load):
    body, a = mechanics.Beam(ex, Circle(d), ex.given("E", 200, "GPa")), ex.given("a", 300, "mm")
    body.clamp("A")
    body.segment(a)
    body.spring("B", ex.given("c", 0.1, "mm/kN"))
    body.segment(a)
    body.force(load)
    return body.greatest_stress()


def bar(ex, d, load):
    body, a = mechanics.Bar(ex, ex.given("E", 200, "GPa")), ex.given("a", 300, "mm")
    body.clamp("A")
    body.segment(a, Circle(d))
    body.force(load)
    body.segment(a, Circle(2 * d))
    body.clamp("B")
    return abs(body.greatest_stress())


def truss(ex, d, load):
    body, a = mechanics.Truss(ex, Circle(d), ex.given("E", 200, "GPa")), ex.given("a", 300, "mm")
    for name, place in {"A": (0, 0), "B": (3 * a, 0), "C": (a, a)}.items():
        body.joint(name, *place)
    for ends in ("AB", "AC", "CB"):
        body.bar(*ends)
    body.pin("A")
    body.roller("B")
    body.force("C", down=load)
    return body.greatest_stress()


def section(ex, d, load):
    parts = mechanics.Rectangle(3 * d, d), mechanics.Rectangle(d, 3 * d)
    return mechanics.CrossSection(ex, mechanics.Composite(*parts)).shear_stress(load)


def point(ex, d, load):
    return mechanics.PlaneStress(ex, load / d**2, 0, 2 * load / d**2).von_mises()


def disc(ex, d, load):
    rho, omega = load / ex.given("k", 2, "m^4/s^2"), ex.given("omega", 500, "rad/s")
    body = mechanics.Disc(
        ex, 10 * d, rho=rho, omega=omega, E=ex.given("E", 200, "GPa"), nu=ex.given("nu", 0.3)
    )
    return body.hoop_stress("sigma", at=0)


@pytest.mark.parametrize("unknown", ["d", "F"])
@pytest.mark.parametrize("body", [shaft, beam, sprung_beam, bar, truss, section, point, disc])
def test_a_size_or_a_load_is_the_unknown_of_any_body(ex, body, unknown):
    """The stress of a body with known values is set as the limit, so those values must come back."""
    sizes = {"d": (30, "mm"), "F": (2, "kN")}
    known = Exercise("known", title="Known")
    stress = body(known, *(known.given(name, *size) for name, size in sizes.items()))
    (step,) = stress.free_symbols
    limit = ex.given("limit", round(abs(solved(known)[step.name]) / 1e6, 9), "MPa")
    values = [
        ex.unknown(name, unit, positive=True) if name == unknown else ex.given(name, value, unit)
        for name, (value, unit) in sizes.items()
    ]
    has_no_formula = (body, unknown) == (sprung_beam, "d")
    ex.solve(Eq(body(ex, *values), limit), between=(10, 80) if has_no_formula else None)
    assert (solved(ex)["d"], solved(ex)["F"]) == pytest.approx((0.03, 2000))
    calculation = course.calculation_of(ex)
    before, _, after = course.key_text(calculation).partition("With that value:")
    assert r"\mathrm{MPa}" not in before.partition("substituted")[2] and r"\mathrm{MPa}" in after


def test_a_known_mistake_reaches_the_size_that_it_spoils(ex):
    d = ex.unknown("d", "mm", positive=True)
    ex.solve(Eq(shaft(ex, d, ex.given("F", 2, "kN")), ex.given("limit", 60, "MPa")))
    calculation = course.calculation_of(ex)
    right, wrong = (
        calculation.floats(calculation.example_floats(), mistake=m) for m in (None, "axial_modulus")
    )
    assert wrong["d"] / right["d"] == pytest.approx(2 ** (1 / 3))


def test_two_unknowns_are_found_one_after_the_other(ex):
    b, h = ex.unknown("b", "mm", positive=True), ex.unknown("h", "mm", positive=True)
    area, rim = ex.step("A", b * h, "mm^2"), ex.step("u", 4 * h, "mm")
    ex.solve(Eq(rim, ex.given("U", 80, "mm")))
    ex.solve(Eq(area, ex.given("S", 100, "mm^2")))
    assert solved(ex)["b"] == pytest.approx(0.005)
