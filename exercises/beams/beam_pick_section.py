"""The lightest rolled section that carries a simply supported beam's loads."""

from itertools import pairwise

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Rolled, material

SECTIONS = {f"IPE {h}": Rolled.table[f"IPE {h}"] for h in (140, 160, 180, 200, 220, 240, 270, 300, 330, 360)}
TABLE = rf"""| IPE | {" | ".join(f"{row.h}" for row in SECTIONS.values())} |
        |---|{"--:|" * len(SECTIONS)}
        | $W_o$ [$\mathrm{{cm}}^3$] | {" | ".join(f"${row.W_x}$" for row in SECTIONS.values())} |
        | $m$ [kg/m] | {" | ".join(f"${row.mass}$" for row in SECTIONS.values())} |"""

ex = Exercise(
    "beam-pick-section",
    title=Text(en="Choosing a rolled section", cs="Návrh válcovaného profilu"),
    statement=Text(
        en=rf"""A beam of {{{{material}}}} is to carry the loads shown, with the safety factor $k$ against the
        yield stress $\sigma_K$. Choose the lightest section of the table that will do. Neglect the beam's own
        weight and the effect of shear; it cannot buckle sideways.

        {TABLE}""",
        cs=rf"""Nosník má přenést zatížení podle obrázku s bezpečností $k$ vůči mezi kluzu $\sigma_K$. Zvolte
        z tabulky nejlehčí profil, který vyhoví. Vlastní tíhu a vliv posouvající síly zanedbejte; klopení je
        zabráněno. Materiál: {{{{material}}}}.

        {TABLE}""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(1, 2.5, 0.1), "m", example=1.5)
b = ex.given("b", grid(2, 4.5, 0.1), "m", example=3.5)
q = ex.given("q", grid(3, 20, 0.5), "kN/m", example=10)
F = ex.given("F", grid(5, 50), "kN", example=20)
k = ex.given("k", grid(1.4, 2, 0.1), example=1.5)
(sigma_K,) = material(ex, "structural", sigma_K=235)

beam = Beam(ex, force_unit="kN")
beam.pin("A")
beam.segment(a, distributed=q)
beam.force(F, at="C")
beam.segment(b, distributed=q)
beam.roller("B")
beam.diagrams()
M_max = beam.greatest_moment(ask=Text(en="The greatest bending moment", cs="Největší ohybový moment"))

ex.heading(Text(en="Choosing the section", cs="Volba profilu"))
why = Text(en=r"The stress may reach $\sigma_K/k$, so:", cs=r"Napětí smí dosáhnout $\sigma_K/k$, takže:")
W_min = ex.step("W_min", k * M_max / sigma_K, "cm^3", why=why, latex=r"W_{o,\mathrm{min}}")
moduli = [row.W_x for row in SECTIONS.values()]
why = Text(
    en="The first section of the table with at least that has:",
    cs="Nejlehčí profil s alespoň takovým modulem průřezu má:",
)
W_o = ex.from_table("W_o", W_min, moduli, "cm^3", why=why)
sigma = ex.step("sigma", M_max / W_o, "MPa", why=Text(en="Its greatest stress:", cs="Jeho největší napětí:"))

ex.heading(Text(en="Conclusion", cs="Závěr"))
bounds = zip(SECTIONS, pairwise([0, *moduli]), strict=True)
options = {name: (W_min > low) & (W_min <= high) for name, (low, high) in bounds}
for name, fits in options.items():
    ex.explain(
        Text(en=f"The lightest section that will do is {name}.", cs=f"Vyhoví profil {name}."), when=fits
    )

ex.ask(W_min, Text(en="The section modulus that is needed", cs="Potřebný modul průřezu v ohybu"))
ex.ask_choice(
    "section", Text(en="The lightest section that will do", cs="Nejlehčí vyhovující profil"), options
)
ex.ask(
    sigma,
    Text(en="The greatest bending stress in that section", cs="Největší ohybové napětí v tomto profilu"),
)

hint = Text(en="This size reaches yield. Allow for $k$.", cs="Tento profil vede na mez kluzu. Započtěte $k$.")
ex.mistake(k, "safety_forgotten", 1, hint=hint)
hint = Text(
    en="The two loads have their greatest moments in different sections, so these cannot be added.",
    cs="Každé zatížení má největší moment v jiném průřezu, takže tyto momenty nelze sečíst.",
)
ex.mistake(M_max, "peaks_added", q * (a + b) ** 2 / 8 + F * a * b / (a + b), hint=hint)

ex.require(W_min > 60)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
