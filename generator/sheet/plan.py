"""A sheet file together with its exercises: everything about a homework but the students."""

import datetime
import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.messages import InputError, Message, at, suggest
from varisheet.generator.documents.blocks import Block
from varisheet.generator.documents.markup import parse_markup
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.conversions import conversion_warnings
from varisheet.generator.model.exercise import REASON_CODES
from varisheet.generator.model.loading import ExerciseFile
from varisheet.generator.output.writers.style import Style
from varisheet.generator.record.schema import Marking, Position, Record, Slot, by_position
from varisheet.generator.record.store import remember_location
from varisheet.generator.sheet.file import ProblemEntry, SheetEntries, SheetFile, read_sheet_file
from varisheet.generator.sheet.look import sheet_style
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.sheet.slots import Member, choose_members, exercise_paths, plan_slot
from varisheet.generator.sheet.symbol_choice import choose_symbols
from varisheet.generator.wording import Wording

_SUSPECT_TOLERANCE = 0.2


@dataclass(frozen=True)
class Plan:
    file: SheetFile
    seed: int
    style: Style
    slots: list[list[PlannedProblem]]
    """For each [[problem]] of the file, its alternatives."""
    instructions: tuple[Block, ...]
    submit: tuple[Block, ...] | None

    @property
    def problems(self) -> dict[Position, PlannedProblem]:
        return by_position(self.slots)

    def warnings(self) -> Iterator[Message]:
        wording, problems = self.style.wording, self.problems.values()
        if missing := wording.untranslated:
            count, example = len(missing), missing[0]
            yield Message("sheet.untranslated", count=count, language=wording.language, example=example)
        questions = [question for planned in problems for question in planned.problem.questions]
        widest = max(questions, key=lambda question: question.tolerance.relative or 0)
        if (widest.tolerance.relative or 0) >= _SUSPECT_TOLERANCE:
            yield Message("sheet.wide_tolerance", label=widest.label, tolerance=widest.tolerance.relative)
        if labels := list(dict.fromkeys(self._worth_nothing())):
            yield Message("sheet.worth_nothing", labels=labels)
        if (penalty := self.file.entries.late_penalty) and not self.file.entries.deadline:
            yield Message("sheet.penalty_without_deadline")
        elif penalty and penalty.model_fields_set == {"at_most"}:
            yield Message("sheet.limit_without_penalty")
        definitions = dict.fromkeys(one.calculation.definition for one in problems if not one.is_built_in)
        yield from dict.fromkeys(warning for one in definitions for warning in conversion_warnings(one))

    def _worth_nothing(self) -> Iterator[str]:
        """Yield the labels that get no points because others have taken all of their problem's."""
        for (index, _), planned in self.problems.items():
            entries, problem = self.file.entries.problem[index].answers, planned.problem
            stated = {name for name, answer in entries.items() if answer.points is not None}
            unpaid = (one for one in problem.questions if not one.max_points and one.name not in stated)
            yield from (one.label for one in unpaid if problem.max_points)

    def empty_record(self, folder: Path) -> Record:
        """Start the record of this homework in `folder`, with no students yet."""
        entries, style = self.file.entries, self.style
        return Record(
            seed=self.seed,
            title=entries.title,
            course=entries.course,
            due=_due(entries.due or entries.deadline or "", style.wording),
            language=entries.language,
            paper=entries.paper,
            templates=remember_location(style.templates, folder) if style.templates else None,
            logo=remember_location(style.logo, folder) if style.logo else None,
            marking=Marking(
                follow_through=entries.follow_through,
                partial_credit=entries.partial_credit,
                grade_boundaries=entries.grade_boundaries,
                deadline=str(entries.deadline) if entries.deadline else None,
                timezone=entries.timezone,
                late_penalty=entries.late_penalty,
            ),
            slots=[Slot(alternatives=[planned.stored(folder) for planned in slot]) for slot in self.slots],
            students=[],
        )


def plan_homework(path: Path, issued: Record | None = None) -> Plan:
    """Plan a homework. One that was `issued` keeps its seed, and the members of its families."""
    return plan_sheet(read_sheet_file(path), issued, cache(ExerciseFile))


def plan_sheet(file: SheetFile, issued: Record | None, load: Callable[[Path], ExerciseFile]) -> Plan:
    entries, folder = file.entries, file.path.parent
    seed = issued.seed if issued else secrets.randbelow(10**9) if entries.seed is None else entries.seed
    style = sheet_style(file)
    paths = [exercise_paths(file, index) for index in range(len(entries.problem))]
    members = []
    for index, pool in enumerate(paths):
        before = issued.slots[index].alternatives if issued and index < len(issued.slots) else []
        members.append(choose_members(list(map(load, pool)), file, index, seed, before))
    slots = _plan_slots(members, style, file, issued)
    _check_marking(file, [planned for slot in slots for planned in slot])
    with at(file.place("instructions")):
        instructions = parse_markup(entries.instructions, folder)
    with at(file.place("submit")):
        submit = None if entries.submit is None else parse_markup(entries.submit, folder)
    return Plan(file, seed, style, slots, instructions, submit)


def plan_exercise(calculation: Calculation, path: Path, style: Style, with_optional: bool = False) -> Plan:
    """Plan the exercise as the only problem of a sheet that sets nothing."""
    ask = list(calculation.definition.questions) if with_optional else None
    problem = ProblemEntry(exercise=str(path), ask=ask)
    title = calculation.definition.id
    entries = SheetEntries(title=title, language=style.wording.language, problem=[problem])
    file = SheetFile(path, "", entries)
    return Plan(file, 0, style, _plan_slots([[(path, calculation)]], style, file), (), None)


def _plan_slots(
    members: list[list[Member]], style: Style, file: SheetFile, issued: Record | None = None
) -> list[list[PlannedProblem]]:
    symbols = choose_symbols(file, [[one.definition for _, one in slot] for slot in members], issued)
    return [plan_slot(slot, symbols[index], style.wording, file, index) for index, slot in enumerate(members)]


def _check_marking(file: SheetFile, problems: list[PlannedProblem]) -> None:
    reasons = [reason for reason in REASON_CODES if reason not in ("unreadable", "ambiguous")]
    reasons += [name for planned in problems for name in planned.calculation.definition.mistakes]
    reasons += [name for one in problems for q in one.problem.questions for name in kind_of(q).own_reasons]
    for reason in file.entries.partial_credit:
        if reason not in reasons:
            place = file.place("partial_credit", reason)
            hint = suggest(reason, reasons)
            raise InputError("sheet.unknown_reason", place=place, reason=reason, hint=hint)
    boundaries = file.entries.grade_boundaries
    if len(set(boundaries.values())) < len(boundaries):
        raise InputError("sheet.equal_boundaries", place=file.place("grade_boundaries"))
    if not any(planned.problem.max_points for planned in problems):
        raise InputError("sheet.no_points", place=file.place("problem", 0, "points"))


def _due(due: str | datetime.date, wording: Wording) -> str:
    if isinstance(due, str):
        return due
    month_name = wording("format.months").split()[due.month - 1]
    date = wording("format.date", day=due.day, month=due.month, month_name=month_name, year=due.year)
    if not isinstance(due, datetime.datetime):
        return date
    time = wording("format.time", date=date, hour=due.hour, minute=f"{due.minute:02}")
    return f"{time} {due.tzname()}" if due.tzinfo else time
