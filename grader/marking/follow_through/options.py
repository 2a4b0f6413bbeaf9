"""A wrong option that is the right one for the student's own wrong numbers."""

import numpy as np

from varisheet.generator.answers.choice import JudgedOptions
from varisheet.grader.marking.follow_through.working import Following, Working


def follow_options(working: Working, column: JudgedOptions) -> dict[int, Following]:
    """Find, by row, the picks that the student's own answers lead to."""
    calculation, name = working.calculation, column.question.name
    earlier = [step for step in working.columns if step in calculation.sources(name)]
    is_wrong = np.array([verdict.status == "wrong" for verdict in column.verdicts])
    rows = np.flatnonzero(is_wrong & np.any([working.carried[step] for step in earlier], axis=0))
    true, followed = {one: values[rows] for one, values in working.true.items()}, {}
    for own in working.own_values(earlier, rows) if rows.size else ():
        fits = calculation.float_answer(calculation.reworked(true, own), name) == column.picked[rows]
        for row in rows[fits].tolist():
            wrong = (working.columns[step] for step in earlier if working.carried[step][row])
            followed[row] = Following(tuple(one.question.label for one in wrong))
    return followed
