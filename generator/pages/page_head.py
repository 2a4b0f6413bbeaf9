"""The head of a student's document."""

from collections.abc import Iterable

from varisheet.generator.base.words import breakable
from varisheet.generator.documents.blocks import Block, Document
from varisheet.generator.record.schema import Record, Student

_LONGEST_WORD_OF_A_NAME = 28


def student_document(
    kind: str, subtitle: str, blocks: Iterable[Block], record: Record, student: Student
) -> Document:
    """Put the homework's and the student's head over `blocks`. Feedback shows no due date."""
    due = "" if kind == "feedback" else record.due
    name = breakable(student.name, _LONGEST_WORD_OF_A_NAME)
    return Document(
        kind, record.title, tuple(blocks), subtitle, record.course, due, name, student.id, student.code
    )
