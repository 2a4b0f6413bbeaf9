"""A flat bar that is pinned between two plates, and the three ways in which the joint can fail."""

from sympy import Eq, Min, pi

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Sketch

ex = Exercise(
    "pin-connection",
    title=Text(en="Pinned connection", cs="Čepový spoj"),
    statement=Text(
        en=r"""A flat bar is pinned between two stout plates and pulled by the force $F$. The allowable
        stresses are $\sigma_D$ for tension in the bar, $\tau_D$ for shear in the pin, and $p_D$ for bearing
        between the two. Take each stress as uniform over its area.""",
        cs=r"""Plochá tyč je čepem uchycena mezi dvěma silnými plechy a tažena silou $F$. Dovolené napětí v
        tahu tyče je $\sigma_D$, ve smyku čepu $\tau_D$ a dovolený tlak mezi čepem a tyčí je $p_D$. Každé
        napětí považujte za rovnoměrně rozložené.""",
    ),
    magnitudes=True,
)

F = ex.given("F", grid(12, 60, 0.5), "kN", example=30)
b = ex.given("b", [30, 35, 40, 45, 50, 60], "mm", example=45)
t = ex.given("t", [6, 8, 10, 12, 15], "mm", example=10)
d = ex.given("d", [12, 14, 16, 18, 20, 22, 24], "mm", example=18)
sigma_D = ex.given("sigma_D", grid(120, 180, 10), "MPa", example=150)
tau_D = ex.given("tau_D", grid(70, 110, 5), "MPa", example=90)
p_D = ex.given("p_D", grid(180, 260, 10), "MPa", example=200)

sketch = Sketch(ex)
sketch.rectangle((14, 17), (62, 33))
sketch.rectangle((0, 14), (32, 36), fill=0.12)
sketch.line((32, 17), (14, 17), (14, 33), (32, 33), style="dashed")
sketch.circle((23, 25), 3.5, fill=0)
sketch.height((62, 17), (62, 33), 54, "$b$")
sketch.rectangle((14, -2), (62, 2))
for side in (1, -1):
    sketch.rectangle((0, 2 * side), (32, 6 * side), fill=0.12)
sketch.rectangle((19.5, -8), (26.5, 8), fill=0)
sketch.lengths([(19.5, -8), (26.5, -8)], -14, ["$d$"])
sketch.height((62, -2), (62, 2), 46, "$t$")
for y, reach in ((25, 26), (0, 16)):
    sketch.wall((0, y), reach, "left")
    sketch.arrow((62, y), (74, y), style="thick")
    sketch.label((70, y), "$F$", "above")

ex.heading(Text(en="Stresses", cs="Napětí"))
why = Text(
    en="The bar is weakest where the hole takes away its width:", cs="Tyč je nejslabší v místě otvoru:"
)
S_1 = ex.step("S_1", (b - d) * t, "mm^2", why=why)
sigma = ex.step("sigma", F / S_1, "MPa")
why = Text(
    en="The pin would shear in two sections at once:", cs="Čep by se přestřihl ve dvou průřezech naráz:"
)
S_2 = ex.step("S_2", 2 * pi * d**2 / 4, "mm^2", why=why)
tau = ex.step("tau", F / S_2, "MPa")
why = Text(en="The pin bears on the projection of the hole:", cs="Tlak počítáme na průmět stykové plochy:")
S_3 = ex.step("S_3", d * t, "mm^2", why=why)
p = ex.step("p", F / S_3, "MPa")

ex.heading(Text(en="Allowable load", cs="Dovolené zatížení"))
why = Text(
    en="Each stress reaches its limit under its own load:", cs="Každé napětí dosáhne meze při jiné síle:"
)
F_1 = ex.step("F_1", sigma_D * S_1, "kN", why=why)
F_2 = ex.step("F_2", tau_D * S_2, "kN")
F_3 = ex.step("F_3", p_D * S_3, "kN")
F_max = ex.step("F_max", Min(F_1, F_2, F_3), "kN", why=Text(en="The least counts:", cs="Rozhoduje nejmenší:"))
ex.route(F_max, F * Min(sigma_D / sigma, tau_D / tau, p_D / p))

ex.heading(Text(en="Conclusion", cs="Závěr"))
limits = {
    ("tension in the bar", "tah v tyči"): F_1,
    ("shear in the pin", "smyk čepu"): F_2,
    ("bearing", "otlačení"): F_3,
}
for (en, cs), limit in limits.items():
    end = Text(en=f"The load is limited to {{{{F_max}}}} by {en}.", cs=f"Rozhoduje {cs}: {{{{F_max}}}}.")
    ex.explain(end, when=Eq(limit, F_max))

ex.ask(sigma, Text(en="The greatest normal stress in the bar", cs="Největší normálové napětí v tyči"))
ex.ask(tau, Text(en="The shear stress in the pin", cs="Smykové napětí v čepu"))
ex.ask(p, Text(en="The bearing stress between the pin and the bar", cs="Tlak mezi čepem a tyčí"))
ex.ask(F_max, Text(en="The greatest force that the joint may carry", cs="Největší dovolená síla"))
options = {Text(en=en, cs=cs): limit for (en, cs), limit in limits.items()}
ex.ask_choice("governs", Text(en="What limits it", cs="Co ji omezuje"), options, pick="least", optional=True)

hint = Text(en="The hole takes away a part of the bar's section.", cs="Otvor průřez tyče zeslabuje.")
ex.mistake(S_1, "hole_ignored", b * t, hint=hint)
hint = Text(en="Two sections of the pin share the force.", cs="Sílu přenášejí dva průřezy čepu.")
ex.mistake(S_2, "single_shear", S_2 / 2, hint=hint)

ex.require(b >= 2 * d, b <= 3.5 * d, F_max > 1.03 * F, F_max < 2.5 * F)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
