"""Giving each answer its status, reason and points."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import groupby

from varisheet.generator.answers.kind import Verdict
from varisheet.generator.answers.reading import Reading
from varisheet.generator.base.rounding import as_fraction
from varisheet.generator.record.schema import Record
from varisheet.grader.marking.column import Column, Paper, columns_of
from varisheet.grader.marking.follow_through.findings import Followed, Following
from varisheet.grader.marking.follow_through.follower import Follower
from varisheet.grader.marking.marks import Mark, Marks


class Marker:
    def __init__(self, record: Record, follower: Follower) -> None:
        self._record, self._follower = record, follower
        self._follow_share = as_fraction(record.marking.follow_through)
        self._shares = {reason: as_fraction(share) for reason, share in record.marking.partial_credit.items()}

    def mark(self, papers: Sequence[Paper]) -> list[Marks]:
        return self.mark_columns(papers, columns_of(self._record, papers)) if papers else []

    def settled(self, papers: Sequence[Paper]) -> list[Paper]:
        """Take a paper's ambiguous answers in one way, where several are then right and none otherwise.

        A student who types both `42,059` and `16,925` means the same by each comma.
        """
        doubtful = {row: labels for row, paper in enumerate(papers) if len(labels := _ambiguous(paper)) > 1}
        ways = [[_settled(papers[row], choice) for row in doubtful] for choice in (0, 1)]
        marked, result = list(map(self.mark, ways)), list(papers)
        for at, (row, labels) in enumerate(doubtful.items()):
            right = [sum(marks[at][label].status == "correct" for label in labels) for marks in marked]
            if max(right) > 1 and not min(right):
                result[row] = ways[right.index(max(right))][at]
        return result

    def mark_columns(self, papers: Sequence[Paper], columns: Sequence[Column]) -> list[Marks]:
        """Mark papers that are already judged. One with ambiguous answers is marked under both readings."""
        marks: list[Marks] = [{} for _ in papers]
        for column, followed in self._with_follow_through(columns):
            for row, mark in zip(column.group.rows, self._marks_of(column, followed), strict=True):
                marks[row][column.question.label] = mark
        doubtful = [row for row, paper in enumerate(papers) if _ambiguous(paper)]
        firsts = self.mark([_settled(papers[row], 0) for row in doubtful])
        seconds = self.mark([_settled(papers[row], 1) for row in doubtful])
        for row, first, second in zip(doubtful, firsts, seconds, strict=True):
            readings = papers[row].readings
            marks[row] = {label: _either(first[label], second[label], readings[label]) for label in first}
        return marks

    def _with_follow_through(self, columns: Sequence[Column]) -> Iterator[tuple[Column, Followed]]:
        for _, of_problem in groupby(columns, key=lambda column: column.group.position):
            own = list(of_problem)
            followed = self._follower.follow(own) if self._follow_share else {}
            yield from ((column, followed.get(column.question.label, {})) for column in own)

    def _marks_of(self, column: Column, followed: Followed) -> list[Mark]:
        full = column.question.max_points

        @cache
        def mark(verdict: Verdict, following: Following | None) -> Mark:
            status, reason, may_earn, remark = verdict
            if status == "correct":
                return Mark(status, full, remark=remark)
            if status != "wrong" or not may_earn:
                return Mark(status, reason=reason)
            share = self._shares.get(reason, Fraction(0))
            if following:
                points, (labels, cause) = full * max(self._follow_share, share), following
                return Mark("follow_through", points, follows=labels, cause=cause, remark=remark)
            return Mark(status, full * share, reason, remark=remark)

        return [mark(verdict, followed.get(row)) for row, verdict in enumerate(column.judged.verdicts)]


def _ambiguous(paper: Paper) -> list[str]:
    return [label for label, reading in paper.readings.items() if reading.kind == "ambiguous"]


def _settled(paper: Paper, choice: int) -> Paper:
    """Take the first or the second reading of every ambiguous answer."""
    readings = {
        label: replace(reading, kind="number", values=(reading.values[choice],))
        if reading.kind == "ambiguous"
        else reading
        for label, reading in paper.readings.items()
    }
    return Paper(paper.variants, readings)


def _either(first: Mark, second: Mark, reading: Reading) -> Mark:
    """Give the better of an answer's marks under two readings, unless its own reading decides it."""
    if reading.kind == "ambiguous" and first.status != second.status:
        return Mark("review", reason="ambiguous")
    return max(first, second, key=lambda mark: (mark.points, bool(mark.reason)))
