"""A family of stepped bars, which differ in their thick segment, their loads, warming and ends."""

from itertools import combinations

from varisheet import Exercise, Text, family, grid
from varisheet.mechanics import Bar, Circle, material

SEGMENTS = ["I", "II", "III"]
ENDS = {
    "one": ("is fixed at A and free at B", "je vetknut v místě A a jeho konec B je volný"),
    "two": ("fits between the clamps A and B with no stress", "je bez předpětí vetknut v místech A a B"),
}
ARROWS = Text(
    en="Check the senses of the forces. Those that point the same way add up, and opposite ones subtract.",
    cs="Zkontrolujte smysl sil. Síly téhož smyslu se sčítají, opačné se odečítají.",
)


@family(ends=list(ENDS), thick=SEGMENTS, sense=["same", "opposite"], warmed=["none", *SEGMENTS])
def bar_stepped(ends: str, thick: str, sense: str, warmed: str) -> Exercise:
    en = "" if warmed == "none" else rf", and segment {warmed} alone is warmed by $\Delta T$"
    cs = "" if warmed == "none" else rf" a úsek {warmed} se jako jediný ohřeje o $\Delta T$"
    ex = Exercise(
        "bar-stepped",
        title=Text(en="Stepped bar", cs="Osazený prut"),
        statement=Text(
            en=f"""A round bar of three segments {ENDS[ends][0]}. It is then loaded along its axis as
            shown{en}. Neglect the stress concentration at the steps. Material: {{{{material}}}}.""",
            cs=f"""Prut kruhového průřezu složený ze tří úseků {ENDS[ends][1]}. Poté jej zatížíme osovými
            silami podle obrázku{cs}. Koncentraci napětí v osazeních zanedbejte. Materiál:
            {{{{material}}}}.""",
        ),
    )
    lengths = [
        ex.given(name, grid(200, 600, 25), "mm", example=at)
        for name, at in zip("abc", (300, 450, 250), strict=True)
    ]
    d_1 = ex.given("d_1", grid(32, 42), "mm", example=36)
    d_2 = ex.given("d_2", grid(22, 30), "mm", example=26)
    F_1 = ex.given("F_1", grid(15, 90), "kN", example=70)
    F_2 = ex.given("F_2", grid(15, 90), "kN", example=25)
    forces = [F_1, F_2 if sense == "same" else -F_2]
    if ends == "one":
        forces.append(-ex.given("F_3", grid(10, 60), "kN", example=12))
    if warmed == "none":
        (E,), alpha, dT = material(ex, "steel", "aluminium", "copper", E=210), None, 0
    else:
        dT = ex.given("dT", grid(15, 60), "delta_degC", example=30, latex=r"\Delta T")
        E, alpha = material(ex, "steel", "aluminium", "copper", E=210, alpha=12e-6)

    bar = Bar(ex, E, alpha=alpha)
    bar.clamp("A")
    for segment, length, point, force in zip(SEGMENTS, lengths, "CDB", [*forces, 0], strict=False):
        bar.segment(length, Circle(d_1 if segment == thick else d_2), warming=dT if segment == warmed else 0)
        bar.force(force, at=point)
    if ends == "two":
        bar.clamp("B")

    N_I = bar.normal_force(1, ask=Text(en="The normal force in segment I", cs="Normálová síla v úseku I"))
    N_II = bar.normal_force(2, ask=Text(en="The normal force in segment II", cs="Normálová síla v úseku II"))
    greatest = Text(en="The stress of the greatest magnitude", cs="Napětí s největší absolutní hodnotou")
    sigma_max = bar.greatest_stress(ask=greatest)
    point = "B" if ends == "one" else "D"
    u = bar.displacement(point)
    ex.ask(u, Text(en=f"The displacement of {point}", cs=f"Posuv bodu {point}"), name="u")
    bar.diagrams()
    bar.conclusion()

    ex.mistake(F_2, "wrong_sense", -F_2, hint=ARROWS)
    ex.require(abs(sigma_max) > 40, abs(sigma_max) < 180, abs(N_I) > 4, abs(N_II) > 4, abs(u) > 0.02)
    # The sign of the greatest stress must not hang on a student's rounding.
    stresses = [bar.stress(number) for number in (1, 2, 3)]
    ex.require(*(abs(stress + sigma_max) > abs(sigma_max) / 20 for stress in stresses))
    # With two segments of nearly one length, another member's formulas could fit.
    ex.require(*(abs(one - other) > (one + other) / 16 for one, other in combinations(lengths, 2)))
    ex.require_well_conditioned()
    ex.require_mistakes_to_show()
    return ex
