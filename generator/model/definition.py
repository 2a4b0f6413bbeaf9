"""What an exercise has declared, and the checks made as it does so."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.base.units import Unit
from varisheet.generator.model import parts
from varisheet.generator.model.lettering import Lettering
from varisheet.generator.model.pounds import authors_unit
from varisheet.generator.model.symbols import latex_name
from varisheet.generator.model.text import Words, checked_words, in_language
from varisheet.generator.model.values import as_formula, size_of, without_floats
from varisheet.generator.wording import Wording

UNEVALUATED = (sympy.Integral, sympy.Derivative, sympy.Sum)


class Definition:
    """Everything that an `Exercise` has been told. The engine reads this; authors never see it."""

    def __init__(self, id: str, title: Words, statement: Words) -> None:
        self.id, self.title, self.statement = id, title, statement
        self.place = parts.authors_line()
        self.folder = Path()
        self.quantities: dict[str, parts.Quantity] = {}
        self.units: dict[str, Unit] = {}
        self.axes: list[parts.Axis] = []
        self.example: dict[str, Fraction] = {}
        self.steps: dict[str, parts.Step] = {}
        self.unknowns: set[str] = set()
        """Those that the author has declared, and not yet solved for."""
        self.solution: list[parts.Step | parts.Explanation | parts.SolutionHeading] = []
        self.constraints: list[parts.Constraint] = []
        self.questions: dict[str, parts.Ask | parts.ChoiceAsk] = {}
        self.mistakes: dict[str, parts.Mistake] = {}
        self.routes: list[parts.Route] = []
        self.route_makers: list[Callable[[], Iterable[tuple[Any, sympy.Expr]]]] = []
        """Each yields steps with another formula for them. They run only when there are answers to mark."""
        self.figures: list[Any] = []
        self.only_well_conditioned = False
        self.only_where_mistakes_show = False
        self.magnitudes = False
        self.signs: Words = ""
        """The author's sign convention. The kit's are with their quantities."""
        self.structure = ""
        """Which member of its family this is, as in `support=spring overhang=yes`. Empty if it has none."""
        self.closed_forms: dict[sympy.Symbol, sympy.Expr] = {}
        self.lettering = Lettering(self.quantities, self.steps)

    @property
    def number_asks(self) -> dict[str, parts.Ask]:
        return {name: ask for name, ask in self.questions.items() if isinstance(ask, parts.Ask)}

    @property
    def choice_asks(self) -> list[parts.ChoiceAsk]:
        return [ask for ask in self.questions.values() if isinstance(ask, parts.ChoiceAsk)]

    @property
    def asks(self) -> dict[str, parts.Ask]:
        """The questions for a number that a sheet has unless it chooses others."""
        return {name: ask for name, ask in self.number_asks.items() if not ask.optional}

    def question(self, name: str) -> parts.Ask | parts.ChoiceAsk | None:
        """Find one of the author's questions, or make one of a step: a sheet file may ask for any."""
        if name in self.questions or name not in self.steps:
            return self.questions.get(name)
        return parts.Ask(name, name, "", not self.magnitudes, None, True, self.steps[name].place)

    def ask_for_step(self, name: str) -> parts.Ask:
        """Find a question that is known to ask for a number or a formula."""
        ask = self.question(name)
        assert isinstance(ask, parts.Ask)
        return ask

    def declare(
        self, name: str, unit: str, latex: str | None, about: Words = "", positive: bool = False
    ) -> Any:
        check_name(name)
        if name in self.quantities or any(axis.name == name for axis in self.axes):
            raise InputError("model.name_twice", name=name)
        if not isinstance(unit, str):
            raise InputError("model.unit_not_text", name=name, written=repr(unit))
        symbol = sympy.Symbol(name, positive=True) if positive else sympy.Symbol(name, real=True)
        self.units[name], about = authors_unit(unit), checked_words(about)
        self.quantities[name] = parts.Quantity(symbol, self.units[name], latex or latex_name(name), about)
        return symbol

    def define(
        self, name: str, written: Any, why: Words, origin: str | sympy.Expr = "", closed_form: bool = False
    ) -> None:
        """Give a declared quantity its formula. `origin` is shown before it: an integral, say."""
        formula = self.formula_for(name, written)
        shown = self._with_cases_in_si(name, without_floats(as_formula(written), keep_decimals=True))
        self.add_step(name, formula, shown, why, origin, closed_form)

    def add_step(
        self,
        name: str,
        formula: sympy.Expr,
        shown: sympy.Expr,
        why: Words,
        origin: Any = "",
        closed_form: bool = False,
    ) -> None:
        """Add a step whose formula is exact, and in SI units already."""
        used = {symbol.name for symbol in formula.free_symbols} - self.unknowns
        if waiting := sorted(one for one in used if not self.has_value(one)):
            raise InputError("model.used_too_early", name=name, unknown=waiting[0])
        is_early = self.is_early(formula)
        step = parts.Step(name, formula, shown, checked_words(why), origin, closed_form, is_early=is_early)
        self.steps[name] = step
        self.solution.append(step)

    def amend(self, name: str, **changes: Any) -> None:
        """Change how a quantity is printed or converted."""
        self.quantities[name] = replace(self.quantities[name], **changes)
        self.units[name] = self.quantities[name].unit

    def is_early(self, formula: sympy.Basic) -> bool:
        """Tell whether a formula rests on an unknown that is still to be found."""
        names = [symbol.name for symbol in formula.free_symbols] if self.unknowns else []
        return any(
            name in self.unknowns or (name in self.steps and self.steps[name].is_early) for name in names
        )

    def formula_for(self, name: str, written: Any) -> sympy.Expr:
        formula = without_floats(as_formula(written))
        self.check_symbols(formula)
        if formula.has(*UNEVALUATED):
            formula = formula.doit()
        if formula.has(*UNEVALUATED):
            raise InputError("model.unevaluated", name=name)
        if formula.has(sympy.I):
            raise InputError("model.complex", name=name)
        if formula.has(sympy.zoo, sympy.oo, -sympy.oo, sympy.nan):
            raise InputError("model.never_finite", name=name, formula=str(formula))
        if formula.free_symbols:
            return self._with_cases_in_si(name, formula)
        return formula * size_of(self.units[name])

    def _with_cases_in_si(self, name: str, formula: sympy.Expr) -> sympy.Expr:
        """Give the bare numbers of a Piecewise the unit of the step, or of what they are compared with.

        Angles and percentages have no dimension, so numbers beside them stay as in any other formula.
        """
        relations = formula.atoms(sympy.Rel) if formula.has(sympy.Piecewise) else ()
        scaled = {one: self._in_si(one, dimensions_only=True) for one in relations}
        is_changed = any(old != new for old, new in scaled.items())
        if not isinstance(formula, sympy.Piecewise):
            if not any(self._bare_comparison(one, dimensions_only=True) for one in relations):
                return formula
            formula = sympy.piecewise_fold(formula)  # a key then prints the one case that holds
            return self._with_cases_in_si(name, formula) if isinstance(formula, sympy.Piecewise) else formula
        size = size_of(self.units[name]) if self.units[name].dimension else 1
        cases = [(value if value.free_symbols else value * size, case) for value, case in formula.args]
        if not is_changed and cases == [tuple(pair) for pair in formula.args]:
            return formula
        return sympy.Piecewise(*((value, case.xreplace(scaled)) for value, case in cases), evaluate=False)

    def latex(self, name: str) -> str:
        """Return the symbol that a quantity is printed as."""
        return self.lettering.settled(self.quantities[name].latex)

    def sign_of(self, name: str) -> Words:
        """Find a step's sign convention, which it shares with a step that it only repeats."""
        sign, step = self.quantities[name].sign, self.steps.get(name)
        return self.sign_of(step.formula.name) if not sign and step and step.formula.is_Symbol else sign

    def text(self, words: Words, wording: Wording) -> str:
        return in_language(words, wording, self.lettering.settled)

    def has_value(self, name: str) -> bool:
        return name in self.example or name in self.steps

    def check_symbols(self, expression: sympy.Basic) -> None:
        for symbol in expression.free_symbols:
            if symbol.name not in self.quantities or self.quantities[symbol.name].symbol != symbol:
                hint = suggest(symbol.name, self.quantities)
                raise InputError("model.foreign_symbol", name=str(symbol), hint=hint)

    def name_of(self, symbol: Any) -> str:
        if not isinstance(symbol, sympy.Symbol):
            raise InputError("model.not_a_quantity", written=repr(symbol))
        self.check_symbols(symbol)
        return symbol.name

    def condition(self, written: Any) -> sympy.Basic:
        """Put a condition into SI units. A number compared with one quantity is in that quantity's unit."""
        if not isinstance(written, Boolean) or written.is_Symbol:
            raise InputError("model.not_a_condition")
        self.check_symbols(written)
        exact = without_floats(written)
        return exact.xreplace({relation: self._in_si(relation) for relation in exact.atoms(sympy.Rel)})

    def _in_si(self, relation: sympy.Rel, dimensions_only: bool = False) -> sympy.Basic:
        if not (unit := self._bare_comparison(relation, dimensions_only)):
            return relation
        sides = (side * size_of(unit) if side.is_number else side for side in relation.args)
        return relation.func(*sides, evaluate=False)

    def _bare_comparison(self, relation: sympy.Rel, dimensions_only: bool) -> Unit | None:
        """Find the unit of the one quantity that a relation compares with a number."""
        for number, other in (relation.args, relation.args[::-1]):
            inner = other.args[0] if isinstance(other, sympy.Abs) else other
            if number.is_number and inner.is_Symbol:
                unit = self.units[inner.name]
                return None if dimensions_only and (number == 0 or not unit.dimension) else unit
        return None


def check_name(name: Any) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise InputError("model.bad_name", written=repr(name))
