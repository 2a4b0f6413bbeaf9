"""A propped cantilever of aluminium and steel, with a shoulder."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Beam, Circle, material

ex = Exercise(
    "beam-two-materials",
    title=Text(en="Stepped beam of two materials", cs="Osazený nosník ze dvou materiálů"),
    statement=Text(
        en=r"""A round beam is clamped at A, supported at B and loaded by the force $F$ at P. The part AS is
        of {{aluminium}} (subscript Al) and is rigidly joined to the part SB, of {{steel}} (subscript Fe). The
        shoulder C has the stress concentration factor $\alpha$, referred to the thinner section; $\sigma_K$
        denotes the yield stress. Neglect any other stress concentration, the beam's own weight and the effect
        of shear.""",
        cs=r"""Nosník kruhového průřezu je vetknut v bodě A, podepřen v bodě B a v bodě P zatížen silou $F$.
        Část AS ({{aluminium}}, index Al) je pevně spojena s částí SB ({{steel}}, index Fe). Osazení C má
        součinitel koncentrace napětí $\alpha$, vztažený k menšímu průřezu; $\sigma_K$ značí mez kluzu.
        Ostatní koncentrace napětí, vlastní tíhu a vliv posouvající síly zanedbejte.""",
    ),
    magnitudes=True,
)

a = ex.given("a", grid(30, 90, 5), "mm", example=30)
b = ex.given("b", grid(30, 90, 5), "mm", example=40)
c = ex.given("c", grid(20, 70, 5), "mm", example=20)
d = ex.given("d", grid(50, 140, 5), "mm", example=50)
D = ex.given("D", grid(12, 24), "mm", example=12)
d_d = ex.given("d_d", grid(10, 20), "mm", example=10)
F = ex.given("F", grid(800, 4000, 50), "N", example=1500)
E_Fe, sigma_K_Fe = material(ex, "steel", name="steel", E_Fe=200, sigma_K_Fe=500)
E_Al, sigma_K_Al = material(ex, "aluminium", name="aluminium", E_Al=69, sigma_K_Al=300)
alpha = ex.given("alpha", grid(1.3, 2.0, 0.05), example=1.4)

# Sheet files name the point P by E, which on a page is the modulus.
names = {"M_P": "M_E", "sigma_P": "sigma_E", "delta_B_P": "delta_B_E", "delta_P_P": "delta_E_E"}
beam = Beam(ex, Circle(D), E_Fe, sigma_K_Fe, names=names)
beam.clamp("A")
beam.segment(a, E=E_Al, sigma_K=sigma_K_Al)
beam.point("S")
beam.segment(b)
beam.shoulder("C", alpha)
beam.segment(c, Circle(d_d))
beam.force(F, at="P")
beam.segment(d, Circle(d_d))
beam.roller("B")

F_B = beam.reaction("B")
w_F = beam.deflection("P", name="w_F")
beam.diagrams()
k = beam.safety()
sigma_A, sigma_C, sigma_P = beam.stress("A"), beam.stress("C"), beam.stress("P")
beam.conclusion()

ex.ask(F_B, Text(en="The force at the support B", cs="Styková síla v podpoře B"))
ex.ask(sigma_A, Text(en="The bending stress at the clamp A", cs="Ohybové napětí ve vetknutí A"))
ex.ask(sigma_C, Text(en="The peak stress at the shoulder C", cs="Špičkové napětí v osazení C"))
ex.ask(sigma_P, Text(en="The bending stress at P", cs="Ohybové napětí v bodě P"))
ex.ask(k, Text(en="The beam's safety factor against yield", cs="Bezpečnost k meznímu stavu pružnosti"))
ex.ask(w_F, Text(en="The deflection under the force $F$", cs="Průhyb pod silou $F$"))
holds = Text(en="Does the beam have a safety factor of at least 2?", cs="Má nosník bezpečnost alespoň 2?")
verdicts = {Text(en="yes", cs="ano"): k >= 2, Text(en="no", cs="ne"): k < 2}
ex.ask_choice("holds", holds, verdicts, optional=True)

hint = Text(
    en="This fits a beam of one material. Each segment enters the integrals with its own $EJ$.",
    cs="Tak vyjde nosník z jednoho materiálu. Každý úsek vstupuje do integrálů s vlastním $EJ$.",
)
ex.mistake(E_Al, "one_material", E_Fe, hint=hint)

ex.require(1.1 * d_d < D, 1.5 * d_d >= D, a + b + c + d >= 11 * D, sigma_C > 40, k > 1.1, k < 4)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
