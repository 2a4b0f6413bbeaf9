"""How each question went for the class, and whether its key may be at fault."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from varisheet.generator.answers.number import JudgedNumbers
from varisheet.generator.model.calculation import Floats
from varisheet.generator.record.schema import Position, Question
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

    position: Position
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
        return all_fail or self.shared_slip is not None


def question_statistics(scripts: Sequence[Script], columns: Sequence[Column]) -> list[QuestionStatistics]:
    totals = np.array([float(script.points) for script in scripts])
    is_assessed = np.array([script.is_assessed for script in scripts])
    found = []
    for column in columns:
        group, question, _, judged = column
        counted = is_assessed[group.rows]
        marks = list(compress(marks_in(column, scripts), counted.tolist()))
        points = np.array(converted(marks, lambda mark: float(mark.points)))
        score = float(points.mean() / float(question.max_points)) if marks and question.max_points else None
        discrimination = _correlation(points, totals[group.rows][counted] - points)
        slips = _named_slips(marks)
        if isinstance(judged, JudgedNumbers):
            with np.errstate(all="ignore"):
                slips += _common_ratio(marks, (judged.values / judged.keys)[counted])
        slips.sort(key=lambda slip: (-slip.students, slip.reason))
        statuses = Counter(mark.status for mark in marks)
        found.append(QuestionStatistics(group.position, question, statuses, score, discrimination, slips))
    return found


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
