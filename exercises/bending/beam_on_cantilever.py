"""A cantilever whose tip rests on the tip of another."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Circle, material

ex = Exercise(
    "beam-on-cantilever",
    title=Text(en="Cantilever resting on a cantilever", cs="Nosník opřený o druhý nosník"),
    statement=Text(
        en=r"""The cantilever AB carries the force $F$. Its tip rests on the tip of the cantilever BC; with no
        load they just touch. Both have the diameter $D$ and are of {{material}}, with the yield stress
        $\sigma_K$. Neglect friction, the beams' own weight and the effect of shear.""",
        cs=r"""Vetknutý nosník AB je zatížen silou $F$ a koncem se opírá o konec vetknutého nosníku BC; bez
        zatížení se právě dotýkají. Oba mají průměr $D$ a jejich materiálem je {{material}} s mezí kluzu
        $\sigma_K$. Tření, vlastní tíhu a vliv posouvající síly zanedbejte.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(200, 500, 10), "mm", example=300)
b = ex.given("b", grid(100, 300, 10), "mm", example=200)
c = ex.given("c", grid(200, 450, 10), "mm", example=250)
D = ex.given("D", grid(12, 25), "mm", example=15)
F = ex.given("F", grid(300, 2500, 50), "N", example=750)
E, sigma_K = material(ex, "steel", E=200, sigma_K=400)

upper = Beam(ex, Circle(D), E, sigma_K)
lower = upper.add_beam()
upper.clamp("A")
upper.segment(a)
upper.force(F, at="P")
upper.segment(b)
upper.rest("B", on=lower)
lower.point("B")
lower.segment(c)
lower.clamp("C")

F_B = upper.reaction("B")
w_B = lower.deflection("B")
upper.diagrams()
sigma_max = upper.greatest_stress()
k = upper.safety()
upper.conclusion()

ex.ask(F_B, Text(en="The force between the beams", cs="Styková síla mezi nosníky"))
ex.ask(
    sigma_max, Text(en="The greatest bending stress in either beam", cs="Největší ohybové napětí v soustavě")
)
ex.ask(k, Text(en="The safety factor against yield", cs="Bezpečnost k meznímu stavu pružnosti"))
ex.ask(w_B, Text(en="The deflection at B", cs="Průhyb v bodě B"))
holds = Text(en="Is the safety factor of both beams at least 2?", cs="Mají oba nosníky bezpečnost alespoň 2?")
verdicts = {Text(en="yes", cs="ano"): k >= 2, Text(en="no", cs="ne"): k < 2}
ex.ask_choice("holds", holds, verdicts, optional=True)

hint = Text(
    en="This treats B as a rigid support. The lower beam bends too, so its energy counts.",
    cs="Tento výsledek platí pro tuhou podporu v bodě B. Započtěte i energii spodního nosníku.",
)
ex.mistake(F_B, "rigid_support", F_B * (1 + c**3 / (a + b) ** 3), hint=hint)

ex.require(c >= 12 * D, k > 1.1, k < 4, w_B < c / 50)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
