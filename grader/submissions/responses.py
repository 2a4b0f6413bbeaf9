"""The numbered columns that end the download of a Moodle quiz, in any language."""

import re
from collections import defaultdict

from varisheet.generator.answers.typed_numbers.reader import read_answer
from varisheet.generator.base.words import plain_words
from varisheet.generator.tables.table_reader import InputTable
from varisheet.grader.submissions.free_text import pieces_of
from varisheet.grader.submissions.headings import QuestionFinder

CLOZE_PART = re.compile(
    r"""(?:^|;\s*) (?: [^\W\d]{2,10}\s | [^\W\d]?(?=[0-9]+\.?\s?[^\W\d]{2}) )  # part 1: 431; part 2: 12
    ([0-9]{1,3}) (?:\.?\s?[^\W\d]{2,10})? \s?:                              # 1. rész: 431""",
    re.VERBOSE,
)
_RESPONSE = re.compile(r"(?:response|odpoved|antwort|reponse|respuesta|risposta|odpowiedz) ?([0-9]{1,3})")
_NUMBERED = re.compile(r"(?=.*[^\W\d]{2})([^0-9]{0,30})([0-9]{1,3})([^0-9]{0,30})")


def response_number(header: str) -> int | None:
    """Find the n of `Response n`."""
    found = _RESPONSE.fullmatch(" ".join(plain_words(header[:50])))
    return int(found[1]) if found else None


def response_columns(table: InputTable, questions: QuestionFinder) -> tuple[list[int], set[int]]:
    """Find the responses, and the columns of question texts and right answers that may stand around them."""
    series = _numbered_series(table.header)
    numbered = sorted(
        (number, at) for at, cell in enumerate(table.header) if (number := response_number(cell))
    )
    if numbered:
        found = [position for _, position in numbered]
    elif len(series) == 2 and not _is_answered(table, series[0], questions):
        found = series[1]
    else:
        found = series[(len(series) - 1) // 2] if series else []
    return found, {position for one in series for position in one if found in series} - set(found)


def _numbered_series(header: list[str]) -> list[list[int]]:
    """Find up to three series, such as `Question n`, `Response n` and `Right answer n`, that count from 1."""
    series: defaultdict[tuple[str, str], dict[int, int]] = defaultdict(dict)
    for position in reversed(range(len(header))):
        if not (found := _NUMBERED.fullmatch(header[position])):
            break
        series[found[1], found[3]][int(found[2])] = position
    count = max(map(len, series.values()), default=0)
    whole = [sorted(one.values()) for one in series.values() if list(one) == list(range(count, 0, -1))]
    return sorted(whole) if len(whole) <= 3 else []


def _is_answered(table: InputTable, positions: list[int], questions: QuestionFinder) -> bool:
    """Tell responses from the questions' texts, which start with no part, label or number."""
    cells = [cell for row in table.rows[:60] for at in positions if (cell := row.cells[at]).strip("-")]
    answers = [
        cell
        for cell in cells
        if CLOZE_PART.match(cell)
        or read_answer(cell, "").values
        or any(piece.label for piece in pieces_of([(1, cell)], questions)[:1])
    ]
    return len(answers) >= len(cells) / 2
