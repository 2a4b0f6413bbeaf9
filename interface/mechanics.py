"""Bodies, sections and materials for exercises in strength of materials. See docs/mechanics.md."""

from varisheet.generator.mechanics.bars.bar import Bar
from varisheet.generator.mechanics.beams.beam import Beam
from varisheet.generator.mechanics.materials import material
from varisheet.generator.mechanics.rotating.body import Disc, Rotor
from varisheet.generator.mechanics.sections.composite import Composite
from varisheet.generator.mechanics.sections.cross_section import CrossSection
from varisheet.generator.mechanics.sections.rolled import Rolled
from varisheet.generator.mechanics.sections.shapes import Circle, Rectangle, Strips, Tube
from varisheet.generator.mechanics.shafts.shaft import Shaft
from varisheet.generator.mechanics.sketch import Sketch
from varisheet.generator.mechanics.stress_states.plane_stress import PlaneStress
from varisheet.generator.mechanics.trusses.truss import Truss

__all__ = [
    "Bar",
    "Beam",
    "Circle",
    "Composite",
    "CrossSection",
    "Disc",
    "PlaneStress",
    "Rectangle",
    "Rolled",
    "Rotor",
    "Shaft",
    "Sketch",
    "Strips",
    "Truss",
    "Tube",
    "material",
]
