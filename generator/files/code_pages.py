"""Telling legacy code pages apart by which of them spells believable words.

Statistical detectors need running text, and guess badly on a list of names.
"""

import re
import unicodedata
from collections.abc import Collection

COMMON = ("cp1250", "cp1252")
RARE = ("cp1251", "iso8859-2", "mac-roman", "cp852", "cp850")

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
_MISSPELT = re.compile(
    r"[ìù]\w|ń[aeiouy]|[jlnrs]ř|řr|[aeiouyjlr]ě|^[ěůąęńÿ]|[^aeiouyáéíóúýäôěů]ň[^aeiouyáéíóúýäô]"
    r"|[aeiouy]ø[aeiou]|è[aiou]\w|[aeiouáí]è\w|^[^aeiouy]*ł$|[^aeiouy]ć[^aeiouy]|^ř[^aeiouyáéíý]"
    r"|ă[oe]s?$|ĺ[aeiouy]|[aeiouyr]ĺ|^ĺ|ŕ$|[aeiouy]ď[^aeiouyáéíóúýk]|[fgx]č|č(?:[lrsv]e)?s$|č[lrsv]e$"
)
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f\xa0])+")
_PUNCTUATION = "„“”‚‘’«»–—…•´"
_SYMBOLS = re.compile(r"[°·×÷±§€£µ–—’´]|(?<![^\W\d²³]{4})[²³](?![^\W\d])")
_STRAY_SCRIPT = re.compile(
    r"[\x80-\x9f\u0180-\u019f\u01b1-\u0217\u021c-\u0390\u03d0-\u1dff\u2300-\U0010ffff]"
)
_CYRILLIC = re.compile(r"[а-яёіїєґ]{2,}")


def best_code_pages(data: bytes, known: Collection[str]) -> tuple[list[str], bool]:
    """The code pages that fit `data` equally well, and whether they fit it at all.

    `known` holds case-folded words that are expected in the text, such as the class's names.
    """
    ranks: dict[str, tuple[int, int, bool]] = {}
    readings: dict[str, set[str]] = {}
    for page in COMMON + RARE:
        try:
            words = {word for word in _WORD.findall(data.decode(page)) if not word.isascii()}
        except UnicodeDecodeError:
            continue
        if words not in readings.values():
            readings[page] = words
            unknown = [word for word in words if word.casefold() not in known]
            odd = sum(not _believable(word) for word in unknown)
            ranks[page] = (len(unknown) - len(words), odd, page in RARE)
    best = min(ranks.values())
    pages = [page for page, rank in ranks.items() if rank == best]
    return pages, 2 * best[1] <= len(readings[pages[0]])


def reads_as_words(text: str) -> bool:
    """Bytes that are UTF-8 only by chance give stray marks, or letters of two scripts in one word."""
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
    if len(accented) == len(lower) > 3 or _MISSPELT.search(lower):
        return False
    return any(alphabet.issuperset(accented) for alphabet in _ALPHABETS)
