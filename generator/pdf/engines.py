"""The programs that turn a source file into a PDF."""

import os
import re
import shutil
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

import typst

from varisheet.generator.writers.embedded import compile_typst, scratch_folder
from varisheet.generator.writers.latex import START_MARK, LatexWriter
from varisheet.generator.writers.pages import PageWriter
from varisheet.generator.writers.typst import TypstWriter

LATEX_PROGRAMS = ("pdflatex", "lualatex", "xelatex")
_LONGEST_RUN_SECONDS = 600
_LAYOUT_FAULT = re.compile(r"^(Overfull \\[hv]box \((?:[1-9])[^\n]*|Missing character[^\n]*)", re.MULTILINE)


class EngineError(Exception):
    """The engine's own message, and the line of the source that it names."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


@dataclass(frozen=True)
class Run:
    pdf: bytes
    starts: list[int] | None
    """The index of each document's first page; None if the bookmarks in the PDF tell."""
    layout_faults: list[str] = field(default_factory=list)


class Engine(Protocol):
    name: str
    writer: type[PageWriter]

    def run(self, source: str, assets: Mapping[str, bytes]) -> Run: ...


class Typst:
    name = "typst"
    writer: type[PageWriter] = TypstWriter

    def run(self, source: str, assets: Mapping[str, bytes]) -> Run:
        try:
            return Run(compile_typst(source, assets), None)
        except typst.TypstError as error:
            lines = re.findall(r"main\.typ:(\d+)", getattr(error, "diagnostic", ""))
            raise EngineError(f"error: {error.message}", max(map(int, lines), default=None)) from None


class Latex:
    writer: type[PageWriter] = LatexWriter

    def __init__(self, name: str, program: str) -> None:
        self.name, self._program = name, program

    def run(self, source: str, assets: Mapping[str, bytes]) -> Run:
        command = [self._program, "-no-shell-escape", "-interaction=batchmode", "-halt-on-error", "main.tex"]
        environment = os.environ | {"max_print_line": "1000", "openout_any": "p"}
        with scratch_folder({**assets, "main.tex": source.encode()}) as folder:
            try:
                finished = subprocess.run(
                    command,
                    cwd=folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=_LONGEST_RUN_SECONDS,
                    check=False,
                )
            except (OSError, subprocess.TimeoutExpired) as error:
                raise EngineError(str(error)) from None
            log_file, pdf = folder / "main.log", folder / "main.pdf"
            log = (log_file.read_bytes() if log_file.exists() else finished.stderr).decode(errors="replace")
            if finished.returncode or not pdf.exists():
                raise _latex_error(log, finished.returncode)
            starts = [int(page) for page in re.findall(rf"^{START_MARK}(\d+)", log, re.MULTILINE)]
            return Run(pdf.read_bytes(), starts or [0], _LAYOUT_FAULT.findall(log))


def installed_latex() -> list[Latex]:
    return [Latex(name, program) for name in LATEX_PROGRAMS if (program := shutil.which(name))]


def _latex_error(log: str, status: int) -> EngineError:
    message = re.search(r"^!.*", log, re.MULTILINE)
    if not message:
        return EngineError(log.strip().rpartition("\n")[2] or f"it ended with status {status} and no PDF")
    context = re.search(r"^l\.(\d+) .*", log[message.end() :], re.MULTILINE)
    culprit = re.match(r"\n<[^>\n]*> .*?(\\\w+) *\n", log[message.end() :])
    text = message[0].strip() + (f" ({culprit[1]})" if culprit else "")
    return EngineError(text, int(context[1]) if context else None)
