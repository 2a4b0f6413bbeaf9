"""Changing a sheet file's settings, and leaving its comments and the rest of its text as they are.

The text is cut into the head and a piece for each problem. A comment above `[[problem]]` then stays with
that problem, though to TOML it is the end of the one before.
"""

import re
import tomllib
from collections import Counter
from collections.abc import Callable, MutableMapping, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, Self

import tomlkit
from tomlkit.exceptions import TOMLKitError

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.decoding import read_text
from varisheet.generator.files.output_folder import replace_file
from varisheet.generator.sheet.file import comments_and_strings, parse_sheet_file, with_plain_spaces

_TABLE = re.compile(
    r"""^ (?: [ \t]* \#.*\n )*                                # the comments right above it
        [ \t]* (?P<header> \[\[? [ \t]* (?P<name>[A-Za-z][\w-]*) [ \t]* (?P<dot>\.)? )""",
    re.MULTILINE | re.VERBOSE,
)
_STAND_IN = '[[problem]]\nexercise = "-"\n'
"""Lets the head of a sheet that has no problems yet be checked."""


@dataclass(frozen=True)
class SheetText:
    path: Path
    head: str
    pieces: tuple[str, ...] = ()

    @classmethod
    def read(cls, path: Path) -> Self:
        """Read a sheet file. It need not have any problems yet, but is otherwise checked."""
        text = with_plain_spaces(read_text(path))
        try:
            settings = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError):
            settings = {"problem": "not known"}  # the check below names the fault
        parse_sheet_file(path, text if "problem" in settings else f"{text}\n{_STAND_IN}")
        sheet = cls(path, *_cut(text.removesuffix("\n") + "\n"))
        with suppress(tomllib.TOMLDecodeError, TOMLKitError):
            if "problem" in tomllib.loads(sheet.head):
                sheet = sheet._with_problems_as_tables()
            if sheet.settings == settings:
                return sheet
        raise InputError("ui.unusual_sheet_file", path=path)

    @cached_property
    def text(self) -> str:
        return "".join([self.head, *self.pieces]).rstrip("\n") + "\n"

    @cached_property
    def settings(self) -> dict[str, Any]:
        return tomllib.loads(self.text)

    @property
    def problems(self) -> list[dict[str, Any]]:
        return self.settings.get("problem", [])

    def save(self) -> None:
        """Write the file, unless a setting cannot be. What only an exercise can tell is not checked."""
        parse_sheet_file(self.path, self.text if self.pieces else self.text + _STAND_IN)
        has_crlf = self.path.exists() and b"\r\n" in self.path.read_bytes()
        text = self.text.replace("\n", "\r\n") if has_crlf else self.text
        replace_file(self.path.resolve(), text.encode(), durable=True)

    def with_setting(self, keys: Sequence[str], value: Any, problem: int | None = None) -> Self:
        """Set a key of the sheet or of one problem, or remove it if `value` is None."""
        if problem is None:
            return replace(self, head=_edited(self.head, keys, value))
        pieces = list(self.pieces)
        pieces[problem] = _edited(pieces[problem], keys, value)
        return replace(self, pieces=tuple(pieces))

    def with_exercises(self, problem: int, exercises: Sequence[str]) -> Self:
        """Make a problem a plain one or a pool, by how many `exercises` it has."""
        if len(exercises) == 1:
            return self.with_setting(["exercise"], exercises[0], problem).with_setting(
                ["pool"], None, problem
            )
        return self.with_setting(["pool"], list(exercises), problem).with_setting(["exercise"], None, problem)

    def with_new_problem(self, exercise: str) -> Self:
        return self.with_pieces([*self.pieces, _piece({"exercise": exercise})])

    def with_pieces(self, pieces: Sequence[str]) -> Self:
        head, *spaced = (text.rstrip("\n") + "\n\n" for text in (self.head, *pieces))
        return replace(self, head=head, pieces=tuple(spaced))

    def _with_problems_as_tables(self) -> Self:
        """Spell `problem = [{...}, {...}]` as tables."""
        problems = tomllib.loads(self.head)["problem"]
        return self.with_setting(["problem"], None).with_pieces(list(map(_piece, problems)))


def _cut(text: str) -> tuple[str, tuple[str, ...]]:
    quoted = [range(*found.span()) for found in comments_and_strings(text)]
    tables = [one for one in _TABLE.finditer(text) if not any(one.start("header") in span for span in quoted)]
    starts = [*(table.start() for table in tables), len(text)]
    head, pieces = text[: starts[0]], list[str]()
    for table, (start, end) in zip(tables, pairwise(starts), strict=True):
        if table["name"] != "problem" or (table["dot"] and not pieces):
            head += text[start:end]
        elif table["dot"]:
            pieces[-1] += text[start:end]
        else:
            pieces.append(text[start:end])
    return head, tuple(pieces)


def _piece(settings: dict[str, Any]) -> str:
    lines = (
        f"{tomlkit.key(key).as_string()} = {_item(value).as_string()}\n" for key, value in settings.items()
    )
    return "[[problem]]\n" + "".join(lines)


def _item(value: Any) -> Any:
    if not isinstance(value, dict):
        return tomlkit.item(value)
    pairs = (f"{tomlkit.key(key).as_string()} = {_item(inner).as_string()}" for key, inner in value.items())
    return tomlkit.value(f"{{ {', '.join(pairs)} }}")


def _edited(text: str, keys: Sequence[str], value: Any) -> str:
    """Edit the head or a piece. The result is read back, as TOML has many ways to spell a table."""
    body = text.rstrip("\n")
    wanted = tomllib.loads(body)
    before = deepcopy(wanted)
    _put(_own_table(wanted, text), keys, value, lambda plain: plain)
    if wanted == before:
        return text
    for is_whole in (False, True):
        with suppress(TOMLKitError, tomllib.TOMLDecodeError, KeyError, ValueError):
            document = tomlkit.parse(body + "\n")
            table, whole = _own_table(document, text), _own_table(wanted, text).get(keys[0])
            if is_whole or whole is None:
                table.pop(keys[0], None)
                _put(table, keys[:1], whole, _item)
            else:
                _put(table, keys, value, _item)
            if tomllib.loads(edited := document.as_string()) == wanted:
                return _with_comments_of(body, edited).rstrip("\n") + (text[len(body) :] or "\n")
    raise InputError("ui.setting_not_written", key=".".join(keys))


def _own_table(document: Any, text: str) -> MutableMapping[str, Any]:
    is_piece = bool(_cut(text)[1])
    return document["problem"][0] if is_piece else document


def _put(
    table: MutableMapping[str, Any], keys: Sequence[str], value: Any, spell: Callable[[Any], Any]
) -> None:
    """Set or remove a key. A table that this empties goes too."""
    key, *inner = keys
    if inner and key in table:
        _put(table[key], inner, value, spell)
        if not table[key]:
            del table[key]
    elif value is None:
        table.pop(key, None)
    else:
        for name in reversed(inner):
            value = {name: value}
        table[key] = spell(value)


def _with_comments_of(old: str, new: str) -> str:
    """Keep the comment of a line that is gone, on a line of its own."""
    then, now = (
        Counter(one[0] for one in comments_and_strings(text) if one[0][0] == "#") for text in (old, new)
    )
    return "\n".join([new.rstrip("\n"), *(then - now).elements()])
