"""What the writers of printed pages share: the layouts, shared figures, image files and missing letters."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from varisheet.generator.base.messages import Message
from varisheet.generator.documents import blocks
from varisheet.generator.documents.blocks import Document
from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.files.digests import digest
from varisheet.generator.output.writers.image_files import image_file
from varisheet.generator.output.writers.layouts import Layouts, Source
from varisheet.generator.output.writers.printable_letters import code_point, needs_shaping, printable
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.writer import Writer

EXERCISE_MARK = "exercise: "
"""Starts a comment in the source, which tells whose line an engine has failed on."""


@dataclass(frozen=True)
class Page:
    """A document's source. `shared` defines the figures that it has in common with others."""

    source: str
    shared: tuple[str, ...]
    kind: str
    title: str
    owner: str


class PageWriter(Writer):
    format: str
    suffix: str
    comment: str

    def __init__(self, style: Style) -> None:
        super().__init__(style.wording)
        self.style = style
        self.assets: dict[str, bytes] = {}
        """The files that the sources refer to, by relative path."""
        self.warnings: dict[Message, None] = {}
        self.layouts = Layouts(self.format, style.templates, self.text)
        self._missing: set[str] = set()
        self._figures: dict[Figure, tuple[str, str]] = {}
        self._used: dict[str, None] = {}
        self._preamble_values: dict[str, Source] = {}
        self.preamble, self.image_asset = cache(self._preamble), cache(self._image_asset)

    def page(self, document: Document) -> Page:
        self._used = {}
        words = self.wording
        fields = {
            words("head.name"): document.name or ("" if document.kind == "sheet" else None),
            words("head.id"): document.student_id or None,
            words("head.variant"): document.code or None,
            words("head.due"): document.due or None,
        }
        footer = (document.title, document.subtitle, document.student_id, document.code)
        source = self.layouts.render(
            f"page.{self.suffix}.j2",
            page=document,
            words=words,
            fields=[field for field in fields.items() if field[1] is not None],
            footer=" · ".join(filter(None, footer)),
            body=Source(self.body(document.blocks)),
            **self.logo,
        )
        owner = document.student_id
        if document.name:
            owner = Message("output.student", id=document.student_id, name=document.name)
        self._warn_of_missing_letters(source, owner, document.title)
        if self.may_misprint(document.name):
            self.warnings[Message("output.may_misprint", owner=owner)] = None
        return Page(source, tuple(self._used), document.kind, document.title, owner)

    def may_misprint(self, text: str) -> bool:
        """Tell whether a name can come out wrong although some font has all its letters."""
        return needs_shaping(text) and self._missing.isdisjoint(text)

    def _warn_of_missing_letters(self, source: str, owner: str, title: str) -> None:
        lacking = sorted(code for code in map(code_point, self._missing) if code in source)
        if not owner:  # a page about the whole class only repeats its students' letters
            lacking = [code for code in lacking if not any(code in warning for warning in self.warnings)]
        if lacking:
            warning = Message("output.missing_letters", owner=owner or repr(title), letters=lacking)
            self.warnings[warning] = None

    def _preamble(self, compact: bool) -> str:
        values = {"compact": compact, "paper": self.style.paper, "words": self.wording}
        return self.layouts.render(f"preamble.{self.suffix}.j2", **values, **self._preamble_values)

    def file(self, pages: Sequence[Page]) -> str:
        """Join pages into one source file, in which each document starts on its own page 1."""
        shared = dict.fromkeys(definition for page in pages for definition in page.shared)
        return self.preamble(pages[0].kind != "sheet") + self.joined(
            list(shared), [page.source for page in pages]
        )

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

    def heading(self, block: blocks.Heading) -> str:
        if block.level > 1:
            return self.macro("part", self.prose(block.content))
        mark = f"{self.comment} {EXERCISE_MARK}{block.exercise}\n" if block.exercise else ""
        return mark + self.macro("problem", self.prose(block.content), self.source(block.aside))

    def asset(self, data: bytes, suffix: str) -> str:
        name = f"assets/{digest(data)[:16]}{suffix}"
        self.assets[name] = data
        return name

    def _image_asset(self, path: Path) -> str:
        return self.asset(*image_file(path, (".pdf", ".jpg")))

    @cached_property
    def logo(self) -> dict[str, Source]:
        """The values that place the teacher's logo in the page's layout."""
        return {"logo": Source(self.image_asset(self.style.logo) if self.style.logo else "")}

    @abstractmethod
    def macro(self, name: str, *arguments: str) -> str:
        """Write a call of one of the preamble's `vs` macros."""

    @abstractmethod
    def escaped(self, text: str) -> str: ...

    @abstractmethod
    def drawing(self, figure: Figure) -> str: ...

    @abstractmethod
    def named(self, name: str, drawing: str) -> tuple[str, str]:
        """Return the source that stores a drawing, and the source that uses it."""

    @abstractmethod
    def centred(self, source: str) -> str: ...

    @abstractmethod
    def joined(self, shared: list[str], pages: list[str]) -> str: ...
