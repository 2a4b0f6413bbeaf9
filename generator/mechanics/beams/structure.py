"""What a beam is made of, as its author described it."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Literal

import sympy

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.mechanics.sections.shapes import Section

SupportKind = Literal["clamp", "pin", "roller", "spring", "tie", "push", "rest"]


class _NoSection(Section):
    @property
    def area(self) -> sympy.Expr:
        raise self._lacks(Message("shafts.area"))

    def _lacks(self, what: Message) -> InputError:
        return InputError("beams.no_section")


NO_SECTION = _NoSection()
UNIFORM, RISING, FALLING = (1, 1), (0, 1), (1, 0)


@dataclass(frozen=True)
class BeamSegment:
    length: sympy.Expr
    section: Section
    modulus: sympy.Expr
    """E or, with `NO_SECTION`, the stiffness EJ. It is 1 if the author has given neither."""
    yield_stress: sympy.Expr | None = None


@dataclass(frozen=True)
class Notch:
    alpha: sympy.Expr
    root: Section | None
    """The section at the bottom of a groove. A shoulder has none."""


@dataclass(eq=False)
class Node:
    """A point of a beam: an end, or the joint of two segments."""

    member: "Member" = field(repr=False)
    index: int
    name: str = ""
    notch: Notch | None = None
    is_hinge: bool = False
    support: "Support | None" = field(default=None, repr=False)

    @property
    def sides(self) -> range:
        """The indices of the segments that meet here."""
        return range(max(self.index - 1, 0), min(self.index + 1, len(self.member.segments)))


class Member:
    """One straight beam. Segment `i` lies between the points `i` and `i + 1`."""

    def __init__(self) -> None:
        self.points = [Node(self, 0)]
        self.segments: list[BeamSegment] = []

    def distance(self, one: Node, other: Node) -> sympy.Expr:
        low, high = sorted((one.index, other.index))
        return sympy.Add(*(segment.length for segment in self.segments[low:high]))

    @property
    def ends(self) -> dict[str, str]:
        """The names of the end points, for a phrase."""
        return {"first": self.points[0].name, "last": self.points[-1].name}

    @property
    def is_uniform(self) -> bool:
        return len({(segment.section, segment.modulus) for segment in self.segments}) == 1


@dataclass(eq=False)
class Support:
    kind: SupportKind
    point: Node
    compliance: sympy.Expr = sympy.S.Zero
    displacement: sympy.Expr = sympy.S.Zero
    """Imposed, downwards."""
    tie: BeamSegment | None = None
    carrier: Member | None = None
    """The beam that this one rests on."""
    force_name: str | None = None

    @property
    def is_fixed(self) -> bool:
        return self.kind in ("clamp", "pin", "roller") and self.displacement == 0

    @property
    def under(self) -> Node:
        """The point of the carrier that has this support's name."""
        assert self.carrier
        for point in self.carrier.points:
            if point.name == self.point.name:
                return point
        name = self.point.name
        raise InputError("beams.no_contact_point", point=name)


class LoadKind(IntEnum):
    """A kind of load. Its value is the power of the distance in the bending moment that it causes."""

    COUPLE = 0
    FORCE = 1
    SPREAD = 2


@dataclass(frozen=True)
class Action:
    """A load or a reaction, positive downwards or clockwise. Only a spread one has two different ends."""

    kind: LoadKind
    start: Node
    end: Node
    size: sympy.Expr = sympy.S.One
    profile: tuple[int, int] = UNIFORM
    """A spread load's share of `size` at its left and its right end. A triangle covers one segment."""

    def times(self, factor: sympy.Expr) -> "Action":
        return replace(self, size=self.size * factor)

    @property
    def unit(self) -> "Pattern":
        return (replace(self, size=sympy.S.One),)

    @property
    def length(self) -> sympy.Expr:
        return self.start.member.distance(self.start, self.end)

    @property
    def resultant(self) -> sympy.Expr:
        """The force that it adds up to."""
        if self.kind is LoadKind.SPREAD:
            return self.size * self.length * sympy.Rational(sum(self.profile), 2)
        return self.size if self.kind is LoadKind.FORCE else sympy.S.Zero

    def arm(self, side: int) -> sympy.Expr:
        """Return how far the resultant lies from the left (1) or the right (-1) end."""
        near, far = self.profile[::side]
        return self.length * sympy.Rational(near + 2 * far, 3 * (near + far))


Pattern = tuple[Action, ...]
"""A load of unit size. It is one action, or for a contact a pair of opposite ones."""


@dataclass
class Structure:
    """Beams that are solved and drawn together."""

    force_unit: str
    members: list[Member] = field(default_factory=list)
    loads: list[Action] = field(default_factory=list)

    @property
    def moment_unit(self) -> str:
        return f"{self.force_unit}*{ {'kip': 'ft', 'lbf': 'in'}.get(self.force_unit, 'm') }"

    @property
    def segments(self) -> list[BeamSegment]:
        return [segment for member in self.members for segment in member.segments]

    @property
    def has_sections(self) -> bool:
        return self.segments[0].section is not NO_SECTION

    @property
    def has_stiffness(self) -> bool:
        return self.segments[0].modulus != 1

    @property
    def hinges(self) -> list[Node]:
        return [point for point in self.points if point.is_hinge]

    @property
    def points(self) -> list[Node]:
        return [point for member in self.members for point in member.points]

    @property
    def supports(self) -> list[Support]:
        return [point.support for point in self.points if point.support]

    @property
    def contacts(self) -> list[Support]:
        """The supports at which one beam rests on another."""
        return [support for support in self.supports if support.carrier]

    def has_force(self, point: Node) -> bool:
        return any(load.kind is LoadKind.FORCE and load.start is point for load in self.loads)

    def has_couple(self, point: Node) -> bool:
        return any(load.kind is LoadKind.COUPLE and load.start is point for load in self.loads)

    def find(self, name: str, first: Member) -> Node:
        """Find a point by its name, on the beam `first` if two beams touch there."""
        for point in (*first.points, *self.points):
            if point.name == name:
                return point
        names = [point.name for point in self.points]
        raise InputError("beams.no_point", name=repr(name), hint=suggest(str(name), names))

    def complete(self) -> None:
        """Check what can be checked only of the whole, and give a letter to each point that has none."""
        if not all(member.segments for member in self.members):
            raise InputError("beams.no_length")
        if len({(segment.section is NO_SECTION, segment.modulus == 1) for segment in self.segments}) > 1:
            raise InputError("beams.partly_described")
        contacts = [support.under for support in self.contacts]
        taken = [point.name for point in self.points if point.name and point not in contacts]
        if twice := [name for name in taken if taken.count(name) > 1]:
            raise InputError("beams.point_named_twice", name=twice[0])
        letters = (letter for letter in "ABCDGHLPQRSVYZ" if letter not in taken)
        for number, point in enumerate(self.points, 1):
            point.name = point.name or next(letters, f"P{number}")
            self._check(point, contacts)
        if self.supports and all(support.kind == "roller" for support in self.supports):
            raise InputError("beams.only_rollers")
        if not self.loads and all(support.displacement == 0 for support in self.supports):
            raise InputError("beams.no_load")

    def _check(self, point: Node, contacts: list[Node]) -> None:
        if point in contacts and point.support:
            raise InputError("beams.supported_contact", point=point.name)
        if point.support and point.support.kind == "clamp":
            if len(point.sides) == 2:
                raise InputError("beams.inner_clamp", point=point.name)
            if self.has_couple(point):
                raise InputError("beams.couple_at_clamp", point=point.name)
        if point.is_hinge and (len(point.sides) < 2 or self.has_couple(point) or point.notch):
            raise InputError("beams.bad_hinge", point=point.name)
        sections = {point.member.segments[side].section for side in point.sides}
        if point.notch and not point.notch.root and len(sections) == 1:
            raise InputError("beams.even_shoulder", point=point.name)
