"""What a PDF holds: whose sheet it says it is, and whatever stands in its answer boxes.

Only data is taken from the file. Its scripts, actions and attachments are never looked at.
"""

import io
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from ctypes import addressof
from dataclasses import dataclass, field
from typing import Any, Literal

import pikepdf
import pypdfium2 as pdfium
from pypdfium2 import raw

from varisheet.generator.base.messages import Message
from varisheet.generator.files.limits import MAX_CELL_LENGTH, MAX_PDF_PAGES
from varisheet.generator.output.pdf.answer_boxes import Box, DrawnPage, Rect, find_boxes
from varisheet.generator.output.pdf.form_fields import MARK_KEYS

Fault = Literal["", "damaged", "password", "too_many_pages", "too_slow"]

_MOST_TEXT, _MOST_PARENTS = 20_000, 8
_TEXT_NOTES = ("/FreeText", "/Text")
_DRAWN_NOTES = ("/Ink", "/Stamp", "/Line", "/PolyLine")
_SEVERAL_DIGITS = re.compile(r"[0-9][.,][0-9]|[0-9]{3}")
_SHOWS_TEXT = re.compile(rb"[^(<\s]\s*[)>]\s*\]?\s*T[jJ]")


@dataclass
class PdfContents:
    """Plain data, which passes from one process to another as JSON."""

    fault: Fault = ""
    mark: list[str] = field(default_factory=list)
    """The fields of a `SheetMark`, unless the viewer has dropped them."""
    text: str = ""
    is_picture: bool = False
    answers: dict[str, list[str]] = field(default_factory=dict)
    """For each label that has a box or a field, the texts found there."""
    unclear: list[str] = field(default_factory=list)
    """The labels whose text may be meant for another box, or whose box has something that is no text."""
    loose_notes: list[str] = field(default_factory=list)
    """Text that was added away from all the boxes."""


def read_pdf(data: bytes, labels: Collection[str]) -> PdfContents:
    try:
        with pikepdf.open(io.BytesIO(data)) as pdf:
            if len(pdf.pages) > MAX_PDF_PAGES:
                return PdfContents("too_many_pages")
            with pdfium.PdfDocument(data) as drawn:
                return _Reader(pdf, list(map(DrawnPage, drawn)), labels).contents
    except pikepdf.PasswordError:
        return PdfContents("password")
    except Exception:  # two libraries, each with many ways to fail on a broken file
        return PdfContents("damaged")


class _Reader:
    def __init__(self, pdf: pikepdf.Pdf, pages: list[DrawnPage], labels: Collection[str]) -> None:
        self._pages, self._labels, self._boxes = pages, labels, find_boxes(pages, labels)
        self._drawn_on: set[str] = set()
        info = pdf.trailer.get("/Info") or pikepdf.Dictionary()
        text = "\n".join(page.text.get_text_range()[:_MOST_TEXT] for page in pages)
        covered = (sum(map(page.size.overlap, page.images)) / page.size.overlap(page.size) for page in pages)
        self.contents = PdfContents(
            mark=[_text(info[key]) for key in MARK_KEYS] if all(key in info for key in MARK_KEYS) else [],
            text=text,
            is_picture=not text.strip() or any(share > 1 / 2 for share in covered),
            answers={label: [] for label in self._boxes},
        )
        # Viewers differ in whether they keep a value with the form or with the page.
        for listed in (pdf.Root.get("/AcroForm") or pikepdf.Dictionary()).get("/Fields", ()):
            self._add_field(listed)
        for number, page in enumerate(pdf.pages):
            for note in filter(None, page.obj.get("/Annots", ())):
                self._add_note(number, note)
        for number in {box.page for box in self._boxes.values()}:
            self._add_printed(number)
        self.contents.unclear += [label for label in self._drawn_on if not self.contents.answers[label]]

    def _put(self, label: str, text: str) -> None:
        found = self.contents.answers.setdefault(label, [])
        if text and "".join(text.split()) not in ("".join(known.split()) for known in found):
            found.append(text)

    def _add_field(self, widget: Any) -> None:
        label = _inherited(widget, "/T")
        if label in self._labels:
            self._put(label, _inherited(widget, "/V"))
            appearance = (widget.get("/AP") or pikepdf.Dictionary()).get("/N")
            if isinstance(appearance, pikepdf.Stream) and _SHOWS_TEXT.search(appearance.read_bytes()):
                self._drawn_on.add(label)

    def _add_note(self, page: int, note: Any) -> None:
        kind = str(note.get("/Subtype"))
        if kind == "/Widget" and _inherited(note, "/T") in self._labels:
            self._add_field(note)
            return
        if kind not in ("/Widget", *_TEXT_NOTES, *_DRAWN_NOTES) or "/Rect" not in note:
            return
        rich = re.sub("<[^<>]*>", " ", _text(note.get("/RC")).replace("<sup>", "^"))
        text = _inherited(note, "/V") if kind == "/Widget" else _text(note.get("/Contents")) or rich.strip()
        edges = pikepdf.Rectangle(note.Rect)
        rect = Rect(edges.llx, edges.lly, edges.urx, edges.ury)
        covered = self._covered(page, rect)
        if kind in _DRAWN_NOTES or not text:
            self._drawn_on.update(covered if kind != "/Widget" else ())
        elif not covered:
            if not self._put_beside(page, rect, text):
                self.contents.loose_notes.append(text)
        else:
            for label in covered:
                self._put(label, text)
            self.contents.unclear += covered if len(covered) > 1 else []

    def _put_beside(self, page: int, rect: Rect, text: str) -> bool:
        """Give a number on a box's line to that box, as it may answer or correct it. False if on none."""
        middle = (rect.bottom + rect.top) / 2
        for label, box in self._boxes.items():
            if box.page == page and box.rect.bottom < middle < box.rect.top and re.search("[0-9]", text):
                self._put(label, Message("submissions.pdf_beside", text=text))
                self.contents.unclear.append(label)
                return True
        return False

    def _covered(self, page: int, rect: Rect) -> list[str]:
        """Find the box that a note lies over, or all of them if none has most of it."""
        shared = {label: box.rect.overlap(rect) for label, box in self._boxes.items() if box.page == page}
        most = max(shared.values(), default=0)
        return [label for label, area in shared.items() if area > 0.7 * most]

    def _add_printed(self, number: int) -> None:
        """Read what has become part of the page, as the fields do when a sheet is printed to PDF."""
        page = self._pages[number]
        runs = list(_runs_of_text(page))
        for label, box in self._boxes.items():
            if box.page == number:
                inside = (text for text, letters in runs if any(map(box.rect.holds_centre_of, letters)))
                self._put(label, " ".join("".join(inside).split()))
                if _is_drawn_on(box, page):
                    self._drawn_on.add(label)
        # Of the page's own text, only a unit stands to the right of the boxes.
        edge = max(box.rect.right for box in self._boxes.values())
        for text, letters in runs:
            if letters and letters[0].left > edge and _SEVERAL_DIGITS.search(text):
                self._put_beside(number, letters[0], text.strip())


def _runs_of_text(page: DrawnPage) -> Iterator[tuple[str, list[Rect]]]:
    """Yield each piece of text that was drawn in one go, so that one which overflows its box stays whole."""
    runs: defaultdict[int, tuple[list[str], list[Rect]]] = defaultdict(lambda: ([], []))
    run = 0
    for index in range(min(page.text.count_chars(), _MOST_TEXT)):
        letter = chr(raw.FPDFText_GetUnicode(page.text, index) or 0xFFFD)
        if drawn := None if letter.isspace() else raw.FPDFText_GetTextObject(page.text, index):
            run = addressof(drawn.contents)
            runs[run][1].append(Rect(*page.text.get_charbox(index)))
        runs[run][0].append(
            "-" if letter in "\x02\ufffe" else letter
        )  # PDFium's mark of a hyphen at a line's end
    for letters, places in runs.values():
        yield "".join(letters).encode("utf-16", "surrogatepass").decode("utf-16", "replace"), places


def _is_drawn_on(box: Box, page: DrawnPage) -> bool:
    """Tell whether a box has handwriting or a picture in it. Its own frame and background do not count."""
    rect = box.rect
    middle = Rect(rect.left + 2, rect.bottom + 2, rect.right - 2, rect.top - 2)
    strokes = (path for path in page.paths if abs(path.width - rect.width) > rect.width / 10)
    return any(map(middle.holds_centre_of, strokes)) or any(map(middle.overlap, page.images))


def _inherited(widget: Any, key: str) -> str:
    for _ in range(_MOST_PARENTS):
        if not isinstance(widget, pikepdf.Dictionary):
            break
        if text := _text(widget.get(key)):
            return text
        widget = widget.get("/Parent")
    return ""


def _text(value: Any) -> str:
    if isinstance(value, pikepdf.Stream):
        value = pikepdf.String(value.read_bytes())
    is_text = isinstance(value, pikepdf.String) or not isinstance(value, pikepdf.Object | None)
    return " ".join(str(value)[: MAX_CELL_LENGTH + 1].split()) if is_text else ""
