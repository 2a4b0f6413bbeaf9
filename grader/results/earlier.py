"""What the results of an earlier run reveal about a slip in this one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.record.schema import Record
from varisheet.grader.marking.decisions import Override, read_decisions
from varisheet.grader.marking.marks import Script
from varisheet.grader.results.stored_grades import read_grades


def lost_submissions(results: Path, record: Record, scripts: Sequence[Script]) -> Iterator[Message]:
    """Warn of work that only the earlier run had, as when just a latecomer's file is named now."""
    absent = [script.student.id for script in scripts if not script.is_assessed]
    with suppress(InputError):  # there are no earlier grades to compare with
        earlier = read_grades(results, record) if absent else {}
        if lost := [student for student in absent if student in earlier and earlier[student].submitted]:
            yield Message("results.lost_submissions", students=lost)


def unread_decisions(results: Path, record: Record, overrides: Sequence[Override]) -> Iterator[Message]:
    """Warn of points typed straight into review.csv, where they count for nothing."""
    path = results / "review.csv"
    if not path.is_file():
        return
    try:
        decided = {(one.student_id, one.question.label) for one in read_decisions([path], record).overrides}
        unread = bool(decided - {(one.student_id, one.question.label) for one in overrides})
    except InputError:
        unread = True
    if unread:
        yield Message("results.unread_decisions", path=path)
