"""Telling legacy code pages apart.

charset-normalizer judges between scripts. Between the Latin pages it picks the wrong one for about every
other list of names, so these are told apart by which of them spells believable words.
"""

import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from charset_normalizer import CharsetMatch

COMMON = ("cp1250", "cp1252")
RARE = ("cp1251", "iso8859-2", "mac-roman", "cp852", "cp850")
_OTHER_SCRIPTS = ("koi8_r", "cp866", "cp1253", "cp1255", "cp1256", "cp874")
_EAST_ASIAN = ("cp932", "euc_jp", "gbk", "cp950", "cp949")

_ALPHABETS = [
    set(letters)
    for letters in (
        "áäčďéěíĺľňóôöŕřšťúůüýž",  # Czech and Slovak
        "ąćęłńóśźż",  # Polish
        "áéíóöőúüű",  # Hungarian
        "čćđšž",  # South Slavic
        "ăâîşţ",  # Romanian
        "äéöüß",  # German
        "àâçèéêëîïôœùûüÿ",  # French
        "áàçéèíïñóòúü",  # Spanish and Catalan
        "áàâãçéêíóôõú",  # Portuguese
        "àèéìòù",  # Italian
        "åäæéöø",  # Nordic
        "áæðéíóöúýþ",  # Icelandic
        "çğıöşü",  # Turkish
    )
]
# What names become in the wrong Windows page. Without any one of these, such a name needs the user's word.
_MISSPELT = re.compile(
    r"""[ìù]\w | è[aiou]\w | [aeiouáí]è\w | [aeiouy]ø[aeiou]          # Nìmec, Vlèák, Kuèera, Kateøina
    | ń[aeiouy] | ă[oe]s?$ | [aeiouyjlr]ě | ^[ěůąęńÿ]                 # Muńoz, Joăo, Calě, Ęnio
    | [jlnrs]ř | řr | ^ř[^aeiouyáéíý] | [^aeiouy]ć[^aeiouy]           # Sřren, Břrge, Řstby, Sćther
    | ĺ[aeiouy] | [aeiouyr]ĺ | ^ĺ | ŕ$ | ^[^aeiouy]*ł$                # Skĺar, Brĺten, Ĺsa, Adriŕ, mmł
    | [^aeiouyáéíóúýäôěů]ň[^aeiouyáéíóúýäô] | [aeiouy]ď[^aeiouyáéíóúýk]  # Mňnica, Anaďs
    | [fgx]č | č(?:[lrsv]e)?s$ | č[lrsv]e$                            # Eugčne, Agnčs, Thérčse""",
    re.VERBOSE,
)
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f\xa0\u3000])+")
# Two or more bytes that may be letters or halves of one, not all of them ASCII.
_RAW_WORD = re.compile(rb"(?<![@-\xff])(?=[@-\x7f]*[\x80-\xff])[@-\xff]{2,}")
_PUNCTUATION = "„“”‚‘’«»–—…•´"
_SYMBOLS = re.compile(r"[°·×÷±§€£µ–—’´]|(?<![^\W\d²³]{4})[²³](?![^\W\d])")
_STRAY_SCRIPT = re.compile(
    r"[\x80-\x9f\u0180-\u019f\u01b1-\u0217\u021c-\u0390\u03d0-\u1dff\u2300-\U0010ffff]"
)
_CYRILLIC = re.compile(r"[а-яёіїєґ]{2,}")


def best_code_pages(data: bytes, known: Collection[str]) -> tuple[list[str], bool]:
    """Return the code pages that fit `data` equally well, and whether they fit it at all.

    `known` holds case-folded words that are expected in the text, such as the class's names.
    """
    readings = _readings(data, COMMON + RARE)
    ranks = {}
    for page, words in readings.items():
        unknown = [word for word in words if word.casefold() not in known]
        odd = sum(not _believable(word) for word in unknown)
        ranks[page] = (len(unknown) - len(words), odd, page in RARE)
    has_known, odd, _ = best = min(ranks.values())
    pages = [page for page, rank in ranks.items() if rank == best]
    fits = 2 * odd <= len(readings[pages[0]])
    if has_known or not (odd or "cp1251" in pages) or not _is_other_script(data):
        return pages, fits
    others = _readings(data, _OTHER_SCRIPTS + _EAST_ASIAN)
    for page, words in others.items():
        if any(word.casefold() in known for word in words):
            return [page], True
    if odd and not others.keys().isdisjoint(_EAST_ASIAN):
        fits = False  # two-byte letters pass for short Cyrillic words too easily
    found = guesses(data)
    cleanest = [guess.encoding for guess in found if guess.chaos <= found[0].chaos]
    # In a few names the library may rank cp1251 below pages that are no cleaner, or below its mirror, KOI8.
    is_cyrillic = fits and "cp1251" in pages and "cp1251" in cleanest
    if found and _is_clear(*found) and not (is_cyrillic and found[0].encoding == "koi8_r"):
        return [found[0].encoding], True
    is_spelt = pages[0] in COMMON or (pages[0] == "cp1251" and len(readings["cp1251"]) - odd >= 4)
    return pages, is_cyrillic or (fits and is_spelt)


def guesses(data: bytes) -> "list[CharsetMatch]":
    """Ask the library for the likely code pages, the best first."""
    from charset_normalizer import from_bytes

    if not _is_other_script(data):
        return list(from_bytes(data))[:1]
    telling = b" ".join(_RAW_WORD.findall(data))  # ids and addresses would drown the names
    return list(from_bytes(telling, cp_isolation=["cp1251", *_OTHER_SCRIPTS, *_EAST_ASIAN]))


def _is_clear(first: "CharsetMatch", *rivals: "CharsetMatch") -> bool:
    """Tell whether the library's first guess reads as a language, with no mess and no close rival."""
    is_ahead = all(r.chaos > first.chaos + 0.05 or r.coherence < first.coherence - 0.15 for r in rivals)
    return is_ahead and first.chaos < 0.02 and first.coherence > 0.3


def _is_other_script(data: bytes) -> bool:
    """Tell whether half of the words' bytes lie outside ASCII, as they seldom do in Latin script."""
    letters = b"".join(_RAW_WORD.findall(data))
    return 2 * sum(byte > 127 for byte in letters) >= max(len(letters), 6)


def _readings(data: bytes, pages: Collection[str]) -> dict[str, set[str]]:
    """Return the words outside ASCII under each page that reads `data` in a way of its own."""
    readings: dict[str, set[str]] = {}
    for page in pages:
        with suppress(UnicodeDecodeError):
            words = {word for word in _WORD.findall(data.decode(page)) if not word.isascii()}
            if words not in readings.values():
                readings[page] = words
    return readings


def reads_as_words(text: str) -> bool:
    """Tell whether text is free of the stray marks and mixed scripts of bytes that are UTF-8 by chance."""
    words = _WORD.findall(unicodedata.normalize("NFC", text))
    return not any(_STRAY_SCRIPT.search(word) and re.search("[A-Za-z]", word) for word in words)


def _believable(word: str) -> bool:
    return all(part.isascii() or _spelt_well(part) for part in _SYMBOLS.split(word.strip(_PUNCTUATION)))


def _spelt_well(word: str) -> bool:
    lower = word.lower()
    if not (word.replace("ß", "").isupper() or word[1:] == lower[1:]):
        return False
    if _CYRILLIC.fullmatch(lower):
        return True
    accented = [letter for letter in lower if not letter.isascii()]
    if len(accented) == len(lower) > 3 or _MISSPELT.search(lower):  # Àííà is Анна
        return False
    return any(alphabet.issuperset(accented) for alphabet in _ALPHABETS)
