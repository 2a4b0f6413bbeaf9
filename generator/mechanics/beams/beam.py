"""A straight beam in bending, and the results that an author can call for."""

from functools import partial
from typing import Any

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.mechanics.beams.description import Description
from varisheet.generator.mechanics.beams.diagrams import diagram_of, rows_of_beams
from varisheet.generator.mechanics.beams.elastic_line import farthest_point
from varisheet.generator.mechanics.beams.integration import Integration
from varisheet.generator.mechanics.beams.lowest_point import is_plain_span, lowest_point
from varisheet.generator.mechanics.beams.strength import Strength
from varisheet.generator.mechanics.beams.structure import (
    LoadKind,
    Node,
)
from varisheet.generator.mechanics.key_writer import Asked, Name, Units, chosen
from varisheet.generator.model.text import Words


class Beam(Description):
    """A straight beam in bending, added to the exercise `ex`.

    It has the `section`, the modulus `E` and the yield stress `sigma_K`, unless a segment has its own. Leave
    out what your results do not need, or give only the bending stiffness `EI`. `method` is "castigliano",
    "integration" or "superposition", and the key gives forces in `force_unit`.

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

    A beam with a hinge and a triangular load, whose forces need no section:

    >>> ex = Exercise("hinged", title="Hinged")
    >>> a, q = ex.given("a", 2, "m"), ex.given("q", 5, "kN/m")
    >>> beam = mechanics.Beam(ex, force_unit="kN")
    >>> beam.clamp("A"); beam.segment(a); beam.hinge("C")
    >>> beam.segment(2 * a, distributed=(0, q)); beam.roller("B")
    >>> beam.shear("C"), beam.greatest_shear(), beam.place_of_greatest_moment()
    (T_C, T_max, x_M_max)

    A T-beam:

    >>> t = ex.given("t", 40, "mm")
    >>> tee = mechanics.Composite(mechanics.Rectangle(4 * t, t), mechanics.Rectangle(t, 4 * t))
    >>> beam = mechanics.Beam(ex, tee)
    >>> beam.clamp("G"); beam.segment(a, distributed=q)
    >>> beam.greatest_tension(), beam.greatest_compression(), beam.shear_stress(), beam.second_moment()
    (sigma_t, sigma_c, tau_axis, I_x)
    """

    def reaction(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the force at a support, spring, tie, push or contact. For a clamp's couple, see `moment`."""
        point, structure = self._find(at), self._problem.structure
        reactions = self._problem.solution.statics.reactions
        forces = [reaction.symbol for reaction in reactions if reaction.support.point.name == point.name]
        if not forces:
            names = [support.point.name for support in structure.supports]
            raise InputError("beams.no_support", point=at, supports=names)
        return self._key.converted(lambda _: forces[0], structure.force_unit, name, unit, ask)

    def moment(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the bending moment, with its sign. Where a couple makes it jump, the greater magnitude."""
        find = partial(self._strength().moment, self._find(at))
        return self._key.converted(find, self._problem.structure.moment_unit, name, unit, ask)

    def greatest_moment(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `M_max`, a magnitude, over all the beams."""
        usual = self._problem.structure.moment_unit
        return self._key.converted(self._strength().greatest_moment, usual, name, unit, ask)

    def place_of_greatest_moment(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find how far from its beam's left end the moment is greatest, in the unit of the lengths."""
        find, length = self._strength().place_of_greatest_moment, self._member.segments[0].length
        return self._key.converted(find, self._key.length_unit(length), name, unit, ask)

    def shear(
        self, at: str, name: Name = None, *, side: Name = None, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find the shear force, with its sign. Where it jumps, name the `side`: "left" or "right"."""
        find = partial(self._problem.shear.beside, self._find(at), side)
        return self._key.converted(find, self._problem.structure.force_unit, name, unit, ask)

    def greatest_shear(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `T_max`, a magnitude, over all the beams."""
        return self._key.converted(
            self._problem.shear.greatest, self._problem.structure.force_unit, name, unit, ask
        )

    def shear_stress(
        self, name: Name = None, *, at: Any = None, above: bool = False, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find the shear stress (MPa) under `T_max`, as `CrossSection.shear_stress` does."""
        height = None if at is None else self._key.length(at, Message("mechanics.level"))
        return self._key.converted(partial(self._problem.shear.stress, height, above), "MPa", name, unit, ask)

    def second_moment(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the second moment of area (mm^4) of a beam that has one section."""
        properties = self._problem.solution.properties
        step = properties.second_moments[properties.only_section]
        self._key.need(step)
        return self._key.converted(lambda _: step, "mm^4", name, unit, ask)

    def greatest_tension(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the greatest tensile bending stress (MPa), in the top or the bottom fibre of any section."""
        return self._key.converted(partial(self._strength().extreme_stress, 1), "MPa", name, unit, ask)

    def greatest_compression(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the greatest compressive bending stress (MPa), which is negative."""
        return self._key.converted(partial(self._strength().extreme_stress, -1), "MPa", name, unit, ask)

    def stress(
        self, at: str, name: Name = None, latex: Name = None, *, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find the bending stress (MPa), a magnitude, on the worse side and with a notch's alpha."""
        find = partial(self._strength().stress, self._find(at), chosen(latex))
        return self._key.converted(find, "MPa", name, unit, ask, chosen(latex))

    def greatest_stress(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the greatest bending stress (MPa) over all dangerous sections of all the beams."""
        return self._key.converted(self._strength().greatest_stress, "MPa", name, unit, ask)

    def tie_stress(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the tensile stress (MPa) in a tie."""
        support = self._find(at).support
        if not (support and support.tie):
            raise InputError("beams.no_tie", point=at)
        return self._key.converted(partial(self._strength().tie_stress, support), "MPa", name, unit, ask)

    def safety(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the safety `k` against yield, the least over all dangerous sections and ties."""
        return self._key.converted(self._strength().safety, "", name, unit, ask)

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
        return self._key.converted(partial(self._displacement, at, LoadKind.FORCE), "mm", name, unit, ask)

    def slope(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the slope (rad), positive clockwise."""
        return self._key.converted(partial(self._displacement, at, LoadKind.COUPLE), "rad", name, unit, ask)

    def greatest_deflection(
        self,
        start: Name = None,
        end: Name = None,
        name: Name = None,
        *,
        unit: Units = None,
        ask: Asked = None,
    ) -> tuple[Symbol, Symbol]:
        """Find the lowest point between two points, and return its place and its deflection.

        With no points, it is the one of this whole beam that moves farthest, down or up.
        `name`, `unit` and `ask` are for the deflection (mm).
        """
        place, depth = self._lowest_point(start, end, None, chosen(name))
        return self._key.hand_over(place, None, None), self._key.converted(
            lambda _: depth, "mm", name, unit, ask
        )

    def place_of_greatest_deflection(
        self,
        start: Name = None,
        end: Name = None,
        name: Name = None,
        *,
        unit: Units = None,
        ask: Asked = None,
    ) -> Symbol:
        """Find how far from the beam's left end that point lies, in the unit of the lengths."""
        place, _ = self._lowest_point(start, end, chosen(name), None)
        return self._key.converted(lambda _: place, self._key.length_unit(place), name, unit, ask)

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

    def _strength(self) -> Strength:
        strength = self._problem.strength
        self._key.heading("stresses")
        return strength

    def _displacement(self, at: str, kind: LoadKind, name: Name) -> Symbol:
        point, known = self._find(at), self._problem.displacements
        if (point, kind) not in known:
            known[point, kind] = self._problem.solution.find_displacement(point, kind, name)
        return known[point, kind]

    def _deflection_or_zero(self, point: Node) -> sympy.Expr:
        is_held = point.support and point.support.is_fixed
        return sympy.S.Zero if is_held else self._displacement(point.name, LoadKind.FORCE, None)

    def _lowest_point(self, start: Name, end: Name, *names: Name) -> tuple[Symbol, Symbol]:
        solution, known = self._problem.solution, self._problem.lowest_points
        solution.check_stiffness()
        span = tuple(self._find(name) for name in (start, end) if name is not None)
        if span and not (
            len(span) == 2 and span[0].member is span[1].member and span[0].index < span[1].index
        ):
            raise InputError("beams.bad_span")
        points = span[0].member.points[span[0].index : span[1].index + 1] if span else self._member.points
        scope = span or (points[0],)
        if scope not in known:
            if span and isinstance(solution, Integration) and is_plain_span(solution, *span):
                known[scope] = lowest_point(solution, span[0], span[1], *names)
            else:
                ways = (1,) if span else (1, -1)
                known[scope] = farthest_point(solution, points, ways, self._deflection_or_zero, names)
        return known[scope]

    def _find(self, name: str) -> Node:
        return self._problem.solution.structure.find(name, self._member)
