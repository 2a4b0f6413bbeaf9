"""What one word of a typed unit may mean: `kN`, `KN`, `kNm`, `stupňů`.

Pint knows the sizes. It is not asked about spelling, since to it nearly any short word is a unit.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.units import CURRENCIES, could_be_a_unit, parse_unit
from varisheet.generator.base.words import header_key


class Meaning(NamedTuple):
    names: tuple[str, ...]
    """Units that `parse_unit` knows, to be multiplied."""
    case_changes: int = 0
    certain: bool = True
    """Whether the word is surely a unit, so that a wrong dimension is the student's mistake."""
    rare: bool = False
    """Known only to Pint, like the furlong."""
    loose: bool = False
    """Customary somewhere, like `kg` for a force. Whether to accept it is the teacher's decision."""


_PREFIXES = {prefix: prefix for prefix in "GMkmunp"} | {"μ": "u", "": ""}
_PREFIXED = "m g s N Pa J W Hz V A F H C S T Wb L l mol rad bar eV ohm Wh VA var"
_UNPREFIXED = (
    "cm dm daN hPa TPa cl dl hl cc TW TJ THz K min h t in ft yd mi lb lbf oz kip kgf psi ksi atm hp cal kcal "
    "rpm krpm mph kph"
)
# Seldom meant, so only their exact spelling counts.
_EXACT_ONLY = "mPa Mm Gm Mg Gg Ms Gs MS GS ML Ml Mmol Mrad Mbar pA pm"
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
    "g": "gr gm gms gramme grammes",
    "kg": "kilo kilos kilogramme kilogrammes",
    "kph": "kmh kmph",
    "cc": "ccm",
    "lb": "lbs pound pounds",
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
# Further meanings of a word, which count only where the question asks for that kind of quantity.
_OTHER_USES = {
    "lbf": "lb lbs pound pounds",
    "GBP": "pound pounds",
    "degC": "C c",
    "degF": "F",
    "in": '"',
    "ft": "'",
    "molar": "M",
    "millimolar": "mM",
    "micromolar": "μM",
    "revolution": "r U",
    "um": "μ",
    "ppm": "μ",
    "N m": "mN",
    "kN m": "mkN",
}
_LOOSE_USES = {
    "kgf": "kg",
    "force_metric_ton": "t",
    "metric_horsepower": "PS KM CV ch",
    "standard_gravity": "g",
    "min": "m",
    "m": "ml",
    "molar": "m",
}
_LONGEST_PRODUCT, _MOST_FACTORS = 8, 3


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
        if symbol not in _EXACT_ONLY.split():
            folded.setdefault(symbol.casefold(), []).append(symbol)
    return folded


@cache
def _spelt_out() -> dict[str, tuple[str, ...]]:
    starts = {start: prefix for prefix, words in _SPELT_PREFIXES.items() for start in words.split()}
    spelt = {
        start + word + ending: tuple((prefix + names).split())
        for start, prefix in [("", ""), ("k", "k"), *starts.items()]
        for names, words in _SPELT.items()
        for word in words.split()
        for ending in ("", "s", "u", "y")
    }
    return spelt | {word: (name,) for name, words in _WORDS.items() for word in words.split()}


@lru_cache(maxsize=4096)
def meanings(word: str, own: tuple[str, ...], divides: bool) -> list[Meaning]:
    """List what a word may mean. `own` holds the asked unit's parts; `divides` is for a negative power."""
    found = [*_single(word, own), *_in_words(word, own)]
    is_exact = any(not meaning.case_changes for meaning in found)
    # `mm` is never a metre times a metre, but `W/mK` and `ms^-1` do hold a metre.
    if (divides or not is_exact or word.casefold() == "nm") and len(word) <= _LONGEST_PRODUCT:
        found += _products(word, own, _MOST_FACTORS)
    if not is_exact:
        found += _known_to_pint(word)
        if len(word) > 2 and word.endswith("s"):  # a plural, as in `kgs`
            found += [one._replace(certain=False) for one in meanings(word[:-1], own, False)]
    if word == "Nm" and "nm" not in own:
        found = [meaning for meaning in found if not meaning.case_changes]
    return list(dict.fromkeys(found))


def _in_words(word: str, own: tuple[str, ...]) -> Iterator[Meaning]:
    """Yield the meanings of a word that is no symbol, and the further ones of a symbol."""
    spelt = _spelt_out().get(header_key(word), ())
    if spelt:
        yield Meaning(spelt)
    for names, words in _OTHER_USES.items():
        if word in words.split():
            yield Meaning(tuple(names.split()), certain=False)
    for name, words in _LOOSE_USES.items():
        if word in words.split():
            yield Meaning((name,), certain=False, loose=True)
    if word == "°" or spelt == ("deg",):  # `80 degrees` are those of the question's scale
        yield Meaning(("degF" if "degF" in own else "K" if "K" in own else "degC",), certain=False)
    if word == "$":
        yield from (Meaning((name,)) for name in own if name in ("CAD", "AUD"))


def _products(word: str, own: tuple[str, ...], most: int) -> Iterator[Meaning]:
    """Cut a word such as `kNm` or `kgms` into at most `most` symbols."""
    for cut in range(1, len(word) if most > 1 else 0):
        for left in _single(word[:cut], own):
            degree = [Meaning(("degC",))] if word[cut:] == "C" else []  # `W/mC`
            for right in (*_single(word[cut:], own), *degree, *_products(word[cut:], own, most - 1)):
                changes = left.case_changes + right.case_changes
                moment = left.names[0].endswith("N") and right.names in (("m",), ("mm",), ("cm",))
                if len(right.names) == 1 or not changes:
                    yield Meaning(left.names + right.names, changes, moment)


def _single(word: str, own: tuple[str, ...]) -> Iterator[Meaning]:
    symbols = _symbols()
    names = {symbol: symbols[symbol] for symbol in _by_folded().get(word.casefold(), ())}
    names |= {name: name for name in own if name.casefold() == word.casefold()}
    names |= {name + "s": name for name in own if len(name) > 3 and name.casefold() + "s" == word.casefold()}
    if word in symbols:
        names[word] = symbols[word]
    for symbol, name in names.items():
        changes = sum(typed != meant for typed, meant in zip(word, symbol, strict=False))
        # `Nt` is more likely a newton than a nanotesla.
        is_far_off = changes == len(word) and (changes == 1 or word.istitle())
        yield Meaning((name,), changes, symbol not in _DOUBTFUL and not is_far_off)


def _known_to_pint(word: str) -> Iterator[Meaning]:
    if len(word) < 2 or not word.isalpha() or not could_be_a_unit(word):
        return
    try:
        if parse_unit(word).dimension:
            yield Meaning((word,), certain=False, rare=True)
    except InputError:
        return
