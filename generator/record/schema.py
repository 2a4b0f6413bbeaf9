"""The contents of `record.json`. Grading needs nothing else.

Stored records must open in every later release. docs/architecture.md says when `FORMAT_VERSION` is raised.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Annotated, Any, Literal, NamedTuple, Self, TypeVar

from pydantic import AliasChoices, BaseModel, ConfigDict, Field, model_validator

from varisheet.generator.base.late_penalty import LatePenalty
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.files.digests import digest

FORMAT_VERSION = 5
CODE_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # none that looks like another

NumberText = Annotated[str, Field(pattern=r"^-?\d+(/[1-9]\d*|(\.\d+)?(e[-+]?\d{1,3})?)$")]
"""A number as `Fraction` reads it: exact (`1294/3`, `0.3`) if it is rational, else 25 digits."""

Position = tuple[int, int]
"""Where a problem is: the index of its slot on the sheet, and its own among the slot's alternatives."""
_Item = TypeVar("_Item")


def by_position(slots: Iterable[Iterable[_Item]]) -> dict[Position, _Item]:
    """Index the alternatives of a sheet's slots."""
    return {(index, at): item for index, slot in enumerate(slots) for at, item in enumerate(slot)}


@lru_cache(maxsize=4096)
def to_float(text: str) -> float:
    """Turn a `NumberText` into a float, much sooner than by way of `Fraction`."""
    top, _, bottom = text.partition("/")
    return int(top) / int(bottom) if bottom else float(top)


class _Stored(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Location(_Stored):
    """A teacher's file or folder. `relative` starts at the output folder, and is tried first."""

    relative: str
    absolute: str


class Options(_Stored):
    """Those of a choice, in the author's order. `texts` are markup."""

    texts: list[str]
    letters: str
    several: bool
    shuffled: bool


class FormulaKey(_Stored):
    """The key to a question in letters, and its values at the points where answers are compared with it."""

    text: str
    """As a student would type it."""
    latex: str
    unit: str
    """That of `values`, and of each variant's own value."""
    symbols: dict[str, tuple[str, str]]
    """The LaTeX and the unit of each given."""
    points: dict[str, list[float]]
    """By given, in its unit."""
    values: list[float]
    mistakes: dict[str, list[float]] = {}
    """The values that each known mistake leads to."""


class Question(_Stored):
    """One asked answer. `text` and `hints` are markup in the sheet's language."""

    kind: Literal["number", "choice", "formula", "hand"] = "number"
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
    options: Options | None = None
    formula: FormulaKey | None = None
    period: NumberText | None = None
    """Numbers that differ by a multiple of this are the same answer, as for the direction of a line."""

    @property
    def max_points(self) -> Fraction:
        return Fraction(self.points)

    @property
    def is_typed(self) -> bool:
        """Whether it has a key, and a place in forms. One that is marked by hand has neither."""
        return self.kind != "hand"

    @property
    def is_quantity(self) -> bool:
        """Whether it asks for a step, as a number or as a formula."""
        return self.kind in ("number", "formula")

    def as_number(self) -> "Question":
        """Return a formula's question as one for its value with the student's own givens."""
        if self.formula is None:
            return self
        return self.model_copy(update={"kind": "number", "unit": self.formula.unit, "formula": None})

    @model_validator(mode="after")
    def _has_what_its_kind_needs(self) -> Self:
        if (self.options is None) == (self.kind == "choice") or (self.formula is None) == (
            self.kind == "formula"
        ):
            raise ValueError(f"question {self.label} does not fit its kind")
        return self


class Problem(_Stored):
    """An exercise as this homework sets it."""

    exercise: str
    structure: str = ""
    """Which member of a family it is."""
    source: Location | None = None
    """None for a built-in exercise."""
    title: str
    notation: Literal["czech", "international"] = "czech"
    """Before format 3, every language was printed with the Czech symbols."""
    symbols: dict[str, str] = {}
    """The LaTeX that the sheet file puts in place of a symbol."""
    given_units: dict[str, str]
    questions: list[Question]

    @property
    def max_points(self) -> Fraction:
        return sum((question.max_points for question in self.questions), Fraction(0))

    @property
    def name(self) -> str:
        """The exercise's id, and then any structure, as `solve` takes them."""
        return f"{self.exercise} {self.structure}".strip()

    @property
    def has_wordy_keys(self) -> bool:
        """Whether a column of its keys needs to wrap."""
        return any(question.options or question.formula for question in self.questions)

    @property
    def typed_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_typed]

    @property
    def quantity_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_quantity]

    @property
    def number_questions(self) -> list[Question]:
        """The questions whose keys tell one student's sheet from another's."""
        return [question for question in self.questions if question.kind == "number"]


class Slot(_Stored):
    """A numbered place on the sheet. Each student gets one of its alternatives, which are worth the same."""

    alternatives: list[Problem] = Field(min_length=1)

    @property
    def labels(self) -> list[str]:
        return list(dict.fromkeys(q.label for problem in self.alternatives for q in problem.questions))

    @model_validator(mode="before")
    @classmethod
    def _from_format_1(cls, stored: Any) -> Any:
        """Format 1 has one problem in each slot, and stores that in the slot's place."""
        return {"alternatives": [stored]} if isinstance(stored, dict) and "exercise" in stored else stored


class Variant(_Stored):
    """One student's numbers for one slot, each in its own unit."""

    alternative: int = 0
    givens: dict[str, NumberText]
    choices: dict[str, str] = {}
    """The name of the option drawn for each choice."""
    answers: dict[str, NumberText]
    """By question name. Never negative unless the question is signed.

    For a formula, this is its value. For a choice, option n of the author's counts 2**n if it is right.
    """
    orders: dict[str, list[int]] = {}
    """By the name of a shuffled choice, which of the author's options stands at each letter."""
    mistakes: dict[str, dict[str, float]] = {}
    """By mistake, then question name: where that mistake leads, if it is outside the tolerance."""

    def exact_givens(self) -> dict[str, Fraction]:
        return {name: Fraction(text) for name, text in self.givens.items()}

    def as_printed(self) -> str:
        """Spell all that sets this variant's page apart. The codes of format 1 rest on givens alone."""
        orders = map(str, self.orders.values())
        alternative = [f"#{self.alternative}"] if self.alternative else []
        return " ".join([*self.givens.values(), *alternative, *orders])


def variant_code(variants: Sequence[Variant]) -> str:
    """Make six letters that tell whether a printed sheet and a key have the same numbers."""
    number = int(digest(*(variant.as_printed() for variant in variants)), 16)
    base = len(CODE_LETTERS)
    letters = "".join(CODE_LETTERS[number // base**at % base] for at in range(6))
    return f"{letters[:3]}-{letters[3:]}"


class Person(_Stored):
    """A row of the roster."""

    id: str
    name: str = ""
    email: str = ""
    other_ids: list[str] = []
    """Logins and course systems' own ids."""
    section: str = ""


class Student(Person):
    file_stem: str
    """Safe as a file name on any system, and unique in the class whatever the case."""
    code: str
    on_roster: bool = True
    variants: list[Variant]
    withdrawn: list[list[Variant]] = []
    """Earlier sheets of this student, replaced on request."""

    @property
    def codes(self) -> list[str]:
        """The variant codes of the current sheet and the withdrawn ones."""
        return [self.code, *map(variant_code, self.withdrawn)]


class Marking(_Stored):
    follow_through: float = 0.5
    partial_credit: dict[str, float] = {}
    """The share of the points, by reason code."""
    grade_boundaries: dict[str, float] = {}
    """The least percentage for each letter."""
    deadline: str | None = None
    """In ISO form. A date alone means the end of that day."""
    timezone: str | None = None
    late_penalty: LatePenalty | None = None


class Group(NamedTuple):
    """The sheets that have the same alternative in one slot."""

    position: Position
    problem: Problem
    rows: list[int]
    """Their indexes among the sheets that were grouped."""
    variants: list[Variant]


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
    slots: list[Slot] = Field(validation_alias=AliasChoices("slots", "problems"))
    students: list[Student]

    @property
    def problems(self) -> dict[Position, Problem]:
        """Every alternative of every slot."""
        return by_position(slot.alternatives for slot in self.slots)

    @property
    def questions(self) -> list[Question]:
        """Those of all the problems. A label may mean another question in each alternative of its slot."""
        return [question for problem in self.problems.values() for question in problem.questions]

    @property
    def labels(self) -> list[str]:
        return [label for slot in self.slots for label in slot.labels]

    @property
    def typed_labels(self) -> list[str]:
        """The labels that a form for the whole class needs."""
        typed = {question.label for question in self.questions if question.is_typed}
        return [label for label in self.labels if label in typed]

    @property
    def max_points(self) -> Fraction:
        return sum((slot.alternatives[0].max_points for slot in self.slots), Fraction(0))

    @property
    def sections(self) -> list[str]:
        """Those of the roster, in its order. "" stands for the students who are in none."""
        sections = list(dict.fromkeys(student.section for student in self.students if student.on_roster))
        return sections if any(sections) else []

    @property
    def homework_mark(self) -> str:
        """Tells this homework from others, by what no later run may change."""
        return digest(str(self.seed), *(question.name for question in self.questions))[:12]

    def problems_on(self, sheet: Sequence[Variant]) -> Iterator[tuple[Position, Problem, Variant]]:
        """Pair one student's variants with the problems that they belong to."""
        for index, (slot, variant) in enumerate(zip(self.slots, sheet, strict=True)):
            yield (index, variant.alternative), slot.alternatives[variant.alternative], variant

    def questions_on(self, sheet: Sequence[Variant]) -> dict[str, Question]:
        """Find one student's questions, by label."""
        return {q.label: q for _, problem, _ in self.problems_on(sheet) for q in problem.questions}

    def groups(self, sheets: Sequence[Sequence[Variant]] | None = None) -> Iterator[Group]:
        """Sort `sheets`, or else the whole class's, by problem. One that nobody has is left out."""
        if sheets is None:
            sheets = [student.variants for student in self.students]
        for index, slot in enumerate(self.slots):
            rows_of = defaultdict(list)
            for row, sheet in enumerate(sheets):
                rows_of[sheet[index].alternative].append(row)
            for at, rows in sorted(rows_of.items()):
                yield Group((index, at), slot.alternatives[at], rows, [sheets[row][index] for row in rows])

    @model_validator(mode="after")
    def _every_student_is_whole(self) -> Self:
        expected = {
            at: (set(p.given_units), {q.name for q in p.typed_questions}) for at, p in self.problems.items()
        }
        for student in self.students:
            if len(student.variants) != len(self.slots) or any(
                expected.get((index, variant.alternative)) != (set(variant.givens), set(variant.answers))
                for index, variant in enumerate(student.variants)
            ):
                raise ValueError(f"the numbers of student '{student.id}' do not fit the problems")
            if not student.file_stem or set(student.file_stem) & set("/\\:") or student.file_stem[0] == ".":
                raise ValueError(f"the file name of student '{student.id}' is not a plain name")
        if len({student.id for student in self.students}) < len(self.students):
            raise ValueError("a student is listed twice")
        return self
