"""Shafts, beams and rotating bodies for exercises in strength of materials. See docs/mechanics.md."""

from varisheet.generator.mechanics.beams.beam import Beam
from varisheet.generator.mechanics.materials import material
from varisheet.generator.mechanics.rotating.body import Disc, Rotor
from varisheet.generator.mechanics.sections import Circle, Rectangle, Strips, Tube
from varisheet.generator.mechanics.shafts.shaft import Shaft

__all__ = ["Beam", "Circle", "Disc", "Rectangle", "Rotor", "Shaft", "Strips", "Tube", "material"]
