"""A copy of the teacher's Moodle worksheet or Canvas gradebook, with the grades filled in."""

import math
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from varisheet.generator.base.words import some_of
from varisheet.generator.record.store import load_record
from varisheet.grader.course.download import Download
from varisheet.grader.course.export_file import Export, output_path, write_export
from varisheet.grader.course.participants import match_participants
from varisheet.grader.course.systems import find_grade_column, shown_number
from varisheet.grader.results.result_folder import outdated_results, results_folder
from varisheet.grader.results.stored_grades import count_unsettled, read_grades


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
    download = Download(gradebook, record, encoding)
    column = find_grade_column(download.table, record.title, assignment)
    grades = read_grades(results := results_folder(folder, results), record)
    warnings = outdated_results(results, record)
    remarks: defaultdict[str, list[str]] = defaultdict(list)
    texts: dict[int, str] = {}
    for row, student in match_participants(download, column.rows, record, aliases, warnings):
        grade, present = grades.get(student.id), row.cells[column.position]
        if grade is None:
            remarks["Not in grades.csv, so left as they were"].append(student.id)
            continue
        points = _scale(grade.share, column.maximum)
        missing = not grade.submitted and not points
        differs = present not in ("", "-") and shown_number(present) != points
        if row.number in column.locked:
            remarks["Excused, not assigned or locked, so left as they were"].append(student.id)
        elif differs and (keep_existing or missing):
            remarks["Kept the grade already there"].append(f"{student.id} ({present}, not {points})")
        elif not (missing and skip_missing):
            texts[row.number] = str(points).replace(".", column.decimal_mark)
            if differs:
                remarks["Replaced a grade (see --keep-existing)"].append(
                    f"{student.id} ({present} to {points})"
                )
            if missing:
                remarks["Given 0 for handing in nothing (see --skip-missing)"].append(student.id)
            if grade.late:
                remarks["Late, and graded in full"].append(student.id)
            if not 0 <= grade.share <= 1:
                remarks["Outside 0 to the maximum, so cut to fit"].append(student.id)
    warnings += [f"{remark}: {some_of(students)}." for remark, students in remarks.items()]
    if unsettled := count_unsettled(results, record):
        warnings.append(f"{unsettled} answer(s) still wait for your review, and have earned nothing so far.")
    header = download.table.header[column.position]
    notes = [f"{column.system}: the column '{header}', out of {column.maximum.normalize():f}."]
    return write_export(path, download.with_cells(column.position, texts), len(texts), notes, warnings)


def _scale(share: Fraction, maximum: Decimal) -> Decimal:
    """To two decimals, halves up. Moodle passes over a grade outside its range without a word."""
    hundredths = math.floor(share * Fraction(maximum) * 100 + Fraction(1, 2))
    return Decimal(max(0, min(hundredths, math.floor(maximum * 100)))).scaleb(-2)
