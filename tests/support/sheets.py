"""A teacher's folder: an exercise, a sheet file and a roster."""

import textwrap

import varisheet
from varisheet.generator.record.store import load_record

from support.homework import write_csv

HEAD = """\
from sympy import *
from varisheet import *
ex = Exercise("own", title="Own", statement="Work it out.")
"""
ROD = """
F = ex.given("F", grid(2, 9, 0.1), "kN")
d = ex.given("d", grid(8, 30), "mm")
L = ex.given("L", grid(0.5, 3, 0.1), "m")
E, R = ex.choice("metal", {"E": "GPa", "R": "MPa"}, {"steel": (210, 355), "brass": (100, 200)})
A = ex.step("A", pi * d**2 / 4, "mm^2", why="The section is a circle.")
sigma = ex.step("sigma", F / A, "MPa", ask="The stress")
dL = ex.step("dL", sigma * L / E, "mm", ask="The elongation")
ex.require(sigma < R)
ex.mistake(A, "radius", pi * d**2, hint="$d$ is the diameter.")
"""


class Desk:
    """The body of the exercise starts at line 4 of own.py; the sheet's own lines start at line 2."""

    def __init__(self, root):
        self.root, self.out = root, root / "out"
        self.exercise(ROD)
        self.sheet()

    def exercise(self, body, head=HEAD):
        path = self.root / "own.py"
        path.write_text(head + textwrap.dedent(body).lstrip("\n"), encoding="utf-8")
        return path

    def edit(self, old, new):
        path = self.root / "own.py"
        source = path.read_text(encoding="utf-8")
        assert old in source
        path.write_text(source.replace(old, new), encoding="utf-8")

    def sheet(self, top="seed = 7", problem=""):
        path = self.root / "sheet.toml"
        text = f'title = "Homework"\n{top}\n[[problem]]\nexercise = "own.py"\n{problem}\n'
        path.write_text(text, encoding="utf-8")
        return path

    def generate(self, students="abc", **options):
        """`students` is a count, their ids, or their names by id."""
        if isinstance(students, int):
            options["count"] = students
        elif students is not None:
            names = (
                students if isinstance(students, dict) else {id: f"Sample {id.upper()}" for id in students}
            )
            options["roster"] = write_csv(self.root / "roster.csv", [("student_id", "name"), *names.items()])
        return varisheet.generate(self.root / "sheet.toml", **{"out": self.out, "engine": "none"} | options)

    @property
    def record(self):
        return load_record(self.out)

    def variants(self):
        return {student.id: student.variants[0] for student in self.record.students}

    def files(self):
        paths = (path for path in self.out.rglob("*") if path.is_file() and path.suffix != ".lock")
        return {path.relative_to(self.out).as_posix(): path.read_bytes() for path in paths}
