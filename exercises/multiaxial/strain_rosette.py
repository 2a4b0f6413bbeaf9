"""Principal strains and stresses from a 45° rosette."""

from sympy import sqrt

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Sketch, material

ex = Exercise(
    "strain-rosette",
    title=Text(en="Strain rosette", cs="Tenzometrická růžice"),
    statement=Text(
        en=r"""Three strain gauges, 45° apart, are glued to the unloaded surface of a part of {{material}}.
        Under load they read $\varepsilon_a$, $\varepsilon_b$ and $\varepsilon_c$. Index 1 marks the greater,
        and index 2 the lesser, of the two principal values in the surface.""",
        cs=r"""Na nezatíženém povrchu součásti jsou nalepeny tři tenzometry, pootočené o 45°. Při zatížení
        ukazují $\varepsilon_a$, $\varepsilon_b$ a $\varepsilon_c$. Index 1 značí větší a index 2 menší z obou
        hlavních hodnot v rovině povrchu. Materiál: {{material}}.""",
    ),
    signs=Text(en="Tension and extension are positive.", cs="Tah a prodloužení jsou kladné."),
)

eps_a = ex.given("eps_a", grid(-500, 900, 10), "um/m", example=520)
eps_b = ex.given("eps_b", grid(-500, 900, 10), "um/m", example=360)
eps_c = ex.given("eps_c", grid(-500, 900, 10), "um/m", example=-280)
E, nu = material(ex, "steel", "aluminium", "titanium", E=210, nu=0.3)

sketch = Sketch(ex)
for name, (dx, dy), side in (("a", (1, 0), "below"), ("b", (0.707, 0.707), "right"), ("c", (0, 1), "left")):
    sketch.line((0, 0), (32 * dx, 32 * dy), style="thin")
    corners = [(15, -2), (27, -2), (27, 2), (15, 2)]
    sketch.polygon(*((u * dx - v * dy, u * dy + v * dx) for u, v in corners), fill=0.25)
    sketch.label(
        (24 * dx + 3 * (name == "b") - 2 * (name == "c"), 24 * dy - 2 * (name != "c")), f"${name}$", side
    )
sketch.arc((0, 0), 8, 0, 90)
sketch.label((12, 4.5), "45°")
sketch.label((5, 11.5), "45°")
sketch.label((32, 0), "$x$", "right")
sketch.label((0, 32), "$y$", "above")

ex.heading(Text(en="Principal strains", cs="Hlavní přetvoření"))
why = Text(
    en=r"""The gauges $a$ and $c$ give $\varepsilon_x$ and $\varepsilon_y$. Along $b$ the strain is their mean
    plus half the shear strain, so:""",
    cs=r"""Tenzometry $a$ a $c$ udávají $\varepsilon_x$ a $\varepsilon_y$. Přetvoření ve směru $b$ je jejich
    průměr zvětšený o polovinu zkosu, takže:""",
)
gamma = ex.step("gamma_xy", 2 * eps_b - eps_a - eps_c, "um/m", why=why, latex=r"\gamma_{xy}")
why = Text(
    en="The centre and the radius of Mohr's circle of strain:",
    cs="Střed a poloměr Mohrovy kružnice přetvoření:",
)
eps_m = ex.step("eps_m", (eps_a + eps_c) / 2, "um/m", why=why)
R = ex.step("R", sqrt((eps_a - eps_c) ** 2 + gamma**2) / 2, "um/m")
why = Text(en="It crosses the axis at the principal strains:", cs="Osu protíná v hlavních přetvořeních:")
eps_1 = ex.step("eps_1", eps_m + R, "um/m", why=why)
eps_2 = ex.step("eps_2", eps_m - R, "um/m")
ex.route(eps_2, eps_a + eps_c - eps_1)

ex.heading(Text(en="Principal stresses", cs="Hlavní napětí"))
why = Text(
    en="""An unloaded surface is in plane stress. Each stress there also changes the strain across it, so
    Hooke's law couples the two:""",
    cs="""Na nezatíženém povrchu je rovinná napjatost. Každé napětí mění i přetvoření v kolmém směru, takže
    Hookeův zákon váže obě dohromady:""",
)
sigma_1 = ex.step("sigma_1", E * (eps_1 + nu * eps_2) / (1 - nu**2), "MPa", why=why)
sigma_2 = ex.step("sigma_2", E * (eps_2 + nu * eps_1) / (1 - nu**2), "MPa")

ex.heading(Text(en="Conclusion", cs="Závěr"))
end = Text(
    en="The principal stresses are {{sigma_1}} and {{sigma_2}}. The third, normal to the surface, is zero.",
    cs="Hlavní napětí jsou {{sigma_1}} a {{sigma_2}}. Třetí, kolmé k povrchu, je nulové.",
)
ex.explain(end)

ex.ask(eps_1, Text(en="The greater principal strain", cs="Větší hlavní přetvoření"))
ex.ask(eps_2, Text(en="The lesser principal strain", cs="Menší hlavní přetvoření"))
ex.ask(sigma_1, Text(en="The greater principal stress", cs="Větší hlavní napětí"))
ex.ask(sigma_2, Text(en="The lesser principal stress", cs="Menší hlavní napětí"))

hint = Text(en="Mohr's circle takes half the shear strain.", cs="Do Mohrovy kružnice patří polovina zkosu.")
ex.mistake(gamma, "shear_not_halved", 2 * gamma, hint=hint)
hint = Text(
    en=r"$\sigma = E\varepsilon$ holds only for stress in one direction. Here Poisson's ratio counts too.",
    cs=r"Vztah $\sigma = E\varepsilon$ platí jen pro jednoosou napjatost. Zde se uplatní i Poissonovo číslo.",
)
ex.mistake(nu, "uniaxial_law", 0, hint=hint)

ex.require(
    abs(gamma) >= 150,
    abs(eps_1) > 60,
    abs(eps_2) > 60,
    abs(sigma_1) > 12,
    abs(sigma_2) > 12,
    sigma_1 < 160,
    sigma_2 > -120,
)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
