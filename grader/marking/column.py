"""The class's answers, question by question."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from varisheet.generator.answers.kind import Judgement
from varisheet.generator.answers.reading import Reading
from varisheet.generator.answers.registry import kind_of
from varisheet.generator.record.schema import Group, Question, Record, Variant


class Paper(NamedTuple):
    """Answers by label, with the numbers that they are to be marked against."""

    variants: Sequence[Variant]
    readings: Mapping[str, Reading]


class Column(NamedTuple):
    """The answers to one question, from the papers that have its problem."""

    group: Group
    question: Question
    readings: list[Reading]
    judged: Judgement

    @property
    def slot_and_exercise(self) -> tuple[int, str]:
        """What the columns of a family's members have in common."""
        return self.group.position[0], self.group.problem.exercise


def columns_of(record: Record, papers: Sequence[Paper]) -> list[Column]:
    """Judge the papers, a column for each question of each problem."""
    columns = []
    for group in record.groups([paper.variants for paper in papers]):
        for question in group.problem.questions:
            readings = [papers[row].readings[question.label] for row in group.rows]
            judged = kind_of(question).judge(group.variants, readings)
            columns.append(Column(group, question, readings, judged))
    return columns
