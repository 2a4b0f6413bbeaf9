"""A result in terms of the givens alone."""

import sympy

from varisheet.generator.model.definition import Definition

_SHORT = 24
_WORTH_SIMPLIFYING = 150


def in_givens(definition: Definition, expression: sympy.Expr) -> sympy.Expr:
    """Replace every step in `expression` by its formula, down to the givens."""
    steps = [symbol for symbol in expression.free_symbols if symbol.name in definition.steps]
    for symbol in steps:
        if symbol not in definition.closed_forms:
            formula = in_givens(definition, definition.steps[symbol.name].formula)
            simple = sympy.count_ops(formula) < _WORTH_SIMPLIFYING
            definition.closed_forms[symbol] = sympy.factor(formula) if simple else formula
    return expression.xreplace({symbol: definition.closed_forms[symbol] for symbol in steps})


def short_closed_form(definition: Definition, name: str) -> sympy.Expr | None:
    """Return a step's closed form, if it says something new and fits into a line of the key."""
    formula = definition.steps[name].formula
    closed = in_givens(definition, definition.quantities[name].symbol)
    is_new = any(symbol.name in definition.steps for symbol in formula.free_symbols)
    undecided = closed.has(sympy.Abs, sympy.Max, sympy.Min, sympy.Piecewise)
    is_useful = is_new and closed.free_symbols and not undecided
    return closed if is_useful and sympy.count_ops(closed) <= _SHORT else None
