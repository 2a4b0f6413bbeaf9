"""Sizing two cantilevers of one section, of which one rests on the other."""

from sympy import Eq

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Rectangle, material

ex = Exercise(
    "beam-pair-sizing",
    title=Text(en="Sizing a pair of cantilevers", cs="Návrh průřezu dvojice nosníků"),
    statement=Text(
        en=r"""The cantilever AB carries the force $F$. Its tip rests on the tip of the cantilever BC; with no
        load they just touch. Both are of {{material}}, with the yield stress $\sigma_K$, and have the same
        rectangular section with $h = 2b$. It is to be the smallest that gives the safety factor $k$ against
        yield. Neglect friction, the beams' own weight and the effect of shear.""",
        cs=r"""Vetknutý nosník AB je zatížen silou $F$ a koncem se opírá o konec vetknutého nosníku BC; bez
        zatížení se právě dotýkají. Materiálem obou je {{material}} s mezí kluzu $\sigma_K$ a oba mají stejný
        obdélníkový průřez, $h = 2b$. Ten má být nejmenší, který zajistí bezpečnost $k$ vůči meznímu stavu
        pružnosti. Tření, vlastní tíhu a vliv posouvající síly zanedbejte.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(0.3, 1.2, 0.05), "m", example=0.5)
F = ex.given("F", grid(1, 12, 0.1), "kN", example=3)
E, sigma_K = material(ex, "steel", E=210, sigma_K=300)
k = ex.given("k", grid(1.5, 3, 0.1), example=2)
b, h = ex.unknown("b", "mm", positive=True), ex.unknown("h", "mm", positive=True)
section = Rectangle(b, h)

upper = Beam(ex, section, E)
lower = upper.add_beam()
upper.clamp("A")
upper.segment(a)
upper.force(F, at="P")
upper.segment(a)
upper.rest("B", on=lower)
lower.point("B")
lower.segment(a)
lower.clamp("C")
F_B, M_max = upper.reaction("B"), upper.greatest_moment()

ex.heading(Text(en="Sizing", cs="Návrh průřezu"))
why = Text(en=r"The stress may reach $\sigma_K/k$.", cs=r"Napětí smí dosáhnout $\sigma_K/k$.")
W_o = ex.step("W_o", k * M_max / sigma_K, "mm^3", why=why)
why = Text(
    en="A rectangle has $W_o = b h^2/6$. With $b = h/2$:", cs="Obdélník má $W_o = b h^2/6$. Pro $b = h/2$:"
)
ex.solve(Eq(W_o, section.bending_modulus.subs(b, h / 2)), why=why)
# The width comes from the height, so that a wrong height earns follow-through marks.
ex.solve(Eq(h, 2 * b), why=Text(en="The width:", cs="Šířka:"))

w_B = lower.deflection("B")
upper.diagrams()
ex.heading(Text(en="Conclusion", cs="Závěr"))
ex.explain(
    Text(
        en="The clamp A governs, and calls for a height of {{h}}.",
        cs="Rozhoduje vetknutí A; vyžaduje výšku {{h}}.",
    )
)

ex.ask(F_B, Text(en="The force between the beams", cs="Styková síla mezi nosníky"))
ex.ask(M_max, Text(en="The greatest bending moment", cs="Největší ohybový moment"))
ex.ask(
    h,
    Text(
        en="The least height of the section, not rounded up",
        cs="Nejmenší výška průřezu (nezaokrouhlujte ji nahoru)",
    ),
)
ex.ask(w_B, Text(en="The deflection at B with that height", cs="Průhyb v bodě B při této výšce"))

hint = Text(en="This size reaches yield. Allow for $k$.", cs="Tento rozměr vede na mez kluzu. Započtěte $k$.")
ex.mistake(k, "safety_forgotten", 1, hint=hint)

ex.require(a >= 10 * h, w_B < a / 50)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
