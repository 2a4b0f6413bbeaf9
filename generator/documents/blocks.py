"""The neutral document. A `str` anywhere in it is plain text, and prints as typed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.documents.maths import Math as Math


@dataclass(frozen=True)
class Styled:
    style: Literal["emphasis", "strong", "code"]
    content: "Line"


Line = tuple[str | Math | Styled, ...]


@dataclass(frozen=True)
class Paragraph:
    content: Line
    leads: bool = False
    """Stays on the same page as what follows."""


@dataclass(frozen=True)
class Heading:
    """The heading of a problem (level 1) or of a part of it (2). `aside` stands at the right margin."""

    level: int
    content: Line
    aside: Line = ()
    exercise: str = ""
    """Named in the message if what follows does not compile."""


@dataclass(frozen=True)
class Formula:
    """Displayed maths: rows that line up where `left` ends."""

    left: str
    rows: tuple[str, ...]
    may_be_too_wide: bool = True


@dataclass(frozen=True)
class Bullets:
    items: tuple[tuple["Block", ...], ...]
    numbered: bool = False


@dataclass(frozen=True)
class Table:
    """A table. `columns` has a letter a column: l, c, r, or p for those that wrap and share the rest."""

    columns: str
    rows: tuple[tuple[Line, ...], ...]
    header: tuple[Line, ...] = ()
    small: bool = False
    widths_em: tuple[float, ...] = ()
    """Those of the columns, where many plain tables are to line up. They have no header, and do not wrap."""

    @property
    def is_long(self) -> bool:
        """Whether the table may break across pages."""
        return len(self.rows) > 14

    @property
    def bands(self) -> list[tuple[tuple[Line, ...], ...]]:
        """The rows between thin rules, which guide the eye across a long table with a header."""
        size = 5 if self.is_long and self.header else len(self.rows) or 1
        return [self.rows[start : start + size] for start in range(0, len(self.rows), size)]


@dataclass(frozen=True)
class AnswerBox:
    label: str
    text: Line
    symbol: Math
    unit: Math
    options: tuple[Line, ...] = ()
    """Each stands on a line of its own, under the text."""


@dataclass(frozen=True)
class Picture:
    """A figure. A `shared` one is the same for every student, so an engine run typesets it once."""

    figure: Figure
    shared: bool = False


@dataclass(frozen=True)
class Image:
    path: Path
    width_mm: float
    description: str = ""


@dataclass(frozen=True)
class Together:
    """Blocks that stay on one page. `fits_on_a_page` tells whether they can."""

    blocks: tuple["Block", ...]


@dataclass(frozen=True)
class Beside:
    """A picture, and on its right the blocks that go with it."""

    picture: Picture
    blocks: tuple["Block", ...]
    share: float
    """The part of the line that the blocks take."""


@dataclass(frozen=True)
class NewPage:
    """Leaves the rest of a printed page empty."""


Block = (
    Paragraph
    | Heading
    | Formula
    | Bullets
    | Table
    | AnswerBox
    | Picture
    | Image
    | Together
    | Beside
    | NewPage
)


@dataclass(frozen=True)
class Document:
    """A "sheet", "key", "table" or "feedback", by its `kind`. The other fields fill the page's head."""

    kind: str
    title: str
    blocks: tuple[Block, ...]
    subtitle: str = ""
    course: str = ""
    due: str = ""
    name: str = ""
    student_id: str = ""
    code: str = ""


def image_files(content: Iterable[Block]) -> Iterator[Path]:
    for block in content:
        if isinstance(block, Image):
            yield block.path
        elif isinstance(block, Bullets):
            yield from image_files(inner for item in block.items for inner in item)


def flattened(content: Iterable[Block]) -> Iterator[Block]:
    """Yield the blocks in reading order, and none that only arranges others on a page."""
    for block in content:
        if isinstance(block, Together):
            yield from flattened(block.blocks)
        elif isinstance(block, Beside):
            yield from flattened((block.picture, *block.blocks))
        elif not isinstance(block, NewPage):
            yield block
