"""What each column of a table of submissions holds."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from varisheet.generator.answers.typed_numbers.conversion import bare_unit
from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import header_key, quoted_headers, shorten
from varisheet.generator.files.places import error_in
from varisheet.generator.tables.columns import (
    ANSWER_ROLES,
    PERSON_ROLES,
    Columns,
    describe_columns,
    find_columns,
    find_header,
    has_role,
    header_score,
    is_forms_extra,
    response_counter,
)
from varisheet.generator.tables.table_reader import InputTable
from varisheet.generator.tables.worksheet import find_worksheet
from varisheet.grader.submissions.column_contents import ColumnContents, names_people
from varisheet.grader.submissions.free_text import TEXT_AS_TABLE, TEXT_HEADERS
from varisheet.grader.submissions.headings import (
    QuestionFinder,
    companions,
    is_about_marks,
)
from varisheet.grader.submissions.people import Directory
from varisheet.grader.submissions.responses import CLOZE_PART, response_columns, response_number

ROLES = (*PERSON_ROLES, *ANSWER_ROLES)
_LABELLED_ANSWER = re.compile(r"[0-9][A-Za-z] ?[):=] ?[-−+]?[0-9]")
_LABELLED_TEXT = re.compile(r"([0-9]{1,3}[a-z]) ?[):=] ?\S")


class AnswerColumn(NamedTuple):
    position: int
    label: str
    unit: str = ""
    unit_position: int | None = None


@dataclass
class TableLayout:
    """What the columns hold: the roles `question` and `answer` if long, else `answers` or `clozes`."""

    columns: Columns = field(default_factory=dict)
    answers: list[AnswerColumn] = field(default_factory=list)
    unit_positions: dict[str, int] = field(default_factory=dict)
    clozes: dict[int, list[str]] = field(default_factory=dict)
    """Moodle's responses that hold a whole problem, with the label of each part that is read from there."""
    free_text: list[int] = field(default_factory=list)
    """The columns that hold several answers as text, each after its label."""
    started: int | None = None
    """The column that says when an attempt was begun."""
    is_worksheet: bool = False
    """Whether it is Moodle's list of an assignment's submissions, which may be files."""
    strangers: dict[int, str] = field(default_factory=dict)
    """Columns for questions that the sheet does not have."""
    unused: list[int] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    @property
    def is_long(self) -> bool:
        return "question" in self.columns

    @property
    def labels(self) -> set[str]:
        return {answer.label for answer in self.answers}.union(*self.clozes.values()) - {""}

    @property
    def positions(self) -> list[int]:
        """Those of the columns that hold the answers to known labels."""
        return [*(answer.position for answer in self.answers), *self.clozes]

    @property
    def names_authors(self) -> bool:
        return names_people(self.columns) or "code" in self.columns

    def describe(self, table: InputTable) -> Message:
        """Say which column was taken for what."""
        if table.header == TEXT_AS_TABLE and not table.header_number:
            return Message("submissions.layout", findings=[Message("submissions.read_as_text"), *table.notes])
        headers = [shorten(header, 40) for header in table.header]
        plain, others = [], []
        for position, label, unit, _ in self.answers:
            header = headers[position]
            if unit:
                others.append(Message("submissions.answers_in_unit", label=label, header=header, unit=unit))
            elif header != label:
                others.append(Message("submissions.answer_column", labels=[label], header=header))
            else:
                plain.append(label)
        if plain:
            others.insert(0, Message("submissions.answers_in", labels=plain))
        others += [Message("submissions.answers_in_text", header=headers[at]) for at in self.free_text]
        for position, labels in self.clozes.items():
            others.append(
                Message(
                    "submissions.answer_column", labels=list(filter(None, labels)), header=headers[position]
                )
            )
        if unused := [table.header[p] for p in self.unused if not is_forms_extra(table.header[p])]:
            others.append(Message("submissions.unused_columns", headers=quoted_headers(unused, 40)))
        findings = [describe_columns(table, self.columns), *others, *table.notes]
        return Message("submissions.layout", findings=list(filter(None, findings)))


def score_header(cells: list[str], questions: QuestionFinder, chosen: Mapping[str, str]) -> int:
    if not chosen:  # no known header is a number, and most cells are
        cells = [cell for cell in cells if cell.strip("0123456789.,-")]
    unanswered = [cell for cell in cells if not _LABELLED_ANSWER.search(cell[:200])]
    headings = {heading.label for heading in map(questions.heading, unanswered) if heading}
    responses = sum(response_number(cell) is not None for cell in cells if cell[-1:].isdigit())
    roles = header_score(cells, ROLES, chosen)
    if not roles:  # with no column for a student beside it, `1a: ma` is an answer rather than a title
        headings -= questions.in_words & {
            label for cell in cells for label in _LABELLED_TEXT.findall(cell[:200].lower())
        }
    labels = len(headings & questions.units.keys()) + responses
    # A row of a long table holds a label too, and a title may name one.
    return roles + 2 * labels if roles or labels > 1 else 0


def find_layout(
    table: InputTable, questions: QuestionFinder, chosen: Mapping[str, str], directory: Directory
) -> TableLayout:
    """Go by the teacher's word first, then by the headers, and then by what the other columns hold."""
    fixed = {role: find_header(table, header) for role, header in chosen.items()}
    layout, contents = TableLayout(), ColumnContents(table, directory, questions)
    settled = {role for role, header in chosen.items() if not header or fixed[role] is not None}
    labels = {at: role for role, at in fixed.items() if at is not None and role not in ROLES}
    extras = _add_headings(table, questions, contents, layout, labels, fixed, settled)
    responses, around = response_columns(table, questions)
    extras |= around - {*labels, *fixed.values()}
    taken = {*labels, *layout.strangers, *layout.unit_positions.values(), *extras}
    if (counter := response_counter(table)) is not None:
        taken.add(counter)
    layout.columns = find_columns(table, ROLES, chosen, taken)
    worksheet = find_worksheet(table)
    layout.is_worksheet = bool(worksheet and worksheet.submitted)
    # After the time of grading, a worksheet has the teacher's own comments.
    end = worksheet.times[-1] if worksheet and worksheet.times else len(table.header)
    taken.update(*layout.columns.values())
    free = [at for at in range(end) if at not in taken and not is_about_marks(table.header[at])]
    free = _add_authors(contents, layout, free, settled)
    if end == len(table.header):
        free = _add_times(contents, layout, free, settled)
    if layout.names_authors and not set(questions.typed) <= {*labels.values(), *settled}:
        layout.free_text = [position for position in free if contents.holds_labelled_answers(position)]
    if not labels.keys() - fixed.values():
        _add_responses(table, questions, layout, labels, responses, free, settled)
    if not (labels or layout.clozes or layout.free_text):
        _add_long_form(contents, layout, free)
    if labels or layout.clozes or layout.free_text or not {"question", "answer"} <= layout.columns.keys():
        for role in ("question", "answer", "unit"):
            layout.columns.pop(role, None)
        _add_answers(table, questions, layout, labels)
        if not (layout.labels or layout.free_text):
            layout.free_text = [p for p, cell in enumerate(table.header) if header_key(cell) in TEXT_HEADERS]
    for role in ANSWER_ROLES:
        del layout.columns.get(role, [])[1:]
    has_answers = layout.is_long or layout.labels or layout.free_text or layout.is_worksheet
    if not (has_answers and (table.score or layout.names_authors)):
        asked, header = list(questions.units), table.describe_header()
        cause = Message("submissions.no_answer_column", header=header, first=asked[0], last=asked[-1])
        raise error_in(table.source, cause)
    used = {*labels, *layout.strangers, *layout.clozes, *(answer.unit_position for answer in layout.answers)}
    used.update(*layout.columns.values(), layout.free_text, extras, [counter])
    others = [position for position in range(len(table.header)) if position not in used]
    layout.unused = [position for position in others if any(row.cells[position] for row in table.rows)]
    return layout


def _add_headings(
    table: InputTable,
    questions: QuestionFinder,
    contents: ColumnContents,
    layout: TableLayout,
    labels: dict[int, str],
    fixed: Mapping[str, int | None],
    settled: Collection[str],
) -> set[int]:
    """Add to `labels` the columns headed by one. Returns those for a form's own points and feedback."""
    extras = companions(table.header)
    for position, header in enumerate(table.header):
        heading = None if position in fixed.values() else questions.heading(header)
        if heading is None:
            continue
        if heading.label not in questions.units:
            if position not in extras:
                layout.strangers[position] = heading.label
        elif heading.holds_unit or (position in extras and contents.holds_units(position)):
            layout.unit_positions[heading.label] = position
        elif heading.label not in settled and position not in extras:
            labels[position] = heading.label
    return extras.keys() - {*labels, *fixed.values(), *layout.unit_positions.values()}


def _add_authors(
    contents: ColumnContents, layout: TableLayout, free: list[int], settled: Collection[str]
) -> list[int]:
    """Add the columns that name the author, by what they hold. Returns the columns that are still free."""
    columns = layout.columns
    codes = [position for position in free if contents.holds_codes(position)]
    if codes and "code" not in settled:
        columns["code"] = codes[:1]
    personal = set(codes)
    for found in contents.about_people([position for position in free if position not in codes]):
        positions = {position for role in found for position in found[role]}
        is_new = personal.isdisjoint(positions) and found.keys().isdisjoint(settled)
        if is_new and contents.agree(columns, found):
            for role, position in found.items():
                columns.setdefault(role, []).extend(position)
        personal |= positions
    return [position for position in free if position not in personal]


def _add_times(
    contents: ColumnContents, layout: TableLayout, free: list[int], settled: Collection[str]
) -> list[int]:
    """Add when attempts began and ended, which stand side by side. Returns the columns still free."""
    times = [position for position in free if contents.holds_times(position)]
    if times and "time" not in layout.columns and "time" not in settled:
        following = times[0] + 1
        has_end = following in times or (following in free and contents.is_unset(following))
        layout.columns["time"] = [following if has_end else times[0]]
    ended = layout.columns.get("time", [0])[0]
    layout.started = ended - 1 if ended - 1 in times else None
    return [position for position in free if position not in (*times, *layout.columns.get("time", ()))]


def _add_long_form(contents: ColumnContents, layout: TableLayout, free: list[int]) -> None:
    """Add a column of labels, the answers beside it and their units, whatever their headers."""
    columns = layout.columns
    for position in [] if "question" in columns else filter(contents.holds_labels, free):
        columns["question"] = [position]
    if "question" in columns and "answer" not in columns and (beside := columns["question"][0] + 1) in free:
        if layout.names_authors:
            columns["answer"] = [beside]
        if "unit" not in columns and beside + 1 in free and contents.holds_units(beside + 1):
            columns["unit"] = [beside + 1]


def _add_answers(
    table: InputTable, questions: QuestionFinder, layout: TableLayout, labels: dict[int, str]
) -> None:
    """Add a column for each label, with the unit that its header, a second header or another column gives."""
    units = _take_unit_row(table, labels, questions)
    for position, label in sorted(labels.items()):
        header = table.header[position]
        following = "".join(table.header[position + 1 : position + 2]).rstrip(" 0123456789")
        beside = position + 1 if has_role(following, "unit") else None
        unit, fits = questions.header_unit(header, label)
        if not fits:
            warning = Message("submissions.unit_misfit", header=shorten(header), label=label, unit=unit)
            layout.warnings.append(warning)
        unit = units.get(position, unit if fits else "")
        layout.answers.append(AnswerColumn(position, label, unit, layout.unit_positions.get(label) or beside))


def _take_unit_row(table: InputTable, labels: dict[int, str], questions: QuestionFinder) -> dict[int, str]:
    """Remove a second header row that gives each column's unit, and return the units."""
    cells = table.rows[0].cells if table.rows else []
    units = {p: bare_unit(cell) for p, cell in enumerate(cells) if p in labels and cell not in ("", "-")}
    others = [cell for p, cell in enumerate(cells) if cell and p not in labels]
    if not units or not all(has_role(cell, "unit") for cell in others):
        return {}
    if any(questions.unit_fault(unit, labels[p]) == "unreadable" for p, unit in units.items()):
        return {}
    del table.rows[0]
    return units


def _add_responses(
    table: InputTable,
    questions: QuestionFinder,
    layout: TableLayout,
    labels: dict[int, str],
    found: list[int],
    free: list[int],
    settled: Collection[str],
) -> None:
    """Add Moodle's `Response n` columns. Each is one of our problems, or else one of our questions."""
    if not (layout.names_authors or any(map(response_number, table.header))):
        return
    # A quiz may also ask for the id or the variant code, which takes up a number.
    own = [position for position in found if position in free or position in labels]
    numbers = {
        position: (response_number(table.header[position]) or index + 1)
        - sum(one not in own for one in found[:index])
        for index, position in enumerate(found)
        if position in own and position not in layout.free_text
    }
    in_parts = any(CLOZE_PART.match(row.cells[position]) for position in numbers for row in table.rows)
    one_each = not in_parts and sorted(numbers.values()) == list(range(1, len(questions.typed) + 1))
    for position, number in numbers.items():
        if position in labels:
            continue
        if one_each:
            if (label := questions.typed[number - 1]) not in settled:
                labels[position] = label
        elif number > len(questions.by_problem):
            layout.strangers[position] = str(number)
        elif in_parts or set(settled).isdisjoint(questions.by_problem[number - 1]):
            parts = questions.by_problem[number - 1]
            layout.clozes[position] = ["" if label in settled else label for label in parts]
