"""The totals as CSV and as a workbook."""

from collections.abc import Sequence
from fractions import Fraction

from varisheet.generator.tables.csv_output import csv_bytes
from varisheet.generator.wording import Wording
from varisheet.grader.results.outcome import points_text
from varisheet.grader.results.workbook import add_table, new_workbook
from varisheet.grader.term.sums import StudentTotal

OWN_COLUMNS = ("student_id", "name", "points", "max_points", "percent", "passed", "dropped", "section")
_DROPPED_COLOUR = "#E8E8E8"


def totals_csv(totals: Sequence[StudentTotal]) -> bytes:
    rows = _rows(totals)
    texts = (
        [
            cell if isinstance(cell, str) else points_text(cell, 2 if name == "percent" else 4)
            for name, cell in row.items()
        ]
        for row in rows
    )
    return csv_bytes([list(rows[0]), *texts])


def totals_workbook(totals: Sequence[StudentTotal], wording: Wording) -> bytes:
    rows, words = _rows(totals), wording.section("results")
    columns = [
        (words[name] if name in OWN_COLUMNS else name, 30 if name == "name" else 14) for name in rows[0]
    ]
    with new_workbook() as (book, data):
        sheet = add_table(book, words["totals"], columns, len(rows), frozen=2)
        counted = book.add_format({"num_format": "0.00"})
        dropped = book.add_format({"num_format": "0.00", "bg_color": _DROPPED_COLOUR, "font_strikeout": True})
        for number, (total, row) in enumerate(zip(totals, rows, strict=True), 1):
            for column, (name, cell) in enumerate(row.items()):
                if isinstance(cell, str):
                    sheet.write_string(
                        number, column, words[f"submitted_as.{cell}"] if name == "passed" else cell
                    )
                else:
                    sheet.write_number(
                        number, column, float(cell), dropped if name in total.dropped else counted
                    )
    return data.getvalue()


def _rows(totals: Sequence[StudentTotal]) -> list[dict[str, str | Fraction]]:
    has_sections = any(total.section for total in totals)
    rows = []
    for total in totals:
        row: dict[str, str | Fraction] = {"student_id": total.student_id, "name": total.name}
        row |= {name: "" if points is None else points for name, points in total.homeworks.items()}
        row |= {"points": total.points, "max_points": total.max_points, "percent": total.percent}
        if total.passed is not None:
            row["passed"] = "yes" if total.passed else "no"
        if total.dropped:
            row["dropped"] = "; ".join(total.dropped)
        if has_sections:
            row["section"] = total.section
        rows.append(row)
    return rows
