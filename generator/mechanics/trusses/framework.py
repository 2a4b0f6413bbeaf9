"""A truss as described, and the order in which its equations of equilibrium can be solved."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.key_writer import KeyWriter

Vector = tuple[sympy.Expr, sympy.Expr]
"""To the right, and upwards."""
Loads = Mapping[str, Vector]
NO_LOAD: Vector = (sympy.S.Zero, sympy.S.Zero)


class Member(NamedTuple):
    number: int
    ends: tuple[str, str]
    area: sympy.Expr
    E: sympy.Expr


class Bearing(NamedTuple):
    """A support on that `side` of its joint. A roller holds only towards that side."""

    side: str
    rolls: bool

    @property
    def axes(self) -> tuple[int, ...]:
        return (int(self.side in ("above", "below")),) if self.rolls else (0, 1)


@dataclass
class Framework:
    joints: dict[str, Vector] = field(default_factory=dict)
    members: list[Member] = field(default_factory=list)
    bearings: dict[str, Bearing] = field(default_factory=dict)
    loads: dict[str, Vector] = field(default_factory=dict)

    def run(self, member: Member, joint: str) -> Vector:
        """Return the vector along a bar, from that one of its joints to the other."""
        start, end = (self.joints[name] for name in sorted(member.ends, key=lambda name: name != joint))
        return end[0] - start[0], end[1] - start[1]

    def at(self, joint: str) -> list[Member]:
        return [member for member in self.members if joint in member.ends]


class Stage(NamedTuple):
    """Unknowns that follow from the equilibrium of some `joints`, or with none of the whole truss."""

    joints: tuple[str, ...]
    unknowns: list[Symbol]


class Statics:
    """The equations, in the symbols of the bars' `forces` and `lengths` and of the `reactions`."""

    def __init__(
        self,
        frame: Framework,
        key: KeyWriter,
        forces: Mapping[Member, Symbol],
        lengths: Mapping[Member, sympy.Expr],
        reactions: Mapping[tuple[str, int], Symbol],
    ) -> None:
        self._frame, self._key, self._forces, self._lengths, self._reactions = (
            frame,
            key,
            forces,
            lengths,
            reactions,
        )
        self.redundant = self._find_redundant()
        """The one bar that equilibrium alone does not determine, if there is one."""
        self.stages = list(self._find_stages())

    def sums(self, joints: Sequence[str], loads: Loads) -> list[sympy.Expr]:
        """Sum the forces on each joint; with no joints, those on the whole truss and their moments."""
        frame = self._frame
        if joints:
            return [
                ordered_sum(
                    *(self._forces[bar] * self._cosine(bar, joint, axis) for bar in frame.at(joint)),
                    self._outer(joint, loads)[axis],
                )
                for joint in joints
                for axis in (0, 1)
            ]
        outer, (x_0, y_0) = (
            {joint: self._outer(joint, loads) for joint in frame.joints},
            frame.joints[self.pivot],
        )
        arms = {joint: (x - x_0, y - y_0) for joint, (x, y) in frame.joints.items()}
        moments = (
            term for at, (right, up) in outer.items() for term in (up * arms[at][0], -right * arms[at][1])
        )
        return [
            *(ordered_sum(*(force[axis] for force in outer.values())) for axis in (0, 1)),
            ordered_sum(*moments),
        ]

    @property
    def pivot(self) -> str:
        return min(self._frame.bearings, key=lambda joint: self._frame.bearings[joint].rolls)

    def _cosine(self, bar: Member, joint: str, axis: int) -> sympy.Expr:
        run, length = self._frame.run(bar, joint)[axis], self._lengths[bar]
        return sympy.S.NegativeOne if run == -length else run / length

    def _outer(self, joint: str, loads: Loads) -> list[sympy.Expr]:
        return [
            ordered_sum(self._reactions.get((joint, axis), sympy.S.Zero), load)
            for axis, load in enumerate(loads.get(joint, NO_LOAD))
        ]

    def _rank(self, joints: Sequence[str], unknowns: Sequence[Symbol]) -> int:
        matrix = [
            [self._key.size(total.diff(one)) if total.has(one) else 0 for one in unknowns]
            for total in self.sums(joints, {})
        ]
        return int(np.linalg.matrix_rank(np.array(matrix, dtype=float), tol=1e-9)) if unknowns else 0

    def _find_redundant(self) -> Member | None:
        joints, unknowns = list(self._frame.joints), [*self._forces.values(), *self._reactions.values()]
        if self._rank(joints, unknowns) < 2 * len(joints):
            raise InputError("trusses.unstable")
        if (degree := len(unknowns) - 2 * len(joints)) > 1:
            raise InputError("trusses.too_indeterminate", degree=degree)
        for member in reversed(self._frame.members) if degree else ():
            if self._rank(joints, [one for one in unknowns if one != self._forces[member]]) == 2 * len(
                joints
            ):
                return member
        return None

    def _find_stages(self) -> Iterator[Stage]:
        """Take the whole truss if that gives the reactions, and then joints with one or two unknowns."""
        forces = [force for member, force in self._forces.items() if member != self.redundant]
        reactions = list(self._reactions.values())
        if len(reactions) == 3:
            yield Stage((), reactions)
            reactions = []
        unknowns = forces + reactions
        while unknowns:
            sums = {joint: sympy.Tuple(*self.sums([joint], {})) for joint in self._frame.joints}
            stages = [Stage((joint,), [one for one in unknowns if sums[joint].has(one)]) for joint in sums]
            stages = [stage for stage in stages if stage.unknowns]
            solvable = (one for one in stages if len(one.unknowns) == self._rank(one.joints, one.unknowns))
            together = Stage(tuple(stage.joints[0] for stage in stages), unknowns)
            stage = min(
                solvable,
                key=lambda one: (one.unknowns[-1] in reactions, len(self._frame.at(one.joints[0]))),
                default=together,
            )
            yield stage
            unknowns = [one for one in unknowns if one not in stage.unknowns]
