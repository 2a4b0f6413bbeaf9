"""`solve`: one variant's answers."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import sympy

from varisheet.generator.base.messages import InputError, Message, at, suggest
from varisheet.generator.model.conversions import conversion_warnings
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.model.text import name_of
from varisheet.generator.model.values import exact_number, read_value


@dataclass(frozen=True)
class Given:
    value: float
    unit: str


@dataclass(frozen=True)
class Answer:
    value: float
    unit: str
    exact: str
    """As SymPy prints it: `1294/3`, `450/(7*pi)`."""


@dataclass(frozen=True)
class Solution:
    givens: dict[str, Given]
    answers: dict[str, Answer]
    warnings: list[Message]
    options: dict[str, list[str]]
    """The names of each choice's options."""


def solve(exercise: str | Path, /, **givens: float | Fraction | str) -> Solution:
    """Work out the `answers` for the exercise's example values, with `givens` in place of some.

    exercise: a built-in id, or the path of an exercise file.
    givens: each a number in its own unit, text such as "2000 mm", or the name of a choice's option.

    >>> from varisheet import solve
    >>> solve("shaft-two-torques", M=600, D="4 cm").answers["tau_I"]
    Answer(value=95.4929658551372, unit='MPa', exact='300/pi')
    """
    calculation = load_exercise(exercise)
    definition = calculation.definition
    numbers = dict(definition.example)
    # A single given wins over the option that it belongs to.
    for name in sorted(givens, key=lambda name: name in numbers):
        with at(f"{name}={givens[name]}"):
            numbers |= _values_of(name, givens[name], definition)
    values = calculation.exact(numbers)
    answers = {}
    for name, ask in definition.asks.items():
        key, exact = calculation.answer(values, name), calculation.symbolic(values, ask.step)
        exact = exact if ask.signed or values[ask.step].top >= 0 else -exact
        unit = definition.units[ask.step].text
        answers[name] = Answer(float(key.as_fraction()), unit, str(sympy.factor_terms(exact)))
    warnings = list(conversion_warnings(definition))
    if givens and (broken := calculation.broken_constraints(values)):
        warnings.append(Message("solve.broken_conditions", conditions=broken))
    shown = {name: Given(float(value), definition.units[name].text) for name, value in numbers.items()}
    options = {axis.name: list(map(name_of, axis.labels)) for axis in definition.axes if axis.labels}
    return Solution(shown, answers, warnings, options)


def _values_of(name: str, written: float | Fraction | str, definition: Definition) -> dict[str, Fraction]:
    choices = {axis.name: axis for axis in definition.axes if axis.labels}
    if name in choices:
        options = dict(zip(map(name_of, choices[name].labels), choices[name].rows, strict=True))
        if written not in options:
            raise InputError("solve.unknown_option", hint=suggest(str(written), options))
        return dict(zip(choices[name].givens, options[str(written)], strict=True))
    if name not in definition.example:
        hint = suggest(name, [*definition.example, *choices])
        raise InputError("solve.unknown_given", exercise=definition.id, name=name, hint=hint)
    quantity = definition.quantities[name]
    if isinstance(written, str):
        written = read_value(written, quantity.unit)
    value = written if isinstance(written, Fraction) else exact_number(written)
    if quantity.symbol.is_positive and value <= 0:
        raise InputError("solve.not_positive", name=name)
    return {name: value}
