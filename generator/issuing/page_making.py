"""Composing and typesetting a homework's documents. Nothing here writes to the output folder."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from varisheet.generator.base.messages import Message
from varisheet.generator.documents.blocks import Document
from varisheet.generator.files.digests import digest, files_digest, our_digest
from varisheet.generator.files.output_folder import OutputFolder
from varisheet.generator.output.pdf.answer_boxes import Box
from varisheet.generator.output.pdf.binding import bind
from varisheet.generator.output.pdf.form_fields import SheetMark, with_fields
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.latex import LatexWriter
from varisheet.generator.output.writers.page_writer import Page
from varisheet.generator.output.writers.style import Style
from varisheet.generator.pages.homework import Homework
from varisheet.generator.pages.question_text import plain_question
from varisheet.generator.record.schema import Record, Student

SOURCES = "teacher/tex"
# Keys come first, as they keep the engines busy while Python gets ahead.
_HOMES = {"key": "teacher/keys", "sheet": "students"}


class Job(NamedTuple):
    """One PDF of the folder: a "sheet", a "key" or the "table"."""

    kind: str
    student: Student | None = None

    @property
    def name(self) -> str:
        return (
            f"{_HOMES[self.kind]}/{self.student.file_stem}.pdf"
            if self.student
            else "teacher/answer-table.pdf"
        )

    @property
    def source_name(self) -> str:
        stem = f"{self.student.file_stem}-{self.kind}" if self.student else "answer-table"
        return f"{SOURCES}/{stem}.tex"


def jobs_of(record: Record) -> list[Job]:
    return [*(Job(kind, student) for kind in _HOMES for student in record.students), Job("table")]


class Made(NamedTuple):
    """The result of the job of that `number`. `pdf` is empty if none is wanted, or the old one holds."""

    number: int
    source: bytes
    pdf: bytes = b""


class PageMaker:
    def __init__(self, record: Record, homework: Homework, style: Style, press: Press | None) -> None:
        self._record, self._homework, self._press = record, homework, press
        self.jobs = jobs_of(record)
        self.latex = press.writer if press and isinstance(press.writer, LatexWriter) else LatexWriter(style)
        self._wording = style.wording
        typst_layout = [style.templates / "typst"] if style.templates else []
        self._unseen = digest(our_digest(), files_digest(typst_layout))
        self._mark = record.homework_mark
        self._boxes: dict[str, dict[str, Box]] = {}
        self.without_box: dict[str, None] = {}
        """The labels for which a teacher's template draws no box, and that so have no field."""

    @property
    def warnings(self) -> list[Message]:
        return list(dict.fromkeys([*self.latex.warnings, *(self._press.warnings if self._press else ())]))

    def fingerprint(self, job: Job, source: bytes) -> str:
        """Fingerprint a PDF of either engine by its LaTeX source, and by what that does not show."""
        return digest(source, self._unseen, self._mark if job.kind == "sheet" else "")

    def rehearse(self) -> None:
        """Build one student's pages for each problem, so that a fault shows before anything is written."""
        students = self._record.students
        for row in sorted({group.rows[0] for group in self._record.groups()}):
            for kind in _HOMES:
                self.latex.file(list(map(self.latex.page, self._documents(Job(kind, students[row])))))
        if self._press:
            list(self._press.typeset(self._documents(Job(kind, students[0]))[0] for kind in _HOMES))

    def made(self, numbers: Iterable[int], folder: OutputFolder) -> Iterator[Made]:
        """Do these jobs. The press is fed as it works, so the next pages are composed while it typesets."""
        press = self._press
        ready: deque[Made] = deque()
        in_press: deque[tuple[Made, int]] = deque()

        def outdated_pages(press: Press) -> Iterator[Page]:
            for number in numbers:
                job, (made, documents, pages) = self.jobs[number], self._composed(number)
                if folder.current(job.name, f"{self.fingerprint(job, made.source)} {press.engine_name}"):
                    ready.append(made)
                else:
                    in_press.append((made, len(pages)))
                    yield from pages if press.writer is self.latex else map(press.writer.page, documents)

        if press is None:
            yield from (self._composed(number)[0] for number in numbers)
            return
        finished = press.typeset_pages(outdated_pages(press))
        for data in finished:
            made, parts = in_press.popleft()
            if parts > 1:
                data = bind([data, *islice(finished, parts - 1)], self._record.title)
            job = self.jobs[made.number]
            yield made._replace(
                pdf=self._fillable(data, job.student) if job.kind == "sheet" and job.student else data
            )
        yield from ready

    def _composed(self, number: int) -> tuple[Made, list[Document], list[Page]]:
        documents = self._documents(self.jobs[number])
        pages = list(map(self.latex.page, documents))
        return Made(number, self.latex.file(pages).encode()), documents, pages

    def _documents(self, job: Job) -> list[Document]:
        if job.student is None:
            return self._homework.answer_tables()
        compose = self._homework.sheet if job.kind == "sheet" else self._homework.key
        return [compose(job.student)]

    def _fillable(self, sheet: bytes, student: Student) -> bytes:
        questions = {
            question.label: plain_question(question, problem, self._wording, variant)
            for _, problem, variant in self._record.problems_on(student.variants)
            for question in problem.typed_questions
        }
        sheet, lacking = with_fields(
            sheet, questions, SheetMark(student.id, student.code, self._mark), self._boxes
        )
        self.without_box.update(dict.fromkeys(lacking))
        return sheet
