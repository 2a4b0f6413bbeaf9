"""A sheet file together with its exercises: everything about a homework but the students."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.errors import InputError, at, suggest
from varisheet.generator.documents.blocks import Block
from varisheet.generator.documents.images import image_block
from varisheet.generator.documents.markup import parse_markup
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.conversions import conversion_warnings
from varisheet.generator.model.exercise import REASON_CODES
from varisheet.generator.model.library import library_files
from varisheet.generator.model.loading import find_exercise, load_exercise
from varisheet.generator.output.writers.style import Style
from varisheet.generator.record.schema import Marking, Record
from varisheet.generator.record.store import remember_location
from varisheet.generator.sheet.file import ProblemEntry, SheetEntries, SheetFile, read_sheet_file
from varisheet.generator.sheet.problems import PlannedProblem, plan_problem
from varisheet.generator.wording import Wording, load_wording

_SUSPECT_TOLERANCE = 0.2


@dataclass(frozen=True)
class Plan:
    file: SheetFile
    style: Style
    problems: list[PlannedProblem]
    instructions: tuple[Block, ...]
    submit: tuple[Block, ...] | None

    def warnings(self) -> Iterator[str]:
        wording = self.style.wording
        if missing := wording.untranslated:
            yield (
                f"{len(missing)} phrase(s) have no '{wording.language}' wording and stay in English, "
                f"such as {missing[0]}."
            )
        tolerances = {
            q.label: q.tolerance.relative or 0 for planned in self.problems for q in planned.problem.questions
        }
        widest = max(tolerances, key=tolerances.__getitem__)
        if tolerances[widest] >= _SUSPECT_TOLERANCE:
            yield f"The tolerance of {widest} is {tolerances[widest]:.0%}. For 0.5 %, write 0.005."
        for definition in dict.fromkeys(planned.calculation.definition for planned in self.problems):
            yield from conversion_warnings(definition)

    def empty_record(self, seed: int, folder: Path) -> Record:
        entries, style = self.file.entries, self.style
        library = library_files().values()
        return Record(
            seed=seed,
            title=entries.title,
            course=entries.course,
            due=_due(entries.due, style.wording),
            language=entries.language,
            paper=entries.paper,
            templates=remember_location(style.templates, folder) if style.templates else None,
            logo=remember_location(style.logo, folder) if style.logo else None,
            marking=Marking(
                follow_through=entries.follow_through,
                partial_credit=entries.partial_credit,
                grade_boundaries=entries.grade_boundaries,
            ),
            problems=[
                planned.problem.model_copy(
                    update={
                        "source": None if planned.path in library else remember_location(planned.path, folder)
                    }
                )
                for planned in self.problems
            ],
            students=[],
        )


def plan_homework(path: Path) -> Plan:
    file = read_sheet_file(path)
    entries, folder = file.entries, path.parent
    style = _style(file)
    paths = []
    for index, entry in enumerate(entries.problem):
        with at(file.place("problem", index, "exercise")):
            paths.append(find_exercise(entry.exercise, folder))
    calculations = {path: load_exercise(path) for path in paths}
    problems = [
        plan_problem(calculations[path], path, style.wording, file, index) for index, path in enumerate(paths)
    ]
    _check_marking(file, problems)
    with at(file.place("instructions")):
        instructions = parse_markup(entries.instructions, folder)
    with at(file.place("submit")):
        submit = None if entries.submit is None else parse_markup(entries.submit, folder)
    return Plan(file, style, problems, instructions, submit)


def plan_exercise(calculation: Calculation, path: Path, style: Style) -> Plan:
    """The exercise as the only problem of a sheet that sets nothing."""
    problem = ProblemEntry(exercise=str(path))
    entries = SheetEntries(
        title=calculation.definition.id, language=style.wording.language, problem=[problem]
    )
    file = SheetFile(path, "", entries)
    return Plan(file, style, [plan_problem(calculation, path, style.wording, file, 0)], (), None)


def _style(file: SheetFile) -> Style:
    entries = file.entries
    templates, logo = (
        file.path.parent / name.replace("\\", "/") if name else None
        for name in (entries.templates, entries.logo)
    )
    if templates and not any((templates / kind).is_dir() for kind in ("latex", "typst", "wording")):
        raise InputError(
            f"{file.place('templates')}: {templates} is not a folder with latex/, typst/ or wording/ in it. "
            "The path starts at the sheet file."
        )
    if logo:
        with at(file.place("logo")):
            image_block(logo)
    with at(file.place("language")):
        return Style(load_wording(entries.language, templates), entries.paper, templates, logo)


def _check_marking(file: SheetFile, problems: list[PlannedProblem]) -> None:
    reasons = [
        *REASON_CODES,
        *(name for planned in problems for name in planned.calculation.definition.mistakes),
    ]
    reasons = [reason for reason in reasons if reason not in ("unreadable", "ambiguous")]
    for reason in file.entries.partial_credit:
        if reason not in reasons:
            place = file.place("partial_credit", reason)
            raise InputError(
                f"{place}: no answer of this sheet can have the reason '{reason}'. {suggest(reason, reasons)}"
            )
    boundaries = file.entries.grade_boundaries
    if len(set(boundaries.values())) < len(boundaries):
        raise InputError(
            f"{file.place('grade_boundaries')}: two grades start at the same percentage. Give each its own."
        )
    if not any(question.max_points for planned in problems for question in planned.problem.questions):
        raise InputError(
            f"{file.place('problem', 0, 'points')}: the whole sheet is worth 0 points. Give it some."
        )


def _due(due: str | datetime.date, wording: Wording) -> str:
    if isinstance(due, str):
        return due
    month_name = wording("format.months").split()[due.month - 1]
    date = wording("format.date", day=due.day, month=due.month, month_name=month_name, year=due.year)
    if not isinstance(due, datetime.datetime):
        return date
    time = wording("format.time", date=date, hour=due.hour, minute=f"{due.minute:02}")
    return f"{time} {due.tzname()}" if due.tzinfo else time
