"""The family beam-indeterminate."""

from fractions import Fraction
from functools import cache
from math import pi
from types import SimpleNamespace

import numpy as np
import pytest

from varisheet.generator.model.loading import ExerciseFile, find_exercise
from varisheet.generator.model.option_keys import options_in
from varisheet.generator.model.structure_names import options_of
from varisheet.generator.output.writers.style import Style
from varisheet.generator.sheet.plan import plan_exercise
from varisheet.generator.variants.space import Space

from support import course_exercises as course
from support.beam_elements import Elements
from support.courses import Course

# Each beam from the clamp A: points, and lengths in a, with any load after a colon. A minus is upwards or
# anticlockwise. Sheet files and records name these structures, so they must never change.
BEAMS = {
    "load=force+force overhang=no": "1 C:-F_1 2 D:F_2 1 B",
    "load=force+force overhang=yes": "1 C:-F_1 2 B 1 D:F_2",
    "load=force+couple overhang=no": "2 C:F 1 D:M 1 B",
    "load=force+uniform overhang=no": "2 C:-F 1 D 2:q B",
    "load=force+uniform overhang=yes": "1 C:-F 2 B 1:q D",
    "load=couple+force overhang=no": "1 C:-M 2 D:F 1 B",
    "load=couple+force overhang=yes": "2 C:-M 2 B 1 D:F",
    "load=couple+uniform overhang=no": "1 C:-M 1 D 1:q B",
    "load=couple+uniform overhang=yes": "1 C:-M 3 B 1:q D",
    "load=uniform+force overhang=no": "2:-q C 1 D:F 2 B",
    "load=uniform+force overhang=yes": "1:-q C 2 B 1 D:F",
    "load=uniform+couple overhang=no": "1:q C 1 D:M 1 B",
}
MEMBERS = [f"support={support} {beam}" for support in ("roller", "spring", "tie") for beam in BEAMS]
NUMBERS = ["F_B", "sigma_max", "k", "w_C"]
VARIANTS = 500


@cache
def family():
    return ExerciseFile(find_exercise("beam-indeterminate"))


@cache
def drawn(structure):
    """Every quantity, in its own unit, for variants that a student may get."""
    member = family().member(structure)
    space = Space(plan_exercise(member, family().path, Style(course.wording("en"))).slots[0][0], "test")
    values = member.floats(space.givens(space.usable(VARIANTS)))
    assert (space.waived, len(values["a"])) == ([], VARIANTS)
    return values


def agree(found, keys):
    return np.all([np.isclose(abs(found[n]), abs(keys[n]), rtol=0.01, atol=0) for n in NUMBERS], axis=0)


def governing(structure):
    """The words of the right option, for each variant drawn."""
    member = family().member(structure)
    words = [
        member.definition.text(o, course.wording("en")) for o in member.definition.question("section").options
    ]
    keys = member.float_answer(drawn(structure), "section")
    return [" and ".join(words[place] for place in options_in(int(key))) for key in keys]


def by_elements(structure, g):
    """Solve a member for givens in SI units."""
    support, _, described = structure.removeprefix("support=").partition(" ")
    tie_area = pi * g.d_t**2 / 4 if support == "tie" else None
    compliance = g.l / (g.E * tie_area) if tie_area else getattr(g, "c_p", 0)
    beam = Elements().node("A", clamp=True)
    for word in BEAMS[described].split():
        place, _, load = word.partition(":")
        size = getattr(g, load.lstrip("-"), 0) * (-1 if load.startswith("-") else 1)
        if place.isdigit():
            beam.span(int(place) * g.a, g.E * pi * g.d**4 / 64, size)
        elif place == "B":
            beam.node("B", held=support == "roller", compliance=compliance)
        else:
            beam.node(place, **{"couple" if "M" in load else "force": size})
    beam.solve()
    W, stresses = pi * g.d**3 / 32, []
    for span in beam.spans:
        stresses += [(abs(beam.moment(*span, end)) / W, f"section {span[end]}") for end in (0, 1)]
        # A hair less, so that a greatest moment at an end counts for that point.
        stresses.append(((1 - 1e-9) * beam.greatest_moment(*span) / W, "between the named points"))
    bending = max(stresses)
    stress, where = max(bending, (beam.reaction("B") / tie_area, "the tie")) if tie_area else bending
    return [beam.reaction("B"), bending[0], g.sigma_K / stress, beam.deflection("C")], where


def test_the_members_ask_the_same_and_are_of_like_length():
    members = [member.definition for member in family().members(family().structures())]
    assert sorted(member.structure for member in members) == sorted(MEMBERS)
    assert {tuple(member.questions) for member in members} == {("F_B", "section", "sigma_max", "k", "w_C")}
    assert all(13 <= len(member.steps) <= 21 for member in members)


@pytest.mark.parametrize("structure", MEMBERS)
def test_a_member_agrees_with_finite_elements(structure):
    member, places = family().member(structure), governing(structure)
    values = member.in_si(drawn(structure))
    for at in {1, 2, 3, *map(places.index, set(places))}:
        givens = SimpleNamespace(**{name: values[name][at] for name in member.definition.example})
        numbers, where = by_elements(structure, givens)
        assert [values[name][at] for name in NUMBERS] == pytest.approx(numbers, rel=1e-6)
        assert places[at] == where


@pytest.mark.parametrize("structure", MEMBERS)
def test_a_member_has_answers_that_vary(structure):
    member, values, places = family().member(structure), drawn(structure), governing(structure)
    for name in NUMBERS:
        assert np.isclose(values[name], np.median(values[name]), rtol=0.01, atol=0).mean() < 0.05
    assert max(map(places.count, set(places))) / len(places) < 0.8
    assert member.broken_constraints(member.exact(member.definition.example)) == []


def test_every_option_is_right_somewhere_and_none_often():
    places = [place for structure in MEMBERS for place in governing(structure)]
    shares = [places.count(place) / len(places) for place in set(places)]
    assert len(shares) == 6
    assert 0.03 < min(shares) < max(shares) < 0.3


@pytest.mark.parametrize("structure", MEMBERS)
def test_no_other_members_formulas_earn_full_marks(structure):
    keys = drawn(structure)
    own = {name: keys[name] for name in family().member(structure).definition.example}
    force = own.get("F", own.get("F_2"))
    if force is not None:  # A copier is not put off by another name.
        own = dict.fromkeys(("F", "F_1", "F_2"), force) | own
    lucky = []
    for other in (family().member(other) for other in MEMBERS if other != structure):
        known, names = other.example_floats() | own, other.definition.example.keys()
        passes = agree(other.floats({name: known[name] for name in names}), keys)
        # The few variants that pass by luck are not dealt.
        assert not (names <= own.keys() and passes.mean() > 0.01), other.definition.structure
        lucky.append(passes.mean())
    # Where they lack a given and keep the classmate's, that tie may happen to be as soft as their spring.
    assert np.mean(lucky) < 0.003


@pytest.mark.parametrize("structure", MEMBERS)
def test_the_mistakes_are_those_of_other_beams(structure):
    member, keys, support = family().member(structure), drawn(structure), options_of(structure)["support"]
    givens = {name: keys[name] for name in member.definition.example}
    assert member.floats(givens, mistake="clamp_as_pin")["M_A"] == pytest.approx(0, abs=1e-9)
    if support != "roller":
        rigid = family().member(structure.replace(support, "roller"))
        expected = rigid.floats({name: givens[name] for name in rigid.definition.example})
        assert member.floats(givens, mistake=f"rigid_{support}")["F_B"] == pytest.approx(expected["F_B"])
        assert min(expected["F_B"] / keys["F_B"]) > 1.02


@pytest.mark.parametrize("structure", MEMBERS)
def test_the_key_is_clean_and_names_the_right_option(structure):
    member, values, places = family().member(structure), drawn(structure), governing(structure)
    pages = course.pages_of(member)
    for place in set(places):
        at = places.index(place)
        givens = {name: Fraction(str(values[name][at])) for name in member.definition.example}
        blocks = course.key_blocks(pages, givens)
        course.assert_pictures_are_clean(blocks)
        assert [block for block in blocks if getattr(block, "may_be_too_wide", False)] == []
        ending = f" {place[-1]}," if place.startswith("section") else place.removesuffix("the named points")
        assert ending in blocks[-1].content[0]


@pytest.mark.parametrize(
    ("language", "shown"),
    [
        ("en", "The beam carries the couple M at C and the uniform load q from B to D"),
        ("cs", "podle obrázku silová dvojice M v bodě C a rovnoměrné zatížení q mezi body B a D"),
    ],
)
def test_the_statement_names_the_members_own_loads(language, shown):
    member = family().member("support=tie load=couple+uniform overhang=yes")
    assert shown in " ".join(course.key_text(member, language).split())


def test_a_load_taken_the_wrong_way_is_not_put_down_to_a_negative_length(tmp_path):
    member = family().member("support=roller load=couple+force overhang=no")
    narrowed = 'givens = { support = "roller", load = "couple+force", overhang = false }'
    course = Course.of(tmp_path, f'exercise = "beam-indeterminate"\n{narrowed}', 12)
    record, typed = course.record, {}
    for student in record.students:
        givens = {name: float(value) for name, value in student.variants[0].givens.items()}
        values = member.floats(givens | {"M": -givens["M"]})
        numbers = record.problems[0, 0].number_questions
        typed[student.id] = {one.label: float(member.float_answer(values, one.name)) for one in numbers}
    course.grade(typed)
    slips = {row["slip"].partition(" = -")[0] for row in course.table("details") if " = -" in row["slip"]}
    assert slips and slips <= {"M", "F"}
