"""A family of determinate beams with no section, which differ in their supports and their two loads."""

from varisheet import Exercise, Text, family, grid
from varisheet.mechanics import Beam

# The points from the left, what each has, and the words for that.
SUPPORTS = {
    "simple": ("A:pin C D B:roller", "is simply supported at A and B", "je uložen na podporách A a B"),
    "overhang": (
        "A:pin C B:roller D",
        "is supported at A and B, and overhangs",
        "leží na podporách A a B a má převislý konec",
    ),
    "cantilever": ("A:clamp B C D", "is clamped at A", "je vetknut v bodě A"),
    "hinge": (
        "A:clamp C:hinge D B:roller",
        "is clamped at A, has a hinge at C and is supported at B",
        "je vetknut v bodě A, v bodě C má kloub a v bodě B podporu",
    ),
}
POINT_LOADS = {"force": ("the force $F$", "síla $F$"), "couple": ("the couple $M$", "silová dvojice $M$")}
SPREAD_LOADS = {
    "uniform": ((1, 1), "the uniform load $q$", "rovnoměrné zatížení $q$"),
    "rising": (
        (0, 1),
        "a triangular load that peaks at $q$",
        "trojúhelníkové zatížení s největší hodnotou $q$",
    ),
    "falling": (
        (1, 0),
        "a triangular load that peaks at $q$",
        "trojúhelníkové zatížení s největší hodnotou $q$",
    ),
}
# The point load's place and sense, and the loaded segment, for each spread load in turn. They are
# chosen so that the greatest moment moves with the numbers.
LAYOUTS = {
    ("simple", "force"): "D+1 C+3 D-1",
    ("simple", "couple"): "D+1 C-2 D+2",
    ("overhang", "force"): "D+2 D+1 D+2",
    ("overhang", "couple"): "C+3 C+3 C+3",
    ("cantilever", "force"): "D-2 D-2 D-2",
    ("hinge", "force"): "C-2 D+3 D-1",
    ("hinge", "couple"): "D+2 D-2 D+1",
}


@family(supports=list(SUPPORTS), point=list(POINT_LOADS), spread=list(SPREAD_LOADS))
def beam_determinate(supports: str, point: str, spread: str) -> Exercise | None:
    if (supports, point) not in LAYOUTS:
        return None  # with a couple, most answers for a cantilever would repeat one another
    points, en, cs = SUPPORTS[supports]
    at, sense, loaded = LAYOUTS[supports, point].split()[list(SPREAD_LOADS).index(spread)]
    (shares, spread_en, spread_cs), (point_en, point_cs) = SPREAD_LOADS[spread], POINT_LOADS[point]
    ex = Exercise(
        "beam-determinate",
        title=Text(en="Shear force and bending moment", cs="Posouvající síla a ohybový moment"),
        statement=Text(
            en=f"""A beam {en}. It carries {point_en} and {spread_en}, as shown. Its supports can both push
            and pull. Draw the diagrams of the shear force and the bending moment. Neglect the beam's own
            weight.""",
            cs=f"""Nosník {cs}. Působí na něj {point_cs} a {spread_cs} podle obrázku. Vazby přenášejí tlak i
            tah. Nakreslete průběhy posouvající síly a ohybového momentu. Vlastní tíhu zanedbejte.""",
        ),
        magnitudes=True,
    )
    long = grid(1.2, 2.6, 0.1) if (supports, loaded) == ("overhang", "3") else grid(2, 4, 0.1)
    lengths = [
        ex.given(name, long if str(number) == loaded else grid(0.8, 2.2, 0.1), "m")
        for number, name in enumerate("abc", 1)
    ]
    q = ex.given("q", grid(4, 16, 0.5) if spread == "uniform" else grid(8, 30, 0.5), "kN/m")
    load = (
        ex.given("F", grid(4, 30, 0.5), "kN") if point == "force" else ex.given("M", grid(5, 40, 0.5), "kN*m")
    )

    beam = Beam(ex, force_unit="kN")
    for number, written in enumerate(points.split()):
        if number:
            ends = tuple(share * q for share in shares) if str(number) == loaded else 0
            beam.segment(lengths[number - 1], distributed=ends)
        name, _, kind = written.partition(":")
        getattr(beam, kind or "point")(name)
        if name == at:
            getattr(beam, point)(load if sense == "+" else -load)

    first = beam.reaction("B" if supports == "hinge" else "A")
    support = first.name[-1]
    ex.ask(first, Text(en=f"The force at the support {support}", cs=f"Síla v podpoře {support}"), signed=True)
    if supports in ("simple", "overhang"):
        second = beam.reaction("B")
        ex.ask(second, Text(en="The force at the support B", cs="Síla v podpoře B"), signed=True)
    else:
        second = beam.moment("A")
        ex.ask(
            second, Text(en="The bending moment at the clamp", cs="Ohybový moment ve vetknutí"), signed=True
        )
    beam.greatest_shear(
        ask=Text(en="The greatest size of the shear force", cs="Největší velikost posouvající síly")
    )
    beam.greatest_moment(
        ask=Text(en="The greatest size of the bending moment", cs="Největší velikost ohybového momentu")
    )
    beam.ask_governing_section(Text(en="Where that moment acts", cs="Kde tento moment působí"))
    beam.place_of_greatest_moment()
    beam.diagrams()
    beam.conclusion()

    hint = Text(en=f"Check the sense of {point_en}.", cs=f"Zkontrolujte, v jakém smyslu působí {point_cs}.")
    ex.mistake(load, "wrong_sense", -load, hint=hint)
    if spread != "uniform":
        hint = Text(
            en="A triangle has half the area of its rectangle.",
            cs="Trojúhelník má polovinu plochy obdélníku.",
        )
        ex.mistake(q, "half_forgotten", 2 * q, hint=hint)
    ex.require(abs(first) > 1, abs(second) > 3)
    ex.require_well_conditioned()
    ex.require_mistakes_to_show()
    return ex
