"""Shafts, beams and rotating bodies for exercises in strength of materials. See docs/mechanics.md."""

from varisheet.generator.mechanics.materials import material
from varisheet.generator.mechanics.sections import Circle, Rectangle, Strips, Tube

__all__ = ["Circle", "Rectangle", "Strips", "Tube", "material"]
