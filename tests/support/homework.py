"""A small issued homework, and ways to hand in answers to it."""

import csv
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import varisheet
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.record.schema import Marking, Problem, Question, Record, Slot, Student, Variant
from varisheet.generator.record.store import load_record, save_record

BAR = """
from varisheet import Exercise, grid

ex = Exercise("bar", title="Bar in tension", statement="A flat bar carries the force $F$.")
F = ex.given("F", grid(2000, 9000, 50), "N")
b = ex.given("b", grid(20, 60), "mm")
h = ex.given("h", grid(4, 15), "mm")
L = ex.given("L", grid(300, 900, 10), "mm")
R = ex.given("R", grid(200, 400, 5), "MPa")
E = ex.given("E", 210000, "MPa")

A = ex.step("A", b * h, "mm^2", why="The section is a rectangle.", ask="The area")
sigma = ex.step("sigma", F / A, "MPa", ask="The stress $\\\\sigma$")
k = ex.step("k", R / sigma, ask="The safety factor")
U = ex.step("U", sigma**2 * A * L / (2 * E), "mJ", ask="The strain energy")
J = ex.step("J", b * h**3 / 12, "mm^4", ask="The least second moment")
ex.mistake(J, "wrong_axis", h * b**3 / 12, hint="Cube the *shorter* side.")
ex.mistake(U, "no_half", 2 * U)
"""
LABELS = ("1a", "1b", "1c", "1d", "1e")


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write_csv(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


@dataclass
class Homework:
    folder: Path

    @classmethod
    def issue(cls, root, exercises=("bar.py",), size=12, language="en", names=()):
        """The students are s1, s2, ..."""
        (root / "bar.py").write_text(BAR, encoding="utf-8")
        problems = "".join(f'[[problem]]\nexercise = "{exercise}"\n' for exercise in exercises)
        sheet = root / "sheet.toml"
        sheet.write_text(
            f'title = "Homework 3"\nseed = 1\nlanguage = "{language}"\n{problems}', encoding="utf-8"
        )
        people = [
            (f"s{n}", names[n - 1] if n <= len(names) else f"Sample {n:03}") for n in range(1, size + 1)
        ]
        roster = write_csv(root / "roster.csv", [("student_id", "name"), *people])
        varisheet.generate(sheet, out=root / "out", roster=roster, engine="none")
        return cls(root / "out")

    @property
    def record(self):
        return load_record(self.folder)

    @property
    def results(self):
        return self.folder / "teacher" / "results"

    def save(self, record):
        save_record(self.folder, record)

    def set_marking(self, **rules):
        self.save(self.record.model_copy(update={"marking": Marking(**rules)}))

    def givens(self, student="s1"):
        return {
            name: float(Fraction(text)) for name, text in self._student(student).variants[0].givens.items()
        }

    def keys(self, student="s1"):
        return {
            question.label: float(Fraction(variant.answers[question.name]))
            for _, problem, variant in self.record.problems_on(self._student(student).variants)
            for question in problem.questions
        }

    def hand_in(self, answers, name="answers.csv"):
        """`answers` are by student, then by label. A float is typed with five digits."""
        labels = list(dict.fromkeys(label for own in answers.values() for label in own))
        rows = [
            [student, *(_typed(own.get(label, "")) for label in labels)] for student, own in answers.items()
        ]
        return write_csv(self.folder.parent / name, [["student_id", *labels], *rows])

    def grade(self, answers, **options):
        files = self.hand_in(answers) if isinstance(answers, dict) else answers
        return varisheet.grade(self.folder, files, **{"feedback": False} | options)

    def override(self, *rows, header=("student_id", "question", "points", "note")):
        return write_csv(self.folder / "teacher" / "overrides.csv", [header, *rows])

    def table(self, name):
        return read_csv(self.results / f"{name}.csv")

    def details(self, student="s1"):
        return {row["question"]: row for row in self.table("details") if row["student_id"] == student}

    def marks(self, answers, student="s1"):
        """Grade one student, and give `status/reason` for each label answered."""
        self.grade({student: answers})
        details = self.details(student)
        return {
            label: f"{details[label]['status']}/{details[label]['reason']}".rstrip("/") for label in answers
        }

    def _student(self, id):
        return next(student for student in self.record.students if student.id == id)


def single_question(folder, key, unit="", language="en", tolerance=0.01, signed=True):
    """A homework whose one question, 1a, has this key for its one student, s1."""
    question = Question(
        label="1a",
        name="x",
        latex="x",
        text="The result",
        unit=unit,
        signed=signed,
        points="1",
        tolerance=Tolerance.model_validate(tolerance),
    )
    record = Record(
        seed=1,
        title="Quiz",
        language=language,
        marking=Marking(follow_through=0),
        slots=[
            Slot(alternatives=[Problem(exercise="quiz", title="Quiz", given_units={}, questions=[question])])
        ],
        students=[
            Student(id="s1", file_stem="s1", code="X", variants=[Variant(givens={}, answers={"x": key})])
        ],
    )
    save_record(folder / "out", record)
    return Homework(folder / "out")


def _typed(answer):
    return f"{answer:.5g}" if isinstance(answer, float) else answer
