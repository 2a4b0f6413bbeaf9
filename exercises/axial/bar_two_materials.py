"""A bar of two materials between fixed ends, loaded at the joint."""

from varisheet import Exercise, Text, grid
from varisheet.mechanics import Bar, material

ex = Exercise(
    "bar-two-materials",
    title=Text(en="Bar of two materials", cs="Prut ze dvou materiálů"),
    statement=Text(
        en="""A bar is fixed at both ends, and free of stress until the force $F$ acts at the joint C. Part 1
        (segment I) is of {{first}}, and part 2 (segment II) of {{second}}.""",
        cs="""Prut je na obou koncích vetknut a před zatížením silou $F$ ve spoji C v něm není napětí.
        Materiálem části 1 (úsek I) je {{first}}, části 2 (úsek II) {{second}}.""",
    ),
)

F = ex.given("F", grid(20, 150), "kN", example=80, signed=True)
L1 = ex.given("L1", grid(200, 800, 25), "mm", example=400)
L2 = ex.given("L2", grid(200, 800, 25), "mm", example=300)
A1 = ex.given("A1", grid(200, 800, 25), "mm^2", example=400, latex="S_1")
A2 = ex.given("A2", grid(500, 1500, 50), "mm^2", example=600, latex="S_2")
(E1,) = material(ex, "steel", "stainless", name="first", E1=210)
(E2,) = material(ex, "aluminium", "copper", name="second", E2=70)

bar = Bar(ex, E1)
bar.clamp("B")
bar.segment(L1, A1)
bar.force(F, at="C")
bar.segment(L2, A2, E=E2)
bar.clamp("D")

N1 = bar.normal_force(1, "N1", ask=Text(en="The normal force in part 1", cs="Normálová síla v části 1"))
N2 = bar.normal_force(2, "N2", ask=Text(en="The normal force in part 2", cs="Normálová síla v části 2"))
sigma1 = bar.stress(1, "sigma1", ask=Text(en="The stress in part 1", cs="Napětí v části 1"))
sigma2 = bar.stress(2, "sigma2", ask=Text(en="The stress in part 2", cs="Napětí v části 2"))
bar.displacement("C")
bar.diagrams()
bar.conclusion()

ex.require(A2 > A1, sigma1 > 30, sigma1 < 200, sigma2 < -10, sigma2 > -120, abs(N1 + N2) > F / 20)
ex.require_well_conditioned()
ex.require_mistakes_to_show()
