"""The symbols for a beam's supports and loads. Sizes are millimetres on the page."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import sympy

from varisheet.generator.documents.figures.figure import Figure, Point
from varisheet.generator.mechanics.beams.structure import (
    FALLING,
    RISING,
    UNIFORM,
    LoadKind,
    Member,
    Node,
    Structure,
)
from varisheet.generator.mechanics.drafting import GROUND, GROUND_DEPTH, arc, arrow_either_way, wall
from varisheet.generator.mechanics.key_writer import KeyWriter

SPREAD_HEIGHT = 6.0
CONTACT_GAP = 2.4
_SPRING = 13.0


def spring(figure: Figure, at: Point, scale: float = 1) -> float:
    (x, y), height = at, _SPRING * scale
    turns = np.linspace(y - 0.17 * height, y - 0.85 * height, 15)
    coil = [(x + 2 * scale * (-1) ** number, level) for number, level in enumerate(turns[1::2])]
    figure.line(at, (x, turns[0]), *coil, (x, turns[-1]), (x, y - height))
    wall(figure, (x, y - height), GROUND * scale, "below", GROUND_DEPTH * scale)
    return y - height - GROUND_DEPTH * scale


def tie(figure: Figure, at: Point, length: float, width: float) -> None:
    """Draw a rod that is pinned to the beam's axis at `at`, and to a ceiling above it."""
    x, top = at[0], at[1] + length
    figure.rectangle((x - width / 2, at[1]), (x + width / 2, top), fill=0)
    figure.polygon((x, top), (x - 2.2, top + 3.5), (x + 2.2, top + 3.5), fill=0)
    wall(figure, (x, top + 3.5), GROUND, "above", GROUND_DEPTH)
    for pivot in (at, (x, top)):
        figure.circle(pivot, max(0.6 * width, 0.7), fill=0)


def contact(figure: Figure, at: Point, bottom: float) -> None:
    """Draw a roller between two beams, or a pinned strut where they are farther apart."""
    (x, top), radius = at, CONTACT_GAP / 2
    if top - bottom > 2 * CONTACT_GAP:
        figure.line((x, top - radius), (x, bottom + radius), style="thick")
        figure.circle((x, bottom + radius), radius, fill=0)
    figure.circle((x, top - radius), radius, fill=0)


def force(figure: Figure, at: Point, length: float, downwards: bool, text: str) -> None:
    """Draw a force above the point if `length` is positive, else below it, with `text` at the far end."""
    far = (at[0], at[1] + length)
    arrow_either_way(figure, [far, at], downwards == (length > 0), "thick")
    figure.label(far, text, "above" if length > 0 else "below")


def couple(figure: Figure, at: Point, height: float, clockwise: bool, text: str) -> None:
    """Draw a couple as an arc on a stalk, which lifts it clear of the beam."""
    centre = (at[0], at[1] + height)
    figure.line(at, centre, style="thin")
    figure.circle(centre, 0.35, style="none", fill=1)
    arrow_either_way(figure, arc(centre, (3.2, 3.2), -20, 200), not clockwise)
    figure.label((centre[0] + 2.2, centre[1] + 1.6), text, "above right")


def end_couple(figure: Figure, at: Point, clockwise: bool, text: str, side: int) -> None:
    """Draw a clamp's couple as an arc round the left (-1) or the right (1) end."""
    middle, radius = 90 - 90 * side, 4.2
    arrow_either_way(figure, arc(at, (radius, radius), middle - 75, middle + 75), not clockwise)
    figure.label((at[0] + side * radius, at[1]), text, "right" if side > 0 else "left")


def spread_load(figure: Figure, feet: list[tuple[float, float, float]], top: float, downwards: bool) -> None:
    """Draw a comb of arrows. `feet` has the left, the right and the upper face of each loaded segment."""
    figure.line((feet[0][0], top), (feet[-1][1], top), style="thin")
    for number, (left, right, face) in enumerate(feet):
        places = np.linspace(left, right, max(round((right - left) / 4), 1) + 1)
        for x in places[1:] if number else places:
            arrow_either_way(figure, [(x, top), (x, face)], downwards, "thin")


def signed_label(size: sympy.Expr, key: KeyWriter) -> tuple[bool, str]:
    """Return a load's direction and label: one written with a minus is drawn the other way round."""
    is_forward = not size.could_extract_minus_sign()
    return is_forward, key.label(size if is_forward else -size)


def draw_loads(
    figure: Figure,
    structure: Structure,
    member: Member,
    key: KeyWriter,
    across: dict[Node, float],
    faces: Sequence[float],
    arrow: float,
    cut: Node | None = None,
) -> None:
    """Draw a beam's loads on `faces`, the heights of its segments. `arrow` is the length of a force.

    `cut` is the point in whose place the drawing ends at a cut.
    """
    loads = [load for load in structure.loads if load.start.member is member]
    spread = [load for load in loads if load.kind is LoadKind.SPREAD]
    for load in loads:
        is_forward, text = signed_label(load.size, key)
        x, top = across[load.start], max(faces[side] for side in load.start.sides)
        is_covered = any(other.start.index <= load.start.index <= other.end.index for other in spread)
        if load.kind is LoadKind.FORCE:
            force(figure, (x, top), arrow + 3 if is_covered else arrow, is_forward, text)
        elif load.kind is LoadKind.COUPLE:
            is_ramp = any(
                other.profile != UNIFORM and load.start in (other.start, other.end) for other in spread
            )
            lift = 1.15 if is_ramp else 0.62 if is_covered else 0  # a ramp has its label at its end
            couple(figure, (x, top), 3 + lift * arrow, is_forward, text)
        elif load.profile == UNIFORM:
            points = member.points[load.start.index : load.end.index + 1]
            feet = [(across[a], across[b], faces[a.index]) for a, b in pairwise(points)]
            level = max(faces) + SPREAD_HEIGHT * arrow / 11 + spread.index(load) % 2
            spread_load(figure, feet, level, is_forward)
            left, right, _ = max(feet, key=lambda foot: foot[1] - foot[0])
            figure.label(((left + right) / 2, level), text, "above")
    for start in dict.fromkeys(load.start for load in spread if load.profile != UNIFORM):
        sizes = {load.profile: load.size for load in spread if load.start is start}
        ends = start, member.points[start.index + 1]
        places = [(across[end], faces[start.index]) for end in ends]
        loaded = [sizes.get(profile, sympy.S.Zero) for profile in (FALLING, RISING)]
        shares = [abs(key.size(size)) / max(abs(key.size(load.size)) for load in spread) for size in loaded]
        heights = [share and max(share, 0.5) * SPREAD_HEIGHT * arrow / 8 for share in shares]
        _ramp(figure, key, places, loaded, heights, [end is cut for end in ends])


def _ramp(
    figure: Figure,
    key: KeyWriter,
    feet: list[Point],
    sizes: list[sympy.Expr],
    heights: list[float],
    is_cut: list[bool],
) -> None:
    """Draw a load that changes evenly between two `feet`. An end that is cut off has a part of the change."""
    heights = [
        (2 * own + other) / 3 if cut else own
        for own, other, cut in zip(heights, heights[::-1], is_cut, strict=True)
    ]
    (left, face), (right, _) = feet
    figure.line((left, face + heights[0]), (right, face + heights[1]), style="thin")
    is_forward = not sympy.Add(*sizes).could_extract_minus_sign()
    for x in np.linspace(left, right, max(round((right - left) / 4), 1) + 1):
        if (reach := float(np.interp(x, (left, right), heights))) > 2.2:
            arrow_either_way(figure, [(x, face + reach), (x, face)], is_forward, "thin")
    for x, inwards, reach, size, cut in zip(
        (left, right), ("right", "left"), heights, sizes, is_cut, strict=True
    ):
        if size != 0 and not cut:
            figure.label((x, face + reach), signed_label(size, key)[1], f"above {inwards}")
