"""Rounding for display. Halves round away from zero, as people round."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import cache

SHOWN_DIGITS = 4
MOST_DIGITS = 25
"""Those with which the record holds a key that is no short fraction."""
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN_EXPONENTS = range(-3, 6)


@cache
def _context(digits: int, rounding: str) -> Context:
    return Context(prec=digits, rounding=rounding)


def round_to(value: Fraction | Decimal, digits: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """Round to that many significant digits. One that needs fewer gets no trailing zeros."""
    if isinstance(value, Decimal):
        return _context(digits, rounding).plus(value)
    return _context(digits, rounding).divide(value.numerator, value.denominator)


def round_for_display(value: Fraction | Decimal, digits: int = SHOWN_DIGITS) -> Decimal:
    """Round as `round_to` does, except that 34 507 does not become 34 510."""
    rounded = round_to(value, digits)
    whole_digits = rounded.adjusted() + 1
    return round_to(value, whole_digits) if digits < whole_digits <= _PLAIN_EXPONENTS.stop else rounded


def round_inwards(low: Fraction, high: Fraction) -> tuple[Decimal, Decimal]:
    """Round the ends of an interval so that both printed numbers lie inside it, and near its ends."""
    least_width = 0.9 * (float(high) - float(low))
    for digits in range(SHOWN_DIGITS + 1, MOST_DIGITS):
        ends = round_to(low, digits, ROUND_CEILING), round_to(high, digits, ROUND_FLOOR)
        if float(ends[1] - ends[0]) >= least_width:
            return ends
    return round_to(low, MOST_DIGITS), round_to(high, MOST_DIGITS)


def with_common_power(low: Decimal, high: Decimal) -> tuple[Decimal, Decimal, int]:
    """Take out of two numbers the power of ten that both would be written with, or else 0."""
    power = low.adjusted()
    if not low or power != high.adjusted() or power in _PLAIN_EXPONENTS:
        return low, high, 0
    return low.scaleb(-power), high.scaleb(-power), power


def decimal_text(value: Fraction, digits: int = 15) -> str:
    """Write a number for files that programs read."""
    rounded = round_to(value, digits)
    if -10 < rounded.adjusted() < digits:
        return f"{rounded:f}"
    return f"{_context(digits, ROUND_HALF_UP).normalize(rounded):e}"


def latex_number(value: Decimal, as_power: bool = False) -> str:
    """Write LaTeX maths with a decimal point; very large and small numbers get a power of ten."""
    if not value or (value.adjusted() in _PLAIN_EXPONENTS and not as_power):
        return f"{value:f}"
    exponent = value.adjusted()
    mantissa = value.scaleb(-exponent)
    if value.as_tuple().exponent == 0:
        mantissa = mantissa.normalize()
    return rf"{mantissa:f} \cdot 10^{{{exponent}}}"


def plain_number(value: Decimal) -> str:
    """Write what `latex_number` does as text: −2.5·10⁻⁴."""
    digits, _, exponent = latex_number(value).partition(r" \cdot 10^{")
    return digits.replace("-", "−") + (exponent and "·10" + exponent[:-1].translate(SUPERSCRIPTS))


def quotient(top: int, bottom: int, digits: int) -> Decimal:
    """Divide to that many digits, with no trailing zeros."""
    context = _context(digits, ROUND_HALF_UP)
    return context.normalize(context.divide(top, bottom))


def as_fraction(number: float | int | Fraction | Decimal) -> Fraction:
    """Return the number that a person meant: 0.1 is one tenth."""
    return Fraction(repr(float(number))) if isinstance(number, float) else Fraction(number)
