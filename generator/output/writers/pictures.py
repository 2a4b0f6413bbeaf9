"""A figure as a file of its own, drawn by Typst so that its labels look as they do on paper."""

from varisheet.generator.documents.blocks import Image, Picture
from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.output.writers.embedded_typst import compile_typst
from varisheet.generator.output.writers.image_files import image_file
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.typst import TypstWriter

PIXELS_PER_INCH = 192


def svg_of(figure: Figure, style: Style) -> bytes:
    """Draw a figure as SVG that needs no fonts."""
    return compile_typst(_figure_source(figure, style), format="svg")


def png_of(shown: Picture | Image, style: Style) -> bytes:
    if isinstance(shown, Image):
        return image_file(shown.path, ())[0]
    return compile_typst(_figure_source(shown.figure, style), format="png", ppi=PIXELS_PER_INCH)


def _figure_source(figure: Figure, style: Style) -> str:
    writer = TypstWriter(style)
    page = "#set page(width: auto, height: auto, margin: 1mm, footer: none, header: none, fill: white)\n"
    return f"{writer.preamble(compact=True)}{page}#{writer.drawing(figure)}"
