"""Everything that was handed in, sorted by student. What cannot be placed goes on the review list."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from varisheet.generator.answers.typed_numbers.reader import is_blank, read_answer
from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.base.memory import cycle_search_paused
from varisheet.generator.base.words import header_key, shorten
from varisheet.generator.files.decoding import check_encoding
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
        self._historian = Historian(self._questions.units, record.language, self._clock, self._result.review)
        self._attempts: defaultdict[str, list[Attempt]] = defaultdict(list)
        self._sources_by_note: defaultdict[str, list[str]] = defaultdict(list)
        self._unmet = {role: header for role, header in self._chosen.items() if header}
        self._headers: set[str] = set()
        self._failures: list[str] = []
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
                self._fail(upload, str(error))

    def check_usable(self, paths: Sequence[Path]) -> None:
        for role, header in self._unmet.items() if self._headers else ():
            hint = suggest(header, sorted(shorten(known) for known in self._headers if known)[:50])
            raise InputError(f"--column {role}={header}: none of the submissions has such a column. {hint}")
        if not self._tables_read:
            nothing = (
                f"{', '.join(map(str, paths))}: there is no CSV file or workbook here. Name the submissions."
            )
            raise InputError(self._failures[0] if self._failures else nothing)

    def finish(self) -> Collected:
        result = self._result
        for student in self._directory.students:
            if attempts := self._attempts.get(student):
                result.submissions[student] = self._historian.submissions(student, attempts)
        for upload in self._not_tables:
            owner = self._owner(upload)
            if owner in result.submissions:
                self._sources_by_note[
                    "not read, being no table; the student's answers came in another file"
                ].append(upload.source)
            else:
                message = "This is not a CSV file or a workbook, so any answers in it were not read."
                result.review.append(Doubt(upload.source, message, nearest=owner))
        for note, (first, *others) in self._sources_by_note.items():
            result.notes.append(f"{first}{f' and {len(others)} more' if others else ''}: {note}.")
        result.notes += [
            f"--alias {typed}: nothing matches it." for typed in sorted(self._directory.unused_aliases)
        ]
        return result

    def _owner(self, upload: Upload) -> str | None:
        return self._directory.uploader(upload.parts) or self._directory.named_by_file(upload.parts)

    def _fail(self, upload: Upload, message: str) -> None:
        self._failures.append(message)
        cause = message.removeprefix(upload.source).lstrip(":, ")
        self._result.review.append(Doubt(upload.source, f"Not read: {cause}", nearest=self._owner(upload)))

    def _add_file(self, upload: Upload, data: bytes) -> None:
        tables = read_tables(
            data, upload.source, lambda cells: score_header(cells, self._questions, self._chosen), self._hints
        )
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
            self._sources_by_note["not read, as no column holds answers"].append(table.source)
        for table, layout in usable:
            if table.hidden and not all(other.hidden for other, _ in usable):
                self._result.review.append(Doubt(table.source, "Not read: the sheet is hidden."))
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
        self._sources_by_note[layout.describe(table) if attempts else "holds no answers"].append(table.source)
        for message in layout.warnings + self._column_warnings(table, layout):
            self._result.review.append(Doubt(table.source, message))

    def _column_warnings(self, table: InputTable, layout: TableLayout) -> list[str]:
        warnings = [
            f"The sheet has no question {label}, so the column '{shorten(table.header[position])}' was not "
            f"read ({count} filled). If it answers another question, say so with --column LABEL=HEADER."
            for position, label in layout.strangers.items()
            if (count := sum(not is_blank(row.cells[position]) for row in table.rows))
        ]
        if not layout.labels:
            return warnings
        numeric = [
            f"'{shorten(table.header[position])}'"
            for position in layout.unused
            if table.header[position]
            and not is_about_marks(table.header[position])
            and any(read_answer(row.cells[position], "").values for row in table.rows[:50])
        ]
        if missing := [label for label in self._questions.units if label not in layout.labels]:
            self._sources_by_note[f"no column for {', '.join(missing)}"].append(table.source)
            if numeric:
                warnings.append(
                    f"No column is headed {', '.join(missing)}, while {', '.join(numeric[:8])} holds numbers "
                    f"and was not read. If they are answers, say so with --column {missing[0]}=HEADER."
                )
        last = max([*(answer.position for answer in layout.answers), *layout.clozes])
        if last + 1 in layout.unused and not table.header[last + 1]:
            rows = [str(row.number) for row in table.rows if row.cells[last + 1]]
            warnings.append(
                f"The column after the last answer has no header and was not read, though it is filled in "
                f"row {', '.join(rows[:10])}. Check that those answers have not slipped to the right."
            )
        return warnings

    def _add_times(self, table: InputTable, attempts: list[Attempt]) -> None:
        stamps = {text: read_stamp(text) for text in {attempt.time_text for attempt in attempts} if text}
        order = self._options.date_order or proven_order(stamps.values())
        if self._options.date_order and proven_order(stamps.values()) not in (None, order):
            order = proven_order(stamps.values())
            self._sources_by_note[f"its dates can only be {order}, whatever --date-order says"].append(
                table.source
            )
        for attempt in attempts:
            attempt.stamp = settle(stamps.get(attempt.time_text, {}), order)
            if self._clock.deadline and stamps and not attempt.stamp and not attempt.unfinished:
                attempt.remarks.append(
                    f"Its time ('{shorten(attempt.time_text)}') cannot be read, so it counts as on time."
                )
        notes = []
        if any(len(set(attempt.stamp.values())) > 1 for attempt in attempts):
            notes.append(f"dates taken as {self._historian.date_order} (--date-order changes that)")
        if self._clock.deadline and attempts and not stamps:
            notes.append("no timestamps, so nothing in it counts as late")
        zoned = any(moment.tzinfo for stamp in stamps.values() for moment in stamp.values())
        if self._clock.deadline and zoned and not self._clock.zone:
            notes.append("the deadline is taken to be in the timestamps' zone (--timezone changes that)")
        for note in notes:
            self._sources_by_note[note].append(table.source)


def _refuse_own_output(table: InputTable, upload: Upload) -> None:
    """Our results have a column for each question too, and the key would give everyone full marks."""
    keys = set(map(header_key, table.header))
    if any(header <= keys for header in _RESULT_HEADERS) or (keys >= _KEY_HEADER and not upload.named):
        raise InputError(
            f"{table.source}: this is an answer key or a list of results from Varisheet, not a submission. "
            "Name the files that the students filled in."
        )
