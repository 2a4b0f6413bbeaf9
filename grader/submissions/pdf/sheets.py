"""From a PDF that was handed in to an attempt, or to the reason why it is none."""

import re

from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import shorten
from varisheet.generator.files import limits
from varisheet.generator.output.pdf.form_fields import SheetMark
from varisheet.generator.record.schema import CODE_LETTERS, Record
from varisheet.generator.tables.cells import text_cell
from varisheet.grader.submissions.attempt import Attempt, NoAnswers, Typed
from varisheet.grader.submissions.pdf.contents import PdfContents
from varisheet.grader.submissions.pdf.process import PdfProcess
from varisheet.grader.submissions.people import Claim, Directory

# The variant code, and the id that stands before it in a page's footer: `Homework 3 · S01 · K7Q-2MX`.
_PRINTED_CODE = re.compile(
    rf"(?:·\s*([^·\r\n]{{1,100}}?)\s*·\s*)?(?<![\w-])([{CODE_LETTERS}]{{3}})[-‐\x02\ufffe]([{CODE_LETTERS}]{{3}})(?![\w-])"
)


class SheetReader:
    def __init__(self, record: Record, directory: Directory) -> None:
        self._record, self._directory = record, directory
        self._process = PdfProcess(record.typed_labels)
        self.close = self._process.close

    def read(self, data: bytes, source: str) -> Attempt | NoAnswers:
        contents = self._process.read(data)
        if contents.fault:
            return _refused(contents)
        named = self._named(contents)
        ours = [(id, code) for id, code in named if self._directory.holders_of_code(code)]
        is_foreign = contents.mark and SheetMark(*contents.mark).homework != self._record.homework_mark
        if is_foreign or (not ours and any(id for id, _ in named) and not contents.is_picture):
            id, code = max(named)
            owner = self._directory.identify(Claim((("id", id),))).student
            return NoAnswers(Message("submissions.pdf_other_homework", code=shorten(code)), owner)
        if len({code for _, code in ours}) > 1:
            return NoAnswers(Message("submissions.pdf_several_sheets"))
        id, code = max(ours, default=("", ""))
        holders = self._directory.holders_of_code(code)
        claim = Claim((("id", id),) if id and (contents.mark or len(holders) > 1) else (), code=code)
        owner = self._directory.identify(claim).student
        if not contents.answers or not (ours or any(contents.answers.values())):
            why = Message("submissions.pdf_scan" if contents.is_picture else "submissions.pdf_no_sheet")
            return NoAnswers(why, owner, may_be_extra=True)
        attempt = self._attempt(contents, claim, source, owner)
        if attempt.is_empty() and contents.loose_notes and attempt.remarks:
            return NoAnswers(attempt.remarks[-1], owner)
        if attempt.is_empty():
            return NoAnswers(Message("submissions.pdf_empty"), owner, may_be_extra=True)
        if not ours:
            attempt.remarks.append(Message("submissions.pdf_no_code"))
        return attempt

    def _named(self, contents: PdfContents) -> set[tuple[str, str]]:
        """Collect the ids and variant codes that the file has in its properties and on its pages."""
        printed = {(id, f"{start}-{end}") for id, start, end in _PRINTED_CODE.findall(contents.text)}
        if not contents.mark:
            return printed
        student, code, _ = SheetMark(*contents.mark)
        return {(student, code), *(one for one in printed if one[1] != code)}

    def _attempt(self, contents: PdfContents, claim: Claim, source: str, owner: str | None) -> Attempt:
        attempt = Attempt(source, claim, "")
        for label, texts in contents.answers.items():
            is_unclear = label in contents.unclear
            for text in texts or [Message("submissions.pdf_drawing") if is_unclear else ""]:
                attempt.put(label, Typed(text_cell(text), garbled=is_unclear))
        student = self._directory.students.get(owner or "")
        questions = (
            self._record.questions_on(student.variants).values() if student else self._record.questions
        )
        asked = list(dict.fromkeys(question.label for question in questions if question.is_typed))
        if missing := [label for label in asked if label not in contents.answers]:
            attempt.remarks.append(Message("submissions.pdf_lacks_boxes", labels=missing))
        # Working in the margin is no concern, unless it may be the answer to a box that is empty.
        empty = [one for one in questions if one.is_typed and one.label not in attempt.texts()]
        needs_digit = all(question.kind == "number" for question in empty)
        notes = [
            f"'{shorten(note)}'"
            for note in contents.loose_notes
            if re.search("[0-9]", note) or not needs_digit
        ]
        if notes and empty:
            attempt.remarks.append(Message("submissions.pdf_notes", notes=notes))
        return attempt


def _refused(contents: PdfContents) -> NoAnswers:
    reasons = {
        "damaged": Message("submissions.pdf_damaged"),
        "password": Message("submissions.pdf_password"),
        "too_many_pages": Message("submissions.pdf_too_many_pages", pages=limits.MAX_PDF_PAGES),
        "too_slow": Message("submissions.pdf_too_slow", seconds=limits.MAX_PDF_SECONDS),
    }
    return NoAnswers(reasons[contents.fault])
