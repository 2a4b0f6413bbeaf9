"""Sizing a shaft whose gears take off power."""

from sympy import Max, Symbol, cbrt, pi

from varisheet import Curve, Diagram, Exercise, Text, grid
from varisheet.mechanics import Sketch

STOCK = [20, 22, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80]
SIZES = ", ".join(map(str, STOCK))

ex = Exercise(
    "shaft-gears",
    title=Text(en="Shaft with gears", cs="Hřídel s ozubenými koly"),
    statement=Text(
        en=rf"""A motor drives a solid shaft through the gear B, at the speed $\omega$. The gears A, C
        and D take off the powers $P_A$, $P_C$ and $P_D$. The shaft is to have one diameter all along, and its
        shear stress may reach $\tau_D$. Neglect losses and bending. Bars are stocked in {SIZES} mm.""",
        cs=rf"""Motor pohání přes kolo B plný hřídel rychlostí $\omega$ (rpm jsou otáčky za minutu). Kola A, C
        a D odebírají výkony $P_A$, $P_C$ a $P_D$. Hřídel má mít všude stejný průměr a jeho smykové napětí smí
        dosáhnout $\tau_D$. Ztráty a ohyb zanedbejte. Skladem jsou tyče o průměrech {SIZES} mm.""",
    ),
    magnitudes=True,
)

P_A = ex.given("P_A", grid(8, 60), "kW", example=30)
P_C = ex.given("P_C", grid(4, 30), "kW", example=22)
P_D = ex.given("P_D", grid(4, 30), "kW", example=15)
n = ex.given("n", grid(200, 1500, 20), "rpm", example=520, latex=r"\omega")
tau_D = ex.given("tau_D", grid(30, 70, 5), "MPa", example=45)

sketch = Sketch(ex)
sketch.rectangle((-12, -2), (84, 2))
for x, name, radius in ((0, "A", 9), (24, "B", 12), (48, "C", 8), (72, "D", 7)):
    sketch.rectangle((x - 2, -radius), (x + 2, radius), fill=0.2)
    sketch.label((x, -radius), name, "below")
    ends = [(x, radius + 1), (x, radius + 8)]
    sketch.arrow(*(reversed(ends) if name == "B" else ends), style="thick")
    sketch.label(ends[1], Text(en="motor", cs="motor") if name == "B" else f"$P_{name}$", "above")
for x in (-8, 80):
    sketch.wall((x, 2.5), 5, "above")
    sketch.wall((x, -2.5), 5, "below")
sketch.line((-15, 0), (87, 0), style="centre")
sketch.height((36, -2), (36, 2), 36, "")
sketch.label((36, 5.5), r"$\varnothing d$", "above")

ex.heading(Text(en="Torques", cs="Krouticí momenty"))
in_radians = Text(
    en=r"The speed in rad/s is that in rpm times $2\pi/60$.",
    cs=r"Otáčky za minutu převedeme na rad/s vynásobením $2\pi/60$.",
)
ex.explain(in_radians)
why = Text(
    en="Power is torque times angular velocity. Each part passes on what the gears beyond it take off:",
    cs="Výkon je součin momentu a úhlové rychlosti. Každý úsek přenáší výkon, který odebírají kola za ním:",
)
M_AB = ex.step("M_AB", P_A / n, "N*m", why=why, latex="M_{k,AB}")
M_BC = ex.step("M_BC", (P_C + P_D) / n, "N*m", latex="M_{k,BC}")
M_CD = ex.step("M_CD", P_D / n, "N*m", latex="M_{k,CD}")
ex.route(M_BC, M_AB * (P_C + P_D) / P_A)
torques = Curve("M_k", "N*m", [(0, 1, -M_AB), (1, 2, M_BC), (2, 3, M_CD)])
why = Text(
    en="The two sides of B are twisted in opposite senses:",
    cs="Vlevo a vpravo od kola B mají krouticí momenty opačný smysl:",
)
ex.explain(why, Diagram(Symbol("x"), torques, marks=list(enumerate("ABCD"))))

ex.heading(Text(en="Sizing", cs="Návrh průměru"))
why = Text(en="The greatest torque governs:", cs="Rozhoduje největší moment:")
M_max = ex.step("M_max", Max(M_AB, M_BC), "N*m", why=why, latex=r"M_{k,\mathrm{max}}")
why = Text(
    en=r"With $W_k = \pi d^3/16$, the stress reaches $\tau_D$ at:",
    cs=r"Pro $W_k = \pi d^3/16$ je napětí rovno $\tau_D$ při:",
)
d_min = ex.step("d_min", cbrt(16 * M_max / (pi * tau_D), evaluate=False), "mm", why=why)
d = ex.from_table(
    "d", d_min, STOCK, "mm", why=Text(en="The next stock size up:", cs="Nejblíže vyšší průměr:")
)
tau = ex.step("tau", 16 * M_max / (pi * d**3), "MPa", why=Text(en="Its stress:", cs="Jeho napětí:"))

ex.heading(Text(en="Conclusion", cs="Závěr"))
ex.explain(
    Text(en="A bar of {{d}} will do; it is stressed to {{tau}}.", cs="Vyhoví průměr {{d}} s napětím {{tau}}.")
)

ex.ask(M_AB, Text(en="The torque between A and B", cs="Krouticí moment mezi koly A a B"))
ex.ask(M_BC, Text(en="The torque between B and C", cs="Krouticí moment mezi koly B a C"))
ex.ask(
    d_min, Text(en="The least diameter, not rounded up", cs="Nejmenší průměr (nezaokrouhlujte jej nahoru)")
)
ex.ask(
    d, Text(en="The smallest stock size that will do", cs="Nejmenší vyhovující skladový průměr"), tolerance=0
)

hint = Text(
    en=r"Turn the speed into rad/s: multiply the rpm by $2\pi/60$.",
    cs=r"Otáčky za minutu převeďte na rad/s vynásobením $2\pi/60$.",
)
ex.mistake(n, "turns_for_radians", n / (2 * pi), hint=hint)
hint = Text(
    en="No part of the shaft carries the motor's whole torque, which divides at B.",
    cs="Celý moment motoru nepřenáší žádný úsek hřídele; v kole B se dělí.",
)
ex.mistake(M_max, "motor_torque", M_AB + M_BC, hint=hint)

ex.require(d_min > 18, abs(M_AB - M_BC) > M_max / 20)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
