"""A straight beam in bending, described once from left to right."""

import re
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.mechanics.beams.beam_routes import beam_routes
from varisheet.generator.mechanics.beams.castigliano import Castigliano
from varisheet.generator.mechanics.beams.diagrams import diagram_of, rows_of_beams
from varisheet.generator.mechanics.beams.integration import Integration
from varisheet.generator.mechanics.beams.lowest_point import lowest_point
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.picture import draw_structure
from varisheet.generator.mechanics.beams.strength import Strength
from varisheet.generator.mechanics.beams.structure import (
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
from varisheet.generator.mechanics.key_writer import Asked, Convention, KeyWriter, Name, Units, chosen
from varisheet.generator.mechanics.sections import Section
from varisheet.generator.mechanics.synonyms import IN_BENDING, YIELD_STRESS
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.text import Words

_METHODS: dict[str, type[Method]] = {"castigliano": Castigliano, "integration": Integration}
_FORCE_UNITS = ("N", "kN", "MN")
_LETTERS = {letter: letter for letter in ("x", "w", "N", "T", "M_o", "U", "X", "c", "R")}
_CONVENTION = Convention("beam", _LETTERS, IN_BENDING, hints="mistake", simplifies=False)


@dataclass
class _Assembly:
    """What the beams of one structure share."""

    key: KeyWriter
    method: type[Method]
    structure: Structure
    displacements: dict[tuple[Node, LoadKind], Symbol] = field(default_factory=dict)
    lowest_points: dict[tuple[Node, Node], tuple[Symbol, Symbol]] = field(default_factory=dict)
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


class Beam:
    """A straight beam in bending, added to the exercise `ex`.

    It has the `section`, the modulus `E` and the yield stress `sigma_K`, unless a segment has its own.
    `method` is "castigliano" or "integration", and the key gives forces in `force_unit`.

    Describe it from the left; then call for results. The first result puts the figure on the sheet, and the
    free body, the internal forces, the deformation conditions and the reactions into the key. Each result
    adds its own steps and returns the last, under `name` and in `unit`. `ask` makes it a question.

    Loads and deflections are positive downwards, couples and slopes clockwise, and support forces
    upwards. A bending moment is positive if it sags the beam.

    >>> from varisheet import Exercise, mechanics
    >>> ex = Exercise("span", title="Span")
    >>> a, d, F = ex.given("a", 400, "mm"), ex.given("d", 20, "mm"), ex.given("F", 500, "N")
    >>> E, sigma_K = mechanics.material(ex, "steel", E=210, sigma_K=355)
    >>> beam = mechanics.Beam(ex, mechanics.Circle(d), E, sigma_K, method="integration")
    >>> beam.pin("A"); beam.segment(a); beam.force(F, at="C"); beam.segment(2 * a); beam.roller("B")
    >>> beam.reaction("B", unit="kN", ask="The force at B"), beam.moment("C"), beam.greatest_moment()
    (F_B, M_C, M_max)
    >>> beam.deflection("C", "w_F"), beam.slope("A", unit="deg"), beam.diagrams()
    (w_F, phi_A, None)
    >>> beam.place_of_greatest_deflection("A", "B", "x_0"), beam.greatest_deflection("A", "B")
    (x_0, (x_0, w_max))
    >>> beam.stress("C"), beam.greatest_stress("sigma"), beam.safety("n"), beam.conclusion()
    (sigma_C, sigma, n, None)
    >>> beam.ask_governing_section("Which section governs?")

    A notched beam that hangs from a tie and rests on a second one, with the other kinds of support:

    >>> upper = mechanics.Beam(ex, mechanics.Circle(d), E)
    >>> lower, thin = upper.add_beam(), mechanics.Circle(d / 2)
    >>> upper.tie("G", a); upper.segment(a); upper.shoulder("H", 2); upper.couple(F * a)
    >>> upper.segment(a, thin); upper.rest("K", on=lower)
    >>> lower.point("K"); lower.segment(a); lower.groove("L", thin, 2); lower.push("L", d / 20)
    >>> lower.segment(a); lower.spring("P", a / F); lower.segment(a); lower.clamp("Q")
    >>> upper.tie_stress("G")
    sigma_t_G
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
        names: Mapping[str, str] | None = None,
    ) -> None:
        if method not in _METHODS:
            raise InputError("beams.unknown_method", method=repr(method), hint=suggest(str(method), _METHODS))
        if force_unit not in _FORCE_UNITS:
            hint = suggest(str(force_unit), _FORCE_UNITS)
            raise InputError("beams.unknown_force_unit", unit=repr(force_unit), hint=hint)
        self._key = KeyWriter(ex, _CONVENTION)
        self._key.renamed.update(names or {})
        self._problem = _Assembly(self._key, _METHODS[method], Structure(force_unit))
        self._member = Member()
        self._problem.structure.members.append(self._member)
        self._usual = self._made_of(BeamSegment(sympy.S.Zero, section, sympy.S.Zero), section, E, sigma_K)
        if E is None:
            raise InputError("beams.no_modulus")

    def add_beam(self, section: Section | None = None, *, E: Any = None, sigma_K: Any = None) -> "Beam":
        """Add another beam, drawn under this one, solved with it, and like it unless told otherwise."""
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
        made_of = self._made_of(self._usual, section, E, sigma_K)
        segment = replace(made_of, length=self._key.length(length, Message("mechanics.segment_length")))
        load = self._key.formula(distributed, Message("beams.distributed_load"), "N/m")
        end = Node(self._member, start.index + 1)
        self._member.segments.append(segment)
        self._member.points.append(end)
        for number, earlier in enumerate(loads):
            if (earlier.kind, earlier.end, earlier.size) == (LoadKind.SPREAD, start, load):
                loads[number] = replace(earlier, end=end)
                return
        if load != 0:
            loads.append(Action(LoadKind.SPREAD, start, end, load))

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
        checked = self._positive(compliance, Message("beams.compliance"), "m/N")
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
        made_of = self._made_of(self._usual, section, E, sigma_K)
        rod = replace(made_of, length=self._key.length(length, Message("beams.tie_length")))
        self._support("tie", name, tie=rod, force_name=force)

    def push(self, name: str, deflection: Any, *, force: str | None = None) -> None:
        """Move this point down by `deflection`. The force that it takes is positive downwards."""
        moved = self._key.formula(deflection, Message("beams.deflection"), "m")
        if moved == 0:
            raise InputError("beams.zero_push")
        self._support("push", name, displacement=moved, force_name=force)

    def rest(self, name: str, on: "Beam") -> None:
        """Let this point rest on the point of the same name of a beam made by `add_beam`."""
        members = self._problem.structure.members
        if not isinstance(on, Beam) or on._member not in members[members.index(self._member) + 1 :]:
            raise InputError("beams.rests_on_stranger")
        self._support("rest", name, carrier=on._member)

    def shoulder(self, name: str, alpha: Any) -> None:
        """Mark a change of section, where the thinner side has `alpha` times its nominal stress."""
        self._notch(name, alpha, None)

    def groove(self, name: str, root: Section, alpha: Any) -> None:
        """Cut a groove down to the section `root`, where the stress is `alpha` times the nominal one."""
        self._notch(name, alpha, self._section(root))

    def reaction(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the force at a support, spring, tie, push or contact. For a clamp's couple, see `moment`."""
        point, structure = self._find(at), self._problem.structure
        reactions = self._problem.solution.statics.reactions
        forces = [reaction.symbol for reaction in reactions if reaction.support.point.name == point.name]
        if not forces:
            names = [support.point.name for support in structure.supports]
            raise InputError("beams.no_support", point=at, supports=names)
        return self._result(lambda _: forces[0], structure.force_unit, name, unit, ask)

    def moment(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the bending moment, with its sign. Where a couple makes it jump, the greater magnitude."""
        find = partial(self._strength().moment, self._find(at))
        return self._result(find, self._problem.structure.moment_unit, name, unit, ask)

    def greatest_moment(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `M_max`, a magnitude, over all the beams."""
        usual = self._problem.structure.moment_unit
        return self._result(self._strength().greatest_moment, usual, name, unit, ask)

    def stress(
        self, at: str, name: Name = None, latex: Name = None, *, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find the bending stress (MPa), a magnitude, on the worse side and with a notch's alpha."""
        find = partial(self._strength().stress, self._find(at), chosen(latex))
        return self._result(find, "MPa", name, unit, ask, chosen(latex))

    def greatest_stress(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the greatest bending stress (MPa) over all dangerous sections of all the beams."""
        return self._result(self._strength().greatest_stress, "MPa", name, unit, ask)

    def tie_stress(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the tensile stress (MPa) in a tie."""
        support = self._find(at).support
        if not (support and support.tie):
            raise InputError("beams.no_tie", point=at)
        return self._result(partial(self._strength().tie_stress, support), "MPa", name, unit, ask)

    def safety(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the safety `k` against yield, the least over all dangerous sections and ties."""
        return self._result(self._strength().safety, "", name, unit, ask)

    def ask_governing_section(self, text: Words, name: str = "section", *, optional: bool = False) -> None:
        """Ask, as a choice, for the place that `conclusion` names. Option A is the point A, and so on.

        After the points come a section between them, if the moment can peak there, and any tie.
        """
        self._key.ex.ask_choice(name, text, self._strength().options(), pick="greatest", optional=optional)

    def conclusion(self) -> None:
        """End the key by naming the section that governs for each student."""
        self._strength().conclude()

    def deflection(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the deflection (mm), positive downwards."""
        return self._result(partial(self._displacement, at, LoadKind.FORCE), "mm", name, unit, ask)

    def slope(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the slope (rad), positive clockwise."""
        return self._result(partial(self._displacement, at, LoadKind.COUPLE), "rad", name, unit, ask)

    def greatest_deflection(
        self, start: str, end: str, name: Name = None, *, unit: Units = None, ask: Asked = None
    ) -> tuple[Symbol, Symbol]:
        """Find the lowest point between two neighbouring supports, and return its place and its deflection.

        `name`, `unit` and `ask` are for the deflection (mm).
        """
        place, depth = self._lowest_point(start, end, None, chosen(name))
        return self._key.hand_over(place, None, None), self._result(lambda _: depth, "mm", name, unit, ask)

    def place_of_greatest_deflection(
        self, start: str, end: str, name: Name = None, *, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find how far from the beam's left end that lowest point lies, in the unit of the lengths."""
        place, _ = self._lowest_point(start, end, chosen(name), None)
        return self._result(lambda _: place, self._key.length_unit(place), name, unit, ask)

    def diagrams(self, scale: Any = 1) -> None:
        """Put plots of shear, moment and deflection into the key, for all loads multiplied by `scale`."""
        solution, key = self._problem.solution, self._key
        factor = key.formula(scale, Message("beams.scale"), "")
        rows = rows_of_beams(solution.structure.members)
        key.heading("diagrams")
        key.need(*solution.properties.stiffness_steps)
        for row in rows:
            ends = {"first": row[0].points[0].name, "last": row[-1].points[-1].name}
            lead = key.phrase("diagram_of", **ends) if len(rows) > 1 else ""
            if factor != 1:
                lead = key.phrase("diagram_scaled", scale=key.inline(factor), **ends)
            key.explain(lead, partial(diagram_of, solution, row, factor))

    def _result(self, find: Callable[[str | None], Symbol], usual_unit: str, *wishes: Any) -> Any:
        """Give a result that is found in its usual unit, and put into the author's afterwards."""
        return self._key.result(lambda called, _: find(called), usual_unit, *wishes)

    def _strength(self) -> Strength:
        strength = self._problem.strength
        self._key.heading("stresses")
        return strength

    def _displacement(self, at: str, kind: LoadKind, name: Name) -> Symbol:
        point, known = self._find(at), self._problem.displacements
        if (point, kind) not in known:
            known[point, kind] = self._problem.solution.find_displacement(point, kind, name)
        return known[point, kind]

    def _lowest_point(self, start: str, end: str, *names: str | None) -> tuple[Symbol, Symbol]:
        solution, known = self._problem.solution, self._problem.lowest_points
        if not isinstance(solution, Integration):
            raise InputError("beams.needs_integration")
        span = self._find(start), self._find(end)
        if span not in known:
            known[span] = lowest_point(solution, *span, *names)
        return known[span]

    def _find(self, name: str) -> Node:
        return self._problem.solution.structure.find(name, self._member)

    def _here(self, name: Name = None) -> Node:
        if self._problem.is_closed:
            raise InputError("beams.solved")
        point = self._member.points[-1]
        if name is None:
            return point
        if not (isinstance(name, str) and re.fullmatch(r"[A-Z][0-9]?", name)):
            raise InputError("beams.bad_point_name", name=repr(name))
        if point.name not in ("", name):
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

    def _support(self, kind: SupportKind, name: str, **details: Any) -> None:
        point = self._here(name)
        if point.support:
            raise InputError("beams.two_supports", point=point.name, first=point.support.kind, second=kind)
        point.support = Support(kind, point, **details)

    def _notch(self, name: str, alpha: Any, root: Section | None) -> None:
        point = self._here(name)
        if point.notch:
            raise InputError("beams.two_notches", point=point.name)
        point.notch = Notch(self._positive(alpha, Message("beams.alpha"), ""), root)
        self._key.reletter(point.notch.alpha, r"\alpha", "K_t")

    def _made_of(self, usual: BeamSegment, section: Section | None, E: Any, sigma_K: Any) -> BeamSegment:
        """Change the `usual` section or material. Another material does not inherit its yield stress."""
        modulus = usual.modulus if E is None else self._positive(E, Message("beams.modulus"), "Pa")
        limit = usual.yield_stress if modulus == usual.modulus else None
        if sigma_K is not None:
            limit = self._positive(sigma_K, Message("beams.yield_stress"), "Pa")
        section = self._section(usual.section if section is None else section)
        return BeamSegment(usual.length, section, modulus, limit)

    def _section(self, section: Any) -> Section:
        if not isinstance(section, Section):
            raise InputError("beams.not_a_section", written=repr(section))
        self._key.formula(section.second_moment, Message("beams.second_moment"), "m^4")
        return section

    def _settlement(self, written: Any) -> sympy.Expr:
        return self._key.formula(written, Message("beams.settlement"), "m")

    def _positive(self, written: Any, what: Message, unit: str) -> sympy.Expr:
        value = self._key.formula(written, what, unit)
        if value.is_nonpositive:
            raise InputError("mechanics.not_positive", what=what, written=str(written))
        return value
