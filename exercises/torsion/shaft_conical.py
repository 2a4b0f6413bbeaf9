"""A conical shaft, bored through its thick half, that transmits power."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Circle, Shaft, Tube, material

ex = Exercise(
    "shaft-conical",
    title=Text(en="Conical shaft with a bore", cs="Kuželový hřídel s otvorem"),
    statement=Text(
        en=r"""A conical shaft transmits the power $P$ from one end to the other at the angular velocity
        $\omega$. Its thin half is solid, and its thick half has an axial bore. Neglect the stress
        concentration at the bottom of the bore. Where two arctangents nearly cancel, join them into one or
        carry six digits. Material: {{material}}.""",
        cs=r"""Kuželový hřídel přenáší mezi svými konci výkon $P$ při úhlové rychlosti $\omega$.
        Jeho tenčí polovina je plná, v tlustší je osový otvor. Koncentraci napětí u dna otvoru zanedbejte.
        Odečítáte-li dva blízké arkustangensy, slučte je v jeden, nebo je počítejte na šest číslic.
        Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

l = ex.given("l", grid(250, 700, 25), "mm", example=500)
D = ex.given("D", grid(14, 30), "mm", example=20)
P = ex.given("P", grid(15, 200, 5), "kW", example=50)
omega = ex.given("omega", grid(50, 300, 10), "rad/s", example=100)
(G,) = material(ex, "steel", "stainless", "titanium", G=80)

why = Text(en="Power is torque times angular velocity:", cs="Výkon je součin momentu a úhlové rychlosti:")
M_k = ex.step("M_k", P / omega, "N*m", why=why)

shaft = Shaft(ex, G)
shaft.torque(-M_k)
shaft.segment(l, Circle(2 * D), to=Circle(5 * D / 2))
shaft.segment(l, Tube(5 * D / 2, D), to=Tube(3 * D, D))
shaft.torque(M_k)

tau_max = shaft.stress("tau_max")
phi_1 = shaft.twist("phi_1", segment=1)
phi_2 = shaft.twist("phi_2", segment=2)
phi = shaft.twist("phi")
shaft.diagrams()
shaft.conclusion()

ex.ask(M_k, Text(en="The torque transmitted", cs="Přenášený krouticí moment"))
ex.ask(tau_max, Text(en="The greatest shear stress in the shaft", cs="Největší smykové napětí v hřídeli"))
ex.ask(phi_1, Text(en="The twist of the solid half", cs="Úhel zkroucení plné poloviny"))
ex.ask(phi_2, Text(en="The twist of the bored half", cs="Úhel zkroucení poloviny s otvorem"))
ex.ask(phi, Text(en="The twist of the whole shaft", cs="Úhel zkroucení celého hřídele"))

mean = Text(
    en="A cone does not twist like a cylinder of its mean diameter. Integrate $M_k/(G J_p)$ along it.",
    cs="Kužel se nezkroutí jako válec o středním průměru. Integrujte $M_k/(G J_p)$ po jeho délce.",
)
ex.mistake(phi_1, "mean_diameter", M_k * l / (G * Circle(9 * D / 4).torsion_constant), hint=mean)
ex.mistake(phi_2, "mean_diameter", M_k * l / (G * Tube(11 * D / 4, D).torsion_constant))

ex.require(l >= 15 * D, tau_max >= 25, tau_max <= 110, phi <= 3)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
