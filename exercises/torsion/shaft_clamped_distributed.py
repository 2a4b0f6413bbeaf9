"""A shaft clamped at both ends, with a distributed torque on two thirds of it."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Circle, Shaft, material

ex = Exercise(
    "shaft-clamped-distributed",
    title=Text(en="Clamped shaft under a distributed torque", cs="Vetknutý hřídel se spojitým momentem"),
    statement=Text(
        en="""A solid round shaft is clamped at both ends, A and B. A uniform torque $m$ per unit length acts
        on the two thirds of it next to A. Material: {{material}}.""",
        cs="""Hřídel kruhového průřezu je vetknut na obou koncích A a B. Na dvou třetinách délky od konce A
        je zatížen spojitě rozloženým momentem $m$ na jednotku délky. Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

b = ex.given("b", grid(200, 700, 25), "mm", example=400)
D = ex.given("D", grid(20, 50, 2), "mm", example=30)
m = ex.given("m", grid(200, 2000, 25), "N*m/m", example=600)
(G,) = material(ex, "steel", "stainless", "aluminium", "titanium", G=80)

shaft = Shaft(ex, G)
shaft.clamp("A")
shaft.segment(2 * b, Circle(D), distributed=m)
shaft.segment(b, Circle(D))
shaft.clamp("B")

M_A, M_B = shaft.reactions()
tau_max = shaft.stress("tau_max")
theta_max = shaft.twist_rate("theta_max")
x_phi_max = shaft.place_of_greatest_twist("x_phi_max")
phi_max = shaft.greatest_twist("phi_max")
shaft.diagrams(formulas=True)
shaft.conclusion()

ex.ask(M_A, Text(en="The reaction torque at A", cs="Reakční moment ve vetknutí A"))
ex.ask(M_B, Text(en="The reaction torque at B", cs="Reakční moment ve vetknutí B"))
ex.ask(tau_max, Text(en="The greatest shear stress in the shaft", cs="Největší smykové napětí v hřídeli"))
ex.ask(theta_max, Text(en="The greatest twist rate", cs="Největší zkrut"))
ex.ask(
    x_phi_max,
    Text(
        en="The distance from A to the section that turns most",
        cs="Vzdálenost nejvíce natočeného průřezu od A",
    ),
)
ex.ask(phi_max, Text(en="The greatest angle of twist", cs="Největší úhel zkroucení"))

limits = Text(
    en="Which limits does the shaft meet: 50\u00a0MPa for strength, and 3\u00a0°/m for stiffness?",
    cs="Splňuje hřídel podmínku pevnostní (mez 50\u00a0MPa) a tuhostní (mez 3\u00a0°/m)?",
)
strong, stiff = tau_max <= 50, theta_max <= 3
verdicts = {
    Text(en="both", cs="obě"): strong & stiff,
    Text(en="strength only", cs="jen pevnostní"): strong & ~stiff,
    Text(en="stiffness only", cs="jen tuhostní"): ~strong & stiff,
    Text(en="neither", cs="žádnou"): ~strong & ~stiff,
}
ex.ask_choice("limits", limits, verdicts, optional=True)

halves = Text(
    en="The clamps do not share the load equally. Find the reactions from the compatibility condition.",
    cs="Vetknutí se o zatížení nedělí rovným dílem. Reakce určete z deformační podmínky.",
)
ex.mistake(M_A, "equal_reactions", m * b, hint=halves)

ex.require(b >= 7 * D, tau_max >= 25, tau_max <= 110, theta_max <= 5)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
