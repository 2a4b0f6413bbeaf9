"""The part of a beam's solution that every method shares: from the free body to the reactions."""

from abc import ABC, abstractmethod
from functools import partial

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.coordinate import Coordinate, Field, numeral
from varisheet.generator.mechanics.beams.flexibility import Flexibility
from varisheet.generator.mechanics.beams.free_body import draw_free_body
from varisheet.generator.mechanics.beams.internal_forces import internal_forces
from varisheet.generator.mechanics.beams.key import Key, in_a_row, phrase
from varisheet.generator.mechanics.beams.linear import Formulas, Matrix, eliminate, in_closed_form, one_by_one
from varisheet.generator.mechanics.beams.properties import Properties
from varisheet.generator.mechanics.beams.statics import Reaction, Statics
from varisheet.generator.mechanics.beams.structure import Kind, Member, Pattern, Point, Structure


class Solution(ABC):
    """Making one writes it into the key. A method adds its own account of the deformation conditions."""

    is_released: bool
    """Whether the method works on a released structure, with x running from its free end."""

    def __init__(self, structure: Structure, key: Key) -> None:
        self.structure, self.key = structure, key
        self.statics = Statics(structure, key)
        self.properties = Properties(structure, key)
        self.coordinates = {member: self._coordinate(member) for member in structure.members}
        self.flexibility = Flexibility(self.statics, self.properties, self.coordinates, key)
        self.causes = [(load.unit, load.size) for load in structure.loads]
        """Whatever loads the released structure, as a unit load and its size."""
        self.causes += [(r.pattern, r.sense * r.symbol) for r in self.statics.redundant]
        self.is_closed = all(member.is_uniform for member in structure.members)
        """Whether the formulas are short enough to do without named flexibility coefficients."""
        closed = self._closed_redundants()
        self._write_free_body()
        if not self.statics.redundant:
            self._write_reactions()
        self._write_internal_forces()
        if self.statics.redundant:
            self.write_conditions()
            self._write_redundants(closed)
            self._write_reactions()
        for reaction in self.statics.reactions:
            # A contact cannot pull, and a slender tie cannot push.
            if reaction.support.kind in ("rest", "tie"):
                key.require(sympy.Gt(reaction.symbol, 0, evaluate=False))

    @abstractmethod
    def write_conditions(self) -> None:
        """Arrive at one equation for each redundant."""

    @abstractmethod
    def write_displacement(self, symbol: sympy.Symbol, point: Point, kind: Kind) -> None:
        """The deflection (for a force) or the slope (for a couple) at a point."""

    def find_displacement(self, point: Point, kind: Kind, name: str | None) -> sympy.Symbol:
        key, support = self.key, point.support
        if support and (support.kind == "clamp" if kind is Kind.COUPLE else support.is_fixed):
            raise InputError(
                f"The {support.kind} holds {point.name}, so this result is always 0. Choose another point."
            )
        key.heading("displacements")
        letter, unit = ("phi", "rad") if kind is Kind.COUPLE else ("w", "mm")
        symbol = key.declare(f"{letter}_{point.name}", unit, chosen=name)
        if support and kind is Kind.FORCE and not support.carrier:
            reaction = self.statics.force_at(support)
            why = phrase(
                f"follows.{'imposed' if support.displacement != 0 else support.kind}", point=point.name
            )
            key.define(symbol, reaction.sense * self.allowed(reaction), why)
        else:
            self.write_displacement(symbol, point, kind)
        return symbol

    def coefficient(self, one: Pattern, other: Pattern) -> sympy.Expr:
        return (self.flexibility.closed if self.is_closed else self.flexibility.named)(one, other)

    def displacement(self, pattern: Pattern, sign: int = 1) -> sympy.Expr:
        """Of the place of that unit load, in terms of the loads and the redundants."""
        terms = [
            sign * size * term
            for cause, size in self.causes_in_order(sign)
            for term in sympy.Add.make_args(self.coefficient(pattern, cause))
        ]
        return ordered_sum(*terms, sign * self.flexibility.settlement(pattern))

    def causes_in_order(self, sign: int) -> list[tuple[Pattern, sympy.Expr]]:
        """Those that add to a displacement of that sign come first."""
        return sorted(self.causes, key=lambda cause: (sign * cause[1]).could_extract_minus_sign())

    def allowed(self, reaction: Reaction) -> sympy.Expr:
        """How far its support lets the point move in the direction of the reaction."""
        support = reaction.support
        return reaction.sense * support.displacement - self.properties.compliances[support] * reaction.symbol

    def fields(self, member: Member) -> list[tuple[str, Field]]:
        """With their numerals, which run on from beam to beam."""
        found = [
            (m, field)
            for m, along in self.coordinates.items()
            for field in along.fields(self.statics.actions)
        ]
        return [(numeral(number), field) for number, (m, field) in enumerate(found, 1) if m is member]

    def _coordinate(self, member: Member) -> Coordinate:
        from_right = self.is_released and self.statics.keeps_clamp(member.points[0])
        return Coordinate(member, self.key.variable, from_right)

    def _system(self) -> tuple[Matrix, list[sympy.Expr]]:
        """The conditions, as equations for the redundants taken downwards."""
        matrix, right = [], []
        for row, reaction in enumerate(self.statics.redundant):
            pattern, support = reaction.pattern, reaction.support
            matrix.append([self.coefficient(pattern, other.pattern) for other in self.statics.redundant])
            matrix[row][row] += self.properties.compliances[support]
            loaded = sympy.Add(
                *(self.coefficient(pattern, load.unit) * load.size for load in self.structure.loads)
            )
            right.append(support.displacement - loaded - self.flexibility.settlement(pattern))
        return matrix, right

    def _closed_redundants(self) -> Formulas:
        formulas = None
        if self.is_closed and self.statics.redundant:
            formulas = in_closed_form(self.statics.redundant, *self._system())
            self.is_closed = formulas is not None
        return formulas or []

    def _write_free_body(self) -> None:
        key, statics = self.key, self.statics
        key.heading("statics")
        has_clamp = any(reaction.kind is Kind.COUPLE for reaction in statics.reactions)
        key.say(in_a_row(phrase("signs"), phrase("moment_at_clamp")) if has_clamp else phrase("signs"))
        unknowns, equations = len(statics.reactions), 2 * len(self.structure.members)
        is_released = self.is_released and bool(statics.redundant)
        count = phrase(
            "indeterminate" if statics.redundant else "determinate",
            unknowns=key.listed([reaction.symbol for reaction in statics.reactions]),
            degree=f"${unknowns} - {equations} = {unknowns - equations}$",
        )
        released = phrase("released", redundant=key.listed([r.symbol for r in statics.redundant]))
        text = in_a_row(count, released) if is_released else count
        key.say(text, partial(draw_free_body, statics, self.coordinates, key.sketch, is_released))
        for member in self.structure.members:
            lead = "equilibrium" if len(self.structure.members) == 1 else "equilibrium_of"
            text = phrase(lead, pivot=statics.pivot(member).name, **member.ends)
            forces, moments = statics.equilibrium(member)
            key.say(
                text,
                key.chain(r"\Sigma F", forces, sympy.S.Zero),
                key.chain(r"\Sigma M", moments, sympy.S.Zero),
            )

    def _write_internal_forces(self) -> None:
        self.key.heading("internal_forces")
        for member, coordinate in self.coordinates.items():
            ends = {"first": coordinate.points[0].name, "last": coordinate.points[-1].name}
            self.key.say(
                phrase("fields", x=self.key.sketch.label(coordinate.x), **ends),
                partial(internal_forces, coordinate, self.fields(member), self.key),
            )
            if not self.is_closed and self.statics.keeps_clamp(coordinate.points[-1]):
                coordinate.name_far_places(self.key)

    def _write_redundants(self, closed: Formulas) -> None:
        if not closed:
            eliminate(self.statics.redundant, *self._system(), self.flexibility, self.key)
            return
        self.key.introduce(phrase("solve_condition" if len(closed) == 1 else "solve_conditions"))
        for symbol, formula in closed:
            self.key.define(symbol, formula)

    def _write_reactions(self) -> None:
        zeros = [total for member in self.structure.members for total in self.statics.equilibrium(member)]
        self.key.introduce(phrase("other_reactions" if self.statics.redundant else "reactions"))
        for symbol, formula in one_by_one(zeros, [reaction.symbol for reaction in self.statics.kept]):
            self.key.define(symbol, formula)
