"""What one word of a typed unit may mean: `kN`, `KN`, `kNm`, `stupňů`.

Pint knows the sizes. It is not asked about spelling, since to it nearly any short word is a unit.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.units import CURRENCIES, parse_unit
from varisheet.generator.base.words import header_key


class Meaning(NamedTuple):
    names: tuple[str, ...]
    """Units that `parse_unit` knows, to be multiplied."""
    case_changes: int = 0
    certain: bool = True
    """Whether the word is surely a unit, so that a wrong dimension is the student's mistake."""


_PREFIXES = {prefix: prefix for prefix in "GMkmunp"} | {"μ": "u", "": ""}
_PREFIXED = "m g s N Pa J W Hz V A F H C S T Wb L l mol rad bar eV ohm Wh VA"
_UNPREFIXED = (
    "cm dm daN hPa cl dl hl TW TJ THz K min h t in ft yd mi lb lbf kip kgf psi ksi atm hp cal kcal rpm krpm"
)
# Seldom meant, so only their exact spelling counts.
_RARE = "mPa Mm Gm Mg Gg Ms Gs MS GS ML Ml Mmol Mrad Mbar pA pm"
_SIGNS = {
    "°": "deg",
    "%": "percent",
    "‰": "permille",
    "'": "arcminute",
    '"': "arcsecond",
    "°C": "degC",
    "°F": "degF",
    "°K": "K",
    "€": "EUR",
    "£": "GBP",
    "$": "USD",
    "¥": "JPY",
    "₹": "INR",
    "με": "ppm",
    "uε": "ppm",
}
_WORDS = {
    "deg": "deg degs degree degrees stupen stupne stupnu stupnov st grad",
    "rad": "rads radian radians radiany radianu",
    "revolution": "rev revs revolution revolutions turn turns ot otacka otacky otacek obr tr",
    "percent": "percent pct procent procenta procento",
    "permille": "permille promile",
    "ppm": "ppm microstrain microstrains ustrain",
    "degC": "degc celsius celsia oc",
    "degF": "degf fahrenheit",
    "K": "kelvin kelvins kelvinu",
    "s": "sec secs second seconds sek sekund sekunda sekundy sekundu",
    "min": "mins minute minutes minut minuta minuty minutu",
    "h": "hr hrs hour hours hod hodin hodina hodiny hodinu",
    "day": "day days den dny dni dnu",
    "week": "week weeks tyden tydny tydnu",
    "month": "month months mesic mesice mesicu",
    "year": "year years yr yrs rok roky roku let",
    "um": "micron microns mikron mikronu",
    "t": "tonne tonnes tun tuna tuny",
    "lb": "lbs",
    "kip": "kips",
    "ft": "foot feet",
    "in": "inch inches",
    "CZK": "kc korun",
    "EUR": "euro euros",
    "USD": "dollar dollars",
    "PLN": "zl",
}
_SPELT_PREFIXES = {"G": "giga", "M": "mega", "k": "kilo", "m": "milli mili", "u": "micro mikro"}
_SPELT = {
    "m": "metre meter metr",
    "N": "newton",
    "Pa": "pascal",
    "g": "gram",
    "J": "joule joul",
    "W": "watt",
    "V": "volt",
    "A": "ampere amper amp",
    "ohm": "ohm",
    "Hz": "hertz",
    "L": "litre liter litr",
    "mol": "mole",
    "N m": "newtonmetre newtonmeter newtonmetr",
}
# Alone, these are more often a multiplier, a remark (compression, tension) or the start of a word.
_DOUBTFUL = {"C", "T", "K", "S", "H", "F", "l", "t", "'", '"'}
_OTHER_USES = {"lb": "lbf", "lbs": "lbf", "C": "degC", "c": "degC", "F": "degF", "°": "degC", '"': "in"}
_OTHER_USES |= {"M": "molar", "mM": "millimolar", "μM": "micromolar"}
_PER_MINUTE = {"r": "revolution", "U": "revolution"}


@cache
def _symbols() -> dict[str, str]:
    symbols = {
        typed + base: prefix + base for typed, prefix in _PREFIXES.items() for base in _PREFIXED.split()
    }
    symbols |= {typed + "Ω": prefix + "ohm" for typed, prefix in _PREFIXES.items()}
    del symbols["Grad"]  # a degree in several languages, and never a gigaradian
    return symbols | {name: name for name in (*_UNPREFIXED.split(), *CURRENCIES)} | _SIGNS


@cache
def _by_folded() -> dict[str, list[str]]:
    folded: dict[str, list[str]] = {}
    for symbol in _symbols():
        if symbol not in _RARE.split():
            folded.setdefault(symbol.casefold(), []).append(symbol)
    return folded


@cache
def _spelt_out() -> dict[str, tuple[str, ...]]:
    starts = {start: prefix for prefix, words in _SPELT_PREFIXES.items() for start in words.split()}
    spelt = {
        start + word + ending: tuple((prefix + names).split())
        for start, prefix in [("", ""), *starts.items()]
        for names, words in _SPELT.items()
        for word in words.split()
        for ending in ("", "s", "u", "y")
    }
    return spelt | {word: (name,) for name, words in _WORDS.items() for word in words.split()}


@lru_cache(maxsize=4096)
def meanings(word: str, own: tuple[str, ...], divides: bool) -> list[Meaning]:
    """List what a word may mean. `own` holds the asked unit's parts; `divides` is for a negative power."""
    found = list(_single(word, own))
    if spelt := _spelt_out().get(header_key(word)):
        found.append(Meaning(spelt))
    if other := _OTHER_USES.get(word) or _PER_MINUTE.get(word):
        found.append(Meaning((other,), certain=False))
    if word == "μ":
        found += [Meaning(("um",), certain=False), Meaning(("ppm",), certain=False)]
    if word == "$":
        found += [Meaning((name,)) for name in own if name in ("CAD", "AUD")]
    is_whole = bool(found)
    for cut in range(1, len(word) if len(word) <= 8 else 0):
        # `mN` is never a metre times a newton, but `W/mK` and `ms^-1` do hold a metre.
        if is_whole and not divides and word.casefold() != "nm":
            break
        for left in _single(word[:cut], own):
            for right in _single(word[cut:], own):
                changes = left.case_changes + right.case_changes
                moment = left.names[0].endswith("N") and right.names[0] in ("m", "mm", "cm")
                found.append(Meaning(left.names + right.names, changes, moment))
    if word == "Nm" and "nm" not in own:
        found = [meaning for meaning in found if not meaning.case_changes]
    return found or list(_known_to_pint(word))


def _single(word: str, own: tuple[str, ...]) -> Iterator[Meaning]:
    symbols = _symbols()
    names = {symbol: symbols[symbol] for symbol in _by_folded().get(word.casefold(), ())}
    names |= {name: name for name in own if name.casefold() == word.casefold()}
    names |= {name + "s": name for name in own if len(name) > 3 and name.casefold() + "s" == word.casefold()}
    if word in symbols:
        names[word] = symbols[word]
    for symbol, name in names.items():
        changes = sum(typed != meant for typed, meant in zip(word, symbol, strict=False))
        yield Meaning((name,), changes, symbol not in _DOUBTFUL and (len(word) > 1 or not changes))


def _known_to_pint(word: str) -> Iterator[Meaning]:
    if len(word) < 2 or not word.isalpha():
        return
    try:
        if parse_unit(word).dimension:
            yield Meaning((word,), certain=False)
    except InputError:
        return
