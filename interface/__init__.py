"""Varisheet: a different exercise sheet for every student, with worked keys and automatic grading.

The names here and in `varisheet.mechanics` are the public interface; docs/commands.md describes each.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from varisheet.generator.authoring.check import check as check
    from varisheet.generator.authoring.solve import solve as solve
    from varisheet.generator.base.messages import VarisheetError as VarisheetError
    from varisheet.generator.documents.figures.diagram import Curve as Curve
    from varisheet.generator.documents.figures.diagram import Diagram as Diagram
    from varisheet.generator.documents.figures.figure import Figure as Figure
    from varisheet.generator.generate import generate as generate
    from varisheet.generator.model.exercise import Exercise as Exercise
    from varisheet.generator.model.family import family as family
    from varisheet.generator.model.library import list_exercises as list_exercises
    from varisheet.generator.model.text import Text as Text
    from varisheet.generator.model.values import grid as grid
    from varisheet.grader.demo import demo as demo
    from varisheet.grader.grading import grade as grade
    from varisheet.grader.term.totals import totals as totals

# A name is imported when first used, so that `varisheet --help` does not wait for SymPy.
_HOMES = {
    "Curve": "generator.documents.figures.diagram",
    "Diagram": "generator.documents.figures.diagram",
    "Exercise": "generator.model.exercise",
    "Figure": "generator.documents.figures.figure",
    "Text": "generator.model.text",
    "VarisheetError": "generator.base.messages",
    "check": "generator.authoring.check",
    "demo": "grader.demo",
    "family": "generator.model.family",
    "generate": "generator.generate",
    "grade": "grader.grading",
    "grid": "generator.model.values",
    "list_exercises": "generator.model.library",
    "solve": "generator.authoring.solve",
    "totals": "grader.term.totals",
}

if not TYPE_CHECKING:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'varisheet' has no attribute '{name}'")
        return getattr(import_module(f"varisheet.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(_HOMES)
