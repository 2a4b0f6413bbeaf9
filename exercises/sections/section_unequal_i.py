"""The centroid and the second moments of an I-section with unequal flanges."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Composite, CrossSection, Rectangle

ex = Exercise(
    "section-unequal-i",
    title=Text(en="I-section with unequal flanges", cs="Profil I s nestejnými pásnicemi"),
    statement=Text(
        en="""An I-section is welded from three plates, and is symmetric about the vertical. The horizontal
        axis $x$ and the vertical axis $y$ pass through its centroid. Neglect the welds.""",
        cs="""Profil I je svařen ze tří plechů a je souměrný podle svislé osy. Vodorovná osa $x$ a svislá osa
        $y$ procházejí jeho těžištěm. Svary zanedbejte.""",
    ),
    magnitudes=True,
)

b_top = ex.given("b_top", grid(60, 240, 10), "mm", example=100, latex="b_1")
b_bottom = ex.given("b_bottom", grid(60, 240, 10), "mm", example=180, latex="b_2")
t_f = ex.given("t_f", [10, 12, 14, 15, 16, 18, 20, 22, 25], "mm", example=20)
t_w = ex.given("t_w", [6, 8, 10, 12, 14, 15], "mm", example=12)
h_w = ex.given("h_w", grid(120, 360, 10), "mm", example=160)

section = CrossSection(ex, Composite(Rectangle(b_top, t_f), Rectangle(t_w, h_w), Rectangle(b_bottom, t_f)))
height = Text(en="The height of the centroid above the bottom", cs="Výška těžiště nad spodním okrajem")
y_c = section.centroid(ask=height)
I_x = section.second_moment(
    ask=Text(en="The second moment of area about $x$", cs="Kvadratický moment k ose $x$")
)
I_y = section.second_moment_y(
    ask=Text(en="The second moment of area about $y$", cs="Kvadratický moment k ose $y$")
)
section.top_modulus()
section.bottom_modulus()

ex.heading(Text(en="Conclusion", cs="Závěr"))
end = Text(
    en="The centroid lies nearer to the wider flange, so in bending the narrower one has the greater stress.",
    cs="Těžiště leží blíže k širší pásnici; při ohybu je tedy větší napětí v té užší.",
)
ex.explain(end, when=abs(b_top - b_bottom) > 0)

hint = Text(en="This is measured from the top.", cs="Tato vzdálenost je měřena od horního okraje.")
ex.mistake(y_c, "from_the_top", h_w + 2 * t_f - y_c, hint=hint)
hint = Text(
    en="About the vertical axis it is the width of each part that is cubed.",
    cs="Ke svislé ose je ve třetí mocnině šířka každé části.",
)
ex.mistake(I_y, "wrong_axis", ((b_top + b_bottom) * t_f**3 + t_w * h_w**3) / 12, hint=hint)

ex.require((b_top >= 1.3 * b_bottom) | (b_bottom >= 1.3 * b_top), t_w < t_f, I_x > 1.5 * I_y)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
