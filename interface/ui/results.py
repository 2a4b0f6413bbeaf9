"""A homework's results as the last grading left them, and what has been decided since."""

import csv
import io
import json
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.output_folder import LEDGER_NAME, look_into
from varisheet.generator.tables.csv_output import unguard
from varisheet.grader.marking.decisions import ALIAS, EXTENSION, Decisions
from varisheet.grader.marking.override_rows import EVERYONE
from varisheet.grader.results.for_the_page import PAGE_FILE, PageFacts, PageItem, choices_fingerprint
from varisheet.grader.results.last_grading import GradingChoices, load_choices
from varisheet.grader.results.result_folder import outdated_results, results_folder
from varisheet.ui.course import Homework
from varisheet.ui.file_cache import cached
from varisheet.ui.overrides_file import OverridesFile

Cells = dict[str, str]


class _Written(NamedTuple):
    facts: PageFacts | None
    """None for the results of a release that had no page."""
    grades: dict[str, Cells]


def our_table(folder: Path, name: str) -> list[Cells]:
    """Read a CSV file as we wrote it. If the teacher has edited it, that is its `.new` twin."""
    path, made_from = look_into(folder).found(name)
    if made_from is None:
        return []
    rows = csv.DictReader(io.StringIO(path.read_text(encoding="utf-8"), newline=""))
    return [{unguard(column): unguard(cell) for column, cell in row.items()} for row in rows]


class Results:
    def __init__(self, homework: Homework) -> None:
        self._homework, self.folder = homework, results_folder(homework.folder, None)
        self._watched = [self.folder / name for name in (LEDGER_NAME, "grades.csv", "details.csv", PAGE_FILE)]
        self.facts, self.grades = cached(_read, self.folder, *self._watched)

    @property
    def exist(self) -> bool:
        return (self.folder / "grades.csv").exists()

    @cached_property
    def choices(self) -> GradingChoices:
        return load_choices(self._homework.folder)

    @property
    def has_work(self) -> bool:
        """Whether there are files to grade."""
        return bool(self.choices.sources(self._homework.folder))

    @cached_property
    def are_current(self) -> bool:
        """Whether grading again would give the same marks."""
        if self.facts is None or outdated_results(self._homework.folder, self.folder, self._homework.record):
            return False
        return self.exist and self.facts.choices == choices_fingerprint(self.choices)

    @property
    def are_final(self) -> bool:
        """Whether they are current, or else there is nothing here to grade them again from."""
        return self.are_current or (self.exist and not self.has_work)

    @cached_property
    def overrides(self) -> OverridesFile:
        return OverridesFile(self._homework.folder, self._homework.record)

    @cached_property
    def decisions(self) -> Decisions:
        return self.overrides.decisions()

    @property
    def items(self) -> list[PageItem]:
        return self.facts.review if self.facts else []

    @cached_property
    def open_items(self) -> list[PageItem]:
        """The review list, less what has been settled since it was made."""
        if self.are_current:
            return self.items
        with suppress(InputError):  # grading will say what is wrong with the overrides
            return [item for item in self.items if not self._is_settled(item)]
        return self.items

    @cached_property
    def feedback(self) -> list[Path]:
        """The class's feedback, if everyone has theirs and it is current."""
        students = self._homework.record.students
        graded = [
            one for one in students if one.on_roster or self.grades.get(one.id, {}).get("submitted") != "no"
        ]
        paths = [self.folder / "feedback" / f"{student.file_stem}.pdf" for student in graded]
        return paths if self.are_current and all(path.is_file() for path in paths) else []

    def answers_of(self, student: str) -> dict[str, Cells]:
        """Return a student's rows of details.csv, by label."""
        return cached(_read_details, self.folder, *self._watched).get(student, {})

    def _is_settled(self, item: PageItem) -> bool:
        decisions = self.decisions
        if item.kind in ("answer", "hand"):
            return item.question in self.points_given.get(item.student_id, ())
        if item.cause == "grading.date_order_decides" and self.choices.date_order:
            return True
        own = decisions.rows.get((item.student_id, item.question), [])
        return item.code in decisions.checked or {
            "submission": bool(item.alias) and self._is_assigned(item),
            "key": any((EVERYONE, name) in decisions.rows for name in (item.question, item.question[:-1])),
            "late": bool(item.time) and (item.student_id, EXTENSION) in decisions.rows,
            "override": not any(row.is_outdated_by(item.typed) for row in own),
        }.get(item.kind, False)

    @property
    def has_new_owners(self) -> bool:
        """Whether work has been assigned since, so that the listed answers may now be somebody else's."""
        waiting = {item.code for item in self.open_items}
        return any(item.alias and item.code not in waiting and self._is_assigned(item) for item in self.items)

    def _is_assigned(self, item: PageItem) -> bool:
        rows = self.decisions.rows.get((self.decisions.aliases.get(item.alias, ""), ALIAS), [])
        return any(row.points == item.alias and not row.is_outdated_by(item.work) for row in rows)

    @cached_property
    def points_given(self) -> dict[str, dict[str, Fraction]]:
        """The teacher's own points, by student and label."""
        given: dict[str, dict[str, Fraction]] = {}
        with suppress(InputError):
            for one in self.decisions.overrides:
                if one.points is not None:
                    given.setdefault(one.student_id, {})[one.question.label] = one.points
        return given


def _read(folder: Path) -> _Written:
    try:
        facts = PageFacts.model_validate(json.loads((folder / PAGE_FILE).read_bytes()))
    except (OSError, ValueError, ValidationError):
        facts = None
    return _Written(facts, {row["student_id"]: row for row in our_table(folder, "grades.csv")})


def _read_details(folder: Path) -> dict[str, dict[str, Cells]]:
    answers: dict[str, dict[str, Cells]] = {}
    for row in our_table(folder, "details.csv"):
        answers.setdefault(row["student_id"], {})[row["question"]] = row
    return answers
