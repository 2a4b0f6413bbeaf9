"""An ideal column that fails by buckling or by yielding. Its ends are a structural choice."""

from sympy import Min, cos, pi, sin, sqrt

from varisheet import Exercise, Text, family, grid
from varisheet.mechanics import Rolled, Sketch, material

# The words, the factor of the effective length, the longest column in m, and the buckled shape from the foot.
ENDS = {
    "pinned-pinned": ("pinned at both ends", "na obou koncích uložen kloubově", 1, 5, lambda s: sin(pi * s)),
    "fixed-free": (
        "fixed at its foot and free at its head",
        "dole vetknut a nahoře volný",
        2,
        2.5,
        lambda s: 1 - cos(pi * s / 2),
    ),
    "fixed-pinned": (
        "fixed at its foot and pinned at its head, which makes its effective length $0.7L$",
        "dole vetknut a nahoře uložen kloubově, takže jeho vzpěrná délka je $0.7L$",
        0.7,
        7,
        lambda s: (sin(4.49 * s) / 4.49 - cos(4.49 * s) + 1 - s) / 1.4,
    ),
    "fixed-fixed": ("fixed at both ends", "na obou koncích vetknut", 0.5, 9, lambda s: sin(pi * s) ** 2),
}
PROFILES = {name: (row.A, row.I_y) for name, row in Rolled.table.items() if row.A > 20}


@family(ends=list(ENDS))
def column_buckling(ends: str) -> Exercise:
    en, cs, factor, longest, shape = ENDS[ends]
    ex = Exercise(
        "column-buckling",
        title=Text(en="Buckling of a column", cs="Vzpěr sloupu"),
        statement=Text(
            en=rf"""A straight column, an {{{{profile}}}} of {{{{material}}}}, is {en}. It is held so in every
            plane, and loaded exactly along its axis. Take it as elastic up to the yield stress
            $\sigma_K$.""",
            cs=rf"""Přímý sloup z profilu {{{{profile}}}} je {cs}. Uložení je ve všech rovinách stejné a síla
            působí přesně v ose. Materiál ({{{{material}}}}) považujte za pružný až do meze kluzu
            $\sigma_K$.""",
        ),
        magnitudes=True,
    )
    L = ex.given("L", grid(round(longest / 4, 1), longest, 0.05), "m", example=round(0.8 * longest, 1))
    E, sigma_K = material(ex, "structural", E=210, sigma_K=235)
    A, I_min = ex.choice("profile", {"A": "cm^2", "I_min": "cm^4"}, PROFILES, example=PROFILES["HEB 120"])

    sketch = Sketch(ex)
    foot, head = ends.split("-")
    sketch.line(*((7 * shape(n / 24), 1.5 * n) for n in range(25)), style="dashed")
    sketch.rectangle((-0.8, 0), (0.8, 36), fill=0.3)
    if foot == "fixed":
        sketch.wall((0, 0), 14, "below")
    else:
        sketch.support((0, 0))
        sketch.circle((0, 0), 1, fill=0)
    if head == "pinned":
        sketch.support((0, 36), "left", rolls=True)
        sketch.circle((0, 36), 1, fill=0)
    elif head == "fixed":
        sketch.rectangle((-2.5, 36), (2.5, 40), fill=0.3)
        sketch.wall((-3, 38), 7, "left")
        sketch.wall((3, 38), 7, "right")
    top = 40 if head == "fixed" else 37
    sketch.arrow((0, top + 10), (0, top), style="thick")
    sketch.label((0, top + 7), "$F$", "right")
    sketch.height((8, 0), (8, 36), 16, "$L$")

    ex.heading(Text(en="Buckling", cs="Mezní stav vzpěrné stability"))
    why = Text(
        en="The effective length is that of one half-wave of the buckled shape:",
        cs="Vzpěrná délka je délka jedné půlvlny vybočeného tvaru:",
    )
    L_e = ex.step("L_e", factor * L, "m", why=why)
    why = Text(
        en="The column buckles about its weaker axis. That has the radius of gyration and the slenderness:",
        cs="Sloup vybočí kolem osy s menším kvadratickým momentem. Poloměr setrvačnosti a štíhlost jsou:",
    )
    i = ex.step("i", sqrt(I_min / A), "mm", why=why)
    lam = ex.step("lam", L_e / i)
    F_cr = ex.step(
        "F_cr", pi**2 * E * I_min / L_e**2, "kN", why=Text(en="Euler's load:", cs="Eulerova síla:")
    )
    ex.route(F_cr, pi**2 * E * A / lam**2)

    ex.heading(Text(en="Yielding", cs="Mezní stav pružnosti"))
    why = Text(
        en="Euler's formula holds only while the column is elastic. It yields under:",
        cs="Eulerův vzorec platí, jen dokud je sloup pružný. Meze kluzu dosáhne při síle:",
    )
    F_y = ex.step("F_y", sigma_K * A, "kN", why=why)
    F_max = ex.step(
        "F_max", Min(F_cr, F_y), "kN", why=Text(en="The lesser load counts:", cs="Rozhoduje menší:")
    )

    ex.heading(Text(en="Conclusion", cs="Závěr"))
    ex.explain(
        Text(en="The column buckles, at {{F_max}}.", cs="Sloup vybočí při síle {{F_max}}."), when=F_cr < F_y
    )
    yields = Text(
        en="The column yields, at {{F_max}}, before it buckles.",
        cs="Dříve než sloup vybočí, dosáhne při síle {{F_max}} meze kluzu.",
    )
    ex.explain(yields, when=F_cr >= F_y)
    ex.explain(
        Text(
            en="A real column is not perfect, and carries less.",
            cs="Skutečný sloup není dokonalý a unese méně.",
        )
    )

    ex.ask(lam, Text(en="The slenderness", cs="Štíhlost"))
    ex.ask(F_cr, Text(en="The critical load by Euler's formula", cs="Kritická síla podle Eulerova vzorce"))
    ex.ask(F_max, Text(en="The load at which the column fails", cs="Síla, při níž nastane mezní stav"))
    options = {Text(en="buckling", cs="vzpěr"): F_cr, Text(en="yielding", cs="mez kluzu"): F_y}
    ex.ask_choice("governs", Text(en="What governs", cs="Co rozhoduje"), options, pick="least")

    hint = Text(
        en="The effective length depends on how the ends are held.",
        cs="Vzpěrná délka závisí na uložení konců.",
    )
    ex.mistake(L_e, "wrong_ends", L / 2 if factor == 1 else L, hint=hint)
    ex.require(lam > 35, lam < 135)
    ex.require_well_conditioned()
    ex.require_mistakes_to_show()
    return ex
