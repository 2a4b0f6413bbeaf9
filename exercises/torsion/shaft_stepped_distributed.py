"""A stepped shaft, clamped at one end, under a distributed torque."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Circle, Shaft, material

ex = Exercise(
    "shaft-stepped-distributed",
    title=Text(en="Stepped shaft under a distributed torque", cs="Osazený hřídel se spojitým momentem"),
    statement=Text(
        en="""A stepped solid shaft is clamped at A. A uniform torque $m$ per unit length acts along the
        whole of it. Neglect the stress concentration at the shoulder. Material: {{material}}.""",
        cs="""Osazený hřídel kruhového průřezu je vetknut v místě A. Po celé délce je zatížen spojitě
        rozloženým momentem $m$ na jednotku délky. Koncentraci napětí v osazení zanedbejte.
        Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

l = ex.given("l", grid(300, 900, 25), "mm", example=500)
D = ex.given("D", grid(20, 50, 2), "mm", example=30)
m = ex.given("m", grid(200, 1600, 20), "N*m/m", example=400)
(G,) = material(ex, "steel", "stainless", "aluminium", "titanium", G=80)

shaft = Shaft(ex, G)
shaft.clamp("A")
shaft.segment(l, Circle(2 * D), distributed=m)
shaft.segment(l, Circle(D), distributed=m)

(M_R,) = shaft.reactions("M_R")
tau_max = shaft.stress("tau_max")
phi = shaft.twist("phi")
shaft.diagrams()
shaft.conclusion()

ex.ask(M_R, Text(en="The reaction torque at the clamp", cs="Reakční moment ve vetknutí"))
ex.ask(tau_max, Text(en="The greatest shear stress in the shaft", cs="Největší smykové napětí v hřídeli"))
ex.ask(phi, Text(en="The angle of twist at the free end", cs="Úhel zkroucení na volném konci"))

at_clamp = Text(
    en="The torque is greatest at the clamp, but the stress is not. Check the thin segment at the shoulder.",
    cs="Ve vetknutí je největší moment, ale ne napětí. Zkontrolujte tenký úsek v místě osazení.",
)
ex.mistake(tau_max, "stress_at_clamp", M_R / Circle(2 * D).torsion_modulus, hint=at_clamp)

ex.require(l >= 10 * D, tau_max >= 25, tau_max <= 110, phi <= 3)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
