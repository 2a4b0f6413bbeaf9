"""Which letters can be printed."""

import re
import unicodedata
from functools import lru_cache

from varisheet.generator.output.writers.embedded_typst import has_glyphs

LATIN = r" -~\xa0-\xac\xae-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žȘ-ț–—‘’‚“”„†‡•…‰‹›€™"
"""The letters of LaTeX's T1 and TS1 fonts, as the inside of a character class."""

_UNSURE = re.compile(f"[^{LATIN}α-ωА-яΩ−⁰⁴-⁹⁻]")
_JOINERS = "\u200c\u200d"


def printable(text: str, missing: set[str]) -> str:
    """Replace each letter that no font has by its code, and add it to `missing`."""
    if not _UNSURE.search(text):
        return text
    text = "".join(map(_visible, unicodedata.normalize("NFC", text)))
    unsure = "".join(sorted(set(_UNSURE.findall(text)) - set(_JOINERS)))
    lacking = _lacking(unsure)
    missing.update(lacking)
    return "".join(f"[{code_point(letter)}]" if letter in lacking else letter for letter in text)


def needs_shaping(text: str) -> bool:
    """Tell a script of India or South-East Asia, whose letters a font must also know how to join."""
    return bool(re.search("[\u0900-\u0dff\u0f00-\u109f\u1780-\u17ff]", text))


def code_point(letter: str) -> str:
    return f"U+{ord(letter):04X}"


def _visible(letter: str) -> str:
    category = unicodedata.category(letter)
    if category in ("Cc", "Zl", "Zp", "Zs"):
        return "\xa0" if letter in "\xa0\u2007\u202f" else " "
    if category == "Cs":
        return "\ufffd"
    return "" if (category == "Cf" and letter not in _JOINERS) or "\ufe00" <= letter <= "\ufe0f" else letter


@lru_cache(maxsize=20_000)
def _lacking(letters: str) -> str:
    if not letters or has_glyphs(" ".join(letters)):
        return ""
    return letters if len(letters) == 1 else "".join(map(_lacking, letters))
