"""What the writers of all formats share."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import lru_cache
from typing import get_args

from varisheet.generator.documents.blocks import Block, Line, Math, Styled
from varisheet.generator.documents.figures.figure import Label
from varisheet.generator.documents.maths import Notation
from varisheet.generator.model.text import in_language
from varisheet.generator.wording import Wording

ALIGNS = {"l": "left", "p": "left", "c": "center", "r": "right"}
_REMEMBERED = 4096
_METHOD_NAMES = {kind: re.sub(r"\B(?=[A-Z])", "_", kind.__name__).lower() for kind in get_args(Block)}


class Writer(ABC):
    """A format is a subclass with a method for each kind of `Block`: `answer_box` writes an `AnswerBox`."""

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
        """Write a line as `source` does, but keep the language's one-letter words off the end of a row."""
        return self.source(tuple(map(self._tied, line)))

    def _tied(self, span: str | Math | Styled) -> str | Math | Styled:
        if isinstance(span, Styled):
            return Styled(span.style, tuple(map(self._tied, span.content)))
        return self._short_word.sub("\\1\xa0", span) if self._short_word and isinstance(span, str) else span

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
        return getattr(self, _METHOD_NAMES[type(block)])(block)

    @abstractmethod
    def text(self, text: str) -> str:
        """Write source that prints `text` as typed."""

    @abstractmethod
    def maths(self, latex: str) -> str: ...

    @abstractmethod
    def styled(self, style: str, source: str) -> str: ...
