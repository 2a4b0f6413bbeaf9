"""From the rows of one table to attempts: what one author handed in at one time, still as text."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from varisheet.generator.answers.typed_numbers.reader import is_blank
from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import header_key, shorten
from varisheet.generator.roster import is_footer, is_placeholder
from varisheet.generator.tables.cells import OverlongCell, Row
from varisheet.generator.tables.columns import PERSON_ROLES, is_canvas
from varisheet.generator.tables.table_reader import InputTable
from varisheet.grader.submissions.free_text import labelled, lines_of
from varisheet.grader.submissions.headings import QuestionFinder
from varisheet.grader.submissions.people import Claim, claim_above, claim_in
from varisheet.grader.submissions.table_layout import CLOZE_PART, TableLayout
from varisheet.grader.submissions.times import Stamp

_WHOLE = re.compile(r"(?:[^0-9]*[^0-9.,])?[0-9]+(?:[ .][0-9]{3})*")
_MISPLACED_ANSWER = re.compile(r"(?!1(?:/\D|$))[-−+.]?[0-9]")
_AFTER_COMMA = re.compile(r"[0-9]+(?![0-9/])")


class Typed(NamedTuple):
    text: str
    unit: str = ""
    """That of its column or row."""
    garbled: bool = False
    """The text may not be this question's answer, so it is for the teacher to read."""


@dataclass(slots=True)
class Attempt:
    source: Message
    claim: Claim
    time_text: str
    answers: dict[str, Typed] = field(default_factory=dict)
    """Only for the questions that the table asks."""
    strays: dict[str, str] = field(default_factory=dict)
    """Answers to questions that the sheet does not have."""
    remarks: list[Message] = field(default_factory=list)
    stamp: Stamp = field(default_factory=dict)
    decimal_comma: bool = False
    unfinished: bool = False
    from_named_file: bool = False

    def texts(self) -> dict[str, str]:
        return {label: str(typed.text) for label, typed in self.answers.items() if not is_blank(typed.text)}

    def is_empty(self) -> bool:
        return not self.strays and all(is_blank(typed.text) for typed in self.answers.values())

    def put(self, label: str, typed: Typed) -> None:
        earlier = self.answers.get(label)
        if earlier is None or is_blank(earlier.text):
            self.answers[label] = typed
        elif not is_blank(typed.text) and typed != earlier:
            self.answers[label] = Typed(f"{earlier.text} | {typed.text}", garbled=True)


def read_attempts(table: InputTable, layout: TableLayout, questions: QuestionFinder) -> list[Attempt]:
    found = _long(table, layout, questions) if layout.is_long else _wide(table, layout, questions)
    attempts = [attempt for attempt in found if not attempt.is_empty()]
    has_state = any(header_key(header) in ("state", "status", "stav") for header in table.header)
    for attempt in attempts:
        if not layout.columns.keys() & PERSON_ROLES:
            attempt.claim = claim_above(table.above)
        attempt.decimal_comma = table.separator == ";"
        attempt.unfinished = has_state and attempt.time_text == "-"
    return attempts


def _time_text(cells: list[str], layout: TableLayout) -> str:
    return cells[layout.columns["time"][0]] if "time" in layout.columns else ""


def _wide(table: InputTable, layout: TableLayout, questions: QuestionFinder) -> Iterator[Attempt]:
    overfull = table.overfull_rows()
    from_canvas = is_canvas(table.header)
    for row in table.rows:
        cells = row.cells
        if from_canvas and is_placeholder(table, cells):
            continue
        attempt = Attempt(table.place(row), claim_in(cells, layout.columns), _time_text(cells, layout))
        for position, label, unit, unit_position in layout.answers:
            typed = Typed(cells[position], unit if unit_position is None else cells[unit_position] or unit)
            attempt.put(label, typed)
        for position, labels in layout.clozes.items():
            _put_cloze(attempt, cells[position], labels, table.header[position])
        if layout.free_text is not None:
            _put_lines(attempt, cells[layout.free_text], questions)
        elif row.number in overfull:
            _garble(attempt, cells[min([*(a.position for a in layout.answers), *layout.clozes]) :], table)
        if row is not table.rows[-1] or not is_footer(cells) or len(attempt.claim.texts) > 1:
            yield attempt


def _garble(attempt: Attempt, cells: list[str], table: InputTable) -> None:
    line = shorten(table.separator.join(cells), 300)
    attempt.answers = dict.fromkeys(attempt.answers, Typed(line, garbled=True))
    attempt.remarks.append(Message("submissions.overfull_row", separator=table.separator))


def _put_lines(attempt: Attempt, cell: str, questions: QuestionFinder) -> None:
    attempt.answers = dict.fromkeys(questions.units, Typed(""))
    for number, line in enumerate(lines_of(cell), 1):
        if found := labelled(line, questions):
            attempt.put(found[0], Typed(found[1], garbled=isinstance(cell, OverlongCell)))
        elif re.search("[0-9]", line):
            attempt.strays[Message("files.line", number=number)] = shorten(line, 200)


def _put_cloze(attempt: Attempt, cell: str, labels: list[str], header: str) -> None:
    for label in labels:
        attempt.put(label, Typed(""))
    before, *pieces = CLOZE_PART.split(cell)
    if before or not pieces:
        for label in labels:
            attempt.put(label, Typed(cell, garbled=len(labels) > 1 and not is_blank(cell)))
        return
    for number, text in zip(pieces[::2], pieces[1::2], strict=True):
        if 1 <= int(number) <= len(labels):
            attempt.put(labels[int(number) - 1], Typed(text.strip()))
        elif not is_blank(text):
            attempt.strays[Message("submissions.stray_part", header=header, number=number)] = text.strip()


def _long(table: InputTable, layout: TableLayout, questions: QuestionFinder) -> list[Attempt]:
    attempts: list[Attempt] = []
    current: dict[object, Attempt] = {}
    positions = [position for role in (*PERSON_ROLES, "time") for position in layout.columns.get(role, ())]
    author_of = itemgetter(*positions) if positions else lambda _: None
    (question_at,), (answer_at,) = layout.columns["question"], layout.columns["answer"]
    overfull = table.overfull_rows()
    _fill_down(table.rows, positions, question_at)
    for row in table.rows:
        cells = row.cells
        heading = questions.heading(cells[question_at])
        label = heading.label if heading and heading.label in questions.units else None
        if row is table.rows[-1] and not heading and is_footer(cells):
            break
        typed = _long_answer(table, row, layout, row.number in overfull, questions.units.get(label or "", ""))
        if not typed.text and (found := labelled(cells[question_at], questions)):
            # An answer typed after its label, unless the question's own text starts with a number.
            typed = Typed(found[1], garbled=True) if _MISPLACED_ANSWER.match(found[1]) else typed
        author = author_of(cells)
        attempt = current.get(author)
        earlier = attempt.answers.get(label) if attempt and label else None
        if attempt is None or (earlier and not is_blank(earlier.text) and not is_blank(typed.text)):
            attempt = Attempt(table.place(row), claim_in(cells, layout.columns), _time_text(cells, layout))
            attempts.append(attempt)
            current[author] = attempt
        if label:
            if not typed.unit and (cells[question_at] != label or "[" in table.header[answer_at]):
                unit, fits = questions.header_unit(f"{table.header[answer_at]} {cells[question_at]}", label)
                typed = typed._replace(unit=unit if fits else "")
            attempt.put(label, typed)
        elif not is_blank(typed.text):
            stray = shorten(cells[question_at]) or Message("submissions.no_label")
            attempt.strays[Message("submissions.stray_label", label=stray, number=row.number)] = typed.text
        elif re.search(r"[;\t,].*[0-9]|[0-9].*[;\t]", line := " ".join(filter(None, cells))[:300]):
            attempt.strays[Message("tables.row_alone", number=row.number)] = shorten(line, 200)
    return attempts


def _fill_down(rows: list[Row], positions: list[int], question_at: int) -> None:
    """Name each student on the rest of their rows, where only the first one does."""
    if not positions or all(row.cells[positions[0]] for row in rows):
        return
    authors = [[row.cells[position] for position in positions] for row in rows]
    if any(any(above) and above == below for above, below in itertools.pairwise(authors)):
        return
    author: list[str] = []
    asked: set[str] = set()
    for row, own in zip(rows, authors, strict=True):
        question = row.cells[question_at]
        if any(own) or question in asked:  # a repeated question is the start of someone else's rows
            author, asked = own, set()
        asked.add(question)
        for position, text in zip(positions, author, strict=False):
            row.cells[position] = text


def _beside_the_form(table: InputTable, cells: list[str], unit_position: int | None) -> Typed | None:
    """Find an answer in the first free column, where a form opened with the wrong separator has room."""
    last = max(position for position, header in enumerate(table.header) if header)
    own, _, spilt = cells[last].partition(";")
    beside = list(filter(None, [spilt.strip(";"), *cells[last + 1 :]]))
    text = beside[0] if len(beside) == 1 else ("," if table.separator == "," else " ").join(beside)
    if not re.search("[0-9]", text):
        return None
    unit = "" if unit_position is None else own if unit_position == last else cells[unit_position]
    return Typed(text, "" if unit == "-" else unit)


def _long_answer(table: InputTable, row: Row, layout: TableLayout, overfull: bool, asked_unit: str) -> Typed:
    cells, position = row.cells, layout.columns["answer"][0]
    unit_position = layout.columns["unit"][0] if "unit" in layout.columns else None
    following = cells[position + 1] if position + 1 < len(cells) else ""
    spare = len(cells) > len(table.header)
    may_spill = table.separator == "," and position + 1 in (len(table.header), unit_position)
    if may_spill and _AFTER_COMMA.match(following) and _WHOLE.fullmatch(cells[position]):
        # A decimal comma, typed into the form in a text editor.
        if position + 1 == unit_position and following == "1" and not (asked_unit or spare):
            return Typed(f"{cells[position]},1", garbled=True)  # 1 is also the unit of a pure number
        cells = [*cells[:position], f"{cells[position]},{following}", *cells[position + 2 :], ""]
        overfull = any(cells[len(table.header) :])
    if not cells[position] and (misplaced := _beside_the_form(table, cells, unit_position)):
        return misplaced
    if overfull:
        return Typed(shorten(table.separator.join(cells[position:]), 300), garbled=True)
    text, unit = cells[position], "" if unit_position is None else cells[unit_position]
    if not text and _MISPLACED_ANSWER.match(unit):
        return Typed(unit)  # typed one column too far
    return Typed(text, "" if unit == "-" else unit)
