import math

import numpy as np
import pytest

from varisheet import Exercise, Figure
from varisheet.generator.documents.blocks import Picture
from varisheet.generator.documents.figures.figure import bounds, contents
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.key_writer import Convention, KeyWriter
from varisheet.generator.mechanics.sections.views import cross_section
from varisheet.mechanics import Circle, Rectangle, Strips, Tube

from support.course_exercises import assert_pictures_are_clean


def outlines(figure):
    return [outline for shape in contents(figure)[0] for outline in shape.outlines]


def test_hatching_fills_a_ring_and_leaves_its_hole():
    figure = Figure()
    drafting.hatch(figure, *(drafting.arc((0, 0), (r, r), 0, 360) for r in (20, 10)), pitch=0.5)
    lines = np.array(outlines(figure))
    assert np.hypot(*lines.mean(axis=1).T).min() > 9.9
    assert sum(math.dist(*line) for line in lines) * 0.5 == pytest.approx(math.pi * 300, rel=0.01)


@pytest.mark.parametrize(
    ("side", "expected"),
    [("left", (-3, -5.5, 0.5, 5.5)), ("right", (-0.5, -5.5, 3, 5.5)), ("below", (-5.5, -3, 5.5, 0.5))],
)
def test_a_wall_is_hatched_on_its_side(side, expected):
    figure = Figure()
    drafting.wall(figure, (0, 0), 10, side)
    assert bounds(figure) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("lengths", "places"),
    [([1, 3], [0, 25, 100]), ([1, 50, 50], [0, 14, 57, 100]), ([1] * 9 + [50], list(range(0, 101, 10)))],
)
def test_short_parts_are_lengthened(lengths, places):
    assert drafting.schematic_places(lengths, 100) == pytest.approx(places)


@pytest.mark.parametrize("sense", [1, -1])
def test_a_positive_torque_passes_downwards_in_front(sense):
    figure = Figure()
    drafting.turning_arrow(figure, (0, 0), 5, 4, sense, "thick")
    curve, (tip, *_) = outlines(figure)
    assert sense * curve[0][1] > 5
    assert sense * tip[1] < -8


@pytest.mark.parametrize(
    ("section", "labels"),
    [
        (lambda a, t: Circle(a), [r"$\varnothing a$"]),
        (lambda a, t: Tube(a, 5 * t), [r"$\varnothing a$", r"$\varnothing 5\,t$"]),
        (lambda a, t: Rectangle(t, a), ["$t$", "$a$"]),
        (lambda a, t: Strips((a, t), (2 * a, t), (a, t), shape="C"), ["$a$", "$t$", r"$2\,a$", "$t$"]),
        (lambda a, t: Strips((a, t), (a, t), shape="T"), ["$a$", "$t$", "$a$", "$t$"]),
        (lambda a, t: Strips((a, t), (a, t), shape="L"), ["$a$", "$t$", "$a$", "$t$"]),
    ],
)
def test_a_cross_section_carries_its_sizes(section, labels):
    ex, figure = Exercise("e", title=""), Figure()
    sizes = ex.given("a", 60, "mm"), ex.given("t", 6, "mm")
    cross_section(figure, KeyWriter(ex, Convention("beam", {})), section(*sizes), (0, 0), 30)
    assert [label.content for label in contents(figure)[1]] == labels
    assert_pictures_are_clean([Picture(figure)])
