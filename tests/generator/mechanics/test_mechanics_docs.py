import math
import re
from pathlib import Path

import pytest

from varisheet import list_exercises, mechanics, solve
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.model.structure_names import options_of

from support import course_exercises as course
from support.numerical_rotation import NumericalRotor

DOCS = Path(__file__).parents[3] / "docs"
PAGE = (DOCS / "mechanics.md").read_text(encoding="utf-8")


def example(number, folder):
    path = folder / "example.py"
    path.write_text(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)[number], encoding="utf-8")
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


@pytest.mark.parametrize("name", sorted(set(mechanics.__all__) - {"Beam"}))
def test_each_name_and_method_is_described(name):
    methods = [method for method in dir(getattr(mechanics, name)) if not method.startswith("_")]
    assert [word for word in (name, *methods) if not re.search(rf"`{word}[(`]", PAGE)] == []


@pytest.mark.parametrize("id", [entry.id for entry in list_exercises()])
def test_the_catalogue_has_each_exercise_with_its_figure_and_answers(id):
    catalogue = (DOCS / "catalogue.md").read_text(encoding="utf-8")
    entry = catalogue.split(f"### `{id}`")[1].split("\n#")[0]
    assert f"(catalogue/{id}.svg)" in entry
    assert (DOCS / "catalogue" / f"{id}.svg").is_file()
    solution = solve(id)
    names = [
        *options_of(solution.structure),
        *course.REFERENCE.get(id, {"answers": solution.answers})["answers"],
    ]
    assert re.findall(r"^\| `(\w+)`", entry, re.MULTILINE) == names
