"""A family of determinate trusses, which differ in shape, in their supports and in their two loads."""

from sympy import Ne

from varisheet import Exercise, Text, family, grid
from varisheet.mechanics import Truss, Tube, material

# The bars; those of the second tube; the three that are asked; where F_1 acts; and where F_2 does, if across
# and if downwards. The tubes are dealt so that several bars can be the most stressed.
SHAPES = {
    "king-post": ("AC CB AD DB CD", (3, 4), (1, 3, 4), "C", "D", ""),
    "warren": ("AC CB AD DC CG GB DG", (6, 7), (2, 4, 7), "C", "D", "G"),
    "bracket": ("AB BC CG AC AD CD DG", (2, 3), (2, 4, 5), "G", "D", "D"),
    "crane": ("AB AC BC BD BG CD DG", (3, 5), (3, 5, 6), "G", "C", ""),
}


@family(shape=list(SHAPES), pinned=["A", "B"], load=["right", "left", "down"])
def truss(shape: str, pinned: str, load: str) -> Exercise | None:
    bars, second, asked, joint, across, downwards = SHAPES[shape]
    if load == "down" and not downwards:
        return None  # the load would pass through one bar only
    if pinned == "B" and (shape == "crane" or (shape, load) == ("warren", "down")):
        return None  # the pin's place would change no answer
    if (shape, load) == ("warren", "left"):
        second = (3, 7)
    rolling = "B" if pinned == "A" else "A"
    ex = Exercise(
        "truss",
        title=Text(en="Plane truss", cs="Rovinná prutová soustava"),
        statement=Text(
            en=f"""The truss is pinned at {pinned}, and has a roller at {rolling} that can push and pull. Its
            bars are pinned tubes of {{{{material}}}}, with the outer diameter $d$. The wall is $t_2$ thick in
            bars {second[0]} and {second[1]}, and $t_1$ in the others. Neglect their weight. No bar
            buckles.""",
            cs=f"""Prutová soustava má v bodě {pinned} pevný kloub a v bodě {rolling} posuvnou podporu, která
            přenáší tlak i tah. Pruty jsou kloubově spojené trubky o vnějším průměru $d$. Tloušťka stěny je u
            prutů {second[0]} a {second[1]} rovna $t_2$, u ostatních $t_1$. Tíhu prutů zanedbejte; žádný
            nevybočí. Materiál: {{{{material}}}}.""",
        ),
    )
    a = ex.given("a", grid(0.8, 2, 0.1), "m", example=1.4)
    b = ex.given("b", grid(0.8, 2, 0.1), "m", example=1.8)
    h = ex.given("h", grid(0.8, 1.8, 0.1), "m", example=1.3)
    d = ex.given("d", [60, 70, 76, 89], "mm")
    t_1 = ex.given("t_1", [2.5, 3, 3.5, 4, 5], "mm", example=2.5)
    t_2 = ex.given("t_2", [2.5, 3, 3.5, 4, 5, 6, 7], "mm", example=4.5)
    F_1 = ex.given("F_1", grid(15, 80), "kN", example=40)
    F_2 = ex.given("F_2", grid(10, 70), "kN", example=25)
    (E,) = material(ex, "steel", "stainless", E=210)

    places = {
        "king-post": {"A": (0, 0), "B": (a + b, 0), "C": (a, 0), "D": (a, h)},
        "warren": {"A": (0, 0), "B": (2 * a + 2 * b, 0), "C": (2 * a, 0), "D": (a, h), "G": (2 * a + b, h)},
        "bracket": {"A": (0, h), "B": (0, 0), "C": (a, 0), "D": (a, h), "G": (a + b, 0)},
        "crane": {"A": (0, 0), "B": (a, 0), "C": (0, h), "D": (a, h), "G": (a + b, h)},
    }
    frame = Truss(ex, Tube(d, d - 2 * t_1), E)
    for name, place in places[shape].items():
        frame.joint(name, *place)
    for number, (start, end) in enumerate(bars.split(), 1):
        frame.bar(start, end, Tube(d, d - 2 * t_2) if number in second else None)
    wall = "left" if shape == "bracket" else "below"
    frame.pin(pinned, wall)
    frame.roller(rolling, wall)
    frame.force(joint, down=F_1)
    if load == "down":
        frame.force(downwards, down=F_2)
    else:
        frame.force(across, right=F_2 if load == "right" else -F_2)

    forces = [
        frame.normal_force(n, ask=Text(en=f"The force in bar {n}", cs=f"Síla v prutu {n}")) for n in asked
    ]
    frame.ask_most_stressed_bar(
        Text(en="The bar whose stress is greatest in size", cs="Prut s největší velikostí napětí")
    )
    sigma_max = frame.greatest_stress()
    w = frame.displacement(joint, "down")
    ex.ask(w, Text(en=f"The vertical displacement of {joint}", cs=f"Svislý posuv bodu {joint}"), name="w")
    frame.conclusion()

    hint = Text(en="Check the sense of $F_2$.", cs="Zkontrolujte smysl síly $F_2$.")
    ex.mistake(F_2, "wrong_sense", -F_2, hint=hint)
    ex.require(
        Ne(t_1, t_2), sigma_max > 35, sigma_max < 140, abs(w) > 0.2, *(abs(force) > 3 for force in forces)
    )
    ex.require_well_conditioned()
    ex.require_mistakes_to_show()
    return ex
