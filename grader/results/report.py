"""`report.html`: one file that needs no network. Its script builds the class table from embedded data."""

import statistics
from collections import Counter, defaultdict
from fractions import Fraction
from typing import Any, get_args

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from varisheet.generator.documents.markup import parse_line
from varisheet.generator.tables.words import shorten
from varisheet.generator.units import pretty_unit
from varisheet.generator.wording import TEMPLATES, Wording
from varisheet.generator.writers.html import HtmlWriter
from varisheet.grader.marking.column import to_float
from varisheet.grader.marking.marks import STATUSES, Script
from varisheet.grader.marking.review import Kind, ReviewItem
from varisheet.grader.results.outcome import Answer, Outcome, points_text
from varisheet.grader.results.phrases import reason_name, slip_name
from varisheet.grader.submissions.model import Submission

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
        "number": lambda value, form: "–" if value is None else wording.number(format(value, form)),
        "unit": pretty_unit,
        "shorten": lambda text: shorten(text, _LONGEST_TYPED),
        "slip_name": lambda slip: slip_name(slip, wording),
        "to_float": to_float,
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
        by_label={one.question.label: one for one in outcome.statistics},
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
    return {kind: groups[kind] for kind in get_args(Kind) if kind in groups}


def _class_data(outcome: Outcome, wording: Wording) -> dict[str, Any]:
    reasons = {mark.reason for script in outcome.scripts for mark in script.marks.values()}
    return {
        "words": wording.section("results") | wording.section("report"),
        "decimalMark": wording.number("."),
        "reasons": {reason: reason_name(reason, wording) for reason in sorted(reasons)},
        "graded": bool(outcome.record.marking.grade_boundaries),
        "questions": [
            {"label": one.label, "unit": pretty_unit(one.unit), "points": points_text(one.max_points, 2)}
            for one in outcome.record.questions
        ],
        "students": [_student_data(outcome, script) for script in outcome.scripts],
    }


def _student_data(outcome: Outcome, script: Script) -> dict[str, Any]:
    return {
        "id": script.student.id,
        "name": script.student.name,
        "points": points_text(script.points, 2),
        "percent": points_text(outcome.percent(script), 2),
        "grade": outcome.letter(script),
        "submitted": script.submitted,
        "source": _origin(script.submission) if script.submission else "",
        "passedOver": [[_origin(other), points_text(points, 2)] for other, points in script.passed_over],
        "answers": [_answer_data(answer) for answer in outcome.answers(script)],
    }


def _origin(submission: Submission) -> str:
    return submission.source + (f", {submission.time:%Y-%m-%d %H:%M}" if submission.time else "")


def _answer_data(answer: Answer) -> list[object]:
    """A list in the order that report.js unpacks: names would triple the size of a large report."""
    _, reading, mark, key = answer
    typed = reading.typed[:_LONGEST_TYPED]
    value = f"{float(reading.values[0]):.6g}" if reading.kind == "number" else ""
    data: list[object] = [mark.status, points_text(mark.points, 2), typed, value, f"{to_float(key):.6g}"]
    if mark.reason or mark.follows or mark.overridden or mark.note:
        data += [mark.reason, ", ".join(mark.follows), mark.overridden, mark.note]
    return data
