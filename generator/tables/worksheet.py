"""Moodle's grading worksheet, which is told in any language by the order and the contents of its columns."""

import re
from typing import NamedTuple

from varisheet.generator.base.words import header_key
from varisheet.generator.tables.table_reader import InputTable

_PARTICIPANT = re.compile(r"[^\W\d_][^\d@]{2,}?\s?([0-9]{1,12})")  # Participant 12, Teilnehmer/in12
_GRADE_HEADERS = {"grade", "znamka"}
_GRADE = re.compile(r"[0-9][0-9., \xa0\u202f']*|")
_TIME_OR_NONE = re.compile(r"-|.*[0-9]{4}.*[0-9][:.h][0-9]{2}.{0,20}")


class Worksheet(NamedTuple):
    """The positions of its columns. The identifier is first, and the maximum follows the grade."""

    grade: int
    times: list[int]
    """When the student handed in, if the assignment takes submissions, and when the teacher graded."""

    @property
    def submitted(self) -> int | None:
        return self.times[0] if len(self.times) > 1 else None


def participant_number(identifier: str) -> str | None:
    """Find the 123 of `Participant 123`, in any of Moodle's languages."""
    found = _PARTICIPANT.fullmatch(identifier[:100])
    return found[1] if found else None


def find_worksheet(table: InputTable) -> Worksheet | None:
    """Tell a worksheet: the identifier comes first and, unlike a class list, it has a grade."""
    first = next(position for position, header in enumerate(table.header) if header)
    if not table.rows or not all(participant_number(row.cells[first]) for row in table.rows):
        return None
    grade = _grade_position(table)
    if grade is None:
        return None
    later = range(grade + 2, len(table.header))
    times = [p for p in later if all(_TIME_OR_NONE.fullmatch(row.cells[p][:100]) for row in table.rows)]
    return Worksheet(grade, times)


def _grade_position(table: InputTable) -> int | None:
    for position, header in enumerate(table.header[:-1]):
        if header_key(header) in _GRADE_HEADERS:
            return position
    # In any language the grade stands before the maximum, which has decimals and is the same in each row.
    for position in range(2, len(table.header) - 1):
        maxima = {row.cells[position + 1] for row in table.rows}
        is_maximum = len(maxima) == 1 and re.fullmatch(r"[0-9]+[.,][0-9]+", maxima.pop())
        if is_maximum and all(_GRADE.fullmatch(row.cells[position]) for row in table.rows):
            return position
    return None
