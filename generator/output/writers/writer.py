"""What the writers of all formats share. A new format is a subclass with these methods."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from varisheet.generator.documents import blocks
from varisheet.generator.documents.blocks import Block, Line, Math, Styled
from varisheet.generator.documents.figures.figure import Label
from varisheet.generator.documents.maths import Notation
from varisheet.generator.model.text import in_language
from varisheet.generator.wording import Wording

_REMEMBERED = 4096


class Writer(ABC):
    def __init__(self, wording: Wording) -> None:
        self.wording = wording
        self.notation = Notation(wording)
        letters = re.escape(wording("format.no_break_after"))
        self._short_word = re.compile(rf"(?<![^\s(])([{letters}]) ") if letters else None
        # Most lines are the same for every student.
        self.source = lru_cache(_REMEMBERED)(self._source)
        self.prose = lru_cache(_REMEMBERED)(self._prose)

    def _source(self, line: Line) -> str:
        return "".join(map(self._span, line))

    def _prose(self, line: Line) -> str:
        """Like `source`, with the language's rules for breaking lines."""
        return self.source(self._tied(line) if self._short_word else line)

    def _tied(self, line: Line) -> Line:
        return tuple(
            replace(span, content=self._tied(span.content))
            if isinstance(span, Styled)
            else self._short_word.sub("\\1\xa0", span)
            if self._short_word and isinstance(span, str)
            else span
            for span in line
        )

    def _span(self, span: str | Math | Styled) -> str:
        if isinstance(span, Math):
            return self.maths(span.latex) if span.latex else ""
        if isinstance(span, Styled):
            return self.styled(span.style, self.source(span.content))
        return self.text(span) if span else ""

    def label_source(self, label: Label) -> str:
        if isinstance(label.content, Math):
            return self.maths(label.content.latex)
        from varisheet.generator.documents.markup import parse_line

        return self.source(parse_line(in_language(label.content, self.wording)))

    def body(self, content: Iterable[Block]) -> str:
        return "\n\n".join(map(self.block, content))

    def block(self, block: Block) -> str:
        match block:
            case blocks.Paragraph():
                return self.paragraph(block)
            case blocks.Formula():
                return self.formula(block)
            case blocks.Heading():
                return self.heading(block)
            case blocks.Table():
                return self.table(block)
            case blocks.AnswerBox():
                return self.answer_box(block)
            case blocks.Picture():
                return self.picture(block)
            case blocks.Together():
                return self.together(block)
            case blocks.Bullets():
                return self.bullets(block)
            case blocks.Image():
                return self.image(block)

    @abstractmethod
    def text(self, text: str) -> str:
        """Source that prints `text` as typed."""

    @abstractmethod
    def maths(self, latex: str) -> str: ...

    @abstractmethod
    def styled(self, style: str, source: str) -> str: ...

    @abstractmethod
    def paragraph(self, block: blocks.Paragraph) -> str: ...

    @abstractmethod
    def formula(self, block: blocks.Formula) -> str: ...

    @abstractmethod
    def heading(self, block: blocks.Heading) -> str: ...

    @abstractmethod
    def table(self, block: blocks.Table) -> str: ...

    @abstractmethod
    def answer_box(self, block: blocks.AnswerBox) -> str: ...

    @abstractmethod
    def picture(self, block: blocks.Picture) -> str: ...

    @abstractmethod
    def together(self, block: blocks.Together) -> str: ...

    @abstractmethod
    def bullets(self, block: blocks.Bullets) -> str: ...

    @abstractmethod
    def image(self, block: blocks.Image) -> str: ...
