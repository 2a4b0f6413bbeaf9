"""Applying the teacher's own points, and then the late penalty and any bonus."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from varisheet.generator.base.late_penalty import LatePenalty
from varisheet.generator.base.messages import Message
from varisheet.grader.marking.decisions import Decisions, Override
from varisheet.grader.marking.marks import Adjustment, Mark, Script, total
from varisheet.grader.marking.override_rows import EVERYONE


def apply_decisions(scripts: list[Script], decisions: Decisions, rule: LatePenalty | None) -> list[Script]:
    own: dict[str, list[Override]] = {}
    for override in decisions.overrides:
        own.setdefault(override.student_id, []).append(override)
    overridden = (_with_overrides(script, own.get(script.student.id, [])) for script in scripts)
    return [_adjusted(_with_nothing_to_mark(script), decisions, rule) for script in overridden]


def less_than_the_class(decisions: Decisions) -> Iterator[Message]:
    """Warn of a student's own row, perhaps an old one, that keeps from them what the whole class gets."""
    given = [one for one in decisions.overrides if one.points is not None and one.question.is_typed]
    for_all = {(one.student_id, one.question.label): one.points or 0 for one in given if one.is_for_all}
    for one in given:
        label = one.question.label
        if not one.is_for_all and (one.points or 0) < for_all.get((one.student_id, label), 0):
            yield Message(
                "marking.less_than_the_class", place=one.row.place, student=one.student_id, label=label
            )


def _with_overrides(script: Script, overrides: list[Override]) -> Script:
    if not overrides:
        return script
    is_in_class = script.is_in_class or any(one.points and not one.is_for_all for one in overrides)
    marks = dict(script.marks)
    for override in overrides:
        label = override.question.label
        if is_in_class or not override.is_for_all:
            marks[label] = _overridden(
                marks[label] if override.points is None else script.marks[label], override
            )
    return replace(script, marks=marks)


def _overridden(mark: Mark, override: Override) -> Mark:
    if override.points is None:
        return mark._replace(note=override.note or mark.note)
    if override.points == override.question.max_points:
        mark = Mark("correct")
    elif mark.status in ("correct", "review") or (mark.status == "blank" and override.points):
        mark = Mark("wrong")
    return mark._replace(
        points=override.points, overridden=True, note=override.note, for_all=override.is_for_all
    )


def _with_nothing_to_mark(script: Script) -> Script:
    """Let nothing wait for the teacher's points where a student has no work at all."""
    if script.is_assessed:
        return script
    marks = {
        label: mark._replace(status="blank", reason="") if mark.status == "review" else mark
        for label, mark in script.marks.items()
    }
    return replace(script, marks=marks)


def _adjusted(script: Script, decisions: Decisions, rule: LatePenalty | None) -> Script:
    whose = (EVERYONE, script.student.id) if script.is_in_class else (script.student.id,)
    if bonuses := [bonus for id in whose for bonus in decisions.bonuses.get(id, ())]:
        points, notes = zip(*bonuses, strict=True)
        script = replace(script, bonus=Adjustment(sum(points, Fraction(0)), " ".join(filter(None, notes))))
    days = script.submission.days_late if script.submission else 0
    # The class's row stands in for the sheet's rule, and so is for late work alone.
    decided = decisions.penalties.get(script.student.id) or (
        decisions.penalties.get(EVERYONE) if days else None
    )
    if not (decided or (rule and days)):
        return script
    at_stake = total({label: mark for label, mark in script.marks.items() if not mark.for_all})
    if decided:
        return replace(script, penalty=Adjustment(min(decided[0].of(at_stake), at_stake), decided[1]))
    assert rule
    return replace(script, penalty=Adjustment(at_stake * rule.share(days)))
