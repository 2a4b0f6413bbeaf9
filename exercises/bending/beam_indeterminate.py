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
    "uniform+force": [(3, 1, 1), (1, 2, 1)],
    "uniform+couple": [(1, 1, 2), None],
}
SIZES = {
    "force": ("F", grid(2, 10, 0.1), "kN"),
    "couple": ("M", grid(0.5, 3, 0.05), "kN*m"),
    "uniform": ("q", grid(10, 50, 0.5), "kN/m"),
}
EN = {
    "roller": "rests at B on a roller",
    "spring": "rests at B on a spring of compliance $c_p$",
    "tie": "hangs at B from a tie of the same material, of length $l$ and diameter $d_t$",
    "force": "the force ${0}$ at {1}",
    "couple": "the couple ${0}$ at {1}",
    "uniform": "the uniform load ${0}$ between {2} and {3}",
}
CS = {
    "roller": "uložen na posuvné podpoře",
    "spring": "uložen na pružině s poddajností $c_p$",
    "tie": "zavěšen na táhle z téhož materiálu, které má délku $l$ a průměr $d_t$",
    "force": "síla ${0}$ v bodě {1}",
    "couple": "silová dvojice ${0}$ v bodě {1}",
    "uniform": "rovnoměrné spojité zatížení ${0}$ mezi body {2} a {3}",
}


@family(support=["roller", "spring", "tie"], load=list(LENGTHS), overhang=[False, True])
def beam_indeterminate(support, load, overhang):
    if not (lengths := LENGTHS[load][overhang]):
        return None
    kinds, points = load.split("+"), "CBD" if overhang else "CDB"
    names = ["F_1", "F_2"] if load == "force+force" else [SIZES[kind][0] for kind in kinds]
    en, cs = (
        (words[kinds[0]].format(names[0], "C", *points[:2]), words[kinds[1]].format(names[1], "D", *points[1:]))
        for words in (EN, CS)
    )
    ex = Exercise(
        "beam-indeterminate",
        title=Text(en="Statically indeterminate beam", cs="Staticky neurčitý nosník"),
        statement=Text(
            en=rf"""A round beam of diameter $d$ is clamped at A and {EN[support]}. It carries {en[0]} and
            {en[1]}, in the senses shown, and is unstressed without them. The material is {{{{material}}}},
            with the yield stress $\sigma_K$. Neglect the beam's own weight and the effect of shear.""",
            cs=rf"""Nosník kruhového průřezu o průměru $d$ je v bodě A vetknut a v bodě B {CS[support]}. Podle
            obrázku na něj působí {cs[0]} a {cs[1]}; před zatížením v něm není napětí. Materiálem je
            {{{{material}}}} s mezí kluzu $\sigma_K$. Vlastní tíhu a vliv posouvající síly zanedbejte.""",
        ),
        magnitudes=True,
    )
    a = ex.given("a", grid(200, 400, 10), "mm")
    d = ex.given("d", grid(36, 56, 2), "mm", example=50)
    sizes = [ex.given(name, *SIZES[kind][1:]) for name, kind in zip(names, kinds, strict=True)]
    if kinds[0] != "uniform" and kinds[1] != "couple":
        sizes[0] *= -1  # If both loads pressed down, one section would nearly always govern.
    if support == "spring":
        c_p = ex.given("c_p", grid(0.2, 1.5, 0.05), "mm/kN")
    if support == "tie":
        l, d_t = ex.given("l", grid(2, 3.5, 0.1), "m"), ex.given("d_t", grid(6, 12), "mm", example=10)
        hint = Text(
            en="This treats the tie as rigid. It stretches, so B sinks and the tie carries less.",
            cs="Tento výsledek platí pro tuhé táhlo. To se ale prodlouží, takže bod B klesne a síla je menší.",
        )
        ex.mistake(l, "rigid_tie", 0, hint=hint)
    E, sigma_K = material(ex, "steel", E=210, sigma_K=430)

    beam = Beam(ex, Circle(d), E, sigma_K, force_unit="kN")
    beam.clamp("A")
    loads = dict(zip("CD", zip(kinds, sizes, strict=True), strict=True))
    spread = [0, *(size if kind == "uniform" else 0 for kind, size in loads.values())]
    for point, length, q in zip(points, lengths, spread, strict=True):
        beam.segment(length * a, distributed=q)
        beam.point(point)
        match loads.get(point, support):
            case ("force", F):
                beam.force(F)
            case ("couple", M):
                beam.couple(M)
            case "roller":
                beam.roller("B")
            case "spring":
                beam.spring("B", c_p)
            case "tie":
                beam.tie("B", l, Circle(d_t))

    F_B = beam.reaction("B", ask=Text(en="The force that holds the beam at B", cs="Styková síla v bodě B"))
    w_C = beam.deflection("C")
    beam.diagrams()
    beam.ask_governing_section(Text(en="The governing section", cs="Rozhodující průřez"))
    beam.greatest_stress(ask=Text(en="The greatest bending stress", cs="Největší ohybové napětí"))
    k = beam.safety()
    beam.conclusion()
    ex.ask(k, Text(en="The structure's safety factor against yield", cs="Bezpečnost soustavy k meznímu stavu pružnosti"))
    ex.ask(w_C, Text(en="The deflection at C", cs="Průhyb v bodě C"))

    hint = Text(
        en="This is statics alone, with a pin at A. The clamp also takes a couple, so B needs its own condition.",
        cs="Tak vyjde nosník s kloubem v bodě A. Vetknutí ale přenáší i moment; sestavte deformační podmínku.",
    )
    span = sum(lengths[: points.index("B") + 1]) * a
    ex.mistake(F_B, "clamp_as_pin", F_B - beam.moment("A") / span, hint=hint)

    ex.require(F_B > 0.5, k > 1.2, k < 4, abs(w_C) > 0.1, abs(w_C) < span / 100)
    ex.require_well_conditioned()
    ex.require_mistakes_to_show()
    return ex
