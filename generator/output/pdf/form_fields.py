"""Making a typeset sheet fillable: a text field in each answer box, and a note of whose sheet it is."""

import io
from collections.abc import Collection, Mapping
from typing import NamedTuple

import pikepdf
import pypdfium2 as pdfium
from pikepdf import Array, Dictionary, Name, Pdf

from varisheet.generator.files.digests import digest
from varisheet.generator.output.pdf.answer_boxes import Box, DrawnPage, Rect, find_boxes
from varisheet.generator.output.pdf.binding import as_bytes

_STYLE = "/Helv 10 Tf 0 g"
_PRINTED, _NOT_SPELL_CHECKED = 1 << 2, 1 << 22
_SIDE_MARGIN, _FRAME = 2.5, 0.8


class SheetMark(NamedTuple):
    """Whose sheet a file is. It is kept in the PDF's own properties, under `MARK_KEYS`."""

    student: str
    code: str
    homework: str


MARK_KEYS = SheetMark("/VarisheetStudent", "/VarisheetVariant", "/VarisheetHomework")


def with_fields(
    sheet: bytes, questions: Mapping[str, str], mark: SheetMark, known: dict[str, dict[str, Box]]
) -> tuple[bytes, list[str]]:
    """Add a field for each label of `questions`, whose text it shows on hovering.

    Also returns the labels for which the pages have no box. Most sheets of a class differ only in their text,
    so `known` gathers where the boxes are in each drawing.
    """
    with pikepdf.open(io.BytesIO(sheet)) as pdf:
        drawing = digest(*questions, *map(_drawing, pdf.pages))
        if drawing not in known:
            known[drawing] = _find_boxes(sheet, questions)
        boxes = known[drawing]
        fields = []
        for label, (number, rect) in boxes.items():
            page = pdf.pages[number].obj
            fields.append(_field(pdf, page, label, questions[label], rect))
            page.Annots = Array([*page.get("/Annots", ()), fields[-1]])
        font = Dictionary(
            Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica, Encoding=Name.WinAnsiEncoding
        )
        resources = Dictionary(Font=Dictionary(Helv=pdf.make_indirect(font)))
        pdf.Root.AcroForm = pdf.make_indirect(Dictionary(Fields=Array(fields), DA=_STYLE, DR=resources))
        for key, value in zip(MARK_KEYS, mark, strict=True):
            pdf.docinfo[key] = value
        return as_bytes(pdf), [label for label in questions if label not in boxes]


def _drawing(page: pikepdf.Page) -> bytes:
    """Return a page's instructions, less those that print text."""
    contents = page.obj.Contents
    streams = list(contents) if isinstance(contents, Array) else [contents]
    *pieces, last = b"".join(stream.read_bytes() for stream in streams).split(b"\nET\n")
    before_text = (piece.rpartition(b"\nBT")[0] or piece for piece in pieces)
    # Typst gives the place of a text on the line before it.
    lines = (piece.rpartition(b"\n") for piece in before_text)
    return b"".join(start if end.endswith(b" scn") else start + end for start, _, end in lines) + last


def _find_boxes(sheet: bytes, labels: Collection[str]) -> dict[str, Box]:
    with pdfium.PdfDocument(sheet) as drawn:
        return find_boxes(list(map(DrawnPage, drawn)), labels)


def _field(pdf: Pdf, page: pikepdf.Object, label: str, question: str, box: Rect) -> pikepdf.Object:
    inner = Rect(box.left + _SIDE_MARGIN, box.bottom + _FRAME, box.right - _SIDE_MARGIN, box.top - _FRAME)
    size = [0, 0, round(inner.width, 2), round(inner.height, 2)]
    blank = pdf.make_stream(
        b"/Tx BMC EMC", Type=Name.XObject, Subtype=Name.Form, BBox=size, Resources=Dictionary()
    )
    widget = Dictionary(
        Type=Name.Annot,
        Subtype=Name.Widget,
        FT=Name.Tx,
        T=label,
        TU=question,
        P=page,
        Rect=[round(edge, 2) for edge in inner],
        F=_PRINTED,
        Ff=_NOT_SPELL_CHECKED,
        DA=_STYLE,
        AP=Dictionary(N=blank),
    )
    return pdf.make_indirect(widget)
