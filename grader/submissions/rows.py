"""From the rows of one table to attempts."""

import itertools
import re
from collections.abc import Iterator
from operator import itemgetter

from varisheet.generator.answers.typed_numbers.reader import is_blank
from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import header_key, shorten
from varisheet.generator.roster import is_footer, is_placeholder
from varisheet.generator.tables.cells import OverlongCell, Row
from varisheet.generator.tables.columns import PERSON_ROLES, is_canvas
from varisheet.generator.tables.table_reader import InputTable
from varisheet.grader.submissions.attempt import Attempt, Typed
from varisheet.grader.submissions.free_text import labelled, pieces_of
from varisheet.grader.submissions.headings import QuestionFinder
from varisheet.grader.submissions.html_text import lines_of
from varisheet.grader.submissions.people import claim_above, claim_in
from varisheet.grader.submissions.responses import CLOZE_PART
from varisheet.grader.submissions.table_layout import TableLayout

_WHOLE = re.compile(r"(?:[^0-9]*[^0-9.,])?[0-9]+(?:[ .][0-9]{3})*")
_MISPLACED_ANSWER = re.compile(r"(?!1(?:/\D|$))[-−+.]?[0-9]")
_AFTER_COMMA = re.compile(r"[0-9]+(?![0-9/])")


def read_attempts(table: InputTable, layout: TableLayout, questions: QuestionFinder) -> list[Attempt]:
    """Read a table's attempts. An empty one is kept only where its time shows that a file was handed in."""
    found = _long(table, layout, questions) if layout.is_long else _wide(table, layout, questions)
    attempts = [
        one for one in found if not one.is_empty() or (layout.is_worksheet and one.time_text.strip("-"))
    ]
    has_state = any(header_key(header) in ("state", "status", "stav") for header in table.header)
    for attempt in attempts:
        if not layout.names_authors:
            attempt.claim = claim_above(table.above)
        attempt.decimal_comma = table.separator == ";"
        attempt.unfinished |= has_state and attempt.time_text == "-"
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
        if layout.free_text:
            _put_lines(attempt, [cells[position] for position in layout.free_text], questions)
        if row.number in overfull and layout.positions:
            _garble(attempt, cells[min(layout.positions) :], table)
        if layout.started is not None:
            attempt.unfinished = attempt.time_text in ("", "-") and bool(cells[layout.started].strip("-"))
        if row is not table.rows[-1] or not is_footer(cells) or len(attempt.claim.texts) > 1:
            yield attempt


def _garble(attempt: Attempt, cells: list[str], table: InputTable) -> None:
    line = shorten(table.separator.join(cells), 300)
    attempt.answers = dict.fromkeys(attempt.answers, Typed(line, garbled=True))
    attempt.remarks.append(Message("submissions.overfull_row", separator=table.separator))


def _put_lines(attempt: Attempt, cells: list[str], questions: QuestionFinder) -> None:
    attempt.answers = dict.fromkeys(questions.units, Typed("")) | attempt.answers
    is_cut_short = any(isinstance(cell, OverlongCell) for cell in cells)
    pieces = pieces_of(enumerate((line for cell in cells for line in lines_of(cell)), 1), questions)
    # A title above the answers is no stray, unless it may be an answer that lacks its label.
    missing = set(questions.typed) - {piece.label for piece in pieces}
    for count, (_, label, text) in enumerate(pieces, 1):
        if label:
            attempt.put(label, Typed(text, garbled=is_cut_short))
        elif missing & questions.in_words or (
            re.search("[0-9]", text) and (missing or any(one.label for one in pieces[:count]))
        ):
            attempt.strays[Message("files.line", number=count)] = shorten(text, 200)


def _put_cloze(attempt: Attempt, cell: str, labels: list[str], header: str) -> None:
    for label in filter(None, labels):
        attempt.put(label, Typed(""))
    before, *pieces = CLOZE_PART.split(cell)
    if before or not pieces:
        for label in filter(None, labels):
            attempt.put(label, Typed(cell, garbled=len(labels) > 1 and not is_blank(cell)))
        return
    for number, text in zip(pieces[::2], pieces[1::2], strict=True):
        if 1 <= int(number) <= len(labels):
            if label := labels[int(number) - 1]:
                attempt.put(label, Typed(text.strip()))
        elif not is_blank(text):
            attempt.strays[Message("submissions.stray_part", header=header, number=number)] = text.strip()


def _long(table: InputTable, layout: TableLayout, questions: QuestionFinder) -> list[Attempt]:
    attempts: list[Attempt] = []
    current: dict[object, Attempt] = {}
    positions = [
        position for role in (*PERSON_ROLES, "code", "time") for position in layout.columns.get(role, ())
    ]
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
        typed = _long_answer(table, row, layout, row.number in overfull, label or "", questions)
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


def _beside_the_form(table: InputTable, cells: list[str], unit_position: int | None) -> Typed:
    """Find an answer in the first free column, where a form opened with the wrong separator has room."""
    last = max(position for position, header in enumerate(table.header) if header)
    own, _, spilt = cells[last].partition(";")
    beside = list(filter(None, [spilt.strip(";"), *cells[last + 1 :]]))
    text = beside[0] if len(beside) == 1 else ("," if table.separator == "," else " ").join(beside)
    unit = "" if unit_position is None else own if unit_position == last else cells[unit_position]
    return Typed(text, "" if unit == "-" else unit)


def _long_answer(
    table: InputTable, row: Row, layout: TableLayout, overfull: bool, label: str, questions: QuestionFinder
) -> Typed:
    cells, position = row.cells, layout.columns["answer"][0]
    unit_position = layout.columns["unit"][0] if "unit" in layout.columns else None
    following = cells[position + 1] if position + 1 < len(cells) else ""
    spare = len(cells) > len(table.header)
    may_spill = table.separator == "," and position + 1 in (len(table.header), unit_position)
    if may_spill and _AFTER_COMMA.match(following) and _WHOLE.fullmatch(cells[position]):
        # A decimal comma, typed into the form in a text editor.
        if (
            position + 1 == unit_position
            and following == "1"
            and not (all(questions.units.get(label, [""])) or spare)
        ):
            return Typed(f"{cells[position]},1", garbled=True)  # 1 is also the unit of a pure number
        cells = [*cells[:position], f"{cells[position]},{following}", *cells[position + 2 :], ""]
        overfull = any(cells[len(table.header) :])
    if not cells[position] and questions.may_answer(
        label, (misplaced := _beside_the_form(table, cells, unit_position)).text
    ):
        return misplaced
    if overfull:
        return Typed(shorten(table.separator.join(cells[position:]), 300), garbled=True)
    text, unit = cells[position], "" if unit_position is None else cells[unit_position]
    if not text and (
        _MISPLACED_ANSWER.match(unit) or (label in questions.in_words and questions.unit_fault(unit, label))
    ):
        return Typed(unit)  # typed one column too far
    return Typed(text, "" if unit == "-" else unit)
