"""From the unit that a student typed to the unit that the sheet asks for."""

import re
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


class Conversion(NamedTuple):
    scales: tuple[Scale, ...] = ()
    """The ways to convert. There are two where the text leaves a doubt, and none if there is a `fault`."""
    fault: Literal["", "dimension", "unreadable"] = ""
    perhaps: tuple[Scale, ...] = ()
    """What the text means if it is read in a less likely way."""
    is_sure: bool = True
    """False if `scales` are those of a rare unit."""


_AS_TYPED = (Scale(Fraction(1)),)
SAME, _UNREADABLE = Conversion(_AS_TYPED), Conversion(fault="unreadable")
# What may follow a unit without being part of it: `kPa (g)`, `m/s N`, `€/month`.
_REMARK = re.compile(
    r"""(?: [ ]?[(\[][^()]*[)\]] | [ ,]+ (?:per[ ])? [^ ,]+
      | [ ]?/[ ]? (?:day|week|month|mo|year|yr|a|den|týden|měsíc|rok) )$""",
    re.VERBOSE,
)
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
        return _UNREADABLE if wanted.dimension or wanted.angle else Conversion((Scale(1 / _size(wanted)),))
    found = list(candidates(text, wanted))
    fitting = [(candidate, scales) for candidate in found if (scales := _scales(candidate.unit, wanted))]
    loose = tuple(scale for candidate, scales in fitting if candidate.loose for scale in scales)
    if fitting := [fit for fit in fitting if not fit[0].loose]:
        return _likeliest(fitting, text)
    # A monthly payment is usually written as a sum of money alone.
    money = [atom for atom in wanted.atoms if atom[0] in CURRENCIES]
    if money and any(list(candidate.unit.atoms) == money for candidate in found):
        return SAME
    if not any(candidate.certain for candidate in found):
        return _UNREADABLE
    remark = _REMARK.search(text)
    shorter = conversion(text[: remark.start()], question_unit) if remark else _UNREADABLE
    if money and not shorter.scales and any(money[0] in candidate.unit.atoms for candidate in found):
        return _UNREADABLE  # `€2.5m` is no euro times a metre
    return Conversion(fault="dimension", perhaps=loose + shorter.scales + shorter.perhaps)


def _likeliest(fitting: list[tuple[UnitCandidate, tuple[Scale, ...]]], text: str) -> Conversion:
    """Choose among the meanings of a text that are all units of the right quantity."""
    case_is_meant = text not in (text.lower(), text.upper())

    def doubt(candidate: UnitCandidate, scales: tuple[Scale, ...]) -> tuple[int, ...]:
        changes = candidate.case_changes
        return (
            candidate.rare,
            changes > 0,
            scales != _AS_TYPED,
            not candidate.certain,
            changes * case_is_meant,
        )

    least = min(doubt(*fit) for fit in fitting)
    chosen = [fit for fit in fitting if doubt(*fit) == least]
    ways = tuple(dict.fromkeys(scale for _, scales in chosen for scale in scales))
    if len(ways) > 2:
        return _UNREADABLE
    if ways == _AS_TYPED:
        return SAME
    is_rare = all(candidate.rare for candidate, _ in chosen)
    # A letter that is not surely a unit may be a remark on the bare number.
    perhaps: tuple[Scale, ...] = () if any(candidate.certain for candidate, _ in chosen) else _AS_TYPED
    # Caps Lock turns mA into MA, and a phone turns mm into Mm.
    if text[0].isupper() and (text.isupper() or text[1:].islower()):
        perhaps += tuple(scale for one, scales in fitting if one.case_changes for scale in scales)
    return Conversion(ways, perhaps=perhaps, is_sure=not is_rare)


def as_pure_number(question_unit: str) -> tuple[Scale, ...]:
    """Give the scale by which a bare 0.85 is 85 %, if the question's unit is such a mere number."""
    return conversion("1", question_unit).scales if question_unit else ()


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
    if typed.dimension == _TEMPERATURE and not wanted.atoms[0][0].startswith("delta_"):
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
