"""The whole class's results in a few pages, for marking on paper."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from varisheet.generator.base.rounding import latex_number, round_for_display
from varisheet.generator.base.units import latex_unit
from varisheet.generator.documents.blocks import Block, Document, Heading, Line, Math, Styled, Table
from varisheet.generator.documents.sizes import line_width_em
from varisheet.generator.record.schema import Question, Record, Student, Variant
from varisheet.generator.wording import Wording

_ROOM_EM = 38
_CELL_GAP_EM = 1.5
# An engine needs about a megabyte for each student of a table.
_MOST_STUDENTS = 350


def answer_tables(record: Record, headings: Sequence[Heading], wording: Wording) -> list[Document]:
    """One document, or several for a very large class."""
    students = [student for student in record.students if student.on_roster]
    groups = [students[start : start + _MOST_STUDENTS] for start in range(0, len(students), _MOST_STUDENTS)]
    subtitle = wording("table.subtitle")
    return [
        Document(
            "table", record.title, tuple(_blocks(record, group, headings, wording)), subtitle, record.course
        )
        for group in groups
    ]


def _blocks(
    record: Record, students: list[Student], headings: Sequence[Heading], wording: Wording
) -> Iterator[Block]:
    people: list[Line] = [(wording("head.name"),), *((f"{s.id}  {s.name}".strip(),) for s in students)]
    codes: list[Line] = [(wording("head.variant"),), *((student.code,) for student in students)]
    for index, (heading, problem) in enumerate(zip(headings, record.problems, strict=True)):
        yield heading
        variants = [student.variants[index] for student in students]
        for group in _side_by_side([_column(question, variants) for question in problem.questions]):
            header, *rows = zip(people, codes, *group, strict=True)
            yield Table("pl" + "r" * len(group), tuple(rows), header, small=True)


def _column(question: Question, variants: list[Variant]) -> list[Line]:
    unit = rf"\ [{latex_unit(question.unit)}]" if question.unit else ""
    keys = [round_for_display(Fraction(variant.answers[question.name])) for variant in variants]
    return [(Styled("strong", (question.label,)), Math(unit)), *((Math(latex_number(key)),) for key in keys)]


def _side_by_side(columns: list[list[Line]]) -> Iterator[list[list[Line]]]:
    """As many columns at a time as leave room for the names."""
    group: list[list[Line]] = []
    used = 0.0
    for column in columns:
        width = max(map(line_width_em, column)) + _CELL_GAP_EM
        if group and used + width > _ROOM_EM:
            yield group
            group, used = [], 0.0
        group.append(column)
        used += width
    yield group
