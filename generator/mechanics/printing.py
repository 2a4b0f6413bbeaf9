"""How the kit prints formulas for its sentences, tables and figures."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import sympy
from sympy import Symbol

from varisheet.generator.base.units import Unit, parse_unit
from varisheet.generator.documents.blocks import Formula
from varisheet.generator.documents.figures.diagram import Curve, Diagram
from varisheet.generator.documents.formula_latex import ALONE, FormulaPrinter
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.mechanics.estimates import NAMELESS, Estimates
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.symbols import latex_name
from varisheet.generator.model.values import as_formula
from varisheet.generator.pages.working_units import in_system, us_system


class _MarkingPrinter(FormulaPrinter):
    """Leaves a mark round each symbol that is not the author's."""

    def _print_Symbol(self, symbol: Symbol, style: str = "", role: str = ALONE) -> str:
        quantity = self._quantities.get(symbol.name)
        return quantity.latex if quantity and quantity.symbol == symbol else f"‹{latex_name(symbol.name)}›"


class Printing(Estimates):
    """The part of `KeyWriter` that prints. What goes into sentences and steps keeps the marks round the kit's
    letters; figures and tables are made late, when those are settled.
    """

    def __init__(self, definition: Definition, coordinate: Symbol, turns_differences: bool) -> None:
        super().__init__(definition, coordinate)
        self.settled, self._turns_differences = definition.lettering.settled, turns_differences

    def _printer(self, slashes: bool, typical: dict[str, float], turns: bool = True) -> _MarkingPrinter:
        values = {name: np.float64(self._value(name)) for name in self._definition.example} | typical
        return _MarkingPrinter(self._definition, typical=values if turns else None, slashes=slashes)

    def latex(self, formula: Any, **typical: float) -> str:
        """Print a formula, with differences that are positive for the example and the `typical` values."""
        return self._printer(False, typical).doprint(as_formula(formula))

    def inline(self, *formulas: Any) -> str:
        """Print formulas as markup that is one line high, with commas between them."""
        return ", ".join(f"${self._printer(True, {}).doprint(as_formula(formula))}$" for formula in formulas)

    def label(self, formula: Any) -> str:
        """Print a formula for a figure."""
        return self.settled(self.inline(formula))

    def with_value(self, symbol: Symbol) -> str:
        """Print a quantity as markup, with each student's own number."""
        return f"{self.inline(symbol)}\u00a0=\u00a0{{{{{symbol.name}}}}}"

    def worked(self, step: Symbol) -> str:
        """Print a step's formula as markup, with each student's own number."""
        formula, value = self._definition.steps[step.name].formula, f"{{{{{step.name}}}}}"
        return f"{self.inline(formula)}\u00a0=\u00a0{value}" if formula.free_symbols else value

    def sum_of(self, terms: list[sympy.Expr]) -> str:
        """Print a sum whose terms stay apart and in order."""
        printed = [self.latex(term) for term in terms if term != 0] or ["0"]
        signed = (f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in printed[1:])
        return " ".join([printed[0], *signed])

    def pieces(self, formula: sympy.Expr | str, slashes: bool = False) -> list[str]:
        """Print a formula for a page that is being made, cut wherever a line may break."""
        printer = self._printer(slashes, {}, self._turns_differences)
        return list(map(self.settled, [formula] if isinstance(formula, str) else printer.pieces(formula)))

    def chain(self, left: str, *sides: sympy.Expr | str) -> Callable[[], Formula]:
        """Make `left = side = side`, broken into rows, to show under a sentence."""
        return lambda: broken_into_rows(self.settled(left), [("=", self.pieces(side)) for side in sides])

    def shown_unit(self, metric: str) -> Unit:
        """Return the unit for a figure's numbers, which among inches and kips is one of those."""
        system = us_system(self._definition)
        return in_system(parse_unit(metric), system) if system else parse_unit(metric)

    def diagram(self, curves: Sequence[Curve], marks: Sequence[tuple[Any, str]], where: Any = ()) -> Diagram:
        """Plot curves over the coordinate, for a page that is being made."""
        nameless, plots = {self._coordinate: NAMELESS}, []
        for curve in curves:
            pieces = [(start, end, formula.xreplace(nameless)) for start, end, formula in curve.pieces]
            plots.append(replace(curve, label=self.settled(f"‹{curve.label}›"), pieces=pieces))
        return Diagram(NAMELESS, *plots, marks=marks, where=where)
