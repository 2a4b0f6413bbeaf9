"""What the kit can tell of a formula before any student's numbers: its size, its sign, its length."""

import math
from typing import Any

import numpy as np
import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError
from varisheet.generator.model.closed_form import in_givens
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.values import as_formula

_SHORT, _TRACTABLE = 24, 90
# The engine looks values up by name, so there a coordinate takes a name that no quantity can have.
NAMELESS = Symbol("‹›")


class Estimates:
    """The part of `KeyWriter` that judges formulas, in which `coordinate` may stand."""

    def __init__(self, definition: Definition, coordinate: Symbol) -> None:
        self._definition, self._coordinate = definition, coordinate
        self._weights: dict[str, float] = {}

    def size(self, formula: Any) -> float:
        """Work a formula out for the example's values, in SI units."""
        expression = as_formula(formula)
        self._definition.check_symbols(expression)
        values = {symbol.name: np.float64(self._value(symbol.name)) for symbol in expression.free_symbols}
        with np.errstate(all="ignore"):  # a case that does not apply may have no real value
            return float(float_evaluator(expression)(values))

    def holds(self, condition: sympy.Basic) -> bool:
        """Tell whether the example meets a condition. It cannot fail one that waits for an unknown."""
        values = {symbol.name: np.float64(self._value(symbol.name)) for symbol in condition.free_symbols}
        with np.errstate(all="ignore"):
            return self._definition.is_early(condition) or bool(float_evaluator(condition)(values))

    def _value(self, name: str) -> float:
        definition = self._definition
        if name in definition.example:
            return float(definition.example[name]) * definition.quantities[name].unit.size
        if name in definition.unknowns:
            # Until it is found, a given of its dimension stands in for it, to settle senses and proportions.
            unit = definition.units[name]
            alike = [one for one in definition.example if definition.units[one].dimension == unit.dimension]
            return min((abs(self._value(one)) for one in alike if definition.example[one]), default=unit.size)
        if name not in definition.steps:
            raise InputError("mechanics.no_value_to_draw", name=name)
        return self.size(definition.steps[name].formula)

    def closed(self, formula: sympy.Expr) -> sympy.Expr:
        """Write a formula in terms of the givens and factor it, unless that would take too long."""
        if not self._is_tractable(formula):
            return formula
        coordinate = self._coordinate
        written_out = in_givens(self._definition, formula.xreplace({coordinate: NAMELESS}))
        return sympy.factor(written_out.xreplace({NAMELESS: coordinate}))

    def written_out(self, formula: sympy.Expr) -> sympy.Expr:
        """Write a formula in terms of the givens, with no attempt to make it short."""
        steps = self._definition.steps
        used = (symbol for symbol in formula.free_symbols if symbol.name in steps)
        return formula.xreplace({symbol: self.written_out(steps[symbol.name].formula) for symbol in used})

    def sign(self, formula: sympy.Expr) -> int | None:
        """Return 1, 0 or -1 if that is the sign in every variant, and None if the numbers decide."""
        closed = self.closed(formula)
        if not self._is_tractable(closed) or sympy.count_ops(closed) > 2 * _SHORT:
            return None
        return 0 if closed == 0 else 1 if closed.is_positive else -1 if closed.is_negative else None

    def magnitude(self, formula: sympy.Expr) -> sympy.Expr:
        sign = self.sign(formula)
        return sympy.Abs(formula, evaluate=False) if sign is None else sign * formula

    def never_write_out(self, *steps: Symbol) -> None:
        """Mark steps as too long to put in terms of the givens, whatever their formulas look like."""
        self._weights |= {step.name: math.inf for step in steps}

    def _is_tractable(self, formula: sympy.Expr) -> bool:
        """Tell whether SymPy can be trusted to simplify it quickly, once its steps are written out."""
        return self._weight(formula) <= _TRACTABLE

    def _weight(self, node: sympy.Expr) -> float:
        if node.is_Symbol and node.name in self._definition.steps and node != self._coordinate:
            if node.name not in self._weights:
                self._weights[node.name] = self._weight(self._definition.steps[node.name].formula)
            return self._weights[node.name]
        if not node.args or node.is_number:
            return 1
        if node.is_Pow and node.base.is_Add and node.exp.is_Integer:
            return abs(int(node.exp)) * self._weight(node.base)
        return sum(map(self._weight, node.args)) if node.is_Add or node.is_Mul or node.is_Pow else math.inf


def is_short(formula: sympy.Expr) -> bool:
    """Tell whether a formula is worth showing in one piece."""
    return bool(sympy.count_ops(formula) <= _SHORT)
