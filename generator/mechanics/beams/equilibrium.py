"""Equilibrium: the reactions, which of them are redundant, and the forces at a cut."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import sympy

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.mechanics.beams.structure import (
    UNIFORM,
    Action,
    LoadKind,
    Member,
    Node,
    Pattern,
    Structure,
    Support,
)
from varisheet.generator.mechanics.key_writer import KeyWriter, chosen

# Supports that come first here stay when the beam is released.
_KEPT_FIRST = ("clamp", "pin", "roller", "spring", "tie", "rest", "push")


@dataclass(frozen=True)
class Reaction:
    symbol: sympy.Symbol
    support: Support
    pattern: Pattern
    sense: int
    """1 if a positive value acts downwards or clockwise, else -1."""

    @property
    def kind(self) -> LoadKind:
        return self.pattern[0].kind

    @property
    def condition(self) -> str:
        """What its deformation condition is called in the wording."""
        if self.kind is LoadKind.COUPLE:
            return "clamp"
        if self.support.kind in ("clamp", "pin", "roller"):
            return "rigid" if self.support.is_fixed else "settled"
        return self.support.kind

    @property
    def actions(self) -> list[Action]:
        return [action.times(self.sense * self.symbol) for action in self.pattern]


class Equilibrium:
    def __init__(self, structure: Structure, key: KeyWriter) -> None:
        self.structure, self._key = structure, key
        self.reactions = [reaction for support in structure.supports for reaction in self._of(support)]
        self.actions = [*structure.loads, *(a for reaction in self.reactions for a in reaction.actions)]
        self.equations = 2 * len(structure.members) + len(structure.hinges)
        self.kept = self._least_that_hold()
        """The reactions of the released structure, which equilibrium alone determines."""
        self.redundant = [reaction for reaction in self.reactions if reaction not in self.kept]

    def pivot(self, member: Member) -> Node:
        """Pick the point to take moments about: the clamp that stays, or the first support that does."""
        held = [a.start for reaction in self.kept for a in reaction.pattern if a.start.member is member]
        return held[0]

    def keeps_clamp(self, point: Node) -> bool:
        return any(r.kind is LoadKind.COUPLE and r.support.point is point for r in self.kept)

    def is_loaded(self, point: Node) -> bool:
        """Tell whether a load or a reaction acts, begins or ends there."""
        return any(point in (action.start, action.end) for action in self.actions)

    def force_at(self, support: Support) -> Reaction:
        return next(reaction for reaction in self.reactions if reaction.support is support)

    def equilibrium(self, member: Member) -> tuple[sympy.Expr, sympy.Expr]:
        """Sum the upward forces, and the clockwise moments about the pivot. Both must be zero."""
        return resultants(self.actions, self.pivot(member))

    def hinge_moments(self) -> dict[Node, sympy.Expr]:
        """Find the bending moment in each hinge, which must be zero too."""
        unknowns = {reaction.symbol for reaction in self.reactions}
        sides = {at: [self.moment(at, at.index, side) for side in (1, -1)] for at in self.structure.hinges}
        return {at: min(both, key=lambda one: len(one.free_symbols & unknowns)) for at, both in sides.items()}

    def reactions_to(self, pattern: Pattern) -> dict[Reaction, sympy.Expr]:
        """Find what a unit load causes in the supports of the released structure."""
        values = -self._inverse * sympy.Matrix(self._column(pattern))
        return {reaction: _tidy(value) for reaction, value in zip(self.kept, values, strict=True)}

    def moment(self, point: Node, segment: int, side: int | None = None) -> sympy.Expr:
        """Return the sagging moment in that segment, next to the point. `side` is as in `_sides`."""
        side, actions = self._side(point, segment, side)
        return sympy.Add(*(_moment(action.times(side), point) for action in actions))

    def shear(self, point: Node, segment: int, side: int | None = None) -> sympy.Expr:
        side, actions = self._side(point, segment, side)
        return sympy.Add(*(action.times(-side).resultant for action in actions))

    def intensities(self, member: Member, segment: int) -> tuple[sympy.Expr, sympy.Expr]:
        """Return the spread load at the left and at the right end of a segment."""
        loads = [load for load in self.structure.loads if load.start.member is member]
        over = [load for load in loads if load.start.index <= segment < load.end.index]
        left, right = (sympy.Add(*(load.size * load.profile[end] for load in over)) for end in (0, 1))
        return left, right

    def _sides(self, point: Node, segment: int, actions: Sequence[Action] = ()) -> dict[int, list[Action]]:
        """List what acts on each side of a cut, of all that does or of `actions`: 1 is the left side."""
        own = [action for action in actions or self.actions if action.start.member is point.member]
        left = [
            replace(action, end=point) if action.end.index > point.index else action
            for action in own
            if action.start.index <= segment
        ]
        right = [
            replace(action, start=point) if action.start.index < point.index else action
            for action in own
            if action.end.index > segment
        ]
        return {1: left, -1: right}

    def _side(self, point: Node, segment: int, wanted: int | None) -> tuple[int, list[Action]]:
        """Take the `wanted` side of a cut, or the one with less on it, and return it with what acts there."""
        if wanted:
            return wanted, self._sides(point, segment)[wanted]
        kept = {reaction.symbol for reaction in self.kept}

        def effort(side: tuple[int, list[Action]]) -> tuple[int, int]:
            felt = [
                a for a in side[1] if a.kind is LoadKind.COUPLE or a.start is not point or a.end is not point
            ]
            return len(felt), sum(bool(action.size.free_symbols & kept) for action in felt)

        return min(self._sides(point, segment).items(), key=effort)

    def _of(self, support: Support) -> Iterator[Reaction]:
        point = support.point
        pattern: Pattern = (Action(LoadKind.FORCE, point, point),)
        if support.carrier:
            pattern += (Action(LoadKind.FORCE, support.under, support.under, -sympy.S.One),)
        force = self._key.declare(chosen(support.force_name) or f"F_{point.name}", self.structure.force_unit)
        self._key.signed(force, "push" if support.kind == "push" else "upwards")
        yield Reaction(force, support, pattern, 1 if support.kind == "push" else -1)
        if support.kind == "clamp":
            # Its positive sense makes the clamp's couple equal to the bending moment there.
            couple = self._key.declare(f"M_{point.name}", self.structure.moment_unit)
            self._key.signed(couple, "sagging")
            sense = -1 if point.index else 1
            yield Reaction(couple, support, (Action(LoadKind.COUPLE, point, point),), sense)

    def _column(self, pattern: Sequence[Action]) -> list[sympy.Expr]:
        left_ends = (member.points[0] for member in self.structure.members)
        at_hinges = [
            sympy.Add(*(_moment(action, hinge) for action in self._sides(hinge, hinge.index, pattern)[1]))
            for hinge in self.structure.hinges
        ]
        return [*(total for end in left_ends for total in resultants(pattern, end)), *at_hinges]

    def _in_order_of_keeping(self) -> list[Reaction]:
        """Rank reactions by kind; after a beam's first, the farthest: a long span loses fewest digits."""
        ranked = sorted(self.reactions, key=lambda r: _KEPT_FIRST.index(r.support.kind))
        first = {r.support.point.member: r.support.point for r in reversed(ranked)}

        def order(reaction: Reaction) -> tuple[int, bool, int]:
            point = reaction.support.point
            away = abs(point.index - first[point.member].index)
            return _KEPT_FIRST.index(reaction.support.kind), away > 0, -away

        return sorted(ranked, key=order)

    def _least_that_hold(self) -> list[Reaction]:
        kept: list[Reaction] = []
        columns: list[list[float]] = []
        for reaction in self._in_order_of_keeping():
            column = [self._key.size(entry) for entry in self._column(reaction.pattern)]
            if np.linalg.matrix_rank(np.array([*columns, column])) > len(columns):
                kept.append(reaction)
                columns.append(column)
        if len(kept) < self.equations:
            supports = self.structure.supports
            held = [Message("beams.support_at", kind=one.kind, point=one.point.name) for one in supports]
            raise InputError("beams.unstable" if held else "beams.unsupported", supports=held)
        return kept

    @cached_property
    def _inverse(self) -> sympy.Matrix:
        columns = [self._column([action.times(r.sense) for action in r.pattern]) for r in self.kept]
        matrix = sympy.Matrix(columns).T
        return matrix.adjugate(method="berkowitz") / matrix.det(method="berkowitz")


def resultants(actions: Iterable[Action], about: Node) -> tuple[sympy.Expr, sympy.Expr]:
    own = [action for action in actions if action.start.member is about.member]
    force = sympy.Add(*(action.times(-1).resultant for action in own))
    return force, sympy.Add(*(_moment(action, about) for action in own))


def _moment(action: Action, about: Node) -> sympy.Expr:
    """Return the clockwise moment of an action about a point."""
    if action.kind is LoadKind.COUPLE:
        return action.size
    distance, start, end = about.member.distance, action.start, action.end
    if (
        action.kind is LoadKind.SPREAD
        and action.profile == UNIFORM
        and start.index <= about.index <= end.index
    ):
        return action.size * distance(about, end) ** 2 / 2 - action.size * distance(start, about) ** 2 / 2
    side, nearer = (1, start) if end.index > about.index else (-1, end)
    return sympy.Mul(side, action.resultant, distance(about, nearer) + action.arm(side))


def _tidy(value: sympy.Expr) -> sympy.Expr:
    return value if value.is_Atom else sympy.factor(value)
