"""Where Moodle's grading worksheet and Canvas's gradebook keep their students, grades and maximum."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.words import header_key, plain_words
from varisheet.generator.roster import is_placeholder
from varisheet.generator.tables.cells import Row
from varisheet.generator.tables.columns import find_header, is_canvas
from varisheet.generator.tables.table_reader import InputTable
from varisheet.generator.tables.worksheet import find_worksheet

_CANVAS_ASSIGNMENT = re.compile(r"(.*) \(([0-9]+)\)", re.DOTALL)
# A scale stands where the maximum would, with one of its steps on each line.
_NUMBER = re.compile(r"([0-9]{1,9}(?:[., \xa0\u202f'][0-9]{3})*?)(?:([.,])([0-9]{1,9}))?")
_NO = re.compile("n[aeio][a-z]{0,2}|нет")  # no, ne, nein, non, nie, não
_LOCK_HEADERS = {"gradecanbechanged", "znamkamuzebytzmenena", "znamkulzezmenit"}


@dataclass(frozen=True)
class GradeColumn:
    system: str
    position: int
    maximum: Decimal
    decimal_mark: str
    rows: list[Row]
    """Those of students."""
    locked: set[int]
    """The numbers of rows that take no grade: excused, not assigned, or locked."""
    handed_in: Collection[int] = ()
    """The numbers of rows for which the system shows a submission."""


def shown_number(text: str) -> Decimal | None:
    """Read a grade as the systems print it: the last comma or point is the decimal mark."""
    number = _NUMBER.fullmatch(text)
    return number and Decimal(f"{re.sub(r'[^0-9]', '', number[1])}.{number[3] or 0}")


def find_grade_column(table: InputTable, title: str, assignment: str | None) -> GradeColumn:
    if is_canvas(table.header):
        return _canvas(table, title, assignment)
    worksheet = find_worksheet(table)
    if worksheet is None:
        raise InputError("course.not_a_gradebook", source=table.source, header=table.describe_header())
    position, rows = worksheet.grade, table.rows
    lock = next((p for p, header in enumerate(table.header) if header_key(header) in _LOCK_HEADERS), None)
    if lock is None and worksheet.times:
        lock = worksheet.times[0] - 1
    locked = {row.number for row in rows if lock and _NO.fullmatch(header_key(row.cells[lock]))}
    column = _column("Moodle", table, position, rows[0].cells[position + 1], rows, locked)
    if worksheet.submitted is None:
        return column
    return replace(column, handed_in={row.number for row in rows if row.cells[worksheet.submitted] != "-"})


def _column(
    system: str, table: InputTable, position: int, shown: str, rows: list[Row], locked: set[int]
) -> GradeColumn:
    maximum = shown_number(shown)
    if not maximum:
        header = table.header[position]
        raise InputError("course.no_maximum", source=table.source, header=header, system=system)
    mark = "," if re.search(r",[0-9]+$", shown) else "."
    return GradeColumn(system, position, maximum, mark, rows, locked)


def _canvas(table: InputTable, title: str, assignment: str | None) -> GradeColumn:
    possible = next((row for row in table.rows if header_key(row.cells[0]) == "pointspossible"), None)
    if possible is None:
        raise InputError("course.no_points_possible", source=table.source)
    rows = [row for row in table.rows if not is_placeholder(table, row.cells)]
    titles = {
        position: found
        for position, header in enumerate(table.header)
        if (found := _CANVAS_ASSIGNMENT.fullmatch(header)) and not possible.cells[position].startswith("(")
    }
    wanted = assignment or title
    fits = _fitting_assignments(table, titles, wanted)
    if not fits and not assignment and len(titles) == 1:
        # The only assignment is the one, unless its grades show that it is an earlier homework.
        fits = [p for p in titles if not any(shown_number(row.cells[p]) for row in rows)]
    if len(fits) != 1:
        listed = [f"'{found[0]}'" for found in titles.values()] or Message("course.no_assignments")
        if fits:
            raise InputError("course.several_assignments", source=table.source, title=wanted, titles=listed)
        raise InputError("course.unknown_assignment", source=table.source, title=wanted, titles=listed)
    locked = {row.number for row in rows if row.cells[fits[0]].upper() in ("EX", "N/A")}
    return _column("Canvas", table, fits[0], possible.cells[fits[0]], rows, locked)


def _fitting_assignments(table: InputTable, titles: dict[int, re.Match[str]], wanted: str) -> list[int]:
    words = plain_words(wanted)
    if (position := find_header(table, wanted)) in titles:
        return [position]
    # `Homework 3` fits `Homework 3: Torsion`, but not `Homework 3.1` or `Homework 3 resit`.
    main_title = plain_words(re.split(r":| [-–—] ", wanted)[0])
    return (
        [p for p, found in titles.items() if found[2] == wanted]
        or [p for p, found in titles.items() if plain_words(found[1]) == words]
        or [p for p, found in titles.items() if plain_words(re.split(r":| [-–—] ", found[1])[0]) == words]
        or [p for p, found in titles.items() if plain_words(found[1]) == main_title]
    )
