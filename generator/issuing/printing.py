"""The LaTeX sources and PDFs of an output folder. Only what has changed is typeset."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from varisheet.generator.documents.blocks import Document
from varisheet.generator.documents.homework import Homework
from varisheet.generator.pdf.binding import bind
from varisheet.generator.pdf.engines import LATEX_PROGRAMS
from varisheet.generator.pdf.press import Press
from varisheet.generator.progress import Progress
from varisheet.generator.record.folder import OutputFolder, digest
from varisheet.generator.record.schema import Record
from varisheet.generator.wording import TEMPLATES
from varisheet.generator.writers.latex import LatexWriter
from varisheet.generator.writers.pages import Page
from varisheet.generator.writers.style import Style

_SHEETS, _KEYS = "print/sheets.pdf", "teacher/keys.pdf"


@dataclass(frozen=True)
class _Job:
    pdf: str
    tex: str
    document: Callable[[], Document]
    bound_into: str = ""


class Printer:
    """With no `press` it writes the sources, and removes the PDFs that they outdate."""

    def __init__(self, record: Record, homework: Homework, style: Style, press: Press | None) -> None:
        self._record, self._homework, self._press = record, homework, press
        is_latex = press and isinstance(press.writer, LatexWriter)
        self._latex = press.writer if press and is_latex else LatexWriter(style)
        layouts = [
            path for root in (TEMPLATES, style.templates) if root for path in sorted(root.glob("typst/*"))
        ]
        self._layout = digest(*(path.read_bytes() for path in layouts if path.is_file()))
        self._fingerprints: dict[str, str] = {}
        self._pdfs: dict[str, Path | bytes] = {}
        self.typeset = 0
        self.removed = 0

    @property
    def warnings(self) -> list[str]:
        return list(self._latex.warnings | (self._press.writer.warnings if self._press else {}))

    def rehearse(self) -> None:
        """Build one student's pages, so that a fault in an exercise shows before anything is written."""
        student = self._record.students[0]
        documents = [self._homework.sheet(student), self._homework.key(student)]
        if self._press:
            list(self._press.typeset(documents))
        for document in documents:
            self._latex.file([self._latex.page(document)])

    def names(self) -> list[str]:
        return [
            _SHEETS,
            _KEYS,
            *(name for job in self._jobs() for name in (job.pdf, f"teacher/tex/{job.tex}")),
        ]

    def write(self, folder: OutputFolder, progress: Progress) -> None:
        jobs = list(self._jobs())
        waiting: deque[str] = deque()
        stage = "Typesetting" if self._press else "Writing LaTeX"

        def outdated_pages() -> Iterator[Page]:
            for started, job in enumerate(jobs, 1):
                document = job.document()
                page = self._latex.page(document)
                source = self._latex.file([page]).encode()
                folder.write(f"teacher/tex/{job.tex}", source)
                if self._needs_making(folder, job.pdf, digest(source, self._layout)) and self._press:
                    waiting.append(job.pdf)
                    yield page if self._press.writer is self._latex else self._press.writer.page(document)
                progress(stage, started - len(waiting), len(jobs))

        for pdf in self._press.typeset_pages(outdated_pages()) if self._press else outdated_pages():
            assert isinstance(pdf, bytes)
            self._store(folder, waiting.popleft(), pdf)
            self.typeset += 1
            progress(stage, len(self._pdfs), len(jobs))
        for name, data in self._latex.assets.items():
            folder.write(f"teacher/tex/{name}", data)
        for done, name in enumerate((_SHEETS, _KEYS)):
            progress("Binding", done, 2)
            parts = [job.pdf for job in jobs if job.bound_into == name]
            if (
                self._needs_making(folder, name, digest(*(self._fingerprints[part] for part in parts)))
                and self._press
            ):
                self._store(folder, name, bind((self._pdfs[part] for part in parts), self._record.title))
        progress("Binding", 2, 2)

    def _jobs(self) -> Iterator[_Job]:
        homework, students = self._homework, self._record.students
        for s in students:
            sheet = partial(homework.sheet, s)
            yield _Job(
                f"students/{s.file_stem}.pdf", f"{s.file_stem}-sheet.tex", sheet, _SHEETS * s.on_roster
            )
        for s in students:
            key = partial(homework.key, s)
            yield _Job(f"teacher/keys/{s.file_stem}.pdf", f"{s.file_stem}-key.tex", key, _KEYS * s.on_roster)
        yield _Job("teacher/answer-table.pdf", "answer-table.tex", homework.answer_table)

    def _needs_making(self, folder: OutputFolder, name: str, fingerprint: str) -> bool:
        self._fingerprints[name] = fingerprint
        engines = [self._press.engine_name] if self._press else ["typst", *LATEX_PROGRAMS]
        for engine in engines if folder.has_written(name) else ():
            if path := folder.current(name, f"{fingerprint} {engine}"):
                self._pdfs[name] = path
                return False
        if not self._press and folder.has_written(name):
            self.removed += folder.remove(name)
        return True

    def _store(self, folder: OutputFolder, name: str, pdf: bytes) -> None:
        assert self._press
        source = f"{self._fingerprints[name]} {self._press.engine_name}"
        folder.write(name, pdf, source)
        # Paths keep a large class out of memory; the bytes stand in for a file that is locked or not ours.
        self._pdfs[name] = folder.current(name, source) or pdf
