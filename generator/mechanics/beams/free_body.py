"""The free-body diagram, and beside it the released structure."""

from collections.abc import Mapping

from varisheet.generator.documents.figures.figure import Figure, bounds
from varisheet.generator.mechanics.beams import pictograms
from varisheet.generator.mechanics.beams.coordinate import Coordinate
from varisheet.generator.mechanics.beams.equilibrium import Equilibrium, Reaction
from varisheet.generator.mechanics.beams.placement import places_across
from varisheet.generator.mechanics.beams.structure import LoadKind, Member, Node, Support
from varisheet.generator.mechanics.drafting import wall
from varisheet.generator.mechanics.key_writer import KeyWriter

_NARROW, _WIDE, _BETWEEN = 52.0, 105.0, 24.0
_MOST_SEGMENTS_IF_NARROW = 4
_ARROW = 7.5
_ROW = 27.0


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
        return figure
    if is_narrow:
        shifted = {point: x + _NARROW + _BETWEEN for point, x in across.items()}
        released = _Panel(figure, statics, key, shifted, 0)
    else:
        released = _Panel(figure, statics, key, across, bounds(figure)[1] - 17)
    released.draw(statics.redundant)
    released.draw_axes(coordinates)
    for panel, letter in ((whole, "a)"), (released, "b)")):
        panel.caption(letter)
    return figure


class _Panel:
    def __init__(
        self, figure: Figure, statics: Equilibrium, key: KeyWriter, across: dict[Node, float], top: float
    ) -> None:
        self._figure, self._statics, self._key, self._across = figure, statics, key, across
        self._levels = {member: top - row * _ROW for row, member in enumerate(statics.structure.members)}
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
                self._draw_reaction(reaction)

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
            self._lowest[point] = pictograms.pin(self._figure, at, support.kind in ("roller", "push"), 0.7)

    def _draw_reaction(self, reaction: Reaction) -> None:
        text = self._key.label(reaction.symbol)
        for action in reaction.pattern:
            point, is_forward = action.start, bool(reaction.sense * action.size > 0)
            x, y = self._across[point], self._levels[point.member]
            if action.kind is LoadKind.COUPLE:
                pictograms.end_couple(self._figure, (x, y), is_forward, text, 1 if point.index else -1)
            else:
                side = 1 if is_forward and not self._statics.structure.has_force(point) else -1
                pictograms.force(self._figure, (x, y + 0.4 * side), _ARROW * side, is_forward, text)
