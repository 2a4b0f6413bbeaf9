import math
import re
from pathlib import Path

import pytest

from varisheet import check, list_exercises, mechanics, solve
from varisheet.generator.model.library import figure_file
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.model.structure_names import options_of

from support import course_exercises as course
from support.numerical_rotation import NumericalRotor

DOCS = Path(__file__).parents[3] / "docs"
PAGES = ["mechanics", "sections", "bars-and-trusses", "plane-stress", "beams"]


def page(name):
    return (DOCS / f"{name}.md").read_text(encoding="utf-8")


def example(number, folder, name="mechanics"):
    path = folder / "example.py"
    path.write_text(re.findall(r"```python\n(.*?)```", page(name), re.DOTALL)[number], encoding="utf-8")
    calculation = load_exercise(path)
    course.assert_pictures_are_clean(
        course.key_blocks(course.pages_of(calculation), calculation.definition.example)
    )
    return course.in_si(calculation)


def test_the_shaft_example(tmp_path):
    # The solid part takes (16/300) / (16/300 + 15/450) = 8/13 of the torque.
    values = example(0, tmp_path)
    assert (values["M_A"], values["tau_max"]) == pytest.approx((800, 16 * 800 / (math.pi * 0.04**3)))


def test_the_rotor_example(tmp_path):
    values, model = example(1, tmp_path), NumericalRotor(0.05, 0.25, 7850, 500, 210e9, 0.3, "free")
    assert (values["sigma_t_r1"], values["dr1"]) == pytest.approx((model.hoop[0], model.growth[0]))


@pytest.mark.parametrize(
    ("name", "number", "expected"),
    [
        ("sections", 0, {"y_c": 0.1 - 0.05 * math.pi * 400 / (20000 - math.pi * 400)}),
        # The thick part takes 4/5 of the force, and the warming adds 48 MPa on 8/5 of the thin part's area.
        ("bars-and-trusses", 0, {"N_II": -60000 - 48 * 1.6 * math.pi * 100}),
        ("bars-and-trusses", 1, {"N_2": 25300 / (1 + 2 * 0.8**3)}),
        ("plane-stress", 0, {"sigma_1": 80e6, "theta_1": math.atan(0.5)}),
    ],
)
def test_the_other_bodies_examples(tmp_path, name, number, expected):
    values = example(number, tmp_path, name)
    assert {step: values[step] for step in expected} == pytest.approx(expected)
    assert check(tmp_path / "example.py", engine="none").faults == []


@pytest.mark.parametrize("name", mechanics.__all__)
def test_each_name_and_method_is_described(name):
    methods = [method for method in dir(getattr(mechanics, name)) if not method.startswith("_")]
    assert [
        word for word in (name, *methods) if not re.search(rf"`{word}[(`]", "".join(map(page, PAGES)))
    ] == []


@pytest.mark.parametrize("id", [entry.id for entry in list_exercises()])
def test_the_catalogue_has_each_exercise_with_its_figure_and_answers(id):
    catalogue = (DOCS / "catalogue.md").read_text(encoding="utf-8")
    entry = catalogue.split(f"### `{id}`")[1].split("\n#")[0]
    assert f"(../exercises/figures/{id}.svg)" in entry
    assert figure_file(id).is_file()
    solution = solve(id)
    names = [
        *options_of(solution.structure),
        *course.REFERENCE.get(id, {"answers": solution.answers})["answers"],
    ]
    assert re.findall(r"^\| `(\w+)`", entry, re.MULTILINE) == names
