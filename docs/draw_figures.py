"""Redraw the figures of the catalogue and the page's gallery: `python docs/draw_figures.py` in a clone."""

from pathlib import Path

from varisheet import Figure, list_exercises
from varisheet.generator.documents.figures.figure import relabelled
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.model.notation import Symbols
from varisheet.generator.output.writers.pictures import svg_of
from varisheet.generator.output.writers.style import Style
from varisheet.generator.wording import load_wording

FIGURES = Path(__file__).parents[1] / "exercises" / "figures"


def main() -> None:
    style = Style(load_wording("en"))
    for entry in list_exercises():
        definition = load_exercise(entry.id).definition
        first = definition.figures[0]
        drawn = first if isinstance(first, Figure) else first()
        figure = relabelled(drawn, Symbols(definition, "international").markup)
        (FIGURES / f"{entry.id}.svg").write_bytes(svg_of(figure, style))


if __name__ == "__main__":
    main()
