"""The LaTeX sources and PDFs of an output folder. Only what has changed is typeset."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from varisheet.generator.base.messages import TEMPLATES, Message
from varisheet.generator.base.progress import Progress
from varisheet.generator.documents.blocks import Document
from varisheet.generator.files.digests import digest
from varisheet.generator.files.output_folder import OutputFolder
from varisheet.generator.output.pdf.binding import bind
from varisheet.generator.output.pdf.engines import LATEX_PROGRAMS
from varisheet.generator.output.pdf.form_fields import SheetMark, with_fields
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.latex import LatexWriter
from varisheet.generator.output.writers.page_writer import Page
from varisheet.generator.output.writers.style import Style
from varisheet.generator.pages.homework import Homework
from varisheet.generator.pages.question_text import plain_question
from varisheet.generator.record.schema import Record, Student

_SOURCES = "teacher/tex"
_HOMES = {"sheet": "students", "key": "teacher/keys"}
_BOUND_FILES = {"sheet": "print/sheets.pdf", "key": "teacher/keys.pdf"}


@dataclass
class _Pdf:
    """One PDF of the folder, and what this run has learnt about it."""

    name: str
    kind: str
    student: Student | None = None
    fingerprint: str = ""
    """Of what it is made from."""
    contents: Path | bytes = b""
    """A path keeps a large class out of memory. The bytes stand in for a file that is locked or not ours."""
    composed: list[Document] = field(default_factory=list)
    """Its documents, if they were made beforehand as a trial."""

    @property
    def source_name(self) -> str:
        stem = f"{self.student.file_stem}-{self.kind}" if self.student else "answer-table"
        return f"{_SOURCES}/{stem}.tex"


class PageFiles:
    """With no `press` it writes the sources, and removes the PDFs that they outdate."""

    def __init__(self, record: Record, homework: Homework, style: Style, press: Press | None) -> None:
        self._record, self._homework, self._press = record, homework, press
        self._latex = press.writer if press and isinstance(press.writer, LatexWriter) else LatexWriter(style)
        self._wording = style.wording
        self._typst_layout = _typst_layout_digest(style)
        self._pdfs: list[_Pdf] = []
        for kind, home in _HOMES.items():
            self._pdfs += [_Pdf(f"{home}/{one.file_stem}.pdf", kind, one) for one in record.students]
        self._pdfs.append(_Pdf("teacher/answer-table.pdf", "table"))
        self.typeset = 0
        self.removed = 0
        self.without_box: dict[str, None] = {}
        """The labels for which a teacher's template draws no box, and that so have no field."""

    @property
    def warnings(self) -> list[Message]:
        return list(dict.fromkeys([*self._latex.warnings, *(self._press.warnings if self._press else ())]))

    def names(self) -> list[str]:
        """List the files that `write` will make."""
        return [*_BOUND_FILES.values(), *(name for pdf in self._pdfs for name in (pdf.name, pdf.source_name))]

    def rehearse(self) -> None:
        """Build one student's pages for each problem, so that a fault shows before anything is written."""
        students = self._record.students
        first_ids = {students[group.rows[0]].id for group in self._record.groups()}
        trials = [pdf for pdf in self._pdfs if pdf.student and pdf.student.id in first_ids]
        for pdf in trials:
            pdf.composed = self._documents(pdf)
            self._latex.file(list(map(self._latex.page, pdf.composed)))
        if self._press:
            list(self._press.typeset(pdf.composed[0] for pdf in trials if pdf.student is students[0]))

    def write(self, folder: OutputFolder, progress: Progress) -> None:
        if self._press:
            self._typeset_outdated(folder, self._press, progress)
        else:
            for done, pdf in enumerate(self._pdfs, 1):
                self._write_source(folder, pdf, self._documents(pdf))
                self._remove_if_outdated(folder, pdf)
                progress("Writing LaTeX", done, len(self._pdfs))
        for name, data in self._latex.assets.items():
            folder.write(f"{_SOURCES}/{name}", data)
        progress("Binding", 0, len(_BOUND_FILES))
        for done, (kind, name) in enumerate(_BOUND_FILES.items(), 1):
            self._bind_class(folder, _Pdf(name, kind))
            progress("Binding", done, len(_BOUND_FILES))

    def _typeset_outdated(self, folder: OutputFolder, press: Press, progress: Progress) -> None:
        """Feed the press as it works, so that the next sources are written while it typesets."""
        in_press: deque[tuple[_Pdf, int]] = deque()
        written = 0

        def outdated_pages() -> Iterator[Page]:
            nonlocal written
            for pdf in self._pdfs:
                documents = self._documents(pdf)
                pages = self._write_source(folder, pdf, documents)
                written += 1
                if not _find_current(folder, pdf, press.engine_name):
                    in_press.append((pdf, len(pages)))
                    yield from pages if press.writer is self._latex else map(press.writer.page, documents)
                progress("Typesetting", written - len(in_press), len(self._pdfs))

        finished = press.typeset_pages(outdated_pages())
        for data in finished:
            pdf, parts = in_press.popleft()
            if parts > 1:
                data = bind([data, *islice(finished, parts - 1)], self._record.title)
            if pdf.kind == "sheet" and pdf.student:
                data = self._fillable(data, pdf.student)
            _store(folder, pdf, data, press.engine_name)
            self.typeset += 1
            progress("Typesetting", written - len(in_press), len(self._pdfs))

    def _fillable(self, sheet: bytes, student: Student) -> bytes:
        record = self._record
        questions = {
            question.label: plain_question(question, problem, self._wording, variant)
            for _, problem, variant in record.problems_on(student.variants)
            for question in problem.typed_questions
        }
        sheet, lacking = with_fields(
            sheet, questions, SheetMark(student.id, student.code, record.homework_mark)
        )
        self.without_box.update(dict.fromkeys(lacking))
        return sheet

    def _bind_class(self, folder: OutputFolder, whole: _Pdf) -> None:
        """Join the sheets, or the keys, of everyone on the roster into one file."""
        enrolled = (pdf for pdf in self._pdfs if pdf.student and pdf.student.on_roster)
        parts = [pdf for pdf in enrolled if pdf.kind == whole.kind]
        whole.fingerprint = digest(*(part.fingerprint for part in parts))
        if not self._press:
            self._remove_if_outdated(folder, whole)
        elif not _find_current(folder, whole, self._press.engine_name):
            data = bind((part.contents for part in parts), self._record.title)
            _store(folder, whole, data, self._press.engine_name)

    def _documents(self, pdf: _Pdf) -> list[Document]:
        if pdf.composed:
            return pdf.composed
        if pdf.student is None:
            return self._homework.answer_tables()
        compose = self._homework.sheet if pdf.kind == "sheet" else self._homework.key
        return [compose(pdf.student)]

    def _write_source(self, folder: OutputFolder, pdf: _Pdf, documents: list[Document]) -> list[Page]:
        """Write the LaTeX source, which is also what a PDF of either engine is fingerprinted by."""
        pages = list(map(self._latex.page, documents))
        source = self._latex.file(pages).encode()
        folder.write(pdf.source_name, source)
        pdf.fingerprint = digest(source, self._typst_layout)
        if pdf.kind == "sheet":  # the source does not show that it gets fields
            pdf.fingerprint = digest(pdf.fingerprint, self._record.homework_mark)
        return pages

    def _remove_if_outdated(self, folder: OutputFolder, pdf: _Pdf) -> None:
        engines = ("typst", *LATEX_PROGRAMS)
        if folder.has_written(pdf.name) and not any(_find_current(folder, pdf, name) for name in engines):
            self.removed += folder.remove(pdf.name)


def _typst_layout_digest(style: Style) -> str:
    """Fingerprint the Typst templates. Those for LaTeX are part of each source."""
    paths = [path for root in (TEMPLATES, style.templates) if root for path in sorted(root.glob("typst/*"))]
    return digest(*(path.read_bytes() for path in paths if path.is_file()))


def _find_current(folder: OutputFolder, pdf: _Pdf, engine: str) -> bool:
    """Tell whether the folder has this PDF as `engine` would make it now, and if so note where."""
    if path := folder.current(pdf.name, f"{pdf.fingerprint} {engine}"):
        pdf.contents = path
    return path is not None


def _store(folder: OutputFolder, pdf: _Pdf, data: bytes, engine: str) -> None:
    folder.write(pdf.name, data, f"{pdf.fingerprint} {engine}")
    if not _find_current(folder, pdf, engine):
        pdf.contents = data
