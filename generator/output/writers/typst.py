"""The neutral document as Typst. The `vs-...` functions are defined in templates/typst."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, lru_cache

from varisheet.generator.documents import blocks
from varisheet.generator.documents.figures.figure import Figure, Shape, bounds, contents, segments
from varisheet.generator.documents.maths import width_em
from varisheet.generator.documents.sizes import TEXT_WIDTH_MM, column_widths_em, line_width_em
from varisheet.generator.files.digests import digest
from varisheet.generator.output.writers.embedded_typst import string
from varisheet.generator.output.writers.image_files import aspect_ratio
from varisheet.generator.output.writers.layouts import Source
from varisheet.generator.output.writers.page_writer import Page, PageWriter
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.typst_maths import TypstMaths
from varisheet.generator.output.writers.typst_symbols import TypstSymbols
from varisheet.generator.output.writers.writer import ALIGNS

END_MARK = "varisheet-document-ends"

_STYLES = {"emphasis": "#emph", "strong": "#strong", "code": '#text(font: "DejaVu Sans Mono", size: 0.85em)'}
# A cell that is wider than its estimate uses the gap beside it, and does not wrap.
_CELLS = {"p": "", "l": ",inset:(right:-2em)", "c": ",inset:(x:-1em)", "r": ",inset:(left:-2em)"}
_CELL_STARTS = {"c": "#set align(center);", "r": "#set align(right);"}
_ROOM_EM, _GAP_EM, _LEAST_WRAPPED_EM = 46, 1.1, 6
_SURELY_FITS_EM, _NARROW_EM = 32, 3.6
_SMALL = 0.8
_LONGEST_AS_TEXT_EM = 16
_LONGEST_UNBROKEN_EM = 200
_LOGO_MM = 40, 16


class TypstWriter(PageWriter):
    format, suffix, comment = "typst", "typ", "//"

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self._maths = TypstMaths(self.notation)
        # What only saves time is left out beside a teacher's layout, which may set other fonts or a footer.
        self._is_ours = not (style.templates and (style.templates / "typst").is_dir())
        self._named = lru_cache(maxsize=4096)(lambda code: self.named(digest(code)[:12], code))
        self._symbols = TypstSymbols(self.notation)
        code = re.match(r"[a-z]{2,3}\b", self.wording.language)
        self._preamble_values["language_code"] = Source(string(code[0] if code else "en"))

    def escaped(self, text: str) -> str:
        return f"#{string(text)};"

    def maths(self, latex: str) -> str:
        is_short = self._is_ours and width_em(latex) < _LONGEST_AS_TEXT_EM
        return (is_short and self._symbols(latex)) or f"${self._maths(latex)}$"

    def _shared(self, code: str) -> str:
        """Name a block that has no equation. All of one name are then laid out once in a run."""
        if not self._is_ours or "$" in code:
            return code
        definition, name = self._named(code)
        self._used[definition] = None
        return name

    def page(self, document: blocks.Document) -> Page:
        page = super().page(document)
        if not self._is_ours:
            return page
        # A footer that is set for each student would make all else on their pages differ, too.
        return replace(
            page, source=page.source.replace("#set page(footer: vs-footer[", "#vs-signed.update([", 1)
        )

    def styled(self, style: str, source: str) -> str:
        return f"{_STYLES[style]}[{source}];"

    def paragraph(self, block: blocks.Paragraph) -> str:
        source = self.prose(block.content)
        if not block.leads and not self._is_ours:
            return source
        is_long = line_width_em(block.content) > _LONGEST_UNBROKEN_EM
        options = f"sticky: {str(block.leads).lower()}, breakable: {str(is_long).lower()}"
        return "#" + self._shared(f"block({options}, width: 100%)[{source}]")

    def formula(self, block: blocks.Formula) -> str:
        left = self._maths(block.left) if block.left else ""
        rows = " \\\n  &".join(map(self._maths, block.rows))
        equation = f"$ {left}&{rows} $"
        # Fitting lays a formula out twice, so it is kept for those that could need it.
        if block.may_be_too_wide and width_em(block.left) + max(map(width_em, block.rows)) > _SURELY_FITS_EM:
            equation = f"vs-fit({equation})"
        return f"#vs-formula({equation})"

    def macro(self, name: str, *arguments: str) -> str:
        return "#" + self._shared(f"vs-{name}[{']['.join(arguments)}]")

    def table(self, block: blocks.Table) -> str:
        widths = column_widths_em(block)
        least_width = sum(widths) + _GAP_EM * len(widths) + _LEAST_WRAPPED_EM * block.columns.count("p")
        can_stack = least_width < _ROOM_EM / (_SMALL if block.small else 1) and not block.is_long
        table = self._stacked_table(block, widths) if can_stack else self._measured_table(block)
        sized = f"text(size: {_SMALL}em, {table})" if block.small else table
        return f"#vs-table({sized}, breakable: {str(block.is_long).lower()})"

    def _stacked_table(self, block: blocks.Table, widths: list[float]) -> str:
        """Stack cells of estimated widths: twice as quick as Typst's table, which lays each out thrice."""
        fixed = sum(widths) + _GAP_EM * (len(widths) - 1)
        wrapping = block.columns.count("p")
        share = f"{100 / (wrapping or 1):.2f}%-{fixed / (wrapping or 1):.2f}em"
        columns = zip(block.columns, widths, strict=True)
        sizes = [share if kind == "p" else f"{width:.2f}em" for kind, width in columns]

        def stacked(cells: Iterable[str]) -> str:
            boxes = (
                self._shared(f"block(width:{size}{_CELLS[kind]})[{_CELL_STARTS.get(kind, '')}{cell}]")
                for kind, size, cell in zip(block.columns, sizes, cells, strict=True)
            )
            return f"stack(dir:ltr,spacing:{_GAP_EM}em,{','.join(boxes)})"

        def row(cells: tuple[blocks.Line, ...]) -> str:
            return stacked(map(self.prose, cells))

        spans = (span for cells in block.rows for cell in cells for span in cell)
        if not (wrapping or block.header or any(isinstance(span, blocks.Math) for span in spans)):
            # Lines of plain text can be made equally high, and so a whole column one cell: quicker yet.
            whole = (
                "\\ ".join(self.source(cell) or "~" for cell in cells)
                for cells in zip(*block.rows, strict=True)
            )
            return f"text(top-edge: 0.7em, vs-rows({stacked(whole)}))"
        rows = ",\n".join(map(row, block.rows))
        return f"vs-rows({rows})" if not block.header else f"vs-ruled-rows({row(block.header)},\n{rows})"

    def _measured_table(self, block: blocks.Table) -> str:
        def row(cells: tuple[blocks.Line, ...]) -> str:
            return "".join(f"[{self.prose(cell)}], " for cell in cells)

        widths = "".join("1fr, " if kind == "p" else "auto, " for kind in block.columns)
        aligns = "".join(f"{ALIGNS[kind]}, " for kind in block.columns)
        rows = "table.hline(stroke: 0.2pt),\n".join("\n".join(map(row, band)) for band in block.bands)
        inset = f"vs-inset({len(block.columns)}, {str(bool(block.header)).lower()})"
        options = f"columns: ({widths}), align: ({aligns}), inset: {inset}"
        if block.header:
            rule = "table.hline(stroke: 0.8pt)"
            rows = f"table.header({rule}, {row(block.header)}table.hline(stroke: 0.5pt)),\n{rows}{rule}"
        return f"table({options},\n{rows})"

    def answer_box(self, block: blocks.AnswerBox) -> str:
        symbol, unit = self._fitted(blocks.Math(block.symbol.latex + " =")), self._fitted(block.unit)
        text = "#linebreak();".join(map(self.prose, (block.text, *block.options)))
        return self.macro("answer", self.text(block.label), text, symbol, unit)

    def _fitted(self, maths: blocks.Math) -> str:
        source = self.source((maths,))
        return f"#vs-fit[{source}]" if width_em(maths.latex) > _NARROW_EM else source

    def bullets(self, block: blocks.Bullets) -> str:
        kind = "#enum" if block.numbered else "#list"
        return kind + "".join(f"[{self.body(item)}]" for item in block.items)

    def image(self, block: blocks.Image) -> str:
        return self.centred(f"image({string(self.image_asset(block.path))}, width: {block.width_mm:.1f}mm)")

    @cached_property
    def logo(self) -> dict[str, Source]:
        if not (path := self.style.logo):
            return {"logo": Source(), "logo_width": Source()}
        width = min(_LOGO_MM[0], _LOGO_MM[1] * aspect_ratio(path))
        return {"logo": Source(string(self.image_asset(path))), "logo_width": Source(f"{width:.1f}mm")}

    def drawing(self, figure: Figure) -> str:
        left, bottom, right, top = bounds(figure)
        shapes, labels = contents(figure)
        parts = [f"place({_curve(shape, left, top)})" for shape in shapes]
        origins = {"left": left, "center": (left + right) / 2, "right": right}
        for label in labels:
            shift = f"dx:{label.x - origins[label.align]:.2f}mm,dy:{bottom - label.y:.2f}mm"
            text = f"text({label.size_pt:g}pt)[{self.label_source(label)}]"
            parts.append(f"place(bottom+{label.align},{shift},{text})")
        body = "\n".join(parts)
        size = f"width: {right - left:.2f}mm, height: {top - bottom:.2f}mm"
        drawing = f"block({size}, breakable: false, {{\n{body}\n}})"
        return drawing if right - left <= TEXT_WIDTH_MM else f"vs-fit({drawing})"

    def named(self, name: str, drawing: str) -> tuple[str, str]:
        return f"#let shared-{name} = {drawing}", f"shared-{name}"

    def centred(self, source: str) -> str:
        return f"#vs-picture({source})"

    def together(self, block: blocks.Together) -> str:
        return f"#block(breakable: false, width: 100%, above: 1.6em)[\n{self.body(block.blocks)}\n]"

    def beside(self, block: blocks.Beside) -> str:
        cells = f"[{self.picture(block.picture)}], [\n{self.body(block.blocks)}\n]"
        return f"#block(breakable: false, grid(columns: (1fr, {block.share:.0%}), align: horizon, {cells}))"

    def new_page(self, block: blocks.NewPage) -> str:
        return "#pagebreak(weak: true)"

    def joined(self, shared: list[str], pages: list[str]) -> str:
        # A bookmark on each document's last page tells where to split the PDF.
        end = f"#place(hide(heading(bookmarked: true, {string(END_MARK)})))"
        restart = "\n#pagebreak(weak: true)\n#counter(page).update(1)\n"
        if self._is_ours:
            shared = ["#set page(footer: context vs-footer(vs-signed.get()))", *shared]
        return "\n".join(shared) + "\n" + restart.join(f"#[\n{page}\n{end}\n]" for page in pages)


def _curve(shape: Shape, left: float, top: float) -> str:
    pen, pieces = shape.pen, []
    for outline in shape.outlines:
        for kind, piece in segments(outline):
            points = zip(piece[::2], piece[1::2], strict=True)
            arguments = ",".join([f"({x - left:.2f}mm,{top - y:.2f}mm)" for x, y in points])
            pieces.append(f"curve.{kind}({arguments})")
        if shape.closed:
            pieces.append('curve.close(mode:"straight")')
    dashes = ",dash:(" + "".join(f"{dash:g}pt," for dash in pen.dashes_pt) + ")" if pen.dashes_pt else ""
    stroke = f'(thickness:{pen.width_pt:g}pt,join:"round"{dashes})' if pen.width_pt else "none"
    fill = "" if shape.fill is None else f"fill:luma({100 - 100 * shape.fill:g}%),"
    return f"curve(stroke:{stroke},{fill}{','.join(pieces)})"
