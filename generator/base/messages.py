"""Notes, warnings and errors: a code with its fields, worded in `templates/messages/`."""

import difflib
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, Self

from varisheet import templates

TEMPLATES = Path(templates.__file__).parent
_MOST_LISTED = {"first": 10, "some": 20}


class Message(str):
    """The command line's words for `code`, which remember the code and the fields put into them.

    The text of `area.name` is the key `name` in `templates/messages/area.toml`. A field may be a plain value,
    another message, or a list of either.

    >>> hint = Message("base.did_you_mean", word="points")
    >>> print(hint)
    Did you mean 'points'?
    >>> hint.worded({"base.did_you_mean": "Nemělo to být „{word}“?"})
    'Nemělo to být „points“?'
    """

    code: str
    fields: Mapping[str, Any]

    def __new__(cls, code: str, /, **fields: Any) -> Self:
        message = super().__new__(cls, _filled(code, fields, {}))
        message.code, message.fields = code, fields
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], Mapping[str, Any]]:
        """Let a message be copied, and sent to another process."""
        return (self.code,), self.fields

    def worded(self, texts: Mapping[str, str]) -> str:
        """Word this message, and those inside it, with other texts. Ours stand in for a missing code."""
        return _filled(self.code, self.fields, texts)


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


@cache
def area_texts(area: str) -> dict[str, str]:
    """Read the texts of one area, by name."""
    return tomllib.loads((TEMPLATES / "messages" / f"{area}.toml").read_text(encoding="utf-8"))


def _filled(code: str, fields: Mapping[str, Any], texts: Mapping[str, str]) -> str:
    """Fill in a text as `str.format` does, except that an empty field takes the space before it along."""
    area, _, name = code.partition(".")
    text = ""
    for literal, field, form, _ in Formatter().parse(texts.get(code) or area_texts(area)[name]):
        text += literal
        if field:
            shown = _shown(fields[field], form or "", texts)
            text = text + shown if shown else text.removesuffix(" ")
    return text


def _shown(value: Any, form: str, texts: Mapping[str, str]) -> str:
    """Word one field. For a list, `form` is the separator, or `first` or `some` to cut a long one short."""
    if isinstance(value, Message) and texts:
        return value.worded(texts)
    if not isinstance(value, list):
        return format(value, form)
    if form not in _MOST_LISTED:
        return (form or ", ").join(_shown(item, "", texts) for item in value)
    listed, more = _shown(value[: _MOST_LISTED[form]], "", texts), len(value) - _MOST_LISTED[form]
    if more <= 0:
        return listed
    return (
        f"{listed}, ..."
        if form == "first"
        else _filled("base.and_more", {"listed": listed, "count": more}, texts)
    )
