"""What a kind of answer must be able to do. The rest of the product uses these verbs, and no others."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from varisheet.generator.answers.reading import NO_SETTING, Reading, Setting
from varisheet.generator.documents.blocks import Line, Math
from varisheet.generator.model.calculation import Calculation, Values
from varisheet.generator.record.schema import Question, Variant
from varisheet.generator.wording import Wording


class Verdict(NamedTuple):
    """What one answer is, before the sheet's rules turn that into points."""

    status: Literal["correct", "wrong", "blank", "review"]
    reason: str = ""
    may_earn: bool = True
    """False for a wrong answer that gets no partial credit or follow-through, whatever its reason."""
    remark: str = ""
    """Why the value cannot be: `negative`, `too_large` or `too_small`. It changes no points."""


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
    options: list[tuple[str, str]]
    """What each option matches, and its reason code, which is empty for a right answer."""


class Samples(NamedTuple):
    """Texts that a student might type."""

    right: str
    wrong: str
    unreadable: str


class AnswerKind(ABC):
    """How one question's answers are handled. A `key` is the text that `store` has put into the record."""

    def __init__(self, question: Question) -> None:
        self.question = question

    @abstractmethod
    def store(self, calculation: Calculation, values: Values) -> str:
        """Make the key from one variant's exact values."""

    @abstractmethod
    def is_same(self, key: str, other: str) -> bool:
        """Tell whether two keys, perhaps stored by different releases, mean the same."""

    @abstractmethod
    def spell(self, key: str, digits: int | None = None) -> str:
        """Write the key as plain text. Unless it is cut to `digits`, it is correct when typed back."""

    @abstractmethod
    def show(self, key: str, with_its_unit: bool = True) -> Math:
        """Print the key for a page."""

    @abstractmethod
    def show_accepted(self, key: str, wording: Wording) -> Line:
        """Tell the teacher which answers are accepted."""

    @abstractmethod
    def show_miss(self, key: str, reading: Reading, wording: Wording) -> Line:
        """Tell a student how their wrong answer was read, and what would have been accepted."""

    @abstractmethod
    def read(self, typed: str, setting: Setting = NO_SETTING) -> Reading:
        """Read a typed answer, with no look at the key."""

    @abstractmethod
    def judge(self, variants: Sequence[Variant], readings: Sequence[Reading]) -> Judgement:
        """Compare each reading with the key of its variant."""

    @abstractmethod
    def export(self, variant: Variant, credit: Mapping[str, float]) -> MoodleField:
        """Make Moodle judge as `judge` does. `credit` is the share of the points by reason code."""

    @abstractmethod
    def samples(self, key: str) -> Samples:
        """Make up answers, with which one test covers every kind."""
