"""The numbers and formulas that an author writes, made exact."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from numbers import Real
from typing import Any

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.rounding import as_fraction, decimal_text
from varisheet.generator.base.units import Unit, parse_unit
from varisheet.generator.model.exact import Exact

MOST_GRID_VALUES = 100_000


def grid(
    first: float | Fraction, last: float | Fraction, step: float | Fraction | None = None
) -> tuple[Fraction, ...]:
    """Round values from `first` to `last`, both included: `grid(80, 200, 5)`."""
    low, high, stride = exact_number(first), exact_number(last), exact_number(1 if step is None else step)
    written = f"grid({', '.join(map(decimal_text, (low, high, stride)))})"
    if stride <= 0 or high < low:
        raise InputError(f"{written} is empty. Write grid(least, greatest, step).")
    if step is None and (high - low).denominator > 1:
        raise InputError(f"Steps of 1 do not lead from {first} to {last}. Write grid(least, greatest, step).")
    count = int((high - low) / stride) + 1
    if count > MOST_GRID_VALUES:
        raise InputError(f"{written} has over {MOST_GRID_VALUES} values. Take a larger step.")
    return tuple(low + index * stride for index in range(count))


def exact_number(value: Any) -> Fraction:
    if isinstance(value, sympy.Rational):
        value = Fraction(value.p, value.q)
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{value!r} is not a number.")
    number = as_fraction(value if isinstance(value, int | Fraction) else float(value))
    if 10**40 % number.denominator:
        raise InputError(f"{value} has no end as a decimal, so a sheet cannot print it. Use a round value.")
    return number


def exact_numbers(values: Any) -> tuple[Fraction, ...]:
    listed = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    numbers = tuple(sorted({exact_number(value) for value in listed}))
    if not numbers:
        raise InputError("There are no values to draw from.")
    return numbers


def read_value(text: str, unit: Unit) -> Fraction:
    """A number such as `1.5`, `3/8` or `2 kN`, in `unit`."""
    found = re.fullmatch(
        r"\s*([-+]?(?:\d+/[1-9]\d*|(?:\d+[.]?\d*|[.]\d+)(?:[eE][-+]?\d{1,3})?))(?![\d.,])\s*(.*?)\s*", text
    )
    if not found:
        raise InputError(f"'{text}' is not a number. Write it with a decimal point, as in 1.5 or 1.5kN.")
    written = parse_unit(found[2]) if found[2] else unit
    temperatures = {name for name, _ in (*written.atoms, *unit.atoms) if name in ("K", "degC", "degF")}
    if (written.dimension, written.angle) != (unit.dimension, unit.angle) or len(temperatures) > 1:
        raise InputError(
            f"'{written.text}' cannot be converted to {unit.text or 'a pure number'}. Give it in that."
        )
    ratio = Exact.of(Fraction(found[1]) * written.factor / unit.factor, written.pi_power - unit.pi_power)
    return ratio.as_fraction()


def as_formula(written: Any) -> sympy.Expr:
    if isinstance(written, float):
        return sympy.Float(written)
    if isinstance(written, int | Fraction) and not isinstance(written, bool):
        return sympy.Rational(written.numerator, written.denominator)
    if not isinstance(written, sympy.Expr):
        raise InputError(
            f"{written!r} is not a formula. Write it with no quotes, from the givens and earlier steps."
        )
    return written


def without_floats(expression: sympy.Basic, keep_decimals: bool = False) -> sympy.Basic:
    """0.1 becomes 1/10, and what Python made of `1/3` or `math.pi` becomes that again."""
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
