"""The greatest deflection under any load, found numerically on the elastic line."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import sympy

from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.diagrams import bending_along, moment_along
from varisheet.generator.mechanics.beams.integration import Integration
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import LoadKind, Node
from varisheet.generator.mechanics.estimates import NAMELESS
from varisheet.generator.mechanics.key_writer import Name, X
from varisheet.generator.model.searching import Piece, Summit

Deflections = Callable[[Node], sympy.Expr]


def farthest_point(
    solution: Method,
    points: Sequence[Node],
    ways: Sequence[int],
    deflection_at: Deflections,
    names: Sequence[Name],
) -> tuple[sympy.Symbol, sympy.Symbol]:
    """Write where the beam moves farthest along `points`, down (1) or up (-1) as `ways` allow, and how far.

    `names` are the author's for these two steps.
    """
    key, (place_name, depth_name) = solution.key, names
    key.heading("displacements")
    if isinstance(solution, Integration):
        line = _integrated(solution, points)
    else:
        line = list(_from_points(solution, points, deflection_at))
        ranges = (rf"‹w›({key.latex(one.start)} \le ‹x› \le {key.latex(one.end)})" for one in line)
        key.say(
            "line.pieces", *(key.chain(left, one.formula) for left, one in zip(ranges, line, strict=True))
        )
    pieces = [one._replace(formula=way * one.formula.xreplace({X: NAMELESS})) for one in line for way in ways]
    why = key.phrase(
        "line.farthest" if len(ways) > 1 else "line.lowest_anywhere",
        first=points[0].name,
        last=points[-1].name,
    )
    unit, latex = key.length_unit(line[-1].end), None if place_name else "x_m"
    place = key.step(
        "x_w_max", Summit.over(NAMELESS, pieces), unit, why, called=place_name, latex=latex, positive=False
    )
    cases = [(_at(one.formula, place), place <= one.end if one is not line[-1] else True) for one in line]
    depth = key.step(
        "w_max", sympy.Piecewise(*cases), "mm", key.phrase("line.greatest"), called=depth_name, positive=False
    )
    return place, key.signed(depth, "downwards")


def _at(formula: sympy.Expr, place: sympy.Symbol) -> sympy.Expr:
    return ordered_sum(*(term.xreplace({X: place}) for term in sympy.Add.make_args(formula)))


def _integrated(line: Integration, points: Sequence[Node]) -> list[Piece]:
    line.write_constants()
    place, first, last = line.along.place, points[0].index, points[-1].index
    return [
        Piece(
            place(max(field.start, first)),
            place(min(field.end, last)),
            line.curve(field, LoadKind.FORCE) / line.stiffness,
        )
        for _, field in line.fields(line.along.member)
        if field.start < last and field.end > first
    ]


def _from_points(solution: Method, points: Sequence[Node], deflection_at: Deflections) -> Iterator[Piece]:
    """Bend each segment between the deflections of its ends. That needs no slope, which jumps at a hinge."""
    key, member, structure = solution.key, points[0].member, solution.structure
    deflections = {point: deflection_at(point) for point in points}
    key.heading("displacements")
    solution.properties.write_stiffnesses()
    key.introduce(key.phrase("line.from_points"))

    def named(letter: str, printed: str, point: Node, formula: sympy.Expr, unit: str) -> sympy.Expr:
        name, latex = f"{letter}_{point.name}_right", f"{printed}_{{{point.name}+}}"
        return formula if formula.is_Atom else key.step(name, formula, unit, latex=latex, positive=False)

    for point, following in pairwise(points):
        moment, shear, *loads = moment_along(solution, point)
        moment = sympy.S.Zero if point.is_hinge else named("M", "M", point, moment, structure.moment_unit)
        bent = bending_along(
            solution, point, [moment, named("T", "T", point, shear, structure.force_unit), *loads]
        )
        start, length = member.distance(member.points[0], point), member.segments[point.index].length
        chord = (deflections[following] - deflections[point]) / length
        turn = ordered_sum(chord, *(-one * length ** (power + 1) for power, one in enumerate(bent)))
        is_clamped = point.support and point.support.kind == "clamp"
        slope = sympy.S.Zero if is_clamped else named("phi", r"\varphi", point, turn, "rad")
        terms = (one * (X - start) ** power for power, one in enumerate([deflections[point], slope, *bent]))
        yield Piece(start, start + length, ordered_sum(*terms))
