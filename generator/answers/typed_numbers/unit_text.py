"""The units that a typed text may stand for: `N/mm2`, `kN.m`, `W/m K`, `ot./min`."""

import itertools
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from varisheet.generator.answers.typed_numbers.unit_words import meanings
from varisheet.generator.base.messages import InputError
from varisheet.generator.base.units import Unit, join_unit, parse_unit

_MAX_WORDS = 6
_MAX_CANDIDATES = 500
_TOKEN = re.compile(
    r"""[ ]? (?: (?P<slash> / | (?:per|za)\b ) | (?P<open>\() | (?P<close>\))
    | (?P<times> [*.] | [-,](?=[^\W\d]) | x[ ] | 1(?=[ ]?/) )        # N.m, N-m, N x m, and the 1 of 1/s
    | (?P<word> °[CFKcfk](?![^\W\d]) | [°%‰'"€£$¥₹] | [^\W\d_]+(?:_[^\W\d_]+)* )  # °C, %, kN, delta_degC
      (?: [ ]?\^[ ]? (?P<raised> [-+]?[1-9] | [({][-+]?[1-9][)}] )   # mm^2, s^(-1)
        | (?P<attached>-?[1-9]) )? (?![0-9]) )                       # mm2, s-1""",
    re.VERBOSE,
)
_CYRILLIC = str.maketrans("кМГмНПасрд", "kMGmNPasrd")
_REWORDED = (
    (r"(?i)(?:°|\bdeg(?:rees?)?|\bstup\w+) ?(?:C|Celsi\w+)\b", "°C"),
    (r"(?i)(?:°|\bdeg(?:rees?)?) ?(?:F|Fahrenheit)\b", "°F"),
    (r"(?i)\b([CF]) ?°", r"°\1"),
    (r"(?i)\bper cent\b", "%"),
    (r"(?i)\br\.p\.m\b", "rpm"),
    (r"(?i)\brps\b", "rev/s"),
    (r"^(?:\^?[o°]|\^0)$", "°"),
    (r"\((\w+)\)(?= ?\^)", r"\1"),
    (r"(?i)\b(?:sq\b\.?|square) ?(\w+)", r"\1^2"),
    (r"(?i)\b(?:cu\b\.?|cubic) ?(\w+)", r"\1^3"),
    # A prefix that is no unit by itself belongs to the next word.
    (r"(?<![^\W\d])([kMGμ]|(?i:kilo|mega|giga|milli|micro))[- ](?=[^\W\d])", r"\1"),
)


class UnitCandidate(NamedTuple):
    unit: Unit
    case_changes: int
    certain: bool
    rare: bool
    loose: bool


class _Word(NamedTuple):
    text: str
    power: int
    sign: int
    """-1 below the line."""


def candidates(text: str, wanted: Unit) -> Iterator[UnitCandidate]:
    """Yield every unit that `text`, in plain spelling, can be read as."""
    text = text.translate(_CYRILLIC)
    for pattern, plain in _REWORDED:
        text = re.sub(pattern, plain, text)
    own = tuple(name for name, _ in wanted.atoms)
    # People write `J/kg K` for J/(kg·K), which a strict reading takes for J·K/kg.
    for words in dict.fromkeys(_words(text, slash_lasts) for slash_lasts in (True, False)):
        options = [meanings(word.text, own, word.sign * word.power < 0) for word in words]
        if not words or math.prod(map(len, options)) > _MAX_CANDIDATES:
            continue
        for chosen in itertools.product(*options):
            atoms = [
                (name, word.sign * (word.power if position == len(meaning.names) else 1))
                for word, meaning in zip(words, chosen, strict=True)
                for position, name in enumerate(meaning.names, 1)
            ]
            try:
                unit = parse_unit(join_unit(tuple(atoms)))
            except InputError:
                continue
            changes = sum(meaning.case_changes for meaning in chosen)
            certain, rare = all(one.certain for one in chosen), any(one.rare for one in chosen)
            yield UnitCandidate(unit, changes, certain, rare, any(one.loose for one in chosen))


def _words(text: str, slash_lasts: bool) -> tuple[_Word, ...]:
    """Split a unit into its words with their powers. Returns none if `text` does not have that shape."""
    words: list[_Word] = []
    groups, sign, position, waiting = [(1, 1)], 1, 0, False
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None or (token["close"] and len(groups) == 1) or (token["slash"] and waiting):
            return ()
        position = token.end()
        if token["slash"]:
            sign, waiting = -1, True
        elif token["open"]:
            groups.append((groups[-1][0] * sign, sign if slash_lasts else 1))
            sign = 1
        elif token["close"]:
            sign = groups.pop()[1]
        elif token["word"]:
            power = int((token["raised"] or token["attached"] or "1").strip("(){}"))
            words.append(_Word(token["word"], power, groups[-1][0] * sign))
            sign, waiting = sign if slash_lasts else 1, False
    return () if waiting or len(groups) > 1 or len(words) > _MAX_WORDS else tuple(words)
