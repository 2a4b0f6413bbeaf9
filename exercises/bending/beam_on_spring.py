"""A cantilever whose tip rests on a spring: once statically indeterminate."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Circle, material

ex = Exercise(
    "beam-on-spring",
    title=Text(en="Cantilever on a spring", cs="Vetknutý nosník na pružině"),
    statement=Text(
        en=r"""A round beam is clamped at A and loaded by the force $F$ at C. Its tip B rests on a spring of
        compliance $c_p$, which is unstressed before the load is applied. The material is {{material}}, with
        the yield stress $\sigma_K$. Neglect the beam's own weight and the effect of shear.""",
        cs=r"""Nosník kruhového průřezu je vetknut v bodě A a v bodě C zatížen silou $F$. Jeho konec B leží na
        pružině s poddajností $c_p$, která před zatížením není stlačena. Materiálem je {{material}} s mezí
        kluzu $\sigma_K$. Vlastní tíhu a vliv posouvající síly zanedbejte.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(60, 200, 10), "mm", example=80)
b = ex.given("b", grid(100, 300, 10), "mm", example=120)
D = ex.given("D", grid(12, 25), "mm", example=15)
F = ex.given("F", grid(500, 3000, 50), "N", example=1000)
c_p = ex.given("c_p", grid(0.002, 0.02, 0.001), "mm/N", example=0.01)
E, sigma_K = material(ex, "steel", E=200, sigma_K=400)

beam = Beam(ex, Circle(D), E, sigma_K)
beam.clamp("A")
beam.segment(b)
beam.force(F, at="C")
beam.segment(a)
beam.spring("B", c_p)

F_B = beam.reaction("B")
w_B = beam.deflection("B")
w_F = beam.deflection("C", name="w_F")
beam.diagrams()
sigma_max = beam.greatest_stress()
k = beam.safety()
beam.conclusion()

ex.ask(F_B, Text(en="The force in the spring", cs="Síla v pružině"))
ex.ask(sigma_max, Text(en="The greatest bending stress", cs="Největší ohybové napětí"))
ex.ask(k, Text(en="The safety factor against yield", cs="Bezpečnost k meznímu stavu pružnosti"))
ex.ask(w_B, Text(en="The deflection of the tip B", cs="Průhyb konce B"))
ex.ask(w_F, Text(en="The deflection under the force $F$", cs="Průhyb pod silou $F$"))

ex.require(a + b >= 12 * D, F_B > F / 10, k > 1.1, k < 4, w_B < (a + b) / 50, w_F < (a + b) / 50)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
