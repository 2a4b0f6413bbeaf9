"""Every body gives a result in one way: under a name, in a unit, and as a question."""

import math
from types import SimpleNamespace

import pytest

from varisheet import Exercise
from varisheet.generator.base.messages import InputError
from varisheet.generator.model.exercise import definition_of
from varisheet.generator.model.parts import SolutionHeading
from varisheet.generator.model.text import in_language
from varisheet.mechanics import Beam, Circle, Rotor, Shaft

from support import course_exercises as course

GIVENS = {
    "a": (400, "mm"),
    "d": (20, "mm"),
    "F": (500, "N"),
    "E": (200, "GPa"),
    "R_e": (300, "MPa"),
    "rho": (7850, "kg/m^3"),
    "omega": (300, "rad/s"),
    "nu": (0.3, ""),
}


def beam(g):
    body = Beam(g.ex, Circle(g.d), g.E, g.R_e, method="integration")
    body.pin("A")
    body.segment(g.a)
    body.force(g.F, at="C")
    body.segment(2 * g.a)
    body.tie("B", g.a)
    return body


def shaft(g):
    body = Shaft(g.ex, g.E)
    body.clamp()
    body.segment(g.a, Circle(g.d), distributed=g.F)
    body.segment(g.a, Circle(2 * g.d))
    body.clamp()
    return body


def rotor(g):
    return Rotor(g.ex, g.a, inner=g.d, ends="free", rho=g.rho, omega=g.omega, E=g.E, nu=g.nu)


def made(kind):
    ex = Exercise("bench", title="Bench")
    g = SimpleNamespace(ex=ex, **{name: ex.given(name, *given) for name, given in GIVENS.items()})
    return g, kind(g)


def shown(g, step):
    """Its name, its number and its unit."""
    calculation = course.calculation_of(g.ex)
    number = float(calculation.in_own_unit(calculation.exact(calculation.definition.example), step.name))
    return step.name, number, calculation.definition.quantities[step.name].unit.text


def called(g, body, method, where, **wishes):
    found = getattr(body, method)(**{k: g.a / 2 if v == "r" else v for k, v in where.items()}, **wishes)
    return found[1] if method == "greatest_deflection" else found


SPAN, DEGREE = {"start": "A", "end": "B"}, math.pi / 180
RESULTS = [
    (beam, "reaction", {"at": "B"}, "N", "kN", 1e-3),
    (beam, "moment", {"at": "C"}, "N*m", "N*mm", 1e3),
    (beam, "greatest_moment", {}, "N*m", "kN*m", 1e-3),
    (beam, "stress", {"at": "C"}, "MPa", "kPa", 1e3),
    (beam, "greatest_stress", {}, "MPa", "kPa", 1e3),
    (beam, "tie_stress", {"at": "B"}, "MPa", "kPa", 1e3),
    (beam, "safety", {}, "", "%", 100),
    (beam, "deflection", {"at": "C"}, "mm", "um", 1e3),
    (beam, "slope", {"at": "A"}, "rad", "deg", 1 / DEGREE),
    (beam, "greatest_deflection", SPAN, "mm", "cm", 0.1),
    (beam, "place_of_greatest_deflection", SPAN, "mm", "m", 1e-3),
    (shaft, "stress", {}, "MPa", "kPa", 1e3),
    (shaft, "twist_rate", {"segment": 2}, "deg/m", "rad/m", DEGREE),
    (shaft, "twist", {"segment": 1}, "deg", "rad", DEGREE),
    (shaft, "greatest_twist", {}, "deg", "rad", DEGREE),
    (shaft, "place_of_greatest_stress", {}, "mm", "m", 1e-3),
    (shaft, "place_of_greatest_twist", {}, "mm", "m", 1e-3),
    (rotor, "radial_stress", {"at": "r"}, "MPa", "kPa", 1e3),
    (rotor, "hoop_stress", {"at": "r"}, "MPa", "kPa", 1e3),
    (rotor, "axial_stress", {"at": "r"}, "MPa", "kPa", 1e3),
    (rotor, "growth", {"at": "r"}, "um", "mm", 1e-3),
    (rotor, "axial_strain", {}, "", "%", 100),
    (rotor, "place_of_greatest_radial_stress", {}, "mm", "cm", 0.1),
]


@pytest.mark.parametrize(("kind", "method", "where", "usual", "unit", "factor"), RESULTS)
def test_a_result_takes_a_name_a_unit_and_a_question(kind, method, where, usual, unit, factor):
    g, body = made(kind)
    first = called(g, body, method, where, name="first")
    _, number, _ = shown(g, first)
    expected = ("mine", pytest.approx(number * factor), unit)
    assert shown(g, called(g, body, method, where, name="mine", unit=unit, ask="Mine")) == expected
    assert shown(g, first) == ("first", number, usual)
    with pytest.raises(InputError, match=r"cannot be given in 'kg'\. (Take a unit like|Leave the unit out)"):
        called(g, body, method, where, name="wrong", unit="kg")

    g, body = made(kind)
    assert shown(g, called(g, body, method, where, name="mine", unit=unit, ask="Mine")) == expected
    assert [(ask.step, ask.text) for ask in definition_of(g.ex).asks.values()] == [("mine", "Mine")]


def test_a_unit_alone_adds_no_step_unless_the_author_has_the_result_in_another():
    g, body = made(beam)
    F_A = body.reaction("A", unit="kN")
    assert shown(g, F_A) == ("F_A", pytest.approx(1 / 3), "kN")
    assert shown(g, body.reaction("A", unit="N")) == ("F_A_2", pytest.approx(1000 / 3), "N")
    assert shown(g, F_A) == ("F_A", pytest.approx(1 / 3), "kN")


def test_a_renamed_result_is_not_worked_out_again():
    g, body = made(beam)
    k = body.safety("n", unit="%")
    body.conclusion()
    assert body.safety() == k
    assert "k" not in definition_of(g.ex).steps
    assert "yields" not in course.key_text(course.calculation_of(g.ex))
    definition_of(g.ex).example["F"] = 1500
    assert "yields" in course.key_text(course.calculation_of(g.ex))


@pytest.mark.parametrize(
    ("kind", "call", "name", "unit"),
    [
        (beam, lambda g, b: b.reaction(at="B"), "F_B", "N"),
        (beam, lambda g, b: b.moment("C"), "M_C", "N*m"),
        (beam, lambda g, b: b.greatest_moment(), "M_max", "N*m"),
        (beam, lambda g, b: b.stress("C"), "sigma_C", "MPa"),
        (beam, lambda g, b: b.stress("C", "s", r"\sigma"), "s", "MPa"),
        (beam, lambda g, b: b.stress(at="C", name="s", latex=r"\sigma"), "s", "MPa"),
        (beam, lambda g, b: b.tie_stress(at="B"), "sigma_t_B", "MPa"),
        (beam, lambda g, b: b.safety(), "k", ""),
        (beam, lambda g, b: b.deflection("C", "tip"), "tip", "mm"),
        (beam, lambda g, b: b.slope(at="A", name=None), "phi_A", "rad"),
        (beam, lambda g, b: b.greatest_deflection("A", "B")[0], "x_w_max", "mm"),
        (beam, lambda g, b: b.greatest_deflection(start="A", end="B")[1], "w_max", "mm"),
        (shaft, lambda g, b: b.reactions()[1], "M_B", "N*m"),
        (shaft, lambda g, b: b.reactions("L", "R", unit="kN*m")[1], "R", "kN*m"),
        (shaft, lambda g, b: b.stress("t", "kPa", segment=1), "t", "kPa"),
        (shaft, lambda g, b: b.greatest_twist("t", "rad"), "t", "rad"),
        (rotor, lambda g, b: b.growth("t", "mm", at=g.a), "t", "mm"),
        (rotor, lambda g, b: b.axial_strain("t", ""), "t", ""),
    ],
)
def test_calls_by_position_and_by_keyword_keep_their_names_and_units(kind, call, name, unit):
    g, body = made(kind)
    assert shown(g, call(g, body))[::2] == (name, unit)
    assert not definition_of(g.ex).asks


def test_the_third_argument_of_a_beams_stress_is_its_symbol():
    g, body = made(beam)
    body.stress("C", "s", "S_0")
    assert definition_of(g.ex).quantities["s"].latex == "S_0"


def test_reactions_take_a_question_for_each_clamp():
    g, body = made(shaft)
    body.stress("tau")
    M_A, M_B = body.reactions(unit="kN*m", ask=[None, "At B"])
    assert shown(g, M_A)[1] + shown(g, M_B)[1] == pytest.approx(0.2)
    assert list(definition_of(g.ex).asks) == ["M_B"]
    with pytest.raises(InputError, match="one question for each clamp"):
        body.reactions(ask="Both")
    with pytest.raises(InputError, match=r"cannot be given in 'kN'\. Take a unit like 'N\*m'"):
        body.reactions(unit="kN")


@pytest.mark.parametrize(
    ("kind", "first", "second", "heading"),
    [
        (beam, lambda b: b.deflection("C"), lambda b: b.slope("A"), "Deflection"),
        (shaft, lambda b: b.stress("one", segment=1), lambda b: b.stress("two", segment=2), "Shear stress"),
    ],
)
@pytest.mark.parametrize("has_steps", [False, True])
def test_a_heading_returns_after_the_authors_own_steps(kind, first, second, heading, has_steps):
    g, body = made(kind)
    first(body)
    g.ex.heading("Mine")
    if has_steps:
        g.ex.step("b", 2 * g.a, "mm")
    second(body)
    parts = [part.text for part in definition_of(g.ex).solution if isinstance(part, SolutionHeading)]
    headings = [in_language(text, course.wording("en")) for text in parts]
    assert headings[headings.index(heading) + 1 :] == (["Mine", heading] if has_steps else ["Mine"])
