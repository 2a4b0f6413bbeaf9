"""The elastic constants and the permanent set, from two readings of a tensile test."""

from sympy import pi

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Sketch

READINGS = r"""|:-:|--:|--:|--:|
        | 1 | {{F_1}} | {{dL_1}} | {{dd_1}} |
        | 2 | {{F_2}} | {{dL_2}} | |"""

ex = Exercise(
    "tensile-test",
    title=Text(en="Tensile test", cs="Zkouška tahem"),
    statement=Text(
        en=rf"""A metal specimen of diameter $d_0$ and gauge length $L_0$ is pulled. At reading 1 it is still
        elastic. At reading 2 it has yielded, and is then unloaded. Refer stresses to the original area.

        | Reading | Force $F$ | Extension $\Delta L$ | Loss of diameter $\Delta d$ |
        {READINGS}""",
        cs=rf"""Kovový vzorek o průměru $d_0$ a měřené délce $L_0$ je zatěžován tahem. Při měření 1 je ještě
        pružný. Při měření 2 je za mezí kluzu a poté je odlehčen. Napětí vztahujte k původní ploše.

        | Měření | Síla $F$ | Prodloužení $\Delta L$ | Zmenšení průměru $\Delta d$ |
        {READINGS}""",
    ),
    magnitudes=True,
)

d_0 = ex.given("d_0", [10, 12, 12.5, 14], "mm", example=10)
L_0 = ex.given("L_0", [50, 60, 80, 100], "mm", example=100)
F_1 = ex.given("F_1", grid(10, 36, 0.5), "kN", example=16, listed=False)
dL_1 = ex.given("dL_1", grid(0.05, 0.3, 0.001), "mm", example=0.098, latex=r"\Delta L_1", listed=False)
dd_1 = ex.given("dd_1", grid(2.5, 14, 0.1), "um", example=2.9, latex=r"\Delta d_1", listed=False)
F_2 = ex.given("F_2", grid(24, 70, 0.5), "kN", example=34, listed=False)
dL_2 = ex.given("dL_2", grid(0.6, 2.4, 0.02), "mm", example=1.5, latex=r"\Delta L_2", listed=False)

sketch = Sketch(ex)
top = [(0, 5), (9, 5), (13, 2.5), (47, 2.5), (51, 5), (60, 5)]
sketch.polygon(*top, *((x, -y) for x, y in reversed(top)))
sketch.line((-2, 0), (62, 0), style="centre")
sketch.lengths([(17, 2.5), (43, 2.5)], -12, ["$L_0$"])
sketch.height((23, -2.5), (23, 2.5), 23, "")
sketch.label((23, 6), r"$\varnothing d_0$", "above")
for x, way in ((0, -1), (60, 1)):
    sketch.arrow((x, 0), (x + 10 * way, 0), style="thick")
    sketch.label((x + 7 * way, 0), "$F$", "above")

ex.heading(Text(en="Elastic constants", cs="Konstanty pružnosti"))
S_0 = ex.step("S_0", pi * d_0**2 / 4, "mm^2", why=Text(en="The original area:", cs="Původní plocha průřezu:"))
why = Text(en="The stress and the strain at reading 1:", cs="Napětí a přetvoření při měření 1:")
sigma_1 = ex.step("sigma_1", F_1 / S_0, "MPa", why=why)
eps_1 = ex.step("eps_1", dL_1 / L_0)
why = Text(en="The specimen is elastic, so Hooke's law holds:", cs="Vzorek je pružný, platí Hookeův zákon:")
E = ex.step("E", sigma_1 / eps_1, "GPa", why=why)
why = Text(
    en="Poisson's ratio sets the contraction across the specimen against the strain along it:",
    cs="Poissonovo číslo je podíl poměrného zúžení a poměrného prodloužení:",
)
eps_d = ex.step("eps_d", dd_1 / d_0, why=why)
nu = ex.step("nu", eps_d / eps_1)

ex.heading(Text(en="Unloading", cs="Odlehčení"))
why = Text(
    en="Even after yielding, the specimen unloads elastically, with the same modulus. It springs back by:",
    cs="I za mezí kluzu se vzorek odlehčuje pružně, se stejným modulem. Zkrátí se přitom o:",
)
sigma_2 = ex.step("sigma_2", F_2 / S_0, "MPa", why=why)
dL_e = ex.step("dL_e", sigma_2 * L_0 / E, "mm", latex=r"\Delta L_e")
why = Text(en="The rest of the extension stays:", cs="Zbytek prodloužení je trvalý:")
dL_p = ex.step("dL_p", dL_2 - dL_e, "mm", why=why, latex=r"\Delta L_p")

ex.heading(Text(en="Conclusion", cs="Závěr"))
is_light, is_steel = (E > 68) & (E < 75), (E > 195) & (E < 215)
is_between = (E > 100) & (E < 120)
for en, cs, fits in (
    ("an aluminium alloy", "slitině hliníku", is_light),
    ("a titanium or copper alloy", "slitině titanu nebo mědi", is_between),
    ("steel", "oceli", is_steel),
):
    ex.explain(
        Text(en=f"A modulus of {{{{E}}}} suggests {en}.", cs=f"Modul {{{{E}}}} odpovídá {cs}."), when=fits
    )

ex.ask(sigma_1, Text(en="The stress at reading 1", cs="Napětí při měření 1"))
ex.ask(E, Text(en="Young's modulus", cs="Modul pružnosti v tahu"))
ex.ask(nu, Text(en="Poisson's ratio", cs="Poissonovo číslo"))
ex.ask(dL_p, Text(en="The permanent extension of the gauge length", cs="Trvalé prodloužení měřené délky"))

hint = Text(
    en="On unloading, the elastic part springs back.", cs="Pružná část prodloužení po odlehčení zmizí."
)
ex.mistake(dL_e, "no_spring_back", 0, hint=hint)
hint = Text(
    en="Compare the two strains, not the changes in size.", cs="Porovnejte přetvoření, ne změny rozměrů."
)
ex.mistake(nu, "sizes_for_strains", dd_1 / dL_1, hint=hint)

ex.require((is_steel & (nu > 0.27) & (nu < 0.31)) | ((is_light | is_between) & (nu > 0.31) & (nu < 0.36)))
ex.require(sigma_1 > 100, sigma_2 > 1.4 * sigma_1, sigma_2 > 260, sigma_2 < 500, dL_p > dL_e)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
