"""Turning a question for a number into one for a formula."""

from collections.abc import Sequence

import numpy as np
import sympy

from varisheet.generator.answers.formula import FormulaAnswer
from varisheet.generator.answers.typed_formulas.letters import Letter
from varisheet.generator.answers.typed_formulas.spelling import spell_formula
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.formula_latex import FormulaPrinter
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.closed_form import settled_closed_form
from varisheet.generator.model.conversions import counts_turns
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.notation import Symbols
from varisheet.generator.model.parts import Axis
from varisheet.generator.model.trials import allowed_givens, random_givens
from varisheet.generator.record.schema import FormulaKey, Question, Variant

_POINTS, _ENOUGH_TO_SETTLE = 24, 200


def in_letters(
    question: Question, calculation: Calculation, symbols: Symbols, axes: Sequence[Axis]
) -> tuple[Question, sympy.Expr]:
    """Give a question its formula, as that is within the sheet's ranges, `axes`. Also returns the formula."""
    definition, name = calculation.definition, question.name
    step = definition.ask_for_step(name).step
    givens = _some(allowed_givens(calculation, axes, _ENOUGH_TO_SETTLE), axes)
    values = calculation.in_si(calculation.floats(givens))
    closed = settled_closed_form(definition, step, values)
    if not question.signed and (values[step] < 0).all():
        closed = -closed
    if not closed.free_symbols:
        raise InputError("sheet.formula_has_no_letters", name=name)
    for used in (step, *sorted(symbol.name for symbol in closed.free_symbols)):
        if counts_turns(definition.units[used]):
            raise InputError(
                "sheet.formula_counts_turns", name=name, used=used, unit=definition.units[used].text
            )
    letters = tuple(Letter(one, symbols.of(one), definition.units[one].text) for one in definition.example)
    try:
        text = spell_formula(_with_positive_brackets(closed, values), letters)
    except ValueError:
        raise InputError("sheet.formula_cannot_be_typed", name=name) from None
    points, keys = _points(calculation, closed, axes)
    mistakes = {one: calculation.floats(points, mistake=one)[step] for one in question.hints}
    typical = {one: column[0] for one, column in values.items()}
    key = FormulaKey(
        text=text,
        latex=symbols.latex(FormulaPrinter(definition, typical=typical, slashes=True).doprint(closed)),
        unit=question.unit,
        symbols={letter.name: (letter.latex, letter.unit) for letter in letters},
        points={one: column.tolist() for one, column in points.items()},
        values=_stored(keys / definition.units[step].size),
        mistakes={one: _stored(wrong) for one, wrong in mistakes.items() if np.isfinite(wrong).all()},
    )
    asked = question.model_copy(update={"kind": "formula", "unit": "", "formula": key})
    _check_typed_back(
        asked,
        Variant(givens={one: str(column[0]) for one, column in key.points.items()}, answers={name: "1"}),
    )
    return asked, closed


def _with_positive_brackets(formula: sympy.Expr, values: dict[str, Floats]) -> sympy.Expr:
    """Turn `-(nu - 1)`, as SymPy factors it, into `(1 - nu)`."""
    factors = []
    for base, power in (factor.as_base_exp() for factor in sympy.Mul.make_args(formula)):
        is_turned = (
            formula.is_Mul and base.is_Add and power.is_Integer and (float_evaluator(base)(values) < 0).all()
        )
        factors += [(-1) ** power, (-base) ** power] if is_turned else [base**power]
    return sympy.Mul(*factors)


def _some(givens: dict[str, Floats], axes: Sequence[Axis]) -> dict[str, Floats]:
    """Where no givens meet the conditions, go on with any: drawing the variants will name the condition."""
    return givens if all(map(len, givens.values())) else random_givens(axes, _ENOUGH_TO_SETTLE)


def _points(
    calculation: Calculation, closed: sympy.Expr, axes: Sequence[Axis]
) -> tuple[dict[str, Floats], Floats]:
    """Pick the points, half from the author's ranges: a sheet that fixes a = b must still tell a from b."""
    halves = [
        _some(allowed_givens(calculation, own, _POINTS), own) for own in (calculation.definition.axes, axes)
    ]
    points = {name: np.concatenate([half[name][: _POINTS // 2] for half in halves]) for name in halves[0]}
    with np.errstate(all="ignore"):
        keys = float_evaluator(closed)(calculation.in_si(points))
    return {name: column[np.isfinite(keys)] for name, column in points.items()}, keys[np.isfinite(keys)]


def _stored(values: Floats) -> list[float]:
    """Drop the last digits, in which machines differ."""
    return [float(f"{value:.12g}") for value in values.tolist()]


def _check_typed_back(question: Question, variant: Variant) -> None:
    """Refuse a key that would not itself be accepted, as where a step hides a constant that has a unit."""
    kind = FormulaAnswer(question)
    (verdict,) = kind.judge([variant], [kind.read(kind.spell(variant))]).verdicts
    if verdict.status != "correct":
        raise InputError("sheet.formula_hides_constant", name=question.name, formula=kind.spell(variant))
