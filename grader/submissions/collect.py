"""Everything that was handed in, sorted by student. What cannot be placed goes on the review list."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from varisheet.generator.answers.typed_numbers.reader import is_blank, read_answer
from varisheet.generator.base.memory import cycle_search_paused
from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.base.words import header_key, shorten
from varisheet.generator.files.decoding import check_encoding
from varisheet.generator.files.places import error_in, without_file
from varisheet.generator.record.schema import Record
from varisheet.generator.roster import hints_for_class
from varisheet.generator.tables.columns import check_roles, find_header
from varisheet.generator.tables.table_reader import InputTable, read_tables
from varisheet.grader.submissions.free_text import with_form_header
from varisheet.grader.submissions.headings import QuestionFinder, is_about_marks
from varisheet.grader.submissions.history import Historian
from varisheet.grader.submissions.ownership import assign
from varisheet.grader.submissions.people import Directory
from varisheet.grader.submissions.rows import Attempt, read_attempts
from varisheet.grader.submissions.submission import Collected, Doubt, ReadOptions
from varisheet.grader.submissions.table_layout import ROLES, TableLayout, find_layout, score_header
from varisheet.grader.submissions.times import proven_order, read_clock, read_stamp, settle
from varisheet.grader.submissions.uploads import Upload, find_uploads

_RESULT_HEADERS = ({"studentid", "points", "maxpoints", "percent"}, {"typed", "expected", "status", "reason"})
_KEY_HEADER = {"studentid", "question", "exercise", "name", "value", "unit"}


@cycle_search_paused()
def collect(paths: Sequence[Path], record: Record, options: ReadOptions) -> Collected:
    """Read files, folders and archives. A broken file stops the work only if no other can be read."""
    collector = _Collector(record, options)
    for upload in find_uploads(paths):
        collector.add(upload)
    collector.check_usable(paths)
    return collector.finish()


class _Collector:
    def __init__(self, record: Record, options: ReadOptions) -> None:
        check_encoding(options.encoding)
        self._options = options
        self._questions = QuestionFinder(record)
        self._chosen = check_roles(options.columns, (*ROLES, *self._questions.units))
        self._clock = read_clock(options.deadline, options.date_order, options.timezone)
        self._directory = Directory(record.students, options.aliases)
        self._hints = hints_for_class(record, options.encoding)
        self._result = Collected()
        self._historian = Historian(record, self._clock, self._result.review)
        self._attempts: defaultdict[str, list[Attempt]] = defaultdict(list)
        self._sources_by_note: defaultdict[Message, list[str]] = defaultdict(list)
        self._unmet = {role: header for role, header in self._chosen.items() if header}
        self._headers: set[str] = set()
        self._failures: list[Message] = []
        self._not_tables: list[Upload] = []
        self._tables_read = 0

    def add(self, upload: Upload) -> None:
        if upload.error:
            self._fail(upload, upload.error)
        elif upload.data is None:
            self._not_tables.append(upload)
        else:
            try:
                self._add_file(upload, upload.data)
            except InputError as error:
                self._fail(upload, error.message)

    def check_usable(self, paths: Sequence[Path]) -> None:
        for role, header in self._unmet.items() if self._headers else ():
            hint = suggest(header, sorted(shorten(known) for known in self._headers if known)[:50])
            raise InputError("submissions.no_such_column", role=role, header=header, hint=hint)
        if not self._tables_read:
            nothing = Message("submissions.no_tables", paths=list(paths))
            raise InputError(self._failures[0] if self._failures else nothing)

    def finish(self) -> Collected:
        result = self._result
        for student in self._directory.students.values():
            if attempts := self._attempts.get(student.id):
                result.submissions[student.id] = self._historian.submissions(student, attempts)
        for upload in self._not_tables:
            owner = self._owner(upload)
            if owner in result.submissions:
                self._note(upload.source, Message("submissions.attachment"))
            else:
                result.review.append(Doubt(upload.source, Message("submissions.not_a_table"), nearest=owner))
        for note, (first, *others) in self._sources_by_note.items():
            if others:
                result.notes.append(Message("submissions.notes", source=first, others=len(others), note=note))
            else:
                result.notes.append(Message("submissions.note", source=first, note=note))
        for typed in sorted(self._directory.unused_aliases):
            result.notes.append(Message("submissions.unused_alias", typed=typed))
        return result

    def _note(self, source: str, note: Message) -> None:
        self._sources_by_note[note].append(source)

    def _owner(self, upload: Upload) -> str | None:
        return self._directory.uploader(upload.parts) or self._directory.named_by_file(upload.parts)

    def _fail(self, upload: Upload, error: Message) -> None:
        self._failures.append(error)
        message = Message("submissions.not_read", cause=without_file(error))
        self._result.review.append(Doubt(upload.source, message, nearest=self._owner(upload)))

    def _add_file(self, upload: Upload, data: bytes) -> None:
        score = partial(score_header, questions=self._questions, chosen=self._chosen)
        tables = read_tables(data, upload.source, score, self._hints)
        errors, usable = [], []
        for table in tables:
            self._headers.update(table.header)
            self._unmet = {role: h for role, h in self._unmet.items() if find_header(table, h) is None}
            try:
                _refuse_own_output(table, upload)
                usable.append(self._laid_out(table))
            except InputError as error:
                errors.append((table, error))
        if not usable:
            raise max(errors, key=lambda failed: failed[0].score)[1]
        for table, _ in errors:
            self._note(table.source, Message("submissions.other_table"))
        for table, layout in usable:
            if table.hidden and not all(other.hidden for other, _ in usable):
                self._result.review.append(Doubt(table.source, Message("submissions.hidden_sheet")))
            else:
                self._add_table(upload, table, layout)

    def _laid_out(self, table: InputTable) -> tuple[InputTable, TableLayout]:
        try:
            return table, find_layout(table, self._questions, self._chosen)
        except InputError:
            if form := with_form_header(table, self._questions):
                return form, find_layout(form, self._questions, {})
            raise

    def _add_table(self, upload: Upload, table: InputTable, layout: TableLayout) -> None:
        attempts = read_attempts(table, layout, self._questions)
        self._add_times(table, attempts)
        for student, attempt in assign(attempts, upload, table, layout, self._directory, self._result.review):
            attempt.from_named_file = upload.named
            self._attempts[student].append(attempt)
        self._tables_read += 1
        self._note(table.source, layout.describe(table) if attempts else Message("submissions.no_answers"))
        for message in (*layout.warnings, *self._column_warnings(table, layout)):
            self._result.review.append(Doubt(table.source, message))

    def _column_warnings(self, table: InputTable, layout: TableLayout) -> Iterator[Message]:
        for position, label in layout.strangers.items():
            if count := sum(not is_blank(row.cells[position]) for row in table.rows):
                header = shorten(table.header[position])
                yield Message("submissions.unknown_question", label=label, header=header, count=count)
        if not layout.labels:
            return
        numeric = [
            shorten(table.header[position])
            for position in layout.unused
            if table.header[position]
            and not is_about_marks(table.header[position])
            and any(read_answer(row.cells[position], "").values for row in table.rows[:50])
        ]
        if missing := [label for label in self._questions.units if label not in layout.labels]:
            self._note(table.source, Message("submissions.missing_columns", labels=missing))
            if numeric:
                yield Message("submissions.unread", labels=missing, headers=numeric[:8], first=missing[0])
        last = max([*(answer.position for answer in layout.answers), *layout.clozes])
        if last + 1 in layout.unused and not table.header[last + 1]:
            rows = [row.number for row in table.rows if row.cells[last + 1]]
            yield Message("submissions.slipped_right", rows=rows[:10])

    def _add_times(self, table: InputTable, attempts: list[Attempt]) -> None:
        stamps = {text: read_stamp(text) for text in {attempt.time_text for attempt in attempts} if text}
        proven, stated = proven_order(stamps.values()), self._options.date_order
        order = proven or stated
        if stated and order != stated:
            self._note(table.source, Message("submissions.date_order_proven", order=order))
        for attempt in attempts:
            attempt.stamp = settle(stamps.get(attempt.time_text, {}), order)
            if self._clock.deadline and stamps and not attempt.stamp and not attempt.unfinished:
                attempt.remarks.append(Message("submissions.bad_time", time=shorten(attempt.time_text)))
        if any(len(set(attempt.stamp.values())) > 1 for attempt in attempts):
            assumed = self._historian.date_order
            self._note(table.source, Message("submissions.date_order_assumed", order=assumed))
        if self._clock.deadline and attempts and not stamps:
            self._note(table.source, Message("submissions.no_timestamps"))
        zoned = any(moment.tzinfo for stamp in stamps.values() for moment in stamp.values())
        if self._clock.deadline and zoned and not self._clock.zone:
            self._note(table.source, Message("submissions.zone_assumed"))


def _refuse_own_output(table: InputTable, upload: Upload) -> None:
    """Refuse our results and key, which have a column for each question too and would earn full marks."""
    keys = set(map(header_key, table.header))
    if any(header <= keys for header in _RESULT_HEADERS) or (keys >= _KEY_HEADER and not upload.named):
        raise error_in(table.source, Message("submissions.own_output"))
