"""Free torsion of an open thin-walled I-section."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Shaft, Strips, material

ex = Exercise(
    "i-section-torsion",
    title=Text(en="Torsion of an I-section", cs="Krut profilu I"),
    statement=Text(
        en=r"""A thin-walled bar of I-section is twisted by torques at its ends, which are free to warp. The
        greatest shear stress just reaches the allowable $\tau_D$. Treat the web and the flanges as thin
        strips, and neglect the stress concentration in the corners. Material: {{material}}.""",
        cs=r"""Tenkostěnný prut profilu I je na koncích zatížen krouticími momenty; jde o volný krut. Největší
        smykové napětí právě dosahuje dovolené hodnoty $\tau_D$. Stojinu i pásnice považujte za úzké obdélníky
        a koncentraci napětí v koutech zanedbejte. Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

a1 = ex.given("a1", grid(80, 200, 5), "mm", example=100)
a2 = ex.given("a2", grid(60, 140, 5), "mm", example=80)
t1 = ex.given("t1", grid(4, 9), "mm", example=6)
t2 = ex.given("t2", grid(6, 14), "mm", example=8)
tau_D = ex.given("tau_D", grid(40, 100, 5), "MPa", example=100)
L = ex.given("L", grid(1, 3, 0.1), "m", example=2)
(G,) = material(ex, "steel", "stainless", "aluminium", G=70)
section = Strips((a2, t2), (a1, t1), (a2, t2), shape="I")

ex.heading(Text(en="Stresses in the strips", cs="Napětí v částech profilu"))
ex.explain(
    Text(
        en=r"The section keeps its shape, so all its strips share one twist rate $\vartheta$. For a strip:",
        cs=r"Profil nemění tvar, takže všechny jeho části mají stejný zkrut $\vartheta$. Pro každou platí:",
    ),
    r"M_{k,i} = G\,\vartheta\,\frac{a_i\,t_i^3}{3}, \qquad "
    r"\frac{\tau_i}{t_i} = G\,\vartheta = \frac{M_k}{J_k}",
)
why = Text(en="Their torques add up to $M_k$, so:", cs="Součet jejich momentů je $M_k$, takže:")
J_k = ex.step("J_k", section.torsion_constant, "mm^4", why=why)
why = Text(
    en=r"The stress is greatest in the thickest strips, the flanges. They reach $\tau_D$ at:",
    cs=r"Napětí je největší v nejtlustších částech, v pásnicích. Hodnoty $\tau_D$ dosáhne při momentu:",
)
M_k = ex.step("M_k", tau_D * J_k / t2, "N*m", why=why)
why = Text(
    en="The web is thinner. Its stress at that torque:", cs="Stojina je tenčí a při tomto momentu má napětí:"
)
tau_web = ex.step("tau_web", M_k * t1 / J_k, "MPa", why=why, latex=r"\tau_1", closed_form=True)

bar = Shaft(ex, G)
bar.torque(-M_k)
bar.segment(L, section)
bar.torque(M_k)
phi = bar.twist("phi")
ex.heading(Text(en="Conclusion", cs="Závěr"))
ex.explain(
    Text(
        en="The flanges limit the torque to {{M_k}}. It twists the bar evenly, by {{phi}} in all.",
        cs="Pásnice omezují krouticí moment na {{M_k}}. Prut se jím rovnoměrně zkroutí, celkem o {{phi}}.",
    )
)

ex.ask(J_k, Text(en="The torsion constant", cs="Moment tuhosti v krutu"))
ex.ask(M_k, Text(en="The greatest allowable torque", cs="Největší dovolený krouticí moment"))
ex.ask(tau_web, Text(en="The stress in the web under $M_k$", cs="Napětí ve stojině při momentu $M_k$"))
ex.ask(phi, Text(en="The twist of the bar under $M_k$", cs="Úhel zkroucení při momentu $M_k$"))

thickest = Text(en="The thickest strip has the greatest stress.", cs="Největší napětí je v nejtlustší části.")
ex.mistake(M_k, "web_thickness", tau_D * J_k / t1, hint=thickest)
both = Text(en="An I-section has two flanges.", cs="Profil I má dvě pásnice.")
ex.mistake(J_k, "one_flange", Strips((a2, t2), (a1, t1)).torsion_constant, hint=both)

ex.require(
    t2 > t1, t2 <= 2 * t1, a1 >= 15 * t1, a2 >= 10 * t2, a2 <= a1, a1 <= 2 * a2, a1 <= L / 10, phi <= 21
)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
