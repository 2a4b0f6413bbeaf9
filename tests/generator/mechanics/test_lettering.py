"""The kit's letters give way to the author's quantities, whenever and however those are declared."""

import re
from types import SimpleNamespace

import pytest
from sympy import Eq

from varisheet import Exercise, check
from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.blocks import Formula, Paragraph, Picture, Table
from varisheet.generator.documents.figures.figure import contents
from varisheet.generator.model.exercise import definition_of
from varisheet.mechanics import Beam, Circle, Disc, Rotor, Shaft, Tube

from support import course_exercises as course

GIVENS = {
    "l": (900, "mm"),
    "d": (20, "mm"),
    "F": (500, "N"),
    "m": (200, "N*m/m"),
    "c_p": (0.01, "mm/N"),
    "E": (200, "GPa"),
    "rho": (7850, "kg/m^3"),
    "omega": (300, "rad/s"),
    "nu": (0.3, ""),
}


def bench():
    ex = Exercise("bench", title="Bench")
    return SimpleNamespace(ex=ex, **{name: ex.given(name, *given) for name, given in GIVENS.items()})


# Each body yields once it is made, takes a length, and yields again once it is solved.


def beam(g, method="castigliano"):
    body = Beam(g.ex, Circle(g.d), g.E, method=method)
    length = yield
    body.spring("A", g.c_p)
    body.segment(length)
    body.force(g.F, at="C")
    body.segment(g.l)
    body.pin("B")
    body.segment(g.l, distributed=g.F / g.l)
    body.spring("G", g.c_p)
    body.reaction("B")
    yield
    body.deflection("C")
    body.conclusion()
    body.diagrams()


def integrated_beam(g):
    return beam(g, "integration")


def shaft(g):
    body = Shaft(g.ex, g.E)
    length = yield
    body.clamp()
    body.segment(length, Circle(g.d), distributed=g.m)
    body.torque(g.F * g.d)
    body.segment(g.l, Tube(2 * g.d, g.d), to=Tube(3 * g.d, g.d))
    body.torque(g.F * g.d)
    body.reactions()
    yield
    body.stress("tau_max")
    body.twist("phi_end")
    body.diagrams(formulas=True)


def rotor(g, kind=Rotor):
    length = yield
    options = {"ends": "free", "inner": g.d} if kind is Rotor else {}
    body = kind(g.ex, length, rho=g.rho, omega=g.omega, E=g.E, nu=g.nu, **options)
    yield
    body.growth("growth", at=g.d)
    body.place_of_greatest_radial_stress("peak")
    body.diagrams()


def disc(g):
    return rotor(g, Disc)


def built(body, length=lambda g: g.ex.given("lam", 300, "mm"), extra=None, when=None):
    """`extra` declares a quantity that the body does not use, at the moment `when`."""
    g = bench()
    steps = body(g)

    def reach(moment):
        if moment == when:
            extra(g)

    reach("before")
    next(steps)
    reach("made")
    steps.send(length(g))
    reach("solved")
    next(steps, None)
    reach("end")
    return course.calculation_of(g.ex)


def solution(calculation, language="en"):
    blocks = course.key_blocks(course.pages_of(calculation, language), calculation.definition.example)
    givens = next(index for index, block in enumerate(blocks) if isinstance(block, Table))
    return blocks[:givens] + blocks[givens + 1 :]


def maths(blocks):
    """Every formula of the sentences, tables, steps and figures."""
    found = []
    for block in blocks:
        if isinstance(block, Formula):
            found.append(" ".join([block.left, *block.rows]))
        elif isinstance(block, Paragraph):
            found += [span.latex for span in block.content if hasattr(span, "latex")]
        elif isinstance(block, Table):
            found += [
                span.latex
                for row in (block.header, *block.rows)
                for cell in row
                for span in cell
                if not isinstance(span, str)
            ]
        elif isinstance(block, Picture):
            texts = [label.content for label in contents(block.figure)[1]]
            found += [
                getattr(text, "latex", text) for text in texts if hasattr(text, "latex") or "$" in str(text)
            ]
    return found


def uses(letter, formulas):
    """The formulas in which the letter stands for itself: not under an accent, nor in a subscript."""
    base, _, subscript = letter.partition("_")
    ending = rf"_\{{?{subscript}\b(?!,)" if subscript else r"(?![A-Za-z_])"
    others = r"\\(tilde|mathrm)\{[^}]*\}" + ("" if subscript else r"|(?<!\\int)_(\{[^}]*\}|\\?\w+)")
    pattern = rf"(?<![A-Za-z\\]){re.escape(base)}{ending}"
    return [formula for formula in formulas if re.search(pattern, re.sub(others, "_", formula))]


def drawn(blocks):
    """The outlines of the last figure, which is the diagram."""
    figure = [block for block in blocks if isinstance(block, Picture)][-1].figure
    return [
        x for shape in contents(figure)[0] if shape.fill for line in shape.outlines for p in line for x in p
    ]


WAYS = {
    "given": lambda g, name, _: g.ex.given(name, 300, "mm"),
    "choice": lambda g, name, _: g.ex.choice("size", {name: "mm"}, {"only": [300]})[0],
    "step": lambda g, name, _: g.ex.step(name, g.l / 3, "mm"),
    "signed given": lambda g, name, _: g.ex.given(name, [-1, 300], "mm", example=300),
    "latex": lambda g, _, latex: g.ex.given("mine", 300, "mm", latex=latex),
}
COORDINATES = [(beam, "x"), (integrated_beam, "x"), (shaft, "x"), (rotor, "r"), (disc, "r")]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(("body", "letter"), COORDINATES)
def test_a_size_called_like_the_coordinate_changes_only_the_letters(body, letter, way):
    own = built(body, lambda g: WAYS[way](g, letter, letter))
    neutral = built(body, lambda g: WAYS[way](g, "lam", r"\lambda"))
    assert list(course.in_si(own).values()) == pytest.approx(list(course.in_si(neutral).values()))
    found, expected = solution(own), solution(neutral)
    assert drawn(found) == pytest.approx(drawn(expected))
    assert len(uses(r"\xi", maths(found))) == len(uses(letter, maths(expected))) > 3
    assert len(uses(letter, maths(found))) == len(uses(r"\lambda", maths(expected))) > 3


@pytest.mark.parametrize("when", ["before", "made", "solved", "end"])
@pytest.mark.parametrize(("body", "letter"), COORDINATES)
def test_the_coordinate_gives_way_at_any_moment(body, letter, when):
    def unknown(g):
        g.ex.solve(Eq(g.ex.unknown(letter, "N"), 2 * g.F))

    own, neutral = built(body, extra=unknown, when=when), built(body)
    assert course.in_si(own) == pytest.approx(course.in_si(neutral) | {letter: 1000})
    found = solution(own, "cs")
    assert drawn(found) == pytest.approx(drawn(solution(neutral)))
    parts = [part.strip() for formula in maths(found) for part in re.split(r"\\q?quad", formula)]
    assert {part[:4] for part in uses(letter, parts)} == {f"{letter} = "}


@pytest.mark.parametrize(
    ("body", "letters"),
    [
        (beam, "w T N M_o U X c R F_B M_C w_C"),
        (integrated_beam, "w C_1 C_2 C_3 C_4"),
        (shaft, r"M_k M_A \tau \vartheta \varphi u c p q"),
        (rotor, r"\psi u N C_1 C_2 \sigma_r \sigma_t \sigma_a \varepsilon_r \varepsilon_t \varepsilon_a"),
        (disc, r"C_2 \varphi"),
    ],
)
@pytest.mark.parametrize(("when", "language"), [("before", "en"), ("end", "cs")])
def test_each_letter_gives_way_to_one_that_is_printed_alike(body, letters, when, language):
    def givens(g):
        for number, letter in enumerate(letters.split()):
            g.ex.given(f"own{number}", 1, latex=letter)

    own, neutral = built(body, extra=givens, when=when), built(body)
    assert course.in_si(own).items() >= course.in_si(neutral).items()
    found, usual = maths(solution(own, language)), maths(solution(neutral, language))
    assert [letter for letter in letters.split() if not uses(letter, usual)] == []
    assert [formula for letter in letters.split() for formula in uses(letter, found)] == []


@pytest.mark.parametrize(
    ("body", "name", "when"),
    [
        *((integrated_beam, name, "before") for name in ("C_1", "C_2", "C_3", "J", "F_A")),
        (shaft, "M_A", "made"),
        (shaft, "D_x", "end"),
        (rotor, "C_1", "before"),
        (disc, "C_2", "end"),
    ],
)
def test_the_kits_steps_and_constants_give_way_by_name(body, name, when):
    own = built(body, extra=lambda g: g.ex.given(name, 7), when=when)
    values = course.in_si(own)
    assert values.pop(name) == 7
    assert list(values.values()) == pytest.approx(list(course.in_si(built(body)).values()))
    assert uses(name, maths(solution(own))) == []


def test_a_property_that_the_key_has_not_needed_yet_leaves_its_name_to_the_author():
    values = course.in_si(built(beam, extra=lambda g: g.ex.given("W_o", 7), when="solved"))
    neutral = course.in_si(built(beam))
    assert (values["W_o"], values["W_o_2"], values["sigma_max"]) == (7, neutral["W_o"], neutral["sigma_max"])


def test_an_applied_torque_keeps_the_letter_only_if_it_is_the_internal_torque():
    def key(factor):
        g = bench()
        body, M_k = Shaft(g.ex, g.E), g.ex.given("M_k", 100, "N*m")
        body.clamp()
        body.segment(g.l, Circle(g.d))
        body.torque(factor * M_k)
        body.reactions()
        return course.key_text(course.calculation_of(g.ex))

    assert "tilde" not in key(1)
    assert r"\tilde{M}_k(x) = M_{A} = 2 M_{k}" in key(2)


def test_the_name_of_a_step_that_is_written_is_refused():
    with pytest.raises(InputError, match="The name 'C_1' is used twice"):
        built(disc, extra=lambda g: g.ex.given("C_1", 7), when="end")


def test_the_name_of_a_step_that_waits_for_a_size_is_refused():
    g = bench()
    h = g.ex.unknown("h", "mm", positive=True)
    body = Beam(g.ex, Circle(h), g.E)
    body.clamp("A")
    body.segment(g.l)
    body.force(g.F, at="C")
    body.segment(g.l)
    body.roller("B")
    body.reaction("B")
    g.ex.solve(Eq(h, g.d))
    g.ex.given("J", 1, "kg*m^2")
    with pytest.raises(InputError, match="needs the name 'J'"):
        body.deflection("C")


def test_a_result_may_be_called_like_the_coordinate_and_used():
    def twisted(name):
        g = bench()
        body = Shaft(g.ex, g.E)
        body.clamp()
        body.segment(g.l, Circle(g.d), distributed=g.m)
        body.clamp()
        body.place_of_greatest_twist(name)
        body.greatest_twist("phi")
        body.diagrams(formulas=True)
        return course.calculation_of(g.ex)

    own, neutral = twisted("x"), twisted("lam")
    assert list(course.in_si(own).values()) == list(course.in_si(neutral).values())
    expected = [
        re.sub(r"(?<![A-Za-z])x\b", r"\\xi", formula.replace(r"{d}x", r"{d}\xi"))
        for formula in maths(solution(neutral))
    ]
    assert maths(solution(own)) == [formula.replace(r"\lambda", "x") for formula in expected]
    assert uses(r"\varphi", maths(solution(own)))


def test_a_copy_of_a_step_may_share_its_symbol():
    def copy(g):
        g.ex.step("in_kN", definition_of(g.ex).quantities["F_B"].symbol, "kN", latex="F_B")

    assert "tilde" not in course.key_text(built(beam, extra=copy, when="end"))


def test_when_every_stand_in_is_taken_the_exercise_is_refused():
    def taking(*names):
        return built(disc, extra=lambda g: [g.ex.given(name, 1) for name in names], when="end")

    assert uses(r"\zeta", maths(solution(taking("r", "xi"))))
    with pytest.raises(InputError, match="needs the symbol r, and every stand-in for it is taken"):
        solution(taking("r", "xi", "zeta", "eta"))


def test_a_beam_with_givens_named_x_and_w_is_typeset(tmp_path):
    path = tmp_path / "own_letters.py"
    path.write_text(
        """from varisheet import Exercise, grid
from varisheet.mechanics import Beam, Circle
ex = Exercise("own-letters", title="Own letters", statement="A beam.")
x, D = ex.given("x", grid(150, 400, 10), "mm", example=200), ex.given("D", grid(20, 40), "mm")
w, E = ex.given("w", grid(1, 5, 0.1), "N/mm"), ex.given("E", 210, "GPa")
beam = Beam(ex, Circle(D), E, method="integration")
beam.pin("A"); beam.segment(x, distributed=w); beam.point("C"); beam.segment(2 * x); beam.roller("B")
beam.deflection("C", ask="The deflection")
beam.diagrams()
""",
        encoding="utf-8",
    )
    assert check(path, engine="typst").faults == []
    text = course.key_text(course.loaded(path))
    assert r"E J \tilde{w}'' = -M_o" in text
    assert r"(\xi - x)" in text
