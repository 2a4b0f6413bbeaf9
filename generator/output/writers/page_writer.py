"""What the writers of printed pages share: the layouts, shared figures, image files and missing letters."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.messages import Message
from varisheet.generator.documents import blocks
from varisheet.generator.documents.blocks import Document
from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.files.digests import digest
from varisheet.generator.output.writers.image_files import image_file
from varisheet.generator.output.writers.layouts import Layouts, Source
from varisheet.generator.output.writers.printable_letters import code_point, printable
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.writer import Writer

EXERCISE_MARK = "exercise: "
"""Starts a comment in the source, which tells whose line an engine has failed on."""


@dataclass(frozen=True)
class Page:
    """A document's source. `shared` defines the figures that it has in common with others."""

    source: str
    shared: tuple[str, ...]
    compact: bool
    title: str
    owner: str


class PageWriter(Writer):
    format: str
    suffix: str
    comment: str
    image_suffixes: tuple[str, ...]

    def __init__(self, style: Style) -> None:
        super().__init__(style.wording)
        self.style = style
        self.assets: dict[str, bytes] = {}
        """The files that the sources refer to, by relative path."""
        self.warnings: dict[Message, None] = {}
        self.layouts = Layouts(self.format, style.templates, self.text)
        self._missing: set[str] = set()
        self._images: dict[Path, str] = {}
        self._figures: dict[Figure, tuple[str, str]] = {}
        self._used: dict[str, None] = {}
        self._preambles: dict[bool, str] = {}

    def page(self, document: Document) -> Page:
        self._used = {}
        words = self.wording
        fields = {
            words("head.name"): document.name or ("" if document.kind == "sheet" else None),
            words("head.id"): document.student_id or None,
            words("head.variant"): document.code or None,
            words("head.due"): document.due or None,
        }
        source = self.layouts.render(
            f"page.{self.suffix}.j2",
            page=document,
            words=words,
            fields=[field for field in fields.items() if field[1] is not None],
            footer=" · ".join(
                filter(None, (document.title, document.subtitle, document.student_id, document.code))
            ),
            body=Source(self.body(document.blocks)),
            **self.logo(),
        )
        owner = document.student_id
        if document.name:
            owner = Message("output.student", id=document.student_id, name=document.name)
        self._warn_of_missing_letters(source, owner, document.title)
        return Page(source, tuple(self._used), document.kind != "sheet", document.title, owner)

    def _warn_of_missing_letters(self, source: str, owner: str, title: str) -> None:
        lacking = sorted(code for code in map(code_point, self._missing) if code in source)
        if not owner:  # a page about the whole class only repeats its students' letters
            lacking = [code for code in lacking if not any(code in warning for warning in self.warnings)]
        if lacking:
            self.warnings[Message("output.missing_letters", owner=owner or repr(title), letters=lacking)] = (
                None
            )

    def preamble(self, compact: bool) -> str:
        if compact not in self._preambles:
            self._preambles[compact] = self.layouts.render(
                f"preamble.{self.suffix}.j2",
                compact=compact,
                paper=self.style.paper,
                words=self.wording,
                **self.settings(),
            )
        return self._preambles[compact]

    def file(self, pages: Sequence[Page]) -> str:
        """One source file, in which each document starts on its own page 1."""
        shared = dict.fromkeys(definition for page in pages for definition in page.shared)
        return self.preamble(pages[0].compact) + self.joined(list(shared), [page.source for page in pages])

    def text(self, text: str) -> str:
        return self.escaped(printable(text, self._missing))

    def picture(self, block: blocks.Picture) -> str:
        if not block.shared:
            return self.centred(self.drawing(block.figure))
        if block.figure not in self._figures:
            drawing = self.drawing(block.figure)
            self._figures[block.figure] = self.named(digest(drawing)[:10], drawing)
        definition, use = self._figures[block.figure]
        self._used[definition] = None
        return self.centred(use)

    def exercise_mark(self, heading: blocks.Heading) -> str:
        return f"{self.comment} {EXERCISE_MARK}{heading.exercise}\n" if heading.exercise else ""

    def asset(self, data: bytes, suffix: str) -> str:
        name = f"assets/{digest(data)[:16]}{suffix}"
        self.assets[name] = data
        return name

    def image_asset(self, path: Path) -> str:
        if path not in self._images:
            self._images[path] = self.asset(*image_file(path, self.image_suffixes))
        return self._images[path]

    def settings(self) -> dict[str, Source]:
        """Further values for the preamble's layout."""
        return {}

    @abstractmethod
    def logo(self) -> dict[str, Source]:
        """Values for the page's layout."""

    @abstractmethod
    def escaped(self, text: str) -> str: ...

    @abstractmethod
    def drawing(self, figure: Figure) -> str: ...

    @abstractmethod
    def named(self, name: str, drawing: str) -> tuple[str, str]:
        """The source that stores a drawing, and the source that uses it."""

    @abstractmethod
    def centred(self, source: str) -> str: ...

    @abstractmethod
    def joined(self, shared: list[str], pages: list[str]) -> str: ...
