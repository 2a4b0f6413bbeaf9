"""An exercise's steps, ready to be evaluated for one student exactly or for many at once."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.base.units import Unit
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.evaluation import Evaluator, exact_evaluator, float_evaluator
from varisheet.generator.model.exact import Exact
from varisheet.generator.model.option_keys import as_key
from varisheet.generator.model.options import nudged
from varisheet.generator.model.parts import ChoiceAsk, Route
from varisheet.generator.model.searching import Searched
from varisheet.generator.model.values import size_of

Values = dict[str, Exact]
"""Every quantity of one variant, in coherent SI units."""

_LARGEST_WRITTEN_POWER = 50


class Calculation:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        units = definition.units
        self._exact_sizes = {name: Exact.of(unit.factor, unit.pi_power) for name, unit in units.items()}
        self._per_unit = {name: per_unit(unit) for name, unit in units.items()}
        self._sizes = {name: unit.size for name, unit in units.items()}
        self._floats = {name: float_evaluator(step.formula) for name, step in definition.steps.items()}
        self._mistakes = {
            code: {name: float_evaluator(formula) for name, formula in mistake.formulas.items()}
            for code, mistake in definition.mistakes.items()
        }
        self.ancestors: dict[str, frozenset[str]] = dict.fromkeys(definition.example, frozenset())
        """The givens and steps that each quantity rests on, however indirectly."""
        for name, step in definition.steps.items():
            parents = [symbol.name for symbol in step.formula.free_symbols]
            self.ancestors[name] = frozenset(parents).union(*(self.ancestors[parent] for parent in parents))

    @cached_property
    def _exact(self) -> dict[str, Evaluator]:
        return {name: exact_evaluator(step.formula) for name, step in self.definition.steps.items()}

    @cached_property
    def _options(self) -> dict[str, list[Evaluator]]:
        return {ask.name: list(map(float_evaluator, ask.conditions)) for ask in self.definition.choice_asks}

    @cached_property
    def routes(self) -> dict[Route, Evaluator]:
        """The author's other ways to the steps, and those of the kit's that the key has the steps for."""
        definition, routes = self.definition, list(self.definition.routes)
        for step, formula in (pair for make in definition.route_makers for pair in make()):
            used = {symbol.name for symbol in formula.free_symbols}
            if (
                step is not None
                and step.name in definition.steps.keys() - used
                and used <= self.ancestors.keys()
            ):
                routes.append(Route(step.name, formula))
        new = (route for route in routes if route.formula != definition.steps[route.step].formula)
        return {route: float_evaluator(route.formula) for route in new}

    def exact(self, givens: Mapping[str, Fraction]) -> Values:
        """Work out every quantity exactly, in SI units, from `givens` in their own units."""
        sizes = self._exact_sizes
        values = {name: (Exact.of(value) * sizes[name]).reduced() for name, value in givens.items()}
        for name, evaluate in self._exact.items():
            try:
                values[name] = evaluate(values).reduced()
            except ArithmeticError as error:
                place, spelt = self.definition.steps[name].place, spell_givens(givens)
                cause = next((said for said in error.args if isinstance(said, Message)), str(error))
                raise InputError(
                    "model.no_value", place=place, name=name, cause=cause, givens=spelt
                ) from None
        return values

    def in_own_unit(self, values: Values, name: str) -> Exact:
        return (values[name] * self._per_unit[name]).reduced()

    def answer(self, values: Values, name: str) -> Exact:
        """Return the key to the question `name`, in its unit. For a choice's, see model/option_keys.py."""
        ask = self.definition.question(name)
        if isinstance(ask, ChoiceAsk):
            return Exact(as_key(bool(exact_evaluator(one)(values)) for one in ask.conditions))
        ask = self.definition.ask_for_step(name)
        value = self.in_own_unit(values, ask.step)
        return value if ask.signed else abs(value)

    def symbolic(self, values: Values, name: str) -> sympy.Expr:
        """Return a quantity in its own unit, with roots and logarithms left standing. This is slow."""

        def value_of(formula: sympy.Basic) -> Any:
            return exact_evaluator(formula)(values)

        @cache
        def worked_out(formula: sympy.Expr) -> sympy.Expr:
            if formula.is_Symbol and values[formula.name].is_exact:
                return values[formula.name].to_sympy()
            if formula.is_Symbol:
                return worked_out(self.definition.steps[formula.name].formula)
            if isinstance(formula, sympy.Max | sympy.Min):
                return worked_out(next(part for part in formula.args if value_of(part) == value_of(formula)))
            if isinstance(formula, Searched):
                return value_of(formula).to_sympy()
            if isinstance(formula, sympy.Piecewise):
                return worked_out(next(value for value, case in formula.args if value_of(case)))
            parts = list(map(worked_out, formula.args))
            if formula.is_Pow and abs(parts[1]) > _LARGEST_WRITTEN_POWER:
                return value_of(formula).to_sympy()
            return formula.func(*parts) if parts else formula

        quantity = self.definition.quantities[name]
        return worked_out(quantity.symbol) / size_of(quantity.unit)

    def floats(
        self,
        givens: Mapping[str, Floats],
        *,
        mistake: str | None = None,
        alter: Callable[[str, Floats], Floats] | None = None,
    ) -> dict[str, Floats]:
        """Work out every quantity for many variants at once, all in their own units, with signs.

        `mistake` applies one of the author's known mistakes, and `alter` may change each step's result
        before it is used.
        """
        wrong = self._mistakes[mistake] if mistake else {}
        values: dict[str, Any] = self.in_si(givens)
        shape = np.broadcast_shapes(*(np.shape(value) for value in values.values()))
        with np.errstate(all="ignore"):
            right = self.in_si(self.floats(givens)) if wrong else {}
            values |= {name: wrong[name](right) for name in givens if name in wrong}
            for name, evaluate in self._floats.items():
                values[name] = evaluate(values)
                if name in wrong:
                    values[name] = wrong[name](right | values)
                if alter:
                    values[name] = alter(name, values[name] / self._sizes[name]) * self._sizes[name]
            ones = np.ones(shape)
            return {name: np.asarray(value / self._sizes[name] * ones) for name, value in values.items()}

    def reworked(self, values: Mapping[str, Floats], changes: Mapping[str, Floats]) -> dict[str, Floats]:
        """Put `changes` into what `floats` returned, and work out again only what rests on them.

        Where a change to a step is NaN, that step is worked out too.
        """
        result, in_si = {**values, **changes}, self.in_si({**values, **changes})
        with np.errstate(all="ignore"):
            for name, evaluate in self._floats.items():
                if name in changes or not self.ancestors[name].isdisjoint(changes):
                    found = evaluate(in_si)
                    in_si[name] = (
                        np.where(np.isnan(in_si[name]), found, in_si[name]) if name in changes else found
                    )
                    result[name] = in_si[name] / self._sizes[name]
        return result

    def by_route(self, route: Route, values: Mapping[str, Floats]) -> Floats:
        """Work a step out by another route, from what `floats` returned."""
        used = self.in_si({symbol.name: values[symbol.name] for symbol in route.formula.free_symbols})
        with np.errstate(all="ignore"):
            return self.routes[route](used) / self._sizes[route.step] * np.ones_like(values[route.step])

    def route_signs(self, route: Route, values: Mapping[str, Floats]) -> Floats:
        """Give 1 or -1 for each variant where a route leads to its step or to the negative of it, else 0."""
        found, step = self.by_route(route, values), values[route.step]
        return np.select([np.isclose(sign * found, step, rtol=1e-7, atol=0) for sign in (1, -1)], [1.0, -1.0])

    def example_floats(self) -> dict[str, Floats]:
        return {name: np.array(float(value)) for name, value in self.definition.example.items()}

    def in_si(self, values: Mapping[str, Floats]) -> dict[str, Floats]:
        return {name: np.asarray(value, dtype=float) * self._sizes[name] for name, value in values.items()}

    def float_answer(self, values: Mapping[str, Floats], name: str) -> Floats:
        """Return the keys to the question `name`, from what `floats` returned."""
        if name in self._options:
            return np.asarray(as_key(self._holding(self._options[name], values, name)), dtype=float)
        ask = self.definition.ask_for_step(name)
        return values[ask.step] if ask.signed else np.abs(values[ask.step])

    def is_close_call(self, values: Mapping[str, Floats], ask: ChoiceAsk) -> NDArray[np.bool_]:
        """Find the variants where results that are within tolerance could point to another option."""
        flips = []
        for condition, holds in zip(ask.conditions, self._options[ask.name], strict=True):
            moved = map(float_evaluator, nudged(self.definition, condition))
            exact, *others = self._holding([holds, *moved], values, ask.name)
            flips += [other != exact for other in others]
        return np.any(flips, axis=0)

    def _holding(self, conditions: list[Evaluator], values: Mapping[str, Floats], name: str) -> list[Any]:
        used = self.in_si({source: values[source] for source in self.sources(name)})
        shape = np.broadcast_shapes(*map(np.shape, values.values()))
        with np.errstate(all="ignore"):
            return [np.broadcast_to(holds(used), shape) for holds in conditions]

    def sources(self, name: str) -> frozenset[str]:
        """Collect the givens and steps that the key to a question is, or rests on."""
        ask = self.definition.question(name)
        used = ask.uses if isinstance(ask, ChoiceAsk) else {self.definition.ask_for_step(name).step}
        return frozenset(used).union(*(self.ancestors[one] for one in used))

    def broken_constraints(self, values: Values) -> list[str]:
        rules = self.definition.constraints
        return [rule.text for rule in rules if not exact_evaluator(rule.condition)(values)]


def per_unit(unit: Unit) -> Exact:
    """Return the factor that takes a value from SI to `unit`."""
    return Exact.of(1 / unit.factor, -unit.pi_power)


def spell_givens(givens: Mapping[str, Fraction]) -> str:
    """Write givens as `a=1.5 b=2`, the form in which a user types them."""
    return " ".join(f"{name}={decimal_text(value)}" for name, value in givens.items())
