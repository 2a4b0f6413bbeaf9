"""The results as CSV files. Other programs rely on the names and the order of the first columns."""

from collections.abc import Iterator

from varisheet.generator.tables.writing import csv_bytes
from varisheet.grader.marking.column import to_float
from varisheet.grader.results.outcome import Outcome, points_text

Rows = Iterator[list[str]]


def csv_files(outcome: Outcome) -> dict[str, bytes]:
    tables = {"grades": grade_rows, "details": detail_rows, "review": review_rows, "similar": similar_rows}
    return {f"{name}.csv": csv_bytes(rows(outcome)) for name, rows in tables.items()}


def grade_rows(outcome: Outcome) -> Rows:
    labels = [question.label for question in outcome.record.questions]
    graded = bool(outcome.record.marking.grade_boundaries)
    yield ["student_id", "name", "points", "max_points", "percent", *labels, "submitted", *["grade"] * graded]
    for script in outcome.scripts:
        yield [
            script.student.id,
            script.student.name,
            points_text(script.points),
            points_text(outcome.max_points),
            points_text(outcome.percent(script), 2),
            *(points_text(mark.points) for mark in script.marks.values()),
            script.submitted,
            *[outcome.letter(script)] * graded,
        ]


def detail_rows(outcome: Outcome) -> Rows:
    yield [
        *("student_id", "question", "typed", "value", "expected", "unit", "status", "reason", "points"),
        *("follows", "overridden", "note"),
    ]
    for script in outcome.scripts:
        for question, reading, mark, key in outcome.answers(script):
            yield [
                script.student.id,
                question.label,
                reading.typed,
                f"{float(reading.values[0]):.15g}" if reading.kind == "number" else "",
                f"{to_float(key):.15g}",
                question.unit,
                mark.status,
                mark.reason,
                points_text(mark.points),
                " ".join(mark.follows),
                "yes" if mark.overridden else "",
                mark.note,
            ]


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
