"""Running the PDF engines and the command line in tests."""

import io
import shutil
import unicodedata

import pypdf
import pytest

from varisheet.cli import main

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
each_engine = pytest.mark.parametrize("engine", ["typst", pytest.param("latex", marks=needs_latex)])


def pdf_pages(pdf):
    """The text of each page of a PDF, given as a path or as bytes."""
    reader = pypdf.PdfReader(io.BytesIO(pdf) if isinstance(pdf, bytes) else pdf)
    return [unicodedata.normalize("NFKC", page.extract_text()) for page in reader.pages]


def squeezed(text):
    """Engines place words, not spaces, so text is compared without them."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def pdf_text(pdf):
    return squeezed("".join(pdf_pages(pdf)))


def run(*arguments):
    """The exit status of `varisheet ARGUMENTS`."""
    with pytest.raises(SystemExit) as stop:
        main([str(argument) for argument in arguments])
    return stop.value.code
