"""Answers written as lines of text, such as `1a: 431 Nm`, instead of in a table with a header."""

import html
import re

from varisheet.generator.tables.cells import Row, text_cell
from varisheet.generator.tables.columns import has_role
from varisheet.generator.tables.table_reader import InputTable
from varisheet.grader.submissions.headings import QuestionFinder

TEXT_HEADERS = {"onlinetext", "textonline"}
"""The column of a Moodle worksheet that holds what a student wrote into the assignment."""

# A tag that ends a line, or the semicolon of `1a: 431; 1b: 12`.
_LINE_END = re.compile(r"(?i)</p>|</div>|</li>|</tr>|<br ?/?>|;(?= *[0-9]{1,3}[a-z] ?[):=])")
_LABELLED = re.compile(r"\(?([0-9]{1,3}[A-Za-z])(?:[).:]? ?[=:,;\t]|[).]|\s|$)\s*(.*)")  # (1a) = 431 Nm


def lines_of(markup: str) -> list[str]:
    text = _LINE_END.sub("\n", re.sub(r"(?i)<sup>", "^", markup))
    text = html.unescape(re.sub(r"</?[A-Za-z][^<>]*>", "", re.sub(r"(?i)</td>", " ", text)))
    return list(filter(None, map(text_cell, text.splitlines())))


def labelled(line: str, questions: QuestionFinder) -> tuple[str, str] | None:
    """Split a line into the label that starts it and the rest."""
    found = _LABELLED.fullmatch(line)
    return (found[1].lower(), found[2]) if found and found[1].lower() in questions.units else None


def with_form_header(table: InputTable, questions: QuestionFinder) -> InputTable | None:
    """Give a table with no usable header that of the answer form, if its rows are like the form's."""
    rows = table.all_rows()
    if all(len(cells) > 2 and cells[1].lower() in questions.units for _, cells in rows):
        body = [Row(number, cells + [""] * (4 - len(cells))) for number, cells in rows]
        header = ["student_id", "question", "answer", "unit"]
        return InputTable(table.source, header, body, 1, 0, table.separator, notes=table.notes)
    joiner = table.separator or " "
    above, body = [], []
    for number, cells in rows:
        line = joiner.join(cells).strip(joiner)
        if found := labelled(line, questions):
            body.append(Row(number, list(found)))
        elif not body:
            above.append(Row(number, cells))
        elif re.search("[0-9]", line):
            body.append(Row(number, ["", line]))
    # A row of labels is a header, and a column of them under a header has a student in each other column.
    has_header = any(has_role(cells[0], "question") for _, cells in above)
    is_table = has_header or any(labelled(answer, questions) for _, (_, answer) in body)
    if is_table or not any(re.search("[0-9]", answer) for _, (_, answer) in body):
        return None
    return InputTable(table.source, ["question", "answer"], body, 1, 0, above=above, notes=table.notes)
