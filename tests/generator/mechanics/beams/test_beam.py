"""Textbook cases, what the key says about them, and the errors."""

import re
from pathlib import Path
from types import SimpleNamespace

import pytest
import sympy

from varisheet import Exercise, check
from varisheet.generator.base.messages import InputError
from varisheet.generator.model.closed_form import in_givens
from varisheet.generator.model.exercise import definition_of
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.wording import PLACEHOLDER, load_wording
from varisheet.mechanics import Beam, Circle, Rectangle

from support import course_exercises as course
from support.beam_elements import Elements

GIVENS = {
    "l": (1000, "mm"),
    "a": (300, "mm"),
    "D": (30, "mm"),
    "d": (24, "mm"),
    "s": (2, "mm"),
    "F": (500, "N"),
    "P": (100, "N"),
    "q": (2, "N/mm"),
    "M": (100, "N*m"),
    "c": (0.01, "mm/N"),
    "E": (200, "GPa"),
    "E_2": (70, "GPa"),
    "R": (300, "MPa"),
    "R_2": (100, "MPa"),
    "alpha": (2, ""),
}


@pytest.fixture
def g():
    ex = Exercise("trial", title="Trial")
    givens = SimpleNamespace(ex=ex, **{name: ex.given(name, *given) for name, given in GIVENS.items()})
    givens.beam = Beam(ex, Circle(givens.D), givens.E, givens.R)
    givens.EJ = givens.E * sympy.pi * givens.D**4 / 64
    return givens


def describe(g, lines, **options):
    """Calls on a beam, written as in an exercise file and parted by semicolons."""
    beam = Beam(g.ex, Circle(g.D), g.E, g.R, **options) if options else g.beam
    names = {name: getattr(beam, name) for name in dir(Beam) if not name.startswith("_")}
    exec(lines, {**vars(g), **names, "Circle": Circle, "Rectangle": Rectangle, "Beam": Beam})
    return beam


def value(g, symbol, **changes):
    calculation = course.calculation_of(g.ex)
    values = calculation.exact(calculation.definition.example | changes)
    return float(calculation.in_own_unit(values, symbol.name))


def key(g, **changes):
    definition_of(g.ex).example.update(changes)
    return course.key_text(course.calculation_of(g.ex)).replace("\u00a0", " ")


SIMPLE = "pin('A'); segment(l/2, distributed=q); point('C'); segment(l/2, distributed=q); roller('B')"
CLAMPED = "clamp('A'); segment(l/2); force(F, 'C'); segment(l/2); clamp('B')"
PROPPED = "clamp('A'); segment(l, distributed=q); roller('B')"
TWO_SPANS = "pin('A'); segment(l, distributed=q); roller('B'); segment(l, distributed=q); roller('C')"
THREE_SPANS = TWO_SPANS + "; segment(l, distributed=q); roller('G')"
FOUR_SPANS = THREE_SPANS + "; segment(l, distributed=q); roller('H')"


@pytest.mark.parametrize("method", ["castigliano", "integration"])
@pytest.mark.parametrize(
    ("lines", "result", "at", "expected"),
    [
        (SIMPLE, "deflection", "C", "5*q*l**4/(384*EJ)"),
        (SIMPLE, "slope", "A", "q*l**3/(24*EJ)"),
        (SIMPLE, "moment", "C", "q*l**2/8"),
        (CLAMPED, "deflection", "C", "F*l**3/(192*EJ)"),
        (CLAMPED, "moment", "B", "-F*l/8"),
        (PROPPED, "reaction", "B", "3*q*l/8"),
        (TWO_SPANS, "reaction", "B", "5*q*l/4"),
        (THREE_SPANS, "reaction", "B", "11*q*l/10"),
        (FOUR_SPANS, "reaction", "C", "13*q*l/14"),
        ("clamp('A'); segment(l); couple(M, 'B')", "deflection", "B", "M*l**2/(2*EJ)"),
        ("force(F, 'A'); segment(l); clamp('B')", "slope", "A", "-F*l**2/(2*EJ)"),
        ("clamp('A'); segment(l); roller('B', settlement=s)", "reaction", "B", "-3*EJ*s/l**3"),
        (
            "spring('A', c); segment(l); force(F, 'C'); segment(l); pin('B')",
            "deflection",
            "C",
            "F*l**3/(6*EJ) + c*F/4",
        ),
    ],
)
def test_textbook_results(g, method, lines, result, at, expected):
    found = getattr(describe(g, lines, method=method), result)(at)
    assert sympy.cancel(in_givens(definition_of(g.ex), found) - eval(expected, vars(g))) == 0


def test_three_redundants_are_eliminated_step_by_step(g):
    describe(g, FOUR_SPANS).reaction("A")
    text = key(g)
    assert "5 - 2 = 3" in text
    assert text.count("We eliminate") == 2
    assert r"\delta_{GG}^{(2)} = " in text


def test_the_extreme_under_a_spread_load_is_a_dangerous_section(g):
    beam = describe(g, "pin('A'); segment(l, distributed=q); roller('B'); segment(a); force(F, 'C')")
    greatest = beam.greatest_moment()
    beam.conclusion()
    assert value(g, greatest) == pytest.approx(850**2 / 4 / 1000)
    assert "The governing section is between A and B" in key(g)
    assert value(g, greatest, F=4000) == pytest.approx(1200)
    assert "keeps its sign" in key(g, F=4000)
    assert "The governing section is at B" in key(g)
    assert "the material yields" in key(g)


def test_a_joint_is_checked_against_both_materials(g):
    lines = "clamp('A'); segment(a); point('S'); segment(l, E=E_2, sigma_K=R_2); force(P, 'B')"
    beam = describe(g, lines)
    assert value(g, beam.safety()) == pytest.approx(100 / value(g, beam.stress("S")))
    beam.conclusion()
    assert "The governing section is at S" in key(g)
    assert "The governing section is at A" in key(g, R_2=290)


def test_a_stress_that_happens_to_be_zero_does_not_spoil_the_safety(g):
    lines = "clamp('A'); segment(a); point('S'); segment(l, E=E_2, sigma_K=R_2); force(P, 'B'); couple(-M)"
    beam = describe(g, lines)
    assert value(g, beam.stress("S")) == 0
    assert value(g, beam.safety()) == pytest.approx(100 / value(g, beam.stress("B")))


@pytest.mark.parametrize("thin_first", [True, False])
def test_alpha_belongs_to_the_thinner_side_of_a_shoulder(g, thin_first):
    thin, thick = "segment(a, Circle(d))", "segment(a, E=E_2, sigma_K=R_2)"
    first, second = (thin, thick) if thin_first else (thick, thin)
    beam = describe(g, f"pin('A'); {first}; shoulder('C', alpha); force(F); {second}; roller('B')")
    nominal = [32 * 500 * 150 / (float(sympy.pi) * diameter**3) for diameter in (24, 30)]
    assert value(g, beam.stress("C")) == pytest.approx(2 * nominal[0])
    assert value(g, beam.safety()) == pytest.approx(min(300 / (2 * nominal[0]), 100 / nominal[1]))
    assert value(g, beam.safety(), R_2=50) == pytest.approx(50 / nominal[1])
    calculation = course.calculation_of(g.ex)
    assert calculation.broken_constraints(calculation.exact(calculation.definition.example | {"d": 31}))


def test_both_sides_of_a_couple_are_checked(g):
    beam = describe(g, "pin('A'); segment(a); couple(M, 'C'); segment(l); roller('B')")
    assert value(g, beam.moment("C")) == pytest.approx(100 * 1000 / 1300)
    assert "M_{C-}" in key(g)
    assert "M_{C+}" in key(g)


def test_a_tie_can_govern(g):
    beam = describe(g, "pin('A'); segment(a); tie('B', l, Circle(s)); segment(a); force(P, 'C')")
    assert value(g, beam.safety()) == pytest.approx(300 * float(sympy.pi) / 200)
    beam.conclusion()
    assert "in the tie at B" in key(g)


@pytest.mark.parametrize(
    "support", ["tie('B', l)", "b = add_beam(); rest('B', b); b.point('B'); b.segment(l); b.clamp('G')"]
)
def test_no_variant_is_drawn_in_which_a_tie_pushes_or_a_contact_pulls(g, support):
    beam = describe(g, f"clamp('A'); segment(a); force(F - P); segment(a); {support}")
    beam.reaction("B")
    calculation = course.calculation_of(g.ex)
    example = calculation.definition.example
    assert not calculation.broken_constraints(calculation.exact(example))
    assert calculation.broken_constraints(calculation.exact(example | {"P": 900}))


def test_two_beams_that_hold_each_other_up(g):
    """Each has one pin, so neither's equilibrium can be solved before the other's."""
    lines = """
lower = add_beam()
pin('A'); segment(a); rest('B', lower); segment(a); force(F); segment(a); rest('C', lower)
lower.point('B'); lower.segment(2*a); lower.point('C'); lower.segment(l); lower.pin('G')
"""
    beam = describe(g, lines)
    assert [value(g, beam.reaction(at)) for at in "AG"] == pytest.approx([500 * 13 / 19, 500 * 6 / 19])


@pytest.mark.parametrize(
    "ends", [("pin", "roller"), ("clamp", "clamp"), ("pin", "clamp"), ("clamp", "roller")]
)
@pytest.mark.parametrize(("F", "P"), [(500, 1), (1, 500), (500, 500)])
def test_the_lowest_point_is_found_in_whichever_field_it_lies(g, ends, F, P):
    lines = f"{ends[0]}('A'); segment(a); force(F); segment(l); force(P); segment(a); {ends[1]}('B')"
    place, depth = describe(g, lines, method="integration").greatest_deflection("A", "B")
    EJ = 2e5 * float(sympy.pi) * 30**4 / 64
    held = [{"clamp": end == "clamp", "held": True} for end in ends]
    beam = Elements().node("A", **held[0]).span(300, EJ).node("C", force=F).span(1000, EJ).node("D", force=P)
    beam.span(300, EJ).node("B", **held[1]).solve()
    true_depth, true_place = max(
        (w, x) for span in beam.spans for x, w in zip(*beam.line(*span, 1001), strict=True)
    )
    assert value(g, depth, F=F, P=P) == pytest.approx(true_depth, rel=1e-5)
    assert value(g, place, F=F, P=P) == pytest.approx(true_place, abs=0.6)


def test_a_result_is_written_once_and_brings_no_empty_heading(g):
    beam = describe(g, CLAMPED)
    beam.conclusion()
    assert beam.stress("C") == beam.stress("C")
    assert beam.safety() == beam.safety()
    assert key(g).splitlines()[-2] == "Conclusion"
    assert key(g).count("The governing section") == 1


def test_the_kit_gives_way_to_the_authors_names(g):
    J = g.ex.given("J", 1, "mm^4")
    beam = describe(g, PROPPED + "; segment(a); point('C')", force_unit="kN")
    assert J not in in_givens(definition_of(g.ex), beam.deflection("C")).free_symbols
    assert beam.deflection("C", name="tip").name == "tip"
    assert value(g, beam.reaction("B")) == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("segment(l); force(F); reaction('A')", "unstable: held by nothing"),
        ("pin('A'); segment(l); force(F); reaction('A')", "unstable: held by a pin at A"),
        ("roller('A'); segment(l, distributed=q); roller('B'); reaction('A')", "roll away"),
        ("clamp('A'); segment(l); force(F); add_beam().segment(l); reaction('A')", "unstable"),
        ("clamp('A'); segment(l); roller('B'); push('B', s)", "B already has a roller"),
        ("clamp('A'); pin('B')", "B would be at the same place as A"),
        ("segment(l); clamp('A'); segment(l); force(F); reaction('A')", "not at an end"),
        ("clamp('A'); couple(M); segment(l); reaction('A')", "does not load the beam"),
        ("clamp('A'); segment(l); reaction('A')", "Nothing loads the beam"),
        ("clamp('A'); force(F); reaction('A')", "no length"),
        ("clamp('A'); force(F); segment(l); safety()", "Nothing bends"),
        ("clamp('A'); segment(l); force(F, 'A'); reaction('A')", "Two points are called A"),
        ("clamp('left')", "capital letter"),
        ("segment(500)", "bare number 500"),
        ("segment(-l)", "must be positive"),
        ("segment(F)", "length must be in units like m"),
        ("segment(l, D)", "Expected a section"),
        ("segment(l, distributed=F)", "distributed load must be in units like N/m"),
        ("force(M)", "force must be in units like N"),
        ("spring('A', 1/c)", "compliance must be in units like m/N"),
        ("push('A', 0)", "push by 0"),
        ("Beam(ex, Circle(D), E, method='castiglano')", "Did you mean 'castigliano'"),
        ("Beam(ex, Circle(D), E, force_unit='kg')", "not a unit for forces"),
        ("Beam(Circle(D), E, R)", "must be the exercise"),
        ("rest('B', Beam(ex, Circle(D), E))", "only on one added after it"),
        (
            "b = add_beam(); clamp('A'); segment(l); rest('B', b); b.segment(l); reaction('A')",
            "no point B to rest",
        ),
        (
            "b = add_beam(); segment(l); rest('B', b); b.pin('B'); b.segment(l); reaction('B')",
            "itself supported",
        ),
        ("clamp('A'); segment(l); shoulder('C', alpha); segment(l); force(F); safety()", "does not change"),
        ("clamp('A'); segment(l, E=E_2); force(F); safety()", "needs a yield stress"),
        (PROPPED + "; reaction('B'); segment(a)", "solved already"),
        (PROPPED + "; reaction('Z')", "no point 'Z'"),
        (CLAMPED + "; reaction('C')", "no support at C. The supports are at A, B"),
        (PROPPED + "; deflection('B')", "always 0"),
        (PROPPED + "; slope('A')", "always 0"),
        (PROPPED + "; stress('B')", "always zero"),
        ("clamp('A'); segment(l); force(F, 'C'); ask_governing_section('?')", "they are now A, C"),
        (PROPPED + "; tie_stress('B')", "no tie at B"),
    ],
)
def test_errors_name_the_cause(g, lines, message):
    with pytest.raises(InputError, match=re.escape(message)):
        describe(g, lines)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (CLAMPED + "; greatest_deflection('B', 'A')", "from left to right"),
        (
            "clamp('A'); segment(l); segment(l, Circle(d)); force(F); reaction('A')",
            "one section and material",
        ),
    ],
)
def test_the_limits_of_integration_are_errors(g, lines, message):
    with pytest.raises(InputError, match=message):
        describe(g, lines, method="integration")


@pytest.mark.parametrize(
    ("lines", "options", "right"),
    [
        (PROPPED, "A B span", "A"),
        ("pin('A'); segment(l, distributed=q); roller('B')", "A B span", "span"),
        # The shear keeps its sign from C to B, so the cut for a peak stands at C and must not rival it.
        ("pin('A'); segment(l); force(9*F, 'C'); segment(a, distributed=q); roller('B')", "A B C span", "C"),
        # The clamp has the greater stress, and the joint the weaker material.
        ("clamp('A'); segment(a); point('B'); segment(l, E=E_2, sigma_K=R_2); force(F, 'C')", "A B C", "B"),
        ("pin('A'); segment(l); force(F, 'C'); segment(l); tie('B', l, Circle(s/2))", "A B C tie", "tie"),
    ],
)
def test_the_governing_section_is_a_choice(g, lines, options, right):
    describe(g, lines).ask_governing_section("Which governs?")
    calculation = course.calculation_of(g.ex)
    ask = calculation.definition.questions["section"]
    names = [option.values.get("point") or option.key.split(".")[-1] for option in ask.options]
    assert names == options.split()
    assert float(calculation.answer(calculation.exact(calculation.definition.example), "section")) == (
        2 ** names.index(right)
    )
    assert not calculation.is_close_call(calculation.floats(calculation.example_floats()), ask)


def test_a_deflection_under_an_upward_force_takes_a_dummy_force(g):
    describe(g, "clamp('A'); segment(l); force(-F, 'B'); deflection('B')")
    assert "we add a downward force there" in key(g)


def test_a_spread_load_among_three_lengths_keeps_its_lines_short(g):
    lines = (
        "clamp('A'); segment(l); force(F); segment(a, distributed=q); segment(D); roller('B'); reaction('B')"
    )
    describe(g, lines)
    calculation = course.calculation_of(g.ex)
    blocks = course.key_blocks(course.pages_of(calculation), calculation.definition.example)
    assert [block for block in blocks if getattr(block, "may_be_too_wide", False)] == []


def test_czech_has_every_phrase_with_the_same_placeholders():
    english, czech = (load_wording(language) for language in ("en", "cs"))
    assert [key for key in czech.untranslated if key.startswith("beam.")] == []
    for key, text in english.section("beam").items():
        assert set(PLACEHOLDER.findall(text)) == set(PLACEHOLDER.findall(czech.phrases[f"beam.{key}"])), key


def test_the_example_in_the_docs(tmp_path):
    page = (Path(__file__).parents[4] / "docs" / "beams.md").read_text(encoding="utf-8")
    (tmp_path / "propped.py").write_text(re.search(r"```python\n(.*?)```", page, re.S)[1], encoding="utf-8")
    calculation = load_exercise("propped.py", tmp_path)
    values = calculation.exact(calculation.definition.example)
    assert float(calculation.answer(values, "F_B")) == pytest.approx(3 * 4000 / 8 + 500 * (1 + 3 * 0.2 / 2))
    report = check(tmp_path / "propped.py", engine="typst")
    assert report.faults + report.warnings == []
    assert [name for name in dir(Beam) if not name.startswith("_") and f"`{name}(" not in page] == []
