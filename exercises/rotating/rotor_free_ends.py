"""A long solid rotor that carries no axial force."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Rotor, material

ex = Exercise(
    "rotor-free-ends",
    title=Text(en="Long rotor with free ends", cs="Dlouhý rotor s volnými konci"),
    statement=Text(
        en=r"""A long solid cylinder spins about its axis at the angular velocity $\omega$. Its ends are free,
        so it carries no axial force. Consider a section far from the ends. Material: {{material}}.""",
        cs=r"""Dlouhý plný válec rotuje kolem své osy úhlovou rychlostí $\omega$. Jeho konce jsou volné, takže
        nepřenáší žádnou osovou sílu. Uvažujte průřez daleko od konců. Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

R = ex.given("R", grid(100, 400, 5), "mm", example=250)
omega = ex.given("omega", grid(200, 1500, 10), "rad/s", example=500)
rho, E, nu = material(ex, "steel", "stainless", "aluminium", "titanium", rho=7850, E=210, nu=0.3)

rotor = Rotor(ex, R, ends="free", rho=rho, omega=omega, E=E, nu=nu)
sigma_0 = rotor.radial_stress("sigma_0", at=0)
eps_a = rotor.axial_strain("eps_a")
sigma_a_R = rotor.axial_stress("sigma_a_R", at=R)
dR = rotor.growth("dR", at=R)
rotor.diagrams()
rotor.conclusion()

ex.ask(sigma_0, Text(en="The radial and hoop stress on the axis", cs="Radiální a obvodové napětí na ose"))
ex.ask(eps_a, Text(en="The axial strain", cs="Osové přetvoření"), signed=True)
ex.ask(sigma_a_R, Text(en="The axial stress at the surface", cs="Osové napětí na povrchu"), signed=True)
ex.ask(dR, Text(en="The growth of the outer radius", cs="Zvětšení vnějšího poloměru"))

fixed = Text(
    en=r"With free ends the axial strain is not zero, and $E\varepsilon_a$ is part of the axial stress.",
    cs=r"Při volných koncích není osové přetvoření nulové a $E\varepsilon_a$ je částí osového napětí.",
)
ex.mistake(sigma_a_R, "ends_taken_as_fixed", sigma_a_R - E * eps_a, hint=fixed)

ex.require(sigma_0 >= 20, sigma_0 <= 160)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
