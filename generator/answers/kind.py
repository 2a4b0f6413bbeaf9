"""What a kind of answer must be able to do. The rest of the product uses these verbs, and no others."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple

from varisheet.generator.answers.reading import NO_SETTING, Reading, Setting
from varisheet.generator.base.messages import Message
from varisheet.generator.base.rounding import MOST_DIGITS, decimal_text
from varisheet.generator.documents.blocks import Line
from varisheet.generator.record.schema import Question, Variant
from varisheet.generator.wording import Wording

if TYPE_CHECKING:  # reading and judging need no SymPy
    from varisheet.generator.model.calculation import Calculation, Values

_LONGEST_FRACTION = 10**60


class Verdict(NamedTuple):
    """What one answer is, before the sheet's rules turn that into points."""

    status: Literal["correct", "wrong", "blank", "review"]
    reason: str = ""
    may_earn: bool = True
    """False for a wrong answer that gets no partial credit or follow-through, whatever its reason."""
    remark: str = ""
    """Why the value cannot be: `negative`, `too_large` or `too_small`. It changes no points."""


CORRECT, NO_ANSWER = Verdict("correct"), Verdict("blank")
UNREADABLE, AMBIGUOUS = Verdict("review", "unreadable"), Verdict("review", "ambiguous")


class Judgement(ABC):
    """Many answers to one question, with a verdict for each."""

    verdicts: Sequence[Verdict]

    @abstractmethod
    def read_as(self, digits: int) -> list[str]:
        """Spell what each answer was taken to mean, for tables. Empty where it has no one meaning."""

    @abstractmethod
    def expected(self, digits: int) -> list[str]:
        """Spell each key, for tables."""


class MoodleField(NamedTuple):
    """A field of a cloze question, with its options in the order in which they are to be tried."""

    type: str
    options: Sequence[tuple[str, str | None]]
    """What each option matches, and its reason code: empty for a right answer, None for a plain wrong one."""


class Samples(NamedTuple):
    """Texts that a student might type."""

    right: str
    wrong: str
    unreadable: str


class AnswerKind(ABC):
    """How one question's answers are handled. A `key` is the text that `store` has put into the record."""

    own_reasons: tuple[str, ...] = ()
    """The reason codes of its wrong answers that a number cannot have."""

    def __init__(self, question: Question) -> None:
        self.question = question

    def key(self, variant: Variant) -> str:
        return variant.answers[self.question.name]

    def store(self, calculation: "Calculation", values: "Values") -> str:
        """Make the key from one variant's values: `1294/3` if it is a short fraction, else 25 digits."""
        value = calculation.answer(values, self.question.name)
        fraction = value.as_fraction()
        is_short = max(abs(fraction.numerator), fraction.denominator) < _LONGEST_FRACTION
        if value.is_exact and not value.pi_power and is_short:
            return str(fraction)
        return decimal_text(fraction, MOST_DIGITS)

    def is_same(self, key: str, other: str) -> bool:
        """Tell whether two keys, perhaps stored by different releases, mean the same."""
        return abs(Fraction(key) - Fraction(other)) <= abs(Fraction(other)) / 10**15

    def how_to_answer(self, wording: Wording) -> str:
        """Tell a student what to hand in, unless that is a number."""
        return ""

    def listed_options(self, variant: Variant) -> tuple[Line, ...]:
        """List what a student has to choose from."""
        return ()

    def in_brief(self, variant: Variant, wording: Wording) -> tuple[Line, Line]:
        """Print the key, and any range that is accepted, for the table of a whole class."""
        return self.show(variant), ()

    @abstractmethod
    def spell(self, variant: Variant, digits: int | None = None) -> str:
        """Write the key as plain text. Unless it is cut to `digits`, it is correct when typed back."""

    @abstractmethod
    def show(self, variant: Variant, symbol: str = "") -> Line:
        """Print the key for a page, after any `symbol`."""

    @abstractmethod
    def show_accepted(self, variant: Variant, wording: Wording) -> Line:
        """Tell the teacher which answers are accepted."""

    @abstractmethod
    def show_reading(self, variant: Variant, reading: Reading, wording: Wording) -> Line:
        """Tell a student how their answer was read, and what would have been accepted."""

    @abstractmethod
    def doubt(self, reading: Reading, reason: str) -> Message:
        """Tell the teacher why an answer is under review."""

    @abstractmethod
    def read(self, typed: str, setting: Setting = NO_SETTING) -> Reading:
        """Read a typed answer, with no look at the key."""

    @abstractmethod
    def judge(self, variants: Sequence[Variant], readings: Sequence[Reading]) -> Judgement:
        """Compare each reading with the key of its variant."""

    @abstractmethod
    def export(self, variant: Variant, credit: Mapping[str, float]) -> MoodleField | None:
        """Make Moodle judge as `judge` does, if it can. `credit` is the share of the points by reason."""

    @abstractmethod
    def samples(self, variant: Variant) -> Samples:
        """Make up answers, with which one test covers every kind."""
