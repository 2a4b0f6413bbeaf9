"""A cross-section, hatched and dimensioned."""

from varisheet.generator.documents.figures.figure import Figure, Point
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.sections.composite import Composite, built_up
from varisheet.generator.mechanics.sections.parts_view import PartsView
from varisheet.generator.mechanics.sections.rolled import Rolled
from varisheet.generator.mechanics.sections.shapes import Circle, Rectangle, Section, Strips, Tube

BUILT_UP_HEIGHT = 22.0


def cross_section(
    figure: Figure, key: KeyWriter, section: Section, centre: Point, height: float = 12
) -> None:
    """Draw a hatched section of that height on the page, with its dimensions on the right and below."""
    (x, y), half = centre, height / 2
    scale = height / key.size(section.height)
    if isinstance(section, Composite | Rolled):
        PartsView(figure, key, built_up(section), centre, max(height, BUILT_UP_HEIGHT), key.size).dimension()
        return
    if isinstance(section, Strips):
        _open_section(figure, key, section, (x, y + half), scale)
        return
    if isinstance(section, Rectangle):
        reach = min(max(key.size(section.width) * scale, 3), 2 * height) / 2
        corners = [(x - reach, y - half), (x + reach, y - half), (x + reach, y + half), (x - reach, y + half)]
        drafting.hatch(figure, corners)
        figure.polygon(*corners)
        drafting.dimension_chain(figure, corners[:2], y - half - 6, [key.label(section.width)])
        drafting.height_dimension(figure, corners[1], corners[2], x + reach + 4, key.label(section.height))
        return
    assert isinstance(section, Circle | Tube)
    radii = [half, key.size(section.bore) * scale / 2] if isinstance(section, Tube) else [half]
    drafting.hatch(figure, *(drafting.arc(centre, (radius, radius), 0, 360) for radius in radii))
    for radius in radii:
        figure.circle(centre, radius)
    drafting.centre_line(figure, (x - half, y), (x + half, y), 1.5)
    drafting.centre_line(figure, (x, y - half), (x, y + half), 1.5)
    text = drafting.diameter_label(key, section.diameter)
    drafting.height_dimension(figure, (x, y - half), (x, y + half), x + half + 4, text)
    if isinstance(section, Tube):
        sides = [(x - radii[1], y), (x + radii[1], y)]
        drafting.dimension_chain(figure, sides, y - half - 6, [drafting.diameter_label(key, section.bore)])


def _open_section(figure: Figure, key: KeyWriter, section: Strips, top: Point, scale: float) -> None:
    sizes = [(key.size(width) * scale, key.size(height) * scale) for width, height in section.rectangles]
    widest = max(width for width, _ in sizes)
    boxes, y = [], top[1]
    for width, height in sizes:
        left = top[0] - (width if section.shape in ("I", "T") else widest) / 2
        boxes.append((left, y - height, left + width, y))
        y -= height
    outline = [(right, y) for _, low, right, high in boxes for y in (high, low)]
    outline += [(left, y) for left, low, _, high in boxes[::-1] for y in (low, high)]
    drafting.hatch(figure, outline, pitch=0.9)
    figure.polygon(*outline)
    edge = top[0] + widest / 2
    dimensioned = set()
    for strip, sides, (left, low, right, high) in zip(section.strips, section.rectangles, boxes, strict=True):
        if sides in dimensioned:
            continue
        dimensioned.add(sides)
        long, thick = map(key.label, strip)
        if sides == strip:
            y, level = (high, high + 4) if high == top[1] else (low, low - 7)
            drafting.dimension_chain(figure, [(left, y), (right, y)], level, [long])
            drafting.height_dimension(figure, (left, low), (left, high), left - 4, thick)
        else:
            drafting.height_dimension(figure, (right, low), (right, high), edge + 4, long)
            drafting.dimension(figure, (left, (low + high) / 2), (right, (low + high) / 2), thick, "above")
