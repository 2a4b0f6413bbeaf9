"""A figure as SVG that needs no fonts."""

from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.output.writers.embedded_typst import compile_typst
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.typst import TypstWriter


def svg_of(figure: Figure, style: Style) -> bytes:
    """Typst draws the labels as outlines, so they look as they do on paper."""
    return compile_typst(figure_source(figure, style), format="svg")


def figure_source(figure: Figure, style: Style) -> str:
    writer = TypstWriter(style)
    page = "#set page(width: auto, height: auto, margin: 1mm, footer: none, header: none, fill: white)\n"
    return f"{writer.preamble(compact=True)}{page}#{writer.drawing(figure)}"
