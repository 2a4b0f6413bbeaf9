"""Printing a formula as LaTeX, with its terms in the order that an engineer writes them."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import sympy
from sympy.codegen.cfunctions import log10
from sympy.core.function import AppliedUndef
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

_Factors = list[tuple[sympy.Expr, sympy.Expr]]  # each a base and its power
_MOST_UNBROKEN = 5
_FUNCTION_NAMES = {name: "\\" + name for name in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")}
_FUNCTION_NAMES |= {"a" + name: r"\arc" + name for name in ("sin", "cos", "tan")}
_FUNCTION_NAMES |= {"log": r"\ln", "log10": r"\log_{10}"}
_MONEY, _NUMBER, _COMPLIANCE, _LOAD, _MODULUS, _OTHER, _SECTION, _LENGTH, _VARIABLE, _GROUP = range(10)


class FormulaPrinter(LatexPrinter):
    """A printer of formulas. With `slots`, a quantity is a `SLOT` for its number, and products get dots.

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
        self._quantities, self._settled = definition.quantities, definition.lettering.settled
        self._position = {name: index for index, name in enumerate(definition.quantities)}
        self._slots, self._typical, self._slashes = slots, typical or {}, slashes

    def pieces(self, expression: sympy.Basic) -> list[str]:
        """Print a formula in pieces, cut wherever a line may break."""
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
            return self._settled(latex_name(symbol.name))
        return f"{SLOT}{role}{symbol.name}{SLOT}" if self._slots else self._settled(quantity.latex)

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
        size = abs(coefficient)
        top, bottom = (size, sympy.S.One) if size.is_Float else sympy.fraction(size)
        above = [(base, power) for base, power in factors if not _divides(power)]
        below = [(base, -power) for base, power in factors if _divides(power)]
        sign = "-" if coefficient < 0 else ""
        if not below and bottom == 1:
            return sign + self._product(top, above, FACTOR if sign else role)
        if not self._slashes:
            numerator, denominator = self._product(top, above, ALONE), self._product(bottom, below, ALONE)
            return rf"{sign}\frac{{{numerator}}}{{{denominator}}}"
        divisor = self._product(bottom, below, FACTOR)
        is_product = len(below) + (bottom != 1) > 1
        return f"{sign}{self._product(top, above, FACTOR)}/{_bracketed(divisor) if is_product else divisor}"

    def _print_Pow(self, power: sympy.Expr) -> str:
        if power.exp.is_Integer or (power.exp.is_number and power.exp.could_extract_minus_sign()):
            return self._print_Mul(power)
        return self._power(power.base, power.exp)

    def _print_Function(self, call: sympy.Function, exp: str | None = None) -> str:
        name = call.func.__name__
        is_authors = isinstance(call, AppliedUndef)
        printed = _FUNCTION_NAMES.get(name, latex_name(name) if is_authors else rf"\operatorname{{{name}}}")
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
            elif negative:
                printed.append("- " + self._print_Mul(term)[1:])
            else:
                printed.append("+ " + self._print_Mul(term, FACTOR))
        return printed

    def _common_denominator(self, total: sympy.Expr) -> int:
        """Find the 3 of (a + b)/3 again, which SymPy spreads over the terms."""
        if self._slashes or isinstance(total, OrderedSum):
            return 1
        coefficients = [term.as_coeff_Mul()[0] for term in total.args]
        if not all(c.is_Rational and c.q > 1 for c in coefficients):
            return 1
        is_plain = all(sympy.denom(term).is_number for term in total.args)
        return int(sympy.ilcm(1, *(c.q for c in coefficients))) if is_plain else 1

    def _factors(self, product: sympy.Expr) -> tuple[sympy.Expr, _Factors]:
        """Split a product into the number in front, and the other factors in order."""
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
        factors = _under_one_root(_with_common_logarithms(factors))
        return coefficient, sorted(factors, key=lambda factor: self._rank(*factor))

    def _is_negative(self, total: sympy.Expr) -> bool:
        minuses = {term.could_extract_minus_sign() for term in total.args}
        if len(minuses) == 1:
            return minuses.pop()
        if not all(symbol.name in self._typical for symbol in total.free_symbols):
            return False
        with np.errstate(all="ignore"):
            return bool(float_evaluator(total)(self._typical) < 0)

    def _product(self, number: sympy.Expr, factors: _Factors, role: str) -> str:
        if number == 1 and len(factors) == 1 and factors[0][1] == 1 and role == ALONE:
            return self._print(factors[0][0])
        printed = "" if number == 1 and factors else self._print(number)
        for base, power in factors:
            factor = self._factor(base, power, FACTOR if printed else role)
            needs_dot = factor[0].isdigit() or (self._slots and base is not sympy.pi)
            if printed:
                printed += r" \cdot " if needs_dot else r"\,"
            printed += factor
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
        """Rank a factor: pure numbers, loads, moduli, section properties, lengths, brackets, then roots."""
        if power.is_Rational and power.q > 1 and abs(power.p) == 1 and not base.is_number:
            return _GROUP + 0.5, 0, _spelt(base)
        if base.is_number:
            return (-1 if base.is_Atom else _GROUP + 1), 0, _spelt(base)
        if base.is_Symbol:
            quantity = self._quantities.get(base.name)
            kind = _kind(quantity.unit) if quantity else _VARIABLE
            return kind, self._position.get(base.name, 0), base.name
        ranks = [self._rank(symbol) for symbol in base.free_symbols]
        is_coefficient = base.is_Add and all(rank[0] == _NUMBER for rank in ranks)
        return (_NUMBER + 0.5 if is_coefficient else _GROUP), min(rank[1] for rank in ranks), _spelt(base)

    def _as_found(self, candidates: Any) -> list[sympy.Expr]:
        """Put the arguments of max and min in the order in which the solution arrives at them."""

        def order(part: sympy.Expr) -> list[int]:
            return sorted((self._position.get(symbol.name, 0) for symbol in part.free_symbols), reverse=True)

        return sorted(self._in_order(candidates), key=order)

    def _in_order(self, terms: Any) -> list[sympy.Expr]:
        """Sort terms: constants and lone loads (M + F a), then by falling powers of the ranked symbols."""
        symbols = sorted(set().union(*(term.free_symbols for term in terms)), key=self._rank)
        has_products = any(len(term.free_symbols) > 1 for term in terms)

        def order(term: sympy.Expr) -> tuple[Any, ...]:
            is_lone_load = has_products and term.is_Symbol and self._rank(term)[0] == _LOAD
            return not term.is_Number, not is_lone_load, [-_degree(term, s) for s in symbols], _spelt(term)

        return sorted(terms, key=order)


@lru_cache(maxsize=4096, typed=True)
def _spelt(formula: sympy.Expr) -> str:
    """Print a formula to break a tie in sorting. SymPy's printer is slow."""
    return str(formula)


def _degree(term: sympy.Expr, symbol: sympy.Symbol) -> float:
    """Return the power of `symbol` in a term, but 0 for a divisor and 0.5 for one inside a bracket."""
    power = sympy.S.Zero + term.as_powers_dict().get(symbol, 0)
    if power == 0:
        return 0.5 if term.has(symbol) else 0
    return max(float(power), 0) if power.is_number else 1


def _divides(power: sympy.Expr) -> bool:
    """Tell whether a factor with this power goes below the line. One with the power n - k stays above."""
    return all(term.could_extract_minus_sign() for term in sympy.Add.make_args(power))


def _with_common_logarithms(factors: _Factors) -> _Factors:
    """Restore log(x, 10), which SymPy turns into ln(x)/ln(10)."""
    divisor = (sympy.log(10), sympy.S.NegativeOne)
    natural = next((f for f in factors if isinstance(f[0], sympy.log) and f[1] == 1), None)
    if natural is None or divisor not in factors:
        return factors
    others = [factor for factor in factors if factor not in (natural, divisor)]
    return [(log10(natural[0].args[0], evaluate=False), sympy.S.One), *others]


def _under_one_root(factors: _Factors) -> _Factors:
    """Restore the root of a product, which SymPy splits into a product of roots."""
    roots = [(base, power) for base, power in factors if power.is_Rational and power.q > 1]
    if len(roots) < 2 or len({power.q for _, power in roots}) > 1:
        return factors
    side = 1 if any(power > 0 for _, power in roots) else -1
    inside = sympy.Mul(*(base ** (side * power.p) for base, power in roots))
    others = [factor for factor in factors if factor not in roots]
    return [*others, (inside, sympy.Rational(side, roots[0][1].q))]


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
