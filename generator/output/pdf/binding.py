"""Splitting an engine's PDF into documents, and binding documents into one PDF."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Pdf

from varisheet.generator.base.messages import BuildError
from varisheet.generator.files.digests import digest
from varisheet.generator.output.pdf.engines import Run
from varisheet.generator.output.writers.typst import END_MARK

_SHARED = ("/Font", "/XObject")
_RUN = "/VarisheetRun"
"""Documents with the same value here came from one engine run, so their fonts are the same."""


def split(run: Run, titles: Sequence[str]) -> list[bytes]:
    with pikepdf.open(io.BytesIO(run.pdf)) as whole:
        pages = [page.obj for page in whole.pages]
        starts = run.starts or _first_pages(whole, pages)
        if len(starts) != len(titles):
            raise BuildError("output.cannot_split", expected=len(titles), found=len(starts))
        run_id = digest(run.pdf)
        documents = []
        for start, end, title in zip(starts, [*starts[1:], len(pages)], titles, strict=True):
            with Pdf.new() as part:
                copies = [part.copy_foreign(page) for page in pages[start:end]]
                documents.append(_saved(part, copies, {"/Title": title, _RUN: run_id}))
        return documents


def bind(files: Iterable[Path | bytes], title: str, apart: bool = True) -> bytes:
    """Join PDFs. If `apart`, each starts on an odd page, and so on a new sheet of paper."""
    with Pdf.new() as whole:
        pages: list[Any] = []
        known: dict[tuple[str, ...], Any] = {}
        for file in files:
            if apart and len(pages) % 2:
                blank = Dictionary(Type=Name.Page, MediaBox=pages[-1].MediaBox, Resources=Dictionary())
                pages.append(whole.make_indirect(blank))
            with pikepdf.open(io.BytesIO(file if isinstance(file, bytes) else file.read_bytes())) as document:
                pages += _copied_pages(document, whole, known)
        return _saved(whole, pages, {"/Title": title})


def _copied_pages(document: Pdf, whole: Pdf, known: dict[tuple[str, ...], Any]) -> list[Any]:
    """Copy the pages into `whole`, but no font or image that it has, which keeps a class's file small."""
    run = str(document.docinfo.get(_RUN, id(document)))

    def shared(kind: str, name: str, resource: Any) -> Any:
        if kind == "/Font":
            # pdfTeX uses one base font with several encodings, but names each alike throughout a run.
            encoding = "" if resource.get("/Subtype") == Name.Type0 else name
            key = run, encoding, str(resource.get("/BaseFont", resource.objgen))
        elif resource.get("/Subtype") == Name.Image:
            layers = [resource, resource.SMask] if "/SMask" in resource else [resource]
            key = run, str(resource.Width), digest(*(layer.read_raw_bytes() for layer in layers))
        else:
            return whole.copy_foreign(resource)
        if key not in known:
            known[key] = whole.copy_foreign(resource)
        return known[key]

    pages = [page.obj for page in document.pages]
    tables = [
        {
            kind: {name: shared(kind, name, one) for name, one in page.Resources.get(kind, {}).items()}
            for kind in _SHARED
        }
        for page in pages
    ]
    for page in pages:
        own = {kind: value for kind, value in page.Resources.items() if kind not in _SHARED}
        page.Resources = Dictionary(own)
        if "/Annots" in page:  # a class's sheets name their fields alike, and are joined only to be printed
            page.Annots = Array([one for one in page.Annots if one.get("/Subtype") != Name.Widget])
    copies = [whole.copy_foreign(page) for page in pages]
    for copy, table in zip(copies, tables, strict=True):
        for kind, resources in table.items():
            copy.Resources[kind] = Dictionary(resources)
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
    return as_bytes(pdf)


def as_bytes(pdf: Pdf) -> bytes:
    """Save a PDF so that the same contents give the same bytes, and no stream is packed again."""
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
