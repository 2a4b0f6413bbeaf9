"""The symbols for a beam's supports and loads. Sizes are millimetres on the page."""

import numpy as np

from varisheet.generator.documents.figures.figure import Figure, Point
from varisheet.generator.mechanics.drawing import arc, wall

SPREAD_HEIGHT = 6.0
CONTACT_GAP = 2.4
_TRIANGLE = 4.5
_GROUND = 9.0
_HATCHED = 2.0
_SPRING = 13.0


def pin(figure: Figure, at: Point, rolls: bool, scale: float = 1) -> float:
    """Under the point. Returns the height at which the symbol ends."""
    (x, y), height, wheel = at, _TRIANGLE * scale, 0.7 * scale
    base = y - height
    figure.polygon(at, (x - 0.62 * height, base), (x + 0.62 * height, base), fill=0)
    if rolls:
        for side in (-1, 1):
            figure.circle((x + side * 0.36 * height, base - wheel), wheel, fill=0)
        base -= 2 * wheel
    wall(figure, (x, base), _GROUND * scale, "below", _HATCHED * scale)
    return base - _HATCHED * scale


def spring(figure: Figure, at: Point, scale: float = 1) -> float:
    (x, y), height = at, _SPRING * scale
    turns = np.linspace(y - 0.17 * height, y - 0.85 * height, 15)
    coil = [(x + 2 * scale * (-1) ** number, level) for number, level in enumerate(turns[1::2])]
    figure.line(at, (x, turns[0]), *coil, (x, turns[-1]), (x, y - height))
    wall(figure, (x, y - height), _GROUND * scale, "below", _HATCHED * scale)
    return y - height - _HATCHED * scale


def tie(figure: Figure, at: Point, length: float, width: float) -> None:
    """Pinned to the beam's axis at `at`, and to a ceiling above it."""
    x, top = at[0], at[1] + length
    figure.rectangle((x - width / 2, at[1]), (x + width / 2, top), fill=0)
    figure.polygon((x, top), (x - 2.2, top + 3.5), (x + 2.2, top + 3.5), fill=0)
    wall(figure, (x, top + 3.5), _GROUND, "above", _HATCHED)
    for pivot in (at, (x, top)):
        figure.circle(pivot, max(0.6 * width, 0.7), fill=0)


def contact(figure: Figure, at: Point, bottom: float) -> None:
    """A roller between two beams, or a pinned strut where they are drawn farther apart."""
    (x, top), radius = at, CONTACT_GAP / 2
    if top - bottom > 2 * CONTACT_GAP:
        figure.line((x, top - radius), (x, bottom + radius), style="thick")
        figure.circle((x, bottom + radius), radius, fill=0)
    figure.circle((x, top - radius), radius, fill=0)


def force(figure: Figure, at: Point, length: float, downwards: bool, text: str) -> None:
    """Above the point if `length` is positive, else below it. The text stands at the far end."""
    far = (at[0], at[1] + length)
    figure.arrow(*((far, at) if downwards == (length > 0) else (at, far)), style="thick")
    figure.label(far, text, "above" if length > 0 else "below")


def couple(figure: Figure, at: Point, height: float, clockwise: bool, text: str) -> None:
    """A load: an arc on a stalk, which lifts it clear of the beam."""
    centre = (at[0], at[1] + height)
    figure.line(at, centre, style="thin")
    figure.circle(centre, 0.35, style="none", fill=1)
    figure.arrow(*arc(centre, (3.2, 3.2), -20, 200)[:: -1 if clockwise else 1])
    figure.label((centre[0] + 2.2, centre[1] + 1.6), text, "above right")


def end_couple(figure: Figure, at: Point, clockwise: bool, text: str, side: int) -> None:
    """A reaction: an arc round the left (-1) or the right (1) end."""
    middle, radius = 90 - 90 * side, 4.2
    figure.arrow(*arc(at, (radius, radius), middle - 75, middle + 75)[:: -1 if clockwise else 1])
    figure.label((at[0] + side * radius, at[1]), text, "right" if side > 0 else "left")


def spread_load(figure: Figure, feet: list[tuple[float, float, float]], top: float, downwards: bool) -> None:
    """A comb of arrows. `feet` has the left, the right and the upper face of each loaded segment."""
    figure.line((feet[0][0], top), (feet[-1][1], top), style="thin")
    for number, (left, right, face) in enumerate(feet):
        for x in np.linspace(left, right, max(round((right - left) / 4), 1) + 1)[bool(number) :]:
            figure.arrow(*[(x, top), (x, face)][:: 1 if downwards else -1], style="thin")
