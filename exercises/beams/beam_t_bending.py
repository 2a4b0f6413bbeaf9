"""A T-beam with an overhang, whose tension and compression peak in different sections."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Composite, Rectangle

ex = Exercise(
    "beam-t-bending",
    title=Text(en="T-beam with an overhang", cs="Nosník profilu T s převislým koncem"),
    statement=Text(
        en="""A T-beam, with its flange on top, carries the uniform load $q$ between its supports and the
        force $F$ at its tip. Neglect its own weight.""",
        cs="""Nosník profilu T s pásnicí nahoře nese mezi podporami rovnoměrné zatížení $q$ a na volném konci
        sílu $F$. Vlastní tíhu zanedbejte.""",
    ),
)

l = ex.given("l", grid(2, 4, 0.1), "m", example=3)
a = ex.given("a", grid(0.5, 1.2, 0.1), "m", example=0.9)
q = ex.given("q", grid(4, 16, 0.5), "kN/m", example=9)
F = ex.given("F", grid(3, 14, 0.5), "kN", example=6)
b = ex.given("b", grid(80, 160, 10), "mm", example=120)
h = ex.given("h", grid(90, 160, 10), "mm", example=120)
t = ex.given("t", [12, 14, 15, 16, 18, 20], "mm", example=20)

beam = Beam(ex, Composite(Rectangle(b, t), Rectangle(t, h)), force_unit="kN")
beam.pin("A")
beam.segment(l, distributed=q)
beam.roller("B")
beam.segment(a)
beam.force(F, at="C")

moment = Text(en="The second moment of area about the neutral axis", cs="Kvadratický moment k neutrální ose")
ex.ask(beam.second_moment(), moment, signed=False)
F_A = beam.reaction("A", ask=Text(en="The force at the support A", cs="Síla v podpoře A"))
beam.diagrams()
sigma_t = beam.greatest_tension(ask=Text(en="The greatest tensile stress", cs="Největší tahové napětí"))
sigma_c = beam.greatest_compression(
    ask=Text(en="The greatest compressive stress", cs="Největší tlakové napětí")
)

ex.heading(Text(en="Conclusion", cs="Závěr"))
end = Text(
    en="""The bending stress ranges from {{sigma_c}} to {{sigma_t}}. As the two fibres are not equally far
    from the neutral axis, it is not enough to check the section with the greatest moment.""",
    cs="""Ohybové napětí leží mezi {{sigma_c}} a {{sigma_t}}. Krajní vlákna nejsou od neutrální osy stejně
    daleko, a proto nestačí zkontrolovat průřez s největším momentem.""",
)
ex.explain(end)

hint = Text(
    en="""A T-section is not symmetric, so its tension and compression differ. Check both fibres of both
    sections.""",
    cs="Profil T není souměrný, takže se tah a tlak liší. Zkontrolujte obě vlákna v obou průřezech.",
)
ex.mistake(sigma_c, "taken_as_symmetric", -sigma_t, hint=hint)

ex.require(q * l / 4 < F_A, sigma_t > 30, sigma_t < 170, sigma_c < -30, sigma_c > -170)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
