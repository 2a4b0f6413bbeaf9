"""Where Moodle's grading worksheet and Canvas's gradebook keep their students, grades and maximum."""

import re
from dataclasses import dataclass
from decimal import Decimal

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.words import header_key, plain_words
from varisheet.generator.roster import is_placeholder
from varisheet.generator.tables.cells import Row
from varisheet.generator.tables.columns import find_header, is_canvas
from varisheet.generator.tables.table_reader import InputTable

_PARTICIPANT = re.compile(r"[^\W\d_]+(?: [^\W\d_]+)*\s?([0-9]+)")
_CANVAS_ASSIGNMENT = re.compile(r"(.*) \(([0-9]+)\)", re.DOTALL)
# A scale stands where the maximum would, with one of its steps on each line.
_NUMBER = re.compile(r"([0-9]{1,9}(?:[., \xa0\u202f'][0-9]{3})*?)(?:([.,])([0-9]{1,9}))?")
_GRADE_HEADERS = {"grade", "znamka"}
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


def shown_number(text: str) -> Decimal | None:
    """A grade as the systems print it: the last comma or point is the decimal mark."""
    number = _NUMBER.fullmatch(text)
    return number and Decimal(f"{re.sub(r'[^0-9]', '', number[1])}.{number[3] or 0}")


def participant_number(row: Row) -> str | None:
    """The 123 of `Participant 123`, in any of Moodle's languages."""
    found = _PARTICIPANT.fullmatch(next(filter(None, row.cells)))
    return found[1] if found else None


def check_worksheet(table: InputTable, also: str = "") -> None:
    """The identifier comes first and, unlike a class list's, is followed by a grade."""
    if not (table.rows and all(map(participant_number, table.rows)) and _moodle_grade(table) is not None):
        raise InputError(
            f"{table.source}: this is not a Moodle grading worksheet{also} with students in it; its header "
            f"is {table.describe_header()}. In Moodle, switch on the assignment's feedback type "
            "'Offline grading worksheet', then choose 'Download grading worksheet'."
        )


def find_grade_column(table: InputTable, title: str, assignment: str | None) -> GradeColumn:
    if is_canvas(table.header):
        return _canvas(table, title, assignment)
    check_worksheet(table, also=" or a Canvas gradebook")
    position = _moodle_grade(table)
    assert position is not None
    lock = next((p for p, header in enumerate(table.header) if header_key(header) in _LOCK_HEADERS), None)
    locked = {row.number for row in table.rows if lock and row.cells[lock].lower() in ("no", "ne")}
    return _column("Moodle", table, position, table.rows[0].cells[position + 1], table.rows, locked)


def _moodle_grade(table: InputTable) -> int | None:
    for position, header in enumerate(table.header[:-1]):
        if header_key(header) in _GRADE_HEADERS:
            return position
    # In any language the grade stands before the maximum, which has decimals and is the same in each row.
    for position in range(2, len(table.header) - 1):
        maxima = {row.cells[position + 1] for row in table.rows}
        grades = (row.cells[position] for row in table.rows)
        is_maximum = len(maxima) == 1 and re.fullmatch(r"[0-9]+[.,][0-9]+", maxima.pop())
        if is_maximum and all(not grade or shown_number(grade) is not None for grade in grades):
            return position
    return None


def _column(
    system: str, table: InputTable, position: int, shown: str, rows: list[Row], locked: set[int]
) -> GradeColumn:
    maximum = shown_number(shown)
    if not maximum:
        raise InputError(
            f"{table.source}: '{table.header[position]}' has no maximum in points to scale the grades to. "
            f"In {system}, set the assignment to be graded in points, above 0, and download the file again."
        )
    mark = "," if re.search(r",[0-9]+$", shown) else "."
    return GradeColumn(system, position, maximum, mark, rows, locked)


def _canvas(table: InputTable, title: str, assignment: str | None) -> GradeColumn:
    possible = next((row for row in table.rows if header_key(row.cells[0]) == "pointspossible"), None)
    if possible is None:
        raise InputError(
            f"{table.source}: this Canvas gradebook has no row 'Points Possible'. Export it again."
        )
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
        listed = ", ".join(f"'{found[0]}'" for found in titles.values()) or "none; create it in Canvas first"
        raise InputError(
            f"{table.source}: {'several assignments are' if fits else 'no assignment is'} called '{wanted}'. "
            f"Name the right one with --assignment, by its title or its number. It has: {listed}."
        )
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
