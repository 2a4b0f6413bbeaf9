"""A formula as it was read: its value, its dimension and its printed form."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from varisheet.generator.answers.typed_formulas.letters import Letter
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.units import DIMENSIONLESS, Dimension, combine, parse_unit


@dataclass(frozen=True)
class TypedFormula(ABC):
    parts: tuple["TypedFormula", ...]

    def values(self, givens: Mapping[str, Floats]) -> Floats:
        """Evaluate on givens in SI units. The result is NaN wherever any part is not real or not finite."""
        parts = [part.values(givens) for part in self.parts]
        with np.errstate(all="ignore"):
            found = self._value(givens, *parts)
        is_sound = np.isfinite(found)
        for part in parts:  # to NumPy, NaN to the power of 0 is 1
            is_sound = is_sound & np.isfinite(part)
        return np.where(is_sound, found, np.nan)

    @property
    def dimension(self) -> Dimension | None:
        """None if the formula adds unlike things, or puts a dimension into a function or an exponent."""
        known = [found for part in self.parts if (found := part.dimension) is not None]
        return self._dimension(*known) if len(known) == len(self.parts) else None

    @property
    def names(self) -> frozenset[str]:
        return frozenset(name for part in self.parts for name in part.names)

    @property
    @abstractmethod
    def latex(self) -> str:
        """Made from the tree and the problem's letters, so nothing that a student typed gets into it."""

    @abstractmethod
    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats | float: ...

    def _dimension(self, *parts: Dimension) -> Dimension | None:
        return None if any(parts) else DIMENSIONLESS


@dataclass(frozen=True)
class Number(TypedFormula):
    digits: str
    """With a decimal point, if any."""

    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> float:
        return float(self.digits)

    @property
    def latex(self) -> str:
        return self.digits


@dataclass(frozen=True)
class Constant(TypedFormula):
    size: float
    printed: str

    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> float:
        return self.size

    @property
    def latex(self) -> str:
        return self.printed


PI, EULER = Constant((), math.pi, r"\pi"), Constant((), math.e, r"\mathrm{e}")


@dataclass(frozen=True)
class Given(TypedFormula):
    letter: Letter

    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return np.asarray(givens[self.letter.name], dtype=float)

    def _dimension(self, *parts: Dimension) -> Dimension:
        return parse_unit(self.letter.unit).dimension

    @property
    def names(self) -> frozenset[str]:
        return frozenset({self.letter.name})

    @property
    def latex(self) -> str:
        return self.letter.latex


class Sum(TypedFormula):
    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return sum(parts[1:], parts[0])

    def _dimension(self, *parts: Dimension) -> Dimension | None:
        # Zero fits any dimension.
        found = {one for one, term in zip(parts, self.parts, strict=True) if term != Number((), "0")}
        return None if len(found) > 1 else next(iter(found), DIMENSIONLESS)

    @property
    def latex(self) -> str:
        later = (
            f" - {one.latex[1:]}" if isinstance(one, Negative) else f" + {one.latex}"
            for one in self.parts[1:]
        )
        return self.parts[0].latex + "".join(later)


class Negative(TypedFormula):
    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return -parts[0]

    def _dimension(self, *parts: Dimension) -> Dimension:
        return parts[0]

    @property
    def latex(self) -> str:
        return "-" + _as_factor(self.parts[0])


class Product(TypedFormula):
    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return math.prod(parts[1:], start=parts[0])

    def _dimension(self, *parts: Dimension) -> Dimension:
        return combine(*((part, Fraction(1)) for part in parts))

    @property
    def latex(self) -> str:
        first, *later = map(_as_factor, self.parts)
        # Without the dot, 2·3 would look like 23, and 2·½ like two and a half.
        return first + "".join(
            (r" \cdot " if re.match(r"(?:\\frac\{)?[0-9]", factor) else " ") + factor for factor in later
        )


class Quotient(TypedFormula):
    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return parts[0] / parts[1]

    def _dimension(self, *parts: Dimension) -> Dimension:
        return combine((parts[0], Fraction(1)), (parts[1], Fraction(-1)))

    @property
    def latex(self) -> str:
        return rf"\frac{{{self.parts[0].latex}}}{{{self.parts[1].latex}}}"


class Power(TypedFormula):
    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return np.power(parts[0], parts[1])

    def _dimension(self, *parts: Dimension) -> Dimension | None:
        if not any(parts):
            return DIMENSIONLESS
        if self.parts[1].names or math.isnan(exponent := float(self.parts[1].values({}))):
            return None
        simple = Fraction(exponent).limit_denominator(12)
        is_rounded = abs(simple - exponent) < 0.004  # 0.33 stands for a third
        return combine((parts[0], simple if is_rounded else Fraction(exponent).limit_denominator()))

    @property
    def latex(self) -> str:
        return f"{_as_base(self.parts[0])}^{{{self.parts[1].latex}}}"


@dataclass(frozen=True)
class Root(TypedFormula):
    degree: int

    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        if self.degree % 2:
            return np.sign(parts[0]) * np.abs(parts[0]) ** (1 / self.degree)
        return np.power(parts[0], 1 / self.degree)

    def _dimension(self, *parts: Dimension) -> Dimension:
        return combine((parts[0], Fraction(1, self.degree)))

    @property
    def latex(self) -> str:
        degree = "" if self.degree == 2 else f"[{self.degree}]"
        return rf"\sqrt{degree}{{{self.parts[0].latex}}}"


class Absolute(TypedFormula):
    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return np.abs(parts[0])

    def _dimension(self, *parts: Dimension) -> Dimension:
        return parts[0]

    @property
    def latex(self) -> str:
        return rf"\left|{self.parts[0].latex}\right|"


class Degrees(TypedFormula):
    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return np.radians(parts[0])

    @property
    def latex(self) -> str:
        return _as_base(self.parts[0]) + r"^{\circ}"


class _Function(NamedTuple):
    latex: str
    apply: Callable[[Floats], Floats]


_FUNCTIONS = {
    "sin": _Function(r"\sin", np.sin),
    "cos": _Function(r"\cos", np.cos),
    "tan": _Function(r"\tan", np.tan),
    "cot": _Function(r"\cot", lambda angle: 1 / np.tan(angle)),
    "asin": _Function(r"\arcsin", np.arcsin),
    "acos": _Function(r"\arccos", np.arccos),
    "atan": _Function(r"\arctan", np.arctan),
    "sinh": _Function(r"\sinh", np.sinh),
    "cosh": _Function(r"\cosh", np.cosh),
    "tanh": _Function(r"\tanh", np.tanh),
    "exp": _Function(r"\exp", np.exp),
    "ln": _Function(r"\ln", np.log),
    "log10": _Function(r"\log_{10}", np.log10),
}


@dataclass(frozen=True)
class Call(TypedFormula):
    function: str

    def _value(self, givens: Mapping[str, Floats], *parts: Floats) -> Floats:
        return _FUNCTIONS[self.function].apply(parts[0])

    @property
    def latex(self) -> str:
        return _FUNCTIONS[self.function].latex + _bracketed(self.parts[0])


def joined(kind: type[Sum | Product], *parts: TypedFormula) -> TypedFormula:
    """Make a flat sum or product, so that needless brackets do not tell two readings apart."""
    flat = tuple(inner for part in parts for inner in (part.parts if isinstance(part, kind) else (part,)))
    return kind(flat) if len(flat) > 1 else flat[0]


def _bracketed(formula: TypedFormula) -> str:
    return rf"\left({formula.latex}\right)"


def _as_factor(formula: TypedFormula) -> str:
    return _bracketed(formula) if isinstance(formula, Sum | Negative) else formula.latex


def _as_base(formula: TypedFormula) -> str:
    if not isinstance(formula, Number | Constant | Given | Absolute):
        return _bracketed(formula)
    latex = formula.latex
    return f"{{{latex}}}" if "^" in latex or "'" in latex else latex  # TeX refuses a second superscript
