"""Text that depends on the sheet's language."""

import re
from typing import Any

from varisheet.generator.base.errors import InputError
from varisheet.generator.wording import Wording


class Text:
    """The same text in several languages: `Text(en="steel", cs="ocel")`.

    A sheet in a language that is missing here shows the first one.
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


def in_language(words: Words, wording: Wording) -> str:
    if isinstance(words, Phrase):
        return wording(
            words.key, **{name: in_language(value, wording) for name, value in words.values.items()}
        )
    if isinstance(words, Text):
        return words.by_language.get(wording.language) or next(iter(words.by_language.values()))
    return words


def name_of(words: Words) -> str:
    """What sheet files and the record call an option, in any language."""
    if isinstance(words, Phrase):
        return words.key.rpartition(".")[2]
    return (
        words
        if isinstance(words, str)
        else words.by_language.get("en") or next(iter(words.by_language.values()))
    )


def checked_words(written: Any) -> Words:
    if not isinstance(written, str | Text | Phrase):
        raise InputError("model.not_text", written=repr(written))
    if isinstance(written, Phrase):
        return written
    for text in [written] if isinstance(written, str) else written.by_language.values():
        if re.search(r"[\a\b\f\v\r]|\$[^$]*\t[a-z][^$]*\$|\$\n[a-z]{1,4}\b[^$\n]*\$", text):
            raise InputError("model.control_character")
    return written
