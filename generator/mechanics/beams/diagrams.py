"""Diagrams of shear, moment and deflection, from left to right."""

from dataclasses import dataclass, field

import sympy

from varisheet.generator.documents.figures.diagram import Curve, Diagram
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import Action, LoadKind, Member, Node
from varisheet.generator.mechanics.key_writer import X

Piece = tuple[sympy.Expr, sympy.Expr, sympy.Expr]


@dataclass
class Course:
    """T, M and w along beams laid end to end. The pieces use the values in `where`, worked out in order."""

    where: list[tuple[sympy.Symbol, sympy.Expr]] = field(default_factory=list)
    shear: list[Piece] = field(default_factory=list)
    moment: list[Piece] = field(default_factory=list)
    deflection: list[Piece] = field(default_factory=list)
    marks: list[tuple[sympy.Expr, str]] = field(default_factory=list)

    def keep(self, formula: sympy.Expr) -> sympy.Expr:
        if formula.is_Atom:
            return formula
        self.where.append((sympy.Symbol(f"_{len(self.where)}"), formula))
        return self.where[-1][0]


def rows_of_beams(members: list[Member]) -> list[list[Member]]:
    """Group beams by diagram: a beam shares one with the beam whose tip rests on its left end."""
    rows: list[list[Member]] = []
    for member in members:
        tip = rows[-1][-1].points[-1].support if rows else None
        if tip and tip.carrier is member and tip.under.index == 0:
            rows[-1].append(member)
        else:
            rows.append([member])
    return rows


def course_of(solution: Method, members: list[Member], scale: sympy.Expr = sympy.S.One) -> Course:
    course, start = Course(), sympy.S.Zero
    statics, keep = solution.statics, course.keep
    course.marks.append((start, members[0].points[0].name))
    for member in members:
        slope = keep(scale * _displacement(solution, member.points[0], LoadKind.COUPLE))
        deflection = keep(scale * _displacement(solution, member.points[0], LoadKind.FORCE))
        for index, segment in enumerate(member.segments):
            point, end = member.points[index], keep(start + segment.length)
            moments = [keep(scale * one) for one in moment_along(solution, point)]
            shears = [power * one for power, one in enumerate(moments)][1:]
            bent = [keep(one) for one in bending_along(solution, point, moments)]
            if point.is_hinge:
                reached = scale * _displacement(solution, member.points[index + 1], LoadKind.FORCE)
                slope = keep((reached - polynomial([deflection, 0, *bent], segment.length)) / segment.length)
            # The line is a polynomial in the distance from the segment's start.
            line, along = [deflection, slope, *bent], X - start
            if index and not statics.is_loaded(point):
                course.shear[-1] = (course.shear[-1][0], end, course.shear[-1][2])
            else:
                course.shear.append((start, end, polynomial(shears, along)))
            course.moment.append((start, end, polynomial(moments, along)))
            course.deflection.append((start, end, polynomial(line, along)))
            course.marks.append((end, member.points[index + 1].name))
            slope = keep(polynomial([power * c for power, c in enumerate(line)][1:], segment.length))
            deflection, start = keep(polynomial(line, segment.length)), end
    return course


def diagram_of(solution: Method, members: list[Member], scale: sympy.Expr) -> Diagram:
    course, structure = course_of(solution, members, scale), solution.structure
    curves = [
        Curve("T", structure.force_unit, course.shear),
        Curve("M_o", structure.moment_unit, course.moment),
        Curve("w", "mm", course.deflection, positive_down=True),
    ]
    return solution.key.diagram(curves if structure.has_stiffness else curves[:2], course.marks, course.where)


def moment_along(solution: Method, point: Node) -> list[sympy.Expr]:
    """Return the moment in the segment after a point, as the factors of the powers of the distance."""
    statics, index = solution.statics, point.index
    left, right = statics.intensities(point.member, index)
    growth = (right - left) / point.member.segments[index].length
    return [statics.moment(point, index), statics.shear(point, index), -left / 2, -growth / 6]


def bending_along(solution: Method, point: Node, moments: list[sympy.Expr]) -> list[sympy.Expr]:
    """Integrate -M/EJ twice, which gives the factors of the second power and of those after it."""
    stiffness = solution.properties.stiffness(point.member.segments[point.index])
    return [-one / ((power + 1) * (power + 2) * stiffness) for power, one in enumerate(moments)]


def _displacement(solution: Method, end: Node, kind: LoadKind) -> sympy.Expr:
    flexibility = solution.flexibility
    if not solution.structure.has_stiffness or (end.support and end.support.kind == "clamp"):
        return sympy.S.Zero
    pattern = (Action(kind, end, end),)
    bent = (size * flexibility.unfactored(pattern, cause) for cause, size in solution.causes)
    return sympy.Add(*bent, flexibility.settlement(pattern))


def polynomial(coefficients: list[sympy.Expr], variable: sympy.Expr) -> sympy.Expr:
    value = sympy.S.Zero
    for coefficient in reversed(coefficients):
        value = coefficient + value * variable
    return value
