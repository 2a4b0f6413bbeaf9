"""The head of a student's document."""

from collections.abc import Iterable

from varisheet.generator.base.words import breakable
from varisheet.generator.documents.blocks import Block, Document
from varisheet.generator.record.schema import Record, Student

_LONGEST_WORD_OF_A_NAME = 28


def printed_name(student: Student) -> str:
    return breakable(student.name, _LONGEST_WORD_OF_A_NAME)


def student_document(
    kind: str, subtitle: str, blocks: Iterable[Block], record: Record, student: Student
) -> Document:
    """Put the homework's and the student's head over `blocks`. Feedback shows no due date."""
    due = "" if kind == "feedback" else record.due
    name = printed_name(student)
    return Document(
        kind, record.title, tuple(blocks), subtitle, record.course, due, name, student.id, student.code
    )
