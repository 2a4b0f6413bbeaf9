"""Telling what a column is from what it holds, where its header is in words that we do not know."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from varisheet.generator.answers.typed_numbers.conversion import conversion
from varisheet.generator.tables.columns import PERSON_ROLES, Columns
from varisheet.generator.tables.table_reader import InputTable
from varisheet.grader.submissions.free_text import holds_answers
from varisheet.grader.submissions.headings import QuestionFinder
from varisheet.grader.submissions.people import Claim, Directory, claim_in, code_in
from varisheet.grader.submissions.times import is_timestamp

_ROWS_LOOKED_AT = 60
_SMALL_NUMBER = re.compile(r"[1-9][0-9]{0,2}(?:[.,]0+)?|0")


class ColumnContents:
    def __init__(self, table: InputTable, directory: Directory, questions: QuestionFinder) -> None:
        self._table, self._directory, self._questions = table, directory, questions
        step = len(table.rows) // _ROWS_LOOKED_AT + 1
        self._rows = [row.cells for row in table.rows[::step]]

    def about_people(self, free: Sequence[int]) -> Iterator[Columns]:
        """Yield the columns that hold the class's ids, addresses or names, the best fitting first."""
        # Points and counters are small numbers too, and may equal ids that are.
        texts = [at for at in free if not all(map(_SMALL_NUMBER.fullmatch, self._filled(at)))]
        choices: list[Columns] = [{self._role_of(position): [position]} for position in texts]
        choices += [
            {"first_name": [one], "last_name": [two]} for one, two in pairwise(texts) if one + 1 == two
        ]
        fits = []
        for columns in choices:
            claims = [claim for cells in self._rows if (claim := claim_in(cells, columns)).texts]
            known = {claim for claim in set(claims) if self._students(claim)}
            is_header = not self._students(claim_in(self._table.header, columns))
            if is_header and known and sum(claim in known for claim in claims) >= len(claims) / 2:
                fits.append((len(known), columns))
        for _, columns in sorted(fits, key=lambda fit: -fit[0]):
            yield columns

    def agree(self, known: Columns, further: Columns) -> bool:
        """Tell whether two sets of columns are mostly about the same student. One may name a partner."""
        pairs = ([self._students(claim_in(cells, one)) for one in (known, further)] for cells in self._rows)
        agreed = [bool(first & second) for first, second in pairs if first and second]
        return len(agreed) < 3 or sum(agreed) >= len(agreed) / 2

    def holds_codes(self, position: int) -> bool:
        codes = [code_in(cell) for cell in self._filled(position)]
        return any(map(self._directory.holders_of_code, codes)) and sum(map(bool, codes)) >= len(codes) / 2

    def holds_times(self, position: int) -> bool:
        """Tell a column of timestamps. Moodle has `-` in it for what has not happened yet."""
        cells = self._filled(position)
        return sum(map(is_timestamp, cells)) > len(cells) / 2

    def is_unset(self, position: int) -> bool:
        return all(cells[position] == "-" for cells in self._rows)

    def holds_labels(self, position: int) -> bool:
        cells, labels = self._filled(position), self._questions.units
        is_header = self._table.header[position].lower() not in labels
        return is_header and sum(cell.lower() in labels for cell in cells) > len(cells) / 2

    def holds_units(self, position: int) -> bool:
        cells, asked = self._filled(position), set(chain(*self._questions.units.values()))
        units = [
            cell for cell in cells if cell != "1" and any(not conversion(cell, one).fault for one in asked)
        ]
        return len(units) > len(cells) / 2

    def holds_labelled_answers(self, position: int) -> bool:
        """Tell a text box for several answers. Many students may leave it empty, or write something else."""
        if holds_answers(self._table.header[position], self._questions):
            return False
        cells = [cell for row in self._table.rows if re.search("[0-9]", cell := row.cells[position])]
        cells = cells[:_ROWS_LOOKED_AT]
        return sum(holds_answers(cell, self._questions) for cell in cells) > len(cells) / 3

    def _filled(self, position: int) -> list[str]:
        return [cells[position] for cells in self._rows if cells[position] not in ("", "-")]

    def _role_of(self, position: int) -> str:
        ways = [self._directory.identify(Claim((("id", cell),))) for cell in self._filled(position)]
        if sum(way.by == "name" or len(way.candidates) > 1 for way in ways) > sum(
            way.by == "id" for way in ways
        ):
            return "name"
        return "email" if all("@" in cell for cell in self._filled(position)) else "id"

    def _students(self, claim: Claim) -> set[str]:
        match = self._directory.identify(claim._replace(code=""), zeros_kept=False)
        return {match.student} if match.student else set(match.candidates)


def names_people(columns: Columns) -> bool:
    return not columns.keys().isdisjoint(PERSON_ROLES)
