"""All that one grading run found, as the writers of results need it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple

from varisheet.generator.answers.reading import Reading
from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.messages import Message
from varisheet.generator.base.rounding import as_fraction
from varisheet.generator.documents.plain_text import plain_text
from varisheet.generator.files.digests import digest
from varisheet.generator.record.schema import Problem, Question, Record, Variant
from varisheet.grader.marking.borrowing import Similarity
from varisheet.grader.marking.column import Column
from varisheet.grader.marking.difficulty import Comparison
from varisheet.grader.marking.marks import Mark, Script, marks_in
from varisheet.grader.marking.review import ReviewItem, possible_owners
from varisheet.grader.marking.statistics import ProblemStatistics


class MarkedAnswer(NamedTuple):
    question: Question
    reading: Reading
    mark: Mark
    variant: Variant


def answers_to(problem: Problem, variant: Variant, script: Script) -> Iterator[MarkedAnswer]:
    for question in problem.questions:
        label = question.label
        yield MarkedAnswer(question, script.reading(label), script.marks[label], variant)


@dataclass(frozen=True)
class Outcome:
    record: Record
    scripts: list[Script]
    columns: list[Column]
    statistics: list[ProblemStatistics]
    comparisons: list[Comparison]
    review: list[ReviewItem]
    similar: list[Similarity]
    notes: list[Message]
    warnings: list[Message]
    typed_at: dict[str, str]
    """As in `Collected`."""
    keys_for_all: bool = False

    @cached_property
    def max_points(self) -> Fraction:
        return self.record.max_points

    @cached_property
    def extra_columns(self) -> list[str]:
        """The last columns of the grades. Each is there only if it has something to say."""
        wanted = {
            "grade": bool(self._boundaries),
            "on_roster": not all(script.student.on_roster for script in self.scripts),
            "section": bool(self.record.sections),
            "penalty": any(script.penalty.points for script in self.scripts),
            "bonus": any(script.bonus.points for script in self.scripts),
        }
        return [name for name, is_wanted in wanted.items() if is_wanted]

    def extra_cells(self, script: Script) -> dict[str, str | Fraction]:
        cells: dict[str, str | Fraction] = {
            "grade": self.letter(script),
            "on_roster": "yes" if script.student.on_roster else "no",
            "section": script.student.section,
            "penalty": script.penalty.points,
            "bonus": script.bonus.points,
        }
        return {name: cells[name] for name in self.extra_columns}

    @cached_property
    def unread(self) -> set[str]:
        """The students with no marked work, though something on the review list may be theirs."""
        return {script.student.id for script in self.scripts if not script.is_assessed} & possible_owners(
            self.review
        )

    @cached_property
    def by_id(self) -> dict[str, Script]:
        return {script.student.id: script for script in self.scripts}

    @cached_property
    def marked_columns(self) -> list[tuple[Column, Sequence[Mark]]]:
        """The class question by question, which is the quick way through a large one."""
        return [(column, marks_in(column, self.scripts)) for column in self.columns]

    @cached_property
    def fingerprints(self) -> dict[str, str]:
        """Of what each student's feedback says, by id, to tell when an earlier PDF has become untrue."""
        return {script.student.id: self._fingerprint(script) for script in self.scripts}

    def _fingerprint(self, script: Script) -> str:
        answers = [
            (q.label, q.tolerance, reading.typed, mark, own.answers.get(q.name))
            for q, reading, mark, own in self.answers(script)
        ]
        shown = script.is_in_class, self.shows_keys(script), script.student.id in self.unread
        sums = self.letter(script), self.max_points, script.penalty, script.bonus
        return digest(repr((answers, script.submitted, sums, shown)))

    def shows_keys(self, script: Script) -> bool:
        """Tell whether a student's feedback has the right values. One with no work may yet hand some in."""
        return script.is_assessed or self.keys_for_all

    def answers(self, script: Script) -> Iterator[MarkedAnswer]:
        for _, problem, variant in self.record.problems_on(script.student.variants):
            yield from answers_to(problem, variant, script)

    def answer_under_review(self, item: ReviewItem) -> MarkedAnswer | None:
        if not (item.student_id and item.question):
            return None
        answers = self.answers(self.by_id[item.student_id])
        return next(answer for answer in answers if answer.question.label == item.question)

    def key_under_review(self, item: ReviewItem) -> str:
        """Spell the key of an answer under review: a number to six digits, or an option with its words."""
        if (answer := self.answer_under_review(item)) and answer.question.options:
            return plain_text(kind_of(answer.question).show(answer.variant))
        return self._short_keys[item.question][item.student_id]

    def percent(self, script: Script) -> Fraction:
        return self._percents[script.student.id]

    def letter(self, script: Script) -> str:
        """Give the letter for the percentage as it is shown, to two decimals, or "" if it reaches none."""
        if not self._boundaries:
            return ""
        percent = Fraction(points_text(self.percent(script), 2))
        return next((letter for least, letter in self._boundaries if percent >= least), "")

    @cached_property
    def _short_keys(self) -> dict[str, dict[str, str]]:
        keys: dict[str, dict[str, str]] = {label: {} for label in self.record.labels}
        for group, question, _, judged in self.columns:
            ids = (self.scripts[row].student.id for row in group.rows)
            keys[question.label].update(zip(ids, judged.expected(6), strict=True))
        return keys

    @cached_property
    def _percents(self) -> dict[str, Fraction]:
        scale = 100 / self.max_points if self.max_points else 0
        return {script.student.id: script.points * scale for script in self.scripts}

    @cached_property
    def _boundaries(self) -> list[tuple[Fraction, str]]:
        boundaries = self.record.marking.grade_boundaries
        return sorted(((as_fraction(least), letter) for letter, least in boundaries.items()), reverse=True)


def points_text(points: Fraction, decimals: int = 4) -> str:
    """Write points rounded half up, with no trailing zeros."""
    return _points_text(points.numerator, points.denominator, decimals)


@lru_cache(maxsize=4096)
def _points_text(top: int, bottom: int, decimals: int) -> str:
    whole, rest = divmod((2 * top * 10**decimals + bottom) // (2 * bottom), 10**decimals)
    return f"{whole}.{rest:0{decimals}}".rstrip("0").rstrip(".")
