"""Typesetting many documents: many in one engine run, and a run on every core."""

import itertools
import os
import re
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property

from varisheet.generator.base.messages import BuildError, InputError, Message, suggest
from varisheet.generator.documents.blocks import Document, Math, Paragraph
from varisheet.generator.output.pdf.binding import split
from varisheet.generator.output.pdf.engines import (
    LATEX_PROGRAMS,
    EngineError,
    EngineTimeoutError,
    Latex,
    Typst,
    installed_latex,
)
from varisheet.generator.output.writers.page_writer import EXERCISE_MARK, Page, PageWriter
from varisheet.generator.output.writers.style import Style

ENGINES = ("auto", "latex", "typst", "none")
# Typst's memory grows with the run, while LaTeX is slow to start.
_RUN_CHARACTERS = {"typst": 280_000, "latex": 1_500_000}
_MOST_WORKERS = {"typst": 3, "latex": 4}
_RUNS_AHEAD = {"typst": 8, "latex": 2}  # their PDFs wait in memory


def check_engine(engine: str, among: tuple[str, ...] = ENGINES) -> None:
    if engine not in among:
        raise InputError("output.unknown_engine", engine=engine, hint=suggest(engine, ENGINES))


class Press:
    """`engine` is one of `ENGINES`, or a LaTeX program that is known to work. It may use `cores`."""

    def __init__(self, style: Style, engine: str = "auto", cores: int | None = None) -> None:
        if engine not in LATEX_PROGRAMS:
            check_engine(engine, among=ENGINES[:-1])
        self._style, self._cores = style, cores or os.cpu_count() or 1
        self._notes: list[Message] = []
        # Trying LaTeX out takes half a second, in which the caller can do other work.
        with_thread = ThreadPoolExecutor(1)
        self._choice = with_thread.submit(self._chosen, engine, style)
        with_thread.shutdown(wait=False)
        self.layout_faults: list[Message] = []
        """Overfull lines and missing glyphs, as LaTeX reports them."""

    @cached_property
    def _engine(self) -> Latex | Typst:
        return self._choice.result()

    @property
    def engine_name(self) -> str:
        """Raises the error if the engine that was asked for cannot be used."""
        return self._engine.name

    @cached_property
    def writer(self) -> PageWriter:
        return self._engine.writer(self._style)

    @property
    def notes(self) -> list[Message]:
        self._choice.result()
        return self._notes

    @property
    def warnings(self) -> list[Message]:
        return list(self.writer.warnings)

    def typeset(self, documents: Iterable[Document]) -> Iterator[bytes]:
        """Yield a PDF for each document, in order."""
        return self.typeset_pages(map(self.writer.page, documents))

    def typeset_pages(self, pages: Iterable[Page]) -> Iterator[bytes]:
        # Each run is a process of its own, so threads are enough, and they behave alike on every system.
        workers = min(self._cores, _MOST_WORKERS[self.writer.format])
        pool, most_waiting = ThreadPoolExecutor(workers), workers + _RUNS_AHEAD[self.writer.format]
        waiting: deque[Future[list[bytes]]] = deque()
        try:
            for batch in self._batches(pages):
                source, assets = self.writer.file(batch), dict(self.writer.assets)
                waiting.append(pool.submit(self._run, batch, source, assets))
                while waiting and (len(waiting) > most_waiting or waiting[0].done()):
                    yield from waiting.popleft().result()
            while waiting:
                yield from waiting.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)

    def _batches(self, pages: Iterable[Page]) -> Iterator[list[Page]]:
        most = _RUN_CHARACTERS[self.writer.format]
        for _, alike in itertools.groupby(pages, key=lambda page: page.kind):
            batch: list[Page] = []
            size = 0
            for page in alike:
                if batch and size + len(page.source) > most:
                    yield batch
                    batch, size = [], 0
                batch.append(page)
                size += len(page.source)
            yield batch

    def _run(self, batch: list[Page], source: str, assets: dict[str, bytes]) -> list[bytes]:
        try:
            run = self._engine.run(source, assets)
        except EngineError as error:
            raise self._failure(error, batch, source) from None
        self.layout_faults += run.layout_faults
        return split(run, [page.title for page in batch])

    def _failure(self, error: EngineError, batch: list[Page], source: str) -> BuildError:
        lines = source.split("\n")[: error.line or 0]
        end = sum(len(line) + 1 for line in lines)
        failed = next((page for page in reversed(batch) if 0 <= source.find(page.source) < end), None)
        mark = f"{self.writer.comment} {EXERCISE_MARK}"
        start = source.find(failed.source) if failed else end
        exercises = re.findall(f"^{mark}(.*)", source[start:end], re.MULTILINE)
        whose = Message("output.for_owner", owner=failed.owner) if failed and failed.owner else ""
        engine, details = self.engine_name, [error.message]
        if lines:
            details.append(Message("output.source_line", source=lines[-1].strip()[:200]))
        if not exercises:
            return BuildError("output.layout_fails", whose=whose, engine=engine, details=details)
        last = exercises[-1]
        return BuildError("output.exercise_fails", exercise=last, whose=whose, engine=engine, details=details)

    def _chosen(self, engine: str, style: Style) -> Latex | Typst:
        if engine == "typst":
            return Typst()
        if known := [latex for latex in installed_latex() if latex.name == engine]:
            return known[0]
        faults = []
        for latex in installed_latex():
            writer = latex.writer(Style(style.wording, style.paper))
            trial = Document("sheet", "Trial", (Paragraph(("žµ", Math(r"\frac{\pi}{2}"))),))
            source = writer.file([writer.page(trial)])
            try:
                if engine == "auto":
                    latex.try_briefly(source)
                else:  # a teacher who asks for LaTeX may want it to fetch its packages
                    latex.run(source, {})
            except EngineError as error:
                faults.append((latex.name, error.message))
                if isinstance(error, EngineTimeoutError):
                    break  # the other programs of this installation would hang too
            else:
                return latex
        if faults:
            program, cause = faults[0]
            if engine == "latex":
                raise BuildError("output.broken_latex", program=program, cause=cause)
            self._notes.append(Message("output.typst_instead", program=program.capitalize(), cause=cause))
        elif engine == "latex":
            raise BuildError("output.no_latex", programs=list(LATEX_PROGRAMS))
        return Typst()
