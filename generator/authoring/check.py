"""`check`: what would go wrong if an exercise were handed to a class."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.authoring.samples import sample_documents
from varisheet.generator.base.errors import VarisheetError
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.model.calculation import Calculation, Floats, spell_givens
from varisheet.generator.model.conversions import conversion_warnings
from varisheet.generator.model.loading import find_exercise, run_exercise_file, unit_faults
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

    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    serves: int = 0
    """The size of class in which no two keys clash, counted up to 1000 or `class_size`."""


def check(exercise: str | Path, *, engine: str = "auto", class_size: int | None = None) -> CheckReport:
    """Try many variants of an exercise. `engine="auto"` compiles its pages with every engine there is."""
    check_engine(engine)
    path, report = find_exercise(exercise), CheckReport()
    try:
        calculation = Calculation(run_exercise_file(path))
        if faults := unit_faults(calculation):
            return CheckReport(faults)  # its numbers mean nothing yet
        report.warnings += conversion_warnings(calculation.definition)
        planned = plan_exercise(calculation, path, Style(load_wording("en"))).problems[0]
        space = Space(planned, "check")
        _check_numbers(planned, space, str(exercise), report)
        variants = _extreme_variants(planned, space)
        _check_class_size(planned, class_size, report)
        _check_pages(planned, variants, engine, report)
    except VarisheetError as error:
        report.faults.append(str(error))
    report.warnings = list(dict.fromkeys(report.warnings))
    return report


def _check_numbers(planned: PlannedProblem, space: Space, reference: str, report: CheckReport) -> None:
    picks = _allowed_sample(space)
    if not len(picks):
        return  # drawing says which condition is at fault
    calculation, definition = planned.calculation, planned.calculation.definition
    givens = space.givens(picks)
    values = calculation.floats(givens)
    report.notes.append(
        f"Tried {len(picks):,} variants, out of {space.combinations:,} combinations of the givens."
    )

    def witness(found: NDArray[np.bool_], at: int | None = None) -> str:
        spelt = spell_givens(space.exactly(picks[int(found.argmax()) if at is None else at])[0])
        command = f"varisheet solve {reference} {spelt}"
        return f"in {found.sum():,} of {len(picks):,} variants, such as\n    {command}\n"

    sound = np.ones(len(picks), dtype=bool)
    for name, step in definition.steps.items():
        if (broken := sound & ~np.isfinite(values[name])).any():
            report.faults.append(
                f"{step.place}: '{name}' is not finite or not real {witness(broken)}"
                "Exclude them with ex.require(...)."
            )
            sound &= ~broken
    if not sound.any():
        return
    errors_by_hand = hand_errors(calculation, givens)
    for question in planned.problem.questions:
        name, place = question.name, definition.asks[question.name].place
        keys = calculation.float_answer(values, name)
        report.notes.append(_range_of(question, keys[sound]))
        if question.tolerance.absolute is None and (zero := sound & (keys == 0)).any():
            report.faults.append(
                f"{place}: '{name}' has no absolute tolerance, but is 0 {witness(zero)}"
                "Ask for it with ex.ask(..., absolute=...), or exclude 0 with ex.require(...)."
            )
        elif question.tolerance.absolute is None and _passes_zero(keys[sound]):
            report.warnings.append(
                f"'{name}' passes through 0, where 1 % is next to nothing. Consider an absolute tolerance."
            )
        errors = errors_by_hand[name]
        margins = question.tolerance.margins(keys)
        if (missed := sound & (margins > 0) & (errors > margins)).any():
            worst = int(np.divide(errors, margins, out=np.zeros_like(errors), where=missed).argmax())
            report.faults.append(
                f"{place}: '{name}' is ill-conditioned: with four digits carried, it misses the tolerance "
                f"{witness(missed, worst)}Keep nearly equal terms apart with ex.require(...), call "
                "ex.require_well_conditioned(), or widen the tolerance."
            )


def _allowed_sample(space: Space) -> Picks:
    found: list[Picks] = []
    for picks in space.candidates():
        found.append(space.allowed(picks))
        if sum(map(len, found)) >= _TRIED:
            break
    return np.concatenate(found)


def _passes_zero(keys: Floats) -> bool:
    return bool(keys.min() < 0 < keys.max() and np.abs(keys).min() < _NEAR_ZERO * np.median(np.abs(keys)))


def _range_of(question: Question, keys: Floats) -> str:
    low, high = (decimal_text(Fraction(f"{end:.4g}")) for end in (keys.min(), keys.max()))
    span = f"is always {low}" if low == high else f"ranges from {low} to {high}"
    return f"{question.name} {span} {question.unit}".rstrip()


def _extreme_variants(planned: PlannedProblem, space: Space) -> list[Variant]:
    """Those with each answer's least and greatest key, where a layout is likeliest to break; then others."""
    picks = space.usable(_TRIED)
    keys = space.keys(picks)
    rows = dict.fromkeys(
        [*np.ravel([keys.argmax(axis=0), keys.argmin(axis=0)], "F").tolist(), *range(len(picks))]
    )
    return with_keys(
        planned.calculation, planned.problem, [space.exactly(picks[row]) for row in list(rows)[:_PAGES_BUILT]]
    )


def _check_class_size(planned: PlannedProblem, class_size: int | None, report: CheckReport) -> None:
    wanted = class_size or _LARGE_CLASS
    report.serves = class_served(planned, wanted)
    report.notes.append(f"Serves a class of {'at least ' * (report.serves == wanted)}{report.serves:,}.")
    if report.serves < (class_size or _SMALL_CLASS):
        (report.faults if class_size else report.warnings).append(
            f"In a class of over {report.serves}, somebody's answers earn a classmate full marks. "
            "Widen the ranges of the givens, or ask for more answers."
        )


def _check_pages(planned: PlannedProblem, variants: list[Variant], engine: str, report: CheckReport) -> None:
    definition = planned.calculation.definition
    for name, mistake in definition.mistakes.items():
        if not any(name in variant.mistakes for variant in variants):
            report.warnings.append(
                f"{mistake.place}: the mistake '{name}' changes no answer by more than its tolerance."
            )
    written_in = definition.title.by_language if isinstance(definition.title, Text) else ()
    compiled = []
    for language in [code for code in written_in if code in languages()] or ["en"]:
        plan = plan_exercise(planned.calculation, planned.path, Style(load_wording(language)))
        sheets, keys = zip(*sample_documents(plan, variants), strict=True)
        for press in _presses(plan.style, engine):
            try:
                list(press.typeset([*sheets[:2], *keys[:4]]))
            except VarisheetError as error:
                report.faults.append(f"{error}\nThe givens: {spell_givens(variants[0].exact_givens())}")
                return
            report.warnings += [f"{press.engine_name}, {language}: {fault}" for fault in press.layout_faults]
            report.warnings += press.warnings
            compiled.append(f"{press.engine_name} ({language})")
    if compiled:
        report.notes.append(f"Its pages compile with {', '.join(compiled)}.")


def _presses(style: Style, engine: str) -> Iterator[Press]:
    if engine == "none":
        return
    yield (press := Press(style, engine))
    if engine == "auto" and press.engine_name != "typst":
        yield Press(style, "typst")
