"""An answer that is one number in a unit, and is right within a tolerance."""

import math
from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np

from varisheet.generator.answers.kind import AnswerKind, Judgement, MoodleField, Samples, Verdict
from varisheet.generator.answers.reading import Reading
from varisheet.generator.answers.slips import Flags, find_slips, list_slips
from varisheet.generator.answers.typed_numbers.digits import DecimalMark
from varisheet.generator.answers.typed_numbers.reader import read_answer
from varisheet.generator.base.rounding import decimal_text, round_for_display, round_inwards, round_to
from varisheet.generator.documents.blocks import Line, Math
from varisheet.generator.documents.markup import phrase_line
from varisheet.generator.documents.maths import with_unit
from varisheet.generator.model.calculation import Calculation, Floats, Values
from varisheet.generator.record.schema import Question, Variant, to_float
from varisheet.generator.wording import Wording

_STORED_DIGITS, _MOODLE_DIGITS, _DIGITS_READ = 25, 10, 8
_LONGEST_FRACTION = 10**60
_FLOAT_DOUBT = 1e-9
_CORRECT, _BLANK, _UNREADABLE = Verdict("correct"), Verdict("blank"), Verdict("review", "unreadable")


class NumberAnswer(AnswerKind):
    """Its key is exact (`1294/3`) if it is a short fraction, and else has 25 digits."""

    def store(self, calculation: Calculation, values: Values) -> str:
        value = calculation.answer(values, self.question.name)
        fraction = value.as_fraction()
        is_short = max(abs(fraction.numerator), fraction.denominator) < _LONGEST_FRACTION
        if value.is_exact and not value.pi_power and is_short:
            return str(fraction)
        return decimal_text(fraction, _STORED_DIGITS)

    def is_same(self, key: str, other: str) -> bool:
        return abs(Fraction(key) - Fraction(other)) <= abs(Fraction(other)) / 10**15

    def spell(self, key: str, digits: int = 15) -> str:
        return decimal_text(Fraction(key), digits)

    def show(self, key: str, with_its_unit: bool = True) -> Math:
        return Math(with_unit(round_for_display(Fraction(key)), self.question.unit if with_its_unit else ""))

    def show_accepted(self, key: str, wording: Wording) -> Line:
        low, high = self._accepted(key)
        return phrase_line(wording, "key.interval", low=_number(low), high=_number(high))

    def show_miss(self, key: str, reading: Reading, wording: Wording) -> Line:
        if reading.kind != "number":
            return ()
        read = round_to(reading.values[0], reading.digits or _DIGITS_READ)
        value, low, high = (_number(number, self.question.unit) for number in (read, *self._accepted(key)))
        return phrase_line(wording, "feedback.accepted", value=value, low=low, high=high)

    def read(self, typed: str, mark: DecimalMark | None = None, column_unit: str = "") -> Reading:
        return read_answer(typed, self.question.unit, mark=mark, column_unit=column_unit)

    def judge(self, variants: Sequence[Variant], readings: Sequence[Reading]) -> "JudgedNumbers":
        return JudgedNumbers(self.question, variants, readings)

    def export(self, variant: Variant, credit: Mapping[str, float]) -> MoodleField:
        question = self.question
        key = Fraction(variant.answers[question.name])
        options = []
        for reason, value, margin in [
            ("", key, question.tolerance.margin(key)),
            *list_slips(question, variant, credit),
        ]:
            options.append((_moodle_interval(value, margin), reason))
            if value and not question.signed:
                options.append((_moodle_interval(-value, margin), reason))
        return MoodleField("NUMERICAL", options)

    def samples(self, key: str) -> Samples:
        size = abs(Fraction(key))
        wrong = decimal_text(size + 7 * self.question.tolerance.margin(size) + size / 3 + 1)
        return Samples(self.spell(key), wrong, f"{self.spell(key)} or {wrong}")

    def _accepted(self, key: str) -> tuple[Decimal, Decimal]:
        exact = Fraction(key)
        margin = self.question.tolerance.margin(exact)
        return round_inwards(exact - margin, exact + margin)


class JudgedNumbers(Judgement):
    """Arrays with a row for each answer. `values` are NaN where no one number was read."""

    def __init__(self, question: Question, variants: Sequence[Variant], readings: Sequence[Reading]) -> None:
        self.question, self.variants, self.readings = question, variants, readings
        self.keys = np.array([to_float(variant.answers[question.name]) for variant in variants], dtype=float)
        self.margins = question.tolerance.margins(self.keys)
        ratios = [r.values[0].as_integer_ratio() if len(r.values) == 1 else (math.nan, 1) for r in readings]
        self._signed_values: Floats = np.array([top / bottom for top, bottom in ratios], dtype=float)
        self.values = self._signed_values if question.signed else np.abs(self._signed_values)
        self.within_tolerance = self._within_tolerance()
        self.misses = ~np.isnan(self.values) & ~self.within_tolerance
        missed = np.flatnonzero(self.misses).tolist()
        slips = find_slips(
            question,
            [variants[row] for row in missed],
            [readings[row] for row in missed],
            self.keys[missed],
            self.values[missed],
            self.rounding[missed],
        )
        self.slips = {row: reason for row, reason in zip(missed, slips, strict=True) if reason}
        """The reason code by row, for the misses that have one."""
        self.verdicts = list(map(self._verdict, range(len(readings)), self.within_tolerance.tolist()))

    def read_as(self, digits: int) -> list[str]:
        pairs = zip(self.readings, self._signed_values.tolist(), strict=True)
        return [f"{value:.{digits}g}" if reading.kind == "number" else "" for reading, value in pairs]

    def expected(self, digits: int) -> list[str]:
        return [f"{key:.{digits}g}" for key in self.keys.tolist()]

    @cached_property
    def rounding(self) -> Floats:
        """How far the student's own figure can be from the digits typed: half a unit of the last one."""
        digits = np.array([reading.digits or math.inf for reading in self.readings])
        with np.errstate(divide="ignore"):
            return 10.0 ** (np.floor(np.log10(np.abs(self.values)) + 1e-12) + 1 - digits) / 2

    def _within_tolerance(self) -> Flags:
        """Settle the clear cases in floating point, and those near the boundary in exact fractions."""
        question, tolerance = self.question, self.question.tolerance
        excess = np.abs(self.values - self.keys) - self.margins
        inside = excess <= 0
        doubtful = np.abs(excess) <= _FLOAT_DOUBT * (np.abs(self.keys) + self.margins)
        if tolerance.significant_figures:  # the margin jumps tenfold where the key crosses a power of ten
            jumps = tolerance.margins(self.keys * (1 - _FLOAT_DOUBT)) < self.margins * (1 - 2 * _FLOAT_DOUBT)
            doubtful |= jumps & ~np.isnan(self.values)
        for row in np.flatnonzero(doubtful).tolist():
            key, value = Fraction(self.variants[row].answers[question.name]), self.readings[row].values[0]
            inside[row] = abs((value if question.signed else abs(value)) - key) <= tolerance.margin(key)
        return inside

    def _verdict(self, row: int, is_within: bool) -> Verdict:
        match self.readings[row].kind:
            case "blank":
                return _BLANK
            case "unreadable":
                return _UNREADABLE
            case "dimension":
                # Credit needs the right number, or any number with a stray unit would earn it.
                return Verdict("wrong", "dimension", may_earn=is_within)
        return _CORRECT if is_within else Verdict("wrong", self.slips.get(row, ""))


def _number(number: Decimal, unit: str = "") -> Line:
    return (Math(with_unit(number, unit)),)


def _moodle_interval(value: Fraction, margin: Fraction) -> str:
    """Write `centre:margin`, rounded outwards so that Moodle accepts all that we do."""
    centre = decimal_text(value, _MOODLE_DIGITS)
    reach = round_to(margin + abs(Fraction(centre) - value), _MOODLE_DIGITS, ROUND_CEILING)
    return f"{centre}:{decimal_text(Fraction(reach), _MOODLE_DIGITS)}"
