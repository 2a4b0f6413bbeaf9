"""Reading what a student typed. The text is matched against patterns, and never evaluated."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from varisheet.generator.answers.reading import BLANK, NO_SETTING, DecimalMark, Kind, Reading, Setting
from varisheet.generator.answers.typed_numbers.conversion import (
    SAME,
    Scale,
    as_pure_number,
    bare_unit,
    conversion,
)
from varisheet.generator.answers.typed_numbers.digits import MAX_EXPONENT, Number, read_number
from varisheet.generator.answers.typed_numbers.spelling import plain_spelling
from varisheet.generator.base.units import CURRENCIES
from varisheet.generator.tables.cells import DateCell, NumberCell, OverlongCell

MAX_ANSWER_LENGTH = 200
_LARGEST = 10**MAX_EXPONENT
_SAME_RESULT = Fraction(1, 20)

_USUAL = re.compile(
    r"""(?: [A-Za-z][A-Za-z0-9_]{0,20} [ ]?=[ ]? )?                         # M_A =
    (-?[0-9]{1,30}) (?:([.,])([0-9]{1,30}))? (?:[eE]([-+]?[0-5]?[0-9]))?    # -4,31e2
    (?: [ ]?([A-Za-zµ°][A-Za-z·*/²³⁴]{0,10}) )?                             # N·m""",
    re.VERBOSE,
)
_BLANK = re.compile(r"'?[- ]*")
# `(a)`, `1a)`, `1a:`, `1a.`, and `1a =` where no other equals sign follows.
_LABEL = re.compile(r"\(?[0-9]{0,2}[a-z](?:\) ?|: )|[0-9]{1,2}[a-z](?:[.:] | ?= ?(?=[^=]*$))")
_LABEL_AND_DASH = re.compile(r"[0-9]{1,3}[A-Za-z] ?[-–—] +")
_NAME = re.compile(
    r"""(?P<name> [|\\]?[^\W\d_]                                    # M_A, |M|, \sigma_{max},
        (?: [\w,.'{}\\|^] | \([\w,=/. ]{1,12}\) | [ ](?=[^\W\d]) )* \*? )  # w(x=l/2), the moment
    [ ]? (?: \[(?P<unit>[^\]]*)\] [ ]? )?                           # [kN]
    (?: := | [-=]> | [=:~] | (?<=[ ])(?:is|je)[ ] ) [ ]?            # =, ->, is""",
    re.VERBOSE,
)
_RESTATED = re.compile(
    r"""(?<=[^ ]) [ ]?\( [ ]?[=~]?[ ]?                                # after a result, in brackets:
    ( [-+]?[0-9][^()]*[^()0-9] | [-+]?[0-9][^()]*[a-z]\^?[0-9] ) \)$  # (= 0.43 kNm) or (12 mm^2)""",
    re.VERBOSE,
)
_ROUGHLY = re.compile(r"(?i)(?:[=~]|(?:approximately|approx|about|cca|ca|asi|přibližně|zhruba)\b\.?) ?")
_MONEY = re.compile(rf"([-+]?) ?([€£$¥₹]|{'|'.join(sorted(CURRENCIES))}) ?(?=[-+.0-9])")
_TRAILING_MARKS = re.compile(r"\.\.\.|[.,]-(?= |$)|[.,](?![0-9])")
_DAY_AND_MONTH = re.compile(r"[0-9]{1,2}[-.](?:[IVX]+|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec))")
_THOUSANDS_OR_DECIMAL = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9]|[.,][0-9])")
# Moodle's downloads and pasted text drop a raised digit to the line: 4.31×10² arrives as `4.31×102`.
_FALLEN_POWER = re.compile(
    r"(?<=[0-9]) (?P<times> [ ]?[*xX×·][ ]? | [. ] ) 10 (?P<power> 0 | [1-9][0-9]? ) (?![0-9^/]|[.,][0-9])",
    re.VERBOSE,
)


def read_answer(typed: str, unit: str, setting: Setting = NO_SETTING) -> Reading:
    """Read an answer to a question that is asked in `unit`, with every other meaning that it may have."""
    if not typed:
        return BLANK
    if len(typed) <= MAX_ANSWER_LENGTH and (dash := _LABEL_AND_DASH.match(typed)):  # seldom a minus
        reading = read_answer(typed[dash.end() :], unit, setting)
        return replace(reading, typed=typed, perhaps=(*reading.perhaps, *(-one for one in reading.values)))
    reading = _with_likeliest_mark(typed, unit, setting)
    if "10" in typed and not isinstance(typed, NumberCell) and (fallen := _FALLEN_POWER.search(typed)):
        return _with_raised_power(reading, fallen, unit, setting)
    return reading


def _with_likeliest_mark(typed: str, unit: str, setting: Setting) -> Reading:
    """Settle whether the mark in a form like `1,234` or `1.234` starts decimals or groups thousands."""
    habit, expects_commas, column_unit = setting
    if isinstance(typed, NumberCell):
        reading = _read(typed, unit, ".", column_unit)
        # A spreadsheet that expects points has read this student's `1,234` or `1.234` the other way round.
        if habit == "," and reading.kind == "number" and re.fullmatch(r"-?[0-9]{1,3}\.?[0-9]{3}", typed):
            meant = reading.values[0] * 1000 if "." in typed else reading.values[0] / 1000
            return replace(reading, perhaps=(*reading.perhaps, meant))
        return reading
    either = _THOUSANDS_OR_DECIMAL.search(typed if typed.isascii() else plain_spelling(typed))
    if either is None or either[1] == habit:
        return _read(typed, unit, habit or ("," if expects_commas else None), column_unit)
    if either[1] == "," and not (habit or expects_commas):
        return _read(typed, unit, None, column_unit)
    with_point, with_comma = _read(typed, unit, ".", column_unit), _read(typed, unit, ",", column_unit)
    decimal, grouped = (with_point, with_comma) if either[1] == "." else (with_comma, with_point)
    if habit and grouped.kind == decimal.kind == "number":
        return replace(grouped, also=decimal.values, perhaps=grouped.perhaps + decimal.perhaps)
    return replace(decimal, perhaps=decimal.perhaps + _meanings(grouped))


def _with_raised_power(reading: Reading, fallen: re.Match[str], unit: str, setting: Setting) -> Reading:
    """Add the meaning that `4.31×102` has if its last digit was raised. Before a sign, that comes first."""
    typed, power = fallen.string, fallen["power"]
    text = f"{typed[: fallen.start()]}*10^{power}{typed[fallen.end() :]}"
    raised = _with_likeliest_mark(text, unit, setting)
    if fallen["times"] in ". " or raised.kind != "number":
        return replace(reading, perhaps=reading.perhaps + _meanings(raised))
    product = raised.values[0] / 10 ** int(power) * int(f"10{power}")
    return replace(raised, typed=reading.typed, perhaps=(*raised.perhaps, product))


def _meanings(reading: Reading) -> tuple[Fraction, ...]:
    return reading.perhaps if reading.kind == "dimension" else reading.values + reading.perhaps


def _read(typed: str, unit: str, mark: DecimalMark | None, column_unit: str) -> Reading:
    if usual := _USUAL.fullmatch(typed):  # a short cut, for speed alone
        whole, typed_mark, decimals, exponent, own_unit = usual.groups("")
        named = own_unit or column_unit
        is_plain = len(decimals) != 3 or typed_mark == (mark or ".")
        if is_plain and (conversion(named, unit) == SAME if own_unit else _is_only_itself(named, unit)):
            integer, power = int(whole + decimals), int(exponent or 0) - len(decimals)
            value = Fraction(integer, 10**-power) if power < 0 else Fraction(integer * 10**power)
            return Reading(str(typed), "number", (value,), len(str(abs(integer))), bool(own_unit))
    if is_blank(typed):
        return Reading(str(typed), "blank")
    if len(typed) > MAX_ANSWER_LENGTH or isinstance(typed, DateCell | OverlongCell):
        return unreadable(typed)
    parts, named_unit = _results(typed)
    readings = [_read_result(str(typed), part, unit, mark, named_unit, column_unit) for part in parts]
    if len(readings) > 1:
        return _agreed(readings)
    if readings[0].kind == "dimension" and isinstance(typed, NumberCell) and typed.endswith("%"):
        return unreadable(typed)  # the cell's format, which the student may not have chosen
    return readings[0]


def unreadable(typed: str) -> Reading:
    return Reading(str(typed), "unreadable")


def is_blank(typed: str) -> bool:
    return not typed or (not typed[-1].isalnum() and bool(_BLANK.fullmatch(plain_spelling(typed))))


def habitual_mark(answers: Iterable[str]) -> DecimalMark | None:
    """Return the decimal mark that one student's answers prove, unless they prove both or neither."""
    marks = {mark for typed in answers for mark in _marks_proven(typed)} - {None}
    return marks.pop() if len(marks) == 1 else None


def _marks_proven(typed: str) -> Iterator[DecimalMark | None]:
    if not typed or len(typed) > MAX_ANSWER_LENGTH or isinstance(typed, NumberCell | DateCell):
        return
    if usual := _USUAL.fullmatch(typed):  # a short cut, for speed alone
        if usual[2] and (usual[4] or not _THOUSANDS_OR_DECIMAL.search(typed)):
            yield "," if usual[2] == "," else "."
        return
    for part in _results(typed)[0]:
        if (number := _number(part, None)) and not re.search(r"^[-.,/:]?\s?[0-9]{2}", number.rest):
            yield number.mark


@lru_cache(maxsize=256)
def _is_only_itself(column_unit: str, unit: str) -> bool:
    """Tell whether a bare number in this column has no other meaning than so much of `unit`."""
    return conversion(column_unit, unit) == SAME and not as_pure_number(unit)


def _results(typed: str) -> tuple[list[str], str]:
    """Split an answer into its results and its unit: `F [kN] = 3/2 = 1.5` has `3/2` and `1.5`, in `kN`."""
    text = plain_spelling(typed).lstrip("' ")
    if len(text) > 2 and text[0] == text[-1] == '"':
        text = text[1:-1].strip()
    if label := _LABEL.match(text):
        text = text[label.end() :]
    unit = ""
    while name := _NAME.match(text):
        text, unit = text[name.end() :], name["unit"] or unit
    while roughly := _ROUGHLY.match(text):
        text = text[roughly.end() :]
    restated = _RESTATED.search(text) if text.endswith(")") else None
    if restated and text[restated.start() - 1] not in "/^*":
        text = f"{text[: restated.start()]}={restated[1]}"
    elif text[:1] + text[-1:] == "[]" and text.count("[") == 1:
        text = text[1:-1]
    return [part.strip() for part in re.split("=>?", text)], unit


def _number(text: str, mark: DecimalMark | None) -> Number | None:
    money = _MONEY.match(text)
    number = read_number(money[1] + text[money.end() :] if money else text, mark)
    if number is None:
        return None
    trailing = _TRAILING_MARKS.match(number.rest)
    rest = number.rest[trailing.end() if trailing else 0 :]
    return number._replace(rest=(money[2] + rest if money else rest).strip())


def _read_result(
    typed: str, text: str, unit: str, mark: DecimalMark | None, named_unit: str, column_unit: str
) -> Reading:
    number = _number(text, mark)
    if number is None or (number.rest[:1].isdigit() and "/" not in number.rest):
        return unreadable(typed)
    if number.rest == "-" and not text.endswith(" -"):  # `5-` is negative to some programs
        return unreadable(typed)
    own_unit = number.rest if bare_unit(number.rest) else named_unit
    found = conversion(own_unit or column_unit, unit)
    if found.fault == "unreadable" or (found != SAME and _DAY_AND_MONTH.fullmatch(text)):
        return unreadable(typed)
    values = number.values if found.fault else _converted(number, found.scales)
    if len(values) > 2 or any(map(_is_absurd, values)):
        return unreadable(typed)
    others = found.perhaps
    if not own_unit:  # the student may go by the sheet's unit, and not by the column's
        others += as_pure_number(unit) if found == SAME else SAME.scales
    has_unit, perhaps = bool(bare_unit(number.rest)) or found != SAME, _converted(number, others)
    if found.fault:
        return Reading(typed, "dimension", values[:1], number.digits, has_unit, perhaps=perhaps)
    kind: Kind = "number" if len(values) == 1 else "ambiguous"
    return Reading(typed, kind, values, number.digits, has_unit, perhaps=perhaps, is_sure=found.is_sure)


def _converted(number: Number, scales: tuple[Scale, ...]) -> tuple[Fraction, ...]:
    return tuple(
        dict.fromkeys(value * factor + offset for value in number.values for factor, offset in scales)
    )


def _is_absurd(value: Fraction) -> bool:
    above, below = abs(value.numerator), value.denominator
    return above > below * _LARGEST or 0 < above * _LARGEST < below


def _agreed(readings: list[Reading]) -> Reading:
    """Pick the most exact of several spellings of one result, as in `1294/3 = 431 Nm`, if they agree."""
    if any(reading.kind != "number" for reading in readings):
        return unreadable(readings[0].typed)
    with_unit = [reading for reading in readings if reading.has_unit]
    # In `0.85 = 85 %`, the bare number is not one of per cent.
    if with_unit:
        readings = [
            one for one in readings if not any(_is_near(value, with_unit[0]) for value in one.perhaps)
        ]
    best = max(readings or with_unit, key=lambda reading: reading.digits or MAX_ANSWER_LENGTH)
    return best if all(_is_near(one.values[0], best) for one in readings) else unreadable(best.typed)


def _is_near(value: Fraction, reading: Reading) -> bool:
    return abs(value - reading.values[0]) <= abs(reading.values[0]) * _SAME_RESULT
