"""Where an integrated elastic line is lowest in a span with point forces, for which there is a formula."""

from typing import NamedTuple

import sympy

from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.coordinate import Field
from varisheet.generator.mechanics.beams.integration import Integration
from varisheet.generator.mechanics.beams.structure import LoadKind, Node


class _Start(NamedTuple):
    """A field, and the state of the beam where it begins."""

    name: str
    field: Field
    shear: sympy.Expr
    moment: sympy.Expr
    slope: sympy.Expr

    @property
    def is_past_the_lowest(self) -> sympy.Basic:
        """The condition for that. Under downward forces only one stretch sags, and it holds the point."""
        rises = sympy.Ge(self.moment, 0, evaluate=False) & sympy.Le(self.slope, 0, evaluate=False)
        return rises | (sympy.Lt(self.moment, 0, evaluate=False) & sympy.Lt(self.shear, 0, evaluate=False))


def lowest_point(
    line: Integration, start: Node, end: Node, place_name: str | None, depth_name: str | None
) -> tuple[sympy.Symbol, sympy.Symbol]:
    """Write the steps for its place and its deflection, under the author's names if there are any."""
    key, along = line.key, line.along
    key.heading("displacements")
    line.write_constants()
    key.introduce(key.phrase("line.lowest", first=start.name, last=end.name))
    between = range(start.index, end.index)
    fields = [(name, field) for name, field in line.fields(start.member) if field.start in between]
    starts = [_start_of(line, name, field) for name, field in fields]
    # Of these the first that holds picks the field.
    reached = [following.is_past_the_lowest for following in starts[1:]] + [sympy.true]
    places, no_earlier = [], sympy.true
    for here, is_reached in zip(starts, reached, strict=True):
        slope = rf"{key.latex(line.stiffness)}\,{line.name_of(here.name, LoadKind.COUPLE)}"
        level = key.chain(slope, _slope_from(line, here), sympy.S.Zero)
        key.say("line.lowest_in", level, field=here.name, when=no_earlier & is_reached)
        places += [(root, is_reached & case) for root, case in _level_places(line, here)]
        no_earlier &= ~is_reached
    unit = key.length_unit(along.place(end.index))
    latex = None if place_name else "x_m"
    lowest = sympy.Piecewise(*places)
    place = key.step("x_w_max", lowest, unit, called=place_name, latex=latex, positive=False)
    depths = [line.curve(here.field, LoadKind.FORCE, x=place) / line.stiffness for here in starts]
    formula = sympy.Piecewise(*zip(depths, reached, strict=True))
    depth = key.step("w_max", formula, "mm", key.phrase("line.greatest"), called=depth_name, positive=False)
    # The key knows the field from the reactions. A student goes by where their own place lies.
    within = [place <= along.place(here.field.end) for here in starts[:-1]] + [sympy.true]
    key.other_routes(lambda: iter([(depth, sympy.Piecewise(*zip(depths, within, strict=True)))]))
    key.ex.require(depth > 0, place > along.place(start.index), place < along.place(end.index))
    return place, key.signed(depth, "downwards")


def is_plain_span(line: Integration, start: Node, end: Node) -> bool:
    """Tell whether these are neighbouring supports with downward forces alone between them."""
    between = [a for a in line.statics.actions if a.start.index < end.index and a.end.index > start.index]
    loads = line.structure.loads
    is_plain = all(one.kind is LoadKind.FORCE and one in loads and one.size.is_positive for one in between)
    return bool(start.support and end.support and between and is_plain)


def _start_of(line: Integration, name: str, field: Field) -> _Start:
    key, point = line.key, line.along.points[field.start]

    def named(label: str, formula: sympy.Expr, unit: str, origin: str = "") -> sympy.Expr:
        return formula if formula.is_Atom else key.step(label, formula, unit, origin=origin, positive=False)

    side = field.start if line.structure.has_couple(point) else point.sides[0]
    slope = line.curve(field, LoadKind.COUPLE, field.start) / line.stiffness
    return _Start(
        name,
        field,
        named(f"T_{name}", line.along.shear(field.terms), line.structure.force_unit),
        named(f"M_{point.name}", line.statics.moment(point, side), line.structure.moment_unit),
        named(f"phi_{point.name}", slope, "rad", line.name_of(name, LoadKind.COUPLE, field.start)),
    )


def _slope_from(line: Integration, start: _Start) -> sympy.Expr:
    """Return EJ times the slope, by the state of the beam where the field begins."""
    u = line.along.x - line.along.place(start.field.start)
    return ordered_sum(line.stiffness * start.slope, -start.moment * u, -start.shear * u**2 / 2)


def _level_places(line: Integration, start: _Start) -> list[tuple[sympy.Expr, sympy.Basic]]:
    """Find the root of `_slope_from` at which the beam sags, as formulas with their conditions."""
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
