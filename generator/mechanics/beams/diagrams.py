"""Diagrams of shear, moment and deflection, from left to right."""

from dataclasses import dataclass, field

import sympy

from varisheet.generator.documents.figures.diagram import Curve, Diagram
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import Action, LoadKind, Member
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
        slope = keep(scale * _at_left_end(solution, member, LoadKind.COUPLE))
        deflection = keep(scale * _at_left_end(solution, member, LoadKind.FORCE))
        for index, segment in enumerate(member.segments):
            point, end = member.points[index], keep(start + segment.length)
            load = keep(scale * statics.spread_load(member, index))
            shear = keep(scale * statics.shear(point, index))
            moment = keep(scale * statics.moment(point, index))
            stiffness = solution.properties.stiffness(segment)
            # The line is a polynomial in the distance from the segment's start.
            line = [deflection, slope, *(keep(c / stiffness) for c in (-moment / 2, -shear / 6, load / 24))]
            along = X - start
            if index and not statics.is_loaded(point):
                course.shear[-1] = (course.shear[-1][0], end, course.shear[-1][2])
            else:
                course.shear.append((start, end, _polynomial([shear, -load], along)))
            course.moment.append((start, end, _polynomial([moment, shear, -load / 2], along)))
            course.deflection.append((start, end, _polynomial(line, along)))
            course.marks.append((end, member.points[index + 1].name))
            slope = keep(_polynomial([power * c for power, c in enumerate(line)][1:], segment.length))
            deflection, start = keep(_polynomial(line, segment.length)), end
    return course


def diagram_of(solution: Method, members: list[Member], scale: sympy.Expr) -> Diagram:
    course, structure = course_of(solution, members, scale), solution.structure
    curves = [
        Curve("T", structure.force_unit, course.shear),
        Curve("M_o", structure.moment_unit, course.moment),
        Curve("w", "mm", course.deflection, positive_down=True),
    ]
    return solution.key.diagram(curves, course.marks, course.where)


def _at_left_end(solution: Method, member: Member, kind: LoadKind) -> sympy.Expr:
    end, flexibility = member.points[0], solution.flexibility
    if end.support and end.support.kind == "clamp":
        return sympy.S.Zero
    pattern = (Action(kind, end, end),)
    bent = (size * flexibility.unfactored(pattern, cause) for cause, size in solution.causes)
    return sympy.Add(*bent, flexibility.settlement(pattern))


def _polynomial(coefficients: list[sympy.Expr], variable: sympy.Expr) -> sympy.Expr:
    value = sympy.S.Zero
    for coefficient in reversed(coefficients):
        value = coefficient + value * variable
    return value
