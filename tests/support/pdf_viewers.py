"""What students do to their sheets, by programs that share no code with the one that made the fields."""

import ctypes
import io
import subprocess

import pypdf
import pypdfium2 as pdfium
from pypdf.annotations import FreeText
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject
from pypdfium2 import raw


def saved(document):
    data = io.BytesIO()
    (document.write if isinstance(document, pypdf.PdfWriter) else document.save)(data)
    return data.getvalue()


def opened(sheet):
    return pypdf.PdfWriter(clone_from=io.BytesIO(sheet))


def fields(sheet):
    """The page and the rectangle of each field, by name, of a PDF given as a path or as bytes."""
    pages = enumerate(pypdf.PdfReader(io.BytesIO(sheet) if isinstance(sheet, bytes) else sheet).pages)
    widgets = [(number, note.get_object()) for number, page in pages for note in page.get("/Annots", ())]
    return {one["/T"]: (number, list(map(float, one["/Rect"]))) for number, one in widgets if "/T" in one}


def filled_by_pypdf(sheet, answers):
    writer = opened(sheet)
    writer.update_page_form_field_values(None, answers, auto_regenerate=False)
    return saved(writer)


def typed_in_pdfium(sheet, answers):
    """Click into each field and type, key by key, as in Chrome."""
    with pdfium.PdfDocument(sheet) as document:
        document.init_forms()
        pages, form = list(document), document.formenv
        for label, (number, (left, bottom, right, top)) in fields(sheet).items():
            page = pages[number]
            for click in (raw.FORM_OnLButtonDown, raw.FORM_OnLButtonUp):
                click(form, page, 0, (left + right) / 2, (bottom + top) / 2)
            for letter in answers.get(label, ""):
                raw.FORM_OnChar(form, page, ord(letter), 0)
            raw.FORM_ForceToKillFocus(form)
        return saved(document)


def annotated(sheet, answers, shift=(0, 0)):
    """Place each answer as a text over its box, moved by `shift`."""
    writer, (x, y) = opened(sheet), shift
    for label, text in answers.items():
        number, (left, bottom, _, top) = fields(sheet)[label]
        writer.add_annotation(
            number, FreeText(text=text, rect=(left + x, bottom + y, left + x + 60, top + y))
        )
    return saved(writer)


def written_on(sheet, label):
    """Draw a stroke of a pen in a box."""
    writer, (number, rect) = opened(sheet), fields(sheet)[label]
    edges = ArrayObject(map(FloatObject, rect))
    ink = {"/Subtype": NameObject("/Ink"), "/Rect": edges, "/InkList": ArrayObject([edges])}
    writer.add_annotation(number, DictionaryObject({NameObject(key): value for key, value in ink.items()}))
    return saved(writer)


def without_properties(sheet, pages=None):
    """Copy the pages into a new file, as some viewers save."""
    writer = pypdf.PdfWriter()
    writer.append(io.BytesIO(sheet), pages=pages)
    return saved(writer)


def printed_by_pdfium(sheet, shrunk=False):
    """Make the fields part of the pages, and put those into a new file, as Chrome prints."""
    with pdfium.PdfDocument(sheet) as document:
        for page in document:
            raw.FPDFPage_Flatten(page, raw.FLAT_PRINT)
        flat = saved(document)
    with pdfium.PdfDocument(flat) as document:
        size = (420, 595) if shrunk else document[0].get_size()
        one = ctypes.c_size_t(1)
        return saved(pdfium.PdfDocument(raw.FPDF_ImportNPagesToOne(document, *size, one, one)))


def printed_by_poppler(sheet):
    """Print on Letter paper through Cairo, as the viewers of Linux do. Every glyph is placed anew."""
    command = ["pdftocairo", "-pdf", "-paper", "letter", "-", "-"]
    return subprocess.run(command, input=sheet, capture_output=True, check=True).stdout


def scanned(sheet):
    with pdfium.PdfDocument(sheet) as document:
        document.init_forms()
        first, *others = [page.render(scale=1).to_pil().convert("L") for page in document]
    first.save(data := io.BytesIO(), "PDF", save_all=True, append_images=others)
    return data.getvalue()
