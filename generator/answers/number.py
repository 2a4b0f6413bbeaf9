"""An answer that is one number in a unit, and is right within a tolerance."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from varisheet.generator.answers.kind import (
    AMBIGUOUS,
    CORRECT,
    NO_ANSWER,
    UNREADABLE,
    AnswerKind,
    Judgement,
    MoodleField,
    Samples,
    Verdict,
)
from varisheet.generator.answers.reading import NO_SETTING, Reading, Setting
from varisheet.generator.answers.slips import Flags, find_slips, list_slips
from varisheet.generator.answers.typed_numbers.reader import read_answer
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import Message
from varisheet.generator.base.rounding import (
    MOST_DIGITS,
    SUPERSCRIPTS,
    decimal_text,
    plain_number,
    round_for_display,
    round_inwards,
    round_to,
    with_common_power,
)
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.documents.blocks import Line, Math
from varisheet.generator.documents.markup import phrase_line
from varisheet.generator.documents.maths import with_unit
from varisheet.generator.record.schema import Question, Variant, to_float
from varisheet.generator.wording import Wording

_SPELT_DIGITS, _MOODLE_DIGITS, _DIGITS_READ = 15, 10, 8
_FLOAT_DOUBT = 1e-9
_BEYOND_BELIEF = 10
_MOST_TURNS = 2  # farther off, a number fits the period by chance
_fraction = lru_cache(maxsize=64)(Fraction)  # one key is read several times in a row


class NumberAnswer(AnswerKind):
    def spell(self, variant: Variant, digits: int | None = None) -> str:
        key = self.key(variant)
        if digits is None and self._needs_fraction(key):
            return key
        exact = _fraction(key)
        return decimal_text(exact, digits or self.question.tolerance.digits_to_show(exact, _SPELT_DIGITS))

    def show(self, variant: Variant, symbol: str = "") -> Line:
        key, unit = self.key(variant), self.question.unit
        exact = _fraction(key)
        shown = (
            key
            if self._needs_fraction(key)
            else round_for_display(exact, self.question.tolerance.digits_to_show(exact))
        )
        return (Math((symbol and f"{symbol} = ") + with_unit(shown, unit)),)

    def show_accepted(self, variant: Variant, wording: Wording) -> Line:
        key = self.key(variant)
        low, high, power = with_common_power(*self._accepted(key))
        if low == high:
            return (wording("sheet.exactly"),)
        interval = phrase_line(wording, "key.interval", low=_number(low), high=_number(high))
        line = ("(", *interval, ")", Math(rf"{{}} \cdot 10^{{{power}}}")) if power else interval
        return (*line, *self._modulo())

    def _modulo(self) -> Line:
        period = self.question.period
        return (f" (mod {decimal_text(Fraction(period), 10)})",) if period else ()

    def in_brief(self, variant: Variant, wording: Wording) -> tuple[Line, Line]:
        # Plain text, as thousands of formulas would take an engine several times as long.
        key, tolerance, unit = self.key(variant), self.question.tolerance, pretty_unit(self.question.unit)
        exact = _fraction(key)
        shown = plain_number(round_for_display(exact, tolerance.digits_to_show(exact)))
        number = key if self._needs_fraction(key) else wording.number(shown)
        accepted, (least, most, power) = wording("sheet.exactly"), with_common_power(*self._accepted(key))
        if least != most:
            low, high = (wording.number(plain_number(end)) for end in (least, most))
            accepted = wording("key.interval", low=low, high=high)
            accepted = f"({accepted})·10{str(power).translate(SUPERSCRIPTS)}" if power else accepted
        return (number + unit if unit == "°" else f"{number} {unit}".strip(),), (accepted, *self._modulo())

    def show_reading(self, variant: Variant, reading: Reading, wording: Wording) -> Line:
        if reading.kind != "number":
            return ()
        read = round_to(reading.values[0], reading.digits or _DIGITS_READ)
        ends = self._accepted(self.key(variant))
        value, low, high = (_number(number, self.question.unit) for number in (read, *ends))
        if low == high:
            return phrase_line(wording, "feedback.only_exact", value=value)
        return phrase_line(wording, "feedback.accepted", value=value, low=low, high=high)

    def doubt(self, reading: Reading, reason: str) -> Message:
        if reason == "unreadable":
            return Message("marking.unreadable")
        values, perhaps = (
            [decimal_text(one, 10) for one in some] for some in (reading.values, reading.perhaps)
        )
        if reading.kind == "dimension":
            return Message("marking.unit_or_remark", values=perhaps)
        if not reading.is_sure:
            return Message("marking.rare_unit", values=values)
        return Message("marking.ambiguous", values=list(dict.fromkeys(values + perhaps)))

    def read(self, typed: str, setting: Setting = NO_SETTING) -> Reading:
        return read_answer(typed, self.question.unit, setting)

    def judge(self, variants: Sequence[Variant], readings: Sequence[Reading]) -> "JudgedNumbers":
        return JudgedNumbers(self.question, variants, readings)

    def export(self, variant: Variant, credit: Mapping[str, float]) -> MoodleField:
        question = self.question
        key = Fraction(variant.answers[question.name])
        options, period = [], Fraction(question.period or 0)
        turns = sorted(range(-_MOST_TURNS, _MOST_TURNS + 1), key=abs) if period else [0]
        for reason, value, margin in [
            *(("", key + turn * period, question.tolerance.margin(key)) for turn in turns),
            *list_slips(question, variant, credit),
        ]:
            options.append((_moodle_interval(value, margin), reason))
            if value and not question.signed:
                options.append((_moodle_interval(-value, margin), reason))
        return MoodleField("NUMERICAL", options)

    def samples(self, variant: Variant) -> Samples:
        size, right = abs(Fraction(self.key(variant))), self.spell(variant)
        wrong = decimal_text(size + 7 * self.question.tolerance.margin(size) + size / 3 + 1)
        return Samples(right, wrong, f"{right} or {wrong}")

    def _needs_fraction(self, key: str) -> bool:
        """Tell whether no decimal is accepted, as for a key of 1/3 with no tolerance."""
        return self.question.tolerance.is_exact and Fraction(
            round_to(_fraction(key), MOST_DIGITS)
        ) != _fraction(key)

    def _accepted(self, key: str) -> tuple[Decimal, Decimal]:
        exact = _fraction(key)
        margin = self.question.tolerance.margin(exact)
        return round_inwards(exact - margin, exact + margin)


class JudgedNumbers(Judgement):
    """Arrays with a row for each answer. `values` are NaN where no one number was read."""

    def __init__(self, question: Question, variants: Sequence[Variant], readings: Sequence[Reading]) -> None:
        self.question, self.variants = question, variants
        self.readings = readings = [
            self._kindest(row, one) if one.also or (question.period and one.values) else one
            for row, one in enumerate(readings)
        ]
        self.keys = np.array([to_float(variant.answers[question.name]) for variant in variants], dtype=float)
        self.margins = question.tolerance.margins(self.keys)
        ratios = [r.values[0].as_integer_ratio() if len(r.values) == 1 else (math.nan, 1) for r in readings]
        self.signed_values: Floats = np.array([top / bottom for top, bottom in ratios], dtype=float)
        self.values = self.signed_values if question.signed else np.abs(self.signed_values)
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
        within = self.within_tolerance.tolist()
        self.verdicts = list(map(self._verdict, range(len(readings)), within, self._remarks()))

    def read_as(self, digits: int) -> list[str]:
        pairs = zip(self.readings, self.signed_values.tolist(), strict=True)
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
        tolerance = self.question.tolerance
        excess = np.abs(self.values - self.keys) - self.margins
        inside = excess <= 0
        doubtful = np.abs(excess) <= _FLOAT_DOUBT * (np.abs(self.keys) + self.margins)
        if tolerance.significant_figures:  # the margin jumps tenfold where the key crosses a power of ten
            jumps = tolerance.margins(self.keys * (1 - _FLOAT_DOUBT)) < self.margins * (1 - 2 * _FLOAT_DOUBT)
            doubtful |= jumps & ~np.isnan(self.values)
        for row in np.flatnonzero(doubtful).tolist():
            inside[row] = self._is_right(row, self.readings[row].values[0])
        return inside

    def _is_right(self, row: int, value: Fraction) -> bool:
        question = self.question
        key = Fraction(self.variants[row].answers[question.name])
        value = self._nearest_turn(row, value) if question.signed else abs(value)
        return abs(value - key) <= question.tolerance.margin(key)

    def _nearest_turn(self, row: int, value: Fraction) -> Fraction:
        """Move a value by whole periods towards the key, if the question has a period."""
        if not self.question.period:
            return value
        key, period = Fraction(self.variants[row].answers[self.question.name]), Fraction(self.question.period)
        turns = round((key - value) / period)
        return value + turns * period if abs(turns) <= _MOST_TURNS else value

    def _kindest(self, row: int, reading: Reading) -> Reading:
        """Of an answer's equally natural meanings, take one that is right."""
        if reading.kind == "ambiguous" and not reading.also:
            return reading
        meanings = (*reading.values, *reading.also)
        right = (self._nearest_turn(row, value) for value in meanings if self._is_right(row, value))
        return replace(reading, values=(next(right, reading.values[0]),))

    def _verdict(self, row: int, is_within: bool, remark: str) -> Verdict:
        reading = self.readings[row]
        if reading.kind == "number" and is_within:
            return Verdict("correct", remark=remark) if remark == "negative" else CORRECT
        if reading.kind == "blank":
            return NO_ANSWER
        if reading.kind == "unreadable":
            return UNREADABLE
        if not reading.is_sure or any(self._is_right(row, value) for value in reading.perhaps):
            return AMBIGUOUS
        if reading.kind == "dimension":
            # Credit needs the right number, or any number with a stray unit would earn it.
            return Verdict("wrong", "dimension", may_earn=is_within)
        return Verdict("wrong", self.slips.get(row, ""), remark=remark)

    def _remarks(self) -> list[str]:
        """Find the values that cannot be: a negative magnitude, or a size far beyond all the class's keys."""
        sizes, keys = np.abs(self.values), np.abs(self.keys)
        largest, smallest = (keys + self.margins).max(initial=0), (keys - self.margins).min(initial=math.inf)
        cases = {
            "too_large": (sizes > largest * _BEYOND_BELIEF) & (largest > 0),
            "too_small": (sizes * _BEYOND_BELIEF < smallest) & (sizes > 0),
            "negative": self.values != self.signed_values,
        }
        return np.select([found & ~np.isnan(sizes) for found in cases.values()], list(cases), "").tolist()


def _number(number: Decimal, unit: str = "") -> Line:
    return (Math(with_unit(number, unit)),)


def _moodle_interval(value: Fraction, margin: Fraction) -> str:
    """Write `centre:margin`, rounded outwards so that Moodle accepts all that we do."""
    centre = decimal_text(value, _MOODLE_DIGITS)
    reach = round_to(margin + abs(Fraction(centre) - value), _MOODLE_DIGITS, ROUND_CEILING)
    return f"{centre}:{decimal_text(Fraction(reach), _MOODLE_DIGITS)}"
