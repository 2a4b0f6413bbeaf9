"""Discs and rotors from the side and along the axis, and the element whose equilibrium is taken."""

import sympy

from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.drafting import polar
from varisheet.generator.mechanics.key_writer import KeyWriter

_DISC_RADIUS, _DISC_THICKNESS = 16.0, 3.0
_ROTOR_RADIUS, _ROTOR_LENGTH, _ROLLER = 12.0, 62.0, 1.1
_COLLAR_WIDTH, _COLLAR_HEIGHT = 1.6, 4.5


def draw_body(
    key: KeyWriter, inner: sympy.Expr, outer: sympy.Expr, omega: sympy.Expr, ends: str | None
) -> Figure:
    figure = Figure()
    radius, length = (_ROTOR_RADIUS, _ROTOR_LENGTH) if ends else (_DISC_RADIUS, _DISC_THICKNESS)
    hole = radius * min(max(key.size(inner / outer), 0.38), 0.55) if inner != 0 else 0.0
    _draw_side(figure, radius, hole, length, ends)
    if ends and not hole:
        text = drafting.diameter_label(key, 2 * outer)
        drafting.diameter_dimension(figure, (0.3 * length, 0), 2 * radius, text, radius + 2)
    centre = (length + radius + 16, 0.0)
    figure.circle(centre, radius)
    drafting.centre_line(figure, polar(centre, radius, 180), polar(centre, radius, 0))
    drafting.centre_line(figure, polar(centre, radius, 270), polar(centre, radius, 90))
    figure.arrow(centre, polar(centre, radius, -40), style="thin")
    figure.label(polar(centre, radius, -40), key.label(outer), "below right")
    if hole:
        figure.circle(centre, hole)
        figure.arrow(centre, polar(centre, hole, 215), style="thin")
        figure.label(polar(centre, hole - 0.8, 215), key.label(inner), "below left")
    figure.arrow(*drafting.arc(centre, (radius + 3.5, radius + 3.5), 18, 68), style="thick")
    figure.label(polar(centre, radius + 3.8, 40), key.label(omega), "above right")
    return drafting.not_to_scale(figure)


def draw_element(key: KeyWriter, body_force: sympy.Expr) -> Figure:
    """Draw a sector between r and r + dr, with the stresses on its faces."""
    figure, axis = Figure(), (0.0, 0.0)
    inner, outer, half_angle = 36.0, 56.0, 10.0
    outline = drafting.arc(axis, (inner, inner), -half_angle, half_angle)
    figure.polygon(*outline, *drafting.arc(axis, (outer, outer), half_angle, -half_angle), fill=0.1)
    for side in (1, -1):
        figure.line(axis, polar(axis, inner, side * half_angle), style="thin")
        face = polar(axis, (inner + outer) / 2, side * half_angle)
        tip = polar(face, 7, side * (half_angle + 90))
        figure.arrow(face, tip)
        figure.label((tip[0] + 1, tip[1] - side), key.settled(r"$‹\sigma_t›$"), "right")
    figure.line(*drafting.arc(axis, (14, 14), -half_angle, half_angle), style="thin")
    figure.label((14, 0), key.settled(r"$\mathrm{d}‹\varphi›$"), "right")
    figure.arrow((inner, 0), (inner - 8, 0))
    figure.label((inner - 4, 0.3), key.settled(r"$‹\sigma_r›$"), "above")
    figure.arrow((outer, 0), (outer + 9, 0))
    figure.label((outer + 9, 0), key.settled(r"$‹\sigma_r› + \mathrm{d}‹\sigma_r›$"), "right")
    figure.circle((inner + 6, -1), 0.5, fill=1)
    figure.arrow((inner + 6, -1), (outer - 5, -1), style="thick")
    figure.label(((inner + outer) / 2, 0), key.label(body_force), "above")
    figure.circle(axis, 0.5, fill=1)
    corners = [axis, *(polar(axis, radius, -half_angle) for radius in (inner, outer))]
    drafting.dimension_chain(figure, corners, -21.5, [key.settled("$‹r›$"), key.settled(r"$\mathrm{d}‹r›$")])
    return figure


def _draw_side(figure: Figure, radius: float, hole: float, length: float, ends: str | None) -> None:
    """Draw the side view: a disc or a hollow rotor cut along the axis, a solid rotor whole."""
    figure.rectangle((0, -radius), (length, radius))
    if hole or not ends:
        for low, high in [(hole, radius), (-radius, -hole)] if hole else [(-radius, radius)]:
            drafting.hatch(figure, [(0, low), (length, low), (length, high), (0, high)])
    if hole:
        for y in (hole, -hole):
            figure.line((0, y), (length, y))
    drafting.centre_line(figure, (0, 0), (length, 0), beyond=7)
    if ends == "fixed":
        for x, way in ((0.0, -1), (length, 1)):
            _draw_guide(figure, x, way, radius)


def _draw_guide(figure: Figure, x: float, way: int, radius: float) -> None:
    """Draw a collar between two rows of rollers, which holds an end both ways and lets it grow radially."""
    wheel, rim = 2 * _ROLLER * way, radius + _COLLAR_HEIGHT
    back = x - _COLLAR_WIDTH * way
    figure.rectangle((x, -rim), (back, rim), fill=0)
    drafting.wall(figure, (x + wheel, 0), 2 * rim + 2, "left" if way < 0 else "right")
    for side in (1, -1):
        level = side * (rim - _COLLAR_HEIGHT / 2 + 0.4)
        drafting.wall(
            figure, (back - wheel, level + side * 0.6), _COLLAR_HEIGHT, "right" if way < 0 else "left"
        )
        for centre in ((back - wheel / 2, level), (x + wheel / 2, level), (x + wheel / 2, side * radius / 2)):
            figure.circle(centre, _ROLLER)
