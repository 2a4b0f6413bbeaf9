"""A thin disc with a central hole that spins about its axis."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Disc, material

ex = Exercise(
    "disc-annular",
    title=Text(en="Rotating disc with a hole", cs="Rotující kotouč s otvorem"),
    statement=Text(
        en=r"""A thin disc of constant thickness with a central hole spins about its axis at the angular
        velocity $\omega$. Both its rims are unloaded. Material: {{material}}.""",
        cs=r"""Tenký kotouč stálé tloušťky se středovým otvorem rotuje kolem své osy úhlovou rychlostí
        $\omega$. Vnitřní ani vnější okraj není zatížen. Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

r1 = ex.given("r1", grid(20, 120, 5), "mm", example=50)
r2 = ex.given("r2", grid(120, 400, 10), "mm", example=250)
omega = ex.given("omega", grid(200, 1500, 10), "rad/s", example=500)
rho, E, nu = material(ex, "steel", "stainless", "aluminium", "titanium", rho=7850, E=210, nu=0.3)

disc = Disc(ex, r2, inner=r1, rho=rho, omega=omega, E=E, nu=nu)
sigma_t_r1 = disc.hoop_stress("sigma_t_r1", at=r1)
sigma_t_r2 = disc.hoop_stress("sigma_t_r2", at=r2)
r_max = disc.place_of_greatest_radial_stress("r_max")
sigma_r_max = disc.radial_stress("sigma_r_max", at=r_max)
dr2 = disc.growth("dr2", at=r2)
disc.diagrams()
disc.conclusion()

ex.ask(sigma_t_r1, Text(en="The hoop stress at the inner rim", cs="Obvodové napětí na vnitřním okraji"))
ex.ask(sigma_t_r2, Text(en="The hoop stress at the outer rim", cs="Obvodové napětí na vnějším okraji"))
ex.ask(sigma_r_max, Text(en="The greatest radial stress", cs="Největší radiální napětí"))
ex.ask(r_max, Text(en="The radius where the radial stress peaks", cs="Poloměr s největším radiálním napětím"))
ex.ask(dr2, Text(en="The growth of the outer radius", cs="Zvětšení vnějšího poloměru"))

halfway = Text(
    en="The radial stress does not peak halfway between the rims. Set its derivative to zero.",
    cs="Radiální napětí nemá maximum uprostřed mezi okraji. Položte jeho derivaci rovnu nule.",
)
ex.mistake(r_max, "mean_radius", (r1 + r2) / 2, hint=halfway)

ex.require(2 * r1 <= r2, r2 <= 8 * r1, sigma_t_r1 >= 40, sigma_t_r1 <= 170)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
