"""A straight beam in bending, described once from left to right."""

import re
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import sympy

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.mechanics import sections
from varisheet.generator.mechanics.beams.castigliano import Castigliano
from varisheet.generator.mechanics.beams.diagrams import diagram_of, rows_of_beams
from varisheet.generator.mechanics.beams.integration import Integration
from varisheet.generator.mechanics.beams.key import Key, phrase
from varisheet.generator.mechanics.beams.lowest_point import lowest_point
from varisheet.generator.mechanics.beams.picture import draw_structure
from varisheet.generator.mechanics.beams.solution import Solution
from varisheet.generator.mechanics.beams.strength import Strength
from varisheet.generator.mechanics.beams.structure import (
    Action,
    Kind,
    Member,
    Notch,
    Point,
    Segment,
    Structure,
    Support,
    SupportKind,
)
from varisheet.generator.mechanics.sections import Section
from varisheet.generator.model.exercise import Exercise

_METHODS: dict[str, type[Solution]] = {"castigliano": Castigliano, "integration": Integration}
_FORCE_UNITS = ("N", "kN", "MN")


@dataclass
class _Problem:
    """What the beams of one structure share."""

    key: Key
    method: type[Solution]
    structure: Structure = field(default_factory=Structure)
    displacements: dict[tuple[Point, Kind], sympy.Symbol] = field(default_factory=dict)
    is_closed: bool = False

    @cached_property
    def solution(self) -> Solution:
        self.is_closed = True
        self.structure.complete()
        solution = self.method(self.structure, self.key)
        self.key.sketch.ex.figure(partial(draw_structure, solution))
        return solution

    @cached_property
    def strength(self) -> Strength:
        return Strength(self.solution)


class Beam:
    """Describe it from the left with supports, segments and loads; then ask it for results.

    The first result puts the figure on the sheet, and the free body, the internal forces, the
    deformation conditions and the reactions into the key. Each result adds its own steps and
    returns the last of them, for `ex.ask` or for further steps. docs/beams.md has a whole example.

    Loads and deflections are positive downwards, couples and slopes clockwise, and support forces
    upwards. A bending moment is positive if it sags the beam. `method` is "castigliano" or
    "integration", and the key gives forces in `force_unit`.
    """

    def __init__(
        self,
        ex: Exercise,
        section: Section,
        E: Any,
        sigma_K: Any = None,
        *,
        method: str = "castigliano",
        force_unit: str = "N",
    ) -> None:
        if method not in _METHODS:
            raise InputError(f"There is no method {method!r}. {suggest(str(method), _METHODS)}")
        if force_unit not in _FORCE_UNITS:
            raise InputError(
                f"{force_unit!r} is not a unit for forces. {suggest(str(force_unit), _FORCE_UNITS)}"
            )
        self._problem = _Problem(Key(ex, force_unit), _METHODS[method])
        self._member = Member()
        self._problem.structure.members.append(self._member)
        self._usual = self._made_of(Segment(sympy.S.Zero, section, sympy.S.Zero), section, E, sigma_K)
        if E is None:
            raise InputError("A beam needs its modulus of elasticity E.")

    def add_beam(self, section: Section | None = None, *, E: Any = None, sigma_K: Any = None) -> "Beam":
        """Another beam, drawn under this one, solved with it, and like it unless told otherwise."""
        self._here()
        other = copy(self)
        other._member, other._usual = Member(), self._made_of(self._usual, section, E, sigma_K)
        self._problem.structure.members.append(other._member)
        return other

    def segment(
        self,
        length: Any,
        section: Section | None = None,
        *,
        distributed: Any = 0,
        E: Any = None,
        sigma_K: Any = None,
    ) -> None:
        """Go on by `length`. `distributed` is a force per length; a section or material holds here only."""
        start, loads = self._here(), self._problem.structure.loads
        segment = replace(
            self._made_of(self._usual, section, E, sigma_K), length=self._length(length, "A segment")
        )
        load = self._formula(distributed, "A distributed load", "N/m")
        end = Point(self._member, start.index + 1)
        self._member.segments.append(segment)
        self._member.points.append(end)
        running = [n for n, a in enumerate(loads) if (a.kind, a.end, a.size) == (Kind.SPREAD, start, load)]
        if running:
            loads[running[0]] = replace(loads[running[0]], end=end)
        elif load != 0:
            loads.append(Action(Kind.SPREAD, start, end, load))

    def point(self, name: str) -> None:
        """Name the place that the description has reached. Places with no name get the free letters."""
        self._here(name)

    def force(self, force: Any, at: str | None = None) -> None:
        """A force here, positive downwards. `at` names the place."""
        self._load(Kind.FORCE, self._formula(force, "A force", "N"), at)

    def couple(self, moment: Any, at: str | None = None) -> None:
        """A couple here, positive clockwise."""
        self._load(Kind.COUPLE, self._formula(moment, "A couple", "N*m"), at)

    def clamp(self, name: str) -> None:
        """Fix this end."""
        self._support("clamp", name)

    def pin(self, name: str, *, settlement: Any = 0) -> None:
        """A hinged support, which has sunk by `settlement`."""
        self._support("pin", name, displacement=self._formula(settlement, "A settlement", "m"))

    def roller(self, name: str, *, settlement: Any = 0) -> None:
        """A support that lets the beam slide. It can also pull the beam down."""
        self._support("roller", name, displacement=self._formula(settlement, "A settlement", "m"))

    def spring(self, name: str, compliance: Any) -> None:
        """`compliance` is deflection per force: `1 / k` for a spring of stiffness k."""
        self._support("spring", name, compliance=self._positive(compliance, "A spring's compliance", "m/N"))

    def tie(
        self,
        name: str,
        length: Any,
        section: Section | None = None,
        *,
        E: Any = None,
        sigma_K: Any = None,
        force: str | None = None,
    ) -> None:
        """Hang the beam from a vertical rod. `force` replaces the name F_B of its tension."""
        rod = replace(self._made_of(self._usual, section, E, sigma_K), length=self._length(length, "A tie"))
        self._support("tie", name, tie=rod, force_name=force)

    def push(self, name: str, deflection: Any, *, force: str | None = None) -> None:
        """Move this point down by `deflection`. The force that it takes is positive downwards."""
        moved = self._formula(deflection, "An imposed deflection", "m")
        if moved == 0:
            raise InputError("A push by 0 is a support. Use roller instead.")
        self._support("push", name, displacement=moved, force_name=force)

    def rest(self, name: str, on: "Beam") -> None:
        """Let this point rest on the point of the same name of a beam made by `add_beam`."""
        members = self._problem.structure.members
        if not isinstance(on, Beam) or on._member not in members[members.index(self._member) + 1 :]:
            raise InputError("A beam can rest only on one added after it: lower = beam.add_beam().")
        self._support("rest", name, carrier=on._member)

    def shoulder(self, name: str, alpha: Any) -> None:
        """The section changes here, and the stress on the thinner side is `alpha` times the nominal one."""
        self._notch(name, alpha, None)

    def groove(self, name: str, root: Section, alpha: Any) -> None:
        """A groove down to the section `root`, too narrow to change the stiffness."""
        self._notch(name, alpha, self._section(root))

    def reaction(self, at: str) -> sympy.Symbol:
        """The force at a support, spring, tie, push or contact. For a clamp's couple, see `moment`."""
        point, statics = self._find(at), self._problem.solution.statics
        for reaction in statics.reactions:
            if reaction.support.point.name == point.name:
                return reaction.symbol
        supports = ", ".join(support.point.name for support in statics.structure.supports)
        raise InputError(f"There is no support at {at}. The supports are at {supports}.")

    def moment(self, at: str) -> sympy.Symbol:
        """The bending moment, with its sign. Where a couple makes it jump, the greater magnitude."""
        return self._strength().moment(self._find(at))

    def greatest_moment(self) -> sympy.Symbol:
        """`M_max`, a magnitude, over all the beams."""
        return self._strength().greatest_moment()

    def stress(self, at: str, name: str | None = None, latex: str | None = None) -> sympy.Symbol:
        """The bending stress, a magnitude. It includes a notch's alpha, and is the worse side's."""
        return self._strength().stress(self._find(at), name, latex)

    def greatest_stress(self) -> sympy.Symbol:
        """The greatest bending stress over all dangerous sections of all the beams."""
        return self._strength().greatest_stress()

    def tie_stress(self, at: str) -> sympy.Symbol:
        """The tensile stress in a tie."""
        support = self._find(at).support
        if not (support and support.tie):
            raise InputError(f"There is no tie at {at}.")
        return self._strength().tie_stress(support)

    def safety(self) -> sympy.Symbol:
        """`k` against yield, the least over all dangerous sections and ties."""
        return self._strength().safety

    def conclusion(self) -> None:
        """End the key by naming the section that governs for each student."""
        self._strength().conclude()

    def deflection(self, at: str, name: str | None = None) -> sympy.Symbol:
        """Positive downwards."""
        return self._displacement(self._find(at), Kind.FORCE, name)

    def slope(self, at: str, name: str | None = None) -> sympy.Symbol:
        """In radians, positive clockwise."""
        return self._displacement(self._find(at), Kind.COUPLE, name)

    def greatest_deflection(self, start: str, end: str) -> tuple[sympy.Symbol, sympy.Symbol]:
        """`x_w_max` from the left end, and `w_max`, of the lowest point between two neighbouring supports."""
        solution = self._problem.solution
        if not isinstance(solution, Integration):
            raise InputError(
                'The greatest deflection needs the elastic line. Give the Beam method="integration".'
            )
        return lowest_point(solution, self._find(start), self._find(end))

    def diagrams(self, scale: Any = 1) -> None:
        """Put plots of shear, moment and deflection into the key, for all loads multiplied by `scale`."""
        solution, key = self._problem.solution, self._problem.key
        factor, members = self._formula(scale, "The scale of the loads", ""), solution.structure.members
        key.heading("diagrams")
        key.need(*solution.properties.second_moments.values(), *solution.properties.compliances.values())
        for row in (rows := rows_of_beams(members)):
            ends = {"first": row[0].points[0].name, "last": row[-1].points[-1].name}
            lead = phrase("diagram_of", **ends) if len(rows) > 1 else ""
            if factor != 1:
                lead = phrase("diagram_scaled", scale=f"${key.inline().doprint(factor)}$", **ends)
            key.say(lead, partial(diagram_of, solution, row, factor))

    def _strength(self) -> Strength:
        strength = self._problem.strength
        self._problem.key.heading("stresses")
        return strength

    def _displacement(self, point: Point, kind: Kind, name: str | None) -> sympy.Symbol:
        known = self._problem.displacements
        if (point, kind) not in known:
            known[point, kind] = self._problem.solution.find_displacement(point, kind, name)
        return self._problem.key.also_called(name, known[point, kind])

    def _find(self, name: str) -> Point:
        return self._problem.solution.structure.find(name, self._member)

    def _here(self, name: str | None = None) -> Point:
        if self._problem.is_closed:
            raise InputError("The beam is solved already. Describe all of it before asking for a result.")
        point = self._member.points[-1]
        if name is None:
            return point
        if not (isinstance(name, str) and re.fullmatch(r"[A-Z][0-9]?", name)):
            raise InputError(f'A point is named by a capital letter, as in "B" or "B2", not {name!r}.')
        if point.name not in ("", name):
            raise InputError(
                f"{name} would be at the same place as {point.name}. Put a segment between them."
            )
        point.name = name
        return point

    def _load(self, kind: Kind, size: sympy.Expr, name: str | None) -> None:
        point, loads = self._here(name), self._problem.structure.loads
        for earlier in [load for load in loads if load.kind is kind and load.start is point]:
            loads.remove(earlier)
            size += earlier.size
        if size != 0:
            loads.append(Action(kind, point, point, size))

    def _support(self, kind: SupportKind, name: str, **details: Any) -> None:
        point = self._here(name)
        if point.support:
            raise InputError(
                f"{point.name} already has a {point.support.kind}, which contradicts a {kind} there. "
                "Keep one of the two."
            )
        point.support = Support(kind, point, **details)

    def _notch(self, name: str, alpha: Any, root: Section | None) -> None:
        point = self._here(name)
        if point.notch:
            raise InputError(f"{point.name} already has a notch.")
        point.notch = Notch(self._positive(alpha, "The stress concentration factor", ""), root)

    def _made_of(self, usual: Segment, section: Section | None, E: Any, sigma_K: Any) -> Segment:
        """Another material does not inherit the usual one's yield stress."""
        modulus = usual.modulus if E is None else self._positive(E, "The modulus E", "Pa")
        limit = usual.yield_stress if modulus == usual.modulus else None
        if sigma_K is not None:
            limit = self._positive(sigma_K, "The yield stress sigma_K", "Pa")
        return Segment(
            usual.length, self._section(usual.section if section is None else section), modulus, limit
        )

    def _section(self, section: Any) -> Section:
        if not isinstance(section, Section):
            raise InputError(f"Expected a section such as Circle(D) or Rectangle(b, h), not {section!r}.")
        self._formula(section.second_moment, "A section's second moment of area", "m^4")
        return section

    def _length(self, length: Any, what: str) -> sympy.Expr:
        return self._formula(sections.length(length, f"{what}'s length"), f"{what}'s length", "m")

    def _positive(self, written: Any, what: str, unit: str) -> sympy.Expr:
        value = self._formula(written, what, unit)
        if value.is_nonpositive:
            raise InputError(f"{what} must be positive, but {written} is not.")
        return value

    def _formula(self, written: Any, what: str, unit: str) -> sympy.Expr:
        return self._problem.key.sketch.formula(written, what, unit)
