"""An answer in letters. formula_comparison.py says when it is right."""

import copy
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

import numpy as np

from varisheet.generator.answers.formula_comparison import APPROXIMATE, FormulaComparison
from varisheet.generator.answers.kind import (
    AMBIGUOUS,
    NO_ANSWER,
    UNREADABLE,
    AnswerKind,
    MoodleField,
    Samples,
    Verdict,
)
from varisheet.generator.answers.number import JudgedNumbers, NumberAnswer
from varisheet.generator.answers.reading import BLANK, NO_SETTING, Reading, Setting
from varisheet.generator.answers.typed_formulas.letters import Letter
from varisheet.generator.answers.typed_formulas.reader import FormulaReader, Meanings
from varisheet.generator.answers.typed_formulas.tree import TypedFormula
from varisheet.generator.answers.typed_numbers.reader import is_blank, unreadable
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import Message
from varisheet.generator.base.units import Unit, parse_unit
from varisheet.generator.documents.blocks import Line, Math
from varisheet.generator.documents.markup import phrase_line
from varisheet.generator.documents.maths import width_em
from varisheet.generator.documents.plain_text import plain_text
from varisheet.generator.record.arrays import float_givens
from varisheet.generator.record.schema import Question, Variant
from varisheet.generator.wording import Wording

_WIDEST_IN_A_CELL_EM, _WIDEST_IN_A_LINE_EM = 11, 36
_reader_for = lru_cache(maxsize=128)(FormulaReader)


@dataclass(frozen=True, slots=True)
class FormulaReading(Reading):
    meanings: Meanings = Meanings((), ())  # noqa: RUF009


class _Sizes(NamedTuple):
    """Those of the units that a student works in, in SI units."""

    givens: Mapping[str, float]
    result: float


_SI = _Sizes({}, 1)


class _Assessment(NamedTuple):
    verdict: Verdict
    meaning: TypedFormula | None = None
    """The reading that the verdict is about."""


class FormulaAnswer(AnswerKind):
    """A variant stores the formula's value for its givens, which follow-through and Moodle go by."""

    own_reasons = ("factor", "not_in_letters")

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        assert question.formula
        self.formula, self.unit = question.formula, parse_unit(question.formula.unit)
        self.units = {name: parse_unit(unit) for name, (_, unit) in self.formula.symbols.items()}

    def how_to_answer(self, wording: Wording) -> str:
        return wording("sheet.in_letters")

    def spell(self, variant: Variant, digits: int | None = None) -> str:
        return self.formula.text

    def show(self, variant: Variant, symbol: str = "") -> Line:
        if width_em(self.formula.latex) <= _WIDEST_IN_A_CELL_EM:
            return (Math((symbol and f"{symbol} = ") + self.formula.latex),)
        return (re.sub("[*/]", r" \g<0> ", self.formula.text),)  # text can be broken into lines

    def in_brief(self, variant: Variant, wording: Wording) -> tuple[Line, Line]:
        if width_em(self.formula.latex) <= _WIDEST_IN_A_CELL_EM:
            return self.show(variant), ()
        return NumberAnswer(self.question.as_number()).in_brief(variant, wording)

    def show_accepted(self, variant: Variant, wording: Wording) -> Line:
        return (wording("key.equal_formula"),)

    def show_reading(self, variant: Variant, reading: Reading, wording: Wording) -> Line:
        meaning = self._assess(reading).meaning
        meanings = [meaning] if meaning else _meanings(reading)[:2]
        if not meanings or any(width_em(one.latex) > _WIDEST_IN_A_LINE_EM for one in meanings):
            return ()
        first, *other = ((Math(rf"\displaystyle {one.latex}"),) for one in meanings)
        if other:
            return phrase_line(wording, "feedback.formula.two_readings", formula=first, other=other[0])
        return phrase_line(wording, "feedback.formula.read_as", formula=first)

    def doubt(self, reading: Reading, reason: str) -> Message:
        if reason == "unreadable":
            return Message("marking.no_formula")
        if reason == APPROXIMATE.reason:
            return Message("marking.approximate")
        meanings = list(map(_plain, _meanings(reading)))
        if len(meanings) == 1:
            return Message("marking.units_in_formula")
        return Message("marking.ambiguous", values=meanings)

    def read(self, typed: str, setting: Setting = NO_SETTING) -> Reading:
        if is_blank(typed):
            return Reading(str(typed), "blank")
        letters = tuple(Letter(name, *symbol) for name, symbol in self.formula.symbols.items())
        result = Letter(self.question.name, self.question.latex, self.formula.unit)
        meanings = _reader_for(letters).read(typed, result)
        if not meanings.likely:
            return unreadable(typed)
        return FormulaReading(str(typed), "formula", meanings=meanings)

    def judge(self, variants: Sequence[Variant], readings: Sequence[Reading]) -> "JudgedFormulas":
        distinct = {reading: self._assess(reading) for reading in set(readings)}
        return JudgedFormulas(self, variants, [distinct[reading] for reading in readings])

    def export(self, variant: Variant, credit: Mapping[str, float]) -> MoodleField:
        return NumberAnswer(self.question.as_number()).export(variant, credit)

    def samples(self, variant: Variant) -> Samples:
        right = self.formula.text
        return Samples(right, f"7*({right})", f"{right} or so")

    def value(self, meaning: TypedFormula, givens: Mapping[str, Floats], working: _Sizes) -> Floats:
        """Evaluate on givens in their own units. The numbers that go in are in the `working` units."""
        numbers = {
            name: givens[name] * unit.size / working.givens.get(name, 1) for name, unit in self.units.items()
        }
        return meaning.values(numbers) * working.result / self.unit.size

    def _assess(self, reading: Reading) -> _Assessment:
        if not isinstance(reading, FormulaReading):
            return _Assessment(NO_ANSWER if reading.kind == "blank" else UNREADABLE)
        likely = [
            _Assessment(self._comparison.verdict(meaning), meaning) for meaning in reading.meanings.likely
        ]
        statuses = {one.verdict.status for one in likely}
        if statuses == {"wrong"}:
            statuses.update(self._comparison.verdict(meaning).status for meaning in reading.meanings.perhaps)
        if len(statuses) > 1 or (statuses == {"review"} and len(likely) > 1):
            return _Assessment(AMBIGUOUS)
        letters = {name for one in reading.meanings.likely for name in one.names if len(name) == 1}
        if statuses == {"wrong"} and not letters <= set(unicodedata.normalize("NFKC", reading.typed)):
            # An `A` was taken for the given `a`, but may be the student's own symbol for an area.
            return _Assessment(UNREADABLE)
        # Of wrong readings, the nearest to the key says most about the slip.
        return max(likely, key=lambda one: (one.verdict.reason != "dimension", bool(one.verdict.reason)))

    @cached_property
    def _comparison(self) -> FormulaComparison:
        return FormulaComparison(self.question, self.formula)


class JudgedFormulas(JudgedNumbers):
    """Its numbers are each formula's value with the student's own givens, for follow-through."""

    def __init__(self, kind: FormulaAnswer, variants: Sequence[Variant], assessed: list[_Assessment]) -> None:
        self._kind, self._assessed = kind, assessed
        self._evaluate(variants, _SI)

    def worked_in(self, units: Mapping[str, Unit], step: str) -> Self:
        """Evaluate in other `units`, by quantity. That changes a value only if its dimension is wrong."""
        other, sizes = copy.copy(self), {name: unit.size for name, unit in units.items()}
        other._evaluate(self.variants, _Sizes(sizes, sizes[step]))
        return other

    def _evaluate(self, variants: Sequence[Variant], working: _Sizes) -> None:
        givens, readings = float_givens(variants), []
        meanings = {one.meaning for one in self._assessed if one.meaning and one.meaning.names}
        values = {meaning: self._kind.value(meaning, givens, working) for meaning in meanings}
        for row, (verdict, meaning) in enumerate(self._assessed):
            value = values[meaning][row] if meaning in values else np.nan
            if verdict.status == "correct":
                readings.append(Reading("", "number", (Fraction(self._kind.key(variants[row])),)))
            else:
                readings.append(Reading("", "number", (Fraction(value),)) if np.isfinite(value) else BLANK)
        super().__init__(self._kind.question.as_number(), variants, readings)
        self.verdicts = [one.verdict for one in self._assessed]
        self.slips = {
            row: one.reason for row, one in enumerate(self.verdicts) if one.reason and self.misses[row]
        }

    def read_as(self, digits: int) -> list[str]:
        return [_plain(one.meaning) if one.meaning else "" for one in self._assessed]

    def expected(self, digits: int) -> list[str]:
        return [self._kind.formula.text] * len(self._assessed)


def _meanings(reading: Reading) -> list[TypedFormula]:
    if not isinstance(reading, FormulaReading):
        return []
    return [*reading.meanings.likely, *reading.meanings.perhaps]


def _plain(meaning: TypedFormula) -> str:
    return plain_text((Math(meaning.latex),))
