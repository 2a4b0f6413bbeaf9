"""Reading a student's answers, each in the light of their others."""

from collections.abc import Iterable

from varisheet.generator.answers.kind import AnswerKind
from varisheet.generator.answers.reading import DecimalMark, Reading, Setting
from varisheet.generator.answers.registry import kind_of
from varisheet.generator.answers.typed_numbers.conversion import conversion
from varisheet.generator.answers.typed_numbers.reader import habitual_mark, unreadable
from varisheet.generator.record.schema import Record, Student
from varisheet.grader.submissions.attempt import Attempt, Typed
from varisheet.grader.submissions.headings import QuestionFinder

_DECIMAL_COMMA_LANGUAGES = {"cs"}


class AnswerReader:
    def __init__(self, record: Record) -> None:
        self._record, self._questions = record, QuestionFinder(record)
        self._kinds: dict[tuple[int, ...], dict[str, AnswerKind]] = {}
        self._expects_commas = record.language in _DECIMAL_COMMA_LANGUAGES

    def kinds_for(self, student: Student) -> dict[str, AnswerKind]:
        """Find how each of a student's answers is read. That is the same for all with the same problems."""
        problems = tuple(variant.alternative for variant in student.variants)
        if problems not in self._kinds:
            questions = self._record.questions_on(student.variants)
            self._kinds[problems] = {label: kind_of(question) for label, question in questions.items()}
        return self._kinds[problems]

    def read(self, student: Student, attempts: list[Attempt]) -> None:
        """Give each attempt its `readings`. The other answers may tell what `1,234` or `1.234` means."""
        kinds = self.kinds_for(student)
        usual = _habit(attempts) if len(attempts) > 1 else None
        for attempt in attempts:
            habit, expects_commas = _habit([attempt]) or usual, self._expects_commas or attempt.decimal_comma
            attempt.readings = {
                label: self._read(kinds[label], typed, Setting(habit, expects_commas))
                for label, typed in attempt.answers.items()
                if label in kinds
            }

    def _read(self, kind: AnswerKind, typed: Typed, setting: Setting) -> Reading:
        (text, unit, garbled), question = typed, kind.question
        if garbled:
            return unreadable(text)
        if unit and conversion(unit, question.as_number().unit).fault:
            if not self._questions.unit_fault(unit, question.label):
                unit = ""  # the column's unit is that of a classmate's problem
            elif question.kind != "number":
                text = f"{text},{unit}"  # the comma of `A,C` has split the answer
        return kind.read(text, setting._replace(column_unit=unit) if unit else setting)


def _habit(attempts: Iterable[Attempt]) -> DecimalMark | None:
    answers = (typed for attempt in attempts for typed in attempt.answers.values())
    return habitual_mark(typed.text for typed in answers if not typed.garbled)
