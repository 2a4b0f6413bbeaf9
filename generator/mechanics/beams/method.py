"""The part of a beam's solution that every method shares: from the free body to the reactions."""

from abc import ABC, abstractmethod
from functools import partial

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.bending_properties import BendingProperties
from varisheet.generator.mechanics.beams.conditions import Conditions
from varisheet.generator.mechanics.beams.coordinate import Coordinate, Field, internal_forces
from varisheet.generator.mechanics.beams.equilibrium import Equilibrium, Reaction
from varisheet.generator.mechanics.beams.flexibility import Flexibility
from varisheet.generator.mechanics.beams.free_body import draw_cut_part, draw_free_body
from varisheet.generator.mechanics.beams.structure import UNIFORM, LoadKind, Member, Node, Pattern, Structure
from varisheet.generator.mechanics.key_writer import KeyWriter, X, in_a_row, numeral
from varisheet.generator.mechanics.linear import Formulas, one_by_one
from varisheet.generator.model.parts import Worded


class Method(ABC):
    """A beam's solution, written into the key as it is made. A subclass adds the deformation conditions."""

    is_released: bool
    """Whether the method works on a released structure, with x running from its free end."""

    def __init__(self, structure: Structure, key: KeyWriter) -> None:
        self.structure, self.key = structure, key
        self.statics = Equilibrium(structure, key)
        self._is_statics_alone = not structure.has_stiffness and not self.statics.redundant
        if self.statics.redundant and not structure.has_stiffness and not _stiffness_cancels(structure):
            raise InputError("beams.stiffness_does_not_cancel")
        self.properties = BendingProperties(structure, key)
        self.coordinates = {member: self._coordinate(member) for member in structure.members}
        self.flexibility = Flexibility(self.statics, self.properties, self.coordinates, key)
        self.causes = [(load.unit, load.size) for load in structure.loads]
        """Whatever loads the released structure, as a unit load and its size."""
        self.causes += [(r.pattern, r.sense * r.symbol) for r in self.statics.redundant]
        self.is_closed = all(member.is_uniform for member in structure.members) and not _is_long(structure)
        """Whether the formulas are short enough to do without named flexibility coefficients."""
        closed = self._closed_redundants()
        self._write_free_body()
        if not self.statics.redundant:
            self._write_reactions()
        self._write_internal_forces()
        if self.statics.redundant:
            if not structure.has_stiffness:
                key.introduce(key.phrase("stiffness_cancels"))
            self.write_conditions()
            self._write_redundants(closed)
            self._write_reactions()
        for reaction in self.statics.reactions:
            # A contact cannot pull, and a slender tie cannot push.
            if reaction.support.kind in ("rest", "tie"):
                key.ex.require(sympy.Gt(reaction.symbol, 0, evaluate=False))

    @abstractmethod
    def write_conditions(self) -> None:
        """Arrive at one equation for each redundant."""

    @abstractmethod
    def write_displacement(self, symbol: sympy.Symbol, point: Node, kind: LoadKind) -> None:
        """Write the deflection (for a force) or the slope (for a couple) at a point."""

    def find_displacement(self, point: Node, kind: LoadKind, name: str | None) -> sympy.Symbol:
        key, support = self.key, point.support
        self.check_stiffness()
        if kind is LoadKind.COUPLE and point.is_hinge:
            raise InputError("beams.slope_at_hinge", point=point.name)
        if support and (support.kind == "clamp" if kind is LoadKind.COUPLE else support.is_fixed):
            raise InputError("beams.held_point", support=support.kind, point=point.name)
        key.heading("displacements")
        letter, unit = ("phi", "rad") if kind is LoadKind.COUPLE else ("w", "mm")
        symbol = key.declare(name or f"{letter}_{point.name}", unit)
        if support and kind is LoadKind.FORCE and not support.carrier:
            reaction = self.statics.force_at(support)
            cause = "imposed" if support.displacement != 0 else support.kind
            why = key.phrase(f"follows.{cause}", point=point.name)
            key.define(symbol, reaction.sense * self.allowed(reaction), why)
        else:
            self.write_displacement(symbol, point, kind)
        return key.signed(symbol, "clockwise" if kind is LoadKind.COUPLE else "downwards")

    def check_stiffness(self) -> None:
        if not self.structure.has_stiffness:
            raise InputError("beams.no_stiffness")

    def coefficient(self, one: Pattern, other: Pattern) -> sympy.Expr:
        return (self.flexibility.closed if self.is_closed else self.flexibility.named)(one, other)

    def displacement(self, pattern: Pattern, sign: int = 1) -> sympy.Expr:
        """Return how far the place of that unit load moves, in terms of the loads and the redundants."""
        terms = [
            sign * size * term
            for cause, size in self.causes_in_order(sign)
            for term in sympy.Add.make_args(self.coefficient(pattern, cause))
        ]
        return ordered_sum(*terms, sign * self.flexibility.settlement(pattern))

    def times_stiffness(self, latex: str) -> str:
        """Print the left side of a condition whose right side lacks the factor 1/EJ, as that is not given."""
        return latex if self.structure.has_stiffness else rf"E\,J\,{latex}"

    def causes_in_order(self, sign: int) -> list[tuple[Pattern, sympy.Expr]]:
        """Sort the causes, so that those which add to a displacement of that sign come first."""
        return sorted(self.causes, key=lambda cause: (sign * cause[1]).could_extract_minus_sign())

    def allowed(self, reaction: Reaction) -> sympy.Expr:
        """Return how far its support lets the point move in the direction of the reaction."""
        support = reaction.support
        return reaction.sense * support.displacement - self.properties.compliances[support] * reaction.symbol

    def fields(self, member: Member) -> list[tuple[str, Field]]:
        """List a beam's fields with their numerals, which run on from beam to beam."""
        actions = self.statics.actions
        found = [
            (m, field)
            for m, along in self.coordinates.items()
            for field in along.fields(actions, self._is_statics_alone)
        ]
        return [(numeral(number), field) for number, (m, field) in enumerate(found, 1) if m is member]

    def _coordinate(self, member: Member) -> Coordinate:
        from_right = (
            self.is_released and not self._is_statics_alone and self.statics.keeps_clamp(member.points[0])
        )
        return Coordinate(member, from_right)

    def _conditions(self) -> Conditions:
        matrix, right = [], []
        for row, reaction in enumerate(self.statics.redundant):
            pattern, support = reaction.pattern, reaction.support
            matrix.append([self.coefficient(pattern, other.pattern) for other in self.statics.redundant])
            matrix[row][row] += self.properties.compliances[support]
            effects = [self.coefficient(pattern, load.unit) * load.size for load in self.structure.loads]
            loaded = sympy.Add(*effects)
            right.append(support.displacement - loaded - self.flexibility.settlement(pattern))
        return Conditions(self.statics.redundant, matrix, right)

    def _closed_redundants(self) -> Formulas:
        formulas = None
        if self.is_closed and self.statics.redundant:
            formulas = self._conditions().in_closed_form()
            self.is_closed = formulas is not None
        return formulas or []

    def _write_free_body(self) -> None:
        key, statics = self.key, self.statics
        key.heading("statics")
        has_clamp = any(reaction.kind is LoadKind.COUPLE for reaction in statics.reactions)
        at_clamp = key.phrase("moment_at_clamp") if has_clamp else ""
        key.say_once(
            in_a_row(key.phrase("signs" if self.structure.has_stiffness else "signs_of_forces"), at_clamp)
        )
        if any(load.profile != UNIFORM for load in self.structure.loads):
            key.say_once(key.phrase("triangle"))
        unknowns, equations = len(statics.reactions), statics.equations
        is_released = self.is_released and bool(statics.redundant)
        count = key.phrase(
            "indeterminate" if statics.redundant else "determinate",
            unknowns=key.inline(*(reaction.symbol for reaction in statics.reactions)),
            degree=f"${unknowns} - {equations} = {unknowns - equations}$",
        )
        released = key.phrase("released", redundant=key.inline(*(r.symbol for r in statics.redundant)))
        text = in_a_row(
            key.phrase("hinges_count") if self.structure.hinges else "",
            count,
            released if is_released else "",
        )
        key.explain(text, partial(draw_free_body, statics, self.coordinates, key, is_released))
        for member in self.structure.members:
            lead = "equilibrium" if len(self.structure.members) == 1 else "equilibrium_of"
            forces, moments = statics.equilibrium(member)
            sums = key.chain(r"\Sigma F", forces, "0"), key.chain(r"\Sigma M", moments, "0")
            key.say(lead, *sums, pivot=statics.pivot(member).name, **member.ends)
        for hinge, moment in statics.hinge_moments().items():
            key.say("hinge", key.chain(f"‹M_{{{hinge.name}}}›", moment, "0"), point=hinge.name)

    def _write_internal_forces(self) -> None:
        self.key.heading("internal_forces")
        for member, coordinate in self.coordinates.items():
            ends = {"first": coordinate.points[0].name, "last": coordinate.points[-1].name}
            fields = self.fields(member)
            ties = [r for r in self.statics.reactions if r.support.tie and r.support.point.member is member]
            table = Worded(partial(internal_forces, coordinate, fields, ties, self.key))
            cut_part = partial(draw_cut_part, self.statics, coordinate, fields[:2][-1][1], self.key)
            self.key.say("fields", cut_part, table, x=self.key.inline(X), **ends)
            if not (self.is_closed or self._is_statics_alone) and self.statics.keeps_clamp(
                coordinate.points[-1]
            ):
                coordinate.name_far_places(self.key)

    def _write_redundants(self, closed: Formulas) -> None:
        if not closed:
            self._conditions().eliminate(self.flexibility, self.key)
            return
        self.key.introduce(self.key.phrase("solve_condition" if len(closed) == 1 else "solve_conditions"))
        for symbol, formula in closed:
            self.key.define(symbol, formula)

    def _write_reactions(self) -> None:
        zeros = [total for member in self.structure.members for total in self.statics.equilibrium(member)]
        zeros += self.statics.hinge_moments().values()
        self.key.introduce(self.key.phrase("other_reactions" if self.statics.redundant else "reactions"))
        for symbol, formula in one_by_one(zeros, [reaction.symbol for reaction in self.statics.kept]):
            self.key.define(symbol, formula)


def _stiffness_cancels(structure: Structure) -> bool:
    is_rigid = all(support.is_fixed or support.carrier for support in structure.supports)
    return is_rigid and len({segment.section for segment in structure.segments}) == 1


def _is_long(structure: Structure) -> bool:
    """Tell whether a spread load meets three or more lengths: its polynomial would not fit on a line."""
    lengths = sympy.Tuple(*(segment.length for member in structure.members for segment in member.segments))
    return len(lengths.free_symbols) > 2 and any(load.kind is LoadKind.SPREAD for load in structure.loads)
