"""Giving each answer its status, reason and points."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from varisheet.generator.answers.reading import Reading
from varisheet.generator.base.rounding import as_fraction
from varisheet.generator.record.schema import Record
from varisheet.grader.marking.column import Column, Paper, columns_of
from varisheet.grader.marking.diagnosis import diagnose
from varisheet.grader.marking.follow_through import Followed, follow_through
from varisheet.grader.marking.marks import Mark, Marks

if TYPE_CHECKING:
    from varisheet.generator.model.calculation import Calculation

_BLANK = Mark("blank")


class Marker:
    """`calculations` has an entry for each problem; one that is None gets no follow-through."""

    def __init__(self, record: Record, calculations: Sequence["Calculation | None"]) -> None:
        self._record, self._calculations = record, calculations
        self._follow_share = as_fraction(record.marking.follow_through)
        self._shares = {reason: as_fraction(share) for reason, share in record.marking.partial_credit.items()}

    def mark(self, papers: Sequence[Paper]) -> list[Marks]:
        return self.mark_columns(papers, columns_of(self._record, papers))

    def mark_columns(self, papers: Sequence[Paper], columns: Sequence[Column]) -> list[Marks]:
        """A paper with ambiguous numbers is marked under each reading, and the outcomes are compared."""
        if not papers:
            return []
        marks = self._mark_plain(columns)
        doubtful = [
            row
            for row, paper in enumerate(papers)
            if "ambiguous" in [reading.kind for reading in paper.readings.values()]
        ]
        firsts, seconds = (
            self.mark([_settled(papers[row], choice) for row in doubtful]) for choice in (0, 1)
        )
        for row, first, second in zip(doubtful, firsts, seconds, strict=True):
            readings = papers[row].readings
            marks[row] = {label: _either(first[label], second[label], readings[label]) for label in first}
        return marks

    def _mark_plain(self, all_columns: Sequence[Column]) -> list[Marks]:
        by_question: list[list[Mark]] = []
        for number, problem in enumerate(self._record.problems):
            columns = all_columns[len(by_question) :][: len(problem.questions)]
            reasons = [diagnose(column) for column in columns]
            followed: list[Followed] = [{} for _ in columns]
            if self._follow_share and (calculation := self._calculations[number]):
                followed = follow_through(calculation, columns, reasons)
            by_question += map(self._marks_of, columns, reasons, followed)
        labels = [question.label for question in self._record.questions]
        return [dict(zip(labels, marks, strict=True)) for marks in zip(*by_question, strict=True)]

    def _marks_of(self, column: Column, reasons: Mapping[int, str], followed: Followed) -> list[Mark]:
        full = column.question.max_points
        correct = Mark("correct", full)
        wrong = {
            reason: Mark("wrong", full * self._shares.get(reason, Fraction(0)), reason)
            for reason in {"", "dimension", *reasons.values()}
        }
        follow_points = full * self._follow_share

        @cache
        def following(labels: tuple[str, ...], reason: str) -> Mark:
            return Mark("follow_through", max(follow_points, wrong[reason].points), follows=labels)

        marks = []
        for row, (reading, inside) in enumerate(
            zip(column.readings, column.within_tolerance.tolist(), strict=True)
        ):
            if reading.kind == "blank":
                mark = _BLANK
            elif reading.kind == "unreadable":
                mark = Mark("review", reason="unreadable")
            elif reading.kind == "dimension":
                # Credit needs the right number, or any number with a stray unit would earn it.
                mark = wrong["dimension"] if inside else Mark("wrong", reason="dimension")
            elif inside:
                mark = correct
            elif row in followed:
                mark = following(followed[row], reasons.get(row, ""))
            else:
                mark = wrong[reasons.get(row, "")]
            marks.append(mark)
        return marks


def _settled(paper: Paper, choice: int) -> Paper:
    readings = {
        label: replace(reading, kind="number", values=(reading.values[choice],))
        if reading.kind == "ambiguous"
        else reading
        for label, reading in paper.readings.items()
    }
    return Paper(paper.variants, readings)


def _either(first: Mark, second: Mark, reading: Reading) -> Mark:
    if reading.kind == "ambiguous" and first.status != second.status:
        return Mark("review", reason="ambiguous")
    return max(first, second, key=lambda mark: (mark.points, bool(mark.reason)))
