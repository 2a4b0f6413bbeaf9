"""One student's attempts, put in order and read."""

from collections.abc import Collection
from datetime import UTC, datetime

from varisheet.generator.answers.kind import AnswerKind
from varisheet.generator.answers.reading import BLANK, Reading
from varisheet.generator.answers.registry import kind_of
from varisheet.generator.answers.typed_numbers.digits import DecimalMark
from varisheet.generator.answers.typed_numbers.reader import habitual_mark, unreadable
from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.record.schema import Record, Student
from varisheet.grader.submissions.rows import Attempt
from varisheet.grader.submissions.submission import Doubt, Submission
from varisheet.grader.submissions.times import DATE_ORDERS, Clock

_DECIMAL_COMMA_LANGUAGES = {"cs"}


class Historian:
    """Turns attempts into submissions, and adds to `review` what is doubtful about them."""

    def __init__(self, record: Record, clock: Clock, review: list[Doubt]) -> None:
        self._record, self._clock, self._review = record, clock, review
        self._kinds: dict[tuple[int, ...], dict[str, AnswerKind]] = {}
        self._decimal_comma = record.language in _DECIMAL_COMMA_LANGUAGES
        self.date_order = "mdy" if record.language == "en" else "dmy"
        """For showing dates whose order changes nothing."""

    def submissions(self, owner: Student, attempts: list[Attempt]) -> list[Submission]:
        """Read a student's attempts, oldest first. One that asks only some questions adds to the earlier."""
        student = owner.id
        kinds = self._kinds_for(owner)
        for attempt in attempts:
            self._set_aside_unasked(student, attempt, kinds)
        attempts = self._finished(student, attempts)
        self._check_date_order(student, attempts)
        submissions: list[Submission] = []
        asked: set[str] = set()
        previous = None
        for attempt in self._in_order(attempts, self.date_order):
            readings = self._read(attempt, attempts, kinds)
            moment = attempt.stamp.get(self.date_order)
            time, late = moment and self._clock.local(moment), self._clock.is_late(moment)
            if not submissions:
                blanks = dict.fromkeys(kinds, BLANK)
                submissions.append(Submission(attempt.source, time, late, blanks | readings))
            elif asked.isdisjoint(readings) and late == submissions[-1].late:
                # Another part of the same homework, such as a second form for the second problem.
                submissions = [
                    Submission(old.source, time or old.time, late, old.readings | readings)
                    if old.late == late
                    else old
                    for old in submissions
                ]
            else:
                last = submissions[-1]
                new = Submission(attempt.source, time, late, last.readings | readings)
                if (new.time, new.readings) != (last.time, last.readings):
                    self._compare(student, last, new, in_doubt=not _is_before(previous, moment))
                    submissions.append(new)
            asked.update(readings)
            previous = moment
        return submissions

    def _kinds_for(self, student: Student) -> dict[str, AnswerKind]:
        """Find how each of a student's answers is read. That is the same for all with the same problems."""
        problems = tuple(variant.alternative for variant in student.variants)
        if problems not in self._kinds:
            questions = self._record.questions_on(student.variants)
            self._kinds[problems] = {label: kind_of(question) for label, question in questions.items()}
        return self._kinds[problems]

    def _set_aside_unasked(self, student: str, attempt: Attempt, asked: Collection[str]) -> None:
        """Send to review the answers to labels that only classmates' problems have."""
        if unasked := attempt.answers.keys() - asked:
            if typed := {label: text for label, text in attempt.texts().items() if label in unasked}:
                message = Message("submissions.not_asked", student=student, places=list(typed))
                self._review.append(Doubt(attempt.source, message, typed, student))
            attempt.answers = {label: one for label, one in attempt.answers.items() if label in asked}

    def _finished(self, student: str, attempts: list[Attempt]) -> list[Attempt]:
        finished = [attempt for attempt in attempts if not attempt.unfinished]
        for attempt in attempts:
            if attempt.unfinished:
                message = Message(
                    "grading.unfinished_ignored" if finished else "grading.unfinished_counts", student=student
                )
                self._review.append(Doubt(attempt.source, message, attempt.texts(), student))
        return finished or attempts

    def _in_order(self, attempts: list[Attempt], date_order: str) -> list[Attempt]:
        """Sort attempts by time. One with no time stays after the one that it follows in the files."""
        if len(attempts) == 1:
            return attempts
        moments = [attempt.stamp.get(date_order) for attempt in attempts]
        zoned = all(moment.tzinfo for moment in moments if moment)
        keys, latest = [], datetime.min
        for moment in moments:
            if moment:
                moment = moment.astimezone(UTC).replace(tzinfo=None) if zoned else self._clock.local(moment)
                latest = max(latest, moment)
            keys.append(moment or latest)
        return [attempts[index] for index in sorted(range(len(attempts)), key=keys.__getitem__)]

    def _check_date_order(self, student: str, attempts: list[Attempt]) -> None:
        doubtful = [attempt for attempt in attempts if len(set(attempt.stamp.values())) > 1]
        if not doubtful:
            return
        day_first, month_first = (
            [(id(a), self._clock.is_late(a.stamp.get(order))) for a in self._in_order(attempts, order)]
            for order in DATE_ORDERS
        )
        if day_first != month_first:
            message = Message("grading.date_order_decides", time=doubtful[0].time_text, student=student)
            if doubtful[0].from_named_file:
                raise InputError("base.at", place=doubtful[0].source, cause=message)
            self._review.append(Doubt(doubtful[0].source, message, nearest=student))

    def _read(
        self, attempt: Attempt, all_attempts: list[Attempt], kinds: dict[str, AnswerKind]
    ) -> dict[str, Reading]:
        """Read an attempt. The student's other answers may tell what they mean by the comma of `1,234`."""

        def read_with(mark: DecimalMark | None) -> dict[str, Reading]:
            return {
                label: unreadable(text) if garbled else kinds[label].read(text, mark, unit)
                for label, (text, unit, garbled) in attempt.answers.items()
            }

        if self._decimal_comma or attempt.decimal_comma:
            return read_with(",")
        readings = read_with(None)
        has_comma = any("," in reading.typed for reading in readings.values())
        if has_comma and any(reading.kind == "ambiguous" for reading in readings.values()):
            for evidence in ([attempt], all_attempts):
                answers = (typed for other in evidence for typed in other.answers.values())
                if mark := habitual_mark(typed.text for typed in answers if not typed.garbled):
                    return read_with(mark)
        return readings

    def _compare(self, student: str, old: Submission, new: Submission, in_doubt: bool) -> None:
        answered = {label: one.typed for label, one in old.readings.items() if one.kind != "blank"}
        earlier = {label: typed for label, typed in answered.items() if typed != new.readings[label].typed}
        changed = list(earlier)
        emptied = [label for label in changed if new.readings[label].kind == "blank"]
        if changed and in_doubt:
            message = Message("grading.order_unknown", student=student, earlier=old.source, labels=changed)
        elif emptied:
            message = Message("grading.emptied", student=student, earlier=old.source, labels=emptied)
        else:
            return
        self._review.append(Doubt(new.source, message, earlier, student))


def _is_before(first: datetime | None, second: datetime | None) -> bool:
    """Tell whether two moments, which are already in order, are both known and differ."""
    return first is not None and second is not None and first != second
