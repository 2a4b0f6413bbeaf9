"""Many students' answers to one question, as arrays."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.answers.reading import Reading
from varisheet.generator.record.schema import Question, Record, Variant, to_float

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_FLOAT_DOUBT = 1e-9


class Paper(NamedTuple):
    """Answers by label, with the numbers that they are to be marked against."""

    variants: Sequence[Variant]
    readings: Mapping[str, Reading]


class Column:
    """A row is one reading with the variant that it answers. `values` are NaN where there is no number."""

    def __init__(self, question: Question, variants: Sequence[Variant], readings: Sequence[Reading]) -> None:
        self.question, self.variants, self.readings = question, variants, readings
        self.keys = np.array([to_float(variant.answers[question.name]) for variant in variants], dtype=float)
        self.margins = question.tolerance.margins(self.keys)
        ratios = [r.values[0].as_integer_ratio() if len(r.values) == 1 else (math.nan, 1) for r in readings]
        self.signed_values: Floats = np.array([top / bottom for top, bottom in ratios], dtype=float)
        self.values = self.signed_values if question.signed else np.abs(self.signed_values)

    def exact_key(self, row: int) -> Fraction:
        return Fraction(self.variants[row].answers[self.question.name])

    def exact_value(self, row: int) -> Fraction:
        value = self.readings[row].values[0]
        return value if self.question.signed else abs(value)

    @cached_property
    def within_tolerance(self) -> Flags:
        """Floating point settles the clear cases, and exact arithmetic those near the boundary."""
        tolerance = self.question.tolerance
        excess = np.abs(self.values - self.keys) - self.margins
        inside = excess <= 0
        doubtful = np.abs(excess) <= _FLOAT_DOUBT * (np.abs(self.keys) + self.margins)
        if tolerance.significant_figures:  # the margin jumps tenfold where the key crosses a power of ten
            jumps = tolerance.margins(self.keys * (1 - _FLOAT_DOUBT)) < self.margins * (1 - 2 * _FLOAT_DOUBT)
            doubtful |= jumps & ~np.isnan(self.values)
        for row in np.flatnonzero(doubtful).tolist():
            key = self.exact_key(row)
            inside[row] = abs(self.exact_value(row) - key) <= tolerance.margin(key)
        return inside

    @cached_property
    def misses(self) -> Flags:
        """Numbers outside the tolerance."""
        return ~np.isnan(self.values) & ~self.within_tolerance

    @cached_property
    def rounding(self) -> Floats:
        """How far the student's own figure can be from the digits typed: half a unit of the last one."""
        digits = np.array([reading.digits or math.inf for reading in self.readings])
        with np.errstate(divide="ignore"):
            return 10.0 ** (np.floor(np.log10(np.abs(self.values)) + 1e-12) + 1 - digits) / 2


def columns_of(record: Record, papers: Sequence[Paper]) -> list[Column]:
    """A column for each question of the sheet, with a row for each paper."""
    columns = []
    for number, problem in enumerate(record.problems):
        variants = [paper.variants[number] for paper in papers]
        columns += [
            Column(question, variants, [paper.readings[question.label] for paper in papers])
            for question in problem.questions
        ]
    return columns
