"""The neutral document as LaTeX. The `\\vs...` commands are defined in templates/latex."""

import re
from functools import lru_cache
from typing import Any

from pylatex import LongTable, NoEscape, Tabular, Tabularx
from pylatex.utils import escape_latex

from varisheet.generator.documents import blocks
from varisheet.generator.documents.figures.figure import Figure, Outline, Shape, bounds, contents, segments
from varisheet.generator.documents.sizes import CELL_GAP_EM, column_widths_em
from varisheet.generator.output.writers.embedded_typst import word_picture
from varisheet.generator.output.writers.page_writer import PageWriter
from varisheet.generator.output.writers.printable_letters import LATIN

START_MARK = "varisheet-document-starts-after-page="

_START_COMMAND = (
    r"\newcount\vspages\newcommand{\vsstart}[1]{\clearpage"
    r"\advance\vspages\numexpr\value{page}-1\relax\setcounter{page}{1}\typeout{#1\the\vspages}}"
)
_PT_PER_MM = 72.27 / 25.4
_FILLS = {"l": ("", r"\hss"), "c": (r"\hss ", r"\hss"), "r": (r"\hss ", "")}
_CELL_GAP = rf"\kern{CELL_GAP_EM}em"
_RAGGED = r">{\raggedright\arraybackslash}"
_PATH_COMMANDS = {"move": r"\pgfpathqmoveto", "line": r"\pgfpathqlineto", "cubic": r"\pgfpathqcurveto"}
_STYLES = {"emphasis": r"\emph", "strong": r"\textbf", "code": r"\texttt"}
# What TeX would join into a ligature or turn into a curly quote, and signs that only maths fonts have.
_LITERALS = str.maketrans(
    {
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
        "*": "{*}",
        "−": r"\textminus{}",
        "Ω": r"\textohm{}",
        "⁻": r"\textsuperscript{\textminus}",
        **{sign: rf"\textsuperscript{{{digit}}}" for sign, digit in zip("⁰⁴⁵⁶⁷⁸⁹", "0456789", strict=True)},
    }
)
_OTHER_LETTER = f"[^{LATIN}−Ω⁻⁰⁴-⁹]"
_RIGHT_TO_LEFT = r"[\u0590-\u08ff]"
_MOST_IN_ONE_PICTURE = 8
_HAS_OTHER_LETTER = re.compile(_OTHER_LETTER)
# What LaTeX's fonts cannot print, and so goes in as a picture: "Пример", "Nguyễn", or a few Hebrew words.
_OTHER_WORD = re.compile(
    rf"""( [(\["]? {_RIGHT_TO_LEFT}+   # kept together, brackets and all, or their order would flip
           (?: [-\s\d.,'"()\[\]]+ {_RIGHT_TO_LEFT}+ ){{0,{_MOST_IN_ONE_PICTURE - 1}}} [)\]"]?
         | [^\W_]{{0,15}} {_OTHER_LETTER} (?:[^\W_]|{_OTHER_LETTER}){{0,20}} )""",
    re.VERBOSE,
)
_MATHS_SIGNS = {"°": r"\text{°}", "µ": r"\text{µ}", "−": "-", "·": r"\cdot ", "×": r"\times "}
_TEXT_IN_MATHS = re.compile(r"(\\text(?:rm|it|bf)?\{[^{}]*\})|[^\x00-\x7f]")


class LatexWriter(PageWriter):
    format, suffix, comment = "latex", "tex", "%"

    def escaped(self, text: str) -> str:
        if not _HAS_OTHER_LETTER.search(text):
            return _escaped(text)
        return "".join(
            self.macro("word", self.asset(word_picture(piece), ".pdf")) if index % 2 else _escaped(piece)
            for index, piece in enumerate(_OTHER_WORD.split(text))
        )

    def may_misprint(self, text: str) -> bool:
        return (
            super().may_misprint(text) or len(re.findall(f"{_RIGHT_TO_LEFT}+", text)) > _MOST_IN_ONE_PICTURE
        )

    def maths(self, latex: str) -> str:
        return f"${self._notation(latex)}$"

    def _notation(self, latex: str) -> str:
        latex = self.notation.latex(latex)
        return latex if latex.isascii() else _TEXT_IN_MATHS.sub(self._sign, latex)

    def _sign(self, found: re.Match[str]) -> str:
        if found[1]:
            return _HAS_OTHER_LETTER.sub(lambda letter: self.text(letter[0]), found[1])
        return _MATHS_SIGNS.get(found[0]) or rf"\text{{{self.text(found[0])}}}"

    def styled(self, style: str, source: str) -> str:
        return f"{_STYLES[style]}{{{source}}}"

    def paragraph(self, block: blocks.Paragraph) -> str:
        return self.prose(block.content) + (r"\par\nobreak" if block.leads else "")

    def formula(self, block: blocks.Formula) -> str:
        if len(block.rows) == 1:
            return self.macro("formula", self._notation(f"{block.left} {block.rows[0]}"))
        rows = self._notation(block.left + " &" + "\\\\\n  &".join(block.rows))
        return self.macro("formula", r"\begin{aligned}[t]" + rows + r"\end{aligned}")

    def macro(self, name: str, *arguments: str) -> str:
        return rf"\vs{name}{{{'}{'.join(arguments)}}}"

    def table(self, block: blocks.Table) -> str:
        if block.widths_em:
            return self._lined_up(block)

        def row(cells: tuple[blocks.Line, ...]) -> str:
            return " & ".join(map(self.prose, cells)) + "\\\\\n"

        head = f"\\toprule\n{row(block.header)}\\midrule\n" if block.header else ""
        foot = "\\bottomrule\n" if block.header else ""
        rows = "\\specialrule{0.2pt}{1pt}{1pt}\n".join("".join(map(row, band)) for band in block.bands)
        size = r"\footnotesize" if block.small else ""
        body = head + rows + foot
        if block.is_long:
            ends = f"{head}\\endhead\n{foot}\\endfoot\n" if head else ""
            table = _tabular(LongTable, _fixed_columns(block), ends + rows)
        elif "p" not in block.columns:
            table = self.macro("fit", r"\linewidth", _tabular(Tabular, block.columns, body))
        elif set(block.columns) == {"p"}:
            table = _tabular(Tabular, _fixed_columns(block), body)
        else:
            table = _tabular(Tabularx, block.columns.replace("p", _RAGGED + "X"), body)
        if head and not block.is_long:
            table = r"\vskip-0.6em " + table  # its top rule stands on the baseline
        return rf"{{{size}\renewcommand{{\arraystretch}}{{1.12}}{table}\par}}\vskip0.2em"

    def _lined_up(self, block: blocks.Table) -> str:
        """Set cells of known widths as plain boxes, several times as quickly as in a tabular."""
        columns = [
            (rf"\hbox to{width:.2f}em", *_FILLS[kind])
            for kind, width in zip(block.columns, block.widths_em, strict=True)
        ]

        def row(cells: tuple[blocks.Line, ...]) -> str:
            pairs = zip(columns, map(self.source, cells), strict=True)
            boxes = (f"{box}{{{before}{cell}{after}}}" for (box, before, after), cell in pairs)
            return rf"\hbox{{\strut{_CELL_GAP.join(boxes)}}}"

        size, rows = r"\footnotesize" if block.small else "", "\n".join(map(row, block.rows))
        return f"\\vbox{{{size}\n{rows}}}\\vskip0.3em"

    def answer_box(self, block: blocks.AnswerBox) -> str:
        symbol, unit = self.source((block.symbol,)), self.source((block.unit,))
        text = r"\newline ".join(map(self.prose, (block.text, *block.options)))
        return self.macro("answer", self.text(block.label), text, symbol, unit)

    def bullets(self, block: blocks.Bullets) -> str:
        kind = "enumerate" if block.numbered else "itemize"
        items = "".join(f"\\item {self.body(item)}\n" for item in block.items)
        return self.macro("list", kind, items)

    def image(self, block: blocks.Image) -> str:
        size = rf"width={block.width_mm:.1f}mm,height=0.8\textheight,keepaspectratio"
        return self.centred(rf"\includegraphics[{size}]{{{self.image_asset(block.path)}}}")

    def drawing(self, figure: Figure) -> str:
        left, bottom, right, top = (_PT_PER_MM * edge for edge in bounds(figure))
        shapes, labels = contents(figure)
        lines = [
            rf"\begin{{picture}}({right - left:.2f},{top - bottom:.2f})({left:.2f},{bottom:.2f})%",
            r"\put(0,0){\begin{pgfpicture}\pgfsetroundjoin",
            *map(_shape, shapes),
            r"\pgfresetboundingbox\pgfpathmoveto{\pgfpointorigin}\pgfusepath{discard}\end{pgfpicture}}%",
        ]
        for label in labels:
            size = "" if label.size_pt >= 10 else rf"\fontsize{{{label.size_pt:g}}}{{0}}\selectfont "
            box = rf"\makebox[0pt][{label.align[0]}]{{{size}{self.label_source(label)}}}"
            lines.append(rf"\put({label.x * _PT_PER_MM:.2f},{label.y * _PT_PER_MM:.2f}){{{box}}}%")
        return "\\fontsize{10}{12}\\selectfont\n" + "\n".join(lines) + "\n\\end{picture}"

    def named(self, name: str, drawing: str) -> tuple[str, str]:
        box = r"\figure" + name.translate(str.maketrans("0123456789", "ghijklmnop"))
        return rf"\newsavebox{{{box}}}\sbox{{{box}}}{{{drawing}}}", rf"\usebox{{{box}}}"

    def centred(self, source: str) -> str:
        return self.macro("picture", source)

    def together(self, block: blocks.Together) -> str:
        return f"\\vstogether{{%\n{self.body(block.blocks)}}}"

    def beside(self, block: blocks.Beside) -> str:
        # Plain boxes, as a teacher's own preamble has no command of ours for this.
        picture = rf"\begin{{minipage}}{{{1 - block.share:.2f}\linewidth}}{self.picture(block.picture)}"
        others = rf"\begin{{minipage}}{{{block.share - 0.001:.3f}\linewidth}}\hrule height0pt width\linewidth"
        end = r"\end{minipage}"
        return f"{picture}{end}%\n{others}\\parskip=0.3em\n{self.body(block.blocks)}\n{end}"

    def new_page(self, block: blocks.NewPage) -> str:
        return r"\clearpage"

    def joined(self, shared: list[str], pages: list[str]) -> str:
        if len(pages) > 1:
            # The log tells where to split the PDF.
            start = self.macro("start", START_MARK) + "\n"
            shared, pages = [_START_COMMAND, *shared], [start + page for page in pages]
        return "\n".join(["", r"\begin{document}", *shared, *pages, "\\end{document}\n"])


def _tabular(kind: Any, columns: str, rows: str) -> str:
    return rows.join(_frame(kind, columns))


@lru_cache(maxsize=256)
def _frame(kind: Any, columns: str) -> list[str]:
    """Make a table's opening and its ending. PyLaTeX is too slow to build each student's rows as well."""
    options = {"width_argument": NoEscape(r"\linewidth")} if kind is Tabularx else {}
    position = "l" if kind is LongTable else "t"
    table = kind(f"@{{}}{columns}@{{}}", NoEscape("ROWS"), position, width=1, **options)
    table.content_separator = "\n"
    return table.dumps().split("ROWS\n")


def _escaped(text: str) -> str:
    source = re.sub(r"(,(?=,)|\{-\}(?=\{-\}))", r"\1\\kern0pt", escape_latex(text)).translate(_LITERALS)
    return source.replace(r"\^{}", r"\textasciicircum{}")


def _fixed_columns(table: blocks.Table) -> str:
    """Specify columns by estimated widths, as LaTeX would need a second run to measure them."""
    widths = column_widths_em(table)
    taken = rf"{sum(widths):.1f}em-{2 * len(widths) - 2}\tabcolsep"
    share = rf"{_RAGGED}p{{\dimexpr(\linewidth-{taken}-0.1pt)/{table.columns.count('p')}}}"
    columns = zip(table.columns, widths, strict=True)
    return "".join(share if kind == "p" else f"w{{{kind}}}{{{width:.2f}em}}" for kind, width in columns)


def _shape(shape: Shape) -> str:
    pen, parts = shape.pen, []
    if pen.width_pt:
        dashes = "".join(f"{{{dash:g}pt}}" for dash in pen.dashes_pt)
        parts.append(rf"\pgfsetlinewidth{{{pen.width_pt:g}pt}}\pgfsetdash{{{dashes}}}{{0pt}}")
    if shape.fill is not None:
        parts.append(rf"\csname pgfsys@color@gray@fill\endcsname{{{1 - shape.fill:g}}}")
    parts += [_path(outline) + (r"\pgfpathclose" if shape.closed else "") for outline in shape.outlines]
    use = ("fill" if shape.fill is not None else "") + ("stroke" if pen.width_pt else "")
    return "\n".join(parts) + (rf"\pgfusepathq{use}" if use else r"\pgfusepath{discard}")


def _path(outline: Outline) -> str:
    """Write an outline in PGF's quick commands, which skip the arithmetic that makes TikZ slow."""
    return "".join(
        _PATH_COMMANDS[kind] + "".join([f"{{{_PT_PER_MM * value:.2f}pt}}" for value in piece])
        for kind, piece in segments(outline)
    )
