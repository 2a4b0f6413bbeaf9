"""A long solid rotor whose length cannot change."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Rotor, material

ex = Exercise(
    "rotor-fixed-ends",
    title=Text(en="Long rotor with fixed ends", cs="Dlouhý rotor s pevnými konci"),
    statement=Text(
        en=r"""A long solid cylinder spins about its axis at the angular velocity $\omega$. Its ends are held
        so that its length cannot change, but they are free to grow radially. Material: {{material}}.""",
        cs=r"""Dlouhý plný válec rotuje kolem své osy úhlovou rychlostí $\omega$. Uložení konců brání změně
        jeho délky, ale nebrání radiálním posuvům. Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

R = ex.given("R", grid(100, 400, 5), "mm", example=250)
omega = ex.given("omega", grid(200, 1500, 10), "rad/s", example=500)
rho, E, nu = material(ex, "steel", "stainless", "aluminium", "titanium", rho=7850, E=210, nu=0.3)

rotor = Rotor(ex, R, ends="fixed", rho=rho, omega=omega, E=E, nu=nu)
sigma_0 = rotor.radial_stress("sigma_0", at=0)
sigma_t_R = rotor.hoop_stress("sigma_t_R", at=R)
sigma_a_R = rotor.axial_stress("sigma_a_R", at=R)
dR = rotor.growth("dR", at=R)
rotor.diagrams()
rotor.conclusion()

ex.ask(sigma_0, Text(en="The radial and hoop stress on the axis", cs="Radiální a obvodové napětí na ose"))
ex.ask(sigma_t_R, Text(en="The hoop stress at the surface", cs="Obvodové napětí na povrchu"))
ex.ask(sigma_a_R, Text(en="The axial stress at the surface", cs="Osové napětí na povrchu"))
ex.ask(dR, Text(en="The growth of the outer radius", cs="Zvětšení vnějšího poloměru"))

ex.require(sigma_0 >= 20, sigma_0 <= 160)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
