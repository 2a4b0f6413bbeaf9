"""The numbers and formulas that an author writes, made exact."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from numbers import Real
from typing import Any

import sympy

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.rounding import as_fraction, decimal_text
from varisheet.generator.base.units import Unit, parse_unit
from varisheet.generator.model.exact import Exact

MOST_GRID_VALUES = 100_000
_VALUE = re.compile(
    r"""\s* ( [-+]? (?: \d+/[1-9]\d* | (?:\d+[.]?\d*|[.]\d+) (?:[eE][-+]?\d{1,3})? ) )  # 3/8, -1.5, .5e3
        (?![\d.,]) \s* (.*?) \s*  # and then any unit""",
    re.VERBOSE,
)


def grid(
    first: float | Fraction, last: float | Fraction, step: float | Fraction | None = None
) -> tuple[Fraction, ...]:
    """Return the exact values from `first` to `last`, both included, `step` apart (1 by default).

    >>> from varisheet import grid
    >>> [float(value) for value in grid(0.1, 0.4, 0.1)]
    [0.1, 0.2, 0.3, 0.4]
    """
    low, high, stride = exact_number(first), exact_number(last), exact_number(1 if step is None else step)
    arguments = list(map(decimal_text, (low, high, stride)))
    if stride <= 0 or high < low:
        raise InputError("model.empty_grid", arguments=arguments)
    if step is None and (high - low).denominator > 1:
        raise InputError("model.grid_needs_step", first=first, last=last)
    count = int((high - low) / stride) + 1
    if count > MOST_GRID_VALUES:
        raise InputError("model.huge_grid", arguments=arguments, most=MOST_GRID_VALUES)
    return tuple(low + index * stride for index in range(count))


def exact_number(value: Any) -> Fraction:
    if isinstance(value, sympy.Rational):
        value = Fraction(value.p, value.q)
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError("model.not_a_number", written=repr(value))
    number = as_fraction(value if isinstance(value, int | Fraction) else float(value))
    if 10**40 % number.denominator:
        raise InputError("model.endless_decimal", value=value)
    return number


def exact_numbers(values: Any) -> tuple[Fraction, ...]:
    listed = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    numbers = tuple(sorted({exact_number(value) for value in listed}))
    if not numbers:
        raise InputError("model.no_values")
    return numbers


def read_value(text: str, unit: Unit) -> Fraction:
    """Read a number such as `1.5`, `3/8` or `2 kN`, in `unit`."""
    found = _VALUE.fullmatch(text)
    if not found:
        raise InputError("model.unreadable_value", text=text)
    written = parse_unit(found[2]) if found[2] else unit
    temperatures = {name for name, _ in (*written.atoms, *unit.atoms) if name in ("K", "degC", "degF")}
    if (written.dimension, written.angle) != (unit.dimension, unit.angle) or len(temperatures) > 1:
        wanted = unit.text or Message("units.pure_number")
        raise InputError("model.inconvertible", written=written.text, unit=wanted)
    ratio = Exact.of(Fraction(found[1]) * written.factor / unit.factor, written.pi_power - unit.pi_power)
    return ratio.as_fraction()


def as_formula(written: Any) -> sympy.Expr:
    if isinstance(written, float):
        return sympy.Float(written)
    if isinstance(written, int | Fraction) and not isinstance(written, bool):
        return sympy.Rational(written.numerator, written.denominator)
    if not isinstance(written, sympy.Expr):
        raise InputError("model.not_a_formula", written=repr(written))
    return written


def without_floats(expression: sympy.Basic, keep_decimals: bool = False) -> sympy.Basic:
    """Make floats exact: 0.1 becomes 1/10, and what Python made of `1/3` or `math.pi` becomes that again."""
    exact = {}
    for number in expression.atoms(sympy.Float):
        value = float(number)
        if float(f"{value:.12g}") == value:
            if not keep_decimals:
                exact[number] = as_formula(as_fraction(value))
            continue
        exact[number] = as_formula(as_fraction(value))
        for factor in (sympy.S.One, sympy.pi, 1 / sympy.pi):
            near = Fraction(value / float(factor)).limit_denominator(10_000)
            if math.isclose(near * float(factor), value, rel_tol=1e-14):
                exact[number] = as_formula(near) * factor
                break
    return expression.xreplace(exact)


def size_of(unit: Unit) -> sympy.Expr:
    return as_formula(unit.factor) * sympy.pi**unit.pi_power
