"""Principal stresses, the stresses on an inclined plane, and Mohr's circle."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import PlaneStress

ex = Exercise(
    "plane-stress",
    title=Text(en="Plane stress", cs="Rovinná napjatost"),
    statement=Text(
        en=r"""A point is in plane stress. The figure shows each stress in its positive sense: a positive
        $\tau_{xy}$ acts upwards on the face towards $+x$. The normal of an inclined plane is at the angle
        $\theta$ from $x$. Draw Mohr's circle. Of the two principal stresses in the plane,
        $\sigma_1 \ge \sigma_2$.""",
        cs=r"""V bodě tělesa je rovinná napjatost. Obrázek ukazuje všechna napětí v kladném smyslu: kladné
        $\tau_{xy}$ působí na stěně s normálou $+x$ vzhůru. Normála skloněné roviny svírá s osou $x$ úhel
        $\theta$. Nakreslete Mohrovu kružnici. Pro hlavní napětí v rovině platí $\sigma_1 \ge \sigma_2$.""",
    ),
)

sigma_x = ex.given("sigma_x", grid(-150, 200, 5), "MPa", example=80)
sigma_y = ex.given("sigma_y", grid(-150, 200, 5), "MPa", example=-40)
tau_xy = ex.given("tau_xy", grid(-90, 90, 5), "MPa", example=45, latex=r"\tau_{xy}")
theta = ex.given("theta", grid(10, 80, 5), "deg", example=55, signed=True)

state = PlaneStress(ex, sigma_x, sigma_y, tau_xy)
state.figure(theta)
sigma_1 = state.greater_principal(ask=Text(en="The greater principal stress", cs="Větší hlavní napětí"))
sigma_2 = state.lesser_principal(ask=Text(en="The lesser principal stress", cs="Menší hlavní napětí"))
state.principal_angle(
    ask=Text(en=r"The angle from $x$ to $\sigma_1$", cs=r"Úhel od osy $x$ ke směru $\sigma_1$")
)
greatest = Text(en="The greatest shear stress in the plane", cs="Největší smykové napětí v rovině")
ex.ask(state.greatest_shear(), greatest, signed=False)
normal = Text(en="The normal stress on the inclined plane", cs="Normálové napětí ve skloněné rovině")
sigma_theta = state.normal_stress(theta, ask=normal)
shear = Text(en="The shear stress on the inclined plane", cs="Smykové napětí ve skloněné rovině")
tau_theta = state.shear_stress(theta, ask=shear)
state.mohr_circle()

hint = Text(
    en=r"The formulas and the circle take the angle $2\theta$.",
    cs=r"Ve vzorcích i na kružnici je úhel $2\theta$.",
)
ex.mistake(theta, "angle_not_doubled", theta / 2, hint=hint)
hint = Text(
    en=r"This has the other sign of $\tau_{xy}$. Here it is positive upwards on the face towards $+x$.",
    cs=r"Výsledek platí pro opačné znaménko $\tau_{xy}$. Zde je kladné vzhůru na stěně s normálou $+x$.",
)
ex.mistake(tau_xy, "shear_reversed", -tau_xy, hint=hint)

ex.require(abs(sigma_x - sigma_y) >= abs(tau_xy) / 2, abs(tau_xy) >= 20)
ex.require(*(abs(stress) >= 10 for stress in (sigma_x, sigma_y, sigma_1, sigma_2, sigma_theta, tau_theta)))
ex.require_well_conditioned()
ex.require_mistakes_to_show()
