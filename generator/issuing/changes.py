"""What a new run may change about a homework that was already issued."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.issuing.reproduction import differences, is_same_key
from varisheet.generator.model.library import library_files
from varisheet.generator.record.schema import Problem, Record, Student, Variant
from varisheet.generator.sheet.plan import Plan
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.sampling import with_keys

CHANGED_KEYS = "teacher/changed-keys.csv"


@dataclass(frozen=True)
class KeyChange:
    student_id: str
    question: str
    old: Fraction
    new: Fraction
    unit: str


def with_new_constants(plan: Plan, issued: Record) -> Record:
    """A corrected formula may need a given that is the same for everyone, which alters nobody's numbers."""
    record = issued.model_copy(deep=True)
    for index, (problem, planned) in enumerate(zip(record.problems, plan.problems, strict=False)):
        for axis in planned.axes:
            name = axis.givens[0]
            if len(axis.rows) == 1 and not axis.labels and name not in problem.given_units:
                problem.given_units[name] = planned.problem.given_units[name]
                for sheet in (sheet for s in record.students for sheet in (s.variants, *s.withdrawn)):
                    sheet[index].givens[name] = decimal_text(axis.rows[0][0], 60)
    return record


def refuse_other_numbers(plan: Plan, issued: Record, folder: Path, redrawn: Collection[str]) -> None:
    faults = []
    seed = plan.file.entries.seed
    if seed is not None and seed != issued.seed:
        faults.append(f"the seed was {issued.seed}, and is now {seed}")
    then, now = (
        [p.exercise for p in problems] for problems in (issued.problems, [p.problem for p in plan.problems])
    )
    if then != now:
        faults.append(f"the problems were {', '.join(then)}; they are now {', '.join(now)}")
    else:
        keeping = [student for student in issued.students if student.id not in redrawn]
        for index, (problem, planned) in enumerate(zip(issued.problems, plan.problems, strict=True)):
            found = list(differences(problem, planned.calculation)) or [
                *_other_questions(problem, planned.problem),
                *_values_now_excluded(planned, keeping, index),
            ]
            faults += [f"problem {index + 1} ({problem.exercise}): {fault}" for fault in found]
    if faults:
        raise InputError(
            f"{folder} holds a homework that was already issued, and {plan.file.path} "
            "would change its numbers:\n"
            + "".join(f"  - {fault}\n" for fault in faults)
            + "Nothing was changed. To add students, undo that change. To start again with new numbers, "
            "choose another folder with --out. A new given with one value is accepted with --recompute-keys."
        )


def _other_questions(then: Problem, now: Problem) -> Iterator[str]:
    before, after = (", ".join(question.name for question in problem.questions) for problem in (then, now))
    if before != after:
        yield f"it asked for {before}; it now asks for {after}"


def _values_now_excluded(planned: PlannedProblem, students: list[Student], index: int) -> Iterator[str]:
    for axis, authors in zip(planned.axes, planned.calculation.definition.axes, strict=True):
        if axis is authors and planned.path in library_files().values():
            continue  # a newer release's ranges are no reason to turn a late student away
        allowed = set(axis.rows)
        rows = {
            s.id: tuple(Fraction(s.variants[index].givens[name]) for name in axis.givens) for s in students
        }
        if outside := [id for id, row in rows.items() if row not in allowed]:
            values = ", ".join(
                f"{n} = {decimal_text(v)}" for n, v in zip(axis.givens, rows[outside[0]], strict=True)
            )
            yield (
                f"{len(outside)} student(s) have a value of '{axis.name}' that is no longer allowed "
                f"({outside[0]}: {values})"
            )


def with_current_keys(plan: Plan, students: list[Student]) -> tuple[list[Student], list[KeyChange]]:
    """The same students and givens, with the keys that the exercises give now."""
    columns: list[list[Variant]] = []
    changes = []
    for index, planned in enumerate(plan.problems):
        issued = [student.variants[index] for student in students]
        columns.append(
            with_keys(planned.calculation, planned.problem, [(v.exact_givens(), v.choices) for v in issued])
        )
        for student, then, now in zip(students, issued, columns[-1], strict=True):
            for question in planned.problem.questions:
                old, new = Fraction(then.answers[question.name]), Fraction(now.answers[question.name])
                if is_same_key(new, old):
                    now.answers[question.name] = then.answers[question.name]
                else:
                    changes.append(KeyChange(student.id, question.label, old, new, question.unit))
    rows = zip(students, zip(*columns, strict=True), strict=True)
    return [student.model_copy(update={"variants": list(variants)}) for student, variants in rows], changes


def accept_key_changes(changes: list[KeyChange], wanted: bool, folder: Path) -> list[str]:
    """Refuses them unless they are `wanted`. Returns the notes."""
    if not changes:
        return ["Recomputed the keys: none has changed."] if wanted else []
    if not wanted:
        raise InputError(
            f"{folder}: the exercises no longer give the keys that were issued:\n{_listed(changes)}\n"
            "Nothing was changed. If you have corrected a formula, run the same command with "
            "--recompute-keys; the givens stay as they are. Otherwise undo the edit."
        )
    where = f"All are in {folder / CHANGED_KEYS}. Grade again to apply them."
    return [f"Recomputed the keys:\n{_listed(changes)}\n{where}"]


def _listed(changes: list[KeyChange]) -> str:
    by_question: dict[str, list[KeyChange]] = {}
    for change in changes:
        by_question.setdefault(change.question, []).append(change)
    return "\n".join(
        f"  - {label}: {len(found)} key(s); for {found[0].student_id}, "
        f"{decimal_text(found[0].old, 6)} becomes "
        f"{decimal_text(found[0].new, 6)} {found[0].unit}".rstrip()
        for label, found in by_question.items()
    )


def marking_notes(issued: Record, record: Record) -> Iterator[str]:
    """Changes that leave the numbers alone, but can change a grade."""
    for what, field in (("points", "points"), ("tolerance", "tolerance"), ("rule on signs", "signed")):
        pairs = zip(issued.questions, record.questions, strict=True)
        if labels := [now.label for then, now in pairs if getattr(then, field) != getattr(now, field)]:
            yield f"Changed the {what} of {', '.join(labels)}. Grade again to apply this."
    if issued.marking != record.marking:
        yield "Changed the marking rules. Grade again to apply them."
