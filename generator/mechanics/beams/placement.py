"""The proportions of the figure on the sheet: where each beam lies, and how thick it is drawn."""

from itertools import pairwise

import numpy as np

from varisheet.generator.mechanics.beams import pictograms
from varisheet.generator.mechanics.beams.structure import LoadKind, Member, Node, Structure
from varisheet.generator.mechanics.drafting import schematic_places
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.sections.shapes import Circle, Section

_PRECISION = 9
ARROW = 11.0
TIE = 24.0
PUSHED = 7.0
_WIDTH, _WIDTH_WITHOUT_SECTIONS = 96.0, 120.0
_THICK, _THICK_IF_SHAPED, _THICK_IF_BARE = 4.0, 9.0, 2.6
_LABEL = 5.0
_ROOM_BELOW = {"spring": 15.0, "pin": 7.0, "roller": 8.0, "push": PUSHED}


class Placement:
    def __init__(self, structure: Structure, key: KeyWriter) -> None:
        self.structure, self.key = structure, key
        members = structure.members
        segments = [segment for member in members for segment in member.segments]
        self.sections = list(dict.fromkeys(segment.section for segment in segments))
        self.moduli = list(dict.fromkeys(segment.modulus for segment in segments))
        roots = [point.notch.root for point in structure.points if point.notch and point.notch.root]
        is_stepped = any(len({segment.section for segment in member.segments}) > 1 for member in members)
        self.is_shaped = is_stepped or any(point.notch for point in structure.points)
        is_round = all(isinstance(section, Circle) for section in (*self.sections, *roots))
        has_spread = any(load.kind is LoadKind.SPREAD for load in structure.loads)
        self.has_diameters = self.is_shaped and is_round and not has_spread
        """Whether diameters are written on the beam, so that it needs no cross-sections beside it."""
        self.thickness = _THICK_IF_SHAPED if self.is_shaped else _THICK * min(len(self.sections), 1.4)
        if not structure.has_sections:
            self.thickness = _THICK_IF_BARE
        self.width = _WIDTH_WITHOUT_SECTIONS if self.has_diameters else _WIDTH
        self.across = places_across(structure, key, self.width, 20 if self.is_shaped else 16)
        self._tallest = (
            max(key.size(section.height) for section in self.sections) if structure.has_sections else 0
        )
        self.levels: dict[Member, float] = {}
        for member in members:
            self.levels[member] = self._level(member)

    def half(self, section: Section) -> float:
        """Return half the drawn height of a section. Steps are drawn clearly, whatever their true size."""
        ratio = self.key.size(section.height) / self._tallest if self._tallest else 1
        return self.thickness / 2 * (1 if ratio > 0.999 else float(np.clip(ratio - 0.12, 0.5, 0.85)))

    def reach(self, point: Node) -> float:
        return max(self.half(point.member.segments[side].section) for side in point.sides)

    def at(self, point: Node, face: int = 0) -> tuple[float, float]:
        """Return a point's place on the axis, or on the upper (1) or the lower (-1) face."""
        return self.across[point], self.levels[point.member] + face * self.reach(point)

    def overlap(self, one: Member, other: Member) -> bool:
        """Tell whether the two are drawn one over the other."""
        (a, b), (c, d) = ((self.across[m.points[0]], self.across[m.points[-1]]) for m in (one, other))
        return a < d and c < b

    def _level(self, member: Member) -> float:
        """Find a beam's height: just under one that it carries tip to tip, else clear of all above it."""
        carried = [support for support in self.structure.supports if support.carrier is member]
        levels = [self.at(s.point, -1)[1] - pictograms.CONTACT_GAP - self.reach(s.under) for s in carried]
        for above, level in self.levels.items():
            if self.overlap(above, member):
                lengths = 0 if any(support.point.member is above for support in carried) else _LABEL + 3
                room = self._room_below(above) + lengths + self._room_above(member)
                levels.append(level - self.thickness - room)
        return min(levels, default=0.0)

    def _room_below(self, member: Member) -> float:
        kinds = [point.support.kind for point in member.points if point.support]
        return max([_LABEL, *(_ROOM_BELOW.get(kind, 0) for kind in kinds)])

    def _room_above(self, member: Member) -> float:
        kinds = [point.support.kind for point in member.points if point.support]
        is_loaded = "push" in kinds or any(load.start.member is member for load in self.structure.loads)
        return TIE + _LABEL if "tie" in kinds else ARROW + _LABEL + 2 if is_loaded else _LABEL


def places_across(structure: Structure, key: KeyWriter, width: float, least: float) -> dict[Node, float]:
    """Place the points from 0 to `width` by the example's lengths, lining beams up where they touch."""
    true: dict[Node, float] = {}
    contacts = [(support.point, support.under) for support in structure.contacts]
    contacts += [contact[::-1] for contact in contacts]
    waiting = list(structure.members)
    while waiting:
        links = [(own, true[other]) for own, other in contacts if own.member in waiting and other in true]
        anchor, at = links[0] if links else (waiting[0].points[0], 0.0)
        member = anchor.member
        lengths = [key.size(member.distance(member.points[0], point)) for point in member.points]
        true |= {p: round(at + lengths[p.index] - lengths[anchor.index], _PRECISION) for p in member.points}
        waiting.remove(member)
    stations = sorted(set(true.values()))
    drawn = schematic_places([right - left for left, right in pairwise(stations)], width, least)
    return {point: drawn[stations.index(place)] for point, place in true.items()}
