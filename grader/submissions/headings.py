"""Which question a header, or a cell of a `question` column, stands for."""

import re
from typing import NamedTuple

from varisheet.generator.answers.typed_numbers.conversion import conversion
from varisheet.generator.base.words import plain_words
from varisheet.generator.record.schema import Record
from varisheet.generator.tables.columns import header_role, is_forms_extra

LEAD_WORD = (
    r"(?:q|question|problem|task|exercise|ex|answer|ans|ot[aá]zka|[uú]loha|p[rř][ií]klad|odpov[eě][dď])"
)
# `1. A shaft…` is a sentence, so a letter that stands apart has to be closed off.
_AT_START = re.compile(
    rf"""[\s(\[*\#]* (?:{LEAD_WORD}[\s._:-]*)? 0?([0-9]{{1,3}})                   # Question 1
    (?: [._-]?([a-z]) (?![^\W_])                                            # 1a, 1.a
      | [\s.,_)-]* (?:part\s)? \(?([a-z]) (?=\s*(?:[).:\[(–-]|$))           # 1 (a), 1, part a:
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_QUESTION_NUMBER = re.compile(r"^[0-9]+: (?=.*[0-9])")  # which Canvas puts before a question's own text
_ANYWHERE = re.compile(r"(?<![^\W_])(?<![0-9][.,])[0-9]{1,3}[a-z]{1,2}(?![^\W_])")
_BRACKETED = re.compile(r"\[([^\[\]]{1,30})\]|\(((?:[^()]|\([^()]*\)){1,30})\)")
_UNIT_AT_END = re.compile(
    r"""(?: \b(?:in|v|ve)\s | \s/\s? | ,\s      # torque in Nm; torque / Nm; torque, Nm
          | (?<!\S)[a-zа-я]{1,2}\s(?![A-Z]\W*$)  # couple en Nm, but not `current at A`
          | ^\W*\w+\W?[\s_](?=\S+$)            # 1a Nm
        ) (\S{1,20}?) [?:.*\s]*$""",
    re.VERBOSE,
)
_OVER_UNIT = re.compile(r"\w/(\S{1,20})$")
_UNIT_WORDS = {"unit", "units", "jednotka", "jednotky"}
_SCORE_WORDS = {"points", "score", "feedback", "comment", "comments", "body", "komentar", "poznamka"}


class ColumnHeading(NamedTuple):
    label: str
    """It may be one that the sheet does not have."""
    holds_unit: bool = False


class QuestionFinder:
    def __init__(self, record: Record) -> None:
        self.units: dict[str, list[str]] = {label: [] for label in record.labels}
        """By label, the units that it is asked in. The alternatives of a slot may differ."""
        labels_by_name: dict[str, set[str]] = {}
        for question in record.questions:
            labels_by_name.setdefault(question.name, set()).add(question.label)
            if question.unit not in self.units[question.label]:
                self.units[question.label].append(question.unit)
        self.typed = record.typed_labels
        """The labels that a form has: all but those marked by hand."""
        self.formulas = {question.label for question in record.questions if question.formula}
        self.in_words = self.formulas | {question.label for question in record.questions if question.options}
        """The labels whose answers may have no digit."""
        slots = ([label for label in slot.labels if label in self.typed] for slot in record.slots)
        self.by_problem = list(filter(None, slots))
        self._by_name = {name: label for name, (label, *others) in labels_by_name.items() if not others}
        self._headings: dict[str, ColumnHeading | None] = {}

    def heading(self, text: str) -> ColumnHeading | None:
        if text not in self._headings:
            self._headings[text] = self._read_heading(text[:1000])
        return self._headings[text]

    def unit_fault(self, unit: str, label: str) -> str:
        """Tell why a unit is not that of a label, or "" if it is for any of the students."""
        faults = [conversion(unit, asked).fault or "" for asked in self.units[label]]
        return min(faults, key=bool)

    def may_answer(self, label: str, text: str) -> bool:
        """Tell whether a text has what an answer to that label needs."""
        return bool(text) if label in self.in_words else bool(re.search("[0-9]", text))

    def header_unit(self, header: str, label: str) -> tuple[str, bool]:
        """Find the unit that a header names, and tell whether it can be that question's."""
        bracketed = [(match[1] or match[2], bool(match[1])) for match in _BRACKETED.finditer(header)]
        patterns = _UNIT_AT_END, _OVER_UNIT
        loose = [(match[1], False) for pattern in patterns for match in pattern.finditer(header)]
        misfit = ""
        for text, is_square in bracketed[::-1] + loose:
            unit = text.strip()
            if self.unit_fault(unit, label) or unit.startswith("in "):
                unit = re.sub(r"^[a-zа-я]{1,2}\s+", "", unit)  # `in kN`, in any language
            # A lone letter in round brackets is more often a part or a point than a unit.
            if not is_square and (unit.isdigit() or unit.lower() == label[-1]):
                continue
            fault = self.unit_fault(unit, label) if unit not in ("", "-") else "unreadable"
            if not fault:
                return unit, True
            if fault == "dimension" and is_square:
                misfit = unit
        return misfit, not misfit

    def _read_heading(self, text: str) -> ColumnHeading | None:
        if text in self.units:
            return ColumnHeading(text)
        if is_forms_extra(text):
            return None
        text = _QUESTION_NUMBER.sub("", text)
        start = _AT_START.match(text)
        inside = {label for label in _ANYWHERE.findall(text.lower()) if label in self.units}
        if start:
            label = start[1] + (start[2] or start[3]).lower()
        elif len(inside) == 1 and not header_role(text):
            label = inside.pop()
        else:
            named = self._by_name.get(re.sub(r"\s*[\[(].*", "", text))
            return ColumnHeading(named) if named and not header_role(text) else None
        others = plain_words(text[start.end() :]) if start else [w for w in plain_words(text) if w != label]
        if len(others) == 1 and others[0] in _SCORE_WORDS:
            return None
        return ColumnHeading(label, holds_unit=len(others) == 1 and others[0] in _UNIT_WORDS)


def is_about_marks(header: str) -> bool:
    first_words = plain_words(header)[:2]
    return is_forms_extra(header) or not {"grade", "znamka", *_SCORE_WORDS}.isdisjoint(first_words)


def companions(header: list[str]) -> dict[int, int]:
    """Find the columns that a quiz form adds to a question's, in any language: `Puntos: 1a`, `1a [Note]`.

    Returns the position of the question's own column for each.
    """
    positions = {text: position for position, text in enumerate(header) if text}
    found = {}
    for position, text in enumerate(header):
        shorter = (
            re.sub(pattern, "", text, count=1)
            for pattern in (r"^[^0-9]{2,30}?(?: ?:| [-–]) ", r" \[[^][]*\]$")
        )
        if own := [positions[one] for one in shorter if one != text and one in positions]:
            found[position] = own[0]
    return found
