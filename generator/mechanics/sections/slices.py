"""A section cut along a horizontal line: its width there, and the first moment of what lies above."""

from itertools import product
from typing import NamedTuple

import sympy

from varisheet.generator.mechanics.sections.composite import Part
from varisheet.generator.mechanics.sections.rolled import Rolled, value_of
from varisheet.generator.mechanics.sections.shapes import Rectangle


class _Band(NamedTuple):
    """A stretch of a part's height, with the formulas that hold if the line lies in it."""

    bottom: sympy.Expr
    top: sympy.Expr
    width: sympy.Expr
    first_moment: sympy.Expr


def first_moment(part: Part, level: sympy.Expr, axis: sympy.Expr, whole: sympy.Expr) -> sympy.Expr:
    """Take what a part has above `level` about the `axis`. `whole` is the moment of all of it."""
    cut = [(part.sign * band.first_moment, level - band.bottom > 0) for band in _bands(part, level, axis)]
    return sympy.Piecewise((0, level - part.top >= 0), *cut, (whole, True))


def width(parts: list[Part], level: sympy.Expr, is_above: bool) -> sympy.Expr:
    """Add up the widths just below `level`, or just above it, with a case for each way to be cut."""
    by_extent: dict[tuple[sympy.Expr, sympy.Expr], sympy.Expr] = {}
    for part in parts:
        for bottom, top, across, _ in _bands(part, level, level):
            by_extent[bottom, top] = by_extent.get((bottom, top), 0) + part.sign * across
    options = []
    for (bottom, top), across in by_extent.items():
        low, high = level - bottom, top - level
        is_cut = (low >= 0) & (high > 0) if is_above else (low > 0) & (high >= 0)
        options.append([(across, is_cut)] if is_cut is sympy.true else [(across, is_cut), (0, sympy.true)])
    # The first combination that holds has every band that is cut.
    cases = [
        (sympy.Add(*sizes), sympy.And(*holds))
        for sizes, holds in (zip(*one, strict=True) for one in product(*options))
    ]
    possible = [(size, holds) for size, holds in cases if holds is not sympy.false]
    return possible[0][0] if possible[0][1] is sympy.true else sympy.Piecewise(*possible, evaluate=False)


def _bands(part: Part, level: sympy.Expr, axis: sympy.Expr) -> list[_Band]:
    """List a part's bands from the top."""
    shape, up, arm = part.shape, level - part.y, part.y - axis
    under_top = _strip(part.width, level, part.top, axis)
    if isinstance(shape, Rectangle):
        return [_Band(part.bottom, part.top, part.width, under_top)]
    if isinstance(shape, Rolled):
        web, flange = value_of(shape, "t_w"), value_of(shape, "t_f")
        in_web = value_of(shape, "Q_x") - web * up**2 / 2 + ((shape.area / 2 - web * up) * arm if arm else 0)
        all_but_foot = (shape.area * arm if arm else 0) - _strip(part.width, part.bottom, level, axis)
        return [
            _Band(part.top - flange, part.top, part.width, under_top),
            _Band(part.bottom + flange, part.top - flange, web, in_web),
            _Band(part.bottom, part.bottom + flange, part.width, all_but_foot),
        ]
    radius = part.width / 2
    half_chord = sympy.sqrt(radius**2 - up**2)
    segment = radius**2 * sympy.acos(up / radius) - up * half_chord
    return [_Band(part.bottom, part.top, 2 * half_chord, 2 * half_chord**3 / 3 + segment * arm)]


def _strip(across: sympy.Expr, low: sympy.Expr, high: sympy.Expr, axis: sympy.Expr) -> sympy.Expr:
    return (
        across * (high - low) ** 2 / 2 if low == axis else across * (high - low) * ((high + low) / 2 - axis)
    )
