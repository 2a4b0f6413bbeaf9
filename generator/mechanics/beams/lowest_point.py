"""Where an integrated elastic line is lowest between two supports."""

from typing import NamedTuple

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.coordinate import Field
from varisheet.generator.mechanics.beams.integration import Integration
from varisheet.generator.mechanics.beams.key import phrase
from varisheet.generator.mechanics.beams.structure import Kind, Point


class _Start(NamedTuple):
    """A field, and the state of the beam where it begins."""

    name: str
    field: Field
    shear: sympy.Expr
    moment: sympy.Expr
    slope: sympy.Expr

    @property
    def is_past_the_lowest(self) -> sympy.Basic:
        """Under downward forces the beam sags along one stretch only, and that holds the lowest point."""
        rises = sympy.Ge(self.moment, 0, evaluate=False) & sympy.Le(self.slope, 0, evaluate=False)
        return rises | (sympy.Lt(self.moment, 0, evaluate=False) & sympy.Lt(self.shear, 0, evaluate=False))


def lowest_point(line: Integration, start: Point, end: Point) -> tuple[sympy.Symbol, sympy.Symbol]:
    """Its place and its deflection."""
    _check_span(line, start, end)
    key, along = line.key, line.along
    key.heading("displacements")
    line.write_constants()
    key.introduce(phrase("line.lowest", first=start.name, last=end.name))
    fields = [
        (name, field) for name, field in line.fields(start.member) if start.index <= field.start < end.index
    ]
    starts = [_start_of(line, name, field) for name, field in fields]
    # Of these the first that holds picks the field.
    reached = [following.is_past_the_lowest for following in starts[1:]] + [sympy.true]
    places, no_earlier = [], sympy.true
    for here, is_reached in zip(starts, reached, strict=True):
        slope = rf"{key.sketch.latex(line.stiffness)}\,{line.name_of(here.name, Kind.COUPLE)}"
        level = key.chain(slope, _slope_from(line, here), sympy.S.Zero)
        key.say(phrase("line.lowest_in", field=here.name), level, when=no_earlier & is_reached)
        places += [(root, is_reached & case) for root, case in _level_places(line, here)]
        no_earlier &= ~is_reached
    unit = key.length_unit(along.place(end.index))
    place = key.step("x_w_max", sympy.Piecewise(*places), unit, latex="x_m")
    depths = [line.curve(here.field, Kind.FORCE, x=place) / line.stiffness for here in starts]
    depth = key.step(
        "w_max", sympy.Piecewise(*zip(depths, reached, strict=True)), "mm", phrase("line.greatest")
    )
    key.require(depth > 0, place > along.place(start.index), place < along.place(end.index))
    return place, depth


def _check_span(line: Integration, start: Point, end: Point) -> None:
    between = [a for a in line.statics.actions if a.start.index < end.index and a.end.index > start.index]
    is_plain = all(a.kind is Kind.FORCE and a in line.structure.loads and a.size.is_positive for a in between)
    if not (start.support and end.support and between and is_plain):
        raise InputError(
            f"The greatest deflection between {start.name} and {end.name} has a formula only if these are "
            "neighbouring supports, from left to right, with downward point forces alone between them."
        )


def _start_of(line: Integration, name: str, field: Field) -> _Start:
    key, point = line.key, line.along.points[field.start]

    def named(label: str, formula: sympy.Expr, unit: str, origin: str = "") -> sympy.Expr:
        return formula if formula.is_Atom else key.step(label, formula, unit, origin=origin)

    side = field.start if line.statics.has_couple(point) else point.sides[0]
    slope = line.curve(field, Kind.COUPLE, field.start) / line.stiffness
    return _Start(
        name,
        field,
        named(f"T_{name}", line.along.shear(field.terms), key.force_unit),
        named(f"M_{point.name}", line.statics.moment(point, side), key.moment_unit),
        named(f"phi_{point.name}", slope, "rad", line.name_of(name, Kind.COUPLE, field.start)),
    )


def _slope_from(line: Integration, start: _Start) -> sympy.Expr:
    """EJ times the slope, by the state of the beam where the field begins."""
    u = line.along.x - line.along.place(start.field.start)
    return ordered_sum(line.stiffness * start.slope, -start.moment * u, -start.shear * u**2 / 2)


def _level_places(line: Integration, start: _Start) -> list[tuple[sympy.Expr, sympy.Basic]]:
    """The root of `_slope_from` at which the beam sags."""
    place, turn = line.along.place(start.field.start), line.stiffness * start.slope
    shear, moment = start.shear, start.moment
    if turn == 0:
        return [(place - 2 * moment / shear, sympy.true)]
    if moment == 0:
        return [(place + sympy.sqrt(2 * turn / shear), sympy.true)]
    root = sympy.sqrt(ordered_sum(moment**2, 2 * shear * turn))
    return [
        (ordered_sum(place, turn / moment), sympy.Eq(shear, 0, evaluate=False)),
        (ordered_sum(place, ordered_sum(root, -moment) / shear), sympy.true),
    ]
