"""The slope and the deflection of a cantilever under two loads, by superposition."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam

ex = Exercise(
    "beam-deflection",
    title=Text(en="Deflection by superposition", cs="Průhyb metodou superpozice"),
    statement=Text(
        en="""A cantilever of bending stiffness $EJ$ carries the uniform load $q$ from A to B, and the force
        $F$ at its tip. Solve by superposition. Neglect the beam's own weight and the effect of shear.""",
        cs="""Vetknutý nosník s ohybovou tuhostí $EJ$ nese mezi body A a B rovnoměrné zatížení $q$ a na volném
        konci sílu $F$. Řešte superpozicí. Vlastní tíhu a vliv posouvající síly zanedbejte.""",
    ),
)

a = ex.given("a", grid(1, 2.5, 0.1), "m", example=1.8)
b = ex.given("b", grid(0.4, 1.4, 0.1), "m", example=0.8)
q = ex.given("q", grid(4, 24, 0.5), "kN/m", example=12)
F = ex.given("F", grid(1, 10, 0.2), "kN", example=4)
EI = ex.given("EI", grid(2000, 18000, 200), "kN*m^2", example=5800)

beam = Beam(ex, EI=EI, method="superposition", force_unit="kN")
beam.clamp("A")
beam.segment(a, distributed=q)
beam.point("B")
beam.segment(b)
beam.force(F, at="C")

w_B = beam.deflection("B", ask=Text(en="The deflection at B", cs="Průhyb v bodě B"))
straight = Text(
    en="""The load $q$ leaves the part BC straight. So it gives C the slope that B has, and the deflection of
    B plus that slope times $b$:""",
    cs="""Od zatížení $q$ zůstává část BC přímá. Bod C má tedy od něj stejné natočení jako bod B a průhyb
    větší o součin tohoto natočení a délky $b$:""",
)
ex.explain(straight, r"\frac{q\,a^4}{8\,EJ} + \frac{q\,a^3}{6\,EJ}\,b = \frac{q\,a^3\,(3\,a + 4\,b)}{24\,EJ}")
phi_C = beam.slope("C", unit="deg", ask=Text(en="The slope at C", cs="Natočení v bodě C"))
w_max = beam.deflection("C", "w_max", ask=Text(en="The greatest deflection", cs="Největší průhyb"))
ex.route(w_max, w_B + phi_C * b - F * b**3 / (6 * EI))
beam.diagrams()

ex.heading(Text(en="Conclusion", cs="Závěr"))
end = Text(
    en="The beam slopes down all along, so its deflection is greatest at the tip: {{w_max}}.",
    cs="Nosník klesá po celé délce, průhyb je tedy největší na volném konci: {{w_max}}.",
)
ex.explain(end)

hint = Text(
    en="The load $q$ also turns the section B, so the straight part beyond it goes on falling.",
    cs="Zatížení $q$ průřez B také natočí, takže přímá část za ním dále klesá.",
)
ex.mistake(w_max, "turn_forgotten", w_max - q * a**3 * b / (6 * EI), hint=hint)

ex.require(w_max > 2, w_max < (a + b) / 200)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
