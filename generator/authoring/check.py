"""`check`: what would go wrong if an exercise were handed to a class."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import get_args

import numpy as np

from varisheet.generator.authoring import soundness, telling
from varisheet.generator.authoring.samples import MOST_MEMBERS, sample_documents
from varisheet.generator.authoring.trial import Trial
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import CodedError, Message
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.documents.blocks import Document
from varisheet.generator.model.calculation import Calculation, spell_givens
from varisheet.generator.model.conversions import conversion_warnings
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.loading import ExerciseFile, find_exercise, in_structure
from varisheet.generator.model.notation import NotationName, Symbols, shared_symbols
from varisheet.generator.model.text import Text
from varisheet.generator.output.pdf.press import Press, check_engine
from varisheet.generator.output.writers.style import Style
from varisheet.generator.record.schema import Variant
from varisheet.generator.sheet.file import USUAL_STRUCTURES
from varisheet.generator.sheet.plan import plan_exercise
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.sampling import class_served, with_keys
from varisheet.generator.variants.space import Picks, Space
from varisheet.generator.wording import languages, load_wording

_TRIED, _TRIED_OF_A_MEMBER = 2000, 500
_PAGES_BUILT, _SHEETS_COMPILED, _KEYS_COMPILED = 30, 2, 4
_LARGE_CLASS, _SMALL_CLASS = 1000, 30
_UNLIKE_LENGTHS = 2


@dataclass
class CheckReport:
    """The exercise has passed if there are no `faults`."""

    faults: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    serves: int = 0
    """The size of class in which no two keys clash, counted up to 1000 or `class_size`."""


def check(exercise: str | Path, *, engine: str = "auto", class_size: int | None = None) -> CheckReport:
    """Try many variants of `exercise`, a built-in id or a .py file, and report what would go wrong.

    Its pages are compiled with `engine`; "auto" takes every engine there is. It fails if it cannot serve
    `class_size` students.

    >>> import varisheet
    >>> report = varisheet.check("disc-solid", engine="none", class_size=100)
    >>> report.faults, report.serves
    ([], 100)
    """
    check_engine(engine)
    path, report = find_exercise(exercise), CheckReport()
    try:
        members = ExerciseFile(path).sample(MOST_MEMBERS, "check")
        trials = _check_numbers(members, path, str(exercise), report)
        _check_class_size(members, path, class_size, report)
        _check_pages(trials, engine, report)
    except CodedError as error:
        has_several = error.message.code == "base.lines"
        report.faults += error.message.fields["lines"] if has_several else [error.message]
    report.warnings = list(dict.fromkeys(report.warnings))
    return report


def _check_numbers(
    members: Sequence[Calculation], path: Path, reference: str, report: CheckReport
) -> list[Trial]:
    """Look through the keys. Returns a trial of each member's variants that could be handed out."""
    size = _TRIED if len(members) == 1 else _TRIED_OF_A_MEMBER
    faults: dict[str, list[Message]] = {}
    warnings: dict[str, list[Message]] = {}
    trials, tried = [], 0
    try:
        for member in members:
            report.warnings += conversion_warnings(member.definition)
            with in_structure(structure := member.definition.structure):
                space = Space(_planned(member, path, with_optional=True), "check")
                allowed = _allowed_sample(space, size)
                if len(allowed):  # or else drawing names the condition at fault
                    faults[structure] = list(soundness.unsound_keys(Trial(space, allowed, reference)))
                trials.append(trial := Trial(space, space.usable(size), reference))
                usual = trial
                if any(ask.optional for ask in member.definition.questions.values()):
                    # A sheet may leave those out, so a shortcut has to show without them.
                    space = Space(_planned(member, path), "check")
                    usual = Trial(space, space.usable(size), reference)
            tried += len(allowed)
            warnings[structure] = [
                *_shared_letters(member.definition),
                *soundness.keys_near_zero(trial),
                *telling.easy_answers(trial),
                *telling.hidden_mistakes(usual),
                *telling.solved_by_others(usual, [other for other in members if other is not member]),
            ]
    finally:  # the faults found so far may be why a later step has failed
        report.faults += _once_each(faults)
    report.warnings += _once_each(warnings)
    if members[0].definition.structure:
        _compare_lengths(members, report)
    combinations = sum(trial.space.combinations for trial in trials)
    report.notes += [Message("authoring.tried", count=tried, combinations=combinations), *_ranges(trials)]
    return trials


def _shared_letters(definition: Definition) -> list[Message]:
    """Warn of each symbol that stands for two things, in either notation."""
    found = {
        tuple(names): symbol
        for notation in get_args(NotationName)
        for symbol, names in shared_symbols(Symbols(definition, notation)).items()
    }
    return [
        Message("authoring.shared_symbol", name=symbol, things=list(names)) for names, symbol in found.items()
    ]


def _planned(member: Calculation, path: Path, with_optional: bool = False) -> PlannedProblem:
    return plan_exercise(member, path, _english(), with_optional).slots[0][0]


@cache
def _english() -> Style:
    return Style(load_wording("en"))


def _allowed_sample(space: Space, size: int) -> Picks:
    found: list[Picks] = []
    for picks in space.candidates():
        found.append(space.allowed(picks))
        if sum(map(len, found)) >= size:
            break
    return np.concatenate(found)


def _once_each(by_structure: Mapping[str, list[Message]]) -> Iterator[Message]:
    """Of a finding that a family's members share, yield the first member's, and count the others."""
    alike: dict[object, dict[str, Message]] = {}
    for structure, findings in by_structure.items():
        for finding in findings:
            kind = (finding.code, finding.fields.get("name")) if structure else finding
            alike.setdefault(kind, {}).setdefault(structure, finding)
    for (structure, finding), *others in map(dict.items, alike.values()):
        code = "authoring.in_members" if others else "authoring.in_member"
        named = Message(code, structure=structure, others=len(others), finding=finding)
        yield named if structure else finding


def _compare_lengths(members: Sequence[Calculation], report: CheckReport) -> None:
    by_length = sorted((len(member.definition.steps), member.definition.structure) for member in members)
    (least, shortest), (most, longest) = by_length[0], by_length[-1]
    code = "authoring.some_members" if len(members) == MOST_MEMBERS else "authoring.members"
    report.notes.append(Message(code, count=len(members), least=least, most=most))
    if most > _UNLIKE_LENGTHS * least:
        report.warnings.append(Message("authoring.unlike_members", shortest=shortest, longest=longest))


def _ranges(trials: Sequence[Trial]) -> Iterator[Message]:
    keys: dict[tuple[str, str], list[Floats]] = {}
    for trial in trials:
        for question in trial.planned.problem.number_questions:
            keys.setdefault((question.name, question.unit), []).append(trial.keys(question))
    for (name, unit), parts in keys.items():
        low, high = (decimal_text(Fraction(f"{end(np.concatenate(parts)):.4g}")) for end in (np.min, np.max))
        if low == high:
            yield Message("authoring.constant_key", name=name, low=low, unit=unit)
        else:
            yield Message("authoring.range_of_keys", name=name, low=low, high=high, unit=unit)


def _check_class_size(
    members: Sequence[Calculation], path: Path, class_size: int | None, report: CheckReport
) -> None:
    """Count the students that it serves. A family's members are dealt evenly, so its poorest decides."""
    wanted, dealt = class_size or _LARGE_CLASS, min(len(members), USUAL_STRUCTURES)
    plans = [_planned(member, path) for member in members]
    if not any(planned.problem.number_questions for planned in plans):
        report.serves = wanted
        return
    least = min(class_served(planned, math.ceil(wanted / dealt)) for planned in plans)
    count = report.serves = min(wanted, least * dealt)
    note = Message("authoring.serves_at_least" if count == wanted else "authoring.serves", count=count)
    report.notes.append(note)
    if count < (class_size or _SMALL_CLASS):
        findings = report.faults if class_size else report.warnings
        findings.append(Message("authoring.too_few_variants", count=count))


def _extreme_variants(trial: Trial, count: int) -> list[Variant]:
    """Pick variants to typeset: first those with the least and greatest keys, which strain a layout most."""
    keys = map(trial.keys, trial.planned.problem.typed_questions)
    extremes = [int(row) for column in keys for row in (column.argmax(), column.argmin())]
    rows = list(dict.fromkeys([*extremes, *range(len(trial.picks))]))[:count]
    drawn = [trial.space.exactly(trial.picks[row]) for row in rows]
    return with_keys(trial.calculation, trial.planned.problem, drawn)


def _check_pages(trials: Sequence[Trial], engine: str, report: CheckReport) -> None:
    """Compose many pages and compile a few. Of a family, every member has at least one of each."""
    built, sheet_count, key_count = (
        math.ceil(n / len(trials)) for n in (_PAGES_BUILT, _SHEETS_COMPILED, _KEYS_COMPILED)
    )
    variants, title = [_extreme_variants(trial, built) for trial in trials], trials[0].definition.title
    written_in = title.by_language if isinstance(title, Text) else ()
    compiled = []
    for language in [code for code in written_in if code in languages()] or ["en"]:
        style, documents = Style(load_wording(language)), list[Document]()
        for trial, own in zip(trials, variants, strict=True):
            with in_structure(trial.definition.structure):
                plan = plan_exercise(trial.calculation, trial.planned.path, style, with_optional=True)
                sheets, keys = zip(*sample_documents(plan, own), strict=True)
            documents += [*sheets[:sheet_count], *keys[:key_count]]
        for press in _presses(style, engine):
            try:
                list(press.typeset(documents))
            except CodedError as error:
                givens = spell_givens(variants[0][0].exact_givens())
                fault = Message("authoring.does_not_compile", cause=error.message, givens=givens)
                report.faults.append(fault if len(trials) == 1 else error.message)
                return
            report.warnings += [
                Message("authoring.layout_fault", engine=press.engine_name, language=language, fault=fault)
                for fault in press.layout_faults
            ]
            report.warnings += press.warnings
            compiled.append(f"{press.engine_name} ({language})")
    if compiled:
        report.notes.append(Message("authoring.compiles", engines=compiled))


def _presses(style: Style, engine: str) -> Iterator[Press]:
    if engine == "none":
        return
    yield (press := Press(style, engine))
    if engine == "auto" and press.engine_name != "typst":
        yield Press(style, "typst")
