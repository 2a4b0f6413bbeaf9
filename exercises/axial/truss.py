"""A family of determinate trusses, which differ in shape, in their supports and in their two loads."""

from varisheet import Exercise, Text, family, grid
from varisheet.mechanics import Truss, Tube, material

# Each has its bars, the three that are asked, the joints that F_1 may load, and the one that F_2 loads.
SHAPES = {
    "king-post": ("AC CB AD DB CD", (1, 3, 4), "CD", "D"),
    "warren": ("AC CB AD DC CG GB DG", (1, 4, 7), "CG", "D"),
    "bracket": ("AB BC CG AC AD CD DG", (2, 4, 5), "GD", "G"),
    "crane": ("AB AC BC BD BG CD DG", (3, 5, 6), "GD", "C"),
}


@family(shape=list(SHAPES), pinned=["A", "B"], load=["first", "second"], side=["right", "left"])
def truss(shape: str, pinned: str, load: str, side: str) -> Exercise | None:
    bars, asked, loaded, pushed = SHAPES[shape]
    joint, rolling = loaded[load == "second"], "B" if pinned == "A" else "A"
    ex = Exercise(
        "truss",
        title=Text(en="Plane truss", cs="Rovinná prutová soustava"),
        statement=Text(
            en=f"""The truss is pinned at {pinned}, and has a roller at {rolling} that can push and pull. Its
            bars are pinned at their ends, and all are the same tube of {{{{material}}}}, with the outer
            diameter $d$ and the wall thickness $t$. Neglect their weight. No bar buckles.""",
            cs=f"""Prutová soustava má v bodě {pinned} pevný kloub a v bodě {rolling} posuvnou podporu, která
            přenáší tlak i tah. Pruty jsou spojeny klouby a všechny jsou z téže trubky o vnějším průměru $d$ a
            tloušťce stěny $t$. Jejich tíhu zanedbejte; žádný nevybočí. Materiál: {{{{material}}}}.""",
        ),
    )
    a = ex.given("a", grid(0.8, 2, 0.1), "m", example=1.4)
    b = ex.given("b", grid(0.8, 2, 0.1), "m", example=1.8)
    h = ex.given("h", grid(0.8, 1.8, 0.1), "m", example=1.3)
    d, t = ex.given("d", [60, 70, 76, 80], "mm"), ex.given("t", [3, 3.5, 4, 5], "mm")
    F_1 = ex.given("F_1", grid(15, 80), "kN", example=40)
    F_2 = ex.given("F_2", grid(10, 70), "kN", example=25)
    (E,) = material(ex, "steel", "stainless", E=210)

    places = {
        "king-post": {"A": (0, 0), "B": (a + b, 0), "C": (a, 0), "D": (a, h)},
        "warren": {"A": (0, 0), "B": (2 * a + 2 * b, 0), "C": (2 * a, 0), "D": (a, h), "G": (2 * a + b, h)},
        "bracket": {"A": (0, h), "B": (0, 0), "C": (a, 0), "D": (a, h), "G": (a + b, 0)},
        "crane": {"A": (0, 0), "B": (a, 0), "C": (0, h), "D": (a, h), "G": (a + b, h)},
    }
    frame = Truss(ex, Tube(d, d - 2 * t), E)
    for name, place in places[shape].items():
        frame.joint(name, *place)
    for start, end in bars.split():
        frame.bar(start, end)
    wall = "left" if shape == "bracket" else "below"
    frame.pin(pinned, wall)
    frame.roller(rolling, wall)
    frame.force(joint, down=F_1)
    frame.force(pushed, right=F_2 if side == "right" else -F_2)

    forces = [
        frame.normal_force(n, ask=Text(en=f"The force in bar {n}", cs=f"Síla v prutu {n}")) for n in asked
    ]
    frame.ask_most_stressed_bar(Text(en="The most stressed bar", cs="Nejvíce namáhaný prut"))
    sigma_max = frame.greatest_stress()
    w = frame.displacement(joint, "down")
    ex.ask(w, Text(en=f"The vertical displacement of {joint}", cs=f"Svislý posuv bodu {joint}"), name="w")
    frame.conclusion()

    hint = Text(en="Check the sense of the horizontal load.", cs="Zkontrolujte smysl vodorovné síly.")
    ex.mistake(F_2, "wrong_sense", -F_2, hint=hint)
    ex.require(sigma_max > 35, sigma_max < 140, abs(w) > 0.2, *(abs(force) > 3 for force in forces))
    ex.require_well_conditioned()
    ex.require_mistakes_to_show()
    return ex
