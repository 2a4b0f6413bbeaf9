"""The programs that turn a source file into a PDF."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.messages import Message
from varisheet.generator.output.writers.embedded_typst import scratch_folder
from varisheet.generator.output.writers.latex import START_MARK, LatexWriter
from varisheet.generator.output.writers.typst import TypstWriter

LATEX_PROGRAMS = ("pdflatex", "lualatex", "xelatex")
_LONGEST_RUN_SECONDS, _LONGEST_TRIAL_SECONDS = 600, 20
_LAYOUT_FAULT = re.compile(r"^(Overfull \\[hv]box \((?:[1-9])[^\n]*|Missing character[^\n]*)", re.MULTILINE)


class EngineError(Exception):
    """The engine's own message, and the line of the source that it names."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.message, self.line = message, line


class EngineTimeoutError(EngineError):
    """The engine did not finish in time."""


@dataclass(frozen=True)
class Run:
    pdf: bytes
    starts: list[int] | None
    """The index of each document's first page; None if the bookmarks in the PDF tell."""
    layout_faults: list[Message]


class Typst:
    name = "typst"
    writer = TypstWriter

    def run(self, source: str, assets: Mapping[str, bytes]) -> Run:
        command = [sys.executable, "-P", str(Path(__file__).with_name("typst_process.py"))]
        pdf, log = _execute(command, {**assets, "main.typ": source.encode()}, {"RAYON_NUM_THREADS": "1"})
        if pdf is None:
            lines = re.findall(r"main\.typ:(\d+)", log)
            message = re.search(r"^error: .*", log, re.MULTILINE)
            raise EngineError(message[0] if message else _last_line(log), max(map(int, lines), default=None))
        return Run(pdf, None, [])


class Latex:
    writer = LatexWriter

    def __init__(self, name: str, program: str) -> None:
        self.name, self._program = name, program

    def try_briefly(self, source: str) -> None:
        """Run a trial that cannot hang: MiKTeX would otherwise wait in a dialog for each missing package."""
        _, version = _execute([self._program, "-version"], {}, {}, _LONGEST_TRIAL_SECONDS)
        self.run(source, {}, ["-disable-installer"] if "MiKTeX" in version else [], _LONGEST_TRIAL_SECONDS)

    def run(
        self,
        source: str,
        assets: Mapping[str, bytes],
        options: Sequence[str] = (),
        seconds: float = _LONGEST_RUN_SECONDS,
    ) -> Run:
        command = [self._program, *options, "-no-shell-escape", "-interaction=batchmode", "-halt-on-error"]
        settings = {"max_print_line": "1000", "openout_any": "p"}
        pdf, log = _execute(
            [*command, "main.tex"], {**assets, "main.tex": source.encode()}, settings, seconds
        )
        if pdf is None:
            raise _latex_error(log)
        starts = [int(page) for page in re.findall(rf"^{START_MARK}(\d+)", log, re.MULTILINE)]
        faults = [Message("output.layout_fault", report=report) for report in _LAYOUT_FAULT.findall(log)]
        return Run(pdf, starts or [0], faults)


def _execute(
    command: list[str],
    files: Mapping[str, bytes],
    settings: dict[str, str],
    seconds: float = _LONGEST_RUN_SECONDS,
) -> tuple[bytes | None, str]:
    """Run an engine on `files`. Returns main.pdf, or None if the run fails, and the log."""
    try:
        # A pipe would be held open by any dialog that the engine has started, long after the time is up.
        with scratch_folder(files) as folder, (folder / "console.txt").open("wb") as console:
            finished = subprocess.run(
                command,
                cwd=folder,
                env=os.environ | settings,
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=subprocess.STDOUT,
                timeout=seconds,
                check=False,
            )
            log, pdf = folder / "main.log", folder / "main.pdf"
            said = (log if log.exists() else Path(console.name)).read_bytes().decode(errors="replace")
            return pdf.read_bytes() if pdf.exists() and not finished.returncode else None, said
    except subprocess.TimeoutExpired:
        raise EngineTimeoutError(Message("output.timed_out", seconds=seconds)) from None
    except OSError as error:
        raise EngineError(str(error)) from None


def _last_line(log: str) -> str:
    return log.strip().rpartition("\n")[2] or Message("output.silent_engine")


def installed_latex() -> list[Latex]:
    return [Latex(name, program) for name in LATEX_PROGRAMS if (program := shutil.which(name))]


def _latex_error(log: str) -> EngineError:
    message = re.search(r"^!.*", log, re.MULTILINE)
    if not message:
        return EngineError(_last_line(log))
    context = re.search(r"^l\.(\d+) .*", log[message.end() :], re.MULTILINE)
    culprit = re.match(r"\n<[^>\n]*> .*?(\\\w+) *\n", log[message.end() :])
    text = message[0].strip() + (f" ({culprit[1]})" if culprit else "")
    return EngineError(text, int(context[1]) if context else None)
