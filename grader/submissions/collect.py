"""Everything that was handed in, sorted by student. What cannot be placed goes on the review list."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from varisheet.generator.answers.typed_numbers.reader import is_blank, read_answer
from varisheet.generator.base.memory import cycle_search_paused
from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.base.words import header_key, shorten
from varisheet.generator.files import limits
from varisheet.generator.files.decoding import Hints, check_encoding, decode
from varisheet.generator.files.places import error_in, without_file
from varisheet.generator.record.schema import Record
from varisheet.generator.roster import hints_for_class
from varisheet.generator.tables.columns import check_roles, find_header
from varisheet.generator.tables.table_reader import InputTable, read_tables
from varisheet.grader.submissions.answer_reading import AnswerReader
from varisheet.grader.submissions.attempt import Attempt, NoAnswers
from varisheet.grader.submissions.free_text import holds_answers, with_form_header
from varisheet.grader.submissions.headings import QuestionFinder, is_about_marks
from varisheet.grader.submissions.history import Historian
from varisheet.grader.submissions.html_text import lines_of
from varisheet.grader.submissions.ownership import find_owners
from varisheet.grader.submissions.people import NOBODY, Directory, Match
from varisheet.grader.submissions.provenance import Provenance
from varisheet.grader.submissions.rows import read_attempts
from varisheet.grader.submissions.submission import Collected, Doubt, ReadOptions
from varisheet.grader.submissions.table_layout import ROLES, TableLayout, find_layout, score_header
from varisheet.grader.submissions.times import proven_order, read_clock, read_stamp, settle
from varisheet.grader.submissions.unread import Unread, list_unread, unread_file
from varisheet.grader.submissions.uploads import Upload, find_uploads

if TYPE_CHECKING:
    from varisheet.grader.submissions.pdf.sheets import SheetReader

_RESULT_HEADERS = ({"studentid", "points", "maxpoints", "percent"}, {"typed", "expected", "status", "reason"})
_KEY_HEADER = {"studentid", "question", "exercise", "name", "value", "unit"}


@cycle_search_paused()
def collect(paths: Sequence[Path], record: Record, options: ReadOptions) -> Collected:
    """Read files, folders and archives. A broken file stops the work only if no other can be read."""
    with ExitStack() as running:
        collector = _Collector(record, options, running)
        for upload in find_uploads(paths, options.names):
            collector.add(upload)
    collector.check_usable(paths)
    return collector.finish()


class _Collector:
    def __init__(self, record: Record, options: ReadOptions, running: ExitStack) -> None:
        self._record, self._running = record, running
        check_encoding(options.encoding)
        self._options = options
        self._questions = QuestionFinder(record)
        self._chosen = check_roles(options.columns, (*ROLES, *self._questions.units))
        self._clock = read_clock(options.deadline, options.date_order, options.timezone)
        self._directory = Directory(record.students, options.aliases, options.aliased_work)
        self._hints = hints_for_class(record, options.encoding)
        self._result = Collected()
        self._historian = Historian(record, self._clock, options.extensions, self._result.review)
        self._attempts: defaultdict[str, list[Attempt]] = defaultdict(list)
        self._sources_by_note: defaultdict[Message, list[str]] = defaultdict(list)
        self._unmet = {role: header for role, header in self._chosen.items() if header}
        self._headers: set[str] = set()
        self._failures: list[Message] = []
        self._receipts: defaultdict[str, list[Attempt]] = defaultdict(list)
        """Rows with a time and no answers, as a worksheet has for a student who uploaded a file."""
        self._unmatched: list[tuple[Attempt, Match]] = []
        self._unread: list[Unread] = []
        self._files_read = 0

    def add(self, upload: Upload) -> None:
        if self._directory.aliases and self._directory.alias(upload.source, upload.parts[-1]) == NOBODY:
            return
        try:
            if upload.error:
                self._fail(upload, upload.error)
            elif upload.is_pdf:
                self._add_pdf(upload)
            elif upload.data is None:
                self._set_aside(upload, NoAnswers(Message("submissions.not_a_table"), may_be_extra=True))
            elif upload.is_web_page:
                self._add_web_page(upload, upload.data)
            else:
                self._add_file(upload, upload.data, self._hints)
        except InputError as error:
            self._fail(upload, error.message)

    def check_usable(self, paths: Sequence[Path]) -> None:
        for role, header in self._unmet.items() if self._headers else ():
            hint = suggest(header, sorted(shorten(known) for known in self._headers if known)[:50])
            raise InputError("submissions.no_such_column", role=role, header=header, hint=hint)
        if not self._files_read:
            nothing = Message("submissions.no_tables", paths=list(paths))
            raise InputError(self._failures[0] if self._failures else nothing)

    def finish(self) -> Collected:
        result = self._result
        reader = AnswerReader(self._record)
        provenance = Provenance(self._record, self._directory, reader, result)
        kept = provenance.screen(self._attempts)
        result.review += [provenance.unmatched(attempt, match) for attempt, match in self._unmatched]
        for student in self._directory.students.values():
            if attempts := kept.get(student.id):
                self._historian.date_files(student.id, attempts, self._receipts[student.id])
                labels = reader.kinds_for(student)
                result.submissions[student.id] = self._historian.submissions(student.id, attempts, labels)
        for source in list_unread(self._unread, result, self._questions.by_problem):
            self._note(source, Message("submissions.attachment"))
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

    def _set_aside(self, upload: Upload, found: NoAnswers) -> None:
        self._unread.append(unread_file(upload, found, self._directory))

    def _fail(self, upload: Upload, error: Message) -> None:
        self._failures.append(error)
        self._set_aside(upload, NoAnswers(Message("submissions.not_read", cause=without_file(error))))

    @cached_property
    def _sheets(self) -> "SheetReader":
        # The PDF libraries are slow to import, and most classes hand in none.
        from varisheet.grader.submissions.pdf.sheets import SheetReader

        reader = SheetReader(self._record, self._directory)
        self._running.callback(reader.close)
        return reader

    def _add_pdf(self, upload: Upload) -> None:
        self._files_read += 1
        if upload.data is None or len(upload.data) > limits.MAX_PDF_BYTES:
            why = Message("submissions.pdf_too_large", megabytes=limits.MAX_PDF_BYTES // limits.MEGABYTE)
            self._set_aside(upload, NoAnswers(why, may_be_extra=True))
        elif isinstance(found := self._sheets.read(upload.data, upload.source), NoAnswers):
            self._set_aside(upload, found)
        else:
            self._place(find_owners([found], upload, self._directory, is_personal=True), upload)
            self._note(upload.source, Message("submissions.filled_sheet"))

    def _add_web_page(self, upload: Upload, data: bytes) -> None:
        """Read what was typed into a course system. Moodle also saves a page for those who typed nothing."""
        text = "\n".join(lines_of(decode(data, upload.source, self._hints).text))
        if not text:
            self._files_read += 1
            return
        try:
            self._add_file(upload, text.encode(), replace(self._hints, encoding="utf-8"))
        except InputError as error:
            self._failures.append(error.message)
            has_labels = any(label in text for label in self._questions.units)
            self._set_aside(
                upload, NoAnswers(Message("submissions.no_labelled_text"), may_be_extra=not has_labels)
            )

    def _place(self, matches: Iterable[tuple[Match, Attempt]], upload: Upload) -> None:
        """Give each attempt to the student whom it names, and list what is odd about it."""
        review = self._result.review
        for match, attempt in matches:
            student, attempt.from_named_file = match.student, upload.named
            if not attempt.is_empty():
                self._result.typed_at[attempt.source] = attempt.as_typed()
            if student == NOBODY:
                continue
            if attempt.is_empty():
                if student:
                    self._receipts[student].append(attempt)
                why = Message("submissions.handed_in_elsewhere", time=shorten(attempt.time_text))
                self._unread.append(Unread(attempt.source, NoAnswers(why), (student,) if student else ()))
                continue
            if student is None:
                self._unmatched.append((attempt, match))
                continue
            who = self._directory.describe(student)
            if match.doubt:
                attempt.remarks.append(
                    Message("submissions.counted", student=who, by=match.by, doubt=match.doubt)
                )
            review += [Doubt(attempt.source, remark, attempt.texts(), student) for remark in attempt.remarks]
            if attempt.strays:
                message = Message("submissions.not_asked", student=who, places=list(attempt.strays)[:10])
                review.append(Doubt(attempt.source, message, attempt.strays, student))
            if not all(is_blank(typed.text) for typed in attempt.answers.values()):
                self._attempts[student].append(attempt)

    def _add_file(self, upload: Upload, data: bytes, hints: Hints) -> None:
        score = partial(score_header, questions=self._questions, chosen=self._chosen)
        tables = read_tables(data, upload.source, score, hints)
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
        """Find what the columns hold. What is no table of answers, or is all header, may be a text."""
        try:
            layout = find_layout(table, self._questions, self._chosen, self._directory)
        except InputError:
            if not (form := with_form_header(table, self._questions)):
                raise
        else:
            is_table = layout.is_long or layout.names_authors
            is_table = is_table or not any(holds_answers(row.cells[0], self._questions) for row in table.rows)
            if (table.rows and is_table) or not (form := with_form_header(table, self._questions)):
                return table, layout
        return form, find_layout(form, self._questions, {}, self._directory)

    def _add_table(self, upload: Upload, table: InputTable, layout: TableLayout) -> None:
        attempts = read_attempts(table, layout, self._questions)
        answered = [attempt for attempt in attempts if not attempt.is_empty()]
        self._add_times(table, attempts)
        zeros_kept = any(
            row.cells[p].startswith("0") for p in layout.columns.get("id", ()) for row in table.rows
        )
        is_personal = layout.is_long or len(attempts) == 1
        matches = list(find_owners(attempts, upload, self._directory, is_personal, zeros_kept))
        if len(answered) > 1 and not layout.names_authors and not any(one.student for one, _ in matches):
            message = Message(
                "submissions.no_author_column", count=len(answered), header=table.describe_header()
            )
            self._result.review.append(Doubt(table.source, message))
        else:
            self._place(matches, upload)
        if not attempts and self._directory.uploader(upload.parts):
            self._set_aside(upload, NoAnswers(Message("submissions.empty_upload"), may_be_extra=True))
        self._files_read += 1
        self._note(table.source, layout.describe(table) if answered else Message("submissions.no_answers"))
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
        missing = [label for label in self._questions.typed if label not in layout.labels]
        if missing and not layout.free_text:
            self._note(table.source, Message("submissions.missing_columns", labels=missing))
            if numeric:
                yield Message("submissions.unread", labels=missing, headers=numeric[:8], first=missing[0])
        last = max(layout.positions)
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
