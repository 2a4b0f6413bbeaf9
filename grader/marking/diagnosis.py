"""Why a wrong number is wrong."""

import math
import re

import numpy as np

from varisheet.generator.base.rounding import round_to
from varisheet.generator.base.units import split_unit
from varisheet.grader.marking.column import Column, Flags, Floats

_MAX_POWER_OF_TEN = 15
# A wide absolute tolerance would let almost any number pass for a slip of some kind.
_WIDEST_SHARE = 0.05
_ANGLE = re.compile(r"deg|degrees?|[muµμ]?rad|radians?")
_DECIMALS_END_IN_ZERO = re.compile(r"\d[.,]\d*0(?!\d)")


def diagnose(column: Column) -> dict[int, str]:
    """The reason code by row, for the misses that have one. The author's own mistakes come first."""
    reasons = _known_mistakes(column)
    for reason, rows in _routine_slips(column).items():
        for row in np.flatnonzero(rows & column.misses).tolist():
            reasons.setdefault(row, reason)
    for row in np.flatnonzero(_may_be_rounded(column) & column.misses).tolist():
        if row not in reasons and _is_rounded_key(column, row):
            reasons[row] = "rounding"
    return reasons


def has_angle(unit: str) -> bool:
    return any(_ANGLE.fullmatch(name) for name, _ in split_unit(unit))


def _known_mistakes(column: Column) -> dict[int, str]:
    question = column.question
    rows = np.flatnonzero(column.misses).tolist()
    mistakes = [column.variants[row].mistakes for row in rows]
    reasons: dict[int, str] = {}
    nearest = np.full(len(rows), math.inf)
    for name in sorted({name for known in mistakes for name in known}):
        results = np.array([known.get(name, {}).get(question.name, math.nan) for known in mistakes])
        results = results if question.signed else np.abs(results)
        distances = np.abs(column.values[rows] - results)
        differs = np.abs(results - column.keys[rows]) > column.margins[rows]
        fits = differs & (distances <= question.tolerance.margins(results)) & (distances < nearest)
        nearest[fits] = distances[fits]
        reasons.update((rows[position], name) for position in np.flatnonzero(fits).tolist())
    return reasons


def _routine_slips(column: Column) -> dict[str, Flags]:
    values, keys = column.values, column.keys
    margins = np.minimum(column.margins, _WIDEST_SHARE * np.abs(keys)) * (1 + 1e-9)

    def fits(mended: Floats) -> Flags:
        return np.abs(mended - keys) <= margins

    slips = {"sign": fits(-values)}
    if has_angle(column.question.unit):
        slips["degrees_radians"] = fits(np.degrees(values)) | fits(np.radians(values))
    with np.errstate(all="ignore"):
        powers = np.round(np.log10(keys / values))
        shifted = (powers != 0) & (np.abs(powers) <= _MAX_POWER_OF_TEN)
        slips["power_of_ten"] = shifted & fits(values * 10.0**powers)
    return slips


def _may_be_rounded(column: Column) -> Flags:
    """Spares most rows the slow exact test."""
    distances = np.abs(column.values - column.keys) * 0.999
    with np.errstate(all="ignore"):
        ends_in_zero = np.round(column.values / column.rounding / 2) % 10 == 0
    return distances <= np.where(ends_in_zero, np.abs(column.values) / 2, column.rounding)


def _is_rounded_key(column: Column, row: int) -> bool:
    reading, value = column.readings[row], column.exact_value(row)
    if reading.digits is None:
        return False
    digits = reading.digits
    if not _DECIMALS_END_IN_ZERO.search(reading.typed):  # the zeros of 400 may only hold places
        digits = len(round_to(value, digits).normalize().as_tuple().digits)
    return round_to(column.exact_key(row), digits) == value
