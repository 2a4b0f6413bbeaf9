"""A cantilever propped by a spring, with a force on the overhang."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Rectangle, material

ex = Exercise(
    "beam-spring-overhang",
    title=Text(en="Overhanging beam on a spring", cs="Nosník na pružině s převislým koncem"),
    statement=Text(
        en=r"""A beam of width $t$ and height $H$ is clamped at A and loaded by the force $F$ at its tip C. At
        B it rests on a spring of compliance $c_p$, which is unstressed before the load is applied. The
        material is {{material}}, with the yield stress $\sigma_K$. Neglect the beam's own weight and the
        effect of shear.""",
        cs=r"""Nosník šířky $t$ a výšky $H$ je vetknut v bodě A a na konci C zatížen silou $F$. V bodě B leží
        na pružině s poddajností $c_p$, která před zatížením není stlačena. Materiálem je {{material}} s mezí
        kluzu $\sigma_K$. Vlastní tíhu a vliv posouvající síly zanedbejte.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(50, 160, 10), "mm", example=80)
b = ex.given("b", grid(100, 300, 10), "mm", example=120)
B = ex.given("B", [6, 8, 10, 12, 14, 15, 16], "mm", example=8, latex="t")
H = ex.given("H", [10, 12, 14, 15, 16, 18, 20, 22, 25], "mm", example=12)
F = ex.given("F", grid(200, 1600, 20), "N", example=500)
c_p = ex.given("c_p", grid(0.001, 0.015, 0.001), "mm/N", example=0.01)
E, sigma_K = material(ex, "steel", E=200, sigma_K=400)

beam = Beam(ex, Rectangle(B, H), E, sigma_K)
beam.clamp("A")
beam.segment(b)
beam.spring("B", c_p)
beam.segment(a)
beam.force(F, at="C")

F_B = beam.reaction("B")
w_B, w_C = beam.deflection("B"), beam.deflection("C")
beam.diagrams()
sigma_max = beam.greatest_stress()
k = beam.safety()
beam.conclusion()

ex.ask(F_B, Text(en="The force in the spring", cs="Síla v pružině"))
ex.ask(sigma_max, Text(en="The greatest bending stress", cs="Největší ohybové napětí"))
ex.ask(k, Text(en="The safety factor against yield", cs="Bezpečnost k meznímu stavu pružnosti"))
ex.ask(w_B, Text(en="The deflection at the spring", cs="Průhyb v místě pružiny"))
ex.ask(w_C, Text(en="The deflection of the tip C", cs="Průhyb konce C"))

hint = Text(
    en="This is the stress over the spring, which statics alone gives. Check the clamp too.",
    cs="Toto je napětí nad pružinou, které plyne ze samotné statiky. Zkontrolujte i vetknutí.",
)
ex.mistake(sigma_max, "statics_alone", beam.stress("B"), hint=hint)

ex.require(H > B, H <= 2.5 * B, b >= 10 * H, F_B > F / 5, k > 1.01, k < 4, w_C < (a + b) / 40)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
