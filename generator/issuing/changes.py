"""What a new run may change about a homework that was already issued."""

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.issuing.reproduction import differences
from varisheet.generator.model.notation import usual_notation
from varisheet.generator.record.schema import Options, Position, Problem, Question, Record, Student, Variant
from varisheet.generator.sheet.plan import Plan
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.sampling import with_keys

CHANGED_KEYS = "teacher/changed-keys.csv"
_MOST_FAULTS = 12  # each member of a family would repeat them


class KeyChange(NamedTuple):
    student_id: str
    question: Question
    old: Variant
    new: Variant


def with_new_constants(plan: Plan, issued: Record) -> Record:
    """Add the new givens that are the same for everyone, as a corrected formula may need one."""
    record = issued.model_copy(deep=True)
    sheets = [sheet for student in record.students for sheet in (student.variants, *student.withdrawn)]
    for position, problem, _, variants in record.groups(sheets):
        planned = plan.problems.get(position)
        if planned is None:
            continue
        for axis in planned.axes:
            name = axis.givens[0]
            if len(axis.rows) == 1 and not axis.labels and name not in problem.given_units:
                problem.given_units[name] = planned.problem.given_units[name]
                for variant in variants:
                    variant.givens[name] = decimal_text(axis.rows[0][0], 60)
    return record


def refuse_other_numbers(plan: Plan, issued: Record, folder: Path, redrawn: Collection[str]) -> None:
    """Stop if the plan no longer fits the sheets that were handed out."""
    faults = []
    seed = plan.file.entries.seed
    if seed is not None and seed != issued.seed:
        faults.append(Message("issuing.other_seed", then=issued.seed, now=seed))
    then, now = issued.problems, {position: planned.problem for position, planned in plan.problems.items()}
    if (listed := _exercises(then)) != _exercises(now):
        faults.append(Message("issuing.other_problems", then=listed, now=_exercises(now)))
    elif gone := [one.name for at, one in then.items() if at not in now or now[at].name != one.name]:
        kept = {problem.name for problem in now.values()}
        faults.append(Message("issuing.structure_gone", name=min(gone, key=kept.__contains__)))
    else:
        keeping = [student for student in issued.students if student.id not in redrawn]
        for (index, alternative), problem in issued.problems.items():
            own = {s.id: s.variants[index] for s in keeping if s.variants[index].alternative == alternative}
            faults += [
                Message("issuing.in_problem", number=index + 1, exercise=problem.name, fault=fault)
                for fault in _misfits(problem, plan.slots[index][alternative], own)
            ]
    if faults:
        listed_faults = faults[:_MOST_FAULTS]
        raise InputError("issuing.other_numbers", folder=folder, sheet=plan.file.path, faults=listed_faults)


def _exercises(problems: Mapping[Position, Problem]) -> list[str]:
    """Name the exercise of each slot, or those of its pool."""
    pools: dict[int, dict[str, None]] = {}
    for (index, _), problem in problems.items():
        pools.setdefault(index, {})[problem.exercise] = None
    return [" / ".join(pool) for pool in pools.values()]


def _misfits(problem: Problem, planned: PlannedProblem, variants: dict[str, Variant]) -> Iterator[Message]:
    """List how a planned problem departs from the issued one, and from its `variants` by student id."""
    if found := list(differences(problem, planned.calculation)):
        yield from found
        return
    then, now = ([question.name for question in one.questions] for one in (problem, planned.problem))
    if then != now:
        yield Message("issuing.other_questions", then=then, now=now)
    else:
        for old, new in zip(problem.questions, planned.problem.questions, strict=True):
            if old.kind != new.kind:
                yield Message("issuing.other_kind", name=old.name, then=old.kind, now=new.kind)
            elif old.options and new.options and _are_moved(old.options, new.options):
                yield Message("issuing.other_options", name=old.name)
    for axis, authors in zip(planned.axes, planned.calculation.definition.axes, strict=True):
        if axis is authors and planned.is_built_in:
            continue  # a newer release's ranges are no reason to turn a late student away
        allowed = set(axis.rows)
        rows = {id: tuple(Fraction(v.givens[name]) for name in axis.givens) for id, v in variants.items()}
        if outside := [id for id, row in rows.items() if row not in allowed]:
            student = outside[0]
            values = [f"{n} = {decimal_text(v)}" for n, v in zip(axis.givens, rows[student], strict=True)]
            count, name = len(outside), axis.name
            yield Message("issuing.value_excluded", count=count, name=name, student=student, values=values)


def _are_moved(old: Options, new: Options) -> bool:
    """Tell whether a letter on the issued sheets would now mean another option. A rewording is allowed."""
    moved = any(text in old.texts and text != then for text, then in zip(new.texts, old.texts, strict=False))
    return moved or old.model_dump(exclude={"texts"}) != new.model_dump(exclude={"texts"})


def with_current_keys(plan: Plan, issued: Record) -> tuple[list[Student], list[KeyChange]]:
    """Give the issued students the keys that the exercises give now, and list those that have changed."""
    students = [old.model_copy(update={"variants": old.variants.copy()}) for old in issued.students]
    changes = []
    for (index, alternative), problem, rows, variants in issued.groups():
        planned = plan.slots[index][alternative]
        drawn = [(variant.exact_givens(), variant.choices) for variant in variants]
        current = with_keys(planned.calculation, planned.problem, drawn)
        for row, then, now in zip(rows, variants, current, strict=True):
            now.alternative, now.orders = alternative, then.orders
            students[row].variants[index] = now
            for question in planned.problem.typed_questions:
                old, new = then.answers[question.name], now.answers[question.name]
                if kind_of(question).is_same(new, old):
                    now.answers[question.name] = old
                elif question.options and question.options not in (one.options for one in problem.questions):
                    raise InputError("issuing.options_and_keys", label=question.label)
                else:
                    changes.append(KeyChange(students[row].id, question, then, now))
    return students, changes


def accept_key_changes(changes: list[KeyChange], wanted: bool, folder: Path) -> list[Message]:
    """Refuse changed keys unless they are `wanted`. Returns the notes."""
    if not changes:
        return [Message("issuing.keys_unchanged")] if wanted else []
    by_label: dict[str, list[KeyChange]] = {}
    for change in changes:
        by_label.setdefault(change.question.label, []).append(change)
    listed = [_described(found[0], len(found)) for found in by_label.values()]
    if not wanted:
        raise InputError("issuing.other_keys", folder=folder, changes=listed)
    return [Message("issuing.keys_recomputed", changes=listed, path=folder / CHANGED_KEYS)]


def _described(example: KeyChange, count: int) -> Message:
    student, question, *variants = example
    question = question.as_number()
    old, new = (kind_of(question).spell(variant, 6) for variant in variants)
    label, unit = question.label, question.unit
    return Message(
        "issuing.key_change", label=label, count=count, student=student, old=old, new=new, unit=unit
    )


def marking_notes(issued: Record, record: Record) -> Iterator[Message]:
    """Point out the changes that leave the numbers alone, but can change a grade."""
    pairs = list(zip(issued.questions, record.questions, strict=True))

    def changed(field: str) -> list[str]:
        return sorted(
            {now.label for then, now in pairs if getattr(then, field) != getattr(now, field)},
            key=record.labels.index,
        )

    if labels := changed("points"):
        yield Message("issuing.other_points", labels=labels)
    if labels := changed("tolerance"):
        yield Message("issuing.other_tolerance", labels=labels)
    if labels := changed("signed"):
        yield Message("issuing.other_signs", labels=labels)
    if issued.marking != record.marking:
        yield Message("issuing.other_marking")


def notation_notes(plan: Plan) -> Iterator[Message]:
    """Say so if a homework keeps a notation that a new one from its sheet file would not have."""
    entries, kept = plan.file.entries, plan.slots[0][0].problem.notation
    is_used = any(one.calculation.definition.lettering.synonyms for one in plan.problems.values())
    if is_used and not entries.notation and kept != (usual := usual_notation(entries.language)):
        yield Message("sheet.notation_kept", kept=kept, usual=usual)
