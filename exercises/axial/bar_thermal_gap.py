"""A warmed bar, which may or may not reach the wall opposite."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Bar, Circle, material

ex = Exercise(
    "bar-thermal-gap",
    title=Text(en="Warmed bar with a gap", cs="Ohřátý prut s vůlí"),
    statement=Text(
        en=r"""A bar of {{material}} is fixed at A. Between its other end and the rigid wall B there is the
        gap $\delta$. The whole bar is then warmed by $\Delta T$. It stays elastic and does not buckle.""",
        cs=r"""Prut je vetknut v místě A a mezi jeho druhým koncem a tuhou stěnou B je mezera $\delta$. Poté
        se celý ohřeje o $\Delta T$. Zůstává pružný a nevybočí. Materiál: {{material}}.""",
    ),
)

L = ex.given("L", grid(400, 1200, 20), "mm", example=800)
d = ex.given("d", grid(30, 70, 2), "mm", example=50)
delta = ex.given("delta", grid(0.3, 1.6, 0.05), "mm", example=0.4, signed=True)
dT = ex.given("dT", grid(30, 120), "delta_degC", example=80, latex=r"\Delta T", signed=True)
E, alpha = material(ex, "steel", "aluminium", "copper", E=210, alpha=12e-6)

bar = Bar(ex, E, alpha=alpha, warming=dT)
bar.clamp("A")
bar.segment(L, Circle(d))
bar.clamp("B", gap=delta)

free = Text(
    en="The extension that the bar would have with no wall", cs="Prodloužení, které by prut měl bez stěny"
)
delta_0 = bar.free_movement(ask=free)
bar.ask_whether_gap_closes(Text(en="Does the gap close?", cs="Uzavře se mezera?"))
N, sigma = bar.normal_force(1), bar.stress(1)
ex.ask(N, Text(en="The normal force in the bar", cs="Normálová síla v prutu"), tolerance=0.01, absolute=0.1)
ex.ask(sigma, Text(en="The stress in the bar", cs="Napětí v prutu"), tolerance=0.01, absolute=0.1)
bar.conclusion()

ex.require(20 * d >= L, sigma > -180, (sigma < -15) | ((delta_0 < delta) & (delta_0 > 0.55 * delta)))
ex.require_well_conditioned()
ex.require_mistakes_to_show()
