"""The Typst compiler that is installed with Varisheet."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import typst

TEXT_FONTS = '("New Computer Modern", "Libertinus Serif")'
TIGHT_PAGE = "#set page(width: auto, height: auto, margin: 0pt, fill: none)\n"
_fonts = cache(typst.Fonts)


@contextmanager
def scratch_folder(files: Mapping[str, bytes]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="varisheet-", ignore_cleanup_errors=True) as name:
        for relative, data in files.items():
            path = Path(name, relative)
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(data)
        yield Path(name)


def compile_typst(source: str, assets: Mapping[str, bytes] | None = None, **options: Any) -> Any:
    """Compile a source that can read `assets` and no other file. Raises `typst.TypstError`."""
    with scratch_folder({**(assets or {}), "main.typ": source.encode()}) as folder:
        # A fixed date makes the same source give the same bytes.
        return typst.compile(
            str(folder / "main.typ"),
            root=str(folder),
            font_paths=_fonts(),
            pdf_tags=False,
            timestamp=0,
            **options,
        )


def string(text: str) -> str:
    """Quote text as a Typst string."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def has_glyphs(text: str) -> bool:
    """Tell whether the fonts have every letter, by making an archival PDF, which may lack none."""
    try:
        compile_typst(f"#set text(font: {TEXT_FONTS})\n#{string(text)}", pdf_standards=["a-2b"])
    except typst.TypstError:
        return False
    return True


def word_picture(word: str) -> bytes:
    """Typeset a word as a PDF 1.5 em high, with the baseline 0.4 em from its bottom."""
    setting = f"#set text(font: {TEXT_FONTS}, size: 10pt, top-edge: 11pt, bottom-edge: -4pt)\n"
    return compile_typst(f"{TIGHT_PAGE}{setting}#{string(word)}", pdf_standards=["1.5"])
