"""Answers written as lines of text, such as `1a: 431 Nm`, instead of in a table with a header."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from varisheet.generator.tables.cells import Row, text_cell
from varisheet.generator.tables.columns import has_role
from varisheet.generator.tables.table_reader import InputTable
from varisheet.grader.submissions.headings import LEAD_WORD, QuestionFinder
from varisheet.grader.submissions.html_text import lines_of

TEXT_HEADERS = {"onlinetext", "textonline"}
"""The column of a Moodle worksheet that holds what a student wrote into the assignment."""
TEXT_AS_TABLE = ["question", "answer"]

_LABELLED = re.compile(
    r"\(?([0-9]{1,3}[A-Za-z])(?: ?[-=]>|[).:]? ?[=:,;\t]|[).]|\s|$)\s*(.*)"
)  # (1a) = 431 Nm
_LABEL_INSIDE = re.compile(
    r"""\(? (?P<label>[0-9]{1,3}[A-Za-z]) (?=
        (?P<closed> [ ]?[:)] )                                  # `1b:` and `1b)` count anywhere: `MPa1b:`
      | (?: [ ]?[-=]> | [ ]?= | [.]?[ ] ) [ ]* (?: [-–—−+][ ]? )?   # `1b = 12` and `1b 12` do only before
        (?: [.,]?[0-9] | [^\W\d]\w*[ ]?= )                      # a number, or its name
    )""",
    re.VERBOSE,
)
_OTHER_SPELLING = re.compile(  # Question 1a, 1(a), 1. a), 1.a
    rf"(?<![\w.,])(?i:{LEAD_WORD}\.? ?)?([0-9]{{1,3}})(?:\.? ?\(?(?=[a-z]\))|\.)?([a-z])\b"
)
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)} | {0x3000: 0x20}
_DASH_FIRST = re.compile(r"[-–—] +[-−+]?[.,]?[0-9]")
_DIGIT = re.compile("[0-9]")


class Piece(NamedTuple):
    number: int
    """That of its line."""
    label: str
    """Empty for text that is under no label."""
    text: str


def pieces_of(lines: Iterable[tuple[int, str]], questions: QuestionFinder) -> list[Piece]:
    """Sort numbered lines under the sheet's labels. A number or a unit may come a line too late."""
    pieces: list[Piece] = []
    for number, line in lines:
        for text in _split_at_labels(line, questions):
            last = pieces[-1] if pieces else None
            if found := labelled(text, questions):
                pieces.append(Piece(number, *found))
            elif last and last.label and _continues(last, text, questions):
                pieces[-1] = last._replace(text=f"{last.text} {text}".strip())
            else:
                pieces.append(Piece(number, "", text))
    return pieces


def holds_answers(cell: str, questions: QuestionFinder) -> bool:
    """Tell whether a cell has a labelled answer, such as `1a: 431`."""
    pieces = pieces_of(enumerate(lines_of(cell)), questions)
    return any(piece.label and questions.may_answer(piece.label, piece.text) for piece in pieces)


def labelled(line: str, questions: QuestionFinder) -> tuple[str, str] | None:
    """Split a line into the label that starts it and the rest."""
    found = _LABELLED.fullmatch(line)
    if not found or (label := found[1].lower()) not in questions.units:
        return None
    # In `1a - 431` the dash may be a minus or not, so the reader of the answer has to see the label too.
    is_after_label = not line[found.end(1) : found.start(2)].strip()
    return label, line if is_after_label and _DASH_FIRST.match(found[2]) else found[2]


def with_form_header(table: InputTable, questions: QuestionFinder) -> InputTable | None:
    """Give a table with no usable header that of the answer form, if its rows are like the form's."""
    rows = table.all_rows()
    if all(len(cells) > 2 and cells[1].lower() in questions.units for _, cells in rows):
        body = [Row(number, cells + [""] * (4 - len(cells))) for number, cells in rows]
        header = ["student_id", "question", "answer", "unit"]
        return InputTable(table.source, header, body, 1, 0, table.separator, notes=table.notes)
    joiner = table.separator or " "
    above, body = [], []
    pieces = pieces_of(((n, joiner.join(c).strip(joiner)) for n, c in rows), questions)
    found_labels = {piece.label for piece in pieces}
    for number, label, text in pieces:
        if label or (body and (_DIGIT.search(text) or not questions.in_words <= found_labels)):
            body.append(Row(number, [label, text]))
        elif not body:
            above.append(Row(number, text.split(table.separator) if table.separator else [text]))
    # A row of labels is a header, and a column of them under a header has a student in each other column.
    has_header = any(has_role(cells[0], "question") for _, cells in above)
    inner = ((label, labelled(answer, questions)) for _, (label, answer) in body)
    is_table = has_header or any(found and found[0] != label for label, found in inner)
    if is_table or not any(questions.may_answer(label, answer) for _, (label, answer) in body):
        return None
    return InputTable(table.source, TEXT_AS_TABLE, body, 1, 0, above=above, notes=table.notes)


def _continues(last: Piece, line: str, questions: QuestionFinder) -> bool:
    if not last.text:
        return questions.may_answer(last.label, line)
    return last.text[-1].isdigit() and line[0].isalpha() and not questions.unit_fault(line, last.label)


def _split_at_labels(line: str, questions: QuestionFinder) -> list[str]:
    """Cut a line before each of the sheet's labels. Moodle's downloads run a student's lines together."""
    line = _OTHER_SPELLING.sub(
        lambda found: found[1] + found[2] if found[1] + found[2] in questions.units else found[0],
        line.translate(_FULL_WIDTH),
    )
    labels, cuts, previous = list(questions.units), [0], -1
    for found in _LABEL_INSIDE.finditer(line):
        # In `1.45142d:` the answer runs into the label, which is the next one that its end can be.
        text = found["label"].lower()
        endings = [text[start:] for start in range(len(text) - 1) if text[start:] in questions.units]
        label = min(endings, key=lambda one: (labels.index(one) <= previous, labels.index(one)), default="")
        start = found.start() if label == text else found.end() - len(label)
        before = line[cuts[-1] : start]
        is_apart = before[-1:] in " ;,\t" or (before[-1].isalpha() and label == text and len(cuts) > 1)
        current = labelled(before, questions)
        so_far = current[1] if current else before
        is_mention = so_far.count("(") > so_far.count(")")  # `(from 1a)`
        is_in_formula = before.rstrip().endswith(("=", ":", "+", "*", "/"))
        # In a formula, the `(2a)` of `F/(2a)` and the `2a` of `F 2a 3` are no labels.
        is_plain_label = ":" in (found["closed"] or "") or (
            found["closed"] and is_apart and "(" not in found[0]
        )
        if current and current[0] in questions.formulas and not is_plain_label:
            continue
        if label and (found["closed"] or (is_apart and not is_in_formula)) and not is_mention:
            cuts.append(start)
            previous = labels.index(label)
    parts = (line[start:end] for start, end in zip(cuts, [*cuts[1:], len(line)], strict=True))
    pieces = [text for part in parts if (text := text_cell(part).rstrip(";,\t "))]
    # In `431 (1a) 1594 (1b)` each label follows its answer, and cutting would give 1a that of 1b.
    has_number_first = len(pieces) > 1 and not labelled(pieces[0], questions) and _DIGIT.search(pieces[0])
    return [line] if has_number_first and line.rstrip(". ").endswith(f"({labels[previous]})") else pieces
