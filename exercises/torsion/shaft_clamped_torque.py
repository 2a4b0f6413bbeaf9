"""A shaft clamped at both ends, under one torque."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Circle, Shaft, material

ex = Exercise(
    "shaft-clamped-torque",
    title=Text(en="Shaft clamped at both ends", cs="Oboustranně vetknutý hřídel"),
    statement=Text(
        en="""A solid round shaft is clamped at both ends, A and B. A torque $M$ acts on it at a quarter of
        its length. Material: {{material}}.""",
        cs="""Hřídel kruhového průřezu je vetknut na obou koncích A a B. Ve čtvrtině délky na něj působí
        moment $M$. Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(150, 450, 25), "mm", example=250)
D = ex.given("D", grid(24, 60, 2), "mm", example=40)
M = ex.given("M", grid(200, 3000, 40), "N*m", example=1000)
(G,) = material(ex, "steel", "stainless", "aluminium", "titanium", G=80)

shaft = Shaft(ex, G)
shaft.clamp("A")
shaft.segment(a, Circle(D))
shaft.torque(M)
shaft.segment(3 * a, Circle(D))
shaft.clamp("B")

M_A, M_B = shaft.reactions()
tau_max = shaft.stress("tau_max")
phi_max = shaft.greatest_twist("phi_max")
shaft.diagrams()
shaft.conclusion()

ex.ask(M_A, Text(en="The reaction torque at A", cs="Reakční moment ve vetknutí A"))
ex.ask(M_B, Text(en="The reaction torque at B", cs="Reakční moment ve vetknutí B"))
ex.ask(tau_max, Text(en="The greatest shear stress in the shaft", cs="Největší smykové napětí v hřídeli"))
ex.ask(phi_max, Text(en="The greatest angle of twist", cs="Největší úhel zkroucení"))

swapped = Text(
    en="The reactions are swapped. The shorter segment is the stiffer, so it takes more of the torque.",
    cs="Reakce jsou prohozené. Kratší úsek je tužší, a proto přenáší větší část momentu.",
)
ex.mistake(M_A, "reactions_swapped", M - M_A, hint=swapped)

ex.require(a >= 5 * D, tau_max >= 25, tau_max <= 110, phi_max <= 2)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
