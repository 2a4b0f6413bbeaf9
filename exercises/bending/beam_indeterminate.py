"""A family of propped cantilevers, which differ in the prop, in their two loads and in an overhang."""

from varisheet import Exercise, Text, family, grid
from varisheet.mechanics import Beam, Circle, material

# The three segments in multiples of a, with no overhang and with one, such that several sections can govern.
# A couple on the overhang is left out: every section there would have the same stress.
LENGTHS = {
    "force+force": [(1, 2, 1), (1, 2, 1)],
    "force+couple": [(2, 1, 1), None],
    "force+uniform": [(2, 1, 2), (1, 2, 1)],
    "couple+force": [(1, 2, 1), (2, 2, 1)],
    "couple+uniform": [(1, 1, 1), (1, 3, 1)],
    "uniform+force": [(2, 1, 2), (1, 2, 1)],
    "uniform+couple": [(1, 1, 1), None],
}
SIZES = {
    "force": ("F", grid(2, 10, 0.1), "kN"),
    "couple": ("M", grid(0.5, 3, 0.05), "kN*m"),
    "uniform": ("q", grid(10, 50, 0.5), "kN/m"),
}
EXAMPLES = {"F": 5, "F_1": 4, "F_2": 8, "M": 2.5, "q": 40}
WORDS = {
    "roller": ("rests at B on a roller", "uložen na posuvné podpoře"),
    "spring": ("rests at B on a spring of compliance $c_p$", "uložen na pružině s poddajností $c_p$"),
    "tie": (
        "hangs at B from a tie of the same material, of length $l$ and diameter $d_t$",
        "zavěšen na táhle z téhož materiálu, které má délku $l$ a průměr $d_t$",
    ),
    "force": ("the force ${0}$ at {1}", "síla ${0}$ v bodě {1}"),
    "couple": ("the couple ${0}$ at {1}", "silová dvojice ${0}$ v bodě {1}"),
    "uniform": ("the uniform load ${0}$ from {2} to {3}", "rovnoměrné zatížení ${0}$ mezi body {2} a {3}"),
    "uplift": ("the upward uniform load $q$ from A to C", "rovnoměrné zatížení $q$ směrem vzhůru mezi A a C"),
}
IN_BEAM = Text(en="The section with the greatest bending stress", cs="Průřez s největším ohybovým napětím")
IN_BEAM_OR_TIE = Text(
    en="The place of the greatest normal stress, in the beam or in the tie",
    cs="Místo s největším normálovým napětím, v nosníku nebo v táhle",
)
SAFETY = Text(en="The beam's safety factor against yield", cs="Bezpečnost nosníku k meznímu stavu pružnosti")
SAFETY_WITH_TIE = Text(
    en="The safety factor of the whole structure against yield",
    cs="Bezpečnost celé soustavy k meznímu stavu pružnosti",
)
RIGID_TIE = Text(
    en="This treats the tie as rigid. It stretches, so B sinks and the tie carries less.",
    cs="Tento výsledek platí pro tuhé táhlo. To se ale prodlouží, takže bod B klesne a síla je menší.",
)
CLAMP_AS_PIN = Text(
    en="This is statics alone, with a pin at A. The clamp also takes a couple, so use the deflection at B.",
    cs="Tak vyjde nosník s kloubem v bodě A. Vetknutí ale přenáší i moment; sestavte deformační podmínku.",
)


@family(support=["roller", "spring", "tie"], load=list(LENGTHS), overhang=[False, True])
def beam_indeterminate(support: str, load: str, overhang: bool) -> Exercise | None:
    if not (lengths := LENGTHS[load][overhang]):
        return None
    kinds, points = load.split("+"), "CBD" if overhang else "CDB"
    names = ["F_1", "F_2"] if load == "force+force" else [SIZES[kind][0] for kind in kinds]
    first = [words.format(names[0], "C", "A", "C") for words in WORDS[kinds[0]]]
    if load == "uniform+force":  # Its small arrows are easy to misread.
        first = WORDS["uplift"]
    second = [words.format(names[1], "D", *points[1:]) for words in WORDS[kinds[1]]]
    statement = Text(
        en=rf"""A round beam of diameter $d$ is clamped at A and {WORDS[support][0]}. The beam carries
        {first[0]} and {second[0]}, as shown, and is unstressed without them. The material is
        {{{{material}}}}, with the yield stress $\sigma_K$. Neglect self-weight and the effect of shear.""",
        cs=rf"""Nosník kruhového průřezu o průměru $d$ je v bodě A vetknut a v bodě B {WORDS[support][1]}. Na
        nosník působí podle obrázku {first[1]} a {second[1]}; bez nich v něm není napětí. Materiálem je
        {{{{material}}}} s mezí kluzu $\sigma_K$. Vlastní tíhu a vliv posouvající síly zanedbejte.""",
    )
    ex = Exercise(
        "beam-indeterminate",
        title=Text(en="Statically indeterminate beam", cs="Staticky neurčitý nosník"),
        statement=statement,
        magnitudes=True,
    )
    to_B = sum(lengths[: points.index("B") + 1])
    a = ex.given("a", grid(200, 400, 10) if to_B < 5 else grid(140, 280, 10), "mm", example=200)
    d = ex.given("d", grid(36, 56, 2), "mm", example=42)
    sizes = [ex.given(n, *SIZES[kind][1:], example=EXAMPLES[n]) for n, kind in zip(names, kinds, strict=True)]
    if kinds[1] != "couple":
        sizes[0] *= -1  # If both loads pressed down, one section would nearly always govern.
    E, sigma_K = material(ex, "steel", E=210, sigma_K=335)

    beam = Beam(ex, Circle(d), E, sigma_K, force_unit="kN")
    beam.clamp("A")
    q_1, q_2 = (size if kind == "uniform" else 0 for kind, size in zip(kinds, sizes, strict=True))
    placed = {"B": (support, None), "C": (kinds[0], sizes[0]), "D": (kinds[1], sizes[1])}
    for point, length, q in zip(points, lengths, [q_1, 0, q_2], strict=True):
        beam.segment(length * a, distributed=q)
        beam.point(point)
        kind, size = placed[point]
        if kind == "force":
            beam.force(size)
        elif kind == "couple":
            beam.couple(size)
        elif kind == "roller":
            beam.roller("B")
        elif kind == "spring":
            compliance = ex.given("c_p", grid(0.5, 1.5, 0.05), "mm/kN", example=0.5)
            beam.spring("B", compliance)
        elif kind == "tie":
            l, d_t = ex.given("l", grid(3, 5, 0.1), "m"), ex.given("d_t", grid(7, 11), "mm", example=7)
            compliance = l / (E * Circle(d_t).area)
            beam.tie("B", l, Circle(d_t))
            ex.mistake(l, "rigid_tie", 0, hint=RIGID_TIE)

    F_B = beam.reaction("B", ask=Text(en="The force that holds the beam at B", cs="Styková síla v bodě B"))
    w_C = beam.deflection("C")
    beam.diagrams()
    beam.ask_governing_section(IN_BEAM_OR_TIE if support == "tie" else IN_BEAM)
    beam.greatest_stress(ask=Text(en="The greatest bending stress", cs="Největší ohybové napětí"))
    k = beam.safety(ask=SAFETY_WITH_TIE if support == "tie" else SAFETY)
    beam.conclusion()
    ex.ask(w_C, Text(en="The deflection at C", cs="Průhyb v bodě C"))

    ex.mistake(F_B, "clamp_as_pin", F_B - beam.moment("A") / (to_B * a), hint=CLAMP_AS_PIN)
    ex.require(F_B > 0.5, k > 1.2, k < 4, abs(w_C) > 0.05, abs(w_C) < to_B * a / 150)
    if support != "roller":  # A rigid prop would take at least 2 % more.
        ex.require(compliance > 0.02 * (to_B * a) ** 3 / (3 * E * Circle(d).second_moment))
    ex.require_well_conditioned()
    ex.require_mistakes_to_show()
    return ex
