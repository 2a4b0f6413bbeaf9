"""The arguments and options that several commands share."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from varisheet.generator.base.messages import InputError

Folder = Annotated[Path, Argument(metavar="DIR", help="The folder that `generate` wrote.")]
Encoding = Annotated[str | None, Option(help="The file's encoding, such as cp1250.")]
EngineOption = Annotated[str, Option(metavar="auto|latex|typst|none", help="What typesets the PDFs.")]
Aliases = Annotated[
    list[str] | None,
    Option(metavar="TYPED=ID", help="Give the row with this id, address or name to that student."),
]


def parse_columns(options: list[str] | None) -> dict[str, str]:
    pairs = []
    for option in options or ():
        role, equals, header = option.partition("=")
        if not (role.strip() and equals):
            raise InputError("commands.bad_column", text=option)
        pairs.append((role, header))
    return _once_each("--column", pairs)


def parse_ids(option: str, form: str, texts: list[str] | None) -> dict[str, str]:
    """Read the values of an option such as `--alias`, which each end in `=ID`."""
    pairs = []
    for text in texts or ():
        typed, _, student = text.rpartition("=")
        if not (typed.strip() and student.strip()):
            raise InputError("commands.bad_pair", option=option, text=text, form=form)
        pairs.append((typed, student))
    return _once_each(option, pairs)


def parse_aliases(texts: list[str] | None) -> dict[str, str]:
    return parse_ids("--alias", "TYPED=ID", texts)


def parse_weights(texts: list[str] | None) -> dict[str, float]:
    pairs, weights = (text.rpartition("=")[::2] for text in texts or ()), {}
    for folder, number in _once_each("--weight", pairs).items():
        try:
            weights[folder] = float(number.replace(",", ".") if folder else "")
        except ValueError:
            raise InputError("commands.bad_weight", text=f"{folder}={number}".lstrip("=")) from None
    return weights


def parse_pass_mark(text: str | None) -> float | None:
    try:
        return None if text is None else float(text.removesuffix("%").replace(",", "."))
    except ValueError:
        raise InputError("commands.bad_pass_mark", text=text) from None


def _once_each(option: str, pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    values: dict[str, str] = {}
    for name, value in pairs:
        if values.setdefault(name.strip(), value.strip()) != value.strip():
            raise InputError("commands.option_twice", option=f"{option} {name.strip()}=...")
    return values
