"""A small plane truss, described once by its joints and bars."""

from functools import cached_property, partial
from typing import Any

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.mechanics.key_writer import Asked, Convention, KeyWriter, Name, Units
from varisheet.generator.mechanics.sections.steps import Areas
from varisheet.generator.mechanics.sketch import checked_side
from varisheet.generator.mechanics.synonyms import IN_TENSION
from varisheet.generator.mechanics.trusses.framework import NO_LOAD, Bearing, Framework, Member
from varisheet.generator.mechanics.trusses.joints import DIRECTIONS, Joints
from varisheet.generator.mechanics.trusses.picture import draw_truss
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.text import Words


class Truss:
    """A plane truss of pinned bars, added to the exercise `ex`. It may be indeterminate to the first degree.

    Its bars have the `section`, which is a section or an area, and the modulus `E`, unless given their own.
    They are numbered from 1 as they are added. Describe the truss; then call for results. Each adds its steps
    to the key and returns the last, under `name` and in `unit`. `ask` makes it a question.

    Tension is positive, and reactions are positive to the right and upwards.

    >>> from varisheet import Exercise, mechanics
    >>> ex = Exercise("roof", title="Roof")
    >>> a, h, F = ex.given("a", 2, "m"), ex.given("h", 1.5, "m"), ex.given("F", 30, "kN")
    >>> truss = mechanics.Truss(ex, mechanics.Circle(ex.given("d", 30, "mm")), ex.given("E", 210, "GPa"))
    >>> truss.joint("A", 0, 0); truss.joint("B", 3 * a, 0); truss.joint("C", a, h)
    >>> truss.bar("A", "B"); truss.bar("A", "C"); truss.bar("C", "B")
    >>> truss.pin("A"); truss.roller("B"); truss.force("C", down=F)
    >>> truss.reaction("B", "y"), truss.normal_force(2, ask="The force in bar 2"), truss.stress(2)
    (F_By, N_2, sigma_2)
    >>> truss.greatest_stress(), truss.ask_most_stressed_bar("Which bar has it?")
    (sigma_max, None)
    >>> truss.displacement("C", "down"), truss.displacement("B", "right"), truss.conclusion()
    (w_C, u_B, None)
    """

    def __init__(self, ex: Exercise, section: Any, E: Any) -> None:
        self._key = KeyWriter(ex, Convention("truss", {}, IN_TENSION))
        self._section, self._E = section, E
        self._frame, self._areas, self._is_solved = Framework(), Areas(self._key), False

    def joint(self, name: str, x: Any, y: Any) -> None:
        """Add a joint, `x` to the right of any origin and `y` above it."""
        joints, what = self._open().joints, Message("trusses.place")
        place = self._key.formula(x, what, "m"), self._key.formula(y, what, "m")
        if self._key.point(name) in joints:
            raise InputError("beams.point_named_twice", name=name)
        if other := next((other for other, its in joints.items() if its == place), None):
            raise InputError("trusses.same_place", name=name, other=other)
        joints[name] = place

    def bar(self, start: str, end: str, section: Any = None, *, E: Any = None) -> None:
        """Join two joints by the next bar."""
        members = self._open(start, end).members
        if start == end or any({start, end} == set(member.ends) for member in members):
            raise InputError("trusses.bad_bar", start=start, end=end)
        area = self._areas.checked(self._section if section is None else section)
        modulus = self._key.positive(self._E if E is None else E, Message("beams.modulus"), "Pa")
        members.append(Member(len(members) + 1, (start, end), area, modulus))

    def pin(self, joint: str, side: str = "below") -> None:
        """Fix a joint. Its support is drawn on that `side`: "below", "above", "left" or "right"."""
        self._support(joint, Bearing(checked_side(side), rolls=False))

    def roller(self, joint: str, side: str = "below") -> None:
        """Let a joint roll along a face on that `side` of it. The roller can also pull."""
        self._support(joint, Bearing(checked_side(side), rolls=True))

    def force(self, joint: str, *, down: Any = 0, right: Any = 0) -> None:
        """Load a joint. Write `down=-F` for an upward force."""
        loads = self._open(joint).loads
        across, downward = (self._key.formula(one, Message("beams.force"), "N") for one in (right, down))
        earlier = loads.get(joint, NO_LOAD)
        loads[joint] = earlier[0] + across, earlier[1] - downward

    def reaction(
        self, joint: str, axis: str, name: Name = None, *, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find the force (kN) of a support along the `axis` "x" or "y"."""
        reactions = {(at, "xy"[along]): step for (at, along), step in self._joints.reactions.items()}
        if (joint, axis) not in reactions:
            raise InputError(
                "trusses.no_reaction", wanted=repr((joint, axis)), found=list(map(repr, reactions))
            )
        return self._key.converted(lambda _: reactions[joint, axis], "kN", name, unit, ask)

    def normal_force(self, bar: int, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the force (kN) in a bar."""
        return self._key.converted(lambda _: self._joints.forces[self._member(bar)], "kN", name, unit, ask)

    def stress(self, bar: int, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the stress (MPa) in a bar."""
        return self._key.converted(lambda _: self._joints.stresses[self._member(bar)], "MPa", name, unit, ask)

    def greatest_stress(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the greatest stress (MPa) in any bar, a magnitude."""
        return self._key.converted(self._joints.greatest_stress, "MPa", name, unit, ask)

    def ask_most_stressed_bar(self, text: Words, name: str = "bar", *, optional: bool = False) -> None:
        """Ask, as a choice, in which bar the stress has the greatest magnitude."""
        stresses, key = self._joints.stresses, self._key
        options: dict[Words, sympy.Expr] = {
            key.phrase("option", bar=str(bar.number)): abs(one) for bar, one in stresses.items()
        }
        key.ex.ask_choice(name, text, options, pick="greatest", optional=optional)

    def displacement(
        self, joint: str, direction: str, name: Name = None, *, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find how far (mm) a joint moves in the `direction` "down", "up", "left" or "right"."""
        self._check_joints(joint)
        if direction not in DIRECTIONS:
            raise InputError(
                "trusses.unknown_direction", name=repr(direction), hint=suggest(str(direction), DIRECTIONS)
            )
        if (joint, int(direction in ("up", "down"))) in self._joints.reactions:
            raise InputError("beams.held_point", support="support", point=joint)
        return self._key.converted(
            partial(self._joints.displacement, joint, direction), "mm", name, unit, ask
        )

    def conclusion(self) -> None:
        """End the key by naming each student's most stressed bar."""
        self._joints.conclude()

    @cached_property
    def _joints(self) -> Joints:
        self._is_solved = True
        if not self._frame.members or all(load == NO_LOAD for load in self._frame.loads.values()):
            raise InputError("trusses.incomplete")
        joints = Joints(self._frame, self._key, self._areas)
        self._key.ex.figure(partial(draw_truss, self._frame, self._key))
        self._key.other_routes(joints.routes)
        return joints

    def _support(self, joint: str, bearing: Bearing) -> None:
        if (earlier := self._open(joint).bearings.setdefault(joint, bearing)) is not bearing:
            first, second = ("roller" if one.rolls else "pin" for one in (earlier, bearing))
            raise InputError("beams.two_supports", point=joint, first=first, second=second)

    def _open(self, *joints: str) -> Framework:
        if self._is_solved:
            raise InputError("mechanics.solved")
        self._check_joints(*joints)
        return self._frame

    def _check_joints(self, *joints: str) -> None:
        for joint in joints:
            if joint not in self._frame.joints:
                raise InputError(
                    "trusses.no_joint", name=repr(joint), hint=suggest(str(joint), self._frame.joints)
                )

    def _member(self, number: int) -> Member:
        if not isinstance(number, int) or number not in range(1, len(self._frame.members) + 1):
            raise InputError("trusses.no_bar", number=repr(number), last=len(self._frame.members))
        return self._frame.members[number - 1]
