"""A thin solid disc that spins about its axis."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Disc, material

ex = Exercise(
    "disc-solid",
    title=Text(en="Solid rotating disc", cs="Plný rotující kotouč"),
    statement=Text(
        en=r"""A thin solid disc of constant thickness spins about its axis at the angular velocity
        $\omega$. Its rim is unloaded. Material: {{material}}.""",
        cs=r"""Tenký plný kotouč stálé tloušťky rotuje kolem své osy úhlovou rychlostí $\omega$. Jeho obvod
        není zatížen. Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

R = ex.given("R", grid(100, 400, 5), "mm", example=250)
omega = ex.given("omega", grid(200, 1500, 10), "rad/s", example=500)
rho, E, nu = material(ex, "steel", "stainless", "aluminium", "titanium", rho=7850, E=210, nu=0.3)

disc = Disc(ex, R, rho=rho, omega=omega, E=E, nu=nu)
sigma_0 = disc.radial_stress("sigma_0", at=0)
sigma_t_R = disc.hoop_stress("sigma_t_R", at=R)
dR = disc.growth("dR", at=R)
disc.diagrams()
disc.conclusion()

ex.ask(sigma_0, Text(en="The radial and hoop stress on the axis", cs="Radiální a obvodové napětí na ose"))
ex.ask(sigma_t_R, Text(en="The hoop stress at the rim", cs="Obvodové napětí na vnějším okraji"))
ex.ask(dR, Text(en="The growth of the outer radius", cs="Zvětšení vnějšího poloměru"))

rubs = Text(
    en="At rest the disc clears its casing by 50\u00a0µm all round. Does it rub as it spins?",
    cs="V klidu má kotouč ve skříni radiální vůli 50\u00a0µm. Bude při rotaci o skříň drhnout?",
)
verdicts = {Text(en="yes", cs="ano"): dR > 50, Text(en="no", cs="ne"): dR <= 50}
ex.ask_choice("rubs", rubs, verdicts, optional=True)

at_rim = Text(
    en="The radius grows by the hoop strain at the rim, so use the stresses there, not those on the axis.",
    cs="Poloměr roste podle obvodového přetvoření na okraji. Dosaďte napětí na okraji, ne na ose.",
)
ex.mistake(dR, "stress_on_axis", R * sigma_0 / E, hint=at_rim)

ex.require(sigma_0 >= 20, sigma_0 <= 160)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
