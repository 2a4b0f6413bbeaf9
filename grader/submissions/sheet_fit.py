"""Whose sheet some answers fit. Every student has other keys, so right answers are a kind of signature."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from varisheet.generator.record.arrays import float_keys
from varisheet.generator.record.schema import Record
from varisheet.grader.submissions.attempt import Attempt

# Answers to one problem depend on each other, so two or three of several fit somebody's sheet by luck.
_LEAST_LEAD, _TELLING_SHARE, _TELLING_LEAD = 2, 3 / 4, 5
_FEW_SHEETS, _TELLING_AMONG_FEW = 50, 4


class Fit(NamedTuple):
    student: str
    right: int
    answered: int


class SheetFit:
    def __init__(self, record: Record) -> None:
        self._ids = [student.id for student in record.students]
        self._rows = {id: row for row, id in enumerate(self._ids)}
        self._labels = record.labels
        self._keys, self._margins = np.full((2, len(self._ids), len(self._labels)), math.nan)
        for _, problem, rows, variants in record.groups():
            numbers = problem.number_questions
            for question, keys in zip(numbers, float_keys(numbers, variants).T, strict=True):
                cells = rows, self._labels.index(question.label)
                self._keys[cells], self._margins[cells] = np.abs(keys), question.tolerance.margins(keys)

    def rows_of(self, students: Iterable[str]) -> np.ndarray:
        return np.array([self._rows[student] for student in students], dtype=int)

    def on(self, attempt: Attempt, student: str) -> Fit:
        return self.best(attempt, self.rows_of([student]))

    def best(self, attempt: Attempt, rows: np.ndarray) -> Fit:
        """Find the student, of those in `rows`, on whose sheet most answers are right but for their sign."""
        readings = map(attempt.readings.get, self._labels)
        sizes = np.abs([float(one.values[0]) if one and one.values else math.nan for one in readings])
        right = (np.abs(self._keys[rows] - sizes) <= self._margins[rows]).sum(axis=1)
        return Fit(self._ids[rows[right.argmax()]], int(right.max()), int(np.isfinite(sizes).sum()))

    def better(self, attempt: Attempt, rows: np.ndarray, own: int = 0) -> Fit | None:
        """Find a sheet that the answers fit too well for luck, and better than one with `own` right."""
        if not len(rows):
            return None
        fit = self.best(attempt, rows)
        lead, is_most = fit.right - own, fit.right >= _TELLING_SHARE * fit.answered
        is_most |= len(rows) <= _FEW_SHEETS and fit.right >= _TELLING_AMONG_FEW
        return fit if lead >= _TELLING_LEAD or (lead >= _LEAST_LEAD and is_most) else None
