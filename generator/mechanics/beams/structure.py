"""What a beam is made of, as its author described it."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal

import sympy

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.mechanics.sections import Section

SupportKind = Literal["clamp", "pin", "roller", "spring", "tie", "push", "rest"]


@dataclass(frozen=True)
class Segment:
    length: sympy.Expr
    section: Section
    modulus: sympy.Expr
    yield_stress: sympy.Expr | None = None


@dataclass(frozen=True)
class Notch:
    alpha: sympy.Expr
    root: Section | None
    """The section at the bottom of a groove. A shoulder has none."""


@dataclass(eq=False)
class Point:
    member: "Member" = field(repr=False)
    index: int
    name: str = ""
    notch: Notch | None = None
    support: "Support | None" = field(default=None, repr=False)

    @property
    def sides(self) -> range:
        """The indices of the segments that meet here."""
        return range(max(self.index - 1, 0), min(self.index + 1, len(self.member.segments)))


class Member:
    """One straight beam. Segment `i` lies between the points `i` and `i + 1`."""

    def __init__(self) -> None:
        self.points = [Point(self, 0)]
        self.segments: list[Segment] = []

    def distance(self, one: Point, other: Point) -> sympy.Expr:
        low, high = sorted((one.index, other.index))
        return sympy.Add(*(segment.length for segment in self.segments[low:high]))

    @property
    def ends(self) -> dict[str, str]:
        """Their names, for a phrase."""
        return {"first": self.points[0].name, "last": self.points[-1].name}

    @property
    def is_uniform(self) -> bool:
        return len({(segment.section, segment.modulus) for segment in self.segments}) == 1


@dataclass(eq=False)
class Support:
    kind: SupportKind
    point: Point
    compliance: sympy.Expr = sympy.S.Zero
    displacement: sympy.Expr = sympy.S.Zero
    """Imposed, downwards."""
    tie: Segment | None = None
    carrier: Member | None = None
    """The beam that this one rests on."""
    force_name: str | None = None

    @property
    def is_fixed(self) -> bool:
        return self.kind in ("clamp", "pin", "roller") and self.displacement == 0

    @property
    def under(self) -> Point:
        """The point of the carrier that has this support's name."""
        assert self.carrier
        for point in self.carrier.points:
            if point.name == self.point.name:
                return point
        name = self.point.name
        raise InputError(
            f'The lower beam has no point {name} to rest on. Mark it there with .point("{name}").'
        )


class Kind(IntEnum):
    """The value is the power of the distance in the bending moment that such a load causes."""

    COUPLE = 0
    FORCE = 1
    SPREAD = 2


@dataclass(frozen=True)
class Action:
    """A load or a reaction, positive downwards or clockwise. Only a spread one has two different ends."""

    kind: Kind
    start: Point
    end: Point
    size: sympy.Expr = sympy.S.One

    def times(self, factor: sympy.Expr) -> "Action":
        return Action(self.kind, self.start, self.end, self.size * factor)

    @property
    def unit(self) -> "Pattern":
        return (Action(self.kind, self.start, self.end),)


Pattern = tuple[Action, ...]
"""A load of unit size. It is one action, or for a contact a pair of opposite ones."""


@dataclass
class Structure:
    """Beams that are solved and drawn together."""

    members: list[Member] = field(default_factory=list)
    loads: list[Action] = field(default_factory=list)

    @property
    def points(self) -> list[Point]:
        return [point for member in self.members for point in member.points]

    @property
    def supports(self) -> list[Support]:
        return [point.support for point in self.points if point.support]

    def find(self, name: str, first: Member) -> Point:
        """Where two beams touch, both have a point of that name, so `first` says which is meant."""
        for point in (*first.points, *self.points):
            if point.name == name:
                return point
        names = [point.name for point in self.points]
        raise InputError(f"The beam has no point {name!r}. {suggest(str(name), names)}")

    def complete(self) -> None:
        """Check what can be checked only of the whole, and give a letter to each point that has none."""
        if not all(member.segments for member in self.members):
            raise InputError("A beam has no length. Add a segment(...) to it.")
        contacts = [support.under for support in self.supports if support.carrier]
        taken = [point.name for point in self.points if point.name and point not in contacts]
        if twice := [name for name in taken if taken.count(name) > 1]:
            raise InputError(f"Two points are called {twice[0]}. Give each its own name.")
        letters = (letter for letter in "ABCDGHLPQRSVYZ" if letter not in taken)
        for number, point in enumerate(self.points, 1):
            point.name = point.name or next(letters, f"P{number}")
            self._check(point, contacts)
        if self.supports and all(support.kind == "roller" for support in self.supports):
            raise InputError("The beam is unstable: it can roll away along its axis. Make one roller a pin.")
        if not self.loads and all(support.displacement == 0 for support in self.supports):
            raise InputError(
                "Nothing loads the beam. Add a force, a couple, a push or a segment with a load."
            )

    def _check(self, point: Point, contacts: list[Point]) -> None:
        if point in contacts and point.support:
            raise InputError(
                f"The lower beam is itself supported at {point.name}, where the upper one rests on it. "
                "Put the upper beam on a support of its own there."
            )
        if point.support and point.support.kind == "clamp":
            if len(point.sides) == 2:
                raise InputError(
                    f"The clamp {point.name} is not at an end, so the parts on its two sides are "
                    "independent. Describe each as a beam of its own."
                )
            if any(load.kind is Kind.COUPLE and load.start is point for load in self.loads):
                raise InputError(f"The couple at the clamp {point.name} does not load the beam. Move it.")
        sections = {point.member.segments[side].section for side in point.sides}
        if point.notch and not point.notch.root and len(sections) == 1:
            raise InputError(
                f"The section does not change at the shoulder {point.name}. "
                "Give the next segment its own section, or make the shoulder a groove."
            )
