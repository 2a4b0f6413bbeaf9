"""A rigid beam on three warmed wires of two materials."""

from sympy import Piecewise

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Sketch, material

ex = Exercise(
    "rigid-beam-on-wires",
    title=Text(en="Rigid beam on three wires", cs="Tuhý nosník na třech drátech"),
    statement=Text(
        en=r"""A rigid, weightless beam hangs from three evenly spaced wires, all of the same length and of
        the area $S$. The outer two (1) are of {{outer}}, and the middle one (2) of {{middle}}. The force $Q$
        is applied at the middle, and all the wires are warmed by $\Delta T$.""",
        cs=r"""Tuhý nosník zanedbatelné tíhy visí na třech stejně vzdálených drátech téže délky a plochy
        průřezu $S$. Materiálem krajních (1) je {{outer}}, prostředního (2) {{middle}}. Uprostřed zatížíme
        nosník silou $Q$ a všechny dráty ohřejeme o $\Delta T$.""",
    ),
    signs=Text(en="Tension is positive.", cs="Tah je kladný."),
)

Q = ex.given("Q", grid(2, 12, 0.1), "kN", example=6, signed=True)
A = ex.given("A", [10, 12, 15, 16, 18, 20, 25, 30], "mm^2", example=20, latex="S")
dT = ex.given("dT", grid(15, 70), "delta_degC", example=30, latex=r"\Delta T", signed=True)
E1, alpha1 = material(ex, "steel", "stainless", name="outer", E1=210, alpha1=12e-6)
E2, alpha2 = material(ex, "aluminium", "copper", name="middle", E2=70, alpha2=23e-6)

sketch = Sketch(ex)
sketch.wall((22, 30), 56, "above")
sketch.rectangle((-4, -4), (48, 0), fill=0.2)
for x, number in ((0, "1"), (22, "2"), (44, "1")):
    sketch.line((x, 0), (x, 30))
    sketch.circle((x, 0), 0.7, fill=0)
    sketch.label((x, 17), number, "right")
sketch.arrow((22, -4), (22, -15), style="thick")
sketch.label((22, -12), "$Q$", "right")

ex.heading(Text(en="Equilibrium and compatibility", cs="Rovnováha a deformační podmínka"))
why = Text(
    en="By symmetry the outer wires share one stress, and the beam stays level. It gives one equation:",
    cs="Díky souměrnosti mají krajní dráty stejné napětí a nosník zůstane vodorovný. Z jeho rovnováhy:",
)
ex.explain(why, r"2\,\sigma_1\,S + \sigma_2\,S = Q")
why = Text(
    en="There are two unknowns. While all the wires are taut they lengthen alike, by force and by warmth:",
    cs="Neznámé jsou dvě. Dokud jsou všechny dráty napnuté, je jejich prodloužení od síly a ohřátí stejné:",
)
ex.explain(why, r"\frac{\sigma_1}{E_1} + \alpha_1\,\Delta T = \frac{\sigma_2}{E_2} + \alpha_2\,\Delta T")

ex.heading(Text(en="Stresses", cs="Napětí"))
why = Text(
    en=r"Eliminating $\sigma_2$ splits $\sigma_1$ into a part from the load,",
    cs=r"Po vyloučení $\sigma_2$ je $\sigma_1$ součtem části od síly",
)
by_load = ex.step("sigma_Q", E1 * Q / (A * (2 * E1 + E2)), "MPa", why=why)
why = Text(
    en="and one from the wires' unequal expansion:", cs="a části od nestejné teplotní roztažnosti drátů:"
)
by_warmth = ex.step("sigma_T", E1 * E2 * (alpha2 - alpha1) * dT / (2 * E1 + E2), "MPa", why=why)
taut, alone = by_load + by_warmth, Q / (2 * A)
for en, cs, holds in (
    ("the middle one goes", "prostřední uvolní", taut > alone),
    ("the outer ones go", "krajní uvolní", taut < 0),
):
    ex.explain(
        Text(en=f"A wire cannot push, so here {en} slack.", cs=f"Drát nepřenáší tlak, zde se tedy {cs}."),
        when=holds,
    )
cases = (alone, (taut > alone) & (Q >= 0)), (0, (taut < 0) & (Q >= 0)), (taut, Q >= 0)
sigma1 = ex.step("sigma1", Piecewise(*cases), "MPa", why=Text(en="Together:", cs="Celkem:"))
why = Text(en="The middle wire carries the rest:", cs="Zbytek nese prostřední drát:")
sigma2 = ex.step("sigma2", Q / A - 2 * sigma1, "MPa", why=why)
ex.route(sigma2, E2 * (sigma1 / E1 + (alpha1 - alpha2) * dT))

ex.heading(Text(en="Conclusion", cs="Závěr"))
end = Text(
    en="All the wires stay taut. The middle one expands more, so the warming moves load to the outer two.",
    cs="Všechny dráty zůstanou napnuté. Prostřední se roztahuje více, takže ohřátí přitíží oběma krajním.",
)
ex.explain(end, when=(sigma2 > 0) & (by_warmth > 0))

ex.ask(sigma1, Text(en="The stress in an outer wire", cs="Napětí v krajním drátu"))
ex.ask(sigma2, Text(en="The stress in the middle wire", cs="Napětí v prostředním drátu"))

hint = Text(
    en="The two materials expand unequally, so the warming does change the stresses.",
    cs="Oba materiály se roztahují nestejně, takže ohřátí napětí změní.",
)
ex.mistake(by_warmth, "warmth_forgotten", 0, hint=hint)
hint = Text(en="The stiffer wires take more than an equal share.", cs="Tužší dráty nesou větší díl síly.")
ex.mistake(by_load, "equal_shares", Q / (3 * A), hint=hint)

ex.require(sigma1 > 60, sigma1 < 260, sigma2 > 12)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
