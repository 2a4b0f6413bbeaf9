"""Finding wrong answers that fit a classmate's sheet too well for luck. It never changes a mark."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from varisheet.generator.answers.number import JudgedNumbers
from varisheet.generator.base.floats import Floats
from varisheet.grader.marking.chance import Dependence, Population, project, share_with_same_givens
from varisheet.grader.marking.column import Column
from varisheet.grader.marking.marks import Script, marks_in

LISTED_BELOW = 0.1
"""The greatest chance of luck, in the whole class, at which a student is listed."""

_FINEST = 1e-4
_WIDEST = 0.05
_SHORTLIST = 3
_LEAST_ANSWERS = 2
_GIVENS_A_SLIP_CHANGES = 2
_Exercise = tuple[int, str]
"""The index of a slot, and the id of an exercise in it."""


@dataclass(frozen=True)
class Similarity:
    """`chance` estimates how likely an honest class of this size is to hold so good a fit."""

    student_id: str
    other_id: str
    questions: tuple[str, ...]
    chance: float


class _Comparison(NamedTuple):
    """One way to fit: the classmates' numbers, and how near each answer has to be to them."""

    population: Population
    reach: Floats


def find_borrowed(scripts: Sequence[Script], columns: Sequence[Column]) -> list[Similarity]:
    """List the students whose wrong numbers fit a classmate's, the least likely by luck first."""
    if len(scripts) < 2 or not any(column.question.kind == "number" for column in columns):
        return []
    search = _Search(scripts, columns)
    found = [similarity for student in range(len(scripts)) for similarity in search.sources_of(student)]
    return sorted(found, key=lambda similarity: similarity.chance)


class _Search:
    """Its arrays have a row for each student and a column for each question that asks for a number."""

    def __init__(self, scripts: Sequence[Script], all_columns: Sequence[Column]) -> None:
        columns = [
            (one, one.judged)
            for one in all_columns
            if isinstance(one.judged, JudgedNumbers) and not one.question.formula
        ]
        # A family's members share their columns, as a copier's friend seldom has the same member.
        names = list(
            dict.fromkeys((column.slot_and_exercise, column.question.label) for column, _ in columns)
        )
        self._students = [script.student for script in scripts]
        self._problem_of, self._labels = [problem for problem, _ in names], [label for _, label in names]
        self._floors: dict[_Exercise, float] = dict.fromkeys(self._problem_of, 0)
        for column in {column.group.position: column for column, _ in columns}.values():
            share = share_with_same_givens(column.group.variants)
            self._floors[column.slot_and_exercise] = max(self._floors[column.slot_and_exercise], share)
        # What a student was not asked stays NaN, like what they left blank.
        keys, values, margins, rounding = np.full((4, len(scripts), len(names)), math.nan)
        self._misses, self._unexplained = np.zeros((2, *keys.shape), dtype=bool)
        for column, judged in columns:
            cells = column.group.rows, names.index((column.slot_and_exercise, column.question.label))
            keys[cells], values[cells], rounding[cells] = judged.keys, np.abs(judged.values), judged.rounding
            margins[cells] = column.question.tolerance.margins(judged.values)
            self._misses[cells] = judged.misses & (judged.values != 0)
            # An answer that the student's own numbers account for is no evidence. But one wrong given may
            # well be a classmate's given, so the answers that it explains remain evidence.
            marks = marks_in(column, scripts)
            self._unexplained[cells] = [
                row not in judged.slips if mark.cause else mark.status != "follow_through" and not mark.reason
                for row, mark in enumerate(marks)
            ]
        self._unexplained &= self._misses
        self._keys, self._typed = Population(_logs(keys)), Population(_logs(values))
        self._dependence = Dependence(self._keys)
        with np.errstate(all="ignore"):
            tolerance = np.clip(-np.log1p(-np.minimum(margins / values, _WIDEST)), _FINEST, None)
            digits = np.clip(rounding / values * 1.01, _FINEST, tolerance)
        self._comparisons = [
            _Comparison(self._keys, tolerance),
            _Comparison(self._keys, digits),
            _Comparison(self._typed, digits),
        ]
        counts = self._unexplained.sum(axis=1)
        self._suspects = [int(np.count_nonzero(counts >= least)) for least in range(len(names) + 1)]
        self._indexes = [_Index(comparison, self._typed.logs) for comparison in self._comparisons]

    def sources_of(self, student: int) -> Iterator[Similarity]:
        """Find whose numbers a student's answers fit. Each answer is put down to its likeliest owner."""
        wrong = np.flatnonzero(self._unexplained[student]).tolist()
        if len(wrong) < _LEAST_ANSWERS:
            return
        chances: dict[int, float] = {}
        needed = math.log(self._tries(len(wrong), len(wrong)) / LISTED_BELOW)
        for comparison, index in zip(self._comparisons, self._indexes, strict=True):
            for other in index.shortlist(student, wrong, needed):
                chance = self._chance(comparison, student, other, wrong)
                if chance < LISTED_BELOW:
                    chances[other] = min(chance, chances.get(other, 1))
        fits = {other: self._fitting(student, other) for other in chances}
        taken: set[int] = set()
        for other in sorted(fits, key=lambda other: (-len(fits[other]), self._foreign(other, fits[other]))):
            questions = fits[other]
            if taken.isdisjoint(questions) and not self._is_owner(student, other, questions):
                labels = tuple(self._labels[question] for question in questions)
                yield Similarity(self._students[student].id, self._students[other].id, labels, chances[other])
            taken.update(questions)

    def _tries(self, wrong: int, fitting: int) -> float:
        """Count the chances that the class had to show a fit of this kind."""
        pairs = self._suspects[wrong] * (len(self._students) - 1)
        subsets = 1 if fitting == wrong else math.comb(wrong, fitting) * wrong
        return pairs * len(self._comparisons) * subsets

    def _chance(self, comparison: _Comparison, student: int, other: int, wrong: list[int]) -> float:
        """Estimate how likely luck is to give this fit. From `LISTED_BELOW` up, the value is rough."""
        own, reach = self._typed.logs[student], comparison.reach[student]
        near = np.abs(comparison.population.logs[other] - own) <= reach
        fitting = [question for question in wrong if near[question]]
        if len(fitting) < _LEAST_ANSWERS:
            return 1.0
        chance = self._tries(len(wrong), len(fitting))
        for problem, floor in self._floors.items():
            known: list[int] = []
            share = 1.0
            for question in (q for q in fitting if self._problem_of[q] == problem):
                share *= self._share(comparison, student, question, known)
                known.append(question)
            chance *= max(share, floor) if known and self._are_neighbours(problem, student, other) else share
        return chance

    def _are_neighbours(self, problem: _Exercise, student: int, other: int) -> bool:
        """Tell whether a slip, like a misread given, could turn the student's problem into the other's."""
        own, others = (self._students[row].variants[problem[0]] for row in (student, other))
        changed = sum(value != others.givens.get(name) for name, value in own.givens.items())
        return changed + (own.alternative != others.alternative) <= _GIVENS_A_SLIP_CHANGES

    def _share(self, comparison: _Comparison, student: int, question: int, known: list[int]) -> float:
        """Estimate the chance that a classmate who fits the `known` answers also fits this one."""
        own, reach = self._typed.logs[student], comparison.reach[student]
        shares = [self._dependence.share_together(question, known, reach[question])] if known else []
        for view in self._dependence.views(question, known):
            centre = float(project(own, view))
            width = math.hypot(*(weight * reach[one] for one, weight in view))
            shares.append(self._keys.share_near(view, centre, width, involved=1))
            if comparison.population is self._typed:
                shares.append(self._typed.share_near(view, centre, width, involved=2))
        return max(shares)

    def _fitting(self, student: int, other: int) -> list[int]:
        typed = self._typed.logs[student]
        near = [np.abs(those.logs[other] - typed) <= reach[student] for those, reach in self._comparisons]
        return np.flatnonzero(np.any(near, axis=0) & self._misses[student]).tolist()

    def _foreign(self, student: int, questions: list[int]) -> int:
        """Score how poorly a student's own sheet accounts for their answers to these questions."""
        return int(self._unexplained[student, questions].sum() + self._misses[student, questions].sum())

    def _is_owner(self, student: int, other: int, questions: list[int]) -> bool:
        """Tell whether `other` copied from `student`. Slips fit both ways, so all they share decides."""
        same = np.abs(self._typed.logs[other] - self._typed.logs[student]) <= _WIDEST / 10
        shared = np.flatnonzero(same).tolist()
        return same[questions].all() and self._foreign(student, shared) < self._foreign(other, shared)


class _Index:
    """For every answer, the classmates within its reach, found without comparing all pairs."""

    def __init__(self, comparison: _Comparison, answers: Floats) -> None:
        logs, reach = comparison.population.logs.T, comparison.reach.T
        self._order = np.argsort(logs, axis=1)
        ordered = np.take_along_axis(logs, self._order, axis=1)
        self._low = np.transpose(list(map(np.searchsorted, ordered, answers.T - reach)))
        self._high = np.transpose(list(map(np.searchsorted, ordered, answers.T + reach)))
        # At least what `Population.share_near` can make of each answer.
        others = np.maximum(self._high - self._low - 2, 1 / 30)
        self._evidence = np.log(len(answers) / others)

    def shortlist(self, student: int, questions: list[int], needed: float) -> list[int]:
        """Pick the best few of those who would be listed if the answers were independent."""
        low, high = self._low[student].tolist(), self._high[student].tolist()
        evidence = self._evidence[student].tolist()
        if sum(evidence[question] for question in questions) < needed:
            return []
        scores = np.zeros(self._order.shape[1], dtype=np.float32)
        for question in questions:
            scores[self._order[question, low[question] : high[question]]] += evidence[question]
        scores[student] = 0
        passing = np.flatnonzero(scores >= needed)
        return passing[np.argsort(-scores[passing], kind="stable")[:_SHORTLIST]].tolist()


def _logs(values: Floats) -> Floats:
    return np.log(np.where(values == 0, math.nan, np.abs(values)))
