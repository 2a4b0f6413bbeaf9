"""Reading what a student typed. The text is matched against patterns, and never evaluated."""

import re
from collections.abc import Iterable
from fractions import Fraction

from varisheet.generator.answers.reading import BLANK, Reading
from varisheet.generator.answers.typed_numbers.conversion import SAME, bare_unit, conversion
from varisheet.generator.answers.typed_numbers.digits import MAX_EXPONENT, DecimalMark, Number, read_number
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


def read_answer(typed: str, unit: str, *, mark: DecimalMark | None = None, column_unit: str = "") -> Reading:
    """Read an answer to a question that is asked in `unit`.

    `mark` settles a form like `1,234`. A bare number is in `column_unit`, if there is one.
    """
    if not typed:
        return BLANK
    if usual := _USUAL.fullmatch(typed):  # a short cut, for speed alone
        whole, typed_mark, decimals, exponent, own_unit = usual.groups("")
        named = own_unit or column_unit
        is_sure = typed_mark != "," or len(decimals) != 3 or mark == ","
        if is_sure and (not named or conversion(named, unit) == SAME):
            integer, power = int(whole + decimals), int(exponent or 0) - len(decimals)
            value = Fraction(integer, 10**-power) if power < 0 else Fraction(integer * 10**power)
            return Reading(str(typed), "number", (value,), len(str(abs(integer))), bool(own_unit))
    if is_blank(typed):
        return Reading(str(typed), "blank")
    if len(typed) > MAX_ANSWER_LENGTH or isinstance(typed, DateCell | OverlongCell):
        return unreadable(typed)
    parts, named_unit = _results(typed)
    readings = [_read_result(str(typed), part, unit, mark, named_unit or column_unit) for part in parts]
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
    """Return the decimal mark that one student's answers prove. A single decimal comma is enough."""
    marks = {
        number.mark
        for typed in answers
        if len(typed) <= MAX_ANSWER_LENGTH and not isinstance(typed, NumberCell | DateCell)
        for part in _results(typed)[0]
        if (number := _number(part, None)) and not re.search(r"^[-.,/:]?\s?[0-9]{2}", number.rest)
    }
    return "," if "," in marks else "." if "." in marks else None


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


def _read_result(typed: str, text: str, unit: str, mark: DecimalMark | None, column_unit: str) -> Reading:
    number = _number(text, mark)
    if number is None or (number.rest[:1].isdigit() and "/" not in number.rest):
        return unreadable(typed)
    if number.rest == "-" and not text.endswith(" -"):  # `5-` is negative to some programs
        return unreadable(typed)
    has_unit = bool(bare_unit(number.rest))
    scales = conversion(number.rest if has_unit else column_unit, unit)
    has_unit = has_unit or scales != SAME
    if scales == "unreadable" or (scales != SAME and _DAY_AND_MONTH.fullmatch(text)):
        return unreadable(typed)
    if scales in ("dimension", SAME):
        values = number.values
    else:
        assert not isinstance(scales, str)
        converted = (value * scale.factor + scale.offset for value in number.values for scale in scales)
        values = tuple(dict.fromkeys(converted))
    if len(values) > 2 or any(map(_is_absurd, values)):
        return unreadable(typed)
    if scales == "dimension":
        return Reading(typed, "dimension", values[:1], number.digits, has_unit)
    return Reading(typed, "number" if len(values) == 1 else "ambiguous", values, number.digits, has_unit)


def _is_absurd(value: Fraction) -> bool:
    above, below = abs(value.numerator), value.denominator
    return above > below * _LARGEST or 0 < above * _LARGEST < below


def _agreed(readings: list[Reading]) -> Reading:
    """Pick the most exact of several spellings of one result, as in `1294/3 = 431 Nm`, if they agree."""
    if any(reading.kind != "number" for reading in readings):
        return unreadable(readings[0].typed)
    best = max(readings, key=lambda reading: reading.digits or MAX_ANSWER_LENGTH)
    margin = abs(best.values[0]) * _SAME_RESULT
    agree = all(abs(reading.values[0] - best.values[0]) <= margin for reading in readings)
    return best if agree else unreadable(best.typed)
