"""The LaTeX sources and PDFs of an output folder. Only what has changed is typeset."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from varisheet.generator.base.messages import TEMPLATES
from varisheet.generator.base.progress import Progress
from varisheet.generator.documents.blocks import Document
from varisheet.generator.files.digests import digest
from varisheet.generator.files.output_folder import OutputFolder
from varisheet.generator.output.pdf.binding import bind
from varisheet.generator.output.pdf.engines import LATEX_PROGRAMS
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.latex import LatexWriter
from varisheet.generator.output.writers.page_writer import Page
from varisheet.generator.output.writers.style import Style
from varisheet.generator.pages.homework import Homework
from varisheet.generator.record.schema import Record, Student

_SHEETS, _KEYS = "print/sheets.pdf", "teacher/keys.pdf"


@dataclass(frozen=True)
class _Job:
    pdf: str
    tex: str
    documents: Callable[[], list[Document]]
    bound_into: str = ""


class PageFiles:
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
        waiting: deque[tuple[str, int]] = deque()

        def outdated_pages() -> Iterator[Page]:
            for started, job in enumerate(jobs, 1):
                if pages := self._write_source(folder, job):
                    waiting.append((job.pdf, len(pages)))
                    yield from pages
                progress("Typesetting" if self._press else "Writing LaTeX", started - len(waiting), len(jobs))

        if self._press:
            pdfs = self._press.typeset_pages(outdated_pages())
            for first in pdfs:
                name, count = waiting.popleft()
                whole = first if count == 1 else bind([first, *islice(pdfs, count - 1)], self._record.title)
                self._store(folder, name, whole)
                self.typeset += 1
                progress("Typesetting", len(self._pdfs), len(jobs))
        else:
            list(outdated_pages())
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

    def _write_source(self, folder: OutputFolder, job: _Job) -> list[Page]:
        """Returns the pages to typeset, if the job's PDF is out of date."""
        documents = job.documents()
        pages = list(map(self._latex.page, documents))
        source = self._latex.file(pages).encode()
        folder.write(f"teacher/tex/{job.tex}", source)
        if not self._needs_making(folder, job.pdf, digest(source, self._layout)) or not self._press:
            return []
        return pages if self._press.writer is self._latex else list(map(self._press.writer.page, documents))

    def _jobs(self) -> Iterator[_Job]:
        homework = self._homework
        for kind, build, home, bound in (
            ("sheet", homework.sheet, "students", _SHEETS),
            ("key", homework.key, "teacher/keys", _KEYS),
        ):
            for student in self._record.students:
                stem, documents = student.file_stem, partial(_alone, build, student)
                yield _Job(
                    f"{home}/{stem}.pdf", f"{stem}-{kind}.tex", documents, bound if student.on_roster else ""
                )
        yield _Job("teacher/answer-table.pdf", "answer-table.tex", homework.answer_tables)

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


def _alone(build: Callable[[Student], Document], student: Student) -> list[Document]:
    return [build(student)]
