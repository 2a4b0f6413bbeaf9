"""What goes into collecting submissions, and what comes out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from varisheet.generator.answers.reading import Reading
from varisheet.generator.base.messages import Message


@dataclass(frozen=True)
class ReadOptions:
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header for a role or a question label, where the guess would be wrong."""
    deadline: str | None = None
    date_order: str | None = None
    """`dmy` or `mdy`, for files whose dates could be either."""
    timezone: str | None = None
    """Such as `Europe/Prague`: the zone of a deadline or timestamp that names none."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """The student's id for an id, address or name as it was typed, or for a row's place."""
    extensions: Mapping[str, Sequence[datetime]] = field(default_factory=dict)
    """Later deadlines, by student id. The last of them counts."""
    aliased_work: Mapping[str, str] = field(default_factory=dict)
    """The place that an alias names, by what was typed there."""
    names: Mapping[Path, str] = field(default_factory=dict)
    """What to call some of the files and folders, so that a place is the same wherever the run starts."""


@dataclass(frozen=True, slots=True)
class Submission:
    source: str
    time: datetime | None
    """Without a zone: as written, or converted to the zone that the options name."""
    late: bool
    readings: dict[str, Reading]
    """By label, for every question of the sheet. At least one is not blank."""
    days_late: dict[str, int]
    """By label, how late each answer first came. One that is handed in again, unchanged, is no later."""


@dataclass(frozen=True)
class Doubt:
    """Something handed in that the teacher has to look at."""

    source: str
    message: Message
    answers: Mapping[str, str] = field(default_factory=dict)
    """As typed, by label."""
    nearest: str | None = None
    """The id of the student it most likely belongs to."""
    others: tuple[str, ...] = ()
    """Those of the other students whose it may be, such as a namesake."""
    is_set_aside: bool = False
    """Whether it is a student's answers, which count for nobody until the teacher says whose they are."""


def listed_answers(answers: Mapping[str, str]) -> str:
    return "; ".join(f"{label}: {text}" for label, text in answers.items() if text)


@dataclass
class Collected:
    submissions: dict[str, list[Submission]] = field(default_factory=dict)
    """By student id, oldest first. A student who handed in nothing is absent."""
    review: list[Doubt] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    typed_at: dict[str, str] = field(default_factory=dict)
    """By place, what is typed in each row or file that has one author."""
    perhaps_not_theirs: set[str] = field(default_factory=set)
    """The students whose id a classmate may have typed by mistake. They are not suspected of copying."""
