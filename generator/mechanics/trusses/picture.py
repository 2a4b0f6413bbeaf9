"""A truss as set, as a free body, and one of its joints cut out."""

import math
from collections.abc import Iterable, Mapping
from itertools import pairwise

import sympy

from varisheet.generator.documents.figures.figure import Figure, Point, bounds
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.trusses.framework import NO_LOAD, Framework, Member

Reactions = Mapping[tuple[str, int], sympy.Symbol]
_ON_A_SHEET, _IN_A_KEY = (78.0, 32.0), (64.0, 34.0)
_ARROW = 10.0


def draw_truss(frame: Framework, key: KeyWriter) -> Figure:
    view = _View(frame, key, _ON_A_SHEET)
    view.draw_bearings()
    view.finish({})
    view.draw_sizes()
    return drafting.not_to_scale(view.figure)


def draw_free_body(frame: Framework, key: KeyWriter, reactions: Reactions) -> Figure:
    view = _View(frame, key, _IN_A_KEY)
    view.finish(reactions)
    return view.figure


def draw_joint(
    frame: Framework, key: KeyWriter, joint: str, forces: Mapping[Member, sympy.Symbol], reactions: Reactions
) -> Figure:
    figure, taken = Figure(), []
    for bar in frame.at(joint):
        taken.append(angle := _angle(*map(key.size, frame.run(bar, joint))))
        figure.arrow((0, 0), tip := drafting.polar((0, 0), _ARROW, angle))
        drafting.label_towards(figure, tip, angle, key.label(forces[bar]))
    _draw_forces(figure, key, (0, 0), _outer_forces(frame, joint, reactions), taken, 0.7 * _ARROW)
    figure.circle((0, 0), 0.8, fill=0)
    return figure


class _View:
    def __init__(self, frame: Framework, key: KeyWriter, room: tuple[float, float]) -> None:
        self.figure, self._frame, self._key = Figure(), frame, key
        true = {name: (key.size(x), key.size(y)) for name, (x, y) in frame.joints.items()}
        spans = [max(along) - min(along) for along in zip(*true.values(), strict=True)]
        scale = min(most / span for most, span in zip(room, spans, strict=True) if span)
        self._places = {name: (scale * x, scale * y) for name, (x, y) in true.items()}
        self._taken = {
            name: [_angle(*map(key.size, frame.run(bar, name))) for bar in frame.at(name)] for name in true
        }
        """The directions in which something leaves each joint."""
        middle = [sum(along) / len(true) for along in zip(*self._places.values(), strict=True)]
        for bar in frame.members:
            start, end = (self._places[name] for name in bar.ends)
            self.figure.line(start, end, style="thick")
            # Off its middle, a number stays clear of a bar that crosses there.
            at = (0.58 * start[0] + 0.42 * end[0], 0.58 * start[1] + 0.42 * end[1])
            across = _angle(start[1] - end[1], end[0] - start[0])
            side = max(
                across, across + 180, key=lambda way: round(math.dist(drafting.polar(at, 1, way), middle), 6)
            )
            areas = (
                [key.label(bar.area)]
                if len({one.area for one in frame.members}) > 1 and bar.area.as_coeff_Mul()[1].is_Symbol
                else []
            )
            drafting.label_towards(self.figure, at, side, ", ".join([str(bar.number), *areas]), 0.2)

    def draw_bearings(self) -> None:
        for joint, (side, rolls) in self._frame.bearings.items():
            drafting.pin(self.figure, self._places[joint], rolls, side=side)
            self._taken[joint] += [_angle(*drafting.SIDES[side]) + turn for turn in (-35, 0, 35)]

    def finish(self, reactions: Reactions) -> None:
        """Add the forces, and then the joints with their names."""
        for joint, at in self._places.items():
            taken = self._taken[joint]
            _draw_forces(
                self.figure, self._key, at, _outer_forces(self._frame, joint, reactions), taken, _ARROW
            )
            self.figure.circle(at, 0.9, fill=0)
            angles = sorted(angle % 360 for angle in taken)
            first, last = max(pairwise([*angles, angles[0] + 360]), key=lambda gap: round(gap[1] - gap[0]))
            drafting.label_towards(self.figure, at, (first + last) / 2, joint, 1.2)

    def draw_sizes(self) -> None:
        """Dimension the joints' places, under the truss and on its right."""
        frame, label, (_, bottom, right, _) = self._frame, self._key.label, bounds(self.figure)
        names = sorted(frame.joints, key=lambda name: self._places[name])
        columns = list({frame.joints[name][0]: name for name in names}.items())
        rows = sorted(
            {frame.joints[name][1]: name for name in names}.items(), key=lambda row: self._places[row[1]][1]
        )
        texts = [label(high - low) for (low, _), (high, _) in pairwise(columns)]
        feet = [(self._places[name][0], bottom - 0.5) for _, name in columns]
        drafting.dimension_chain(self.figure, feet, bottom - 5, texts)
        for (low, under), (high, over) in pairwise(rows):
            ends = [(right + 0.5, self._places[name][1]) for name in (under, over)]
            drafting.height_dimension(self.figure, ends[0], ends[1], right + 5, label(high - low))


def _outer_forces(frame: Framework, joint: str, reactions: Reactions) -> list[tuple[float, sympy.Expr]]:
    """List the loads and reactions on a joint, each with its direction."""
    forces = [(axis, reactions.get((joint, axis), sympy.S.Zero)) for axis in (0, 1)]
    forces += enumerate(frame.loads.get(joint, NO_LOAD))
    return [
        (90 * axis + 180, -force) if force.could_extract_minus_sign() else (90 * axis, force)
        for axis, force in forces
        if force != 0
    ]


def _draw_forces(
    figure: Figure,
    key: KeyWriter,
    at: Point,
    forces: Iterable[tuple[float, sympy.Expr]],
    taken: list[float],
    length: float,
) -> None:
    """Draw each force as pulling or as pushing, on whichever side of the joint has more room."""
    for angle, size in forces:
        way = max(
            angle, angle + 180, key=lambda one: min(abs((one - other + 180) % 360 - 180) for other in taken)
        )
        taken.append(way)
        ends = [drafting.polar(at, reach, way) for reach in (0.9, 0.9 + length)]
        drafting.arrow_either_way(figure, ends, way == angle, "thick")
        drafting.label_towards(figure, ends[1], way, key.label(size), 0)


def _angle(right: float, up: float) -> float:
    return math.degrees(math.atan2(up, right))
