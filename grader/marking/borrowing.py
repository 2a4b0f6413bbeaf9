"""Finding wrong answers that fit a classmate's sheet too well for luck. It never changes a mark."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from varisheet.generator.record.schema import Record
from varisheet.grader.marking.chance import Dependence, Population, project, share_with_same_givens
from varisheet.grader.marking.column import Column, Floats
from varisheet.grader.marking.marks import Script

LISTED_BELOW = 0.1
"""The greatest chance of luck, in the whole class, at which a student is listed."""

_FINEST = 1e-4
_WIDEST = 0.05
_SHORTLIST = 3
_LEAST_ANSWERS = 2
_GIVENS_A_SLIP_CHANGES = 2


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


def find_borrowed(record: Record, scripts: Sequence[Script], columns: Sequence[Column]) -> list[Similarity]:
    """The least likely by luck first."""
    if len(scripts) < 2:
        return []
    search = _Search(record, scripts, columns)
    found = [similarity for student in range(len(scripts)) for similarity in search.sources_of(student)]
    return sorted(found, key=lambda similarity: similarity.chance)


class _Search:
    def __init__(self, record: Record, scripts: Sequence[Script], columns: Sequence[Column]) -> None:
        self._ids = [script.student.id for script in scripts]
        self._labels = [question.label for question in record.questions]
        self._problem_of = [n for n, problem in enumerate(record.problems) for _ in problem.questions]
        self._variants = list(zip(*(script.student.variants for script in scripts), strict=True))
        self._floors = [share_with_same_givens(drawn) for drawn in self._variants]
        values = np.abs(np.transpose([column.values for column in columns]))
        self._keys = Population(_logs(np.transpose([column.keys for column in columns])))
        self._typed = Population(_logs(values))
        self._dependence = Dependence(self._keys)
        with np.errstate(all="ignore"):
            margins = np.transpose([c.question.tolerance.margins(c.values) for c in columns]) / values
            tolerance = np.clip(-np.log1p(-np.minimum(margins, _WIDEST)), _FINEST, None)
            digits = np.transpose([column.rounding for column in columns]) / values
            digits = np.clip(digits * 1.01, _FINEST, tolerance)
        self._comparisons = [
            _Comparison(self._keys, tolerance),
            _Comparison(self._keys, digits),
            _Comparison(self._typed, digits),
        ]
        self._misses = np.transpose([column.misses for column in columns]) & np.isfinite(self._typed.logs)
        # An answer that the student's own numbers account for is no evidence.
        self._unexplained = self._misses & np.array(
            [[m.status != "follow_through" and not m.reason for m in s.marks.values()] for s in scripts]
        )
        counts = self._unexplained.sum(axis=1)
        self._suspects = [int(np.count_nonzero(counts >= least)) for least in range(len(columns) + 1)]
        self._indexes = [_Index(comparison, self._typed.logs) for comparison in self._comparisons]

    def sources_of(self, student: int) -> Iterator[Similarity]:
        """For each answer, only the classmate who is its likeliest owner is named."""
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
                yield Similarity(self._ids[student], self._ids[other], labels, chances[other])
            taken.update(questions)

    def _tries(self, wrong: int, fitting: int) -> float:
        """How many chances the class had to show a fit of this kind."""
        pairs = self._suspects[wrong] * (len(self._ids) - 1)
        subsets = 1 if fitting == wrong else math.comb(wrong, fitting) * wrong
        return pairs * len(self._comparisons) * subsets

    def _chance(self, comparison: _Comparison, student: int, other: int, wrong: list[int]) -> float:
        """Any value from `LISTED_BELOW` up only says that the fit is not worth listing."""
        own, reach = self._typed.logs[student], comparison.reach[student]
        near = np.abs(comparison.population.logs[other] - own) <= reach
        fitting = [question for question in wrong if near[question]]
        if len(fitting) < _LEAST_ANSWERS:
            return 1.0
        chance = self._tries(len(wrong), len(fitting))
        for problem, floor in enumerate(self._floors):
            known: list[int] = []
            share = 1.0
            for question in (q for q in fitting if self._problem_of[q] == problem):
                share *= self._share(comparison, student, question, known)
                known.append(question)
            chance *= max(share, floor) if self._are_neighbours(problem, student, other) else share
        return chance

    def _are_neighbours(self, problem: int, student: int, other: int) -> bool:
        """Whether one slip, such as a misread given, could turn the student's problem into the other's."""
        own, others = (self._variants[problem][row].givens for row in (student, other))
        return sum(own[name] != others[name] for name in own) <= _GIVENS_A_SLIP_CHANGES

    def _share(self, comparison: _Comparison, student: int, question: int, known: list[int]) -> float:
        """The chance that a classmate who fits the `known` answers also fits this one."""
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
        near = [
            np.abs(population.logs[other] - self._typed.logs[student]) <= reach[student]
            for population, reach in self._comparisons
        ]
        return np.flatnonzero(np.any(near, axis=0) & self._misses[student]).tolist()

    def _foreign(self, student: int, questions: list[int]) -> int:
        """How poorly a student's own sheet accounts for their answers to these questions."""
        return int(self._unexplained[student, questions].sum() + self._misses[student, questions].sum())

    def _is_owner(self, student: int, other: int, questions: list[int]) -> bool:
        """Copied slips fit both ways, so all that the two have in common decides whose they are."""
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
        """The best few of those who would be listed if the answers were independent."""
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
