"""A clamped shaft under two equal torques."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Circle, Shaft, material

ex = Exercise(
    "shaft-two-torques",
    title=Text(en="Shaft with two torques", cs="Hřídel zatížený dvěma momenty"),
    statement=Text(
        en="""A solid round shaft is clamped at A. Two equal torques $M$ act on it in the same sense, at one
        third and at two thirds of its length. They divide it into the segments I, II and III, counted from
        the clamp. Material: {{material}}.""",
        cs="""Hřídel kruhového průřezu je vetknut v místě A. V jedné a ve dvou třetinách délky na něj působí
        dva stejně velké momenty $M$ téhož smyslu. Dělí jej na úseky I, II a III, počítáno od vetknutí.
        Materiál: {{material}}.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(200, 600, 25), "mm", example=300)
D = ex.given("D", grid(24, 60, 2), "mm", example=40)
M = ex.given("M", grid(100, 1500, 20), "N*m", example=500)
(G,) = material(ex, "steel", "stainless", "aluminium", "titanium", G=80)

shaft = Shaft(ex, G)
shaft.clamp("A")
shaft.segment(a, Circle(D))
shaft.torque(M)
shaft.segment(a, Circle(D))
shaft.torque(M)
shaft.segment(a, Circle(D))

tau_I = shaft.stress("tau_I", segment=1)
tau_II = shaft.stress("tau_II", segment=2)
theta_I = shaft.twist_rate("theta_I", segment=1)
phi = shaft.twist("phi")
shaft.diagrams()
shaft.conclusion()

ex.ask(tau_I, Text(en="The greatest shear stress in segment I", cs="Největší smykové napětí v úseku I"))
ex.ask(tau_II, Text(en="The greatest shear stress in segment II", cs="Největší smykové napětí v úseku II"))
ex.ask(theta_I, Text(en="The twist rate in segment I", cs="Zkrut v úseku I"))
ex.ask(phi, Text(en="The angle of twist at the free end", cs="Úhel zkroucení na volném konci"))

limits = Text(
    en="Which limits does the shaft meet: 50\u00a0MPa for strength, and 2° at the free end for stiffness?",
    cs="Splňuje hřídel podmínku pevnostní (mez 50\u00a0MPa) a tuhostní (mez 2° na volném konci)?",
)
strong, stiff = tau_I <= 50, phi <= 2
verdicts = {
    Text(en="both", cs="obě"): strong & stiff,
    Text(en="strength only", cs="jen pevnostní"): strong & ~stiff,
    Text(en="stiffness only", cs="jen tuhostní"): ~strong & stiff,
    Text(en="neither", cs="žádnou"): ~strong & ~stiff,
}
ex.ask_choice("limits", limits, verdicts, optional=True)

one_torque = Text(
    en="Segment I carries both torques, since both lie between it and the free end.",
    cs="Úsek I přenáší oba momenty, protože oba leží mezi ním a volným koncem.",
)
ex.mistake(tau_I, "one_torque", tau_I / 2, hint=one_torque)
ex.mistake(theta_I, "one_torque", theta_I / 2)

ex.require(a >= 6 * D, tau_I >= 25, tau_I <= 110, theta_I <= 5)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
