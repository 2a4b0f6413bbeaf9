"""The interface wording of one language, read from `templates/wording/LANGUAGE.toml`."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from varisheet.generator.base.messages import TEMPLATES, InputError, suggest
from varisheet.generator.files.decoding import read_text

PLACEHOLDER = re.compile(r"\{\{\s*(\w+)\s*\}\}")


@dataclass(frozen=True, eq=False)
class Wording:
    """Phrases by dotted key. Call it to get one, with its `{{placeholders}}` filled in."""

    language: str
    phrases: Mapping[str, str]
    untranslated: tuple[str, ...] = ()

    def __call__(self, key: str, /, **values: object) -> str:
        return PLACEHOLDER.sub(lambda found: str(values.get(found[1], found[0])), self.phrases[key])

    def number(self, text: str) -> str:
        """Give a plain number this language's decimal mark."""
        return text.replace(".", self.phrases["format.decimal_mark"])

    def section(self, name: str) -> dict[str, str]:
        start = name + "."
        return {key.removeprefix(start): text for key, text in self.phrases.items() if key.startswith(start)}


def load_wording(language: str, own_templates: Path | None = None) -> Wording:
    """Read a language's phrases from our files and the teacher's. English stands in for any that it lacks.

    A language may have several files: `cs.toml`, `cs.results.toml` and so on.
    """
    folders = [folder / "wording" for folder in (TEMPLATES, own_templates) if folder]
    files = [path for folder in folders for path in sorted(folder.glob("*.toml"))]

    def phrases_of(code: str) -> dict[str, str]:
        return dict(item for path in files if _language_of(path) == code for item in read_phrases(path))

    own, english = phrases_of(language), phrases_of("en")
    if not own:
        hint = suggest(language, map(_language_of, files))
        raise InputError("wording.unknown_language", language=language, hint=hint)
    return Wording(language, english | own, tuple(key for key in english if key not in own))


def languages() -> set[str]:
    """Return the languages that Varisheet comes with."""
    return set(map(_language_of, (TEMPLATES / "wording").glob("*.toml")))


def _language_of(path: Path) -> str:
    return path.name.partition(".")[0]


def read_phrases(path: Path) -> Iterator[tuple[str, str]]:
    try:
        return _flatten(tomllib.loads(read_text(path)), "")
    except tomllib.TOMLDecodeError as error:
        raise InputError("wording.invalid_toml", path=path, reason=str(error)) from None


def _flatten(table: dict[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, str(value)
