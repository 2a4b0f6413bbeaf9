"""What each column of a table of submissions holds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from varisheet.generator.answers.typed_numbers.conversion import bare_unit, conversion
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
from varisheet.grader.submissions.free_text import TEXT_HEADERS
from varisheet.grader.submissions.headings import QuestionFinder, response_number

ROLES = (*PERSON_ROLES, *ANSWER_ROLES)
CLOZE_PART = re.compile(r"(?:^|;\s*)[^\W\d]{3,10}\s([0-9]{1,3})\s?:")  # part 1: 431; part 2: 12
_LABELLED_ANSWER = re.compile(r"[0-9][a-z] ?[):=] ?[-−+]?[0-9]")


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
    """Moodle's responses that hold a whole problem, with the labels of its parts."""
    free_text: int | None = None
    """The column that holds all of a student's answers as lines of text."""
    strangers: dict[int, str] = field(default_factory=dict)
    """Columns for questions that the sheet does not have."""
    unused: list[int] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    @property
    def is_long(self) -> bool:
        return "question" in self.columns

    @property
    def labels(self) -> set[str]:
        return {answer.label for answer in self.answers}.union(*self.clozes.values())

    def describe(self, table: InputTable) -> Message:
        """Say which column was taken for what."""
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
        if self.free_text is not None:
            others.append(Message("submissions.answers_in_text", header=headers[self.free_text]))
        for position, labels in self.clozes.items():
            others.append(Message("submissions.answer_column", labels=labels, header=headers[position]))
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
    labels = len(headings & questions.units.keys()) + responses
    # A row of a long table holds a label too, and a title may name one.
    return roles + 2 * labels if roles or labels > 1 else 0


def find_layout(table: InputTable, questions: QuestionFinder, chosen: Mapping[str, str]) -> TableLayout:
    fixed = {role: find_header(table, header) for role, header in chosen.items()}
    labels = {at: role for role, at in fixed.items() if at is not None and role not in ROLES}
    layout = TableLayout()
    for position, header in enumerate(table.header):
        heading = None if position in fixed.values() else questions.heading(header)
        if heading and heading.label not in questions.units:
            layout.strangers[position] = heading.label
        elif heading and heading.holds_unit:
            layout.unit_positions[heading.label] = position
        elif heading and fixed.get(heading.label) is None and chosen.get(heading.label) != "":
            labels[position] = heading.label
    layout.columns = find_columns(table, ROLES, chosen, {*labels, *layout.strangers})
    if not labels.keys() - fixed.values():
        _add_responses(table, questions, layout, labels)
    if labels or layout.clozes or not {"question", "answer"} <= layout.columns.keys():
        for role in ("question", "answer", "unit"):
            layout.columns.pop(role, None)
        _add_answers(table, questions, layout, labels)
        if not layout.labels:
            keys = map(header_key, table.header)
            layout.free_text = next((p for p, key in enumerate(keys) if key in TEXT_HEADERS), None)
    for role in ANSWER_ROLES:
        del layout.columns.get(role, [])[1:]
    if not (table.score and (layout.is_long or layout.labels or layout.free_text is not None)):
        asked, header = list(questions.units), table.describe_header()
        cause = Message("submissions.no_answer_column", header=header, first=asked[0], last=asked[-1])
        raise error_in(table.source, cause)
    used = {*labels, *layout.strangers, *layout.clozes, *(answer.unit_position for answer in layout.answers)}
    used.update(*layout.columns.values(), [layout.free_text, response_counter(table)])
    others = [position for position in range(len(table.header)) if position not in used]
    layout.unused = [position for position in others if any(row.cells[position] for row in table.rows)]
    return layout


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
    if any(conversion(unit, questions.units[labels[p]]) == "unreadable" for p, unit in units.items()):
        return {}
    del table.rows[0]
    return units


def _add_responses(
    table: InputTable, questions: QuestionFinder, layout: TableLayout, labels: dict[int, str]
) -> None:
    """Add Moodle's `Response n` columns. Each is one of our problems, or else one of our questions."""
    numbered = ((p, response_number(header)) for p, header in enumerate(table.header))
    numbers = {position: number for position, number in numbered if number and position not in labels}
    in_parts = any(CLOZE_PART.match(row.cells[position]) for position in numbers for row in table.rows)
    one_each = not in_parts and sorted(numbers.values()) == list(range(1, len(questions.units) + 1))
    for position, number in numbers.items():
        if one_each:
            if (label := list(questions.units)[number - 1]) not in labels.values():
                labels[position] = label
        elif number <= len(questions.by_problem):
            layout.clozes[position] = questions.by_problem[number - 1]
        else:
            layout.strangers[position] = str(number)
