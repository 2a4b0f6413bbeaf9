"""Splitting an engine's PDF into documents, and binding documents into one PDF."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Pdf

from varisheet.generator.pdf.engines import Run
from varisheet.generator.record.folder import digest
from varisheet.generator.writers.typst import END_MARK

_FONT_SET = "/VarisheetFonts"
"""Documents with the same value here came from one engine run, so their fonts are the same."""


def split(run: Run, titles: Sequence[str]) -> list[bytes]:
    with pikepdf.open(io.BytesIO(run.pdf)) as whole:
        pages = [page.obj for page in whole.pages]
        starts = run.starts or _first_pages(whole, pages)
        if len(starts) != len(titles):
            raise ValueError(f"expected {len(titles)} documents in the PDF, but found {len(starts)}")
        font_set = digest(run.pdf)
        documents = []
        for start, end, title in zip(starts, [*starts[1:], len(pages)], titles, strict=True):
            with Pdf.new() as part:
                copies = [part.copy_foreign(page) for page in pages[start:end]]
                documents.append(_saved(part, copies, {"/Title": title, _FONT_SET: font_set}))
        return documents


def bind(files: Iterable[Path | bytes], title: str) -> bytes:
    """Each document starts on an odd page, so on a new sheet of paper when printed two-sided."""
    with Pdf.new() as whole:
        pages: list[Any] = []
        fonts: dict[tuple[str, ...], Any] = {}
        for file in files:
            if len(pages) % 2:
                blank = Dictionary(Type=Name.Page, MediaBox=pages[-1].MediaBox, Resources=Dictionary())
                pages.append(whole.make_indirect(blank))
            with pikepdf.open(io.BytesIO(file if isinstance(file, bytes) else file.read_bytes())) as document:
                pages += _copied_pages(document, whole, fonts)
        return _saved(whole, pages, {"/Title": title})


def _copied_pages(document: Pdf, whole: Pdf, fonts: dict[tuple[str, ...], Any]) -> list[Any]:
    """A font that `whole` already has is not copied again, which keeps a class's file small."""
    font_set = str(document.docinfo.get(_FONT_SET, id(document)))
    pages = [page.obj for page in document.pages]
    tables = []
    for page in pages:
        table = {}
        for name, font in page.Resources.get("/Font", {}).items():
            key = font_set, name, str(font.get("/BaseFont", font.objgen))
            if key not in fonts:
                fonts[key] = whole.copy_foreign(font)
            table[name] = fonts[key]
        tables.append(table)
    for page in pages:
        page.Resources = Dictionary(
            {name: value for name, value in page.Resources.items() if name != "/Font"}
        )
    copies = [whole.copy_foreign(page) for page in pages]
    for copy, table in zip(copies, tables, strict=True):
        copy.Resources.Font = Dictionary(table)
    return copies


def _first_pages(pdf: Pdf, pages: list[Any]) -> list[int]:
    numbers = {page.objgen: number for number, page in enumerate(pages)}
    marks = [item for item in pdf.open_outline().root if item.title == END_MARK]
    return [0, *(numbers[item.obj.Dest[0].objgen] + 1 for item in marks if item.obj is not None)][:-1]


def _saved(pdf: Pdf, pages: list[Any], info: dict[str, str]) -> bytes:
    # Adding pages one by one would take time that grows with the square of their number.
    tree = pdf.Root.Pages
    for page in pages:
        page.Parent = tree
    tree.Kids, tree.Count = Array(pages), len(pages)
    pdf.trailer.Info = pdf.make_indirect(Dictionary(info))
    saved = io.BytesIO()
    pdf.save(
        saved,
        min_version="1.7",
        deterministic_id=True,
        fix_metadata_version=False,
        compress_streams=False,
        stream_decode_level=pikepdf.StreamDecodeLevel.none,
    )
    return saved.getvalue()
