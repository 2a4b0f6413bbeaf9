"""Solving linear equations one unknown at a time, as one would by hand."""

from collections.abc import Sequence

import sympy

Formulas = list[tuple[sympy.Symbol, sympy.Expr]]


def zero_of(linear: sympy.Expr, symbol: sympy.Symbol) -> sympy.Expr:
    """Solve for a symbol quickly, in a form that is only to be evaluated."""
    at_zero, at_one = (linear.xreplace({symbol: sympy.Integer(value)}) for value in (0, 1))
    return at_zero / (at_zero - at_one)


def one_by_one(zeros: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol]) -> Formulas:
    """Solve `zeros` = 0, the equation with the fewest unknowns first. A formula uses only earlier ones."""
    if not unknowns:
        return []
    present = [[u for u in unknowns if sympy.cancel(zero.diff(u)) != 0] for zero in zeros]
    row = present.index(min(filter(None, present), key=len))
    unknown = present[row][0]
    # An unknown can stand in terms that cancel. Setting it to 0 takes those terms out.
    cancelled = {u: sympy.S.Zero for u in unknowns if u not in present[row]}
    rest = zeros[row].xreplace({unknown: sympy.S.Zero, **cancelled})
    formula = _root(zeros[row].diff(unknown), rest)
    other_zeros = [*zeros[:row], *zeros[row + 1 :]]
    other_unknowns = [u for u in unknowns if u != unknown]
    if len(present[row]) == 1:
        return [(unknown, formula), *one_by_one(other_zeros, other_unknowns)]
    substituted = [zero.xreplace({unknown: formula}) for zero in other_zeros]
    return [*one_by_one(substituted, other_unknowns), (unknown, formula)]


def _root(slope: sympy.Expr, rest: sympy.Expr) -> sympy.Expr:
    """Solve `slope * u + rest = 0` with no fraction inside a fraction, and no minus under the line."""
    sign = 1 if slope.could_extract_minus_sign() else -1
    terms, divisor = [sign * term for term in sympy.Add.make_args(rest)], -sign * slope
    if any(sympy.denom(sympy.together(term)) != 1 for term in terms):
        return sympy.Add(*(term / divisor for term in terms))
    return sympy.Add(*terms) / divisor
