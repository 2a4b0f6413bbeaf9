"""Values that have no formula: the root of an equation, and the place where a curve is highest.

To the rest of the engine each is a function of the quantities that it rests on. It is found in floating
point, and for one student's key then refined to the digits of any other inexact value.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple

import numpy as np
import sympy

from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import Message
from varisheet.generator.model.evaluation import exact_evaluator, float_evaluator
from varisheet.generator.model.exact import Exact

# A formula often has no value at the very end of its interval, as for a wall of no thickness.
_SHARES = np.clip(np.linspace(0, 1, 65), 1e-9, 1 - 1e-9)
_HALVINGS, _REFINEMENTS = 46, 5


class Piece(NamedTuple):
    start: sympy.Expr
    end: sympy.Expr
    formula: sympy.Expr


class Searched(sympy.Function):
    """A value of `variable` within one of the `pieces`. Its arguments stand for the quantities `names`."""

    variable: ClassVar[sympy.Symbol]
    pieces: ClassVar[tuple[Piece, ...]]
    names: ClassVar[tuple[str, ...]]
    is_real = True

    @classmethod
    def over(cls, variable: sympy.Symbol, pieces: Sequence[Piece]) -> sympy.Expr:
        symbols = sorted(sympy.Tuple(*pieces).free_symbols - {variable}, key=str)
        names = tuple(symbol.name for symbol in symbols)
        kind: Any = type(
            cls.__name__, (cls,), {"variable": variable, "pieces": tuple(pieces), "names": names}
        )
        return kind(*symbols) if symbols else kind.exactly().to_sympy()

    @classmethod
    def in_floats(cls, *arguments: Any) -> Floats:
        return cls._search(dict(zip(cls.names, np.broadcast_arrays(*arguments), strict=True)))[0]

    @classmethod
    def exactly(cls, *arguments: Exact) -> Exact:
        values = dict(zip(cls.names, arguments, strict=True))
        place, number, is_inside = cls._search({name: np.float64(float(one)) for name, one in values.items()})
        if not math.isfinite(place):
            raise ArithmeticError(Message("model.no_single_root"))
        piece = cls.pieces[int(number)]
        if not is_inside:
            ends = [exact_evaluator(end)(values) for end in (piece.start, piece.end)]
            return min(ends, key=lambda end: abs(float(end) - float(place)))
        vanishing = exact_evaluator(cls._vanishing(piece))
        return _refined(lambda at: vanishing({**values, cls.variable.name: at}), float(place))

    @classmethod
    def _search(cls, values: Mapping[str, Any]) -> tuple[Any, Any, Any]:
        """Return the place, the number of its piece, and whether it is inside that piece or at an end."""
        raise NotImplementedError

    @classmethod
    def _vanishing(cls, piece: Piece) -> sympy.Expr:
        """Return what is zero at the place that is sought."""
        raise NotImplementedError

    @classmethod
    def _along(cls, formula: sympy.Expr, values: Mapping[str, Any]) -> Callable[[Floats], Floats]:
        evaluate = float_evaluator(formula)
        return lambda at: evaluate({**values, cls.variable.name: at}) + 0 * at

    @staticmethod
    def _samples(piece: Piece, values: Mapping[str, Any]) -> Floats:
        """Spread places over a piece, along a new first axis."""
        start, end = (float_evaluator(one)(values) for one in (piece.start, piece.end))
        start, end, *_ = np.broadcast_arrays(start, end, *values.values())
        return start + np.multiply.outer(_SHARES, end - start)


class Root(Searched):
    """Where the one piece passes through zero. There is no value unless it does so exactly once."""

    @classmethod
    def _search(cls, values: Mapping[str, Any]) -> tuple[Any, Any, Any]:
        (piece,) = cls.pieces
        residual, places = cls._along(piece.formula, values), cls._samples(piece, values)
        with np.errstate(all="ignore"):
            sampled = residual(places)
            crosses = ((sampled[:-1] > 0) != (sampled[1:] > 0)) & np.isfinite(sampled[:-1] + sampled[1:])
            # Each variant's changes of sign come first. One may be a pole, such as that of a secant.
            order = np.argsort(~crosses, axis=0, kind="stable")[: max(crosses.sum(axis=0).max(initial=0), 1)]
            low, high = (np.take_along_axis(ends, order, axis=0) for ends in (places[:-1], places[1:]))
            found = _halved(residual, low, high)
            is_no_pole = np.abs(residual(found)) <= np.maximum(np.abs(residual(low)), np.abs(residual(high)))
        is_root = np.take_along_axis(crosses, order, axis=0) & is_no_pole
        return np.where(is_root.sum(axis=0) == 1, _picked(found, is_root.argmax(axis=0)), np.nan), 0, True

    @classmethod
    def _vanishing(cls, piece: Piece) -> sympy.Expr:
        return piece.formula


class Summit(Searched):
    """Where the highest of the pieces, which are smooth, is highest."""

    @classmethod
    def _search(cls, values: Mapping[str, Any]) -> tuple[Any, Any, Any]:
        with np.errstate(all="ignore"):
            summits = [cls._summit_of(piece, values) for piece in cls.pieces]
        places, heights, are_inside = map(np.array, zip(*summits, strict=True))
        number = heights.argmax(axis=0)
        place = np.where(np.isfinite(heights).all(axis=0), _picked(places, number), np.nan)
        return place, number, _picked(are_inside, number)

    @classmethod
    def _summit_of(cls, piece: Piece, values: Mapping[str, Any]) -> tuple[Any, Any, Any]:
        height, slope = (cls._along(formula, values) for formula in (piece.formula, cls._vanishing(piece)))
        places = cls._samples(piece, values)
        best = height(places).argmax(axis=0)
        low, high = (_picked(places, np.clip(best + step, 0, len(_SHARES) - 1)) for step in (-1, 1))
        is_inside = (slope(low) > 0) & (slope(high) < 0)
        start, end = (float_evaluator(one)(values) for one in (piece.start, piece.end))
        place = np.where(is_inside, _halved(slope, low, high), np.where(2 * best < len(_SHARES), start, end))
        return place, height(place), is_inside

    @classmethod
    def _vanishing(cls, piece: Piece) -> sympy.Expr:
        return _derivative(piece.formula, cls.variable)


_derivative = sympy.cacheit(sympy.diff)


def _picked(rows: Any, numbers: Any) -> Any:
    """Take for each variant the row of that number."""
    return np.take_along_axis(rows, np.asarray(numbers)[np.newaxis], axis=0)[0]


def _halved(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Close in on the change of sign between `low` and `high`."""
    starts_positive = function(low) > 0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_before = (function(middle) > 0) == starts_positive
        low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
    return (low + high) / 2


def _refined(function: Callable[[Exact], Exact], near: float) -> Exact:
    """Improve a root by secants."""
    old, new = (Exact.of(Fraction(one), is_exact=False) for one in (near * (1 + 1e-12), near))
    before = function(old)
    for _ in range(_REFINEMENTS):
        now = function(new)
        if not (change := now + -before).top:
            break
        old, new, before = new, (new + -now * (new + -old) * change ** Exact(-1)).reduced(), now
    return new
