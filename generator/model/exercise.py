"""The object that an exercise file builds."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import sympy
from pydantic import ValidationError

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.model import parts
from varisheet.generator.model.definition import Definition, check_name
from varisheet.generator.model.options import option_conditions
from varisheet.generator.model.solving import solve_for_unknowns
from varisheet.generator.model.table_rows import look_up
from varisheet.generator.model.text import Words, checked_words, name_of
from varisheet.generator.model.values import as_formula, exact_number, exact_numbers

REASON_CODES = ("sign", "power_of_ten", "degrees_radians", "rounding", "dimension", "unreadable", "ambiguous")


class Exercise:
    """A parametrised problem: givens, named steps and the answers asked for. Each file builds one.

    id: its name in sheet files and in the record.
    title, statement: markup, or a `Text` of it. `{{name}}` in the statement prints that given.
    magnitudes: whether answers count without their sign, unless asked with `signed=True`.
    signs: a sentence on what counts as positive, for the sheets that ask for a sign.

    >>> from pathlib import Path
    >>> from varisheet import solve
    >>> _ = Path("rod.py").write_text('''
    ... from sympy import Eq
    ... from varisheet import Exercise, Figure, grid
    ... ex = Exercise("rod", title="Rod", statement="A {{metal}} rod is pulled by {{F}}.")
    ... ex.figure(sketch := Figure())
    ... sketch.rectangle((0, 0), (40, 4))
    ... F = ex.given("F", grid(10, 30, 5), "kN", example=21)
    ... A = ex.given("A", [100, 150, 200], "mm^2", example=100)
    ... (E,) = ex.choice("metal", {"E": "GPa"}, {"steel": [210], "brass": [100]})
    ... ex.heading("Stress and strain")
    ... sigma = ex.step("sigma", F / A, "MPa", ask="the stress")
    ... ex.mistake(sigma, "halved", F / (2 * A), hint="The whole force acts in each section.")
    ... ex.explain("The stress is high, but still elastic.", when=sigma > 200)
    ... eps = ex.unknown("eps", "%")
    ... ex.solve(Eq(sigma, E * eps), why="Hooke's law:")
    ... ex.ask(eps, "the strain", tolerance=0.02)
    ... ex.ask_choice("holds", "Does it hold 220 MPa?", {"yes": sigma <= 220, "no": sigma > 220})
    ... ex.from_table("grade", sigma, {235: 1, 275: 2}, why="The first grade that is strong enough:")
    ... ex.route(sigma, E * eps)
    ... ex.require(sigma < 250)
    ... ex.require_well_conditioned()
    ... ex.require_mistakes_to_show()
    ... ''')
    >>> [(answer.value, answer.unit) for answer in solve("rod.py").answers.values()]
    [(210.0, 'MPa'), (0.1, '%'), ('A', '')]
    """

    def __init__(
        self, id: str, *, title: Words, statement: Words = "", magnitudes: bool = False, signs: Words = ""
    ) -> None:
        if not isinstance(id, str) or not re.fullmatch(r"\w[\w.-]*", id):
            raise InputError("model.bad_id", written=repr(id))
        self._definition = Definition(id, checked_words(title), checked_words(statement))
        self._definition.magnitudes, self._definition.signs = magnitudes, checked_words(signs)

    def given(
        self,
        name: str,
        values: Iterable[float | Fraction] | float,
        unit: str = "",
        *,
        example: float | None = None,
        about: Words = "",
        latex: str | None = None,
        listed: bool = True,
        signed: bool = False,
    ) -> sympy.Symbol:
        """Declare a value that the sheet prints, drawn from a `grid`, a list, or one fixed number.

        `example` is the value that `varisheet.solve` takes, `about` describes it, and `latex` is its symbol.
        `listed=False` keeps a constant, or a value that the statement prints, out of the sheet's givens.
        `signed=True` says that the solution also holds if it is 0 or negative, though no value here is.
        """
        numbers = exact_numbers(values)
        chosen = numbers[len(numbers) // 2] if example is None else exact_number(example)
        is_positive = min(numbers[0], chosen) > 0 and not signed
        symbol = self._definition.declare(name, unit, latex, about, positive=is_positive)
        self._definition.amend(name, is_listed=listed)
        self._definition.axes.append(parts.Axis(name, (name,), tuple((number,) for number in numbers)))
        self._definition.example[name] = chosen
        return symbol

    def choice(
        self,
        name: str,
        units: Mapping[str, str],
        options: Mapping[Words, Sequence[float]],
        *,
        example: Sequence[float] | None = None,
        about: Mapping[str, Words] | None = None,
        listed: bool = True,
    ) -> tuple[sympy.Symbol, ...]:
        """Declare givens that go together. `units` names them, and each option has a value for each."""
        rows = tuple(tuple(map(exact_number, row)) for row in options.values())
        chosen = tuple(map(exact_number, example)) if example else next(iter(rows), ())
        if not units or any(len(row) != len(units) for row in (*rows, chosen)) or not rows:
            raise InputError("model.uneven_options", name=name, givens=list(units))
        labels = tuple(map(checked_words, options))
        taken = [name, *self._definition.quantities, *(axis.name for axis in self._definition.axes), *units]
        if taken.count(name) > 1 or len(set(map(name_of, labels))) < len(labels):
            raise InputError("model.option_name_twice", name=name)
        symbols = []
        for (given, unit), column in zip(units.items(), zip(*rows, chosen, strict=True), strict=True):
            described = (about or {}).get(given, "")
            symbols.append(self._definition.declare(given, unit, None, described, positive=min(column) > 0))
            self._definition.amend(given, is_listed=listed)
        self._definition.axes.append(parts.Axis(name, tuple(units), rows, labels))
        self._definition.example.update(zip(units, chosen, strict=True))
        return tuple(symbols)

    def require(self, *conditions: Any) -> None:
        """Draw only variants where these hold. In `tau < 120` the number is in tau's own unit."""
        for written in conditions:
            condition = self._definition.condition(written)
            if condition is sympy.false:
                raise InputError("model.never_holds")
            self._definition.constraints.append(parts.Constraint(condition, str(written)))

    def require_well_conditioned(self) -> None:
        """Draw only variants whose answers stay well inside 1 % when four digits are carried by hand."""
        self._definition.only_well_conditioned = True

    def require_mistakes_to_show(self) -> None:
        """Draw only variants on which each known mistake loses marks."""
        self._definition.only_where_mistakes_show = True

    def step(
        self,
        name: str,
        formula: Any,
        unit: str = "",
        *,
        why: Words = "",
        ask: Words | None = None,
        latex: str | None = None,
        closed_form: bool = False,
    ) -> sympy.Symbol:
        """Add a line to the solution, introduced by `why`, and with `ask` a question for its result.

        A bare number is in `unit`. `closed_form` also shows the result in the givens alone, if that is short.
        """
        symbol = self._definition.declare(name, unit, latex, positive=bool(as_formula(formula).is_positive))
        self._definition.define(name, formula, why, closed_form=closed_form)
        if ask is not None:
            self.ask(symbol, ask)
        return symbol

    def from_table(
        self,
        name: str,
        need: sympy.Symbol,
        rows: Iterable[float] | Mapping[float, float],
        unit: str = "",
        *,
        why: Words = "",
        ask: Words | None = None,
        latex: str | None = None,
    ) -> sympy.Symbol:
        """Add a step that takes the first of the `rows` that is at least `need`, a given or a step.

        `rows` lists sizes in `unit`, or maps limits in the unit of `need` to values in `unit`.
        """
        symbol = self._definition.declare(name, unit, latex)
        self._definition.define(name, look_up(self._definition, name, need, rows), why)
        if ask is not None:
            self.ask(symbol, ask)
        return symbol

    def unknown(
        self, name: str, unit: str = "", *, positive: bool = False, latex: str | None = None
    ) -> sympy.Symbol:
        """Declare a quantity that `solve` finds from equations. Steps may use it before that."""
        symbol = self._definition.declare(name, unit, latex, positive=positive)
        self._definition.unknowns.add(name)
        return symbol

    def solve(self, *equations: sympy.Eq, why: Words = "", between: tuple[Any, Any] | None = None) -> None:
        """Show the equations, and make a step of each unknown in them.

        With `between=(low, high)`, one equation is solved numerically for its only root in that interval.
        """
        solve_for_unknowns(self._definition, equations, why, between)

    def ask(
        self,
        step: sympy.Symbol,
        text: Words,
        *,
        name: str | None = None,
        signed: bool | None = None,
        tolerance: float | None = None,
        absolute: float | None = None,
        optional: bool = False,
        period: float | None = None,
    ) -> None:
        """Put a question on the sheet. `tolerance` (relative) and `absolute` replace the sheet's.

        An `optional` question is asked only where a sheet file names it. With `period=180`, an angle in
        degrees is also right if it is off by a multiple of 180.
        """
        step_name = self._definition.name_of(step)
        name = name or step_name
        if step_name in self._definition.example:
            raise InputError("model.asks_given", name=step_name)
        questions = self._definition.questions
        if name in questions or any(step_name == ask.step for ask in self._definition.number_asks.values()):
            raise InputError("model.asked_twice", name=name)
        try:
            is_set = tolerance is not None or absolute is not None
            own = Tolerance(relative=tolerance, absolute=absolute) if is_set else None
        except ValidationError:
            raise InputError("model.bad_tolerance") from None
        signed = not self._definition.magnitudes if signed is None else signed
        turn = None if period is None else exact_number(period)
        if turn is not None and (turn <= 0 or not signed):
            raise InputError("model.bad_period")
        questions[name] = parts.Ask(name, step_name, checked_words(text), signed, own, optional, period=turn)

    def ask_choice(
        self,
        name: str,
        text: Words,
        options: Mapping[Words, Any],
        *,
        pick: str | None = None,
        several: bool = False,
        shuffle: bool | None = None,
        optional: bool = False,
    ) -> None:
        """Put a question with options on the sheet. Students answer with a letter, or an option's words.

        options: for each option's text, True or False, or the condition under which it is right.
        pick: "greatest" or "least". The options then have quantities, and that one of them is right.
        several: whether more than one option may be right.
        shuffle: whether each student gets another order. By default only fixed options are shuffled.
        """
        check_name(name)
        if name in self._definition.questions:
            raise InputError("model.asked_twice", name=name)
        conditions = option_conditions(self._definition, options, pick, several)
        is_fixed = not any(condition.free_symbols for condition in conditions)
        texts, shuffled = tuple(map(checked_words, options)), is_fixed if shuffle is None else shuffle
        ask = parts.ChoiceAsk(name, checked_words(text), texts, conditions, several, shuffled, optional)
        self._definition.questions[name] = ask

    def mistake(self, quantity: sympy.Symbol, name: str, formula: Any, *, hint: Words = "") -> None:
        """Name a known slip: `formula` used for `quantity`. Repeat `name` to change several quantities."""
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z]\w*", name) or name in REASON_CODES:
            raise InputError("model.bad_mistake_name", reserved=list(REASON_CODES))
        target = self._definition.name_of(quantity)
        mistake = self._definition.mistakes.setdefault(name, parts.Mistake(checked_words(hint)))
        mistake.formulas[target] = self._definition.formula_for(target, formula)

    def route(self, step: sympy.Symbol, formula: Any) -> None:
        """Name another valid way to `step`, so that a student who takes it gets follow-through marks too.

        `formula` may use any other quantities, also later ones. The key does not show it.
        """
        name = self._definition.name_of(step)
        route = parts.Route(name, self._definition.formula_for(name, formula), parts.authors_line())
        if name in self._definition.example or route.formula.has(step):
            raise InputError("model.bad_route", name=name)
        self._definition.routes.append(route)

    def heading(self, text: Words) -> None:
        """Start a part of the worked solution."""
        self._definition.solution.append(parts.SolutionHeading(checked_words(text)))

    def explain(self, text: Words, *shown: Any, when: Any = sympy.true) -> None:
        """Add text to the key, then any equations, LaTeX, figures or diagrams, if `when` holds."""
        condition = self._definition.condition(when)
        self._definition.solution.append(parts.Explanation(checked_words(text), shown, condition))

    def figure(self, figure: Any) -> None:
        """Show a `Figure`, or an image file beside the exercise, under the statement."""
        self._definition.figures.append(figure)


def definition_of(exercise: Exercise) -> Definition:
    return exercise._definition
