"""What an exercise has declared, and the checks made as it does so."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.base.units import Unit, parse_unit
from varisheet.generator.model import parts
from varisheet.generator.model.lettering import Lettering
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
        self.units[name], about = parse_unit(unit), checked_words(about)
        self.quantities[name] = parts.Quantity(symbol, self.units[name], latex or latex_name(name), about)
        return symbol

    def define(
        self, name: str, written: Any, why: Words, origin: str | sympy.Expr = "", closed_form: bool = False
    ) -> None:
        """Give a declared quantity its formula. `origin` is shown before it: an integral, say."""
        formula = self.formula_for(name, written)
        if waiting := [s.name for s in formula.free_symbols if not self.has_value(s.name)]:
            raise InputError("model.used_too_early", name=name, unknown=waiting[0])
        shown = without_floats(as_formula(written), keep_decimals=True)
        step = parts.Step(name, formula, shown, checked_words(why), origin, closed_form)
        self.steps[name] = step
        self.solution.append(step)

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
        return formula if formula.free_symbols else formula * size_of(self.units[name])

    def latex(self, name: str) -> str:
        """Return the symbol that a quantity is printed as."""
        return self.lettering.settled(self.quantities[name].latex)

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

        def in_si(relation: sympy.Rel) -> sympy.Basic:
            for number, other in (relation.args, relation.args[::-1]):
                inner = other.args[0] if isinstance(other, sympy.Abs) else other
                if number.is_number and inner.is_Symbol:
                    scaled = number * size_of(self.units[inner.name])
                    sides = (scaled, other) if number is relation.lhs else (other, scaled)
                    return relation.func(*sides, evaluate=False)
            return relation

        exact = without_floats(written)
        return exact.xreplace({relation: in_si(relation) for relation in exact.atoms(sympy.Rel)})


def check_name(name: Any) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise InputError("model.bad_name", written=repr(name))
