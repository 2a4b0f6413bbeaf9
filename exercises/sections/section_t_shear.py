"""The shear stress in a T-section, whose neutral axis lies in the web or in the flange."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Composite, CrossSection, Rectangle

ex = Exercise(
    "section-t-shear",
    title=Text(en="Shear stress in a T-section", cs="Smykové napětí v profilu T"),
    statement=Text(
        en="""A T-section carries the vertical shear force $V$. Take the shear stress as uniform across the
        width. The neutral axis may lie in the web or in the flange.""",
        cs="""Profil T přenáší svislou posouvající sílu $V$. Smykové napětí považujte po šířce za stálé.
        Neutrální osa může ležet ve stojině i v pásnici.""",
    ),
)

V = ex.given("V", grid(10, 90), "kN", example=40, signed=True)
b_f = ex.given("b_f", grid(80, 220, 10), "mm", example=120)
t_f = ex.given("t_f", grid(16, 50, 2), "mm", example=20)
t_w = ex.given("t_w", grid(12, 30, 2), "mm", example=20)
h_w = ex.given("h_w", grid(60, 160, 5), "mm", example=120)

section = CrossSection(ex, Composite(Rectangle(b_f, t_f), Rectangle(t_w, h_w)))
height = Text(en="The height of the centroid above the bottom", cs="Výška těžiště nad spodním okrajem")
y_c = section.centroid()
ex.ask(y_c, height, signed=False)
moment = Text(en="The second moment of area about the neutral axis", cs="Kvadratický moment k neutrální ose")
ex.ask(section.second_moment(), moment, signed=False)
on_axis = Text(en="The shear stress on the neutral axis", cs="Smykové napětí v neutrální ose")
tau_axis = section.shear_stress(V, "tau_axis", ask=on_axis)
at_joint = Text(
    en="The shear stress in the web, just under the flange", cs="Smykové napětí ve stojině těsně pod pásnicí"
)
tau_joint = section.shear_stress(V, "tau_joint", at=h_w, ask=at_joint)

ex.heading(Text(en="Conclusion", cs="Závěr"))
in_web = Text(
    en="The neutral axis lies in the web, so the shear stress is greatest there, at {{tau_axis}}.",
    cs="Neutrální osa leží ve stojině, a proto je v ní smykové napětí největší: {{tau_axis}}.",
)
ex.explain(in_web, when=y_c <= h_w)
in_flange = Text(
    en="""The neutral axis lies in the wide flange, so the stress is greater at the top of the web:
    {{tau_joint}}.""",
    cs="Neutrální osa leží v široké pásnici, napětí je proto větší na horním konci stojiny: {{tau_joint}}.",
)
ex.explain(in_flange, when=(y_c > h_w) & (abs(tau_joint) > abs(tau_axis)))

hint = Text(
    en="Under the flange, the cut is only as wide as the web.", cs="Pod pásnicí má řez jen šířku stojiny."
)
ex.mistake(tau_joint, "flange_width", tau_joint * t_w / b_f, hint=hint)

ex.require(
    t_w <= t_f, b_f >= 4 * t_w, abs(y_c - h_w) > t_f / 10, tau_joint > 8, tau_joint < 80, tau_axis < 80
)
ex.require(abs(tau_axis - tau_joint) > tau_joint / 30)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
