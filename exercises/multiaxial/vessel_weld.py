"""A thin pressure vessel, and the stresses in its helical weld."""

from sympy import cos, pi, sin

from varisheet import Exercise, Text, grid
from varisheet.mechanics import PlaneStress, Sketch

ex = Exercise(
    "vessel-weld",
    title=Text(en="Pressure vessel with a helical weld", cs="Tlaková nádoba se svarem ve šroubovici"),
    statement=Text(
        en=r"""A thin, closed cylinder of inner radius $r$ and wall thickness $t$ holds gas at the gauge
        pressure $p$. Its weld runs at the angle $\theta$ to the axis. Consider the wall far from the ends,
        and work with the inner radius. There $x$ runs along the axis, and $y$ round the hoop.""",
        cs=r"""Tenkostěnná uzavřená válcová nádoba o vnitřním poloměru $r$ a tloušťce stěny $t$ obsahuje plyn
        s přetlakem $p$. Její svar svírá s osou úhel $\theta$. Uvažujte stěnu daleko od obou konců a počítejte
        s vnitřním poloměrem. Osa $x$ má směr osy nádoby, osa $y$ směr obvodový.""",
    ),
    signs=Text(en="Tension is positive.", cs="Tah je kladný."),
)

p = ex.given("p", grid(0.6, 4, 0.1), "MPa", example=1.6, signed=True)
r = ex.given("r", grid(250, 1000, 10), "mm", example=600)
t = ex.given("t", [5, 6, 8, 10, 12, 14, 15, 16, 18, 20], "mm", example=10)
theta = ex.given("theta", [*range(25, 41), *range(50, 76)], "deg", example=55, signed=True)

sketch = Sketch(ex)
for y in (-12, 12):
    sketch.line((0, y), (60, y))
for x, first in ((0, 90), (60, -90)):
    sketch.arc((x, 0), 12, first, first + 180, style="normal")
    sketch.line((x, -12), (x, 12), style="thin")
sketch.line((-15, 0), (75, 0), style="centre")
for x in (14, 42):
    sketch.line((x - 8.4, -12), (x + 8.4, 12), style="thick")
sketch.arc((14, 0), 8, 0, 55, arrow=True)
sketch.label((21, 4), r"$\theta$", "right")
sketch.label((50.4, 12), Text(en="weld", cs="svar"), "above")
sketch.circle((94, 0), 12, fill=0.3)
sketch.circle((94, 0), 10.6, fill=0)
sketch.arrow((94, 0), (101.5, 7.5), style="thin")
sketch.label((97, 3), "$r$", "above left")
sketch.label((94, -4), "$p$")
sketch.height((94, 10.6), (94, 12), 110, "$t$")

ex.heading(Text(en="Stresses in the wall", cs="Napětí ve stěně"))
why = Text(
    en=r"Cut across the cylinder. The ring $2\pi r t$ holds the pressure on the circle $\pi r^2$:",
    cs=r"Veďme řez napříč válcem. Prstenec $2\pi r t$ přenáší tlak působící na kruh $\pi r^2$:",
)
sigma_a = ex.step("sigma_a", p * r / (2 * t), "MPa", why=why, latex=r"\sigma_x")
why = Text(
    en="Cut along it. Two walls of thickness $t$ hold the pressure on the width $2r$:",
    cs="Veďme řez podél osy. Dvě stěny tloušťky $t$ přenášejí tlak působící na šířku $2r$:",
)
sigma_h = ex.step("sigma_h", p * r / t, "MPa", why=why, latex=r"\sigma_y")
ex.route(sigma_h, 2 * sigma_a)
axes = Text(
    en="These are principal stresses. The weld's normal is a right angle further on than the weld.",
    cs="Jsou to hlavní napětí. Normála svaru je od svaru pootočena o pravý úhel.",
)
ex.explain(axes)

wall = PlaneStress(ex, sigma_a, sigma_h, 0)
sigma_w = wall.normal_stress(theta + pi / 2, "sigma_w")
tau_w = wall.shear_stress(theta + pi / 2, "tau_w")
wall.mohr_circle()

ex.ask(sigma_a, Text(en="The axial stress", cs="Osové napětí"))
ex.ask(sigma_h, Text(en="The hoop stress", cs="Obvodové napětí"))
ex.ask(sigma_w, Text(en="The normal stress across the weld", cs="Normálové napětí kolmé ke svaru"))
ex.ask(tau_w, Text(en="The shear stress along the weld", cs="Smykové napětí podél svaru"), signed=False)

hint = Text(
    en=r"This is the stress along the weld. The angle $\theta$ is that of the weld, not of its normal.",
    cs=r"Toto je napětí ve směru svaru. Úhel $\theta$ patří svaru, nikoli jeho normále.",
)
ex.mistake(sigma_w, "along_the_weld", sigma_a * cos(theta) ** 2 + sigma_h * sin(theta) ** 2, hint=hint)
hint = Text(en="The formulas take the radius, not the diameter.", cs="Do vzorců patří poloměr, ne průměr.")
ex.mistake(r, "diameter_for_radius", 2 * r, hint=hint)

ex.require(r >= 20 * t, sigma_h > 25, sigma_h < 200)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
