"""A copy of the teacher's Moodle worksheet or Canvas gradebook, with the grades filled in."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from varisheet.generator.base.messages import Message
from varisheet.generator.files.output_folder import look_into
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import load_record
from varisheet.grader.course.download import Download
from varisheet.grader.course.export_file import Export, output_path, write_export
from varisheet.grader.course.participants import match_participants
from varisheet.grader.course.systems import find_grade_column, shown_number
from varisheet.grader.results.result_folder import UNFIT_EXERCISES, outdated_results, results_folder
from varisheet.grader.results.stored_grades import (
    Grade,
    count_unsettled,
    doubted_submissions,
    read_grades,
    unmarked_by_hand,
)


def export_gradebook(
    folder: str | Path,
    gradebook: str | Path,
    *,
    out: str | Path | None = None,
    results: str | Path | None = None,
    assignment: str | None = None,
    skip_missing: bool = False,
    keep_existing: bool = False,
    aliases: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Export:
    """Write a copy of `gradebook` with the grades of the class in `folder`, scaled to its maximum.

    `assignment` picks a Canvas column by title or number. With `skip_missing`, a student who handed
    in nothing gets no grade instead of 0. With `keep_existing`, only empty cells are filled.
    """
    folder, gradebook = Path(folder), Path(gradebook)
    record = load_record(folder)
    path = output_path(folder, out, f"{gradebook.stem}-filled.csv")
    book = Gradebook(gradebook, record, assignment, encoding)
    grades = read_grades(results := results_folder(folder, results), record)
    warnings = outdated_results(folder, results, record)
    doubted = doubted_submissions(results, record)
    texts = book.fill(
        grades, doubted, aliases, warnings, skip_missing=skip_missing, keep_existing=keep_existing
    )
    return book.write(path, texts, [*warnings, *points_still_missing(results, record)])


def points_still_missing(results: Path, record: Record) -> Iterator[Message]:
    """Warn of whatever may keep the grades lower than they should be."""
    if look_into(results).noted(UNFIT_EXERCISES):
        yield Message("course.no_follow_through")
    if unsettled := count_unsettled(results, record):
        yield Message("course.unsettled", count=unsettled)
    if unmarked := unmarked_by_hand(results, record):
        students, labels = (list(dict.fromkeys(column)) for column in zip(*unmarked, strict=True))
        yield Message("course.unmarked", labels=labels, count=len(students), students=students)


class Gradebook:
    """A download, and the column in it for the assignment that has `record`'s title."""

    def __init__(self, path: Path, record: Record, assignment: str | None, encoding: str | None) -> None:
        self._record, self._download = record, Download(path, record, encoding)
        self._column = find_grade_column(self._download.table, record.title, assignment)

    def write(self, path: Path, texts: Mapping[int, str], warnings: list[Message]) -> Export:
        download, column = self._download, self._column
        header, maximum = download.table.header[column.position], column.maximum.normalize()
        notes = [Message("course.grade_column", system=column.system, header=header, maximum=maximum)]
        if column.system == "Moodle":
            notes.append(Message("course.tick"))
        return write_export(path, download.with_cells(column.position, texts), len(texts), notes, warnings)

    def fill(
        self,
        grades: Mapping[str, Grade],
        doubted: Sequence[Sequence[str]],
        aliases: Mapping[str, str] | None,
        warnings: list[Message],
        skip_missing: bool = False,
        keep_existing: bool = False,
        given_zero: str = "course.given_zero",
    ) -> dict[int, str]:
        """Work out the new cells, by row. `doubted` has the possible owners of each doubtful submission.

        `given_zero` is the code of the warning about those with no work, as the way out differs between jobs.
        """
        download, column, record = self._download, self._column, self._record
        remarks: defaultdict[str, list[str]] = defaultdict(list)
        likeliest, possible = {owners[0] for owners in doubted}, set().union(*doubted)
        texts: dict[int, str] = {}
        for row, student in match_participants(download, column.rows, record, aliases, warnings):
            grade, present = grades.get(student.id), row.cells[column.position]
            if grade is None:
                remarks["course.not_graded"].append(student.id)
                continue
            points = _scale(grade.share, column.maximum)
            missing = not grade.submitted
            differs = present not in ("", "-") and shown_number(present) != points
            if not grade.adds_up:
                remarks["course.not_adding_up"].append(student.id)
            if row.number in column.locked:
                remarks["course.locked"].append(student.id)
            elif missing and (student.id in possible or row.number in column.handed_in):
                remarks["course.unread_work"].append(student.id)
            elif missing and not student.on_roster:
                remarks["course.off_roster"].append(student.id)
            # A 0 may be ours, from before a question was withdrawn. Any other grade is the teacher's.
            elif differs and (keep_existing or (missing and shown_number(present) != 0)):
                kept = Message("course.kept_grade", student=student.id, present=present, points=points)
                remarks["course.kept"].append(kept)
            elif not (missing and skip_missing):
                texts[row.number] = str(points).replace(".", column.decimal_mark)
                if differs:
                    replaced = Message(
                        "course.replaced_grade", student=student.id, present=present, points=points
                    )
                    remarks["course.replaced"].append(replaced)
                if missing and not points:
                    remarks[given_zero].append(student.id)
                elif student.id in likeliest:
                    remarks["course.in_doubt"].append(student.id)
                if grade.late:
                    remarks["course.late"].append(student.id)
                if not 0 <= grade.share <= 1:
                    remarks["course.cut_to_fit"].append(student.id)
        warnings += [Message(code, students=students) for code, students in remarks.items()]
        if doubted and given_zero in remarks:
            warnings.append(Message("course.zeros_in_doubt", count=len(doubted)))
        return texts


def _scale(share: Fraction, maximum: Decimal) -> Decimal:
    """Scale a grade to two decimals, halves up, and into range: Moodle silently skips one outside it."""
    hundredths = math.floor(share * Fraction(maximum) * 100 + Fraction(1, 2))
    return Decimal(max(0, min(hundredths, math.floor(maximum * 100)))).scaleb(-2)
