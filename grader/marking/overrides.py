"""Applying the teacher's own points, and then the late penalty and any bonus."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from varisheet.generator.base.late_penalty import LatePenalty
from varisheet.generator.base.messages import Message
from varisheet.grader.marking.decisions import Decisions, Override
from varisheet.grader.marking.marks import NO_ADJUSTMENT, Adjustment, Mark, Script
from varisheet.grader.marking.override_rows import EVERYONE


class Adjuster:
    """`rule` is the sheet's late penalty."""

    def __init__(self, decisions: Decisions, rule: LatePenalty | None) -> None:
        self._decisions, self._rule = decisions, rule
        self._overrides: defaultdict[str, list[Override]] = defaultdict(list)
        for override in decisions.overrides:
            self._overrides[override.student_id].append(override)

    def adjusted(self, script: Script) -> Script:
        script = _with_nothing_to_mark(_with_overrides(script, self._overrides[script.student.id]))
        penalty, bonus = self._penalty(script), self._bonus(script)
        return replace(script, penalty=penalty, bonus=bonus) if penalty.points or bonus.points else script

    def worth(self, script: Script) -> Fraction:
        """Value one of a student's several submissions. Their own overrides are for the one that counts."""
        script = _with_overrides(
            script, [one for one in self._overrides[script.student.id] if one.is_for_all]
        )
        return script.earned - self._penalty(script).points

    def takes_late_work(self, student: str) -> bool:
        """Tell whether late work has a price, even one of 0, and so may replace work on time."""
        return self._rule is not None or not self._decisions.penalties.keys().isdisjoint((student, EVERYONE))

    def _bonus(self, script: Script) -> Adjustment:
        whose = (EVERYONE, script.student.id) if script.is_in_class else (script.student.id,)
        if not (bonuses := [bonus for id in whose for bonus in self._decisions.bonuses.get(id, ())]):
            return NO_ADJUSTMENT
        points, notes = zip(*bonuses, strict=True)
        return Adjustment(sum(points, Fraction(0)), " ".join(filter(None, notes)))

    def _penalty(self, script: Script) -> Adjustment:
        own, for_all = map(self._decisions.penalties.get, (script.student.id, EVERYONE))
        if not (own or script.submitted == "late"):
            return NO_ADJUSTMENT
        at_stake = [
            (mark.points, script.days_late(label)) for label, mark in script.marks.items() if not mark.for_all
        ]
        if decided := own or for_all:
            # A student's own row also covers work with no time. The class's stands in for the sheet's rule.
            whole = sum((points for points, days in at_stake if own or days), Fraction(0))
            amount, note = decided
            return Adjustment(min(amount.of(whole), whole), note)
        if self._rule is None:
            return NO_ADJUSTMENT
        return Adjustment(sum((points * self._rule.share(days) for points, days in at_stake), Fraction(0)))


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
        if override.is_for_all and not is_in_class:
            continue
        if override.points is None:
            marks[label] = marks[label]._replace(note=override.note or marks[label].note)
        else:
            # A student's own row that gives just what the class gets takes nothing of that away.
            for_all = override.is_for_all or (marks[label].for_all and marks[label].points == override.points)
            given = _with_points(script.marks[label], override.points, override.question.max_points)
            marks[label] = given._replace(note=override.note, for_all=for_all)
    return replace(script, marks=marks)


def _with_points(mark: Mark, points: Fraction, full: Fraction) -> Mark:
    if points == full:
        mark = Mark("correct")
    elif mark.status in ("correct", "review") or (mark.status == "blank" and points):
        mark = Mark("wrong")
    return mark._replace(points=points, overridden=True)


def _with_nothing_to_mark(script: Script) -> Script:
    """Let nothing wait for the teacher's points where a student has no work at all."""
    if script.is_assessed:
        return script
    marks = {
        label: mark._replace(status="blank", reason="") if mark.status == "review" else mark
        for label, mark in script.marks.items()
    }
    return replace(script, marks=marks)
