"""The figure on the sheet: the beams with their supports, loads and dimensions."""

from itertools import pairwise

import numpy as np
import sympy

from varisheet.generator.figures.figure import Figure
from varisheet.generator.mechanics import drawing
from varisheet.generator.mechanics.beams import glyphs
from varisheet.generator.mechanics.beams.diagrams import course_of
from varisheet.generator.mechanics.beams.layout import draw_loads, places_across
from varisheet.generator.mechanics.beams.solution import Solution
from varisheet.generator.mechanics.beams.structure import Kind, Member, Point, Support
from varisheet.generator.mechanics.sections import Circle, Section

_WIDTH, _WIDTH_WITHOUT_SECTIONS = 96.0, 120.0
_THICK, _THICK_IF_SHAPED = 4.0, 9.0
_ARROW = 11.0
_TIE = 24.0
_PUSHED = 7.0
_GROOVE = 1.4
_GREYS = (0.0, 0.2, 0.38, 0.1)


def draw_structure(solution: Solution) -> Figure:
    return _Picture(solution).figure


class _Picture:
    def __init__(self, solution: Solution) -> None:
        self._solution, self._structure, self._sketch = solution, solution.structure, solution.key.sketch
        self.figure = Figure()
        members = self._structure.members
        segments = [segment for member in members for segment in member.segments]
        self._sections = list(dict.fromkeys(segment.section for segment in segments))
        self._moduli = list(dict.fromkeys(segment.modulus for segment in segments))
        has_notch = any(point.notch for point in self._structure.points)
        has_spread = any(load.kind is Kind.SPREAD for load in self._structure.loads)
        is_shaped = has_notch or any(len({s.section for s in member.segments}) > 1 for member in members)
        self._has_diameters = (
            is_shaped and not has_spread and all(isinstance(s, Circle) for s in self._sections)
        )
        """Whether diameters are written on the beam, so that it needs no cross-sections beside it."""
        self._tallest = max(self._sketch.size(section.height) for section in self._sections)
        self._thickness = _THICK_IF_SHAPED if is_shaped else _THICK * min(len(self._sections), 1.4)
        self._width = _WIDTH_WITHOUT_SECTIONS if self._has_diameters else _WIDTH
        self._across = places_across(self._structure, self._sketch, self._width, 20 if is_shaped else 16)
        self._levels: dict[Member, float] = {}
        self._lowest: dict[Point, float] = {}
        floor = 0.0
        for member in members:
            self._levels[member] = self._level(member, floor)
            floor = self._levels[member] - 12 - max(map(self._room_below, member.points)) - _ARROW - 9
        for member in members:
            self._draw_body(member)
        for member in members:
            self._draw_attachments(member)
        for member in members:
            self._draw_lengths(member)
        if not self._has_diameters:
            self._draw_sections()

    def _half(self, section: Section) -> float:
        """Steps in the section are drawn clearly, whatever their true size."""
        ratio = self._sketch.size(section.height) / self._tallest
        return self._thickness / 2 * (1 if ratio > 0.999 else float(np.clip(ratio - 0.12, 0.5, 0.85)))

    def _reach(self, point: Point) -> float:
        return max(self._half(point.member.segments[side].section) for side in point.sides)

    def _at(self, point: Point, face: int = 0) -> tuple[float, float]:
        """On the axis, or on the upper (1) or the lower (-1) face."""
        return self._across[point], self._levels[point.member] + face * self._reach(point)

    def _level(self, member: Member, floor: float) -> float:
        carried = [support for support in self._structure.supports if support.carrier is member]
        touching = (self._at(s.point, -1)[1] - glyphs.CONTACT_GAP - self._reach(s.under) for s in carried)
        has_tie = any(point.support and point.support.tie for point in member.points)
        return min(touching, default=floor - _TIE * has_tie)

    def _room_below(self, point: Point) -> float:
        kind = point.support.kind if point.support else ""
        return {"spring": 15.0, "pin": 7.0, "roller": 8.0, "push": _PUSHED}.get(kind, 3.0)

    def _draw_body(self, member: Member) -> None:
        """One outline for each run of one section and material, so that only a real joint shows a line."""
        y, start = self._levels[member], member.points[0]
        for point, segment in zip(member.points[1:], member.segments, strict=True):
            following = member.segments[point.index : point.index + 1]
            if following and (following[0].section, following[0].modulus) == (
                segment.section,
                segment.modulus,
            ):
                continue
            half = self._half(segment.section)
            edge = [
                xy
                for p in member.points[start.index : point.index + 1]
                for xy in self._edge(p, half, start, point)
            ]
            outline = [(x, y + up) for x, up in edge] + [(x, y - up) for x, up in edge[::-1]]
            self.figure.polygon(*outline, fill=_GREYS[self._moduli.index(segment.modulus) % len(_GREYS)])
            start = point
        if self._thickness == _THICK_IF_SHAPED:
            drawing.centre_line(self.figure, self._at(member.points[0]), self._at(member.points[-1]), 4)

    def _edge(self, point: Point, half: float, first: Point, last: Point) -> list[tuple[float, float]]:
        """The upper edge of a run as it passes a point: straight on, through a groove, or up a fillet."""
        x, notch = self._across[point], point.notch
        if notch and notch.root:
            angles = (270 if point is first else 180, 270 if point is last else 360)
            return drawing.arc((x, half), (_GROOVE, half - self._half(notch.root)), *angles)
        if notch and (step := self._reach(point) - half) > 0:
            radius = min(step, 1.2)
            inwards, angles = (1, (180, 270)) if point is first else (-1, (270, 360))
            return drawing.arc((x + inwards * radius, half + radius), (radius, radius), *angles)
        return [(x, half)]

    def _draw_attachments(self, member: Member) -> None:
        def face(index: int) -> float:
            return self._levels[member] + self._half(member.segments[index].section)

        draw_loads(self.figure, self._structure, member, self._sketch, self._across, face, _ARROW)
        carried = [support.under for support in self._structure.supports if support.carrier]
        for point in member.points:
            self._lowest[point] = self._at(point, -1)[1]
            if point.support:
                self._draw_support(point.support)
            if point not in carried:
                self._draw_name(point)
        self._draw_tags(member)

    def _draw_support(self, support: Support) -> None:
        figure, point, label = self.figure, support.point, self._sketch.label
        x, under = self._at(point, -1)
        if support.kind == "clamp":
            height = 2 * self._reach(point) + 10
            drawing.wall(figure, self._at(point), height, "right" if point.index else "left")
        elif support.kind == "spring":
            self._lowest[point] = glyphs.spring(figure, (x, under))
            figure.label((x + 2.2, under - 7), label(support.compliance), "right")
        elif support.tie:
            y = self._levels[point.member]
            glyphs.tie(figure, (x, y), _TIE, 1.6)
            self._draw_tie_sizes(support)
        elif support.carrier:
            glyphs.contact(figure, (x, under))
        elif support.kind == "push":
            self._draw_push(support)
        else:
            self._lowest[point] = glyphs.pin(figure, (x, under), support.kind == "roller")
            if support.displacement != 0:
                figure.arrow((x - 6.5, under - 2), (x - 6.5, under - 8), style="thin")
                figure.label((x - 6.5, under - 4.5), label(support.displacement), "left")

    def _draw_tie_sizes(self, support: Support) -> None:
        """Its length stands beyond the beam's right end, clear of the loads."""
        assert support.tie
        (x, y), (end, _) = self._at(support.point), self._at(support.point.member.points[-1])
        drawing.height_dimension(
            self.figure, (end, y), (x + 2.5, y + _TIE), end + 6, self._sketch.label(support.tie.length)
        )
        section = support.tie.section
        if isinstance(section, Circle):
            self.figure.arrow((x - 8, y + 18), (x - 0.8, y + 18), style="thin")
            self.figure.arrow((x + 5, y + 18), (x + 0.8, y + 18), style="thin")
            self.figure.label((x - 5, y + 18), self._sketch.diameter_label(section.diameter), "above")
        else:
            self.figure.label((x - 1, y + 19), f"$S = {self._sketch.latex(section.area)}$", "left")

    def _draw_push(self, support: Support) -> None:
        """The force that it takes, the bent axis, and how far the point is moved."""
        point, size = support.point, self._sketch.size
        (x, y), member = self._at(point), point.member
        force = next(r.symbol for r in self._solution.statics.reactions if r.support is support)
        glyphs.force(self.figure, self._at(point, 1), _ARROW, True, self._sketch.label(force))
        scale = _PUSHED / abs(size(support.displacement))
        course = course_of(self._solution, [member])
        values: dict[sympy.Symbol, sympy.Expr] = {}
        for symbol, formula in course.where:
            values[symbol] = formula.xreplace(values)
        line = []
        for (left, right), (start, end, formula) in zip(
            pairwise(member.points), course.deflection, strict=True
        ):
            for share in np.linspace(0, 1, 13):
                at = formula.xreplace({course.x: start + share * (end - start)}).xreplace(values)
                line.append(
                    (self._across[left] * (1 - share) + self._across[right] * share, y - scale * size(at))
                )
        self.figure.line(*line, style="dashed")
        moved = y - scale * size(support.displacement)
        drawing.height_dimension(
            self.figure, (x, moved), (x, y), x + 4, self._sketch.label(support.displacement)
        )
        self._lowest[point] = min(moved, self._lowest[point])

    def _draw_name(self, point: Point) -> None:
        """Beside the extension line under the point; a contact's or a pushed point's is over the beam."""
        (x, under), kind = self._at(point, -1), point.support.kind if point.support else ""
        if kind == "rest":
            self.figure.label(self._at(point, 1), point.name, "above")
        elif kind == "push":
            self.figure.label(self._at(point, 1), point.name, "above left")
        elif kind == "clamp":
            self.figure.label((x, under - 0.3), point.name, "below left" if point.index else "below right")
        elif kind == "spring":
            self.figure.label((x - 1.6, under - 0.3), point.name, "below left")
        else:
            self.figure.label((x + 2.6 * (kind in ("pin", "roller")), under - 0.3), point.name, "below right")

    def _draw_tags(self, member: Member) -> None:
        """Each section and each material is marked once, in the segment that has most room for it."""
        widths = [self._across[right] - self._across[left] for left, right in pairwise(member.points)]
        tags: list[list[object]] = [[] for _ in widths]
        wanted: list[object] = [*self._sections] if self._has_diameters or self._numbers_sections else []
        for tag in wanted + (self._moduli if len(self._moduli) > 1 else []):
            if holders := [n for n, s in enumerate(member.segments) if tag in (s.section, s.modulus)]:
                tags[max(holders, key=lambda n: widths[n] / (len(tags[n]) + 1))].append(tag)
        y = self._levels[member]
        for index, own in enumerate(tags):
            half = self._half(member.segments[index].section)
            is_covered = self._solution.statics.spread_load(member, index) != 0
            for number, tag in enumerate(own, 1):
                x = self._across[member.points[index]] + widths[index] * number / (len(own) + 1)
                if isinstance(tag, Circle) and self._has_diameters:
                    self._draw_diameter((x, y), tag)
                    continue
                text = self._number(tag) if isinstance(tag, Section) else self._sketch.label(tag)
                self.figure.label(
                    (x, y - half if is_covered else y + half), text, "below" if is_covered else "above"
                )
        for point in member.points:
            if point.notch and isinstance(root := point.notch.root, Circle) and self._has_diameters:
                self._draw_diameter(self._at(point), root)
            elif point.notch and point.notch.root:
                self.figure.label(self._at(point, 1), self._number(point.notch.root), "above left")

    def _draw_diameter(self, at: tuple[float, float], section: Circle) -> None:
        text = self._sketch.diameter_label(section.diameter)
        drawing.diameter_dimension(self.figure, at, 2 * self._half(section), text, self._thickness / 2 + 3)

    @property
    def _numbers_sections(self) -> bool:
        """Whether a cross-section cannot simply stand beside the one beam that has it."""
        return self._thickness == _THICK_IF_SHAPED or (
            len(self._sections) > 1 and any(support.carrier for support in self._structure.supports)
        )

    def _number(self, section: Section) -> str:
        return f"({list(self._solution.properties.moduli).index(section) + 1})"

    def _draw_lengths(self, member: Member) -> None:
        """Under the beam, on one line with any that it touches; over it if another beam is in the way."""
        touching = self._touching(member)
        left, right = self._across[member.points[0]], self._across[member.points[-1]]
        beneath = [m for m in touching if self._levels[m] < self._levels[member]]
        texts = [self._sketch.label(segment.length) for segment in member.segments]
        if any(self._across[m.points[0]] < right and self._across[m.points[-1]] > left for m in beneath):
            top = self._levels[member] + self._thickness / 2 + _ARROW + 9
            drawing.dimension_chain(
                self.figure, [(self._across[p], top) for p in member.points], top + 3, texts
            )
            return
        level = min(min(self._lowest[p] - 4, self._at(p, -1)[1] - 11) for m in touching for p in m.points)
        lowest = {p: self._lowest[s.under] for p in member.points if (s := p.support) and s.carrier}
        feet = [(self._across[p], lowest.get(p, self._lowest[p])) for p in member.points]
        drawing.dimension_chain(self.figure, feet, level, texts)

    def _touching(self, member: Member) -> list[Member]:
        pairs = [{s.point.member, s.carrier} for s in self._structure.supports if s.carrier]
        return [other for other in self._structure.members if other is member or {member, other} in pairs]

    def _draw_sections(self) -> None:
        x = self._width + 21
        if self._numbers_sections:
            for row, section in enumerate(self._solution.properties.moduli):
                y = max(self._levels.values()) + 8 - 23 * row
                drawing.cross_section(
                    self.figure, self._sketch, section, (x + 3, y), 2.4 * self._half(section)
                )
                self.figure.label((x - 4, y + 5), self._number(section), "left")
            return
        for section in self._sections:
            member = next(m for m in self._structure.members if m.segments[0].section == section)
            height = 12 * self._half(section) / (self._thickness / 2)
            drawing.cross_section(self.figure, self._sketch, section, (x, self._levels[member]), height)
