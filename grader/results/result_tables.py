"""The results as CSV files. Other programs rely on the names and the order of the first columns."""

from collections.abc import Iterator, Sequence
from itertools import chain

from varisheet.generator.tables.csv_output import csv_bytes
from varisheet.grader.marking.marks import Mark, converted
from varisheet.grader.results.outcome import Outcome, points_text

Rows = Iterator[Sequence[str]]


def csv_files(outcome: Outcome) -> dict[str, bytes]:
    tables = {"grades": grade_rows, "details": detail_rows, "review": review_rows, "similar": similar_rows}
    return {f"{name}.csv": csv_bytes(rows(outcome)) for name, rows in tables.items()}


def grade_rows(outcome: Outcome) -> Rows:
    labels = outcome.record.labels
    yield [
        "student_id",
        "name",
        "points",
        "max_points",
        "percent",
        *labels,
        "submitted",
        *outcome.extra_columns,
    ]
    for script in outcome.scripts:
        row = [script.student.id, script.student.name, points_text(script.points)]
        row += [points_text(outcome.max_points), points_text(outcome.percent(script), 2)]
        row += [points_text(mark.points) if mark else "" for mark in map(script.marks.get, labels)]
        row.append(script.submitted)
        row += [
            one if isinstance(one, str) else points_text(one) for one in outcome.extra_cells(script).values()
        ]
        yield row


def detail_rows(outcome: Outcome) -> Rows:
    yield [
        *("student_id", "question", "typed", "value", "expected", "unit", "status", "reason", "points"),
        *("follows", "overridden", "note", "slip"),
    ]
    by_student: list[list[tuple[str, ...]]] = [[] for _ in outcome.scripts]
    for (group, question, readings, judged), marks in outcome.marked_columns:
        mark_cells = converted(marks, _mark_cells)
        cells = zip(readings, judged.read_as(15), judged.expected(15), mark_cells, strict=True)
        for row, (reading, value, key, mark) in zip(group.rows, cells, strict=True):
            student = outcome.scripts[row].student.id
            by_student[row].append((student, question.label, reading.typed, value, key, question.unit, *mark))
    yield from chain.from_iterable(by_student)


def _mark_cells(mark: Mark) -> tuple[str, ...]:
    overridden = "yes" if mark.overridden else ""
    follows, slip = " ".join(mark.follows), str(mark.cause or "")
    return mark.status, mark.reason, points_text(mark.points), follows, overridden, mark.note, slip


def review_rows(outcome: Outcome) -> Rows:
    """List the review items. The first columns are an overrides file's, so a filled-in copy is one."""
    yield [
        *("student_id", "question", "points", "note", "typed", "expected", "unit", "max_points"),
        *("kind", "message", "source", "other_ids", "code"),
    ]
    for item in outcome.review:
        key = ["", "", ""]
        if answer := outcome.answer_under_review(item):
            question = answer.question
            key = [outcome.key_under_review(item), question.unit, points_text(question.max_points)]
        about = item.kind, item.message, item.source, "; ".join(item.other_ids), item.code
        yield [item.student_id, item.question, "", "", item.typed, *key, *about]


def similar_rows(outcome: Outcome) -> Rows:
    yield ["student_id", "other_id", "questions", "chance"]
    for found in outcome.similar:
        yield [found.student_id, found.other_id, " ".join(found.questions), f"{found.chance:.2g}"]
