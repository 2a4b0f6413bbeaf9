"""The number at the start of a typed answer."""

import re
from fractions import Fraction
from typing import NamedTuple

from varisheet.generator.answers.reading import DecimalMark

PI = Fraction("3.14159265358979323846264338327950288")
MAX_EXPONENT = 100


class Number(NamedTuple):
    values: tuple[Fraction, ...]
    """Two if the spelling can be read in two ways."""
    digits: int | None
    rest: str
    """What follows: a unit, if anything."""
    mark: DecimalMark | None = None
    """The decimal mark that the spelling proves its writer to use."""


_SIGN = re.compile(r"([-+]?) ?")
_DIGITS = re.compile(
    r"""[.,]?[0-9]+
    (?: (?![.]10[ ]?\^) [.,'][0-9]+        # 1,234.5 or 1'234; but in 4,31.10^2 the point multiplies
      | [ ][0-9]{3}(?![0-9]) | _[0-9]{3}   # 1 234 or 1_234
    )*""",
    re.VERBOSE,
)
_LAST_GROUP = re.compile(r" [0-9]{1,2}(?![0-9/^]| ?\^)")  # the end of 0.123 45
# Pasting `2,56.10⁻⁵` from a word processor drops the exponent to the line.
_FALLEN_POWER = re.compile(r"^([0-9]+,[0-9]+)[. ]10(?=-[0-9])")
_POWER = r"""(?x: (?: \([ ]?([-+]?[ ]?[0-9]+)[ ]?\) | \{([-+]?[0-9]+)\} | ([-+]?[ ]?[0-9]+) )  # (-5), {-5}
    (?![0-9]|[.,][0-9]) )"""
_EXPONENT = re.compile(
    rf"""\.?[ ]? (?:\*[ ]?1?)? [eE][ ]?{_POWER}     # 4e2, 4.E2, 4*1e2
    | (?:[ ]?[*xX.][ ]?|[ ]) 10[ ]?\^[ ]?{_POWER}   # 4*10^2, 4 x 10^2, 4 10^2
    | [ ]?[*xX][ ]? 10[ ]?(?=-){_POWER}             # 4x10-2""",
    re.VERBOSE,
)
_TEN_E = re.compile(rf" ?[*xX] ?10[eE]{_POWER}")
_BARE_POWER = re.compile(rf"10 ?\^ ?{_POWER}")
_PI = re.compile(r" ?\*? ?(?:π|[pP]i\b)")
_MIXED = re.compile(r"([0-9]{1,9}) ([0-9]{1,2})/([0-9]{1,2})(?![0-9.,])")  # 2 1/3
_SLASH = re.compile(r" ?/ ?(?P<open>\()?(?P<minus>-)?(?=[0-9.,π]|[pP]i\b)")  # the middle of 1/(-3)
_BRACKETED = re.compile(r"\( ?([^()]*[^() ]) ?\)")
_SIXTIETHS = r"([0-5]?[0-9](?:[.,][0-9]+)?)"
_SEXAGESIMAL = re.compile(
    rf"""([0-9]{{1,5}}) [ ]?(?:°|deg) [ ]?{_SIXTIETHS} [ ]?(?:'|min)  # 12° 30'
    (?: [ ]?{_SIXTIETHS} [ ]?(?:"|''|sec|s)? )? \.?$                  # 15.5 sec""",
    re.VERBOSE,
)
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    r"""[1-9][0-9]{0,2} ([ ',._]) [0-9]{3} (?:\1[0-9]{3})*  # 1 234 567, with one mark throughout
    | [1-9][0-9]? (?:,[0-9]{2})+ ,[0-9]{3}                  # 12,34,567, as in India""",
    re.VERBOSE,
)
_DECIMALS = re.compile(r"[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}")


def read_number(text: str, mark: DecimalMark | None) -> Number | None:
    """Read the number that starts `text`, in plain spelling.

    The decimal `mark` settles a form like `1,234` or `1.234`. With none, only the first has two readings.
    """
    sign = _SIGN.match(text)
    assert sign is not None
    text = text[sign.end() :]
    bracketed = _BRACKETED.match(text)
    number = _in_brackets(bracketed, mark) if bracketed else _unsigned(text, mark)
    if number and sign[1] == "-":
        return number._replace(values=tuple(-value for value in number.values))
    return number


def _in_brackets(found: re.Match[str], mark: DecimalMark | None) -> Number | None:
    """Read a fraction or a signed number in brackets. A plain `(13.1)` may be an accountant's negative."""
    number = read_number(found[1], mark) if re.search(r"^[-+]|[/^]", found[1]) else None
    rest = found.string[found.end() :]
    if number is None or (number.rest and rest):
        return None
    return number._replace(rest=number.rest or rest)


def _unsigned(text: str, mark: DecimalMark | None) -> Number | None:
    if angle := _SEXAGESIMAL.match(text):
        parts = [Fraction(part.replace(",", ".")) for part in angle.groups("0")]
        return Number((parts[0] + parts[1] / 60 + parts[2] / 3600,), None, "°")
    if (mixed := _MIXED.match(text)) and int(mixed[2]) < int(mixed[3]):
        return Number((int(mixed[1]) + Fraction(int(mixed[2]), int(mixed[3])),), None, text[mixed.end() :])
    above = _multiple_of_pi(text, mark)
    if above is None or not (slash := _SLASH.match(above.rest)):
        return above
    divisor = above.rest[slash.end() :]
    is_open, sign = bool(slash["open"]), -1 if slash["minus"] else 1
    below = _multiple_of_pi(divisor, mark) if is_open or _PI.match(divisor) else _scaled(divisor, mark)
    if below is None or not all(below.values) or (is_open and not below.rest.startswith(")")):
        return None
    # One writer means the same by a comma above and below the line.
    values = dict.fromkeys(sign * above.values[end] / below.values[end] for end in (0, -1))
    return Number(tuple(values), None, below.rest[is_open:], above.mark or below.mark)


def _multiple_of_pi(text: str, mark: DecimalMark | None) -> Number | None:
    if not text.startswith("*") and (pi := _PI.match(text)):
        return Number((PI,), None, text[pi.end() :])
    number = _scaled(text, mark)
    if number and (pi := _PI.match(number.rest)):
        values = tuple(value * PI for value in number.values)
        return Number(values, None, number.rest[pi.end() :], number.mark)
    return number


def _scaled(text: str, mark: DecimalMark | None) -> Number | None:
    """Read digits, with a power of ten if one follows."""
    if _BARE_POWER.match(text):
        text = "1*" + text
    if "10-" in text:
        text = _FALLEN_POWER.sub(r"\1*10^", text)
    found = _DIGITS.match(text)
    if found is None:
        return None
    end = found.end()
    if re.search(r"[.,](?:[0-9]{3} )*[0-9]{3}$", found[0]) and (last := _LAST_GROUP.match(text, end)):
        end = end if re.match(r" 1 ?/", text[end:]) else last.end()
    written = text[:end]
    power = _EXPONENT.match(text, end) or _TEN_E.match(text, end)
    if power and written[1:2] in (",", "."):  # nobody groups thousands in front of a power of ten
        mark = "," if written[1] == "," else "."
    number = _decimal(written, mark)
    if number is None or power is None:
        return number and number._replace(rest=text[end:])
    exponent = int(next(filter(None, power.groups())).replace(" ", ""))
    if abs(exponent) > MAX_EXPONENT:
        return None
    values = tuple(value * Fraction(10) ** exponent for value in number.values)
    if power.re is _TEN_E:  # `4*10e2` is 4000 to a computer, and 400 to most who type it
        values = (values[0], values[0] * 10)
    return Number(values, number.digits, text[power.end() :], number.mark)


def _decimal(written: str, assumed: DecimalMark | None) -> Number | None:
    digits = re.sub(r"[^0-9]", "", written)
    significant = len(digits.lstrip("0")) or 1
    if either := _THOUSANDS_OR_DECIMAL.fullmatch(written):
        decimal, whole = Fraction(int(digits), 1000), Fraction(int(digits))
        if assumed is None and either[1] == ",":
            return Number((decimal, whole), significant, "")
        return Number((decimal if assumed in (None, either[1]) else whole,), significant, "")
    position = max(written.rfind(","), written.rfind("."))
    mark: DecimalMark | None = None
    integer, decimals = written, ""
    if position >= 0 and written.count(written[position]) == 1:
        mark = "," if written[position] == "," else "."
        integer, decimals = written[:position], written[position + 1 :]
    elif position >= 0:  # a mark that comes twice groups thousands, so the other one is the decimal mark
        mark = "." if written[position] == "," else ","
    is_integer = not integer or integer.isdigit() or _GROUPED.fullmatch(integer)
    if not (is_integer and _DECIMALS.fullmatch(decimals)):
        return None
    return Number((Fraction(int(digits), 10 ** len(decimals.replace(" ", ""))),), significant, "", mark)
