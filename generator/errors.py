"""Errors that a user can act on. The command line prints them with no traceback."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class VarisheetError(Exception):
    """A job could not be done. The message names the place, the cause and the way out."""

    exit_status = 1


class InputError(VarisheetError):
    """A file, an option or an exercise is at fault."""

    exit_status = 2


class BuildError(VarisheetError):
    """A document did not compile, or an output could not be written."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or "" if none is near."""
    by_folded = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    return f"Did you mean '{by_folded[close[0]]}'?" if close else ""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them."""
    names = list(dict.fromkeys(known))
    return did_you_mean(word, names) or (f"Choose from: {', '.join(names)}." if names else "")


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` before the message of any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
