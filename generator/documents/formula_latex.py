"""Printing a formula as LaTeX, with its terms in the order that an engineer writes them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy
from sympy.codegen.cfunctions import log10
from sympy.printing.latex import LatexPrinter

from varisheet.generator.base.units import CURRENCIES, Unit
from varisheet.generator.documents.maths import LIST_SEPARATOR
from varisheet.generator.documents.ordered_sum import OrderedSum
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.symbols import latex_name

SLOT = "\0"
"""Encloses the place of a number: its quantity's name, after one letter for its role."""
ALONE, FACTOR, BASE = "a", "f", "b"

_MOST_UNBROKEN = 5
_FUNCTION_NAMES = {
    "log": r"\ln",
    "log10": r"\log_{10}",
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
}
_FUNCTION_NAMES |= {name: "\\" + name for name in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")}
_MONEY, _NUMBER, _COMPLIANCE, _LOAD, _MODULUS, _OTHER, _SECTION, _LENGTH, _VARIABLE, _GROUP = range(10)


class FormulaPrinter(LatexPrinter):
    """With `slots`, each quantity is printed as a `SLOT` for its number, and products get dots.

    `typical` values let a difference be written the way round in which it is positive. With `slashes`,
    fractions are written a/b, as suits a line of text.
    """

    def __init__(
        self,
        definition: Definition,
        slots: bool = False,
        typical: Mapping[str, Any] | None = None,
        slashes: bool = False,
    ) -> None:
        super().__init__()
        self._quantities = definition.quantities
        self._position = {name: index for index, name in enumerate(definition.quantities)}
        self._slots, self._typical, self._slashes = slots, typical or {}, slashes

    def pieces(self, expression: sympy.Basic) -> list[str]:
        """The printed formula, cut wherever a line may break."""
        if expression.is_Add and self._common_denominator(expression) == 1:
            return self._terms(expression)
        if isinstance(expression, sympy.Max | sympy.Min) and len(expression.args) > _MOST_UNBROKEN:
            first, *others = (self._print(part) for part in self._as_found(expression.args))
            parts = [rf"\{expression.func.__name__.lower()}({first}", *others]
            return [part + LIST_SEPARATOR for part in parts[:-1]] + [parts[-1] + ")"]
        return [self._print(expression)]

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "", role: str = ALONE) -> str:
        quantity = self._quantities.get(symbol.name)
        if quantity is None:
            return latex_name(symbol.name)
        return f"{SLOT}{role}{symbol.name}{SLOT}" if self._slots else quantity.latex

    _print_Dummy = _print_Symbol

    def _print_Float(self, number: sympy.Float) -> str:
        return np.format_float_positional(float(number), trim="-")

    def _print_Rational(self, number: sympy.Rational) -> str:
        return str(number.p) if number.q == 1 else self._print_Mul(number)

    def _print_Add(self, total: sympy.Expr, order: Any = None) -> str:
        denominator = self._common_denominator(total)
        if denominator > 1:
            return rf"\frac{{{' '.join(self._terms(total * denominator))}}}{{{denominator}}}"
        return " ".join(self._terms(total))

    def _print_Mul(self, product: sympy.Expr, role: str = ALONE) -> str:
        coefficient, factors = self._factors(product)
        top, bottom = (
            (abs(coefficient), sympy.S.One) if coefficient.is_Float else sympy.fraction(abs(coefficient))
        )
        above = [(base, power) for base, power in factors if not _divides(power)]
        below = [(base, -power) for base, power in factors if _divides(power)]
        sign = "-" if coefficient < 0 else ""
        if not below and bottom == 1:
            return sign + self._product(top, above, FACTOR if sign else role)
        if not self._slashes:
            return (
                rf"{sign}\frac{{{self._product(top, above, ALONE)}}}{{{self._product(bottom, below, ALONE)}}}"
            )
        divisor = self._product(bottom, below, FACTOR)
        is_product = len(below) + (bottom != 1) > 1
        return f"{sign}{self._product(top, above, FACTOR)}/{_bracketed(divisor) if is_product else divisor}"

    def _print_Pow(self, power: sympy.Expr) -> str:
        if power.exp.is_Integer or (power.exp.is_number and power.exp.could_extract_minus_sign()):
            return self._print_Mul(power)
        return self._power(power.base, power.exp)

    def _print_Function(self, call: sympy.Function, exp: str | None = None) -> str:
        name = call.func.__name__
        printed = _FUNCTION_NAMES.get(name) or (
            latex_name(name)
            if isinstance(call.func, type(sympy.Function("f")))
            else rf"\operatorname{{{name}}}"
        )
        return printed + _bracketed(LIST_SEPARATOR.join(self._print(argument) for argument in call.args))

    _print_log = _print_Function

    def _print_Max(self, call: sympy.Expr, exp: str | None = None) -> str:
        parts = LIST_SEPARATOR.join(self._print(part) for part in self._as_found(call.args))
        return "\\" + call.func.__name__.lower() + _bracketed(parts)

    _print_Min = _print_Max

    def _print_Abs(self, call: sympy.Expr, exp: str | None = None) -> str:
        inner = self._print(call.args[0])
        return rf"\left|{inner}\right|"

    def _print_Integral(self, integral: sympy.Integral) -> str:
        printed = self._factor(integral.function, sympy.S.One, ALONE)
        for variable, *ends in integral.limits:
            limits = f"_{{{self._print(ends[0])}}}^{{{self._print(ends[1])}}}" if len(ends) == 2 else ""
            printed = rf"\int{limits} {printed}\,\mathrm{{d}}{self._print(variable)}"
        return printed

    def _terms(self, total: sympy.Expr) -> list[str]:
        is_ordered = isinstance(total, OrderedSum)
        parts = total.args if is_ordered else self._in_order(sympy.Add.make_args(total))
        terms = [(bool(self._factors(term)[0] < 0), term) for term in parts]
        printed: list[str] = []
        for negative, term in terms if is_ordered else sorted(terms, key=lambda pair: pair[0]):
            if not printed:
                printed.append(self._print_Mul(term))
            else:
                printed.append(
                    "- " + self._print_Mul(term)[1:] if negative else "+ " + self._print_Mul(term, FACTOR)
                )
        return printed

    def _common_denominator(self, total: sympy.Expr) -> int:
        """SymPy spreads (a + b)/3 over its terms; this finds the 3 again."""
        if self._slashes or isinstance(total, OrderedSum):
            return 1
        coefficients = [term.as_coeff_Mul()[0] for term in total.args]
        plain = all(c.is_Rational for c in coefficients) and all(
            sympy.denom(term).is_number for term in total.args
        )
        whole = [c.q for c in coefficients] if plain else [1]
        return int(sympy.ilcm(1, *whole)) if min(whole) > 1 else 1

    def _factors(self, product: sympy.Expr) -> tuple[sympy.Expr, list[tuple[sympy.Expr, sympy.Expr]]]:
        """The number in front, and the other factors in order as (base, power)."""
        coefficient, factors = sympy.S.One, []
        for factor in sympy.Mul.make_args(product):
            base, power = factor.args if factor.is_Pow else (factor, sympy.S.One)
            if factor.is_Number:
                coefficient *= factor
                continue
            if base.is_Add and abs(power) == 1:
                content, base = base.primitive()
                coefficient *= content**power
            if base.is_Add and power.is_Integer and self._is_negative(base):
                coefficient, base = coefficient * sympy.S.NegativeOne**power, -base
            factors.append((base, power))
        return coefficient, sorted(
            _under_one_root(_with_common_logarithms(factors)), key=lambda factor: self._rank(*factor)
        )

    def _is_negative(self, total: sympy.Expr) -> bool:
        minuses = {term.could_extract_minus_sign() for term in total.args}
        if len(minuses) == 1:
            return minuses.pop()
        if not all(symbol.name in self._typical for symbol in total.free_symbols):
            return False
        with np.errstate(all="ignore"):
            return bool(float_evaluator(total)(self._typical) < 0)

    def _product(self, number: sympy.Expr, factors: list[tuple[sympy.Expr, sympy.Expr]], role: str) -> str:
        if number == 1 and len(factors) == 1 and factors[0][1] == 1 and role == ALONE:
            return self._print(factors[0][0])
        printed = "" if number == 1 and factors else self._print(number)
        for base, power in factors:
            factor = self._factor(base, power, FACTOR if printed else role)
            needs_dot = factor[0].isdigit() or (self._slots and base is not sympy.pi)
            printed += ("" if not printed else r" \cdot " if needs_dot else r"\,") + factor
        return printed

    def _factor(self, base: sympy.Expr, power: sympy.Expr, role: str) -> str:
        if power != 1:
            return self._power(base, power)
        if base.is_Symbol:
            return self._print_Symbol(base, role=role)
        return _bracketed(self._print(base)) if base.is_Add else self._print(base)

    def _power(self, base: sympy.Expr, power: sympy.Expr) -> str:
        if power.is_Rational and power.p == 1 and power.q > 1:
            return (r"\sqrt" if power.q == 2 else rf"\sqrt[{power.q}]") + f"{{{self._print(base)}}}"
        printed = self._print_Symbol(base, role=BASE) if base.is_Symbol else self._print(base)
        is_plain = base.is_Symbol or base.is_NumberSymbol or (base.is_Integer and base > 0)
        if not is_plain or "^" in printed or "'" in printed:
            printed = _bracketed(printed)
        exponent = f"{power.p}/{power.q}" if power.is_Rational and power.q > 1 else self._print(power)
        return f"{printed}^{{{exponent}}}"

    def _rank(self, base: sympy.Expr, power: sympy.Expr = sympy.S.One) -> tuple[float, int, str]:
        """Pure numbers, loads, moduli, section properties, lengths, brackets, and then roots."""
        if power.is_Rational and power.q > 1 and abs(power.p) == 1 and not base.is_number:
            return _GROUP + 0.5, 0, str(base)
        if base.is_number:
            return (-1 if base.is_Atom else _GROUP + 1), 0, str(base)
        if base.is_Symbol:
            quantity = self._quantities.get(base.name)
            kind = _kind(quantity.unit) if quantity else _VARIABLE
            return kind, self._position.get(base.name, 0), base.name
        ranks = [self._rank(symbol) for symbol in base.free_symbols]
        is_coefficient = base.is_Add and all(rank[0] == _NUMBER for rank in ranks)
        return (_NUMBER + 0.5 if is_coefficient else _GROUP), min(rank[1] for rank in ranks), str(base)

    def _as_found(self, candidates: Any) -> list[sympy.Expr]:
        """The arguments of max and min, in the order in which the solution arrives at them."""

        def order(part: sympy.Expr) -> list[int]:
            return sorted((self._position.get(symbol.name, 0) for symbol in part.free_symbols), reverse=True)

        return sorted(self._in_order(candidates), key=order)

    def _in_order(self, terms: Any) -> list[sympy.Expr]:
        """Constants and lone loads (M + F a) first, then by falling powers of the ranked quantities."""
        symbols = sorted(set().union(*(term.free_symbols for term in terms)), key=self._rank)
        has_products = any(len(term.free_symbols) > 1 for term in terms)

        def order(term: sympy.Expr) -> tuple[Any, ...]:
            powers = term.as_powers_dict()
            degrees = [float(p) if (p := sympy.S.Zero + powers.get(s, 0)).is_number else 1 for s in symbols]
            present = [
                degree or 0.5 * term.has(symbol) for degree, symbol in zip(degrees, symbols, strict=True)
            ]
            is_lone_load = has_products and term.is_Symbol and self._rank(term)[0] == _LOAD
            return not term.is_Number, not is_lone_load, [-max(degree, 0) for degree in present], str(term)

        return sorted(terms, key=order)


def _divides(power: sympy.Expr) -> bool:
    """A power such as n - k stays above the line, whichever of its terms SymPy takes first."""
    return all(term.could_extract_minus_sign() for term in sympy.Add.make_args(power))


def _with_common_logarithms(
    factors: list[tuple[sympy.Expr, sympy.Expr]],
) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """SymPy turns log(x, 10) into ln(x)/ln(10)."""
    divisor = (sympy.log(10), sympy.S.NegativeOne)
    natural = next((f for f in factors if isinstance(f[0], sympy.log) and f[1] == 1), None)
    if natural is None or divisor not in factors:
        return factors
    return [
        (log10(natural[0].args[0], evaluate=False), sympy.S.One),
        *(f for f in factors if f not in (natural, divisor)),
    ]


def _under_one_root(factors: list[tuple[sympy.Expr, sympy.Expr]]) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """SymPy splits the root of a product into a product of roots; this joins them again."""
    roots = [(base, power) for base, power in factors if power.is_Rational and power.q > 1]
    if len(roots) < 2 or len({power.q for _, power in roots}) > 1:
        return factors
    side = 1 if any(power > 0 for _, power in roots) else -1
    inside = sympy.Mul(*(base ** (side * power.p) for base, power in roots))
    return [factor for factor in factors if factor not in roots] + [
        (inside, sympy.Rational(side, roots[0][1].q))
    ]


def _kind(unit: Unit) -> int:
    powers = dict(unit.dimension)
    if not powers:
        return _LENGTH if unit.angle else _NUMBER
    if powers.keys() & CURRENCIES:
        return _MONEY
    if powers.keys() == {"length"}:
        return _LENGTH if powers["length"] == 1 else _SECTION
    if powers == {"mass": 1, "length": -1, "time": -2}:
        return _MODULUS
    return _LOAD if powers.get("mass", 0) > 0 else _COMPLIANCE if "mass" in powers else _OTHER


def _bracketed(inner: str) -> str:
    is_tall = any(tall in inner for tall in (r"\frac", r"\left", r"\int", r"\sqrt", "("))
    return rf"\left({inner}\right)" if is_tall else f"({inner})"
