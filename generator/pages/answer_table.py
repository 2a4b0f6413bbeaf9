"""The whole class's results, student by student, for marking on paper."""

import math
from collections.abc import Iterator, Mapping, Sequence

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.documents.blocks import Block, Document, Heading, Line, Paragraph, Styled, Table
from varisheet.generator.documents.sizes import CELL_GAP_EM, line_width_em
from varisheet.generator.pages.page_head import printed_name
from varisheet.generator.record.schema import Position, Record, Student
from varisheet.generator.wording import Wording

_LINE_EM, _ROOM_EM = 44, 57.5
"""The width of the page in ordinary type, and in small."""
_MOST_ACROSS = 4
_MOST_ROWS = 40
"""A table stays on one page, so a student with more answers has several."""
# An engine needs about a megabyte for each student of a table.
_MOST_STUDENTS = 350

_Entry = tuple[Line, Line, Line]
"""A label, its key, and what is accepted."""


def answer_tables(record: Record, headings: Mapping[Position, Heading], wording: Wording) -> list[Document]:
    """Compose one document, or several for a very large class."""
    students = [student for student in record.students if student.on_roster]
    groups = [students[start : start + _MOST_STUDENTS] for start in range(0, len(students), _MOST_STUDENTS)]
    titles = dict.fromkeys(Paragraph(heading.content) for heading in headings.values())
    opening = (*titles, Paragraph((Styled("emphasis", (wording("table.legend"),)),)))
    tables = [(*opening, *_blocks(record, group, wording)) for group in groups]
    return [
        Document("table", record.title, table, wording("table.subtitle"), record.course) for table in tables
    ]


def _blocks(record: Record, students: list[Student], wording: Wording) -> Iterator[Block]:
    sheets = [list(_entries(record, student, wording)) for student in students]
    # Every student's table has the same columns, and as many of them as fit.
    for across in range(_MOST_ACROSS, 0, -1):
        tables = [_in_columns(entries, across) for entries in sheets]
        columns = zip(*(row for rows in tables for row in rows), strict=True)
        widths = tuple(max(map(line_width_em, set(column))) for column in columns)
        if sum(widths) + CELL_GAP_EM * (len(widths) - 1) <= _ROOM_EM:
            break
    for student, rows in zip(students, tables, strict=True):
        caption = _caption(record, student)
        # A table's lines are ragged, and so can break between the long pieces of a name.
        yield (
            Table("p", ((caption,),)) if line_width_em(caption) > _LINE_EM else Paragraph(caption, leads=True)
        )
        for start in range(0, len(rows), _MOST_ROWS):
            yield Table("lrl" * across, rows[start : start + _MOST_ROWS], small=True, widths_em=widths)


def _entries(record: Record, student: Student, wording: Wording) -> Iterator[_Entry]:
    for _, problem, variant in record.problems_on(student.variants):
        for question in problem.typed_questions:
            yield (Styled("strong", (question.label,)),), *kind_of(question).in_brief(variant, wording)


def _in_columns(entries: Sequence[_Entry], across: int) -> tuple[tuple[Line, ...], ...]:
    count = math.ceil(len(entries) / across)
    padded = [*entries, *[((), (), ())] * (count * across - len(entries))]
    return tuple(tuple(cell for entry in padded[row::count] for cell in entry) for row in range(count))


def _caption(record: Record, student: Student) -> Line:
    """Name the student and their variant, and which exercise they have of each pool."""
    pooled = [
        problem.exercise
        for (index, _), problem, _ in record.problems_on(student.variants)
        if any(other.exercise != problem.exercise for other in record.slots[index].alternatives)
    ]
    who = f"{student.id}  {printed_name(student)}".strip()
    return Styled("strong", (who,)), "".join(f" · {detail}" for detail in (student.code, *pooled))
