"""A wrong option that is the right one for the student's own wrong numbers."""

from collections.abc import Iterator

import numpy as np

from varisheet.generator.answers.choice import JudgedOptions
from varisheet.generator.base.floats import Floats
from varisheet.generator.model.parts import ChoiceAsk
from varisheet.grader.marking.follow_through.findings import Cause, Following
from varisheet.grader.marking.follow_through.working import Working


def follow_options(working: Working, column: JudgedOptions) -> dict[int, Following]:
    """Find, by row, the picks that the student's own answers lead to, or a slip that those show."""
    calculation, name = working.calculation, column.question.name
    earlier = [step for step in working.columns if step in calculation.sources(name)]
    is_wrong = np.array([verdict.status == "wrong" for verdict in column.verdicts])
    rows = np.flatnonzero(is_wrong & np.any([working.carried[step] for step in earlier], axis=0))
    ask = calculation.definition.questions[name]
    if isinstance(ask, ChoiceAsk) and not ask.uses <= {*working.columns, *working.givens}:
        # A guess often fits results that are not handed in, so some number must show carried work.
        rows = rows[np.isin(rows, [row for followed in working.followed.values() for row in followed])]
    true, followed = {one: values[rows] for one, values in working.true.items()}, {}
    for own in working.own_values(earlier, rows) if rows.size else ():
        fits = calculation.float_answer(calculation.reworked(true, own), name) == column.picked[rows]
        for row in rows[fits].tolist():
            wrong = (working.columns[step] for step in earlier if working.carried[step][row])
            followed[row] = Following(tuple(one.question.label for one in wrong))
    for row in set(np.flatnonzero(is_wrong).tolist()) - followed.keys():
        for following, values in _slips_shown(working, row):
            if calculation.float_answer(values, name) == column.picked[row]:
                followed.setdefault(row, following)
    return followed


def _slips_shown(working: Working, row: int) -> Iterator[tuple[Following, dict[str, Floats]]]:
    """Yield each known mistake or hidden slip in one student's numbers, with the values that it leads to.

    No slip is sought for the pick's own sake, since some slip would explain any pick.
    """
    calculation = working.calculation
    for step, column in working.columns.items():
        reason, following = column.slips.get(row, ""), working.followed[step].get(row)
        if reason in calculation.definition.mistakes and working.carried[step][row]:
            givens = {name: values[row] for name, values in working.givens.items()}
            yield (
                Following((column.question.label,), Cause(reason)),
                calculation.floats(givens, mistake=reason),
            )
        elif following and (cause := following.cause):
            true = {name: values[row] for name, values in working.true.items()}
            # The slip may have come in only after the answers that are right.
            held = {name: true[name] for name, one in working.columns.items() if one.within_tolerance[row]}
            yield following, calculation.reworked(true, held | {cause.name: np.array(cause.taken)})
