"""How a shaft or a rotating body writes its part of a worked solution."""

import math
from fractions import Fraction
from typing import Any

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.units import combine, parse_unit
from varisheet.generator.mechanics.drawing import Sketch
from varisheet.generator.model.closed_form import in_givens
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.symbols import latex_name
from varisheet.generator.model.text import Phrase, Words
from varisheet.generator.model.values import as_formula, without_floats

_SHORT, _TRACTABLE = 24, 90


class Derivation(Sketch):
    """Its sentences are the phrases under `topic` in the wording. `variable` is the coordinate."""

    def __init__(self, ex: Exercise, topic: str, variable: sympy.Symbol) -> None:
        if not isinstance(ex, Exercise):
            raise InputError(f"The first argument must be the exercise, not {ex!r}.")
        super().__init__(ex)
        self.ex, self._topic, self._variable = ex, topic, variable
        self._part = ""
        self._weights: dict[str, float] = {}

    def formula(self, written: Any, what: str, unit: str) -> sympy.Expr:
        """What the author wrote, made exact. It must have the dimension of `unit`; `what` names it."""
        formula = without_floats(as_formula(written))
        self._definition.check_symbols(formula)
        quantities = self._definition.quantities
        for term in sympy.Add.make_args(sympy.expand(formula)):
            powers = [(base, power) for base, power in term.as_powers_dict().items() if base.free_symbols]
            if term == 0 or not all(base.is_Symbol and power.is_Integer for base, power in powers):
                continue
            found = combine(*((quantities[s.name].unit.dimension, Fraction(int(n))) for s, n in powers))
            if found != parse_unit(unit).dimension:
                wanted = f"in units like {unit}" if unit else "a pure number"
                raise InputError(f"{what} must be {wanted}, but {written} is not. Write it from the givens.")
        return formula

    def phrase(self, key: str, **values: Words) -> Phrase:
        return Phrase(f"{self._topic}.{key}", **values)

    def part(self, key: str) -> None:
        """Put a heading, unless it is the one that we are under."""
        if self._variable.name in self._definition.quantities:
            raise InputError(f"'{self._variable}' is the coordinate here. Give the quantity another name.")
        if key != self._part:
            self._part = key
            self.ex.heading(self.phrase(f"heading.{key}"))

    def explain(self, key: str, *shown: Any, **values: Words) -> None:
        self.ex.explain(self.phrase(key, **values), *shown)

    def step(
        self,
        name: str,
        formula: sympy.Expr,
        unit: str,
        why: Words = "",
        origin: str = "",
        closed_form: bool = True,
    ) -> sympy.Symbol:
        latex = latex_name(name).replace(r"\theta", r"\vartheta")
        symbol = self.ex.unknown(name, unit, positive=bool(formula.is_positive), latex=latex)
        self.define(symbol, formula, why, origin, closed_form)
        return symbol

    def define(
        self,
        unknown: sympy.Symbol,
        formula: sympy.Expr,
        why: Words,
        origin: str = "",
        closed_form: bool = True,
    ) -> None:
        is_plain = not formula.is_Symbol and not formula.has(sympy.Function, sympy.Max, sympy.Min)
        self._definition.define(
            unknown.name,
            formula,
            why,
            origin,
            closed_form=closed_form and is_plain and self.is_tractable(formula),
        )

    def named(self, name: str, found: sympy.Symbol, unit: str, ask: Words | None) -> sympy.Symbol:
        """A step under the author's name for it, asked if there is a question."""
        if found.name != name:
            found = self.step(name, found, unit)
        if ask is not None:
            self.ex.ask(found, ask)
        return found

    def step_with(self, formula: sympy.Expr) -> sympy.Symbol | None:
        """The step that already has this formula."""
        names = (name for name, step in self._definition.steps.items() if step.formula == formula)
        return next((self._definition.quantities[name].symbol for name in names), None)

    def free_name(self, name: str) -> str:
        """For a step that the author did not name."""
        number, free = 1, name
        while free in self._definition.quantities:
            number += 1
            free = f"{name}_{number}"
        return free

    def closed(self, formula: sympy.Expr) -> sympy.Expr:
        """In terms of the givens and factored, if that is tractable; else as it is."""
        return sympy.factor(in_givens(self._definition, formula)) if self.is_tractable(formula) else formula

    def is_tractable(self, formula: sympy.Expr) -> bool:
        """Whether SymPy can be trusted to simplify it quickly, once its steps are written out."""
        return self._weight(formula) <= _TRACTABLE

    def _weight(self, node: sympy.Expr) -> float:
        if node.is_Symbol and node.name in self._definition.steps:
            if node.name not in self._weights:
                self._weights[node.name] = self._weight(self._definition.steps[node.name].formula)
            return self._weights[node.name]
        if not node.args or node.is_number:
            return 1
        if node.is_Pow and node.base.is_Add and node.exp.is_Integer:
            return abs(int(node.exp)) * self._weight(node.base)
        return sum(map(self._weight, node.args)) if node.is_Add or node.is_Mul or node.is_Pow else math.inf

    def is_short(self, formula: sympy.Expr) -> bool:
        """Whether it is worth showing in one piece."""
        return bool(sympy.count_ops(formula) <= _SHORT)

    def sign(self, formula: sympy.Expr) -> int | None:
        """1, 0 or -1 if that holds for every variant, and None if the numbers decide."""
        closed = self.closed(formula)
        if not self.is_tractable(closed) or sympy.count_ops(closed) > 2 * _SHORT:
            return None
        return 0 if closed == 0 else 1 if closed.is_positive else -1 if closed.is_negative else None

    def magnitude(self, formula: sympy.Expr) -> sympy.Expr:
        sign = self.sign(formula)
        return sympy.Abs(formula, evaluate=False) if sign is None else sign * formula

    def equation(self, left: str, formula: sympy.Expr, close: bool = False, **typical: float) -> str:
        """LaTeX for `left = formula`; `close` adds its closed form, if that is short and new."""
        sides = [left, self.latex(formula, **typical)]
        if close and self.is_short(closed := self.closed(formula)):
            sides += [self.latex(closed, **typical)] * (closed.free_symbols != formula.free_symbols)
        return " = ".join(sides)

    def sum_of(self, terms: list[sympy.Expr]) -> str:
        """LaTeX for a sum whose terms stay apart and in order."""
        printed = [self.latex(term) for term in terms if term != 0] or ["0"]
        signed = (f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in printed[1:])
        return " ".join([printed[0], *signed])
