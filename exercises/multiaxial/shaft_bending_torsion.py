"""A round cantilever that is bent and twisted at once."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Circle, PlaneStress, Sketch, material

ex = Exercise(
    "shaft-bending-torsion",
    title=Text(en="Bending with torsion", cs="Kombinace ohybu a krutu"),
    statement=Text(
        en=r"""A solid round cantilever carries the force $F$ and the torque $M_k$ at its tip. The material is
        {{material}}, with the yield stress $\sigma_K$. Examine the point P, on top of the bar at the clamp.
        Neglect the bar's weight and the stress concentration there.""",
        cs=r"""Vetknutý prut plného kruhového průřezu je na volném konci zatížen silou $F$ a krouticím
        momentem $M_k$. Materiálem je {{material}} s mezí kluzu $\sigma_K$. Vyšetřete bod P na horním povrchu
        ve vetknutí. Vlastní tíhu a koncentraci napětí zanedbejte.""",
    ),
    magnitudes=True,
)

d = ex.given("d", grid(25, 60), "mm", example=40)
L = ex.given("L", grid(200, 800, 10), "mm", example=400)
F = ex.given("F", grid(0.4, 4, 0.1), "kN", example=1.5, signed=True)
M_k = ex.given("M_k", grid(100, 2000, 20), "N*m", example=800, signed=True)
(sigma_K,) = material(ex, "steel", sigma_K=355)

sketch = Sketch(ex)
sketch.rectangle((0, -4), (70, 4))
sketch.wall((0, 0), 20, "left")
sketch.line((-5, 0), (76, 0), style="centre")
sketch.circle((0.8, 4), 0.8, fill=1)
sketch.label((0.8, 4), "P", "above right")
sketch.torque((62, 0), 4, "$M_k$")
sketch.arrow((70, 18), (70, 4), style="thick")
sketch.label((70, 15), "$F$", "right")
sketch.height((28, -4), (28, 4), 28, "")
sketch.label((28, 4), r"$\varnothing d$", "above")
sketch.lengths([(0, -10), (70, -4)], -15, ["$L$"])

ex.heading(Text(en="Stresses at P", cs="Napětí v bodě P"))
why = Text(
    en="The bending moment is greatest at the clamp, and stretches the outer fibre:",
    cs="Ohybový moment je největší ve vetknutí a natahuje krajní vlákno:",
)
M_o = ex.step("M_o", abs(F) * L, "N*m", why=why)
W_o = ex.step("W_o", Circle(d).bending_modulus, "mm^3")
sigma = ex.step("sigma", M_o / W_o, "MPa")
why = Text(
    en="The torque shears the whole surface alike. The shear force adds nothing in the outer fibre:",
    cs="Smykové napětí od krutu je po celém povrchu stejné. Posouvající síla v krajním vlákně nepřispívá:",
)
W_k = ex.step("W_k", 2 * W_o, "mm^3", why=why)
tau = ex.step("tau", M_k / W_k, "MPa")
axes = Text(
    en="At P, let $x$ run along the shaft, and $y$ round it in the sense of the torque.",
    cs="V bodě P veďme osu $x$ podél hřídele a osu $y$ po obvodu ve smyslu krouticího momentu.",
)
ex.explain(axes)

point = PlaneStress(ex, sigma, 0, tau)
sigma_1 = point.greater_principal()
ex.ask(sigma_1, Text(en="The greatest principal stress", cs="Největší hlavní napětí"), signed=True)
point.lesser_principal()
point.greatest_shear(ask=Text(en="The greatest shear stress", cs="Největší smykové napětí"))
point.mohr_circle()
point.tresca(ask=Text(en="The equivalent stress by Tresca", cs="Redukované napětí podle Trescy"))
mises = point.von_mises(
    ask=Text(en="The equivalent stress by von Mises", cs="Redukované napětí podle von Misese (HMH)")
)
k = ex.step("k", sigma_K / mises, why=Text(en="The safety factor:", cs="Bezpečnost:"))
ex.ask(
    k,
    Text(
        en="The safety factor against yield, by von Mises",
        cs="Bezpečnost k meznímu stavu pružnosti podle HMH",
    ),
)

ex.heading(Text(en="Conclusion", cs="Závěr"))
end = Text(
    en="By von Mises the safety factor against yield is {{k}}. Tresca's criterion is a little more cautious.",
    cs="Bezpečnost k meznímu stavu pružnosti je podle HMH {{k}}. Trescova podmínka je konzervativnější.",
)
ex.explain(end)

hint = Text(
    en=r"Torsion takes the polar modulus $\pi d^3/16$, which is twice that for bending.",
    cs=r"Pro krut platí modul průřezu $\pi d^3/16$, dvojnásobek modulu v ohybu.",
)
ex.mistake(W_k, "axial_modulus", W_o, hint=hint)
hint = Text(
    en="A normal and a shear stress cannot just be added.",
    cs="Normálové a smykové napětí nelze prostě sečíst.",
)
ex.mistake(mises, "stresses_added", sigma + tau, hint=hint)

ex.require(8 * d <= L, k > 1.3, k < 4, tau > 0.35 * sigma, tau < 1.5 * sigma)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
