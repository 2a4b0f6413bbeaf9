"""The built-in exercises as students work them on paper, written without sight of the product's solutions.

`ROUTES` gives each exercise's routes by its id. A route is `route(g, line) -> {answer name: value}`:

- `g` holds the givens by their catalogue names. Givens, lines and answers are all in coherent SI units.
  For a family it also holds the structural choices, as text. The answer to a choice is its option's text.
- `line(name, value)` writes down one result and returns the value to carry on with, so a test can falsify it.
  A route uses each name once, and writes each answer under the answer's own name.

A slip can leave an equation with no real root. The route then raises ValueError: that student is stuck.
The routes are model-written, not taken from real scripts.
"""

from collections.abc import Callable

from . import axial, bending, families, rotating, sections_and_beams, stress, torsion

ROUTES: dict[str, list[Callable]] = (
    torsion.ROUTES
    | rotating.ROUTES
    | bending.ROUTES
    | families.ROUTES
    | axial.ROUTES
    | sections_and_beams.ROUTES
    | stress.ROUTES
)
FAMILIES = {*families.ROUTES, "bar-stepped", "truss", "column-buckling", "beam-determinate"}
