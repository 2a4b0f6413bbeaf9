"""A family of shafts clamped at both ends, each with a thick, a thin and a bored segment, and two loads."""

from sympy import Ne

from varisheet import Exercise, Text, family, grid
from varisheet.mechanics import Circle, Shaft, Tube, material

SEGMENTS = ["I", "II", "III"]
CZECH = {"same": "téhož", "opposite": "opačného"}


@family(
    thick=SEGMENTS,
    bored=SEGMENTS,
    distributed=["I", "I+II", "II", "II+III", "III"],
    torque=["I-II", "II-III"],
    sense=["same", "opposite"],
)
def shaft_mixed(thick: str, bored: str, distributed: str, torque: str, sense: str) -> Exercise | None:
    loaded, (before, after) = distributed.split("+"), torque.split("-")
    if (thick, bored) not in [("I", "III"), ("II", "I"), ("III", "II")]:
        return None  # the other three orders are mirror images of these
    if {"I", "III"} & {before, after} & set(loaded):
        return None  # with both loads on an end segment, that segment nearly always governs

    en = f"segment {distributed}" if len(loaded) == 1 else "segments " + " and ".join(loaded)
    cs = f"úseku {distributed}" if len(loaded) == 1 else "úsecích " + " a ".join(loaded)
    ex = Exercise(
        "shaft-mixed",
        title=Text(en="Clamped shaft of three segments", cs="Vetknutý hřídel ze tří úseků"),
        statement=Text(
            en=f"""A shaft of three round segments is clamped at A and B. Segment {bored} is a tube,
            and the other two are solid. A uniform torque $m$ per unit length acts along {en}, and a torque
            $M$ of the {sense} sense acts between segments {before} and {after}. Neglect the stress
            concentration at the joints. Material: {{{{material}}}}.""",
            cs=f"""Hřídel složený ze tří úseků je vetknut v místech A a B. Úsek {bored} je trubka, zbylé dva
            mají plný kruhový průřez. Na {cs} působí spojitě rozložený moment $m$ na jednotku délky a mezi
            úseky {before} a {after} moment $M$ {CZECH[sense]} smyslu. Koncentraci napětí ve spojích
            zanedbejte. Materiál: {{{{material}}}}.""",
        ),
        magnitudes=True,
    )

    a = ex.given("a", grid(200, 1000, 50), "mm", example=750)
    b = ex.given("b", grid(200, 1000, 50), "mm", example=650)
    c = ex.given("c", grid(200, 1000, 50), "mm", example=600)
    D = ex.given("D", grid(44, 50), "mm", example=47)
    d = ex.given("d", grid(36, 42), "mm", example=39)
    d0 = ex.given("d0", grid(28, 36), "mm", example=34)
    m = ex.given("m", grid(400, 1200, 50), "N*m/m", example=600)
    # Against m, M must be larger, or the segment that carries m would nearly always govern.
    least, most, example = (400, 1800, 1400) if sense == "same" else (1000, 2800, 1000)
    M = ex.given("M", grid(least, most, 50), "N*m", example=example)
    (G,) = material(ex, "steel", "stainless", "aluminium", "titanium", G=80)

    shaft = Shaft(ex, G)
    shaft.clamp("A")
    for segment, length in zip(SEGMENTS, (a, b, c), strict=True):
        section = {thick: Circle(D), bored: Tube(D, d0)}.get(segment, Circle(d))
        shaft.segment(length, section, distributed=m if segment in loaded else 0)
        if segment == before:
            shaft.torque(M if sense == "same" else -M)
    shaft.clamp("B")

    M_A, M_B = shaft.reactions()
    ex.ask(M_A, Text(en="The reaction torque at A", cs="Reakční moment ve vetknutí A"))
    ex.ask(M_B, Text(en="The reaction torque at B", cs="Reakční moment ve vetknutí B"))
    tau_max = shaft.stress("tau_max")
    where = Text(en="The segment with the greatest shear stress", cs="Úsek s největším smykovým napětím")
    shaft.ask_governing_segment(where)
    ex.ask(tau_max, Text(en="The greatest shear stress in the shaft", cs="Největší smykové napětí v hřídeli"))
    phi_II = shaft.twist("phi_II", segment=2)
    ex.ask(phi_II, Text(en="The twist of segment II", cs="Úhel zkroucení úseku II"))
    shaft.diagrams()
    shaft.conclusion()

    arrows = Text(
        en="Check the senses of $M$ and $m$. Loads of the same sense add up, and opposite ones subtract.",
        cs="Zkontrolujte smysl momentů $M$ a $m$. Momenty téhož smyslu se sčítají, opačné se odečítají.",
    )
    ex.mistake(M, "wrong_sense", -M, hint=arrows)

    ex.require(tau_max >= 25, tau_max <= 110, abs(phi_II) >= 0.1, abs(phi_II) <= 3)
    ex.require(abs(M_A) >= M / 20, abs(M_B) >= M / 20)
    # Where two stretches are equally long, or the reactions equal, another member's formulas could fit.
    ex.require(Ne(a, b), Ne(b, c), Ne(a, c), Ne(a, b + c), Ne(c, a + b), abs(abs(M_A) - abs(M_B)) >= M / 20)
    ex.require_well_conditioned()
    ex.require_mistakes_to_show()
    return ex
