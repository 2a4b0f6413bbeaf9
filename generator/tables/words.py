"""Comparing headers and names whatever their case, accents and punctuation."""

import re
import unicodedata

# Letters whose accent Unicode does not separate.
_STROKED = str.maketrans({"ł": "l", "đ": "d", "ø": "o", "ı": "i", "æ": "ae", "œ": "oe"})
_WORD = re.compile(r"[^\W_]+")


def plain_words(text: str) -> list[str]:
    """`E-mailová adresa` gives `["e", "mailova", "adresa"]`."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return _WORD.findall(text.casefold().translate(_STROKED))


def header_key(text: str) -> str:
    return "".join(plain_words(text))


def shorten(text: str, length: int = 60) -> str:
    """Text from a file, fit for one line of a message."""
    line = "".join(letter if letter.isprintable() else " " for letter in text[:length])
    return line + "…" if len(text) > length else line
