"""The sizes on the sheet's figure: lengths, diameters, materials and cross-sections."""

from collections.abc import Mapping
from itertools import groupby, pairwise

import sympy

from varisheet.generator.documents.figures.figure import Figure, bounds
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.beams.placement import ARROW, TIE, Placement
from varisheet.generator.mechanics.beams.structure import BeamSegment, LoadKind, Member, Node
from varisheet.generator.mechanics.sections.shapes import Circle, Rectangle, Section, Tube
from varisheet.generator.mechanics.sections.views import cross_section

_SECTION_HEIGHT = 12.0
_SECTION_PITCH = 23.0


class Dimensioning:
    """Draws the sizes. `sections` are in the key's order, and extension lines start at `lowest`."""

    def __init__(
        self, figure: Figure, placement: Placement, sections: list[Section], lowest: Mapping[Node, float]
    ) -> None:
        self._figure, self._place, self._lowest = figure, placement, lowest
        self._structure, self._key = placement.structure, placement.key
        self._ties = {support.point: support.tie for support in self._structure.supports if support.tie}
        odd_ties = [tie.section for tie in self._ties.values() if not isinstance(tie.section, Circle)]
        self._sections = list(dict.fromkeys([*sections, *odd_ties]))
        one_for_each_beam = not (placement.is_shaped or self._structure.contacts or odd_ties)
        self._is_numbered = len(self._sections) > 1 and not one_for_each_beam
        """Whether cross-sections need numbers to show where they belong."""

    def draw(self) -> None:
        for member in self._structure.members:
            self._draw_tags(member)
            self._draw_grooves(member)
            self._draw_lengths(member)
        for point, tie in self._ties.items():
            self._draw_tie(point, tie)
        self._draw_sections()

    def _draw_tags(self, member: Member) -> None:
        """Mark each run of a section or a material once, in the segment that has most room for it."""
        place, y = self._place, self._place.levels[member]
        widths = [place.across[right] - place.across[left] for left, right in pairwise(member.points)]
        rows: list[list[Section | sympy.Expr]] = []
        if self._is_numbered and self._structure.has_sections:
            rows.append([segment.section for segment in member.segments])
        if len(place.moduli) > 1:
            rows.append([segment.modulus for segment in member.segments])
        tags: list[list[Section | sympy.Expr]] = [[] for _ in widths]
        for row in rows:
            for tag, run in groupby(range(len(row)), row.__getitem__):
                tags[max(run, key=lambda n: widths[n] / (len(tags[n]) + 1))].append(tag)
        spread = [a for a in self._structure.loads if a.kind is LoadKind.SPREAD and a.start.member is member]
        for index, own in enumerate(tags):
            half = place.half(member.segments[index].section)
            is_covered = any(load.start.index <= index < load.end.index for load in spread)
            left, side = place.across[member.points[index]], "below" if is_covered else "above"
            if place.has_diameters:
                for number, tag in enumerate(own, 1):
                    self._draw_tag(tag, (left + widths[index] * number / (len(own) + 1), y), half)
            elif own:
                at = (left + widths[index] / 2, y - half if is_covered else y + half)
                self._figure.label(at, ", ".join(map(self._text, own)), side)

    def _draw_tag(self, tag: Section | sympy.Expr, at: tuple[float, float], half: float) -> None:
        if isinstance(tag, Circle):
            text, reach = drafting.diameter_label(self._key, tag.diameter), self._place.thickness / 2 + 3
            drafting.diameter_dimension(self._figure, at, 2 * half, text, reach)
        else:
            self._figure.label((at[0], at[1] + half), self._text(tag), "above")

    def _text(self, tag: Section | sympy.Expr) -> str:
        return f"({self._sections.index(tag) + 1})" if isinstance(tag, Section) else self._key.label(tag)

    def _draw_grooves(self, member: Member) -> None:
        for point in member.points:
            root = point.notch.root if point.notch else None
            if root and self._place.has_diameters:
                self._draw_tag(root, self._place.at(point), self._place.half(root))
            elif root:
                self._figure.label(self._place.at(point, -1), self._text(root), "below left")

    def _draw_lengths(self, member: Member) -> None:
        """Draw a beam's lengths under it, level with any that it touches; over it if it lies on another."""
        place, contacts = self._place, self._structure.contacts
        texts = [self._key.label(segment.length) for segment in member.segments]
        if any(s.point.member is member and place.overlap(member, s.under.member) for s in contacts):
            tops = [(place.across[point], self._highest(point)) for point in member.points]
            level = max(place.at(member.points[0], 1)[1] + ARROW + 3, *(y for _, y in tops)) + 3
            drafting.dimension_chain(self._figure, tops, level, texts)
            return
        pairs = [{support.point.member, support.under.member} for support in contacts]
        points = [p for p in self._structure.points if p.member is member or {member, p.member} in pairs]
        level = min(min(self._lowest[point] - 4, place.at(point, -1)[1] - 11) for point in points)
        starts = {support.point: self._lowest[support.under] for support in contacts}
        feet = [(place.across[point], starts.get(point, self._lowest[point])) for point in member.points]
        drafting.dimension_chain(self._figure, feet, level, texts)

    def _highest(self, point: Node) -> float:
        """Return the height at which whatever is drawn over the point ends."""
        top, is_pushed = self._place.at(point, 1)[1], point.support and point.support.kind == "push"
        if point in self._ties:
            return top + TIE + 5
        return top + ARROW + 8 if is_pushed or self._structure.has_force(point) else top

    def _draw_tie(self, point: Node, tie: BeamSegment) -> None:
        figure, (x, y) = self._figure, self._place.at(point)
        length, end = self._key.label(tie.length), self._place.at(point.member.points[-1])[0]
        if len(self._ties) == 1:
            # Beyond the beam's end the dimension is clear of the loads.
            drafting.height_dimension(figure, (end, y), (x + 2.5, y + TIE), end + 6, length)
        else:
            figure.label((x + 0.8, y + 0.6 * TIE), length, "right")
        level = y + 0.75 * TIE
        if isinstance(tie.section, Circle):
            figure.arrow((x - 8, level), (x - 0.8, level), style="thin")
            figure.arrow((x + 5, level), (x + 0.8, level), style="thin")
            figure.label((x - 5, level), drafting.diameter_label(self._key, tie.section.diameter), "above")
        elif self._is_numbered:
            figure.label((x - 0.8, level), self._text(tie.section), "left")

    def _draw_sections(self) -> None:
        place, figure = self._place, self._figure
        drawn = [s for s in self._sections if not (place.has_diameters and isinstance(s, Circle))]
        if not self._is_numbered:
            for section in drawn:
                member = next(m for m in self._structure.members if m.segments[0].section == section)
                height = _SECTION_HEIGHT * 2 * place.half(section) / place.thickness
                centre = (
                    place.width + (21 if isinstance(section, Circle | Tube | Rectangle) else 28),
                    place.levels[member],
                )
                cross_section(figure, self._key, section, centre, height)
            return
        y = bounds(figure)[1] - 9
        for number, section in enumerate(drawn):
            row, column = divmod(number, 3)
            centre = (12 + 40.0 * column, y - _SECTION_PITCH * row)
            cross_section(figure, self._key, section, centre, 10)
            figure.label((centre[0] - 7, centre[1] + 3), self._text(section), "left")
