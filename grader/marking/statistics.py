"""How each question went for the class, and whether its key may be at fault."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, groupby
from typing import NamedTuple

import numpy as np

from varisheet.generator.answers.number import JudgedNumbers
from varisheet.generator.base.floats import Floats
from varisheet.generator.record.schema import Problem, Question, Record
from varisheet.grader.marking.column import Column
from varisheet.grader.marking.marks import Mark, Script, Status, converted, marks_in

_LEAST_FOR_CORRELATION = 5
_SAME_RATIO = 0.02
_LEAST_ALIKE = 4
_NEARLY_EVERYONE = 0.7
_LEAST_UNALIKE = 10
_HARDLY_ANYONE = 0.1


class Slip(NamedTuple):
    """Wrong answers that share a reason code, or else are the same multiple of their keys."""

    students: int
    reason: str = ""
    ratio: float | None = None


@dataclass(frozen=True)
class QuestionStatistics:
    """Over the students who were assessed, and have its problem."""

    question: Question
    statuses: Counter[Status]
    score: float | None
    """The mean share of the points: the lower, the more difficult."""
    discrimination: float | None
    """The correlation with the points for the rest of the sheet."""
    slips: list[Slip]
    """The commonest first."""

    @property
    def answered(self) -> int:
        return self.statuses["correct"] + self.statuses["follow_through"] + self.statuses["wrong"]

    @property
    def shared_slip(self) -> Slip | None:
        """The one way in which nearly everyone is wrong, if there is one."""
        least = max(_LEAST_ALIKE, _NEARLY_EVERYONE * self.answered)
        return next((slip for slip in self.slips if slip.students >= least), None)

    @property
    def key_in_doubt(self) -> bool:
        """Whether nearly everyone is wrong in one way, or all fail, as they do where a formula is wrong."""
        all_fail = self.statuses["wrong"] >= max(_LEAST_UNALIKE, (1 - _HARDLY_ANYONE) * self.answered)
        return self.question.is_typed and (all_fail or self.shared_slip is not None)


class ProblemStatistics(NamedTuple):
    """Those of one exercise in one slot. Of a family, `questions` are over all its members."""

    number: int
    problem: Problem
    name: str
    """That of the exercise or of the member. Empty if its slot has no other alternative."""
    questions: list[QuestionStatistics]
    members: list["ProblemStatistics"]


def problem_statistics(
    record: Record, scripts: Sequence[Script], columns: Sequence[Column]
) -> list[ProblemStatistics]:
    totals = np.array([float(script.earned) for script in scripts])

    def over(own: Sequence[Column]) -> list[QuestionStatistics]:
        alike: dict[tuple[str, str], list[Column]] = {}
        for column in own:
            alike.setdefault((column.question.label, column.question.name), []).append(column)
        return [_of_question(alike[key], scripts, totals) for key in sorted(alike)]

    found = []
    for (index, exercise), of_exercise in groupby(columns, lambda one: one.slot_and_exercise):
        own, members = list(of_exercise), []
        for _, of_member in groupby(own, lambda one: one.group.position):
            first, *others = of_member
            if (problem := first.group.problem).structure:
                members.append(
                    ProblemStatistics(index + 1, problem, problem.name, over([first, *others]), [])
                )
        name = exercise if len(record.slots[index].alternatives) > 1 else ""
        found.append(ProblemStatistics(index + 1, own[0].group.problem, name, over(own), members))
    return found


def _of_question(columns: Sequence[Column], scripts: Sequence[Script], totals: Floats) -> QuestionStatistics:
    question, rows = columns[0].question, [row for column in columns for row in column.group.rows]
    counted = np.array([scripts[row].is_assessed for row in rows])
    everyones = (mark for column in columns for mark in marks_in(column, scripts))
    marks = list(compress(everyones, counted.tolist()))
    points = np.array(converted(marks, lambda mark: float(mark.points)))
    worth = [np.full(len(column.readings), float(column.question.max_points)) for column in columns]
    full = np.concatenate(worth)[counted]
    is_marked = question.is_typed or not any(mark.status == "review" for mark in marks)
    score = float(points.sum() / full.sum()) if full.any() and is_marked else None
    slips = _named_slips(marks) + _common_ratio(marks, np.concatenate(list(map(_ratios, columns)))[counted])
    slips.sort(key=lambda slip: (-slip.students, slip.reason))
    discrimination = _correlation(points, totals[rows][counted] - points)
    return QuestionStatistics(question, Counter(mark.status for mark in marks), score, discrimination, slips)


def _ratios(column: Column) -> Floats:
    """Divide each answer by its key. The result is NaN for one that is no number."""
    if not isinstance(column.judged, JudgedNumbers):
        return np.full(len(column.readings), np.nan)
    with np.errstate(all="ignore"):
        return column.judged.values / column.judged.keys


def _correlation(first: Floats, second: Floats) -> float | None:
    if len(first) < _LEAST_FOR_CORRELATION or min(np.ptp(first), np.ptp(second)) < 1e-9:
        return None
    return float(np.corrcoef(first, second)[0, 1])


def _named_slips(marks: Sequence[Mark]) -> list[Slip]:
    reasons = Counter(mark.reason for mark in marks if mark.status == "wrong" and mark.reason)
    return [Slip(count, reason) for reason, count in reasons.items()]


def _common_ratio(marks: Sequence[Mark], ratios: Floats) -> list[Slip]:
    """Find the multiple of the key that most unexplained answers share, if enough do."""
    unexplained = np.array([mark.status == "wrong" and not mark.reason for mark in marks], dtype=bool)
    ordered = np.sort(ratios[unexplained & np.isfinite(ratios)])
    if not ordered.size:
        return []
    ends = ordered.searchsorted(ordered + _SAME_RATIO * np.abs(ordered), side="right")
    start = int(np.argmax(ends - np.arange(ordered.size)))
    alike = ordered[start : ends[start]]
    if alike.size < max(_LEAST_ALIKE, ordered.size / 10):
        return []
    return [Slip(alike.size, ratio=float(np.median(alike)))]
