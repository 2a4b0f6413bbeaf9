"""The keys of a sheet file, and its errors in a teacher's terms."""

import datetime
import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from varisheet.generator.base.late_penalty import LatePenalty
from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.base.tolerance import DEFAULT_TOLERANCE, Tolerance
from varisheet.generator.files.decoding import read_text

Share = Annotated[float, Field(ge=0, le=1)]
Points = Annotated[float, Field(ge=0, le=10_000)]
KeyPath = Sequence[str | int]
# Each costs about as much time as ten students, and a class of 300 then has a dozen students on each.
USUAL_STRUCTURES = 24

_QUOTED_OR_ODD_SPACE = re.compile(
    r"""( \#[^\n]*                               # a comment
        | "{3}.*?"{3,5} | '{3}.*?'{3,5}          # text of several lines
        | "(?:\\.|[^"\\\n])*" | '[^'\n]*'        # "text" or 'text'
        ) | [\xa0\u200b\u202f]""",
    re.DOTALL | re.VERBOSE,
)


def _moment(written: Any) -> datetime.date:
    """Take a date or a time as TOML has it, or in quotes and perhaps with no seconds."""
    for read in (datetime.date.fromisoformat, datetime.datetime.fromisoformat):
        with suppress(ValueError):
            return read(str(written))
    raise ValueError(Message("sheet.not_a_moment"))


def _zone(name: str) -> str:
    try:
        return ZoneInfo(name).key
    except (KeyError, ValueError, OSError):
        raise ValueError(Message("sheet.not_a_zone")) from None


class _Entries(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class AnswerEntry(_Entries):
    kind: Literal["number", "formula", "choice", "hand"] | None = None
    text: Annotated[str, Field(min_length=1)] | None = None
    points: Points | None = None
    tolerance: Tolerance | None = None


class ProblemEntry(_Entries):
    exercise: str | None = None
    pool: Annotated[list[str], Field(min_length=1)] | None = None
    structures: Annotated[int, Field(ge=1)] = USUAL_STRUCTURES
    points: Points | None = None
    tolerance: Tolerance | None = None
    ask: Annotated[list[str], Field(min_length=1)] | None = None
    instructions: str = ""
    givens: dict[str, Any] = {}
    answers: dict[str, AnswerEntry] = {}
    symbols: dict[str, str] = {}


class SheetEntries(_Entries):
    title: Annotated[str, Field(min_length=1)]
    course: str = ""
    due: str | datetime.datetime | datetime.date = ""
    deadline: Annotated[datetime.datetime | datetime.date | None, BeforeValidator(_moment)] = None
    timezone: Annotated[str, AfterValidator(_zone)] | None = None
    late_penalty: LatePenalty | None = None
    language: Annotated[str, BeforeValidator(lambda code: str(code).lower())] = "en"
    paper: Annotated[Literal["a4", "letter"], BeforeValidator(lambda name: str(name).lower())] = "a4"
    layout: Literal["compact", "roomy"] = "compact"
    key: Literal["full", "short"] = "full"
    notation: Literal["czech", "international"] | None = None
    symbols: dict[str, str] = {}
    seed: int | None = None
    tolerance: Tolerance = DEFAULT_TOLERANCE
    follow_through: Share = 0.5
    partial_credit: dict[str, Share] = {}
    grade_boundaries: dict[str, Annotated[float, Field(ge=0, le=100)]] = {}
    instructions: str = ""
    submit: str | None = None
    templates: str | None = None
    logo: str | None = None
    problem: Annotated[list[ProblemEntry], Field(min_length=1)]


@dataclass(frozen=True)
class SheetFile:
    path: Path
    text: str
    entries: SheetEntries

    def place(self, *keys: str | int) -> str:
        """Name the file and the line of a key, for a message."""
        return _place(self.path, self.text, keys)


def read_sheet_file(path: Path) -> SheetFile:
    if path.suffix == ".py":
        sheet = path.with_suffix(".toml").name
        raise InputError("sheet.is_an_exercise", path=path, sheet=sheet, exercise=path.name)
    return parse_sheet_file(path, read_text(path))


def parse_sheet_file(path: Path, text: str) -> SheetFile:
    text = with_plain_spaces(text)
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        advice = _toml_advice(text, str(error))
        raise InputError("sheet.not_toml", path=path, cause=str(error), advice=advice) from None
    try:
        return SheetFile(path, text, SheetEntries.model_validate(table))
    except ValidationError as error:
        faults = {_keys(fault): fault for fault in reversed(error.errors())}
        # A misspelt key is also a missing one, and the misspelling says more.
        unknown = {keys: fault for keys, fault in faults.items() if fault["type"] == "extra_forbidden"}
        lines = [
            Message("base.at", place=_place(path, text, keys), cause=_explained(keys, fault))
            for keys, fault in (unknown or faults).items()
        ]
        raise InputError("base.lines", lines=lines[::-1]) from None


def with_plain_spaces(text: str) -> str:
    """Text pasted from a web page brings no-break spaces, which TOML allows only inside quotes."""
    return _QUOTED_OR_ODD_SPACE.sub(lambda found: found[1] or " ", text)


def comments_and_strings(text: str) -> Iterator[re.Match[str]]:
    return (found for found in _QUOTED_OR_ODD_SPACE.finditer(text) if found[1])


def keys_at_fault(message: Message) -> list[str | int]:
    """Find the keys of the sheet file that a message is about. Returns [] if it names no place in one."""
    inner = (
        one for field in message.fields.values() for one in (field if isinstance(field, list) else [field])
    )
    found = (keys_at_fault(one) for one in inner if isinstance(one, Message))
    return (
        message.fields["keys"]
        if message.code in ("sheet.line", "sheet.file")
        else next(filter(None, found), [])
    )


def _keys(fault: ErrorDetails) -> tuple[str | int, ...]:
    return ("due",) if fault["loc"][:1] == ("due",) else fault["loc"]


def _explained(keys: KeyPath, fault: ErrorDetails) -> Message:
    key = next(key for key in reversed(keys) if isinstance(key, str))
    if keys[0] == "late_penalty":
        return Message("sheet.bad_penalty")
    if fault["type"] == "extra_forbidden":
        in_tolerance = keys[-2:-1] == ("tolerance",)
        tables: dict[int, type[BaseModel]] = {1: SheetEntries, 3: ProblemEntry}
        table = Tolerance if in_tolerance else tables.get(len(keys), AnswerEntry)
        if table is ProblemEntry and key in SheetEntries.model_fields:
            return Message("sheet.misplaced_key", key=key)
        return Message("sheet.unknown_key", key=key, hint=suggest(key, table.model_fields))
    if key == "pool":
        return Message("sheet.bad_pool")
    if key == "problem":
        return Message("sheet.no_problems")
    if fault["type"] == "missing":
        return Message("sheet.missing_key", key=key)
    cause = fault["msg"].replace("Input should", "it should").replace("a valid string", "text in quotes")
    if fault["type"] == "value_error":  # one of our own, which has a code
        cause = fault["ctx"]["error"].args[0]
    value = repr(fault["input"])
    return Message(
        "sheet.bad_tolerance" if "tolerance" in keys else "sheet.bad_value", key=key, value=value, cause=cause
    )


def _toml_advice(text: str, error: str) -> Message:
    number = re.search(r"line (\d+)", error)
    line = text.split("\n")[int(number[1]) - 1] if number else ""
    if re.search("[“”„‘’]", line):
        return Message("sheet.curly_quotes")
    if "\\" in line:
        return Message("sheet.backslashes")
    if re.match(r"\s*(due|deadline)\b", line):
        return Message("sheet.due_date")
    if re.search(r"=\s*-?\d+,\d", line):
        return Message("sheet.decimal_comma")
    return Message("sheet.syntax")


def _place(path: Path, text: str, keys: KeyPath) -> Message:
    """Name the file and, as nearly as a search finds it, the line of a key.

    The keys go along, for a front end that shows a form in place of lines.
    """
    offset, inner = None, keys
    if len(keys) > 1 and isinstance(keys[1], int):
        headers = [found.start() for found in re.finditer(r"\[\[\s*problem\s*\]\]", text)]
        offset, inner = (headers[keys[1]] if keys[1] < len(headers) else None), keys[2:]
    for key in inner:
        line_with_key = re.compile(rf"(?m)^[^#\n]*?(?<![\w-]){re.escape(str(key))}\"?\s*[=.\]]")
        if found := line_with_key.search(text, offset or 0):
            offset = found.start()
    if offset is None:
        return Message("sheet.file", path=path, keys=list(keys))
    return Message("sheet.line", path=path, line=text.count("\n", 0, offset) + 1, keys=list(keys))
