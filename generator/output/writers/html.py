"""The neutral document as HTML. The class names are styled in templates/html."""

import base64
from collections.abc import Callable, Iterable
from typing import Literal
from xml.etree.ElementTree import tostring

from markupsafe import Markup, escape

from varisheet.generator.documents import blocks
from varisheet.generator.documents.blocks import Block, Image, Line, Picture
from varisheet.generator.documents.maths import to_mathml
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.writer import ALIGNS, Writer
from varisheet.generator.wording import Wording

_TAGS = {"emphasis": "em", "strong": "strong", "code": "code"}
_MEDIA_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".svg": "image/svg+xml"}


class HtmlWriter(Writer):
    """A writer of HTML. `maths="tex"` leaves formulas to a host page's MathJax.

    `picture` gives the HTML of a figure or an image; by default they are embedded in the page.
    """

    def __init__(
        self,
        wording: Wording,
        maths: Literal["mathml", "tex"] = "mathml",
        picture: Callable[[Picture | Image], str] | None = None,
    ) -> None:
        super().__init__(wording)
        self._is_tex = maths == "tex"
        self._picture = picture or self._embedded

    def line(self, line: Line) -> Markup:
        return Markup(self.prose(line))

    def text(self, text: str) -> str:
        return str(escape(text))

    def maths(self, latex: str, display: bool = False) -> str:
        if self._is_tex:
            return (r"\[{}\]" if display else r"\({}\)").format(escape(self.notation.latex(latex)))
        root = to_mathml(self.notation.renamed(latex))
        root.attrib = {"displaystyle": "true"} if display else {}
        for number in root.iter("mn"):
            if (digits := number.text or "").replace(".", "", 1).isdigit() and digits[0] != ".":
                number.text = self.notation.number(digits, "\u2009", self.notation.decimal_mark)
        for sign in root.iter("mo"):
            if sign.text == "/":
                sign.attrib |= {"lspace": "0", "rspace": "0"}
        for letter in root.iter("mi"):
            if len(letter.text or "") == 1 and "Α" <= (letter.text or "") <= "Ω":
                letter.set("mathvariant", "normal")
        return tostring(root, encoding="unicode", short_empty_elements=False)

    def styled(self, style: str, source: str) -> str:
        return f"<{_TAGS[style]}>{source}</{_TAGS[style]}>"

    def paragraph(self, block: blocks.Paragraph) -> str:
        return f"<p>{self.prose(block.content)}</p>"

    def formula(self, block: blocks.Formula) -> str:
        latex = f"{block.left} {block.rows[0]}"
        if len(block.rows) > 1:
            rows = r"\\ &".join(block.rows)
            latex = r"\begin{aligned}" + (block.left or "{}") + " &" + rows + r"\end{aligned}"
        return f'<div class="formula">{self.maths(latex, display=True)}</div>'

    def heading(self, block: blocks.Heading) -> str:
        aside = f" <small>{self.source(block.aside)}</small>" if block.aside else ""
        return f"<h{block.level + 2}>{self.prose(block.content)}{aside}</h{block.level + 2}>"

    def table(self, block: blocks.Table) -> str:
        def row(cells: tuple[Line, ...], tag: str) -> str:
            styles = (f"text-align:{ALIGNS[kind]};padding:.15em 1.5em .15em 0" for kind in block.columns)
            pairs = zip(styles, cells, strict=True)
            written = (f'<{tag} style="{style}">{self.source(cell)}</{tag}>' for style, cell in pairs)
            return f"<tr>{''.join(written)}</tr>"

        head = f"<thead>{row(block.header, 'th')}</thead>" if block.header else ""
        return f"<table>{head}<tbody>{''.join(row(cells, 'td') for cells in block.rows)}</tbody></table>"

    def answer_box(self, block: blocks.AnswerBox) -> str:
        text = "<br>".join(map(self.prose, (block.text, *block.options)))
        return (
            f'<div class="answer"><b>{self.text(block.label)}</b><span>{text}</span>'
            f'<span>{self.source((block.symbol,))} =</span><span class="box"></span>'
            f"<span>{self.source((block.unit,))}</span></div>"
        )

    def picture(self, block: Picture | Image) -> str:
        return f'<div class="picture" style="text-align:center">{self._picture(block)}</div>'

    image = picture

    def together(self, block: blocks.Together | blocks.Beside | blocks.NewPage) -> str:
        return self.body(blocks.flattened([block]))

    beside = new_page = together

    def bullets(self, block: blocks.Bullets) -> str:
        tag = "ol" if block.numbered else "ul"
        return f"<{tag}>{''.join(f'<li>{self.body(item)}</li>' for item in block.items)}</{tag}>"

    def blocks(self, content: Iterable[Block]) -> Markup:
        return Markup(self.body(content))

    def _embedded(self, block: Picture | Image) -> str:
        source = picture_url(block, self.wording)
        if isinstance(block, Picture):
            return f'<img alt="" src="{source}">'
        return f'<img alt="{escape(block.description)}" style="width:{block.width_mm:.0f}mm" src="{source}">'


def picture_url(block: Picture | Image, wording: Wording) -> str:
    """Make an address that holds the picture itself."""
    from varisheet.generator.output.writers.image_files import image_file
    from varisheet.generator.output.writers.pictures import svg_of

    if isinstance(block, Picture):
        return _data_url(svg_of(block.figure, Style(wording)), ".svg")
    return _data_url(*image_file(block.path, (".jpg",)))


def _data_url(data: bytes, suffix: str) -> str:
    return f"data:{_MEDIA_TYPES[suffix]};base64,{base64.b64encode(data).decode()}"
