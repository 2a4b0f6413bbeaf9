"""One student's attempts, put in order."""

from collections.abc import Collection, Mapping, Sequence
from datetime import UTC, datetime

from varisheet.generator.answers.reading import BLANK, Reading
from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.record.schema import Record
from varisheet.grader.submissions.attempt import Attempt
from varisheet.grader.submissions.submission import Doubt, Submission
from varisheet.grader.submissions.times import DATE_ORDERS, Clock


class Historian:
    """Turns attempts into submissions, and adds to `review` what is doubtful about them."""

    def __init__(
        self, record: Record, clock: Clock, extensions: Mapping[str, Sequence[datetime]], review: list[Doubt]
    ) -> None:
        self._clock, self._review, self._penalty = clock, review, record.marking.late_penalty
        self._own_clocks = {student: clock.extended(until) for student, until in extensions.items()}
        self.date_order = "mdy" if record.language == "en" else "dmy"
        """For showing dates whose order changes nothing."""

    def date_files(self, student: str, attempts: list[Attempt], receipts: list[Attempt]) -> None:
        """Give a student's files, which have no time, the one that the course system's table has for them.

        Downloads of different days may disagree. The earliest time then counts.
        """
        receipts = self._in_order([one for one in receipts if one.stamp], self.date_order)
        if not receipts or any(attempt.stamp for attempt in attempts):
            return
        first, last = receipts[0], receipts[-1]
        for attempt in attempts:
            attempt.stamp, attempt.time_text = first.stamp, first.time_text
        if self._cost(student, first, self.date_order) != self._cost(student, last, self.date_order):
            message = Message("grading.two_times", student=student, first=first.source, last=last.source)
            self._review.append(Doubt(attempts[-1].source, message, nearest=student))

    def submissions(self, student: str, attempts: list[Attempt], labels: Collection[str]) -> list[Submission]:
        """Order a student's attempts, oldest first. One that asks only some `labels` adds to the earlier."""
        for attempt in attempts:
            self._set_aside_unasked(student, attempt, labels)
        # Moodle has the same text in its worksheet, with the time, and in its zip.
        timed = [attempt.texts() for attempt in attempts if attempt.stamp] if len(attempts) > 1 else []
        attempts = [one for one in attempts if one.stamp or not timed or one.texts() not in timed]
        attempts = self._finished(student, attempts)
        self._check_date_order(student, attempts)
        submissions: list[Submission] = []
        asked: set[str] = set()
        previous = None
        first_came: dict[tuple[str, str], int] = {}

        def made(source: str, time: datetime | None, days: int, readings: dict[str, Reading]) -> Submission:
            days_late = {key: first_came.setdefault((key, one.typed), days) for key, one in readings.items()}
            return Submission(source, time, days > 0, readings, days_late)

        for attempt in self._in_order(attempts, self.date_order):
            readings = attempt.readings
            moment = attempt.stamp.get(self.date_order)
            time, days = moment and self._clock.local(moment), self._days_late(student, moment)
            late = days > 0
            if not submissions:
                blanks = dict.fromkeys(labels, BLANK)
                submissions.append(made(attempt.source, time, days, blanks | readings))
            elif asked.isdisjoint(readings) and late == submissions[-1].late:
                # Another part of the same homework, such as a second form for the second problem.
                submissions = [
                    made(old.source, time or old.time, days, old.readings | readings)
                    if old.late == late
                    else old
                    for old in submissions
                ]
            else:
                last = submissions[-1]
                new = made(attempt.source, time, days, last.readings | readings)
                if (new.time, new.readings) != (last.time, last.readings):
                    self._compare(student, last, new, in_doubt=not _is_before(previous, moment))
                    submissions.append(new)
            asked.update(readings)
            previous = moment
        return submissions

    def _days_late(self, student: str, moment: datetime | None) -> int:
        return self._own_clocks.get(student, self._clock).days_late(moment)

    def _cost(self, student: str, attempt: Attempt, date_order: str) -> object:
        """Give a value that is the same for two attempts unless their lateness has different results."""
        days = self._days_late(student, attempt.stamp.get(date_order))
        return days > 0, self._penalty and self._penalty.share(days)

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
            [(id(one), self._cost(student, one, order)) for one in self._in_order(attempts, order)]
            for order in DATE_ORDERS
        )
        if day_first != month_first:
            message = Message("grading.date_order_decides", time=doubtful[0].time_text, student=student)
            if doubtful[0].from_named_file:
                raise InputError("base.at", place=doubtful[0].source, cause=message)
            self._review.append(Doubt(doubtful[0].source, message, nearest=student))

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
