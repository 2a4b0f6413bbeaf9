"""The CSV files of an output folder."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.issuing.changes import KeyChange
from varisheet.generator.record.schema import Record
from varisheet.generator.tables.csv_output import csv_bytes


def csv_files(record: Record) -> Iterator[tuple[str, bytes]]:
    """Each file's name and contents."""
    questions = record.questions
    for student in record.students:
        rows = [(student.id, question.label, "", question.unit) for question in questions]
        yield (
            f"students/{student.file_stem}.csv",
            csv_bytes([("student_id", "question", "answer", "unit"), *rows]),
        )
    labels = [question.label for question in questions]
    blanks = [(s.id, s.name, *[""] * len(labels)) for s in record.students if s.on_roster]
    yield "teacher/submissions.csv", csv_bytes([("student_id", "name", *labels), *blanks])
    yield "teacher/givens.csv", csv_bytes(_givens(record))
    yield "teacher/answers.csv", csv_bytes(_answers(record))


def key_changes_csv(changes: Sequence[KeyChange]) -> bytes:
    rows = [(c.student_id, c.question, decimal_text(c.old), decimal_text(c.new), c.unit) for c in changes]
    return csv_bytes([("student_id", "question", "old", "new", "unit"), *rows])


def _givens(record: Record) -> Iterator[Sequence[object]]:
    yield "student_id", "problem", "exercise", "name", "value", "unit"
    for student in record.students:
        for number, (problem, variant) in enumerate(zip(record.problems, student.variants, strict=True), 1):
            for name, unit in problem.given_units.items():
                yield student.id, number, problem.exercise, name, variant.givens[name], unit


def _answers(record: Record) -> Iterator[Sequence[object]]:
    yield "student_id", "question", "exercise", "name", "value", "unit"
    for student in record.students:
        for problem, variant in zip(record.problems, student.variants, strict=True):
            for question in problem.questions:
                value = decimal_text(Fraction(variant.answers[question.name]))
                yield student.id, question.label, problem.exercise, question.name, value, question.unit
