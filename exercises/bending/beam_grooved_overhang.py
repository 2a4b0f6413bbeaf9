"""A propped cantilever of steel and aluminium, with a groove and a loaded overhang."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Circle, material

ex = Exercise(
    "beam-grooved-overhang",
    title=Text(en="Grooved beam with an overhang", cs="Nosník se zápichem a převislým koncem"),
    statement=Text(
        en=r"""A round beam is clamped at A, supported at B and loaded by the force $F$ at its tip P. The part
        AS is of {{steel}} (subscript Fe) and is rigidly joined to the part SP, of {{aluminium}} (subscript
        Al). The groove C has the stress concentration factor $\alpha$, referred to its root section, and is
        too narrow to change the stiffness; $\sigma_K$ denotes the yield stress. Neglect any other stress
        concentration, the beam's own weight and the effect of shear.""",
        cs=r"""Nosník kruhového průřezu je vetknut v bodě A, podepřen v bodě B a na konci P zatížen silou $F$.
        Část AS ({{steel}}, index Fe) je pevně spojena s částí SP ({{aluminium}}, index Al). Zápich C má
        součinitel koncentrace napětí $\alpha$, vztažený k zeslabenému průřezu, a je tak úzký, že nemění
        tuhost; $\sigma_K$ značí mez kluzu. Ostatní koncentrace napětí, vlastní tíhu a vliv
        posouvající síly zanedbejte.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(30, 90, 5), "mm", example=30)
b = ex.given("b", grid(40, 110, 5), "mm", example=40)
c = ex.given("c", grid(20, 60, 5), "mm", example=20)
d = ex.given("d", grid(40, 120, 5), "mm", example=50)
D = ex.given("D", grid(12, 24), "mm", example=12)
d_d = ex.given("d_d", grid(10, 21), "mm", example=10)
F = ex.given("F", grid(200, 1500, 20), "N", example=400)
E_Fe, sigma_K_Fe = material(ex, "steel", name="steel", E_Fe=200, sigma_K_Fe=400)
E_Al, sigma_K_Al = material(ex, "aluminium", name="aluminium", E_Al=69, sigma_K_Al=300)
alpha = ex.given("alpha", grid(1.6, 2.4, 0.02), example=1.98)

# Sheet files name the point P by E, which on a page is the modulus.
beam = Beam(ex, Circle(D), E_Al, sigma_K_Al, names={"delta_B_P": "delta_B_E", "delta_P_P": "delta_E_E"})
beam.clamp("A")
beam.segment(a, E=E_Fe, sigma_K=sigma_K_Fe)
beam.point("S")
beam.segment(b)
beam.groove("C", Circle(d_d), alpha)
beam.segment(c)
beam.roller("B")
beam.segment(d)
beam.force(F, at="P")

F_B = beam.reaction("B")
w_F = beam.deflection("P", name="w_F")
beam.diagrams()
sigma_A, sigma_S, sigma_B = beam.stress("A"), beam.stress("S"), beam.stress("B")
sigma_C = beam.stress("C", name="sigma_groove", latex=r"\sigma_C")
k = beam.safety()
beam.conclusion()

ex.ask(F_B, Text(en="The force at the support B", cs="Styková síla v podpoře B"))
ex.ask(sigma_A, Text(en="The bending stress at the clamp A", cs="Ohybové napětí ve vetknutí A"))
ex.ask(sigma_C, Text(en="The peak stress in the groove", cs="Špičkové napětí v zápichu"))
ex.ask(sigma_B, Text(en="The bending stress over the support B", cs="Ohybové napětí nad podporou B"))
ex.ask(k, Text(en="The beam's safety factor against yield", cs="Bezpečnost k meznímu stavu pružnosti"))
ex.ask(w_F, Text(en="The deflection under the force $F$", cs="Průhyb pod silou $F$"))
holds = Text(en="Does the beam have a safety factor of at least 2?", cs="Má nosník bezpečnost alespoň 2?")
verdicts = {Text(en="yes", cs="ano"): k >= 2, Text(en="no", cs="ne"): k < 2}
ex.ask_choice("holds", holds, verdicts, optional=True)

hint = Text(
    en="This fits a beam of one material. Each segment enters the integrals with its own $EJ$.",
    cs="Tak vyjde nosník z jednoho materiálu. Každý úsek vstupuje do integrálů s vlastním $EJ$.",
)
ex.mistake(E_Fe, "one_material", E_Al, hint=hint)

ex.require(1.1 * d_d < D, 1.35 * d_d >= D, a + b + c >= 7 * D, sigma_C > 40, k > 1.1, k < 4, w_F < d / 30)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
