import csv
from math import pi
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from varisheet import generate
from varisheet.generator.documents.blocks import Formula

from support import course_exercises as course
from support.beam_elements import Elements


def round_bar(diameter):
    """The second moment of area and the section modulus."""
    return pi * diameter**4 / 64, pi * diameter**3 / 32


def flat_bar(width, height):
    return width * height**3 / 12, width * height**2 / 6


def greatest_moment(beam):
    return max(beam.greatest_moment(*span) for span in beam.spans)


def two_materials(g):
    (J, W), (j, w) = round_bar(g.D), round_bar(g.d_d)
    beam = Elements().node("A", clamp=True).span(g.a, g.E_Al * J).node("S").span(g.b, g.E_Fe * J).node("C")
    beam.span(g.c, g.E_Fe * j).node("E", force=g.F).span(g.d, g.E_Fe * j).node("B", held=True).solve()
    at_A, at_C, at_E = (abs(beam.moment(*span, 0)) for span in ("AS", "CE", "EB"))
    steel = max(beam.greatest_moment("S", "C") / W, g.alpha * at_C / w, beam.greatest_moment("C", "E") / w)
    k = min(g.sigma_K_Al * W / beam.greatest_moment("A", "S"), g.sigma_K_Fe / steel)
    return [beam.reaction("B"), at_A / W, g.alpha * at_C / w, at_E / w, k, beam.deflection("E")]


def three_supports(g):
    J, W = flat_bar(g.B, g.H)
    beam = Elements().node("A", clamp=True).span(g.a, g.E * J).node("D", force=g.F)
    beam.span(g.b, g.E * J).node("B", held=True).span(g.c, g.E * J).node("C", held=True).solve()
    cubics = [np.polynomial.Polynomial.fit(*beam.line(*span, 4), 3) for span in beam.spans]
    level = [
        (cubic(x.real), x.real) for cubic in cubics for x in cubic.deriv().roots() if is_within(x, cubic)
    ]
    depth, place = max(level)
    return [beam.reaction("B"), -beam.reaction("C"), place, depth, greatest_moment(beam) / W]


def is_within(root, cubic):
    return not root.imag and cubic.domain[0] - 1e-9 <= root.real <= cubic.domain[1] + 1e-9


def pair(a, b, c, EJ, force):
    beam = Elements().node("A", clamp=True).span(a, EJ).node("P", force=force).span(b, EJ).node("B")
    return beam.new_beam(a + b).node("b").span(c, EJ).node("C", clamp=True).touch("B", "b").solve()


def on_cantilever(g):
    J, W = round_bar(g.D)
    beam = pair(g.a, g.b, g.c, g.E * J, g.F)
    stress = greatest_moment(beam) / W
    return [beam.reaction("C"), stress, g.sigma_K / stress, beam.deflection("B")]


def on_spring(g):
    J, W = round_bar(g.D)
    beam = Elements().node("A", clamp=True).span(g.b, g.E * J).node("C", force=g.F)
    beam.span(g.a, g.E * J).node("B", compliance=g.c_p).solve()
    stress = greatest_moment(beam) / W
    return [beam.reaction("B"), stress, g.sigma_K / stress, beam.deflection("B"), beam.deflection("C")]


def imposed_deflection(g):
    forces, stresses = [], []
    for J, W in (flat_bar(g.b, g.h), flat_bar(g.b, g.H)):
        beam = Elements().node("A", clamp=True).span(g.l, g.E * J).node("B", moved=g.delta).solve()
        forces.append(-beam.reaction("B"))
        stresses.append(greatest_moment(beam) / W)
    return [*forces, *stresses, stresses[1] / stresses[0]]


def grooved_overhang(g):
    (J, W), (_, w) = round_bar(g.D), round_bar(g.d_d)
    beam = Elements().node("A", clamp=True).span(g.a, g.E_Fe * J).node("S").span(g.b, g.E_Al * J).node("C")
    beam.span(g.c, g.E_Al * J).node("B", held=True).span(g.d, g.E_Al * J).node("E", force=g.F).solve()
    at_A, at_C, at_B = (abs(beam.moment(*span, 0)) for span in ("AS", "CB", "BE"))
    aluminium = max(g.alpha * at_C / w, *(beam.greatest_moment(*span) / W for span in beam.spans[1:]))
    k = min(g.sigma_K_Fe * W / beam.greatest_moment("A", "S"), g.sigma_K_Al / aluminium)
    return [beam.reaction("B"), at_A / W, g.alpha * at_C / w, at_B / W, k, beam.deflection("E")]


def spring_overhang(g):
    J, W = flat_bar(g.B, g.H)
    beam = Elements().node("A", clamp=True).span(g.b, g.E * J).node("B", compliance=g.c_p)
    beam.span(g.a, g.E * J).node("C", force=g.F).solve()
    stress = greatest_moment(beam) / W
    return [beam.reaction("B"), stress, g.sigma_K / stress, beam.deflection("B"), beam.deflection("C")]


def tie_rod(g):
    (J, W), area = round_bar(g.d), pi * g.d**2 / 4
    beam = Elements().node("A", clamp=True).span(g.c, g.E * J, 1).node("B", compliance=g.a / (g.E * area))
    beam.span(g.b, g.E * J, 1).node("C").solve()
    loads = [g.sigma_K / g.k / stress for stress in (greatest_moment(beam) / W, beam.reaction("B") / area)]
    return [*loads, min(loads), min(loads) * beam.reaction("B")]


def pair_sizing(g):
    moment = greatest_moment(pair(g.a, g.a, g.a, 1e4, g.F))
    height = (12 * g.k * moment / g.sigma_K) ** (1 / 3)
    beam = pair(g.a, g.a, g.a, g.E * flat_bar(height / 2, height)[0], g.F)
    return [beam.reaction("C"), moment, height, beam.deflection("B")]


BY_ELEMENTS = {
    "beam-two-materials": two_materials,
    "beam-three-supports": three_supports,
    "beam-on-cantilever": on_cantilever,
    "beam-on-spring": on_spring,
    "beam-imposed-deflection": imposed_deflection,
    "beam-grooved-overhang": grooved_overhang,
    "beam-spring-overhang": spring_overhang,
    "beam-tie-rod": tie_rod,
    "beam-pair-sizing": pair_sizing,
}


@pytest.mark.parametrize("id", BY_ELEMENTS)
def test_reference_values(id):
    course.assert_matches_reference(id)


@pytest.mark.parametrize(
    ("id", "name", "expected"),
    [
        ("beam-on-cantilever", "F_B", "F*a**2*(2*a + 3*b)/(2*(a + b)**3 + 2*c**3)"),
        ("beam-imposed-deflection", "ratio", "H/h"),
        ("beam-imposed-deflection", "sigma_1", "3*E*h*delta/(2*l**2)"),
        ("beam-on-spring", "F_B", "F*b**2*(3*a + 2*b)/(2*(a + b)**3 + 3*pi*c_p*E*D**4/32)"),
        ("beam-spring-overhang", "F_B", "F*b**2*(3*a + 2*b)/(2*b**3 + c_p*E*B*H**3/2)"),
        ("beam-pair-sizing", "F_B", "5*F/18"),
        ("beam-three-supports", "F_C", "-3*F*a**2*b/(c*(a + b)*(3*a + 3*b + 4*c))"),
    ],
)
def test_closed_forms(id, name, expected):
    course.assert_closed_form(id, name, expected)


@pytest.mark.parametrize("id", BY_ELEMENTS)
def test_random_variants_agree_with_finite_elements(id):
    calculation = course.loaded(id)
    for givens in course.random_givens(calculation, 12):
        values = course.in_si(calculation, givens)
        expected = BY_ELEMENTS[id](SimpleNamespace(**{name: values[name] for name in givens}))
        found = [values[ask.step] for ask in calculation.definition.asks.values()]
        assert np.abs(found) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("language", ["en", "cs"])
@pytest.mark.parametrize("id", BY_ELEMENTS)
def test_no_labels_overlap_and_no_line_is_too_wide(id, language):
    calculation = course.loaded(id)
    pages = course.pages_of(calculation, language)
    for givens in course.random_givens(calculation, 10):
        blocks = course.key_blocks(pages, givens)
        course.assert_pictures_are_clean(blocks)
        assert [block for block in blocks if getattr(block, "may_be_too_wide", False)] == []


@pytest.mark.parametrize(
    ("id", "shown"),
    [
        ("beam-on-cantilever", r"\frac{F a^{2} (2 a + 3 b)}{2 \left((a + b)^{3} + c^{3}\right)}"),
        ("beam-on-spring", r"= -c_{p} F_{B}"),
        ("beam-two-materials", r"F_{B} = \frac{\delta_{BP} F}{\delta_{BB}}"),
        ("beam-two-materials", r"2 (x_{A}^{3} - x_{S}^{3}) - 3 d (x_{A}^{2} - x_{S}^{2})"),
        ("beam-on-cantilever", r"= \frac{F_{B} (a + b)^{3}}{3 E J} + \frac{F_{B} c^{3}}{3 E J} -"),
        ("beam-on-spring", "couple is drawn so that it equals"),
        ("beam-on-cantilever", "gets an integral of its own"),
        ("beam-two-materials", "The governing section is at P"),
        ("beam-grooved-overhang", "The governing section is at C"),
        ("beam-three-supports", "4 - 2 = 2"),
        ("beam-three-supports", "C_{1} = C_{3} = C_{5}"),
        ("beam-imposed-deflection", r"\frac{H}{h}"),
        ("beam-pair-sizing", r"\sqrt[3]{12 W_{o}}"),
    ],
)
def test_the_key_shows(id, shown):
    assert shown in course.key_text(course.loaded(id))


@pytest.mark.parametrize(
    ("id", "later", "earlier"),
    [
        ("beam-two-materials", "sigma_A sigma_C sigma_E w_F", "F_B"),
        ("beam-two-materials", "k", "sigma_A sigma_C sigma_E"),
        ("beam-three-supports", "F_C", "F_B"),
        ("beam-three-supports", "x_w_max sigma_max", "F_B F_C"),
        ("beam-three-supports", "w_max", "x_w_max"),
        ("beam-on-cantilever", "sigma_max w_B", "F_B"),
        ("beam-on-spring", "sigma_max w_B w_F", "F_B"),
        ("beam-on-spring", "k", "sigma_max"),
        ("beam-imposed-deflection", "ratio", "F_1 F_2 sigma_1 sigma_2"),
        ("beam-grooved-overhang", "k", "F_B sigma_A sigma_groove sigma_B"),
        ("beam-spring-overhang", "k w_B w_C", "F_B"),
        ("beam-tie-rod", "F_B", "q_beam q_rod q_max"),
        ("beam-pair-sizing", "w_B", "F_B M_max h"),
        ("beam-pair-sizing", "b", "h"),
    ],
)
def test_later_answers_rest_on_earlier_ones(id, later, earlier):
    for name in later.split():
        assert set(earlier.split()) <= course.loaded(id).ancestors[name]


@pytest.mark.parametrize("id", BY_ELEMENTS)
def test_each_has_one_to_three_mistakes_that_change_an_answer(id):
    definition = course.loaded(id).definition
    assert 1 <= len(definition.mistakes) <= 3
    assert all(mistake.hint and course.mistaken(id, name) for name, mistake in definition.mistakes.items())
    assert definition.only_where_mistakes_show
    assert not any(ask.signed for ask in definition.asks.values())


@pytest.mark.parametrize(
    ("id", "mistake", "expected"),
    [
        ("beam-on-spring", "polar_modulus", {"sigma_max": 1 / 2, "k": 2}),
        ("beam-two-materials", "alpha_forgotten", {"sigma_C": 1 / 1.4}),
        ("beam-tie-rod", "safety_forgotten", dict.fromkeys(["q_beam", "q_rod", "q_max", "F_B"], 2)),
    ],
)
def test_known_mistakes(id, mistake, expected):
    assert course.mistaken(id, mistake) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("id", "mistake", "name"),
    [
        ("beam-three-supports", "under_the_force", "w_max"),
        ("beam-spring-overhang", "statics_alone", "sigma_max"),
    ],
)
def test_a_value_from_the_wrong_place_is_a_known_mistake(id, mistake, name):
    # The example's deflection under F, from the clamp's reactions 154 N and 3.84 N·m; and F a over W.
    wrong = {"w_max": (3840 * 60**2 / 2 - 154 * 60**3 / 6) / (200e3 * 36), "sigma_max": 500 * 80 / 192}[name]
    right, _ = course.REFERENCE[id]["answers"][name]
    assert course.mistaken(id, mistake)[name] == pytest.approx(wrong / right)


def test_the_lowest_point_may_lie_on_either_side_of_the_force():
    calculation = course.loaded("beam-three-supports")
    variants = [course.in_si(calculation, givens) for givens in course.random_givens(calculation, 12)]
    assert {values["x_w_max"] < values["a"] for values in variants} == {True, False}


def test_the_quadratic_for_the_lowest_point_is_shown_in_the_quantities_of_its_root():
    calculation = course.loaded("beam-three-supports")
    givens = calculation.definition.example | {"a": 60, "b": 200}
    blocks = course.key_blocks(course.pages_of(calculation), givens)
    rows = [row.replace(r"\,", " ") for block in blocks if isinstance(block, Formula) for row in block.rows]
    assert r"= E J \varphi_{D} - M_{D} (x - a) - \frac{T_{\mathrm{II}} (x - a)^{2}}{2} = 0" in rows


def test_no_plain_section_stands_under_the_sentence_about_a_notch():
    key = course.key_text(course.loaded("beam-two-materials"))
    assert key.index(r"\sigma_{S} =") < key.index("At the shoulder C") < key.index(r"\sigma_{C} =")


def test_the_example_sheet_gives_each_student_their_own_numbers(tmp_path):
    sheet = Path(__file__).parents[2] / "examples" / "bending.toml"
    generate(sheet, count=5, out=tmp_path, engine="none")
    with (tmp_path / "teacher" / "answers.csv").open(encoding="utf-8") as answers:
        assert len({row["value"] for row in csv.DictReader(answers) if row["question"] == "1a"}) == 5
