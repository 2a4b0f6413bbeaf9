"""`report.html`: one file that needs no network. Its script builds the class table from embedded data."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, get_args

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from varisheet.generator.base.messages import TEMPLATES
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.base.words import shorten
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.generator.pages.question_text import question_line
from varisheet.generator.wording import Wording
from varisheet.grader.marking.column import Column
from varisheet.grader.marking.marks import STATUSES, Mark, Script, converted
from varisheet.grader.marking.review import ReviewItem, ReviewKind
from varisheet.grader.results.outcome import Outcome, points_text
from varisheet.grader.results.phrases import reason_name, slip_name
from varisheet.grader.submissions.submission import Submission

_BANDS = 10
_LONGEST_TYPED = 200


def report_bytes(outcome: Outcome, wording: Wording) -> bytes:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "report"),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    html = HtmlWriter(wording)
    environment.filters |= {
        "markup": lambda text: html.line(parse_line(text)),
        "asked_in": lambda question, problem: html.line(question_line(question, problem)),
        "number": lambda value, form: "–" if value is None else wording.number(format(value, form)),
        "unit": pretty_unit,
        "shorten": lambda text: shorten(text, _LONGEST_TYPED),
        "slip_name": lambda slip: slip_name(slip, wording),
    }
    percents = [outcome.percent(script) for script in outcome.scripts if script.is_assessed]
    rough = [float(percent) for percent in percents]
    page = environment.get_template("report.html.j2").render(
        w=wording,
        outcome=outcome,
        record=outcome.record,
        statuses=STATUSES,
        assessed=len(percents),
        mean=statistics.fmean(rough) if rough else None,
        median=statistics.median(rough) if rough else None,
        bands=_bands(percents),
        letters=Counter(outcome.letter(script) for script in outcome.scripts if script.is_assessed),
        review=_by_kind(outcome.review),
        data=_class_data(outcome, wording),
    )
    return page.encode(errors="replace")


def _bands(percents: list[Fraction]) -> list[int]:
    counts = Counter(min(percent * _BANDS // 100, _BANDS - 1) for percent in percents)
    return [counts[band] for band in range(_BANDS)]


def _by_kind(items: list[ReviewItem]) -> dict[str, list[ReviewItem]]:
    groups = defaultdict(list)
    for item in items:
        groups[item.kind].append(item)
    return {kind: groups[kind] for kind in get_args(ReviewKind) if kind in groups}


def _class_data(outcome: Outcome, wording: Wording) -> dict[str, Any]:
    return {
        "words": wording.section("results") | wording.section("report"),
        "decimalMark": wording.number("."),
        "graded": bool(outcome.record.marking.grade_boundaries),
        "extras": [name for name in outcome.extra_columns if name in ("section", "penalty", "bonus")],
        "labels": outcome.record.labels,
        "questions": [_question_data(column, marks, wording) for column, marks in outcome.marked_columns],
        "students": [_student_data(outcome, script) for script in outcome.scripts],
    }


def _question_data(column: Column, marks: Sequence[Mark], wording: Wording) -> dict[str, Any]:
    """Gather a column for the script: an entry for each student of `rows`. `markOf` points into `marks`."""
    distinct: dict[Mark, int] = {}
    positions = converted(marks, lambda mark: distinct.setdefault(mark, len(distinct)))
    return {
        "label": column.question.label,
        "unit": pretty_unit(column.question.unit),
        "points": points_text(column.question.max_points, 2),
        "rows": column.group.rows,
        "typed": [reading.typed[:_LONGEST_TYPED] for reading in column.readings],
        "values": column.judged.read_as(6),
        "keys": column.judged.expected(6),
        "markOf": positions,
        "marks": [
            mark._asdict()
            | {"cause": str(mark.cause or "")}
            | {"points": points_text(mark.points, 2), "reason": reason_name(mark.reason, wording)}
            for mark in distinct
        ],
    }


def _student_data(outcome: Outcome, script: Script) -> dict[str, Any]:
    return {
        "id": script.student.id,
        "name": script.student.name,
        "points": points_text(script.points, 2),
        "percent": points_text(outcome.percent(script), 2),
        "grade": outcome.letter(script),
        "submitted": script.submitted,
        "section": script.student.section,
        "penalty": points_text(script.penalty.points, 2),
        "bonus": points_text(script.bonus.points, 2),
        "source": _origin(script.submission) if script.submission else "",
        "passedOver": [[_origin(other), points_text(points, 2)] for other, points in script.passed_over],
    }


def _origin(submission: Submission) -> str:
    return submission.source + (f", {submission.time:%Y-%m-%d %H:%M}" if submission.time else "")
