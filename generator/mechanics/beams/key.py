"""Writing a beam's lines into the exercise's worked solution."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.documents.blocks import Formula
from varisheet.generator.documents.formula_latex import FormulaPrinter
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.mechanics.derivation import Derivation
from varisheet.generator.model.exercise import Exercise, definition_of
from varisheet.generator.model.parts import SolutionHeading
from varisheet.generator.model.text import Phrase, Words


def phrase(key: str, /, **values: Words) -> Phrase:
    return Phrase(f"beam.{key}", **values)


def in_a_row(*sentences: Words) -> Words:
    if len(sentences) < 2:
        return sentences[0] if sentences else ""
    return phrase("in_a_row", first=sentences[0], second=in_a_row(*sentences[1:]))


class _Waiting(NamedTuple):
    formula: sympy.Expr
    unit: str
    why: Words
    slip: tuple[str, sympy.Expr] | None


class Key:
    def __init__(self, ex: Exercise, force_unit: str) -> None:
        self.variable = sympy.Symbol("x", real=True)
        self.sketch = Derivation(ex, "beam", self.variable)
        self._ex, self._definition = ex, definition_of(ex)
        self.force_unit, self.moment_unit = force_unit, f"{force_unit}*m"
        self._waiting: dict[sympy.Symbol, _Waiting] = {}
        self._written: dict[tuple[str, sympy.Expr], sympy.Symbol] = {}
        self._heading = ""
        self._introduction: list[Words] = []

    def declare(
        self,
        name: str,
        unit: str,
        *,
        chosen: str | None = None,
        latex: str | None = None,
        positive: bool = False,
    ) -> sympy.Symbol:
        """Our own `name` gives way to the author's quantities; one that they have `chosen` does not."""
        free = chosen or self.sketch.free_name(name)
        return self._definition.declare(
            free, unit, latex if chosen or free == name else None, positive=positive
        )

    def define(
        self,
        symbol: sympy.Symbol,
        formula: sympy.Expr,
        why: Words = "",
        origin: str | sympy.Expr = "",
    ) -> sympy.Symbol:
        self.need(formula)
        self._put_heading()
        self._definition.define(symbol.name, formula, self._introduced(why), origin)
        return symbol

    def step(
        self, name: str, formula: sympy.Expr, unit: str, why: Words = "", origin: str = "", **naming: Any
    ) -> sympy.Symbol:
        """One that has been written already is not written again."""
        known = naming.get("chosen") or name, formula
        if known not in self._written:
            self._written[known] = self.define(self.declare(name, unit, **naming), formula, why, origin)
        return self._written[known]

    def also_called(self, name: str | None, found: sympy.Symbol, latex: str | None = None) -> sympy.Symbol:
        """A result that was written before its author chose a name for it."""
        if name in (None, found.name):
            return found
        unit = self._definition.quantities[found.name].unit.text
        return self.step(found.name, found, unit, chosen=name, latex=latex, positive=bool(found.is_positive))

    def later(
        self,
        name: str,
        formula: sympy.Expr,
        unit: str,
        why: Words,
        slip: tuple[str, sympy.Expr] | None = None,
    ) -> sympy.Symbol:
        """A positive step that is written when first needed, by when a section being sized has its size.

        `slip` is the name and the formula of a known mistake.
        """
        symbol = sympy.Symbol(self.sketch.free_name(name), positive=True)
        self._waiting[symbol] = _Waiting(formula, unit, why, slip)
        return symbol

    def need(self, *formulas: sympy.Expr) -> None:
        """Write the waiting steps that these formulas use."""
        used = set().union(*(formula.free_symbols for formula in formulas))
        while symbol := next((symbol for symbol in self._waiting if symbol in used), None):
            if unknown := self._unknowns_in(symbol):
                raise InputError(
                    f"This result depends on '{symbol}', and so on '{unknown[0]}', which has no value yet. "
                    "Solve for it first; only a beam whose forces do not depend on its section can be sized."
                )
            formula, unit, why, slip = self._waiting.pop(symbol)
            self.step(symbol.name, formula, unit, why, chosen=symbol.name, positive=True)
            if slip:
                self.mistake(symbol, *slip)

    def can_give(self, formula: sympy.Expr) -> bool:
        return not self._unknowns_in(formula)

    def heading(self, key: str) -> None:
        """It appears when something is written under it, so a result that is known already adds none."""
        self._heading = key

    def introduce(self, words: Words) -> None:
        """A sentence that opens the next step's text, so that no page break can part the two."""
        self._introduction.append(words)

    def say(self, words: Words, *shown: Any, when: Any = sympy.true) -> None:
        self._put_heading()
        if self._introduction and when is not sympy.true:
            self.say("")
        self._ex.explain(self._introduced(words), *shown, when=when)

    def require(self, *conditions: Any) -> None:
        self._ex.require(*conditions)

    def mistake(self, quantity: sympy.Symbol, name: str, formula: sympy.Expr) -> None:
        self._ex.mistake(quantity, name, formula, hint=phrase(f"mistake.{name}"))

    def latex(self, symbol: sympy.Symbol) -> str:
        return self._definition.quantities[symbol.name].latex

    def inline(self) -> FormulaPrinter:
        """For formulas that must be no taller than a line of text."""
        return FormulaPrinter(self._definition, slashes=True)

    def listed(self, symbols: Sequence[sympy.Symbol]) -> str:
        return ", ".join(f"${self.latex(symbol)}$" for symbol in symbols)

    def value(self, symbol: sympy.Symbol) -> str:
        """Markup for the quantity with each student's own number."""
        return f"${self.latex(symbol)}$\u00a0=\u00a0{{{{{symbol.name}}}}}"

    def length_unit(self, length: sympy.Expr) -> str:
        """The unit in which the author gave that length."""
        units = [self._definition.quantities[symbol.name].unit for symbol in length.free_symbols]
        return min((u.text for u in units if dict(u.dimension) == {"length": 1}), default="mm")

    def chain(self, left: str, *sides: sympy.Expr) -> Callable[[], Formula]:
        """`left = side = side`, printed only if a key is."""

        def printed() -> Formula:
            printer = FormulaPrinter(self._definition)
            return broken_into_rows(left, [("=", printer.pieces(side)) for side in sides])

        return printed

    def _introduced(self, words: Words) -> Words:
        sentences, self._introduction = self._introduction, []
        return in_a_row(*filter(None, (*sentences, words)))

    def _put_heading(self) -> None:
        wanted = phrase(f"heading.{self._heading}")
        headings = [part.text for part in self._definition.solution if isinstance(part, SolutionHeading)]
        if not (headings and isinstance(headings[-1], Phrase) and headings[-1].key == wanted.key):
            self._ex.heading(wanted)

    def _unknowns_in(self, formula: sympy.Expr) -> list[str]:
        unknowns = []
        for symbol in formula.free_symbols:
            if symbol in self._waiting:
                unknowns += self._unknowns_in(self._waiting[symbol].formula)
            elif not self._definition.has_value(symbol.name):
                unknowns.append(symbol.name)
        return sorted(unknowns)
