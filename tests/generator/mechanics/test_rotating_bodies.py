import numpy as np
import pytest

from varisheet import Exercise, grid
from varisheet.generator.base.messages import InputError
from varisheet.mechanics import Disc, Rotor, material

from support import course_exercises as course
from support.numerical_rotation import NumericalRotor


class Bench:
    def __init__(self):
        ex = self.ex = Exercise("bench", title="Bench")
        self.a, self.b = ex.given("a", grid(20, 150, 5), "mm"), ex.given("b", grid(120, 400, 10), "mm")
        rho, E, nu = material(ex, rho=7850, E=210, nu=0.3)
        self.rest = {"rho": rho, "omega": ex.given("n", grid(2000, 9000, 100), "rpm"), "E": E, "nu": nu}


@pytest.mark.parametrize("is_hollow", [False, True])
@pytest.mark.parametrize("ends", [None, "fixed", "free"])
def test_every_kind_of_body_agrees_with_a_boundary_value_solver(ends, is_hollow):
    bench = Bench()
    ex, inner = bench.ex, bench.a if is_hollow else None
    extra = {"ends": ends} if ends else {}
    body = (Rotor if ends else Disc)(ex, bench.b, inner=inner, **extra, **bench.rest)
    places = {"in": inner or 0, "mid": ((inner or 0) + bench.b) / 2, "out": bench.b}
    for place, r in places.items():
        body.growth(f"growth_{place}", at=r)
        body.radial_stress(f"radial_{place}", at=r)
        body.hoop_stress(f"hoop_{place}", at=r)
        if ends:
            body.axial_stress(f"axial_{place}", at=r)
    body.radial_stress("peak", at=body.place_of_greatest_radial_stress("r_peak"))
    body.diagrams()
    calculation = course.calculation_of(ex)
    pages = course.pages_of(calculation, "cs" if is_hollow else "en")
    for givens in course.random_givens(calculation, 3):
        values = course.in_si(calculation, givens)
        first = values["a"] * is_hollow
        model = NumericalRotor(first, values["b"], *(values[name] for name in ("rho", "n", "E", "nu")), ends)
        assert values["peak"] == pytest.approx(model.radial.max(), rel=1e-6)
        for kind in ("growth", "radial", "hoop", "axial")[: 4 if ends else 3]:
            expected = np.interp(np.linspace(first, values["b"], 3), model.r, getattr(model, kind))
            margin = 3e-4 if kind == "growth" and not is_hollow else 1e-5
            found = [values[f"{kind}_{place}"] for place in places]
            assert found == pytest.approx(expected, abs=margin * abs(expected).max()), kind
        course.assert_pictures_are_clean(course.key_blocks(pages, givens))


def test_a_hole_is_never_drawn_larger_than_the_disc():
    bench = Bench()
    Disc(bench.ex, bench.b, inner=bench.a, **bench.rest)
    calculation = course.calculation_of(bench.ex)
    assert all(givens["a"] < givens["b"] for givens in course.random_givens(calculation, 300))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda b: Disc(b.ex, b.a, inner=b.b, **b.rest), "inner radius b must be smaller"),
        (lambda b: Disc(b.ex, 250, **b.rest), "bare number 250"),
        (
            lambda b: Disc(b.ex, b.b, **b.rest | {"rho": b.rest["E"]}),
            "density rho must be in units like kg/m",
        ),
        (lambda b: Disc(b.ex, b.b, **b.rest).hoop_stress("s", at=2 * b.b), "outside the body"),
        (lambda b: Disc(b.ex, b.b, inner=b.a, **b.rest).growth("u", at=0), "outside the body"),
        (lambda b: Rotor(b.ex, b.b, ends="fre", **b.rest), "Did you mean 'free'"),
        (lambda b: Rotor(b.ex, b.b, ends="fixed", **b.rest).axial_strain("e"), "has no axial strain"),
    ],
)
def test_bad_descriptions(build, message):
    with pytest.raises(InputError, match=message):
        build(Bench())
