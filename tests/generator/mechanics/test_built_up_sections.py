"""Built-up and rolled sections, against `sectionproperties` and polygons cut by `shapely`."""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pytest
import shapely
from sectionproperties.analysis import Section
from sectionproperties.pre import CompoundGeometry, Geometry
from sectionproperties.pre.library import i_section
from shapely import affinity

from varisheet import Exercise
from varisheet.generator.base.messages import InputError
from varisheet.mechanics import Circle, Composite, CrossSection, Rectangle, Rolled, Tube

from support.random_structures import Dice, composed, refused, variants_of

LEAST = {"size": 0, "stress": 1.0}
CORNERS, STEEL_KG_PER_M3 = 180, 7850


class Shape(NamedTuple):
    """A shape of the kit's, and how to make its polygon in mm from a function that gives sizes in mm."""

    section: Any
    height: Any
    outline: Any


def disc(diameter):
    """A polygon of the circle's area, whose flat top and bottom lie just inside the circle."""
    step = 2 * math.pi / CORNERS
    radius, angles = diameter / 2 * math.sqrt(step / math.sin(step)), step * (np.arange(CORNERS) + 0.5)
    return shapely.Polygon(radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def rectangle(b, h):
    return Shape(Rectangle(b, h), h, lambda mm: shapely.box(-mm(b) / 2, -mm(h) / 2, mm(b) / 2, mm(h) / 2))


def circle(d):
    return Shape(Circle(d), d, lambda mm: disc(mm(d)))


def tube(D, d):
    return Shape(Tube(D, d), D, lambda mm: disc(mm(D)) - disc(mm(d)))


def rolled_outline(row):
    outline = i_section(d=row.h, b=row.b, t_f=row.t_f, t_w=row.t_w, r=row.r, n_r=24).geom
    return affinity.translate(outline, -row.b / 2, -row.h / 2)


def rolled(dice):
    names = dice.sample([name for name in Rolled.table if name.startswith("IPE")], 3)
    section, rows = Rolled(dice.ex, *names), {Rolled.table[name].h: Rolled.table[name] for name in names}
    return Shape(section, section.height, lambda mm: rolled_outline(rows[mm(section.height)]))


def analysed(outline):
    parts = [Geometry(one) for one in shapely.get_parts(outline)]
    geometry = parts[0] if len(parts) == 1 else CompoundGeometry(parts)
    section = Section(geometry.create_mesh(mesh_sizes=[0], coarse=True))
    section.calculate_geometric_properties()
    return section


def first_moment(outline, level, axis):
    above = outline & shapely.box(-1e4, level, 1e4, 1e4)
    return above.area * (above.centroid.y - axis)


class Built:
    """Shapes that are stacked from the top down, shapes that are placed, and holes."""

    def __init__(self, stacked=(), placed=(), holes=(), levels=(), is_upright=True, rel=1e-6):
        self.levels, self.is_upright, self.rel, self.holes = levels, is_upright, rel, holes
        self.section = Composite(
            *(shape.section for shape in stacked),
            *((shape.section, x, y) for shape, x, y in placed),
            holes=[(shape.section, x, y) for shape, x, y in holes],
        )
        self.solids = [
            (shape, 0, sum(under.height for under in stacked[n + 1 :]) + shape.height / 2)
            for n, shape in enumerate(stacked)
        ] + list(placed)

    def outline(self, mm):
        def union(parts):
            outlines = [affinity.translate(shape.outline(mm), mm(x), mm(y)) for shape, x, y in parts]
            return shapely.union_all(outlines, grid_size=1e-6)

        return union(self.solids) - union(self.holes)


def size(dice, low=10, high=120):
    return dice.given(dice.choice("bht"), low, high, "mm", 0)


def stack(dice):
    shapes = [rectangle(size(dice), size(dice)) for _ in range(dice.randint(2, 4))]
    joint = sum(shape.height for shape in shapes[dice.randint(1, len(shapes) - 1) :])
    return Built(shapes, levels=[joint, size(dice, 5, 19)])


def symmetric_i(dice):
    flange, web = rectangle(size(dice, 60), size(dice, 8, 20)), rectangle(size(dice, 5, 20), size(dice, 60))
    return Built([flange, web, flange], levels=[flange.height, flange.height + web.height])


def channel(dice):
    """It opens upwards, and its origin is anywhere."""
    b, h, t, shift = size(dice, 60), size(dice, 40), size(dice, 5, 20), dice.sign() * size(dice)
    walls = [(rectangle(t, h), shift + side * (b + t) / 2, shift + h / 2) for side in (-1, 1)]
    return Built(placed=[*walls, (rectangle(b, t), shift, shift + t / 2)], levels=[t, h / 2])


def channel_on_its_side(dice):
    b, h, t = size(dice, 40), size(dice, 60), size(dice, 5, 20)
    flanges = [(rectangle(b, t), (b + t) / 2, side * (h - t) / 2) for side in (-1, 1)]
    return Built(placed=[(rectangle(t, h), 0, 0), *flanges], levels=[t, h - t])


def box(dice):
    b, h, t, floor = size(dice, 60), size(dice, 70), size(dice, 5, 20), size(dice, 5, 40)
    hole = (rectangle(b - 2 * t, h - t - floor), 0, (h - t + floor) / 2)
    return Built([rectangle(b, h)], holes=[hole], levels=[floor, h - t])


def notched(dice):
    """The hole reaches the edge."""
    b, h, t = size(dice, 60), size(dice, 70), size(dice, 5, 20)
    return Built([rectangle(b, h)], holes=[(rectangle(b - 2 * t, h - t), 0, (h - t) / 2)], levels=[h - t])


def drilled(dice):
    b, h, d, y = size(dice, 90), size(dice, 100), size(dice, 15, 35), size(dice, 25, 75)
    holes = [(circle(d), side * b / 4, y) for side in (-1, 1)]
    return Built([rectangle(b, h)], holes=holes, levels=[y, y + d / 4, y - d / 2 - d / 9], rel=1e-3)


def eccentric_bore(dice):
    D, d, e = size(dice, 90), size(dice, 20, 50), size(dice, 5, 18)
    hole = (dice.choice((circle(d), rectangle(d, d / 2))), 0, dice.sign() * e)
    return Built(placed=[(circle(D), 0, 0)], holes=[hole], levels=[D / 3], rel=1e-3)


def round_on_a_plate(dice):
    D, t = size(dice, 60), size(dice, 5, 12)
    shape = dice.choice((circle(D), tube(D, D - 2 * t)))
    return Built([shape, rectangle(size(dice, 30, 60), t)], levels=[t / 2, t + D / 2], rel=1e-3)


def two_tubes_and_a_web(dice):
    D, t, h = size(dice, 30, 60), size(dice, 3, 8), size(dice, 80)
    return Built([tube(D, D - 2 * t), rectangle(t, h), tube(D, D - 2 * t)], levels=[D + h / 3], rel=1e-3)


def three_bars_in_a_bundle(dice):
    """They do not touch, though the squares around them overlap."""
    d = size(dice, 20, 60)
    placed = [(circle(d), -11 * d / 20, 0), (circle(d), 11 * d / 20, 0), (circle(d), 0, 9 * d / 10)]
    return Built(placed=placed, rel=1e-3)


def rolled_alone(dice):
    shape = rolled(dice)
    return Built([shape], levels=[shape.height / 3, shape.height / 50, 49 * shape.height / 50], rel=6e-3)


def rolled_with_a_plate(dice):
    shape, plate = rolled(dice), rectangle(size(dice, 30, 60), size(dice, 4, 8))
    if dice.chance(0.5):
        return Built([plate, shape], levels=[shape.height, shape.height / 50], rel=6e-3)
    return Built([shape, plate], levels=[plate.height, shape.height / 2], rel=6e-3)


def rolled_side_by_side(dice):
    shape, x = rolled(dice), size(dice, 100, 150)
    return Built(placed=[(shape, -x, 0), (shape, x, 0)], rel=6e-3)


def angle(dice):
    b, h, t = size(dice, 40), size(dice, 40), size(dice, 5, 20)
    legs = [(rectangle(t, h), t / 2, h / 2), (rectangle(b - t, t), (b + t) / 2, t / 2)]
    return Built(placed=legs, is_upright=False)


KINDS = [stack] * 3 + [rolled_with_a_plate] * 2 + [symmetric_i, channel, channel_on_its_side, box, notched]
KINDS += [drilled, eccentric_bore, round_on_a_plate, two_tubes_and_a_web, three_bars_in_a_bundle]
KINDS += [rolled_alone, rolled_side_by_side, angle]


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_a_random_section_agrees_with_its_polygon(seed, kind):
    dice = Dice(seed)
    built, force = kind(dice), dice.given("V", 5, 50, "kN")
    section = CrossSection(dice.ex, built.section)
    calls = {"size A": (section.area,), "size y": (section.centroid,)}
    calls |= {"size I_x": (section.second_moment,), "size I_y": (section.second_moment_y,)}
    cuts = [
        (None, False),
        *((at, above) for at in built.levels for above in (False, True)),
    ] * built.is_upright
    calls |= {
        f"stress {cut}": (partial(section.shear_stress, at=cut[0], above=cut[1]), force) for cut in cuts
    }
    if built.is_upright:
        calls |= {"size top": (section.top_modulus,), "size bottom": (section.bottom_modulus,)}
    results = dice.in_any_order(calls)

    for variant, _, _ in composed(variants_of(dice.ex, others=1)):
        outline = built.outline(lambda formula, variant=variant: round(1000 * variant(formula), 6))
        true, bottom = analysed(outline), outline.bounds[1]
        (about_x, about_y, _), axis = true.get_ic(), true.get_c()[1]
        expected = {"size A": true.get_area() / 1e6, "size y": (axis - bottom) / 1e3}
        expected |= {"size I_x": about_x / 1e12, "size I_y": about_y / 1e12}
        if built.is_upright:
            expected |= {"size top": true.get_z()[0] / 1e9, "size bottom": true.get_z()[1] / 1e9}
        for at, above in cuts:
            level = (axis if at is None else bottom + 1000 * variant(at)) + (1e-5 if above else -1e-5)
            width = (outline & shapely.LineString([(-1e4, level), (1e4, level)])).length
            stress = variant(force) * first_moment(outline, level, axis) / (about_x * width)
            expected[f"stress {at, above}"] = 1e6 * stress
        variant.assert_agrees(results, expected, LEAST, max(built.rel, 1e-5))
        formulas = built.section.area, built.section.second_moment, built.section.second_moment_y
        assert list(map(variant, formulas)) == pytest.approx(
            [expected[f"size {name}"] for name in ("A", "I_x", "I_y")], rel=built.rel, abs=0
        )


@pytest.mark.parametrize("name", Rolled.table)
def test_a_row_of_the_table_follows_from_its_sizes(name):
    row = Rolled.table[name]
    outline = rolled_outline(row)
    true = analysed(outline)
    assert row.h == int(name.split()[1])
    assert (row.A, row.I_x, row.I_y, row.W_x, row.Q_x, row.mass) == pytest.approx(
        (
            true.get_area() / 1e2,
            true.get_ic()[0] / 1e4,
            true.get_ic()[1] / 1e4,
            true.get_z()[0] / 1e3,
            first_moment(outline, 0, 0) / 1e3,
            true.get_area() / 1e6 * STEEL_KG_PER_M3,
        ),
        rel=4e-3,
    )


def test_no_student_gets_a_hole_that_breaks_out_of_its_part():
    ex = Exercise("plate", title="Plate")
    h, d = ex.given("h", 100, "mm"), ex.given("d", [10, 20, 50, 60, 70], "mm", example=20)
    CrossSection(ex, Composite(Rectangle(h, h), holes=[(Circle(d), 0, h / 5)])).area()
    assert {variant.givens["d"] for variant in variants_of(ex, others=20)} == {10, 20}


def skew(a):
    return Composite((Rectangle(a, 4 * a), 0, 2 * a), (Rectangle(2 * a, a), 3 * a / 2, a / 2))


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda a: Composite(), "mechanics.bad_part"),
        (lambda a: Composite(a), "mechanics.bad_part"),
        (lambda a: Composite((Circle(a), a)), "mechanics.bad_part"),
        (lambda a: Composite(Composite(Circle(a))), "mechanics.bad_part"),
        (lambda a: Composite(Circle(a), holes=[Circle(a / 2)]), "mechanics.bad_part"),
        (lambda a: Composite(Circle(a), holes=(Circle(a / 2), 0, 0)), "mechanics.bad_part"),
        (lambda a: Composite((Circle(a), 0, 5)), "mechanics.wrong_dimension"),
        (lambda a: Composite(Rectangle(a, a), (Circle(a), 0, a)), "mechanics.misplaced_part"),
        (lambda a: Composite(Rectangle(a, a), holes=[(Circle(a / 2), 0, 0)]), "mechanics.misplaced_part"),
        (lambda a: Composite(Circle(a), holes=[(Circle(a / 4), a / 3, a / 6)]), "mechanics.misplaced_part"),
        (lambda a: Composite(Tube(a, a / 2), holes=[(Circle(a / 4), 0, a / 2)]), "mechanics.misplaced_part"),
        (lambda a: Composite(Circle(a), holes=[(Circle(a / 2), 0, a / 2)] * 2), "mechanics.misplaced_part"),
        (
            lambda a: Composite(Rectangle(a, a), holes=[(Rectangle(a, a / 2), 0, 3 * a / 4)]),
            "mechanics.misplaced_part",
        ),
        (skew, "mechanics.skew_section"),
    ],
)
def test_a_bad_section_is_refused(make, code):
    ex = Exercise("section", title="Section")
    with refused(code):
        CrossSection(ex, make(ex.given("a", 20, "mm"))).top_modulus()


@pytest.mark.parametrize(("height", "above"), [(3, False), (2, True)])
def test_a_shear_stress_outside_the_section_is_refused(height, above):
    ex = Exercise("section", title="Section")
    a, force = ex.given("a", 20, "mm"), ex.given("V", 5, "kN")
    section = CrossSection(ex, Rectangle(a, 2 * a))
    with pytest.raises(InputError):
        section.shear_stress(force, at=height * a, above=above)


def test_an_unknown_rolled_section_is_refused():
    with refused("mechanics.unknown_rolled"):
        Rolled(Exercise("joist", title="Joist"), "IPE 200", "IPE 210")
