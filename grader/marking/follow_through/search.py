"""Follow-through for one problem: the plainest explanation of an answer is tried first."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import sympy

from varisheet.generator.answers.choice import JudgedOptions
from varisheet.generator.answers.formula import JudgedFormulas
from varisheet.generator.answers.kind import Judgement
from varisheet.generator.answers.number import JudgedNumbers
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.notation import Symbols
from varisheet.generator.pages.working_units import working_units
from varisheet.generator.record.schema import Problem
from varisheet.grader.marking.follow_through.causes import follow_hidden_slips, follow_known_mistakes
from varisheet.grader.marking.follow_through.chain import follow_other_routes, follow_the_key
from varisheet.grader.marking.follow_through.findings import Followed
from varisheet.grader.marking.follow_through.options import follow_options
from varisheet.grader.marking.follow_through.working import Working


def follow_through(
    calculation: Calculation, problem: Problem, columns: Sequence[Judgement]
) -> dict[str, Followed]:
    """Find, for each label, the answers that are wrong only because of an earlier slip."""
    symbols = Symbols(calculation.definition, problem.notation, problem.symbols)
    choices = [column for column in columns if isinstance(column, JudgedOptions)]
    found: dict[str, Followed] = defaultdict(dict)
    for numbers in _as_numbers(calculation, [one for one in columns if isinstance(one, JudgedNumbers)]):
        working = Working(calculation, symbols, numbers)
        for follow in (follow_the_key, follow_known_mistakes, follow_hidden_slips, follow_other_routes):
            follow(working)
        _drop_copied_fillers(working)
        new = {column.question.label: working.followed[step] for step, column in working.columns.items()}
        new |= {column.question.label: follow_options(working, column) for column in choices}
        for label, followed in new.items():
            found[label] = followed | found[label]
    return found


def _as_numbers(calculation: Calculation, columns: list[JudgedNumbers]) -> Iterator[list[JudgedNumbers]]:
    """Yield the columns. A formula of the wrong dimension has other values in other units, so try those."""
    if any(column.misses.any() for column in columns):
        yield columns
    definition = calculation.definition
    if any(isinstance(column, JudgedFormulas) and "dimension" in column.slips.values() for column in columns):
        for units in (working_units(definition), definition.units):
            yield [
                one.worked_in(units, definition.ask_for_step(one.question.name).step)
                if isinstance(one, JudgedFormulas)
                else one
                for one in columns
            ]


def _drop_copied_fillers(working: Working) -> None:
    """A round number typed twice does fit a step that only picks one answer. Alone, that shows no work."""
    for step, followed in working.followed.items():
        formula, column = working.calculation.definition.steps[step].formula, working.columns[step]
        if not (formula.is_Symbol or isinstance(formula, sympy.Min | sympy.Max)):
            continue
        others = {name: other for name, other in working.columns.items() if name != step}
        for row in list(followed):
            value = column.values[row]
            is_copy = float(f"{value:.2g}") == value and any(
                one.values[row] == value for one in others.values()
            )
            has_work = any(
                one.within_tolerance[row] or row in working.followed[name] for name, one in others.items()
            )
            if is_copy and not has_work:
                del followed[row]
