"""What the results of an earlier run reveal about a slip in this one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.words import some_of
from varisheet.generator.record.schema import Record
from varisheet.grader.marking.marks import Script
from varisheet.grader.marking.overrides import Override, read_overrides
from varisheet.grader.results.stored_grades import read_grades


def lost_submissions(results: Path, record: Record, scripts: Sequence[Script]) -> Iterator[str]:
    """Naming only a latecomer's file would otherwise turn everyone else's grade into 0, unnoticed."""
    absent = [script.student.id for script in scripts if not script.is_assessed]
    with suppress(InputError):  # there are no earlier grades to compare with
        earlier = read_grades(results, record) if absent else {}
        if lost := [student for student in absent if student in earlier and earlier[student].submitted]:
            yield (
                f"The earlier results had a submission from {some_of(lost)}, and these files have none. "
                "Each run grades the whole class afresh, so name all the files and aliases again."
            )


def unread_decisions(results: Path, record: Record, overrides: Sequence[Override]) -> Iterator[str]:
    """Points typed straight into review.csv count for nothing there."""
    path = results / "review.csv"
    if not path.is_file():
        return
    try:
        decided = {(one.student_id, one.question.label) for one in read_overrides(path, record)}
        unread = bool(decided - {(one.student_id, one.question.label) for one in overrides})
    except InputError:
        unread = True
    if unread:
        yield (
            f"{path} has been filled in, but it is not read there. Move it to teacher/overrides.csv, "
            "or add its rows to that file, and grade again."
        )
