"""How each question went for the class, and whether its key may be at fault."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from varisheet.generator.record.schema import Question
from varisheet.grader.marking.column import Column, Floats
from varisheet.grader.marking.marks import Mark, Script, Status, converted, marks_by_question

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
    """Over the students who were assessed."""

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
        """A wrong formula seldom misses every variant by the same factor, so general failure counts too."""
        all_fail = self.statuses["wrong"] >= max(_LEAST_UNALIKE, (1 - _HARDLY_ANYONE) * self.answered)
        return all_fail or self.shared_slip is not None


def question_statistics(scripts: Sequence[Script], columns: Sequence[Column]) -> list[QuestionStatistics]:
    rows = [row for row, script in enumerate(scripts) if script.is_assessed]
    totals = np.array([float(scripts[row].points) for row in rows])
    found = []
    by_question = marks_by_question(scripts)
    for column, everyones in zip(columns, by_question, strict=True):
        question = column.question
        marks = [everyones[row] for row in rows]
        points = np.array(converted(marks, lambda mark: float(mark.points)))
        with np.errstate(all="ignore"):
            ratios = (column.values / column.keys)[rows]
        found.append(
            QuestionStatistics(
                question,
                Counter(mark.status for mark in marks),
                float(points.mean() / float(question.max_points)) if rows and question.max_points else None,
                _correlation(points, totals - points),
                _slips(marks, ratios),
            )
        )
    return found


def _correlation(first: Floats, second: Floats) -> float | None:
    if len(first) < _LEAST_FOR_CORRELATION or min(np.ptp(first), np.ptp(second)) < 1e-9:
        return None
    return float(np.corrcoef(first, second)[0, 1])


def _slips(marks: Sequence[Mark], ratios: Floats) -> list[Slip]:
    reasons = Counter(mark.reason for mark in marks if mark.status == "wrong" and mark.reason)
    slips = [Slip(count, reason) for reason, count in reasons.items()]
    unexplained = np.array([mark.status == "wrong" and not mark.reason for mark in marks], dtype=bool)
    ordered = np.sort(ratios[unexplained & np.isfinite(ratios)])
    if ordered.size:
        ends = ordered.searchsorted(ordered + _SAME_RATIO * np.abs(ordered), side="right")
        start = int(np.argmax(ends - np.arange(ordered.size)))
        alike = ordered[start : ends[start]]
        if alike.size >= max(_LEAST_ALIKE, ordered.size / 10):
            slips.append(Slip(alike.size, ratio=float(np.median(alike))))
    return sorted(slips, key=lambda slip: (-slip.students, slip.reason))
