"""Comparing headers and names whatever their case, accents and punctuation."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

# Letters whose accent Unicode does not separate.
_STROKED = str.maketrans({"ł": "l", "đ": "d", "ø": "o", "ı": "i", "æ": "ae", "œ": "oe"})
_WORD = re.compile(r"[^\W_]+")
_MISREAD = re.compile(r"[ÂÃĂÄÅĹÎÏĎâ¬√Œ‚][^\x00-\x7f]")


def plain_words(text: str) -> list[str]:
    """Split into words with no capitals or accents: `E-mailová adresa` gives `e`, `mailova`, `adresa`."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return _WORD.findall(text.casefold().translate(_STROKED))


@lru_cache(maxsize=4096)
def header_key(text: str) -> str:
    return "".join(plain_words(text))


def natural_order(name: str) -> list[tuple[int, str]]:
    """Make a sort key by which `hw2` comes before `hw10`."""
    pieces = re.findall(r"([0-9]{1,18})|([^0-9]+)", name.casefold())
    return [(int(number or -1), text) for number, text in pieces]


def unscrambled(text: str) -> str:
    """Undo a spreadsheet's reading of UTF-8 as a code page, which makes `NÂ·m` of `N·m`."""
    for page in ("cp1252", "cp1250", "mac-roman") if _MISREAD.search(text) else ():
        with suppress(UnicodeError):
            # Windows passes on as control characters the bytes that its page has no letter for.
            codes = ("latin-1" if "\x80" <= letter < "\xa0" else page for letter in text)
            return b"".join(map(str.encode, text, codes)).decode()
    return text


def shorten(text: str, length: int = 60) -> str:
    """Cut text from a file to fit one line of a message."""
    line = "".join(letter if letter.isprintable() else " " for letter in text[:length])
    return line + "…" if len(text) > length else line


def breakable(text: str, longest: int) -> str:
    """Put a space into each word that is longer than a cell is sure to hold."""
    return re.sub(rf"\S{{{longest}}}(?=\S)", r"\g<0> ", text)


def quoted_headers(headers: Sequence[str], length: int) -> str:
    """List the first dozen headers for a message, each in quotes and cut to `length`."""
    listed = ", ".join(f"'{shorten(header, length)}'" for header in headers[:12])
    return listed + ", …" if headers[12:] else listed
