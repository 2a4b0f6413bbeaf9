"""Exact arithmetic on one student's numbers, many times faster than substituting in SymPy."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache, total_ordering
from typing import Any

import sympy

from varisheet.generator.base.messages import Message
from varisheet.generator.base.rounding import quotient

_DIGITS = 45
_TRUSTED_DIGITS = 25
_NOISE = 10**35
_MOST_BITS = 4000
_PI = Fraction(str(sympy.pi.evalf(_DIGITS)))


@total_ordering
class Exact:
    """`top/bottom * pi**pi_power`.

    A value that has no such form (a root, a sum of 1 and pi), or only a huge one, is carried to 45
    digits, and is then not `is_exact`. One that is not finite or not real raises ArithmeticError.
    """

    __slots__ = ("bottom", "is_exact", "pi_power", "top")

    def __init__(self, top: int, bottom: int = 1, pi_power: int = 0, is_exact: bool = True) -> None:
        self.top, self.bottom, self.pi_power, self.is_exact = top, bottom, pi_power, is_exact

    @classmethod
    def of(cls, value: Fraction, pi_power: int = 0, is_exact: bool = True) -> "Exact":
        return cls(value.numerator, value.denominator, pi_power, is_exact)

    @classmethod
    def from_sympy(cls, value: sympy.Expr) -> "Exact":
        if value.is_Rational:
            return cls(int(value.p), int(value.q))
        factor, power = value.as_coeff_exponent(sympy.pi)
        if factor.is_Rational and power.is_Integer:
            return cls(int(factor.p), int(factor.q), int(power))
        number = value.evalf(_DIGITS, chop=True)
        if not (number.is_Float or number.is_zero) or abs(number) > 1e300:
            raise ArithmeticError(Message("model.not_finite"))
        return cls.of(Fraction(str(number)), is_exact=False)

    def to_sympy(self) -> sympy.Expr:
        value = sympy.Rational(self.top, self.bottom) * sympy.pi**self.pi_power
        return value if self.is_exact else value.evalf(_DIGITS)

    def reduced(self) -> "Exact":
        divisor = math.gcd(self.top, self.bottom) if self.is_exact else 1
        top, bottom = self.top // divisor, self.bottom // divisor
        is_exact = self.is_exact and min(top.bit_length(), bottom.bit_length()) <= _MOST_BITS
        if not is_exact and (spare := min(top.bit_length(), bottom.bit_length()) - 160) > 0:
            top, bottom = top >> spare, bottom >> spare
        return Exact(top, bottom, self.pi_power if top else 0, is_exact)

    def as_fraction(self) -> Fraction:
        """Return the value itself if it is rational, else its first 25 digits."""
        if self.is_exact and not self.pi_power:
            return Fraction(self.top, self.bottom)
        return Fraction(self.as_decimal())

    def as_decimal(self) -> Decimal:
        plain = self._without_pi()
        return quotient(plain.top, plain.bottom, _TRUSTED_DIGITS)

    def _without_pi(self) -> "Exact":
        if not self.pi_power:
            return self
        return Exact(self.top, self.bottom, is_exact=False) * _power_of_pi(self.pi_power)

    def __float__(self) -> float:
        return self.top / self.bottom * math.pi**self.pi_power

    def __mul__(self, other: "Exact") -> "Exact":
        exact = self.is_exact and other.is_exact
        return Exact(self.top * other.top, self.bottom * other.bottom, self.pi_power + other.pi_power, exact)

    def __add__(self, other: "Exact") -> "Exact":
        if not self.top or not other.top:
            return self if self.top else other
        if self.pi_power != other.pi_power:
            return self._without_pi() + other._without_pi()
        exact = self.is_exact and other.is_exact
        first = self.top * other.bottom
        top = first + other.top * self.bottom
        if not exact and abs(top) * _NOISE < abs(first):
            top = 0
        return Exact(top, self.bottom * other.bottom, self.pi_power, exact)

    def __neg__(self) -> "Exact":
        return Exact(-self.top, self.bottom, self.pi_power, self.is_exact)

    def __abs__(self) -> "Exact":
        return -self if self.top < 0 else self

    def __pow__(self, exponent: "Exact") -> "Exact":
        power, remainder = divmod(exponent.top, exponent.bottom)
        if abs(power) * (max(self.top.bit_length(), self.bottom.bit_length()) - 1) > _MOST_BITS:
            rounded = Exact(self.top, self.bottom, self.pi_power, is_exact=False)
            return through_sympy(sympy.Pow)(rounded, exponent)
        if remainder or exponent.pi_power:
            return through_sympy(sympy.Pow)(self, exponent)
        if power >= 0:
            return Exact(self.top**power, self.bottom**power, self.pi_power * power, self.is_exact)
        if not self.top:
            raise ZeroDivisionError(Message("model.division_by_zero"))
        sign = -1 if self.top < 0 else 1
        top, bottom = (sign * self.bottom) ** -power, abs(self.top) ** -power
        return Exact(top, bottom, self.pi_power * power, self.is_exact)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exact) and not (self + -other).top

    def __lt__(self, other: "Exact") -> bool:
        return (self + -other).top < 0


def through_sympy(function: Callable[..., Any]) -> Callable[..., Exact]:
    """Make a SymPy function work on `Exact` values: the slow way, for what is not plain arithmetic."""
    return lambda *arguments: Exact.from_sympy(function(*(value.to_sympy() for value in arguments)))


@cache
def _power_of_pi(power: int) -> Exact:
    return Exact.of(_PI) ** Exact(power)
