"""Applying the teacher's own points, and then the late penalty and any bonus."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from varisheet.generator.base.late_penalty import LatePenalty
from varisheet.generator.base.messages import Message
from varisheet.grader.marking.decisions import Decisions, Override
from varisheet.grader.marking.marks import NO_ADJUSTMENT, Adjustment, Mark, Script
from varisheet.grader.marking.override_rows import EVERYONE


class Adjuster:
    """`rule` is the sheet's late penalty, and `latecomers` are the students who have any late work."""

    def __init__(self, decisions: Decisions, rule: LatePenalty | None, latecomers: Collection[str]) -> None:
        self._decisions, self._rule, self._latecomers = decisions, rule, latecomers
        self._overrides: defaultdict[str, list[Override]] = defaultdict(list)
        for override in decisions.overrides:
            self._overrides[override.student_id].append(override)

    def adjusted(self, script: Script) -> Script:
        script = _with_nothing_to_mark(_with_overrides(script, self._overrides[script.student.id]))
        penalty, bonus = self._penalty(script), self._bonus(script)
        return replace(script, penalty=penalty, bonus=bonus) if penalty.points or bonus.points else script

    def worth(self, script: Script) -> Fraction:
        """Value one of a student's several submissions.

        Their own overrides come after that choice, unless a penalty is at stake: a late answer must not
        cost them points that the teacher has given to the one on time.
        """
        with_own = script.student.id in self._latecomers and self.takes_late_work(script.student.id)
        overrides = [
            one
            for one in self._overrides[script.student.id]
            if one.is_for_all
            or (with_own and not one.row.is_outdated_by(script.reading(one.question.label).typed))
        ]
        script = _with_overrides(script, overrides)
        return script.earned - self._penalty(script).points

    def takes_late_work(self, student: str) -> bool:
        """Tell whether late work has a price, even one of 0, and so may replace work on time."""
        return self._rule is not None or not self._decisions.penalties.keys().isdisjoint((student, EVERYONE))

    def _bonus(self, script: Script) -> Adjustment:
        whose = (EVERYONE, script.student.id) if script.is_in_class else (script.student.id,)
        return self._decisions.bonus_of(*whose)

    def _penalty(self, script: Script) -> Adjustment:
        own, for_all = map(self._decisions.penalties.get, (script.student.id, EVERYONE))
        work = script.submission
        if work and work.late:
            days_late = work.days_late
        elif own and not (work and work.time and script.student.id in self._latecomers):
            # With no late answers to go by, as for work on paper, the teacher's row is for all of them.
            days_late = dict.fromkeys(script.marks, 1)
        else:
            return NO_ADJUSTMENT
        at_stake = [
            (mark.points, days_late[label]) for label, mark in script.marks.items() if not mark.for_all
        ]
        if decided := own or for_all:
            whole = sum((points for points, days in at_stake if days), Fraction(0))
            amount, note = decided
            return Adjustment(min(amount.of(whole), whole), note)
        if self._rule is None:
            return NO_ADJUSTMENT
        return Adjustment(sum((points * self._rule.share(days) for points, days in at_stake), Fraction(0)))


def less_than_the_class(lower: Sequence[Override]) -> Iterator[Message]:
    students: defaultdict[str, list[str]] = defaultdict(list)
    for one in lower:
        students[one.question.label].append(one.student_id)
    return (
        Message("marking.less_than_the_class", label=label, students=ids) for label, ids in students.items()
    )


def lowered_for_all(marked: Sequence[Script], adjusted: Sequence[Script]) -> Iterator[Message]:
    """Warn of a row for the whole class that gives some students less than their answers had earned."""
    students: defaultdict[str, list[str]] = defaultdict(list)
    for before, after in zip(marked, adjusted, strict=True):
        for label, mark in after.marks.items():
            if mark.for_all and mark.points < before.marks[label].points:
                students[label].append(after.student.id)
    return (Message("marking.lowered_for_all", label=label, students=ids) for label, ids in students.items())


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
