"""`grades.xlsx`. Every cell is written with its type stated, so no text can become a formula or a link."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import xlsxwriter

from varisheet.generator.wording import Wording
from varisheet.grader.marking.marks import STATUSES, converted
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.phrases import slip_name

_STATUS_COLOURS = {"follow_through": "#DCE9F9", "wrong": "#FADCD9", "blank": "#E8E8E8", "review": "#FFE9A8"}
_SLIPS_SHOWN = 3
# The same marks then give the same bytes, and a regrade leaves an unchanged workbook alone.
_CREATED = datetime(2000, 1, 1)


def workbook_bytes(outcome: Outcome, wording: Wording) -> bytes:
    with new_workbook() as (book, data):
        sheets = _Sheets(book, outcome, wording)
        sheets.add_grades()
        sheets.add_questions()
        sheets.add_review()
    return data.getvalue()


@contextmanager
def new_workbook() -> Iterator[tuple[Any, io.BytesIO]]:
    """Yield a workbook, and the buffer that holds it once the block has ended."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        yield book, data


def add_table(book: Any, name: str, columns: Sequence[tuple[str, int]], rows: int, frozen: int) -> Any:
    """Add a sheet with these headings and widths, which can be filtered."""
    sheet, heading = book.add_worksheet(name), _heading(book, "#FFFFFF")
    for column, (text, width) in enumerate(columns):
        sheet.set_column(column, column, width)
        sheet.write_string(0, column, text, heading)
    sheet.freeze_panes(1, frozen)
    sheet.autofilter(0, 0, rows, len(columns) - 1)
    return sheet


def _heading(book: Any, colour: str) -> Any:
    return book.add_format({"bold": True, "bottom": 1, "bg_color": colour})


class _Sheets:
    def __init__(self, book: Any, outcome: Outcome, wording: Wording) -> None:
        self._book, self._outcome, self._wording = book, outcome, wording
        self._words = wording.section("results")
        self._decimals = book.add_format({"num_format": "0.00"})
        self._percent = book.add_format({"num_format": "0.0%"})
        tints = _STATUS_COLOURS.items()
        self._fills = {status: book.add_format({"bg_color": tint}) for status, tint in tints}

    def add_grades(self) -> None:
        outcome, words = self._outcome, self._words
        labels = outcome.record.labels
        columns = [(words["student_id"], 16), (words["name"], 30)]
        columns += [(words[key], 13) for key in ("points", "max_points", "percent")]
        columns += [(label, 7) for label in labels]
        submitted = len(columns)
        columns.append((words["submitted"], 14))
        columns += [(words[name], 16) for name in outcome.extra_columns]
        sheet = add_table(self._book, self._words["grades"], columns, len(outcome.scripts), frozen=2)
        full = float(outcome.max_points)
        for row, script in enumerate(outcome.scripts, 1):
            sheet.write_string(row, 0, script.student.id)
            sheet.write_string(row, 1, script.student.name)
            sheet.write_number(row, 2, float(script.points), self._decimals)
            sheet.write_number(row, 3, full, self._decimals)
            sheet.write_number(row, 4, float(outcome.percent(script)), self._decimals)
            sheet.write_string(row, submitted, words[f"submitted_as.{script.submitted}"])
            for column, (name, cell) in enumerate(outcome.extra_cells(script).items(), submitted + 1):
                if isinstance(cell, str):
                    sheet.write_string(
                        row, column, words[f"submitted_as.{cell}"] if name == "on_roster" else cell
                    )
                else:
                    sheet.write_number(row, column, float(cell), self._decimals)
        for (group, question, *_), marks in outcome.marked_columns:
            column = 5 + labels.index(question.label)
            cells = converted(marks, lambda mark: (float(mark.points), self._fills.get(mark.status)))
            for row, (points, style) in zip(group.rows, cells, strict=True):
                sheet.write_number(row + 1, column, points, style)

    def add_questions(self) -> None:
        """Add the statistics. Their headings have the colours of the first sheet, and so are its legend."""
        words = self._words
        columns = [(words[key], 17) for key in ("question", "max_points", "score", "discrimination")]
        columns += [*((words[f"status.{status}"], 18) for status in STATUSES), (words["slips"], 70)]
        parts = [part for problem in self._outcome.statistics for part in (problem, *problem.members)]
        rows, slips_column = [(part.name, one) for part in parts for one in part.questions], len(columns) - 1
        if any(part.name for part in parts):
            columns.append((words["alternative"], 60))
        sheet = add_table(self._book, self._words["questions"], columns, len(rows), frozen=1)
        for column, status in enumerate(STATUSES, 4):
            if colour := _STATUS_COLOURS.get(status):
                sheet.write_string(0, column, columns[column][0], _heading(self._book, colour))
        for row, (name, one) in enumerate(rows, 1):
            sheet.write_string(row, 0, one.question.label)
            sheet.write_number(row, 1, float(one.question.max_points), self._decimals)
            if one.score is not None:
                sheet.write_number(row, 2, one.score, self._percent)
            if one.discrimination is not None:
                sheet.write_number(row, 3, round(one.discrimination, 4), self._decimals)
            for column, status in enumerate(STATUSES, 4):
                sheet.write_number(row, column, one.statuses[status])
            slips = (f"{slip_name(s, self._wording)} ({s.students})" for s in one.slips[:_SLIPS_SHOWN])
            sheet.write_string(row, slips_column, ", ".join(slips))
            if name:
                sheet.write_string(row, slips_column + 1, name)

    def add_review(self) -> None:
        widths = {"student_id": 16, "question": 12, "typed": 30, "message": 80, "source": 40}
        columns = [(self._words[key], width) for key, width in widths.items()]
        sheet = add_table(self._book, self._words["review"], columns, len(self._outcome.review), frozen=1)
        wrapped = self._book.add_format({"text_wrap": True, "valign": "top"})
        for row, item in enumerate(self._outcome.review, 1):
            for column, field in enumerate(widths):
                sheet.write_string(row, column, _encodable(getattr(item, field)), wrapped)


def _encodable(text: str) -> str:
    """Replace the bytes that are no letters, which a file's name may hold."""
    return text.encode(errors="replace").decode()
