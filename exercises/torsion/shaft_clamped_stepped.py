"""A stepped shaft clamped at both ends, under a distributed torque and a point torque."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Circle, Shaft, material

ex = Exercise(
    "shaft-clamped-stepped",
    title=Text(en="Stepped shaft clamped at both ends", cs="Oboustranně vetknutý osazený hřídel"),
    statement=Text(
        en=r"""A stepped solid shaft is clamped at A and B. A uniform torque $m$ per unit length acts next to
        A, and a torque $2ma$ of the opposite sense acts at the shoulder. Neglect the stress concentration
        there. Material: {{material}}, with Poisson's ratio $\mu$.""",
        cs=r"""Osazený hřídel kruhového průřezu je vetknut v místech A a B. U konce A působí spojitě rozložený
        moment $m$ na jednotku délky, v osazení moment $2ma$ opačného smyslu. Koncentraci napětí v osazení
        zanedbejte. Materiál: {{material}} s Poissonovým číslem $\mu$.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(150, 500, 10), "mm", example=250)
d = ex.given("d", grid(14, 36), "mm", example=20)
m = ex.given("m", grid(200, 2000, 25), "N*m/m", example=400)
E, mu = material(ex, "steel", "stainless", "aluminium", "titanium", E=210, mu=0.3)

why = Text(
    en="The shear modulus of an isotropic material:", cs="Modul pružnosti ve smyku izotropního materiálu:"
)
G = ex.step("G", E / (1 + mu) / 2, "MPa", why=why)

shaft = Shaft(ex, G)
shaft.clamp("A")
shaft.segment(a, Circle(d), distributed=m)
shaft.segment(a, Circle(d))
shaft.torque(-2 * m * a)
shaft.segment(2 * a, Circle(2 * d))
shaft.clamp("B")

M_A, M_B = shaft.reactions()
tau_max = shaft.stress("tau_max")
x_max = shaft.place_of_greatest_stress("x_max")

ex.heading(Text(en="Greatest strain", cs="Největší přetvoření"))
why = Text(
    en=r"""In pure shear the principal stresses are $\sigma_1 = \tau$ and $\sigma_3 = -\tau$, at 45° to the
    axis. Along the first of them, by Hooke's law $E\varepsilon = \sigma_1 - \mu\sigma_3$:""",
    cs=r"""Při prostém smyku jsou hlavní napětí $\sigma_1 = \tau$ a $\sigma_3 = -\tau$, pod úhlem 45° k ose.
    Ve směru prvního z nich je podle Hookeova zákona $E\varepsilon = \sigma_1 - \mu\sigma_3$:""",
)
eps_max = ex.step("eps_max", (1 + mu) * tau_max / E, why=why)
shaft.diagrams()
shaft.conclusion()

ex.ask(M_A, Text(en="The reaction torque at A", cs="Reakční moment ve vetknutí A"))
ex.ask(M_B, Text(en="The reaction torque at B", cs="Reakční moment ve vetknutí B"))
ex.ask(tau_max, Text(en="The greatest shear stress in the shaft", cs="Největší smykové napětí v hřídeli"))
where = Text(en="The distance from A to the greatest stress", cs="Vzdálenost nebezpečného průřezu od A")
ex.ask(x_max, where, absolute=1)
ex.ask(eps_max, Text(en="The greatest normal strain", cs="Největší délkové přetvoření"))

uniaxial = Text(
    en=r"Pure shear has two principal stresses, and $\sigma_3 = -\tau$ adds to the strain too.",
    cs=r"Prostý smyk má dvě nenulová hlavní napětí a k přetvoření přispívá i $\sigma_3 = -\tau$.",
)
ex.mistake(eps_max, "uniaxial_strain", tau_max / E, hint=uniaxial)

ex.require(a >= 8 * d, tau_max >= 25, tau_max <= 110, eps_max <= 0.001)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
