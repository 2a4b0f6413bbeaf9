import re
from functools import cache
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

from varisheet.generator.documents.blocks import Picture
from varisheet.generator.documents.figures.figure import contents
from varisheet.generator.model.loading import ExerciseFile, find_exercise
from varisheet.generator.output.writers.style import Style
from varisheet.generator.sheet.plan import plan_exercise
from varisheet.generator.variants.space import Space

from support import course_exercises as course
from support.numerical_torsion import NumericalShaft, Part

# Sheet files and records use these names, so they may never change.
SECTIONS = {
    "thick=I bored=III": ("thick", "thin", "tube"),
    "thick=II bored=I": ("tube", "thick", "thin"),
    "thick=III bored=II": ("thin", "tube", "thick"),
}
LOADS = {  # m on each segment, and M at each joint
    "distributed=I torque=II-III": ((1, 0, 0), (0, 0, 1, 0)),
    "distributed=I+II torque=II-III": ((1, 1, 0), (0, 0, 1, 0)),
    "distributed=II torque=I-II": ((0, 1, 0), (0, 1, 0, 0)),
    "distributed=II torque=II-III": ((0, 1, 0), (0, 0, 1, 0)),
    "distributed=II+III torque=I-II": ((0, 1, 1), (0, 1, 0, 0)),
    "distributed=III torque=I-II": ((0, 0, 1), (0, 1, 0, 0)),
}
SHAFTS = {
    f"{order} {loading} sense={sense}": (sections, spread, tuple(sign * one for one in points))
    for order, sections in SECTIONS.items()
    for loading, (spread, points) in LOADS.items()
    for sense, sign in (("same", 1), ("opposite", -1))
}
QUESTIONS = ["M_A", "M_B", "segment", "tau_max", "phi_II"]
each_member = pytest.mark.parametrize("structure", SHAFTS)


@cache
def members():
    file = ExerciseFile(find_exercise("shaft-mixed"))
    return {member.definition.structure: member for member in file.members(file.structures())}


@cache
def drawn(structure):
    """The givens of 500 different variants that could be handed out."""
    plan = plan_exercise(members()[structure], find_exercise("shaft-mixed"), Style(course.wording("en")))
    space = Space(plan.slots[0][0], "test")
    picks = space.usable(500)
    assert space.waived == []
    return space.givens(picks)


def keys(structure, givens, mistake=None):
    member = members()[structure]
    values = member.floats(givens, mistake=mistake)
    return np.array([member.float_answer(values, name) for name in QUESTIONS])


def by_quadrature(structure, givens, **instead):
    """The answers in N*m, MPa and degrees. `instead` gives a kind of section the sizes of another kind."""
    g, (sections, spread, points) = SimpleNamespace(**givens), SHAFTS[structure]
    sizes = {"thick": (g.D / 1e3, 0), "thin": (g.d / 1e3, 0), "tube": (g.D / 1e3, g.d0 / 1e3)}
    parts = []
    for length, section, share in zip((g.a, g.b, g.c), sections, spread, strict=True):
        diameter, bore = sizes[instead.get(section, section)]
        parts.append(Part(length / 1e3, diameter, diameter, g.G * 1e9, bore, share * g.m))
    shaft = NumericalShaft(parts, g.M * np.array(points), [0, 3])
    stresses = abs(shaft.stress).max(axis=1) / 1e6
    return np.abs([*shaft.reactions, 2 ** stresses.argmax(), stresses.max(), np.degrees(shaft.twists[1])])


def variant(structure, row):
    return {name: values[row] for name, values in drawn(structure).items()}


def test_the_members_are_of_like_difficulty_and_none_mirrors_another():
    assert members().keys() == SHAFTS.keys()
    assert {tuple(member.definition.questions) for member in members().values()} == {tuple(QUESTIONS)}
    assert len({frozenset(member.definition.steps) for member in members().values()}) == 1
    assert not {sections[::-1] for sections in SECTIONS.values()} & set(SECTIONS.values())
    for language in ("en", "cs"):
        statements = {member.definition.statement.by_language[language] for member in members().values()}
        assert len(statements) == len(SHAFTS)


@each_member
def test_the_keys_agree_with_quadrature(structure):
    for row in range(5):
        givens = variant(structure, row)
        assert keys(structure, givens) == pytest.approx(by_quadrature(structure, givens), rel=1e-6)


@each_member
def test_the_mistakes_give_the_answers_of_the_shaft_that_was_solved_instead(structure):
    givens = variant(structure, 0)
    numbers = [0, 1, 3, 4]  # without its bore, the tube may tie with its neighbour
    expected = by_quadrature(structure, givens, tube="thick")[numbers]
    assert keys(structure, givens, "bore_ignored")[numbers] == pytest.approx(expected, rel=1e-6)
    expected = by_quadrature(structure, givens | {"M": -givens["M"]})
    assert keys(structure, givens, "wrong_sense") == pytest.approx(expected, rel=1e-6)
    expected = by_quadrature(structure, givens, tube="thin", thick="thin")
    assert keys(structure, givens, "equal_stiffness")[:2] == pytest.approx(expected[:2], rel=1e-6)


@each_member
def test_no_other_members_formulas_and_no_mistake_earn_full_marks(structure):
    givens = drawn(structure)
    right = keys(structure, givens)
    assert right.shape[1] == 500
    wrong = {other: keys(other, givens) for other in SHAFTS if other != structure}
    wrong |= {name: keys(structure, givens, name) for name in members()[structure].definition.mistakes}
    assert [name for name, found in wrong.items() if (abs(found / right - 1) <= 0.01).all(axis=0).any()] == []


def test_the_answers_move_with_the_numbers():
    shares = []
    for structure in SHAFTS:
        found = dict(zip(QUESTIONS, keys(structure, drawn(structure)), strict=True))
        governing = found.pop("segment")
        shares.append([np.mean(governing == 2**place) for place in range(3)])
        for one, other in combinations([*found.values(), drawn(structure)["M"]], 2):
            assert np.mean(abs(one / other - 1) <= 0.01) < 0.1
    commonest = np.max(shares, axis=1)
    assert commonest.max() < 0.83
    assert np.mean(commonest <= 0.75) > 0.8
    assert np.mean(shares, axis=0).min() > 0.2


@each_member
def test_the_key_names_the_governing_segment_and_the_figure_shows_it(structure):
    member = members()[structure]
    example = member.definition.example
    assert member.broken_constraints(member.exact(example)) == []
    blocks = course.key_blocks(course.pages_of(member), example)
    course.assert_pictures_are_clean(blocks)
    figure = next(block.figure for block in blocks if isinstance(block, Picture))
    labels = sorted(contents(figure)[1], key=lambda label: label.box[0])
    assert [label.content for label in labels if label.content in ("I", "II", "III")] == ["I", "II", "III"]
    governing = by_quadrature(structure, {name: float(value) for name, value in example.items()})[2]
    said = re.findall(
        r"acts at the surface .*segment (I+)|The stress is greatest in", course.key_text(member)
    )
    assert said == ["I" * int(governing).bit_length()]
