"""Why a wrong number is wrong. Marking and Moodle go by the same rules, and the first that fits counts:

1. It is where one of the author's known mistakes leads, within the question's tolerance. Of two that lead to
   the same value, the one that spoils fewer answers counts: the other would have shown in an earlier answer.
2. It is the key times one of `_factors`, within the tolerance but no more than `_WIDEST_SHARE`.
3. It is the key, rounded to too few digits.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.answers.reading import Reading
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.rounding import as_fraction, round_to
from varisheet.generator.base.units import split_unit
from varisheet.generator.record.schema import Question, Variant

Flags = NDArray[np.bool_]

# A wide absolute tolerance would let almost any number pass for a slip of some kind.
_WIDEST_SHARE = Fraction(1, 20)
_DEGREES_PER_RADIAN = as_fraction(math.degrees(1))
_MOST_POWERS, _MOST_LISTED_POWERS, _MOST_LISTED_DIGITS = 15, 9, 9
_ANGLE = re.compile(r"deg|degrees?|[muµμ]?rad|radians?")
_DECIMALS_END_IN_ZERO = re.compile(r"\d[.,]\d*0(?!\d)")


class SlipRange(NamedTuple):
    reason: str
    value: Fraction
    margin: Fraction


def list_slips(question: Question, variant: Variant, credit: Mapping[str, float]) -> Iterator[SlipRange]:
    """List where each slip leads, for a system that knows only ranges."""
    key = Fraction(variant.answers[question.name])
    margin = question.tolerance.margin(key)
    for mistake in _narrowest_first([variant]):
        if math.isfinite(result := _result_of(mistake, question, variant)):
            value = as_fraction(result)
            yield SlipRange(mistake, value, question.tolerance.margin(value))
    if not key:
        return
    # Each power of ten needs a range of its own, which is worth the room only if it earns something.
    for reason, factor in _factors(question, _MOST_LISTED_POWERS if credit.get("power_of_ten") else 0):
        yield SlipRange(reason, key * factor, min(margin, _WIDEST_SHARE * abs(key)) * abs(factor))
    for rounded in dict.fromkeys(Fraction(round_to(key, n + 1)) for n in range(_MOST_LISTED_DIGITS)):
        if abs(rounded - key) > margin:
            yield SlipRange("rounding", rounded, Fraction(0))


def find_slips(
    question: Question,
    variants: Sequence[Variant],
    readings: Sequence[Reading],
    keys: Floats,
    values: Floats,
    rounding: Floats,
) -> list[str]:
    """Give the reason code of each wrong value, or "". `rounding` is half a unit of its last digit."""
    margins = question.tolerance.margins(keys)
    reasons = np.full(len(values), "", dtype=object)
    nearest = np.full(len(values), math.inf)
    for mistake in _narrowest_first(variants):
        results = np.array([_result_of(mistake, question, variant) for variant in variants])
        distances = np.abs(values - results)
        fits = (distances <= question.tolerance.margins(results)) & (np.abs(results - keys) > margins)
        fits &= distances < nearest
        reasons[fits], nearest[fits] = mistake, distances[fits]
    narrow = np.minimum(margins, float(_WIDEST_SHARE) * np.abs(keys)) * (1 + 1e-9)
    for reason, factor in _factors(question, _MOST_POWERS):
        reasons[(reasons == "") & (np.abs(values / float(factor) - keys) <= narrow)] = reason
    for row in np.flatnonzero((reasons == "") & _may_be_rounded(keys, values, rounding)).tolist():
        if _is_rounded(Fraction(variants[row].answers[question.name]), readings[row], question.signed):
            reasons[row] = "rounding"
    return reasons.tolist()


def _narrowest_first(variants: Sequence[Variant]) -> list[str]:
    spoilt: dict[str, set[str]] = {}
    for variant in variants:
        for mistake, results in variant.mistakes.items():
            spoilt.setdefault(mistake, set()).update(results)
    return sorted(spoilt, key=lambda mistake: (len(spoilt[mistake]), mistake))


def _result_of(mistake: str, question: Question, variant: Variant) -> float:
    """Return the answer that a known mistake leads to, or NaN if it leaves this one right."""
    result = variant.mistakes.get(mistake, {}).get(question.name, math.nan)
    return result if question.signed else abs(result)


def _factors(question: Question, most_powers: int) -> Iterator[tuple[str, Fraction]]:
    """List the routine slips that can happen in this question, and what each multiplies the key by."""
    if question.signed:
        yield "sign", Fraction(-1)
    if any(_ANGLE.fullmatch(name) for name, _ in split_unit(question.unit)):
        yield "degrees_radians", _DEGREES_PER_RADIAN
        yield "degrees_radians", 1 / _DEGREES_PER_RADIAN
    for power in range(-most_powers, most_powers + 1):
        if power:
            yield "power_of_ten", Fraction(10) ** power


def _may_be_rounded(keys: Floats, values: Floats, rounding: Floats) -> Flags:
    """Find the few values that are near enough to their keys to be worth the slow exact test."""
    with np.errstate(all="ignore"):
        ends_in_zero = np.round(values / rounding / 2) % 10 == 0
    return np.abs(values - keys) * 0.999 <= np.where(ends_in_zero, np.abs(values) / 2, rounding)


def _is_rounded(key: Fraction, reading: Reading, signed: bool) -> bool:
    if reading.digits is None:
        return False
    value, digits = reading.values[0] if signed else abs(reading.values[0]), reading.digits
    if not _DECIMALS_END_IN_ZERO.search(reading.typed):  # the zeros of 400 may only hold places
        digits = len(round_to(value, digits).normalize().as_tuple().digits)
    return round_to(key, digits) == value
