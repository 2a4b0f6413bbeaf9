"""Errors that a user can act on. The command line prints them with no traceback."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from varisheet.generator.base.messages import Message


class VarisheetError(Exception):
    """A job could not be done. The message names the place, the cause and the way out.

    >>> import varisheet
    >>> try:
    ...     varisheet.solve("disc-solid", R=-1)
    ... except varisheet.VarisheetError as error:
    ...     print(error.exit_status, error)
    2 R=-1: 'R' must be greater than 0: the exercise's solution assumes so.
    """

    exit_status = 1


class CodedError(VarisheetError):
    """Takes a `Message`, or the code and the fields of one."""

    def __init__(self, code: str, /, **fields: Any) -> None:
        self.message = code if isinstance(code, Message) else Message(code, **fields)
        super().__init__(self.message)


class InputError(CodedError):
    """A file, an option or an exercise is at fault."""

    exit_status = 2


class BuildError(CodedError):
    """A document did not compile, or an output could not be written."""


def did_you_mean(word: str, known: Iterable[str]) -> Message | str:
    """Offer the known word that is nearest to `word`. Returns "" if none is near."""
    by_folded = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    return Message("base.did_you_mean", word=by_folded[close[0]]) if close else ""


def suggest(word: str, known: Iterable[str]) -> Message | str:
    """Offer the known word that is nearest to `word`, or else list them all."""
    names = list(dict.fromkeys(known))
    return did_you_mean(word, names) or (Message("base.choose_from", names=names) if names else "")


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` before the message of any input error."""
    try:
        yield
    except InputError as error:
        raise InputError("base.at", place=place, cause=error.message) from None
