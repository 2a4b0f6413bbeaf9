"""Figures and images as PNG, for systems that take nothing else."""

from varisheet.generator.documents.blocks import Image, Picture
from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.output.writers.embedded_typst import compile_typst
from varisheet.generator.output.writers.image_files import image_file
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.svg import figure_source

PIXELS_PER_INCH = 192


def png_of(shown: Figure | Picture | Image, style: Style) -> bytes:
    if isinstance(shown, Image):
        return image_file(shown.path, ())[0]
    figure = shown.figure if isinstance(shown, Picture) else shown
    return compile_typst(figure_source(figure, style), format="png", ppi=PIXELS_PER_INCH)
