"""Authors' markup: *emphasis*, **strong**, `code`, lists, $maths$, $$displays$$ and ![images](file)."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from varisheet.generator.documents.blocks import Block, Bullets, Formula, Line, Math, Paragraph, Styled
from varisheet.generator.documents.images import image_block
from varisheet.generator.documents.maths import to_mathml
from varisheet.generator.wording import PLACEHOLDER, Wording

_APOSTROPHE = re.compile(r"(?<=\w)'(?=\w)|(?<=[a-z]s)'(?= )")  # Hooke's, the students' keys


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("zero").enable(["list", "emphasis", "backticks", "escape", "image", "newline"])
    strict = {"allow_labels": False, "allow_space": False, "allow_digits": False}
    return parser.use(dollarmath_plugin, double_inline=True, **strict)


def parse_markup(text: str, folder: Path = Path()) -> tuple[Block, ...]:
    """Parse markup into blocks. Image files are looked for in `folder`."""
    first, _, rest = text.partition("\n")
    margin = min((len(line) - len(line.lstrip()) for line in rest.splitlines() if line.strip()), default=0)
    dedented = "\n".join([first.strip(), *(line[margin:] for line in rest.splitlines())])
    return tuple(_blocks(SyntaxTreeNode(_parser().parse(dedented)), folder))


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
        elif node.type == "math_block":
            yield Formula("", (checked_maths(node.content).latex,))
        else:
            yield from _paragraphs(node.children[0], folder)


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
