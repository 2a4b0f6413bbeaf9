"""The results as CSV files. Other programs rely on the names and the order of the first columns."""

from collections.abc import Iterator, Sequence
from itertools import repeat

from varisheet.generator.record.schema import to_float
from varisheet.generator.tables.csv_output import csv_bytes
from varisheet.grader.marking.marks import Mark, converted
from varisheet.grader.results.outcome import Outcome, numbers_read, points_text

Rows = Iterator[Sequence[str]]


def csv_files(outcome: Outcome) -> dict[str, bytes]:
    tables = {"grades": grade_rows, "details": detail_rows, "review": review_rows, "similar": similar_rows}
    return {f"{name}.csv": csv_bytes(rows(outcome)) for name, rows in tables.items()}


def grade_rows(outcome: Outcome) -> Rows:
    labels = [question.label for question in outcome.record.questions]
    graded = bool(outcome.record.marking.grade_boundaries)
    yield ["student_id", "name", "points", "max_points", "percent", *labels, "submitted", *["grade"] * graded]
    points = [converted(marks, lambda mark: points_text(mark.points)) for _, marks in outcome.marked_columns]
    for script, *by_question in zip(outcome.scripts, *points, strict=True):
        yield [
            script.student.id,
            script.student.name,
            points_text(script.points),
            points_text(outcome.max_points),
            points_text(outcome.percent(script), 2),
            *by_question,
            script.submitted,
            *[outcome.letter(script)] * graded,
        ]


def detail_rows(outcome: Outcome) -> Rows:
    yield [
        *("student_id", "question", "typed", "value", "expected", "unit", "status", "reason", "points"),
        *("follows", "overridden", "note"),
    ]
    ids = [script.student.id for script in outcome.scripts]
    by_question = [
        zip(
            ids,
            repeat(column.question.label),
            [reading.typed for reading in column.readings],
            numbers_read(column, 15),
            [f"{key:.15g}" for key in column.keys.tolist()],
            repeat(column.question.unit),
            converted(marks, _mark_cells),
        )
        for column, marks in outcome.marked_columns
    ]
    for answers in zip(*by_question, strict=True):
        yield from (answer[:-1] + answer[-1] for answer in answers)


def _mark_cells(mark: Mark) -> tuple[str, ...]:
    overridden = "yes" if mark.overridden else ""
    return mark.status, mark.reason, points_text(mark.points), " ".join(mark.follows), overridden, mark.note


def review_rows(outcome: Outcome) -> Rows:
    """Starts with the columns of an overrides file, so that a filled-in copy is one."""
    yield [
        *("student_id", "question", "points", "note", "typed", "expected", "unit", "max_points"),
        *("kind", "message", "source"),
    ]
    for item in outcome.review:
        key = ["", "", ""]
        if answer := outcome.answer_under_review(item):
            question = answer.question
            key = [f"{to_float(answer.key):.6g}", question.unit, points_text(question.max_points)]
        yield [item.student_id, item.question, "", "", item.typed, *key, item.kind, item.message, item.source]


def similar_rows(outcome: Outcome) -> Rows:
    yield ["student_id", "other_id", "questions", "chance"]
    for found in outcome.similar:
        yield [found.student_id, found.other_id, " ".join(found.questions), f"{found.chance:.2g}"]
