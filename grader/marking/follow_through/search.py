"""Follow-through for one problem: the plainest explanation of an answer is tried first."""

from collections.abc import Sequence

import sympy

from varisheet.generator.answers.number import JudgedNumbers
from varisheet.generator.model.calculation import Calculation
from varisheet.grader.marking.follow_through.causes import follow_hidden_slips, follow_known_mistakes
from varisheet.grader.marking.follow_through.chain import follow_other_routes, follow_the_key
from varisheet.grader.marking.follow_through.working import Following, Working

Followed = dict[int, Following]
"""By row."""


def follow_through(calculation: Calculation, columns: Sequence[JudgedNumbers]) -> dict[str, Followed]:
    """Find, for each label, the answers that are wrong only because of an earlier slip."""
    working = Working(calculation, columns)
    for follow in (follow_the_key, follow_known_mistakes, follow_hidden_slips, follow_other_routes):
        follow(working)
    _drop_copied_fillers(working)
    return {column.question.label: working.followed[step] for step, column in working.columns.items()}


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
