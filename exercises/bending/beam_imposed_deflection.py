"""Two cantilevers given the same deflection: the stiffer one is the more stressed."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Rectangle, material

ex = Exercise(
    "beam-imposed-deflection",
    title=Text(en="Two cantilevers with an imposed deflection", cs="Dva nosníky s předepsaným průhybem"),
    statement=Text(
        en=r"""Two cantilevers of {{material}} have the same length $l$ and width $b$. The first, AB, has the
        height $h$; the second, CD, has the height $H$. The tip of each is pushed down by $\delta$. Neglect
        the beams' own weight and the effect of shear.""",
        cs=r"""Dva vetknuté nosníky mají stejnou délku $l$ a šířku $b$; jejich materiálem je {{material}}.
        První, AB, má výšku $h$, druhý, CD, výšku $H$. Konec každého z nich je posunut dolů o $\delta$.
        Vlastní tíhu a vliv posouvající síly zanedbejte.""",
    ),
    magnitudes=True,
)

l = ex.given("l", grid(300, 900, 20), "mm", example=500)
b = ex.given("b", [12, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40], "mm", example=20)
h = ex.given("h", [6, 8, 10, 12, 14, 15, 16, 18], "mm", example=10)
H = ex.given("H", [12, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40], "mm", example=20)
delta = ex.given("delta", grid(1, 10, 0.5), "mm", example=2)
(E,) = material(ex, "steel", "aluminium", "titanium", E=200)

first = Beam(ex, Rectangle(b, h), E)
first.clamp("A")
first.segment(l)
first.push("B", delta, force="F_1")

second = first.add_beam(Rectangle(b, H))
second.clamp("C")
second.segment(l)
second.push("D", delta, force="F_2")

first.reaction("B", ask=Text(en="The force on the first beam", cs="Síla působící na první nosník"))
second.reaction("D", ask=Text(en="The force on the second beam", cs="Síla působící na druhý nosník"))
first.diagrams()

sigma_1, sigma_2 = first.stress("A", name="sigma_1"), second.stress("C", name="sigma_2")
ex.ask(sigma_1, Text(en="The greatest stress in the first beam", cs="Největší napětí v prvním nosníku"))
ex.ask(sigma_2, Text(en="The greatest stress in the second beam", cs="Největší napětí ve druhém nosníku"))

ratio = ex.step(
    "ratio",
    sigma_2 / sigma_1,
    latex="n",
    closed_form=True,
    why=Text(
        en="The moment grows with the cube of the height and $W_o$ with its square, which leaves:",
        cs="Moment roste se třetí mocninou výšky a $W_o$ s druhou, takže zbude jen poměr výšek:",
    ),
    ask=Text(en=r"The ratio $\sigma_2/\sigma_1$", cs=r"Poměr $\sigma_2/\sigma_1$"),
)
ex.heading(Text(en="Conclusion", cs="Závěr"))
ex.explain(
    Text(
        en="With the deflection imposed, the taller beam is the more stressed, by a factor of {{ratio}}.",
        cs="Při předepsaném průhybu je více namáhán vyšší nosník, zde v poměru {{ratio}}.",
    )
)

ex.require(1.25 * h <= H, 3 * h >= H, 2 * b >= H, l >= 15 * H, delta <= l / 50, sigma_1 > 10, sigma_2 < 200)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
