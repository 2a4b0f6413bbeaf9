"""How far a homework has come, for the list of homeworks and the row of steps."""

from typing import NamedTuple

from varisheet.generator.base.messages import InputError
from varisheet.ui.course import Homework
from varisheet.ui.file_cache import cached
from varisheet.ui.results import Results
from varisheet.ui.sheet_text import SheetText

STEPS = ("compose", "hand_out", "grade", "review", "give_back")


class Standing(NamedTuple):
    step: str
    """The one to go on with."""
    state: str
    """Names its phrase."""
    students: int = 0
    submitted: int = 0
    to_review: int = 0

    @property
    def steps(self) -> dict[str, bool]:
        """Whether each step is done."""
        return {step: at < STEPS.index(self.step) for at, step in enumerate(STEPS)}


def standing_of(homework: Homework) -> Standing:
    try:
        return _standing(homework)
    except InputError:
        return Standing("hand_out" if homework.is_issued else "compose", "faulty")


def _standing(homework: Homework) -> Standing:
    if homework.sheet and not homework.is_issued:
        has_problems = cached(SheetText.read, homework.sheet).problems
        return Standing("hand_out", "ready") if has_problems else Standing("compose", "empty")
    results = Results(homework)
    submitted = sum(row["submitted"] != "no" for row in results.grades.values())
    counts = (
        sum(student.on_roster for student in homework.record.students),
        submitted,
        len(results.open_items),
    )
    if not homework.is_up_to_date:
        return Standing("hand_out", "changed", *counts)
    if not results.exist:
        return Standing("grade", "ungraded" if results.has_work else "handed_out", *counts)
    if results.open_items:
        return Standing("review", "to_review", *counts)
    return (
        Standing("give_back", "graded", *counts)
        if results.are_current
        else Standing("grade", "ungraded", *counts)
    )
