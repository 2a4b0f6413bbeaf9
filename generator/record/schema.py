"""The contents of `record.json`. Grading needs nothing else.

Stored records must open in every later release: a change to these classes that an old record
does not satisfy needs a new `FORMAT_VERSION` and a migration in `store.py`.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from varisheet.generator.base.tolerance import Tolerance

FORMAT_VERSION = 1

NumberText = Annotated[str, Field(pattern=r"^-?\d+(/[1-9]\d*|(\.\d+)?(e[-+]?\d{1,3})?)$")]
"""A number as `Fraction` reads it: exact (`1294/3`, `0.3`) if it is rational, else 25 digits."""


@lru_cache(maxsize=4096)
def to_float(text: str) -> float:
    """A `NumberText` as a float, much sooner than by way of `Fraction`."""
    top, _, bottom = text.partition("/")
    return int(top) / int(bottom) if bottom else float(top)


class _Stored(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Location(_Stored):
    """A teacher's file or folder. `relative` starts at the output folder, and is tried first."""

    relative: str
    absolute: str


class Question(_Stored):
    """One asked answer. `text` and `hints` are markup in the sheet's language."""

    label: str
    name: str
    latex: str
    text: str
    unit: str
    signed: bool
    points: NumberText
    tolerance: Tolerance
    hints: dict[str, str] = {}
    """By the name of the author's known mistake."""

    @property
    def max_points(self) -> Fraction:
        return Fraction(self.points)


class Problem(_Stored):
    exercise: str
    source: Location | None = None
    """None for a built-in exercise."""
    title: str
    given_units: dict[str, str]
    questions: list[Question]


class Variant(_Stored):
    """One student's numbers for one problem, each in its own unit."""

    givens: dict[str, NumberText]
    choices: dict[str, str] = {}
    """The name of the option drawn for each choice."""
    answers: dict[str, NumberText]
    """By question name. Never negative unless the question is signed."""
    mistakes: dict[str, dict[str, float]] = {}
    """By mistake, then question name: where that mistake leads, if it is outside the tolerance."""

    def exact_givens(self) -> dict[str, Fraction]:
        return {name: Fraction(text) for name, text in self.givens.items()}


class Person(_Stored):
    """A row of the roster."""

    id: str
    name: str = ""
    email: str = ""
    other_ids: list[str] = []
    """Logins and course systems' own ids."""


class Student(Person):
    file_stem: str
    """Safe as a file name on any system, and unique in the class whatever the case."""
    code: str
    on_roster: bool = True
    variants: list[Variant]
    withdrawn: list[list[Variant]] = []
    """Earlier sheets of this student, replaced on request."""


class Marking(_Stored):
    follow_through: float = 0.5
    partial_credit: dict[str, float] = {}
    """The share of the points, by reason code."""
    grade_boundaries: dict[str, float] = {}
    """The least percentage for each letter."""


class Record(_Stored):
    format_version: int = FORMAT_VERSION
    seed: int
    title: str
    course: str = ""
    due: str = ""
    language: str = "en"
    paper: Literal["a4", "letter"] = "a4"
    templates: Location | None = None
    logo: Location | None = None
    marking: Marking = Marking()
    problems: list[Problem]
    students: list[Student]

    @property
    def questions(self) -> list[Question]:
        return [question for problem in self.problems for question in problem.questions]

    @model_validator(mode="after")
    def _every_student_is_whole(self) -> Self:
        expected = [(set(p.given_units), {q.name for q in p.questions}) for p in self.problems]
        for student in self.students:
            if [(set(v.givens), set(v.answers)) for v in student.variants] != expected:
                raise ValueError(f"the numbers of student '{student.id}' do not fit the problems")
            if not student.file_stem or set(student.file_stem) & set("/\\:") or student.file_stem[0] == ".":
                raise ValueError(f"the file name of student '{student.id}' is not a plain name")
        if len({student.id for student in self.students}) < len(self.students):
            raise ValueError("a student is listed twice")
        return self
