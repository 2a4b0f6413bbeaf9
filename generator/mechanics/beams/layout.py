"""Where a structure's points and loads stand on the page, in any of its drawings."""

from collections.abc import Sequence
from itertools import pairwise

import sympy

from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.mechanics.beams import glyphs
from varisheet.generator.mechanics.beams.structure import Kind, Member, Point, Structure
from varisheet.generator.mechanics.drawing import Sketch, schematic_places

_PRECISION = 9


def places_across(structure: Structure, sketch: Sketch, width: float, least: float) -> dict[Point, float]:
    """From 0 to `width`, by the example's lengths. Beams that touch are put one over the other there."""
    true: dict[Point, float] = {}
    contacts = [(support.point, support.under) for support in structure.supports if support.carrier]
    contacts += [contact[::-1] for contact in contacts]
    waiting = list(structure.members)
    while waiting:
        links = [(own, true[other]) for own, other in contacts if own.member in waiting and other in true]
        anchor, at = links[0] if links else (waiting[0].points[0], 0.0)
        member = anchor.member
        lengths = [sketch.size(member.distance(member.points[0], point)) for point in member.points]
        true |= {p: round(at + lengths[p.index] - lengths[anchor.index], _PRECISION) for p in member.points}
        waiting.remove(member)
    stations = sorted(set(true.values()))
    drawn = schematic_places([right - left for left, right in pairwise(stations)], width, least)
    return {point: drawn[stations.index(place)] for point, place in true.items()}


def has_force(structure: Structure, point: Point) -> bool:
    return any(load.kind is Kind.FORCE and load.start is point for load in structure.loads)


def signed_label(size: sympy.Expr, sketch: Sketch) -> tuple[bool, str]:
    """A load written with a minus is drawn the other way round."""
    is_forward = not size.could_extract_minus_sign()
    return is_forward, sketch.label(size if is_forward else -size)


def draw_loads(
    figure: Figure,
    structure: Structure,
    member: Member,
    sketch: Sketch,
    across: dict[Point, float],
    faces: Sequence[float],
    arrow: float,
) -> None:
    """`faces` are the heights of the segments' upper faces, and `arrow` is the length of a force."""
    loads = [load for load in structure.loads if load.start.member is member]
    spread = [load for load in loads if load.kind is Kind.SPREAD]
    for load in loads:
        is_forward, text = signed_label(load.size, sketch)
        x, top = across[load.start], max(faces[side] for side in load.start.sides)
        is_covered = any(other.start.index <= load.start.index <= other.end.index for other in spread)
        if load.kind is Kind.FORCE:
            glyphs.force(figure, (x, top), arrow + 3 * is_covered, is_forward, text)
        elif load.kind is Kind.COUPLE:
            glyphs.couple(figure, (x, top), 3 + 0.62 * arrow * is_covered, is_forward, text)
        else:
            points = member.points[load.start.index : load.end.index + 1]
            feet = [(across[a], across[b], faces[a.index]) for a, b in pairwise(points)]
            level = max(faces) + glyphs.SPREAD_HEIGHT * arrow / 11 + spread.index(load) % 2
            glyphs.spread_load(figure, feet, level, is_forward)
            left, right, _ = max(feet, key=lambda foot: foot[1] - foot[0])
            figure.label(((left + right) / 2, level), text, "above")
