"""Text that depends on the sheet's language."""

import re
from collections.abc import Callable
from typing import Any

from varisheet.generator.base.messages import InputError
from varisheet.generator.wording import Wording

_LOST_BACKSLASH = re.compile(
    r"""[\a\b\f\v\r]                   # what Python makes of "\alpha", "\beta", "\frac", "\varphi" and "\rho"
      | \$ [^$]* \t[a-z] [^$]* \$      # of "$2\tau$"
      | \$ \n[a-z]{1,4}\b [^$\n]* \$   # of "$\nu$" """,
    re.VERBOSE,
)


class Text:
    """The same text in several languages, each a keyword. A sheet in any other language shows the first.

    >>> from varisheet import Text
    >>> Text(en="steel", cs="ocel").by_language["cs"]
    'ocel'
    """

    def __init__(self, **by_language: str) -> None:
        if not by_language or not all(isinstance(text, str) for text in by_language.values()):
            raise InputError("model.bad_translations")
        self.by_language = by_language


class Phrase:
    """A phrase of the interface wording, with what goes into its placeholders."""

    def __init__(self, key: str, /, **values: "Words") -> None:
        self.key = key
        self.values = values


Words = str | Text | Phrase


def in_language(words: Words, wording: Wording, settle: Callable[[str], str] = str) -> str:
    """Pick the text for a language. `settle` is applied to the plain values that go into a phrase."""
    if not isinstance(words, Phrase):
        return _translation(words, wording.language)
    values = {
        name: settle(value) if isinstance(value, str) else in_language(value, wording, settle)
        for name, value in words.values.items()
    }
    return wording(words.key, **values)


def name_of(words: Words) -> str:
    """Return what sheet files and the record call an option, in any language."""
    return words.key.rpartition(".")[2] if isinstance(words, Phrase) else _translation(words, "en")


def _translation(words: str | Text, language: str) -> str:
    if isinstance(words, str):
        return words
    return words.by_language.get(language) or next(iter(words.by_language.values()))


def checked_words(written: Any) -> Words:
    if not isinstance(written, str | Text | Phrase):
        raise InputError("model.not_text", written=repr(written))
    if isinstance(written, Phrase):
        return written
    for text in [written] if isinstance(written, str) else written.by_language.values():
        if _LOST_BACKSLASH.search(text):
            raise InputError("model.control_character")
    return written
