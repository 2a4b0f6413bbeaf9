"""`solve`: one variant's answers."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import sympy

from varisheet.generator.answers.typed_options import letters_for
from varisheet.generator.base.messages import InputError, Message, at, suggest
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.documents.plain_text import plain_text
from varisheet.generator.model.calculation import Calculation, Values
from varisheet.generator.model.conversions import conversion_warnings
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.loading import ExerciseFile, find_exercise
from varisheet.generator.model.option_keys import options_in
from varisheet.generator.model.parts import Ask, ChoiceAsk
from varisheet.generator.model.structure_names import options_of
from varisheet.generator.model.text import name_of
from varisheet.generator.model.values import exact_number, read_value
from varisheet.generator.wording import load_wording


@dataclass(frozen=True)
class Given:
    value: float
    unit: str


@dataclass(frozen=True)
class Answer:
    value: float | str
    """For a choice, the letters of the right options, where they stand in the author's order."""
    unit: str
    exact: str
    """As SymPy prints it: `1294/3`, `450/(7*pi)`. For a choice, the right options' words."""


@dataclass(frozen=True)
class Solution:
    givens: dict[str, Given]
    answers: dict[str, Answer]
    warnings: list[Message]
    options: dict[str, list[str]]
    """The names of each choice's options, a family's structural ones among them."""
    structure: str
    """Which member of a family this is. Empty for a plain exercise."""
    optional: dict[str, Answer]
    """The answers to the questions that are asked only where a sheet file names them."""


def solve(exercise: str | Path, /, **givens: float | Fraction | str) -> Solution:
    """Work out the `answers` for the exercise's example values, with `givens` in place of some.

    exercise: a built-in id, or the path of an exercise file.
    givens: each a number in its own unit, text such as "2000 mm", or the name of a choice's option.
    A family's structural choices are given in the same way, or all at once as `structure`.

    >>> from varisheet import solve
    >>> solve("shaft-two-torques", M=600, D="4 cm").answers["tau_I"]
    Answer(value=95.4929658551372, unit='MPa', exact='300/pi')
    """
    file = ExerciseFile(find_exercise(exercise))
    structural = file.family.options if file.family else {}
    wanted: dict[str, object] = dict(options_of(str(givens.pop("structure", "")))) if structural else {}
    wanted |= {name: givens.pop(name) for name in structural if name in givens}
    calculation = next(file.members(file.structures(wanted)))
    definition = calculation.definition
    numbers = dict(definition.example)
    # A single given wins over the option that it belongs to.
    for name in sorted(givens, key=lambda name: name in numbers):
        with at(f"{name}={givens[name]}"):
            numbers |= _values_of(name, givens[name], definition, structural)
    values = calculation.exact(numbers)
    questions = definition.questions.values()
    answers = {ask.name: _answer(calculation, values, ask) for ask in questions if not ask.optional}
    optional = {ask.name: _answer(calculation, values, ask) for ask in questions if ask.optional}
    warnings = list(conversion_warnings(definition))
    if givens and (broken := calculation.broken_constraints(values)):
        warnings.append(Message("solve.broken_conditions", conditions=broken))
    shown = {name: Given(float(value), definition.units[name].text) for name, value in numbers.items()}
    options = {axis.name: list(map(name_of, axis.labels)) for axis in definition.axes if axis.labels}
    return Solution(shown, answers, warnings, structural | options, definition.structure, optional)


def _answer(calculation: Calculation, values: Values, ask: Ask | ChoiceAsk) -> Answer:
    definition, key = calculation.definition, calculation.answer(values, ask.name)
    if isinstance(ask, ChoiceAsk):
        texts, places = [definition.text(one, load_wording("en")) for one in ask.options], options_in(key.top)
        letters = (letter for place, letter in enumerate(letters_for(texts, ask.shuffled)) if place in places)
        words = (plain_text(parse_line(texts[place])) for place in places)
        return Answer(", ".join(letters), "", "; ".join(words))
    exact = calculation.symbolic(values, ask.step)
    exact = exact if ask.signed or values[ask.step].top >= 0 else -exact
    return Answer(float(key.as_fraction()), definition.units[ask.step].text, str(sympy.factor_terms(exact)))


def _values_of(
    name: str, written: float | Fraction | str, definition: Definition, structural: Iterable[str]
) -> dict[str, Fraction]:
    choices = {axis.name: axis for axis in definition.axes if axis.labels}
    if name in choices:
        options = dict(zip(map(name_of, choices[name].labels), choices[name].rows, strict=True))
        if written not in options:
            raise InputError("solve.unknown_option", hint=suggest(str(written), options))
        return dict(zip(choices[name].givens, options[str(written)], strict=True))
    if name not in definition.example:
        hint = suggest(name, [*definition.example, *choices, *structural])
        raise InputError("solve.unknown_given", exercise=definition.id, name=name, hint=hint)
    quantity = definition.quantities[name]
    if isinstance(written, str):
        written = read_value(written, quantity.unit)
    value = written if isinstance(written, Fraction) else exact_number(written)
    if quantity.symbol.is_positive and value <= 0:
        raise InputError("solve.not_positive", name=name)
    return {name: value}
