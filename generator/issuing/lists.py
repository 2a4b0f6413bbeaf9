"""The CSV files and other lists of an output folder."""

from collections.abc import Iterator, Sequence

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.issuing.changes import KeyChange
from varisheet.generator.pages.question_text import plain_question
from varisheet.generator.record.schema import Record
from varisheet.generator.tables.csv_output import csv_bytes
from varisheet.generator.wording import Wording

FORM_QUESTIONS = "teacher/form-questions.txt"


def csv_files(record: Record) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the contents of each file."""
    for student in record.students:
        questions = record.questions_on(student.variants).values()
        rows = [
            (student.id, question.label, "", question.unit) for question in questions if question.is_typed
        ]
        header = "student_id", "question", "answer", "unit"
        yield f"students/{student.file_stem}.csv", csv_bytes([header, *rows])
    labels = record.typed_labels
    blanks = [(s.id, s.name, *[""] * len(labels)) for s in record.students if s.on_roster]
    yield "teacher/submissions.csv", csv_bytes([("student_id", "name", *labels), *blanks])
    yield "teacher/givens.csv", csv_bytes(_givens(record))
    yield "teacher/answers.csv", csv_bytes(_answers(record))


def form_questions(record: Record, wording: Wording) -> bytes:
    """Write the titles of a web form's fields, a line for each, in the shape that `grade` reads."""
    titles = [wording("form.id"), wording("form.name"), wording("form.variant")]
    typed = record.typed_labels
    for slot in record.slots:
        asked = [
            {one.label: plain_question(one, problem, wording) for one in problem.typed_questions}
            for problem in slot.alternatives
        ]
        for label in (label for label in slot.labels if label in typed):
            title, *others = {own.get(label, "") for own in asked}
            titles.append(f"{label}) {wording('form.as_on_the_sheet')}" if others else title)
    return "".join(f"{title}\r\n" for title in titles).encode()


def key_changes_csv(changes: Sequence[KeyChange]) -> bytes:
    rows = []
    for student, asked, old, new in changes:
        kind = kind_of(question := asked.as_number())
        rows.append((student, question.label, kind.spell(old), kind.spell(new), question.unit))
    return csv_bytes([("student_id", "question", "old", "new", "unit"), *rows])


def _givens(record: Record) -> Iterator[Sequence[object]]:
    yield "student_id", "problem", "exercise", "name", "value", "unit", "structure"
    for student in record.students:
        for (index, _), problem, variant in record.problems_on(student.variants):
            for name, unit in problem.given_units.items():
                yield (
                    student.id,
                    index + 1,
                    problem.exercise,
                    name,
                    variant.givens[name],
                    unit,
                    problem.structure,
                )


def _answers(record: Record) -> Iterator[Sequence[object]]:
    yield "student_id", "question", "exercise", "name", "value", "unit", "structure"
    for student in record.students:
        for _, problem, variant in record.problems_on(student.variants):
            for question in problem.questions:
                key = question.name, kind_of(question).spell(variant), question.unit
                yield student.id, question.label, problem.exercise, *key, problem.structure
