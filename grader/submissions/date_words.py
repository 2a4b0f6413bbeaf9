"""The words in a date, in any language that Babel knows."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple

from varisheet.generator.base.words import plain_words

_USUAL_LANGUAGES = ("en", "cs")
_SHORTEST_NAME = 3
_OTHER_SCRIPT = re.compile(r"[^\W\d\x00-\u024f]")


class _Calendar(NamedTuple):
    months: dict[str, int]
    days: set[str]


def month_in(date: str) -> int | None:
    """Find the month that a date names. Returns None if it names none, or languages disagree on it."""
    return _month(
        tuple(word for word in plain_words(re.sub("[0-9]", " ", date)) if len(word) >= _SHORTEST_NAME)
    )


def with_am_or_pm(text: str, zones: Collection[str]) -> str:
    """Put `AM` or `PM` after the time, in place of another language's word for it."""
    clock = re.search(r"[0-9]:[0-9:]+", text)
    after = re.findall(r"[^\W\d]+", text[clock.end() :].lower()) if clock else []
    # Loading every language takes a second, so it is done only for a word that is not known.
    if not clock or (set(after) <= {*zones, "am", "pm", "dop", "odp"} and not _OTHER_SCRIPT.search(text)):
        return text
    for word, half in _half_days().items():
        start = 0 if _OTHER_SCRIPT.search(word) else clock.end()
        if word in text and (
            found := re.compile(rf"(?<![^\W\d]){re.escape(word)}(?![^\s\d])").search(text, start)
        ):
            rest = f"{text[: found.start()]} {text[found.end() :]}"
            return " ".join(re.sub(r"[0-9]:[0-9:]+", rf"\g<0> {half}", rest, count=1).split())
    return text


@lru_cache(maxsize=1024)
def _month(words: tuple[str, ...]) -> int | None:
    if not words:
        return None
    # Loading every language takes a second, so the usual ones come first.
    for is_usual in (True, False):
        found = set()
        for months, days in map(_calendar, _USUAL_LANGUAGES if is_usual else _languages()):
            # `mar.` is Tuesday in some languages and March in others, so all the words must be of one.
            named = {months[word] for word in words if word in months}
            if len(named) > 1:
                named = {months[word] for word in words if word in months and word not in days}
            if len(named) == 1 and all(word in months or word in days for word in words):
                found |= named
        if found:
            return found.pop() if len(found) == 1 else None
    return None


@cache
def _calendar(language: str) -> _Calendar:
    locale = _locale(language)
    months: defaultdict[str, set[int]] = defaultdict(set)
    for number, word in _words(locale.months):
        for spelling in (word, word[:4]):  # `Sept`
            months[spelling].add(number)
    days = {word for _, word in _words(locale.days)}
    return _Calendar({word: min(found) for word, found in months.items() if len(found) == 1}, days)


def _words(names: Any) -> Iterator[tuple[int, str]]:
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated"):
            yield from (
                (number, word) for number, name in names[context][width].items() for word in plain_words(name)
            )


@cache
def _half_days() -> dict[str, str]:
    halves = defaultdict(set)
    for locale in map(_locale, [*_languages(), "pt_PT"]):
        for width, half in product(("abbreviated", "wide"), ("am", "pm")):
            if len(word := " ".join(locale.day_periods["format"][width].get(half, "").split())) > 1:
                halves[word].add(half.upper())
    return {word: min(found) for word, found in halves.items() if len(found) == 1}


@cache
def _languages() -> list[str]:
    from babel.localedata import locale_identifiers

    return [code for code in locale_identifiers() if len(code) == 2]


def _locale(language: str) -> Any:
    from babel import Locale

    return Locale.parse(language)
