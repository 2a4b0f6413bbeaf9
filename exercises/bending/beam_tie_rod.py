"""The greatest distributed load on a cantilever that hangs from a tie."""

from sympy import Min

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Circle, material

ex = Exercise(
    "beam-tie-rod",
    title=Text(en="Cantilever hung from a tie", cs="Vetknutý nosník zavěšený na táhle"),
    statement=Text(
        en=r"""A beam is clamped at A, hangs from a vertical tie at B, and carries a uniform load $q$. Beam
        and tie have the diameter $d$ and are of {{material}}, with the yield stress $\sigma_K$. Each must
        keep a safety factor of at least $k$ against yield. Neglect their own weight and the effect of
        shear.""",
        cs=r"""Nosník je vetknut v bodě A, v bodě B zavěšen na svislém táhle a nese rovnoměrné spojité
        zatížení $q$. Nosník i táhlo mají průměr $d$; materiálem je {{material}} s mezí kluzu $\sigma_K$. Oba
        musí mít bezpečnost vůči meznímu stavu pružnosti alespoň $k$. Vlastní tíhu a vliv posouvající síly
        zanedbejte.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(0.6, 2, 0.1), "m", example=1)
b = ex.given("b", grid(0.1, 0.5, 0.02), "m", example=0.2)
c = ex.given("c", grid(0.5, 1.2, 0.05), "m", example=0.6)
d = ex.given("d", [14, 15, 16, 18, 20, 22, 24, 25, 26, 28, 30, 32], "mm", example=20)
sigma_K, E = material(ex, "steel", sigma_K=300, E=200)
k = ex.given("k", grid(1.5, 3, 0.1), example=2)

why = Text(
    en="Every force and stress is proportional to the load, so we solve for a trial value and then scale it.",
    cs="Síly i napětí jsou úměrné zatížení, úlohu proto vyřešíme pro zkušební hodnotu a pak ji přepočteme.",
)
q = ex.step("q", 1000, "N/m", why=why)

beam = Beam(ex, Circle(d), E)
beam.clamp("A")
beam.segment(c, distributed=q)
beam.tie("B", a, force="F_t")
beam.segment(b, distributed=q)
beam.point("C")
sigma_max, sigma_t = beam.greatest_stress(), beam.tie_stress("B")

ex.heading(Text(en="Allowable load", cs="Dovolené zatížení"))
why = Text(
    en=r"Each stress may reach $\sigma_K/k$: in the beam at the load $q_1$, and in the tie at $q_2$.",
    cs=r"Napětí smí dosáhnout $\sigma_K/k$: v nosníku při zatížení $q_1$, v táhle při $q_2$.",
)
q_beam = ex.step("q_beam", q * sigma_K / (k * sigma_max), "N/m", why=why, latex="q_1")
q_rod = ex.step("q_rod", q * sigma_K / (k * sigma_t), "N/m", latex="q_2")
q_max = ex.step("q_max", Min(q_beam, q_rod), "N/m", why=Text(en="The lesser governs.", cs="Rozhoduje menší."))
why = Text(en="The tie's force scales with the load.", cs="Síla v táhle je úměrná zatížení.")
F_B = ex.step("F_B", beam.reaction("B") * q_max / q, "N", why=why)
beam.diagrams(scale=q_max / q)

ex.heading(Text(en="Conclusion", cs="Závěr"))
why = Text(en="The beam limits the load to {{q_max}}.", cs="Nosník omezuje zatížení na {{q_max}}.")
ex.explain(why)

ex.ask(q_beam, Text(en="The load allowed by the beam", cs="Dovolené zatížení z hlediska nosníku"))
ex.ask(q_rod, Text(en="The load allowed by the tie", cs="Dovolené zatížení z hlediska táhla"))
ex.ask(q_max, Text(en="The allowable load of the structure", cs="Dovolené zatížení celé soustavy"))
ex.ask(F_B, Text(en="The force in the tie at that load", cs="Síla v táhle při tomto zatížení"))
where = Text(en="The most stressed section of the beam", cs="Nejvíce namáhaný průřez nosníku")
beam.ask_governing_section(where, optional=True)

hint = Text(en="This load reaches yield. Divide by $k$.", cs="Toto zatížení vede na mez kluzu. Dělte $k$.")
ex.mistake(k, "safety_forgotten", 1, hint=hint)

ex.require(c >= 20 * d, c <= 50 * d, b >= 5 * d, b <= 0.6 * c, q_beam < q_rod)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
