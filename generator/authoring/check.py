"""`check`: what would go wrong if an exercise were handed to a class."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.authoring.samples import sample_documents
from varisheet.generator.base.messages import CodedError, Message
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.model.calculation import Floats, spell_givens
from varisheet.generator.model.conversions import conversion_warnings
from varisheet.generator.model.loading import find_exercise, load_exercise
from varisheet.generator.model.text import Text
from varisheet.generator.output.pdf.press import Press, check_engine
from varisheet.generator.output.writers.style import Style
from varisheet.generator.record.schema import Question, Variant
from varisheet.generator.sheet.plan import plan_exercise
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.conditioning import hand_errors
from varisheet.generator.variants.sampling import class_served, with_keys
from varisheet.generator.variants.space import Picks, Space
from varisheet.generator.wording import languages, load_wording

_TRIED = 2000
_PAGES_BUILT = 30
_LARGE_CLASS = 1000
_NEAR_ZERO = 0.02
_SMALL_CLASS = 30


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
        calculation = load_exercise(path)
        report.warnings += conversion_warnings(calculation.definition)
        planned = plan_exercise(calculation, path, Style(load_wording("en"))).slots[0][0]
        space = Space(planned, "check")
        _check_numbers(planned, space, str(exercise), report)
        variants = _extreme_variants(planned, space)
        _check_class_size(planned, class_size, report)
        _check_pages(planned, variants, engine, report)
    except CodedError as error:
        report.faults.append(error.message)
    report.warnings = list(dict.fromkeys(report.warnings))
    return report


def _check_numbers(planned: PlannedProblem, space: Space, reference: str, report: CheckReport) -> None:
    picks = _allowed_sample(space)
    if not len(picks):
        return  # drawing says which condition is at fault
    calculation, definition = planned.calculation, planned.calculation.definition
    givens = space.givens(picks)
    values = calculation.floats(givens)
    report.notes.append(Message("authoring.tried", count=len(picks), combinations=space.combinations))

    def witness(found: NDArray[np.bool_], row: int | None = None) -> Message:
        """Count the variants `found`, and name one of them to try."""
        spelt = spell_givens(space.exactly(picks[int(found.argmax()) if row is None else row])[0])
        count = int(found.sum())
        return Message("authoring.witness", count=count, tried=len(picks), exercise=reference, givens=spelt)

    sound = np.ones(len(picks), dtype=bool)
    for name, step in definition.steps.items():
        if (broken := sound & ~np.isfinite(values[name])).any():
            fault = Message("authoring.not_finite", place=step.place, name=name, witness=witness(broken))
            report.faults.append(fault)
            sound &= ~broken
    if not sound.any():
        return
    for route in (route for route in calculation.routes if route.place):
        if not calculation.route_signs(route, values)[sound].any():
            report.faults.append(Message("authoring.wrong_route", place=route.place, name=route.step))
    errors_by_hand = hand_errors(calculation, givens)
    for question in planned.problem.questions:
        name, place = question.name, definition.asks[question.name].place
        keys = calculation.float_answer(values, name)
        report.notes.append(_range_of(question, keys[sound]))
        if question.tolerance.absolute is None and (zero := sound & (keys == 0)).any():
            report.faults.append(Message("authoring.zero_key", place=place, name=name, witness=witness(zero)))
        elif question.tolerance.absolute is None and _passes_zero(keys[sound]):
            report.warnings.append(Message("authoring.passes_zero", name=name))
        errors = errors_by_hand[name]
        margins = question.tolerance.margins(keys)
        if (missed := sound & (margins > 0) & (errors > margins)).any():
            excess = np.divide(errors, margins, out=np.zeros_like(errors), where=missed)
            worst = witness(missed, int(excess.argmax()))
            report.faults.append(Message("authoring.ill_conditioned", place=place, name=name, witness=worst))


def _allowed_sample(space: Space) -> Picks:
    found: list[Picks] = []
    for picks in space.candidates():
        found.append(space.allowed(picks))
        if sum(map(len, found)) >= _TRIED:
            break
    return np.concatenate(found)


def _passes_zero(keys: Floats) -> bool:
    return bool(keys.min() < 0 < keys.max() and np.abs(keys).min() < _NEAR_ZERO * np.median(np.abs(keys)))


def _range_of(question: Question, keys: Floats) -> Message:
    low, high = (decimal_text(Fraction(f"{end:.4g}")) for end in (keys.min(), keys.max()))
    if low == high:
        return Message("authoring.constant_key", name=question.name, low=low, unit=question.unit)
    return Message("authoring.range_of_keys", name=question.name, low=low, high=high, unit=question.unit)


def _extreme_variants(planned: PlannedProblem, space: Space) -> list[Variant]:
    """Pick variants to typeset: first those with the least and greatest keys, which strain a layout most."""
    picks = space.usable(_TRIED)
    keys = space.keys(picks)
    extremes = [int(row) for column in keys.T for row in (column.argmax(), column.argmin())]
    rows = list(dict.fromkeys([*extremes, *range(len(picks))]))[:_PAGES_BUILT]
    return with_keys(planned.calculation, planned.problem, [space.exactly(picks[row]) for row in rows])


def _check_class_size(planned: PlannedProblem, class_size: int | None, report: CheckReport) -> None:
    wanted = class_size or _LARGE_CLASS
    count = report.serves = class_served(planned, wanted)
    note = Message("authoring.serves_at_least" if count == wanted else "authoring.serves", count=count)
    report.notes.append(note)
    if count < (class_size or _SMALL_CLASS):
        findings = report.faults if class_size else report.warnings
        findings.append(Message("authoring.too_few_variants", count=count))


def _check_pages(planned: PlannedProblem, variants: list[Variant], engine: str, report: CheckReport) -> None:
    definition = planned.calculation.definition
    for name, mistake in definition.mistakes.items():
        if not any(name in variant.mistakes for variant in variants):
            report.warnings.append(Message("authoring.harmless_mistake", place=mistake.place, name=name))
    written_in = definition.title.by_language if isinstance(definition.title, Text) else ()
    compiled = []
    for language in [code for code in written_in if code in languages()] or ["en"]:
        plan = plan_exercise(planned.calculation, planned.path, Style(load_wording(language)))
        sheets, keys = zip(*sample_documents(plan, variants), strict=True)
        for press in _presses(plan.style, engine):
            try:
                list(press.typeset([*sheets[:2], *keys[:4]]))
            except CodedError as error:
                givens = spell_givens(variants[0].exact_givens())
                fault = Message("authoring.does_not_compile", cause=error.message, givens=givens)
                report.faults.append(fault)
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
