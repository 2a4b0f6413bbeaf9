"""The calls by which an author describes a beam, from left to right."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Self

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.mechanics.beams.beam_routes import beam_routes
from varisheet.generator.mechanics.beams.castigliano import Castigliano
from varisheet.generator.mechanics.beams.integration import Integration
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.picture import draw_structure
from varisheet.generator.mechanics.beams.shear import Shear
from varisheet.generator.mechanics.beams.strength import Strength
from varisheet.generator.mechanics.beams.structure import (
    FALLING,
    NO_SECTION,
    RISING,
    UNIFORM,
    Action,
    BeamSegment,
    LoadKind,
    Member,
    Node,
    Notch,
    Structure,
    Support,
    SupportKind,
)
from varisheet.generator.mechanics.beams.superposition import Superposition
from varisheet.generator.mechanics.key_writer import Convention, KeyWriter, Name
from varisheet.generator.mechanics.sections.composite import Composite, is_upright
from varisheet.generator.mechanics.sections.shapes import Section
from varisheet.generator.mechanics.synonyms import IN_BENDING, YIELD_STRESS
from varisheet.generator.model.exercise import Exercise, definition_of

_METHODS: dict[str, type[Method]] = {
    "castigliano": Castigliano,
    "integration": Integration,
    "superposition": Superposition,
}
_FORCE_UNITS = ("N", "kN", "MN", "lbf", "kip")
_LETTERS = {letter: letter for letter in ("x", "w", "N", "T", "M_o", "U", "X", "c", "R")}
_CONVENTION = Convention("beam", _LETTERS, IN_BENDING, hints="mistake", simplifies=False)
_BLANK = BeamSegment(sympy.S.Zero, NO_SECTION, sympy.S.One)


@dataclass
class _Assembly:
    """What the beams of one structure share."""

    key: KeyWriter
    method: type[Method]
    structure: Structure
    displacements: dict[tuple[Node, LoadKind], Symbol] = field(default_factory=dict)
    lowest_points: dict[tuple[Node, ...], tuple[Symbol, Symbol]] = field(default_factory=dict)
    is_closed: bool = False

    @cached_property
    def solution(self) -> Method:
        self.is_closed = True
        self.structure.complete()
        self.key.lettering.points.update(point.name for point in self.structure.points)
        if "K" in self.key.lettering.points:  # its stress has the Czech symbol of a yield stress
            self.key.lettering.synonyms.pop(YIELD_STRESS, None)
        solution = self.method(self.structure, self.key)
        self.key.ex.figure(partial(draw_structure, solution))
        self.key.other_routes(partial(beam_routes, solution, self.displacements))
        return solution

    @cached_property
    def strength(self) -> Strength:
        return Strength(self.solution)

    @cached_property
    def shear(self) -> Shear:
        return Shear(self.solution)


class Description:
    """The half of `Beam` that adds segments, supports and loads."""

    def __init__(
        self,
        ex: Exercise,
        section: Section | None = None,
        E: Any = None,
        sigma_K: Any = None,
        *,
        EI: Any = None,
        method: str = "castigliano",
        force_unit: str = "N",
        names: Mapping[str, str] | None = None,
    ) -> None:
        if method not in _METHODS:
            raise InputError("beams.unknown_method", method=repr(method), hint=suggest(str(method), _METHODS))
        force_unit = "lbf" if force_unit == "lb" else force_unit
        if force_unit not in _FORCE_UNITS:
            hint = suggest(str(force_unit), _FORCE_UNITS)
            raise InputError("beams.unknown_force_unit", unit=repr(force_unit), hint=hint)
        self._key = KeyWriter(ex, _CONVENTION)
        self._key.renamed.update(names or {})
        self._problem = _Assembly(self._key, _METHODS[method], Structure(force_unit))
        self._member = Member()
        self._problem.structure.members.append(self._member)
        self._key.follows_givens = force_unit in ("lbf", "kip")  # otherwise the usual units are released
        self._usual = self._made_of(_BLANK, section, E, sigma_K, EI)

    def add_beam(
        self, section: Section | None = None, *, E: Any = None, sigma_K: Any = None, EI: Any = None
    ) -> Self:
        """Add another beam, drawn under this one, solved with it, and like it unless told otherwise."""
        self._here()
        other = copy(self)
        other._member, other._usual = Member(), self._made_of(self._usual, section, E, sigma_K, EI)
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
        EI: Any = None,
    ) -> None:
        """Go on by `length`. A section, a material or a stiffness holds here only.

        `distributed` is a force per length, or a pair: its values at the left and at the right end.
        """
        start = self._here()
        made_of = self._made_of(self._usual, section, E, sigma_K, EI)
        segment = replace(made_of, length=self._key.length(length, Message("mechanics.segment_length")))
        ends = (
            distributed
            if isinstance(distributed, tuple | list) and len(distributed) == 2
            else [distributed] * 2
        )
        left, right = (self._key.formula(load, Message("beams.distributed_load"), "N/m") for load in ends)
        end = Node(self._member, start.index + 1)
        self._member.segments.append(segment)
        self._member.points.append(end)
        self._spread(start, end, left, right)

    def hinge(self, name: str) -> None:
        """Join the beam here by a pin, which passes on a force but no bending moment."""
        self._here(name).is_hinge = True

    def point(self, name: str) -> None:
        """Name the place that the description has reached. Places with no name get the free letters."""
        self._here(name)

    def force(self, force: Any, at: Name = None) -> None:
        """Apply a force here, positive downwards. `at` names the place."""
        self._load(LoadKind.FORCE, self._key.formula(force, Message("beams.force"), "N"), at)

    def couple(self, moment: Any, at: Name = None) -> None:
        """Apply a couple here, positive clockwise. `at` names the place."""
        size = self._key.formula(moment, Message("beams.couple"), "N*m")
        self._key.reletter(size, "M", "M", alone="M_0")  # a plain M is the bending moment there
        self._load(LoadKind.COUPLE, size, at)

    def clamp(self, name: str) -> None:
        """Fix this end."""
        self._support("clamp", name)

    def pin(self, name: str, *, settlement: Any = 0) -> None:
        """Put a hinged support here, which has sunk by `settlement`."""
        self._support("pin", name, displacement=self._settlement(settlement))

    def roller(self, name: str, *, settlement: Any = 0) -> None:
        """Put a support here that lets the beam slide. It can also pull the beam down."""
        self._support("roller", name, displacement=self._settlement(settlement))

    def spring(self, name: str, compliance: Any) -> None:
        """Put a spring here. `compliance` is deflection per force: `1 / k` for the stiffness k."""
        checked = self._key.positive(compliance, Message("beams.compliance"), "m/N")
        self._support("spring", name, compliance=checked)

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
        made_of = self._made_of(
            _BLANK if self._usual.section is NO_SECTION else self._usual, section, E, sigma_K
        )
        if made_of.section is NO_SECTION or made_of.modulus == 1:
            raise InputError("beams.bare_tie")
        rod = replace(made_of, length=self._key.length(length, Message("beams.tie_length")))
        self._support("tie", name, tie=rod, force_name=force)

    def push(self, name: str, deflection: Any, *, force: str | None = None) -> None:
        """Move this point down by `deflection`. The force that it takes is positive downwards."""
        moved = self._key.formula(deflection, Message("beams.deflection"), "m")
        if moved == 0:
            raise InputError("beams.zero_push")
        self._support("push", name, displacement=moved, force_name=force)

    def rest(self, name: str, on: "Description") -> None:
        """Let this point rest on the point of the same name of a beam made by `add_beam`."""
        members = self._problem.structure.members
        if not isinstance(on, Description) or on._member not in members[members.index(self._member) + 1 :]:
            raise InputError("beams.rests_on_stranger")
        self._support("rest", name, carrier=on._member)

    def shoulder(self, name: str, alpha: Any) -> None:
        """Mark a change of section, where the thinner side has `alpha` times its nominal stress."""
        self._notch(name, alpha, None)

    def groove(self, name: str, root: Section, alpha: Any) -> None:
        """Cut a groove down to the section `root`, where the stress is `alpha` times the nominal one."""
        self._notch(name, alpha, self._section(root))

    def _here(self, name: Name = None) -> Node:
        if self._problem.is_closed:
            raise InputError("beams.solved")
        point = self._member.points[-1]
        if name is None:
            return point
        if point.name not in ("", self._key.point(name)):
            raise InputError("beams.same_place", name=name, other=point.name)
        point.name = name
        return point

    def _load(self, kind: LoadKind, size: sympy.Expr, name: Name) -> None:
        point, loads = self._here(name), self._problem.structure.loads
        for earlier in [load for load in loads if load.kind is kind and load.start is point]:
            loads.remove(earlier)
            size += earlier.size
        if size != 0:
            loads.append(Action(kind, point, point, size))

    def _spread(self, start: Node, end: Node, left: sympy.Expr, right: sympy.Expr) -> None:
        """Load a segment by two triangles, or evenly. A like load on the segment before then goes on."""
        loads = self._problem.structure.loads
        if left != right:
            one_sign = sympy.Ge(left * right, 0)
            if not self._key.holds(one_sign):
                raise InputError("beams.load_changes_sign")
            if one_sign is not sympy.true:
                self._key.ex.require(one_sign)
            triangles = ((left, FALLING), (right, RISING))
            loads += [
                Action(LoadKind.SPREAD, start, end, size, profile) for size, profile in triangles if size != 0
            ]
            return
        for number, earlier in enumerate(loads):
            if (earlier.kind, earlier.end, earlier.size, earlier.profile) == (
                LoadKind.SPREAD,
                start,
                left,
                UNIFORM,
            ):
                loads[number] = replace(earlier, end=end)
                return
        if left != 0:
            loads.append(Action(LoadKind.SPREAD, start, end, left))

    def _support(self, kind: SupportKind, name: str, **details: Any) -> None:
        point = self._here(name)
        if point.support:
            raise InputError("beams.two_supports", point=point.name, first=point.support.kind, second=kind)
        point.support = Support(kind, point, **details)

    def _notch(self, name: str, alpha: Any, root: Section | None) -> None:
        point = self._here(name)
        if point.notch:
            raise InputError("beams.two_notches", point=point.name)
        point.notch = Notch(self._key.positive(alpha, Message("beams.alpha"), ""), root)
        self._key.reletter(point.notch.alpha, r"\alpha", "K_t")

    def _made_of(
        self, usual: BeamSegment, section: Section | None, E: Any, sigma_K: Any, EI: Any = None
    ) -> BeamSegment:
        """Change the `usual` section or material. Another material does not inherit its yield stress."""
        if section is None and usual.section is NO_SECTION:
            if E is not None or sigma_K is not None:
                raise InputError("beams.no_section")
            return usual if EI is None else replace(usual, modulus=self._stiffness(EI))
        if EI is not None or (usual.section is NO_SECTION and usual.modulus != 1):
            raise InputError("beams.partly_described")
        modulus = usual.modulus if E is None else self._key.positive(E, Message("beams.modulus"), "Pa")
        limit = usual.yield_stress if modulus == usual.modulus else None
        if sigma_K is not None:
            limit = self._key.positive(sigma_K, Message("beams.yield_stress"), "Pa")
        section = self._section(usual.section if section is None else section)
        return BeamSegment(usual.length, section, modulus, limit)

    def _section(self, section: Any) -> Section:
        if not isinstance(section, Section):
            raise InputError("beams.not_a_section", written=repr(section))
        if not isinstance(section, Composite):
            self._key.formula(section.second_moment, Message("beams.second_moment"), "m^4")
        elif not is_upright(section):
            raise InputError("mechanics.skew_section")
        return section

    def _stiffness(self, written: Any) -> sympy.Expr:
        stiffness = self._key.positive(written, Message("beams.stiffness"), "N*m^2")
        definition = definition_of(self._key.ex)
        if str(stiffness) in ("EI", "EJ") and definition.latex(str(stiffness)).startswith(r"\mathrm"):
            definition.amend(str(stiffness), latex="‹EJ›")  # as in the key's sentences, in either notation
        return stiffness

    def _settlement(self, written: Any) -> sympy.Expr:
        return self._key.formula(written, Message("beams.settlement"), "m")
