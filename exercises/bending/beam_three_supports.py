"""A clamped beam on two more supports, solved by integrating the elastic line."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Rectangle, material

ex = Exercise(
    "beam-three-supports",
    title=Text(en="Clamped beam on two supports", cs="Vetknutý nosník se dvěma podporami"),
    statement=Text(
        en="""A beam of width $t$ and height $H$ is clamped at A and held by the supports B and C, which can
        both push and pull. The force $F$ acts at D. The material is {{material}}. Solve by integrating the
        equation of the elastic curve. Neglect the beam's own weight and the effect of shear.""",
        cs="""Nosník šířky $t$ a výšky $H$ je vetknut v bodě A a uložen na podporách B a C, které přenášejí
        tlak i tah. V bodě D působí síla $F$. Materiálem je {{material}}. Řešte integrací diferenciální
        rovnice průhybové čáry. Vlastní tíhu a vliv posouvající síly zanedbejte.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(60, 240, 10), "mm", example=60)
b = ex.given("b", grid(20, 200, 10), "mm", example=20)
c = ex.given("c", grid(40, 200, 10), "mm", example=40)
B = ex.given("B", [2, 3, 4, 5, 6, 8, 10], "mm", example=2, latex="t")
H = ex.given("H", [6, 8, 10, 12, 14, 15, 16, 18, 20], "mm", example=6)
F = ex.given("F", grid(400, 3000, 20), "N", example=640)
(E,) = material(ex, "steel", E=200)

beam = Beam(ex, Rectangle(B, H), E, method="integration")
beam.clamp("A")
beam.segment(a)
beam.force(F, at="D")
beam.segment(b)
beam.roller("B")
beam.segment(c)
beam.roller("C")

beam.reaction("B", ask=Text(en="The force at the support B", cs="Styková síla v podpoře B"))
beam.reaction("C", ask=Text(en="The force at the support C", cs="Styková síla v podpoře C"))
ex.explain(
    Text(
        en="$F_C$ is negative: C pulls the beam down.",
        cs="Síla $F_C$ je záporná: podpora C táhne nosník dolů.",
    )
)
where = Text(en="The distance of the lowest point from A", cs="Vzdálenost nejnižšího místa od bodu A")
beam.place_of_greatest_deflection("A", "B", ask=where)
depth = Text(en="The greatest downward deflection", cs="Největší průhyb směrem dolů")
_, w_max = beam.greatest_deflection("A", "B", ask=depth)
beam.diagrams()
sigma_max = beam.greatest_stress(ask=Text(en="The greatest bending stress", cs="Největší ohybové napětí"))
why = Text(en="The yield stress of {{material}}:", cs="Mez kluzu materiálu ({{material}}):")
sigma_K = ex.step("sigma_K", 750, "MPa", why=why)
beam.conclusion()
elastic = Text(
    en=r"""That is below $\sigma_K$, so the beam stays elastic.
    Its greatest deflection is {{w_max}}, at {{x_w_max}} from A.""",
    cs=r"""To je méně než $\sigma_K$, nosník tedy zůstává pružný.
    Největší průhyb je {{w_max}}, ve vzdálenosti {{x_w_max}} od bodu A.""",
)
ex.explain(elastic, when=sigma_max < sigma_K)
yields = Text(
    en=r"That reaches $\sigma_K$, so the beam yields, and sinks by more than the elastic {{w_max}}.",
    cs=r"To dosahuje $\sigma_K$, nosník se tedy trvale zdeformuje a klesne o více než pružných {{w_max}}.",
)
ex.explain(yields, when=sigma_max >= sigma_K)
beam.ask_governing_section(Text(en="The governing section", cs="Rozhodující průřez"), optional=True)

hint = Text(
    en="This is the deflection under the force. The beam is lowest elsewhere, where its slope is zero.",
    cs="Toto je průhyb pod silou. Nejníže je nosník jinde, v místě s nulovým natočením.",
)
w_D = -(beam.moment("A") * a**2 / 2 + beam.reaction("A") * a**3 / 6) / (E * Rectangle(B, H).second_moment)
ex.mistake(w_max, "under_the_force", w_D, hint=hint)

ex.require(
    H > B, H <= 3 * B, a + b >= 12 * H, c >= 6 * H, b >= 3 * H, a >= 3 * H, sigma_max > 100, sigma_max < 500
)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
