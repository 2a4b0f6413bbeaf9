"""Free bodies: the whole structure, the released one beside it, and a part that is cut off."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from varisheet.generator.documents.figures.figure import Figure, bounds
from varisheet.generator.mechanics.beams import pictograms
from varisheet.generator.mechanics.beams.coordinate import Coordinate, Field
from varisheet.generator.mechanics.beams.equilibrium import Equilibrium, Reaction
from varisheet.generator.mechanics.beams.placement import places_across
from varisheet.generator.mechanics.beams.structure import Action, LoadKind, Member, Node, Support
from varisheet.generator.mechanics.drafting import arrow_either_way, pin, wall
from varisheet.generator.mechanics.key_writer import KeyWriter

_NARROW, _WIDE, _BETWEEN = 52.0, 105.0, 24.0
_MOST_SEGMENTS_IF_NARROW = 4
_ARROW = 7.5
_ROW = 27.0
_TIE, _CUT_PART = 9.0, 30.0


def draw_free_body(
    statics: Equilibrium, coordinates: Mapping[Member, Coordinate], key: KeyWriter, with_released: bool
) -> Figure:
    structure, figure = statics.structure, Figure()
    couples = sum(reaction.kind is LoadKind.COUPLE for reaction in statics.reactions)
    stations = len(set(places_across(structure, key, _WIDE, 0).values()))
    is_narrow = with_released and stations <= _MOST_SEGMENTS_IF_NARROW + 1
    if is_narrow:
        across = places_across(structure, key, _NARROW - 7 if couples > 1 else _NARROW, 10)
    else:
        across = places_across(structure, key, _WIDE, 14)
    whole = _Panel(figure, statics, key, across, 0)
    whole.draw(statics.reactions)
    if not with_released:
        whole.draw_axes(coordinates)
        _draw_ties(figure, statics, key)
        return figure
    _draw_ties(figure, statics, key)
    if is_narrow:
        shift = max(_NARROW + _BETWEEN, bounds(figure)[2] + 12)
        shifted = {point: x + shift for point, x in across.items()}
        released = _Panel(figure, statics, key, shifted, 0)
    else:
        released = _Panel(figure, statics, key, across, bounds(figure)[1] - 17)
    released.draw(statics.redundant)
    released.draw_axes(coordinates)
    for panel, letter in ((whole, "a)"), (released, "b)")):
        panel.caption(letter)
    return figure


def _draw_ties(figure: Figure, statics: Equilibrium, key: KeyWriter) -> None:
    """Draw each tie as a free body of its own, to the right of the beam."""
    for reaction in (reaction for reaction in statics.reactions if reaction.support.tie):
        x, text = bounds(figure)[2] + 5, key.label(reaction.symbol)
        figure.rectangle((x - 0.5, -_TIE / 2), (x + 0.5, _TIE / 2), fill=0)
        for side in (1, -1):
            pictograms.force(figure, (x, side * _TIE / 2), side * 0.75 * _ARROW, side < 0, text)
        figure.label((x + 0.5, -_TIE / 2 + 1), reaction.support.point.name, "right")


def draw_cut_part(statics: Equilibrium, along: Coordinate, field: Field, key: KeyWriter) -> Figure:
    """Draw the beam from where x starts to a cut through that field, with the internal forces at the cut."""
    figure, member, way = Figure(), along.member, along.direction
    kept = along.points[: field.start + 1]
    places = np.linspace(0, way * _CUT_PART, len(kept) + 1).tolist()
    cut = places[-1]
    across = dict.fromkeys(member.points, cut) | dict(zip(kept, places, strict=False))

    def on_the_part(load: Action) -> Action:
        """End a spread load at the cut, which stands for the next point."""
        ends = sorted((load.start, load.end), key=along.number)
        ends[1] = min(ends[1], along.points[len(kept)], key=along.number)
        start, end = sorted(ends, key=lambda point: point.index)
        return replace(load, start=start, end=end)

    loads = [on_the_part(load) for load in statics.structure.loads if {load.start, load.end} & set(kept)]
    figure.rectangle((0, -0.35), (cut, 0.35), style="none", fill=1)
    part = replace(statics.structure, loads=loads)
    faces = [0.4] * len(member.segments)
    pictograms.draw_loads(figure, part, member, key, across, faces, _ARROW, cut=along.points[len(kept)])
    panel = _Panel(figure, statics, key, across, 0, [member])
    for reaction in statics.reactions:
        panel.draw_reaction(reaction, only_at=kept)
    # Positive, the shear force turns the part clockwise, and the moment sags it.
    beside = cut + 2.2 * way
    figure.line((cut, -1.6), (cut, 1.6))
    arrow_either_way(figure, [(beside, 3.6), (beside, -3.6)], way > 0)
    figure.label((beside, -3.6), key.settled("$‹T›$"), "below")
    pictograms.end_couple(figure, (beside + way, 0), way < 0, key.settled("$‹M_o›$"), way)
    level = bounds(figure)[1] - 0.7
    figure.dimension((0, level), (cut, level), "")
    figure.label((sum(places[-2:]) / 2, level), key.label(along.x), "above")
    figure.line((cut, -2.5), (cut, level - 1), style="thin")
    figure.line((0, level + 0.6), (0, level - 1), style="thin")
    return figure


class _Panel:
    def __init__(
        self,
        figure: Figure,
        statics: Equilibrium,
        key: KeyWriter,
        across: dict[Node, float],
        top: float,
        members: Sequence[Member] = (),
    ) -> None:
        self._figure, self._statics, self._key, self._across = figure, statics, key, across
        self._levels = {
            member: top - row * _ROW for row, member in enumerate(members or statics.structure.members)
        }
        self._lowest: dict[Node, float] = {}

    def draw(self, freed: list[Reaction]) -> None:
        """Draw the loaded beams, with arrows in place of the supports of the `freed` reactions."""
        structure = self._statics.structure
        for member in structure.members:
            self._draw_member(member)
        for support in structure.supports:
            held = [r for r in self._statics.reactions if r.support is support and r not in freed]
            if held and not support.carrier:
                self._draw_support(support, any(reaction.kind is LoadKind.COUPLE for reaction in held))
        for reaction in self._statics.reactions:
            if reaction in freed or reaction.support.carrier:
                self.draw_reaction(reaction, only_at=structure.points)

    def draw_axes(self, coordinates: Mapping[Member, Coordinate]) -> None:
        """Draw the x axis just under each beam, or under the symbol of a support that is in the way."""
        for member, coordinate in coordinates.items():
            origin, direction = coordinate.points[0], coordinate.direction
            x, y = self._across[origin], self._lowest.get(origin, self._levels[member] - 2.7) - 2.5
            self._figure.line((x, y - 1), (x, y + 1), style="thin")
            self._figure.arrow((x, y), (x + 7 * direction, y), style="thin")
            self._figure.label((x + 5 * direction, y), self._key.label(coordinate.x), "below")

    def caption(self, letter: str) -> None:
        self._figure.label((min(self._across.values()) - 6, max(self._levels.values()) + 10), letter, "left")

    def _draw_member(self, member: Member) -> None:
        y = self._levels[member]
        ends = [(self._across[point], y) for point in (member.points[0], member.points[-1])]
        self._figure.rectangle((ends[0][0], y - 0.35), (ends[1][0], y + 0.35), style="none", fill=1)
        for hinge in (point for point in member.points if point.is_hinge):
            self._figure.circle((self._across[hinge], y), 0.9, fill=0)
        faces = [y + 0.4] * len(member.segments)
        structure = self._statics.structure
        pictograms.draw_loads(self._figure, structure, member, self._key, self._across, faces, _ARROW)

    def _draw_support(self, support: Support, is_clamped: bool) -> None:
        point = support.point
        at = (self._across[point], self._levels[point.member])
        if is_clamped:
            wall(self._figure, at, 8, "right" if point.index else "left", 2)
        elif support.kind == "spring":
            self._lowest[point] = pictograms.spring(self._figure, at, 0.7)
        elif support.kind == "tie":
            pictograms.tie(self._figure, at, 9, 0.3)
        else:
            self._lowest[point] = at[1] - pin(self._figure, at, support.kind in ("roller", "push"), 0.7)

    def draw_reaction(self, reaction: Reaction, only_at: Sequence[Node]) -> None:
        text = self._key.label(reaction.symbol)
        for action in (action for action in reaction.pattern if action.start in only_at):
            point, is_forward = action.start, bool(reaction.sense * action.size > 0)
            x, y = self._across[point], self._levels[point.member]
            if action.kind is LoadKind.COUPLE:
                pictograms.end_couple(self._figure, (x, y), is_forward, text, 1 if point.index else -1)
            else:
                side = 1 if is_forward and not self._statics.structure.has_force(point) else -1
                pictograms.force(self._figure, (x, y + 0.4 * side), _ARROW * side, is_forward, text)
