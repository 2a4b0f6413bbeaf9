"""Errors about a file, or about a line or sheet of it, whose place can be told apart from their cause."""

from varisheet.generator.base.messages import InputError, Message


def error_in(place: str, cause: Message) -> InputError:
    return InputError("base.at", place=place, cause=cause)


def part_of(file: str, part: Message) -> Message:
    return Message("files.part", file=file, part=part)


def without_file(error: Message) -> Message:
    """Leave the file's name out of a message from `error_in`, but keep the line or sheet."""
    place, cause = error.fields["place"], error.fields["cause"]
    return error_in(place.fields["part"], cause).message if isinstance(place, Message) else cause
