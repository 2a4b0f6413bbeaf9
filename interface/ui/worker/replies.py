"""What a task sends back to the server."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from varisheet.generator.base.messages import Message
from varisheet.generator.base.page_texts import Translations, translations
from varisheet.generator.sheet.file import keys_at_fault


class Failure(BaseModel):
    text: Translations
    cause: Translations
    """The text without its place, to be shown at that place."""
    code: str
    fields: dict[str, str]
    keys: list[str | int]
    """Those of the sheet file that it is about."""


class Reply(BaseModel):
    error: Failure | None = None
    notes: list[Translations] = []
    warnings: list[Translations] = []
    files: list[str] = []
    """To offer for download. Their paths start at the course folder."""
    facts: Any = None


def reply(
    notes: Iterable[str] = (), warnings: Iterable[str] = (), files: Iterable[Path] = (), facts: Any = None
) -> Reply:
    worded = [list(map(translations, dict.fromkeys(messages))) for messages in (notes, warnings)]
    return Reply(notes=worded[0], warnings=worded[1], files=[path.as_posix() for path in files], facts=facts)


def failure(message: Message) -> Reply:
    fields = {name: value for name, value in message.fields.items() if isinstance(value, str)}
    text, cause = translations(message), translations(without_place(message))
    return Reply(
        error=Failure(text=text, cause=cause, code=message.code, fields=fields, keys=keys_at_fault(message))
    )


def without_place(message: Message) -> str:
    """Leave out the file and the line that a message starts with."""
    if message.code == "base.lines":
        return without_place(message.fields["lines"][0])
    return message.fields["cause"] if message.code == "base.at" and keys_at_fault(message) else message
