import tomllib

import numpy as np
import pytest
import sympy

from varisheet import Exercise
from varisheet.generator.base.messages import TEMPLATES, InputError
from varisheet.generator.model.exercise import definition_of
from varisheet.generator.model.text import in_language
from varisheet.generator.wording import PLACEHOLDER
from varisheet.mechanics import Circle, Rectangle, Strips, Tube, material

from support.course_exercises import wording

d = sympy.Symbol("d", positive=True)


@pytest.mark.parametrize(
    ("section", "is_inside"),
    [
        (Circle(2 * d), lambda y, z: np.hypot(y, z) < 1),
        (Tube(2 * d, 1.5 * d), lambda y, z: abs(np.hypot(y, z) - 0.875) < 0.125),
        (Rectangle(d, 2 * d), lambda y, z: abs(y) < 0.5),
    ],
)
def test_properties_agree_with_summing_over_the_area(section, is_inside):
    y, z = np.meshgrid(*[np.arange(-1, 1, 0.002) + 0.001] * 2)
    area = is_inside(y, z) * 0.002**2
    expected = {
        "area": area.sum(),
        "second_moment": (z**2 * area).sum(),
        "bending_modulus": (z**2 * area).sum(),
    }
    if not isinstance(section, Rectangle):
        expected |= dict.fromkeys(["torsion_constant", "torsion_modulus"], ((y**2 + z**2) * area).sum())
    assert {name: float(getattr(section, name).subs(d, 1)) for name in expected} == pytest.approx(
        expected, rel=1e-3
    )


def test_a_web_stands_between_its_flanges():
    section = Strips((8 * d, d), (10 * d, d / 2), (8 * d, d), shape="C")
    assert (section.height, section.area) == (12 * d, 21 * d**2)
    assert section.torsion_modulus == section.torsion_constant / d == 23 * d**3 / 4


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Circle(20), "bare number 20"),
        (lambda: Circle("d"), "not a formula"),
        (lambda: Tube(d, 2 * d), "must be smaller"),
        (lambda: Strips(d, d), "as a pair"),
        (lambda: Strips((d, d), shape="I"), "has 3 strips, not 1"),
        (lambda: Strips((d, d), shape="Z"), "Choose from: I, C, T, L"),
        (lambda: Strips((d, d)).second_moment, "no formula for its bending stiffness"),
        (lambda: material(Exercise("e", title=""), "steal", E=210), "Did you mean 'steel'"),
        (lambda: material(Exercise("e", title=""), sigma_k=300), "Did you mean 'sigma_K'"),
        (lambda: material(Exercise("e", title=""), "steel"), "Name the properties"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(InputError, match=message):
        build()


def drawn(*families, **examples):
    ex = Exercise("e", title="")
    material(ex, *families, **examples)
    return definition_of(ex)


def test_each_material_is_nearly_isotropic_and_has_a_name_in_both_languages():
    (axis,) = drawn(E=210, G=81, nu=0.3, rho=7850, sigma_K=235).axes
    assert len(axis.rows) == 20
    for (E, G, nu, *_), label in zip(axis.rows, axis.labels, strict=True):
        assert float(G) == pytest.approx(E / (2 + 2 * nu), rel=0.025)
        assert in_language(label, wording("en")) != in_language(label, wording("cs"))


def test_givens_take_subscripts_and_an_example_off_the_list():
    definition = drawn("steel", name="steel", E_Fe=200, sigma_K_Fe=500)
    assert definition.example == {"E_Fe": 200, "sigma_K_Fe": 500}
    assert [quantity.unit.text for quantity in definition.quantities.values()] == ["GPa", "MPa"]
    assert {row[0] for row in definition.axes[0].rows} == {210}


def test_grades_with_the_same_values_are_one_option():
    (axis,) = drawn("steel", E=210).axes
    assert [in_language(label, wording("en")) for label in axis.labels] == ["steel 42CrMo4"]


def test_czech_has_every_phrase_with_the_same_placeholders():
    def placeholders(table):
        return {
            k: placeholders(v) if isinstance(v, dict) else set(PLACEHOLDER.findall(v))
            for k, v in table.items()
        }

    texts = ((TEMPLATES / "wording" / f"{code}.mechanics.toml").read_text("utf-8") for code in ("en", "cs"))
    english, czech = (placeholders(tomllib.loads(text)) for text in texts)
    assert czech == english
