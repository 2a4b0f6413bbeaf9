"""Jinja layouts: ours, or the teacher's own files of the same names."""

import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

import jinja2

from varisheet.generator.base.messages import TEMPLATES, InputError, Message
from varisheet.generator.files.decoding import read_text


class Source(str):
    """Text that is already in the output format, so a layout does not escape it."""


class Layouts:
    """One format's layouts. The delimiters are `<< >>`, `<% %>` and `<# #>`, as braces belong to LaTeX."""

    def __init__(self, format: str, own: Path | None, escape: Callable[[str], str]) -> None:
        self._folders = [folder / format for folder in (own, TEMPLATES) if folder]
        self._environment = jinja2.Environment(
            loader=jinja2.FunctionLoader(self._load),
            undefined=jinja2.StrictUndefined,
            finalize=lambda value: value if isinstance(value, Source) else escape(str(value)),
            block_start_string="<%",
            block_end_string="%>",
            variable_start_string="<<",
            variable_end_string=">>",
            comment_start_string="<#",
            comment_end_string="#>",
            trim_blocks=True,
            keep_trailing_newline=True,
        )

    def _load(self, name: str) -> tuple[str, str, None] | None:
        path = next((folder / name for folder in self._folders if (folder / name).is_file()), None)
        return (read_text(path), str(path), None) if path else None

    def render(self, name: str, /, **values: Any) -> str:
        try:
            return self._environment.get_template(name).render(values)
        except (jinja2.TemplateError, KeyError, TypeError) as error:
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.endswith(".j2")]
            place = (
                Message("model.line", path=frames[-1].filename, line=frames[-1].lineno) if frames else name
            )
            raise InputError(
                "output.bad_template", place=place, cause=str(error), names=list(values)
            ) from None
