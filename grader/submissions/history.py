"""One student's attempts, put in order and read."""

from datetime import UTC, datetime

from varisheet.generator.answers.reading import BLANK, Reading
from varisheet.generator.answers.typed_numbers.digits import DecimalMark
from varisheet.generator.answers.typed_numbers.reader import habitual_mark, read_answer, unreadable
from varisheet.generator.base.errors import InputError
from varisheet.generator.base.messages import Message
from varisheet.grader.submissions.rows import Attempt
from varisheet.grader.submissions.submission import Doubt, Submission
from varisheet.grader.submissions.times import DATE_ORDERS, Clock

_DECIMAL_COMMA_LANGUAGES = {"cs"}


class Historian:
    """Turns attempts into submissions, and adds to `review` what is doubtful about them."""

    def __init__(self, units: dict[str, str], language: str, clock: Clock, review: list[Doubt]) -> None:
        self._units = units
        self._clock = clock
        self._review = review
        self._decimal_comma = language in _DECIMAL_COMMA_LANGUAGES
        self.date_order = "mdy" if language == "en" else "dmy"
        """For showing dates whose order changes nothing."""

    def submissions(self, student: str, attempts: list[Attempt]) -> list[Submission]:
        attempts = self._finished(student, attempts)
        self._check_date_order(student, attempts)
        submissions: list[Submission] = []
        asked: set[str] = set()
        previous = None
        for attempt in self._in_order(attempts, self.date_order):
            readings = self._read(attempt, attempts)
            moment = attempt.stamp.get(self.date_order)
            time, late = moment and self._clock.local(moment), self._clock.is_late(moment)
            if not submissions:
                submissions.append(
                    Submission(attempt.source, time, late, dict.fromkeys(self._units, BLANK) | readings)
                )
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

    def _finished(self, student: str, attempts: list[Attempt]) -> list[Attempt]:
        finished = [attempt for attempt in attempts if not attempt.unfinished]
        for attempt in attempts:
            if attempt.unfinished:
                outcome = "the finished one counts" if finished else "it counts, as there is no other"
                message = f"{student} never finished this attempt; {outcome}."
                self._review.append(Doubt(attempt.source, Message(message), attempt.texts(), student))
        return finished or attempts

    def _in_order(self, attempts: list[Attempt], date_order: str) -> list[Attempt]:
        """An attempt with no time stays after the one that it follows in the files."""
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
            message = (
                f"'{doubtful[0].time_text}' may have the day or the month first, and that decides which "
                f"submission of {student} is late or last. Add --date-order dmy or --date-order mdy."
            )
            if doubtful[0].from_named_file:
                raise InputError(f"{doubtful[0].source}: {message}")
            self._review.append(Doubt(doubtful[0].source, Message(message), nearest=student))

    def _read(self, attempt: Attempt, all_attempts: list[Attempt]) -> dict[str, Reading]:
        mark: DecimalMark | None = "," if self._decimal_comma or attempt.decimal_comma else None
        readings = self._read_with(attempt, mark)
        if mark is None and any("," in reading.typed for reading in readings.values()):
            for evidence in ([attempt], all_attempts):
                texts = (
                    typed.text for other in evidence for typed in other.answers.values() if not typed.garbled
                )
                if not any(reading.kind == "ambiguous" for reading in readings.values()):
                    break
                if mark := habitual_mark(texts):
                    return self._read_with(attempt, mark)
        return readings

    def _read_with(self, attempt: Attempt, mark: DecimalMark | None) -> dict[str, Reading]:
        return {
            label: unreadable(text)
            if garbled
            else read_answer(text, self._units[label], mark=mark, column_unit=unit)
            for label, (text, unit, garbled) in attempt.answers.items()
        }

    def _compare(self, student: str, old: Submission, new: Submission, in_doubt: bool) -> None:
        changed = [
            label
            for label, reading in old.readings.items()
            if reading.kind != "blank" and reading.typed != new.readings[label].typed
        ]
        emptied = [label for label in changed if new.readings[label].kind == "blank"]
        if changed and in_doubt:
            message = (
                f"{student} also handed in {old.source}, with other answers to {', '.join(changed)}. "
                "No timestamp tells which came last, so this one is taken for the later."
            )
        elif emptied:
            message = f"{student} left {', '.join(emptied)} blank here, but answered earlier in {old.source}."
        else:
            return
        earlier = {label: old.readings[label].typed for label in changed}
        self._review.append(Doubt(new.source, Message(message), earlier, student))


def _is_before(first: datetime | None, second: datetime | None) -> bool:
    """For moments already in order."""
    return first is not None and second is not None and first != second
