"""The figure on the sheet: the beams with their supports and loads."""

from itertools import groupby, pairwise

import numpy as np
import sympy

from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.beams import pictograms
from varisheet.generator.mechanics.beams.diagrams import course_of
from varisheet.generator.mechanics.beams.dimensioning import Dimensioning
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.placement import ARROW, PUSHED, TIE, Placement
from varisheet.generator.mechanics.beams.structure import Member, Node, Support
from varisheet.generator.mechanics.key_writer import X

_GROOVE = 1.4
_GREYS = (0.0, 0.2, 0.38, 0.1)


def draw_structure(solution: Method) -> Figure:
    placement = Placement(solution.structure, solution.key)
    picture = _SheetView(solution, placement)
    for member in solution.structure.members:
        picture.draw_body(member)
    for member in solution.structure.members:
        picture.draw_attachments(member)
    Dimensioning(picture.figure, placement, solution.properties.sections, picture.lowest).draw()
    return drafting.not_to_scale(picture.figure)


class _SheetView:
    def __init__(self, solution: Method, placement: Placement) -> None:
        self._solution, self._structure, self._key = solution, solution.structure, solution.key
        self._place = placement
        self.figure = Figure()
        self.lowest = {point: placement.at(point, -1)[1] for point in self._structure.points}
        """Where whatever is drawn under each point ends."""

    def draw_body(self, member: Member) -> None:
        """Draw one outline for each run of a section and material, so that only a real joint shows."""
        place, y, start = self._place, self._place.levels[member], 0
        for (section, modulus), run in groupby(member.segments, lambda s: (s.section, s.modulus)):
            points = member.points[start : start + len(list(run)) + 1]
            edge = [xy for point in points for xy in self._edge(point, place.half(section), points)]
            outline = [(x, y + up) for x, up in edge] + [(x, y - up) for x, up in edge[::-1]]
            self.figure.polygon(*outline, fill=_GREYS[place.moduli.index(modulus) % len(_GREYS)])
            start = points[-1].index
        if place.is_shaped:
            drafting.centre_line(self.figure, place.at(member.points[0]), place.at(member.points[-1]), 4)

    def draw_attachments(self, member: Member) -> None:
        place = self._place
        faces = [place.levels[member] + place.half(segment.section) for segment in member.segments]
        pictograms.draw_loads(self.figure, self._structure, member, self._key, place.across, faces, ARROW)
        carried = [support.under for support in self._structure.contacts]
        for point in member.points:
            if point.is_hinge:
                self.figure.circle(place.at(point), place.reach(point) + 0.4, fill=0)
            if point.support:
                self._draw_support(point.support)
            if point not in carried:
                self._draw_name(point)

    def _edge(self, point: Node, half: float, run: list[Node]) -> list[tuple[float, float]]:
        """Trace the upper edge of a run past a point: straight on, through a groove, or up a fillet."""
        x, notch = self._place.across[point], point.notch
        if notch and notch.root:
            angles = (270 if point is run[0] else 180, 270 if point is run[-1] else 360)
            return drafting.arc((x, half), (_GROOVE, half - self._place.half(notch.root)), *angles)
        if notch and (step := self._place.reach(point) - half) > 0:
            radius = min(step, 1.2)
            inwards, angles = (1, (180, 270)) if point is run[0] else (-1, (270, 360))
            return drafting.arc((x + inwards * radius, half + radius), (radius, radius), *angles)
        return [(x, half)]

    def _draw_support(self, support: Support) -> None:
        figure, place, point = self.figure, self._place, support.point
        x, under = place.at(point, -1)
        if support.kind == "clamp":
            side = "right" if point.index else "left"
            drafting.wall(figure, place.at(point), 2 * place.reach(point) + 10, side)
        elif support.kind == "spring":
            self.lowest[point] = pictograms.spring(figure, (x, under))
            top, bottom = sympy.fraction(support.compliance)
            given = bottom if top == 1 else support.compliance
            figure.label((x + 2.2, under - 7), self._key.label(given), "right")
        elif support.tie:
            pictograms.tie(figure, place.at(point), TIE, 1.6)
        elif support.carrier:
            pictograms.contact(figure, (x, under), place.at(support.under, 1)[1])
        elif support.kind == "push":
            self._draw_push(support)
        else:
            self.lowest[point] = under - drafting.pin(figure, (x, under), support.kind == "roller")
            if support.displacement != 0:
                self._draw_movement(support, x - 6.5)

    def _draw_movement(self, support: Support, x: float) -> None:
        is_down, text = pictograms.signed_label(support.displacement, self._key)
        under = self._place.at(support.point, -1)[1]
        drafting.arrow_either_way(self.figure, [(x, under - 1), (x, under - 6)], is_down, "thin")
        self.figure.label((x, under - 3), text, "left")

    def _draw_push(self, support: Support) -> None:
        """Draw the force that a push takes, and how far it moves the point."""
        point, label = support.point, self._key.label
        x, y = self._place.at(point)
        if not self._structure.has_force(point):
            force = self._solution.statics.force_at(support).symbol
            pictograms.force(self.figure, self._place.at(point, 1), ARROW, True, label(force))
        if not self._shows_bent_axis(support):
            self._draw_movement(support, x - 1.5)
            return
        self.figure.line(*self._bent_axis(point.member, support.displacement), style="dashed")
        drafting.height_dimension(self.figure, (x, y - PUSHED), (x, y), x + 4, label(support.displacement))
        self.lowest[point] = y - PUSHED

    def _shows_bent_axis(self, support: Support) -> bool:
        """Tell whether this pushes a bare cantilever's tip down, where the bent axis has room."""
        member = support.point.member
        kinds = [point.support.kind if point.support else "" for point in member.points]
        is_bare = not self._structure.loads and not self._structure.contacts
        is_cantilever = kinds[0] == "clamp" and not any(kinds[1:-1]) and support.point is member.points[-1]
        return is_bare and is_cantilever and not support.displacement.could_extract_minus_sign()

    def _bent_axis(self, member: Member, at_tip: sympy.Expr) -> list[tuple[float, float]]:
        course = course_of(self._solution, [member])
        across, y = self._place.across, self._place.levels[member]
        known: dict[sympy.Symbol, sympy.Expr] = {}
        for symbol, formula in course.where:
            known[symbol] = formula.xreplace(known)
        line = []
        spans = pairwise(member.points)
        for (left, right), (start, end, formula) in zip(spans, course.deflection, strict=True):
            for share in np.linspace(0, 1, 13):
                deflection = formula.xreplace({X: start + share * (end - start)}).xreplace(known)
                x = across[left] + share * (across[right] - across[left])
                line.append((x, y - PUSHED * self._key.size(deflection / at_tip)))
        return line

    def _draw_name(self, point: Node) -> None:
        """Put a point's name beside its extension line, or over the beam if there is no room."""
        support, (x, under), over = point.support, self._place.at(point, -1), self._place.at(point, 1)
        kind = support.kind if support else ""
        if support and support.carrier and not self._place.overlap(point.member, support.carrier):
            side = "above right" if self._structure.has_force(point) else "above"
            self.figure.label(over, point.name, side)
        elif support and kind == "push" and self._shows_bent_axis(support):
            self.figure.label((x - 0.5, over[1]), point.name, "above left")
        elif kind == "spring" or (kind == "clamp" and point.index):
            self.figure.label((x - 1.6 if kind == "spring" else x, under - 0.3), point.name, "below left")
        else:
            beside = {"pin": 2.6, "roller": 2.6, "rest": 1}.get(kind, 0)
            self.figure.label((x + beside, under - 0.3), point.name, "below right")
