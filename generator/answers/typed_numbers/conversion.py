"""From the unit that a student typed to the unit that the sheet asks for."""

from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from varisheet.generator.answers.typed_numbers.digits import PI
from varisheet.generator.answers.typed_numbers.spelling import plain_spelling
from varisheet.generator.answers.typed_numbers.unit_text import UnitCandidate, candidates
from varisheet.generator.base.units import CURRENCIES, Unit, parse_unit, pretty_unit


class Scale(NamedTuple):
    factor: Fraction
    offset: Fraction = Fraction(0)


Conversion = tuple[Scale, ...] | Literal["dimension", "unreadable"]
"""The ways to convert, of which there are two where the text leaves a doubt; or why there is none."""

SAME = (Scale(Fraction(1)),)
_PURE_NUMBER = ("-", "1", "x", "times", "krát", "dimensionless", "unitless", "bez jednotky", "bezrozměrné")
_PER_TIME = frozenset({("time", Fraction(-1))})
_TEMPERATURE = frozenset({("temperature", Fraction(1))})
_ZERO_IN_KELVIN = {"degC": Fraction("273.15"), "degF": Fraction("459.67") * 5 / 9}


@lru_cache(maxsize=4096)
def conversion(typed_unit: str, question_unit: str) -> Conversion:
    text = bare_unit(plain_spelling(typed_unit))
    if text in ("", question_unit, plain_spelling(pretty_unit(question_unit))):
        return SAME
    if _lost_letters(typed_unit.strip(), pretty_unit(question_unit)):
        return SAME
    wanted = parse_unit(question_unit)
    if text in _PURE_NUMBER:
        if wanted.dimension or wanted.angle:
            return "unreadable"
        return (Scale(1 / _size(wanted)),)
    found = list(candidates(text, wanted))
    fitting = [(candidate, scales) for candidate in found if (scales := _scales(candidate.unit, wanted))]
    if not fitting:
        # A monthly payment is usually written as a sum of money alone.
        money = [atom for atom in wanted.atoms if atom[0] in CURRENCIES]
        if money and any(list(candidate.unit.atoms) == money for candidate in found):
            return SAME
        return "dimension" if any(candidate.certain for candidate in found) else "unreadable"
    case_is_meant = text not in (text.lower(), text.upper())

    def doubt(candidate: UnitCandidate, scales: tuple[Scale, ...]) -> tuple[bool, bool, bool, int]:
        changes = candidate.case_changes
        return changes > 0, scales != SAME, not candidate.certain, changes if case_is_meant else 0

    least = min(doubt(*fit) for fit in fitting)
    ways = tuple(dict.fromkeys(scale for fit in fitting if doubt(*fit) == least for scale in fit[1]))
    return ways if len(ways) <= 2 else "unreadable"


def bare_unit(text: str) -> str:
    """Strip a unit of the brackets around it and the full stop after it."""
    text = text.strip().rstrip(".,; ").removeprefix("*").strip()
    if text[:1] + text[-1:] in ("[]", "{}", "()") and text[0] not in text[1:]:
        return text[1:-1].strip()
    return text


def _lost_letters(typed: str, printed: str) -> bool:
    """Tell whether `typed` is the printed unit after a code page has turned its `mm⁴` into `mm?`."""
    pairs = zip(typed, printed, strict=False)
    is_alike = all(a == b or (a in "?\ufffd" and not b.isascii()) for a, b in pairs)
    return len(typed) == len(printed) > 1 and is_alike


def _size(unit: Unit) -> Fraction:
    return unit.factor * PI**unit.pi_power


def _scales(typed: Unit, wanted: Unit) -> tuple[Scale, ...]:
    if typed.dimension != wanted.dimension:
        return ()
    factor = _size(typed) / _size(wanted)
    if typed.dimension == _TEMPERATURE:
        # Nothing says whether the question is about a temperature or a difference of two.
        zeros = [_ZERO_IN_KELVIN.get(unit.atoms[0][0], Fraction(0)) for unit in (typed, wanted)]
        return tuple(dict.fromkeys([Scale(factor), Scale(factor, (zeros[0] - zeros[1]) / _size(wanted))]))
    if typed.angle == wanted.angle:
        return (Scale(factor),)
    counted, angular = (typed, wanted) if wanted.angle else (wanted, typed)
    if counted.angle or abs(angular.angle) > 1 or (not typed.dimension and counted.atoms):
        return ()
    if typed.dimension != _PER_TIME:
        return (Scale(factor),)
    # Hz and 1/min count turns. 1/s counts radians beside rad/s, and could count either beside rpm.
    in_turns = Scale(factor * 2 * PI if counted is typed else factor / (2 * PI))
    if counted.factor != 1 or any("hz" in name.lower() or "hertz" in name for name, _ in counted.atoms):
        return (in_turns,)
    return (in_turns, Scale(factor)) if angular.pi_power else (Scale(factor),)
