"""Authors' markup: *emphasis*, **strong**, `code`, lists, tables, $maths$, $$displays$$, ![images](file)."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.blocks import Block, Bullets, Formula, Line, Math, Paragraph, Styled, Table
from varisheet.generator.documents.images import image_block
from varisheet.generator.documents.maths import to_mathml
from varisheet.generator.wording import PLACEHOLDER, Wording

_APOSTROPHE = re.compile(r"(?<=\w)'(?=\w)|(?<=[a-z]s)'(?= )")  # Hooke's, the students' keys
_CELL_BORDER = re.compile(r"(?<!\\)\|")
_ALIGNS = {"text-align:center": "c", "text-align:right": "r"}


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("zero").enable(
        ["list", "emphasis", "backticks", "escape", "image", "newline", "table"]
    )
    strict = {"allow_labels": False, "allow_space": False, "allow_digits": False}
    return parser.use(dollarmath_plugin, double_inline=True, **strict)


def parse_markup(text: str, folder: Path = Path()) -> tuple[Block, ...]:
    """Parse markup into blocks. Image files are looked for in `folder`."""
    first, _, rest = text.partition("\n")
    margin = min((len(line) - len(line.lstrip()) for line in rest.splitlines() if line.strip()), default=0)
    dedented = "\n".join([first.strip(), *(line[margin:] for line in rest.splitlines())])
    tree = SyntaxTreeNode(_parser().parse(dedented))
    _check_tables(tree, dedented.splitlines())
    return tuple(_blocks(tree, folder))


def _check_tables(tree: SyntaxTreeNode, lines: list[str]) -> None:
    """Refuse a row with more cells than the header has, as the parser would drop them in silence."""
    for row in (node for node in tree.walk() if node.type == "tr" and node.map):
        line = lines[row.map[0]].strip()  # type: ignore[index]
        if len(_CELL_BORDER.split(line.strip("|"))) > len(row.children):
            raise InputError("documents.long_row", row=line)


@lru_cache(maxsize=4096)
def parse_line(text: str) -> Line:
    """Parse markup that stays within one paragraph, such as a question or a hint."""
    (inline,) = SyntaxTreeNode(_parser().parseInline(" ".join(re.split(r"[ \t\n]+", text.strip())))).children
    return tuple(map(_span, inline.children))


def phrase_line(wording: Wording, key: str, **lines: Line) -> Line:
    """Fill a phrase's placeholders with `lines`. Its own words stay plain text."""
    line: Line = ()
    for index, piece in enumerate(PLACEHOLDER.split(wording.phrases[key])):
        if index % 2 and piece in lines:
            line += lines[piece]
        elif piece:
            line += (piece,)
    return line


def _blocks(parent: SyntaxTreeNode, folder: Path) -> Iterator[Block]:
    for node in parent.children:
        if node.type.endswith("_list"):
            items = tuple(tuple(_blocks(item, folder)) for item in node.children)
            yield Bullets(items, numbered=node.type == "ordered_list")
        elif node.type == "table":
            yield _table(node)
        elif node.type == "math_block":
            yield Formula("", (checked_maths(node.content).latex,))
        else:
            yield from _paragraphs(node.children[0], folder)


def _table(node: SyntaxTreeNode) -> Table:
    lines = [row.children for part in node.children for row in part.children]
    header, *rows = (tuple(tuple(map(_span, cell.children[0].children)) for cell in line) for line in lines)
    columns = (_ALIGNS.get(str(cell.attrs.get("style")), "l") for cell in lines[0])
    return Table("".join(columns), tuple(rows), header if any(header) else ())


def _paragraphs(inline: SyntaxTreeNode, folder: Path) -> Iterator[Block]:
    """Yield a paragraph, cut wherever an image or displayed maths stands in it."""
    spans: list[str | Math | Styled] = []
    for node in (*inline.children, None):
        if node is not None and node.type not in ("image", "math_inline_double"):
            spans.append(_span(node))
            continue
        if any(not isinstance(span, str) or span.strip() for span in spans):
            yield Paragraph(tuple(spans))
        spans = []
        if node is not None and node.type == "image":
            path = folder / unquote(str(node.attrs["src"]))
            yield image_block(path, node.content, width=str(node.attrs.get("title", "")))
        elif node is not None:
            yield Formula("", (checked_maths(node.content).latex,))


def _span(node: SyntaxTreeNode) -> str | Math | Styled:
    if node.type.startswith("math_inline"):
        return checked_maths(node.content)
    if node.type in ("em", "strong"):
        return Styled("emphasis" if node.type == "em" else "strong", tuple(map(_span, node.children)))
    if node.type == "code_inline":
        return Styled("code", (node.content,))
    return " " if node.type.endswith("break") else _APOSTROPHE.sub("’", node.content)


@lru_cache(maxsize=4096)
def checked_maths(latex: str) -> Math:
    latex = " ".join(latex.split())
    to_mathml(PLACEHOLDER.sub(lambda found: "{{" + found[1].replace("_", "") + "}}", latex))
    return Math(latex)
