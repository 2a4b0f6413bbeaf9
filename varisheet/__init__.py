"""Varisheet: a different exercise sheet for every student, with worked keys and automatic grading.

The names here and in `varisheet.mechanics` are the public interface; docs/python.md describes each.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from varisheet.generator.authoring.check import check
    from varisheet.generator.authoring.solve import solve
    from varisheet.generator.errors import VarisheetError
    from varisheet.generator.figures.diagram import Curve, Diagram
    from varisheet.generator.figures.figure import Figure
    from varisheet.generator.generation import generate
    from varisheet.generator.library import list_exercises
    from varisheet.generator.model.exercise import Exercise
    from varisheet.generator.model.text import Text
    from varisheet.generator.model.values import grid
    from varisheet.grader.demo import demo
    from varisheet.grader.grading import grade

__all__ = [
    "Curve",
    "Diagram",
    "Exercise",
    "Figure",
    "Text",
    "VarisheetError",
    "check",
    "demo",
    "generate",
    "grade",
    "grid",
    "list_exercises",
    "solve",
]

# Python started in a checkout finds this folder first, whose parts lie beside it, not inside.
_CHECKOUT = Path(__file__).parent.parent
if (_CHECKOUT / "generator" / "generation.py").is_file():
    __path__.append(str(_CHECKOUT))

# A name is imported when first used, so that `varisheet --help` does not wait for SymPy.
_HOMES = {
    "Curve": "generator.figures.diagram",
    "Diagram": "generator.figures.diagram",
    "Exercise": "generator.model.exercise",
    "Figure": "generator.figures.figure",
    "Text": "generator.model.text",
    "VarisheetError": "generator.errors",
    "check": "generator.authoring.check",
    "demo": "grader.demo",
    "generate": "generator.generation",
    "grade": "grader.grading",
    "grid": "generator.model.values",
    "list_exercises": "generator.library",
    "solve": "generator.authoring.solve",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'varisheet' has no attribute '{name}'")
        return getattr(import_module(f"varisheet.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
