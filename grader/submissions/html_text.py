"""The text of what a course system's editor saved as HTML."""

import re
from html.parser import HTMLParser

from varisheet.generator.tables.cells import text_cell

_HAS_MARKUP = re.compile(r"</?[A-Za-z][^<>]*>|&#?\w+;")
_PICTURE = "[picture]"


class _TextOfHtml(HTMLParser):
    _ENDS_A_LINE = frozenset("p div li tr br h1 h2 h3 h4 h5 h6 pre blockquote table".split())  # noqa: SIM905
    _UNSEEN = ("script", "style", "title")

    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._open: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in (*self._UNSEEN, "td", "th"):
            self._open.append(tag)
        if tag in ("img", "video", "object", "iframe"):  # Canvas's formulas are pictures that keep their text
            self.pieces.append(dict(attrs).get("data-equation-content") or _PICTURE)
        self.pieces.append({"sup": "^", "sub": "_"}.get(tag) or self._gap(tag))

    def handle_endtag(self, tag: str) -> None:
        if self._open[-1:] == [tag]:
            self._open.pop()
        self.pieces.append("\t" if tag in ("td", "th") else self._gap(tag))

    def handle_data(self, data: str) -> None:
        if not self._open:
            is_between_cells = self.pieces[-1:] == ["\t"] and data.isspace()
            self.pieces.append("" if is_between_cells else data)
        elif self._open[-1] not in self._UNSEEN:
            self.pieces.append(" ".join(data.splitlines()))

    def _gap(self, tag: str) -> str:
        if tag == "tr":
            self._open.clear()
        return "" if tag not in self._ENDS_A_LINE else " " if self._open else "\n"


def lines_of(markup: str) -> list[str]:
    """Split a text, which may be HTML, into its lines. The cells of a table's row get tabs between them."""
    if _HAS_MARKUP.search(markup):
        parser = _TextOfHtml()
        parser.feed(markup.replace("<![", "<! ["))  # the parser fails on the marked sections that Word writes
        parser.close()
        markup = "".join(parser.pieces)
    return list(filter(None, map(text_cell, markup.splitlines())))
