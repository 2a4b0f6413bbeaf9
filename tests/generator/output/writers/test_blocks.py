"""A writer finds its method for a block by name, so only a test can tell that none is missing."""

from typing import get_args

import pytest
from PIL import Image as Raster

from varisheet import Figure
from varisheet.generator.documents import blocks
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.generator.output.writers.latex import LatexWriter
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.typst import TypstWriter
from varisheet.generator.wording import load_wording


@pytest.mark.parametrize("make", [LatexWriter, TypstWriter, lambda style: HtmlWriter(style.wording)])
def test_each_writer_writes_each_kind_of_block(make, tmp_path):
    Raster.new("RGB", (2, 2)).save(tmp_path / "dot.png")
    figure, line = Figure(), ("sample",)
    figure.line((0, 0), (5, 5))
    worded = [
        blocks.Paragraph(line),
        blocks.Heading(1, line),
        blocks.Formula("x", (r"= \text{sample}",)),
        blocks.Bullets(((blocks.Paragraph(line),),)),
        blocks.Table("l", ((line,),)),
        blocks.AnswerBox("1a", line, blocks.Math("x"), blocks.Math("")),
        blocks.Together((blocks.Paragraph(line),)),
        blocks.Beside(blocks.Picture(figure), (blocks.Paragraph(line),), 0.5),
    ]
    drawn = [blocks.Picture(figure), blocks.Image(tmp_path / "dot.png", 20)]
    assert set(map(type, worded + drawn)) | {blocks.NewPage} == set(get_args(blocks.Block))
    writer = make(Style(load_wording("en")))
    assert ("page" in writer.block(blocks.NewPage())) != isinstance(writer, HtmlWriter)

    def written(block):
        writer = make(Style(load_wording("en")))
        return writer.block(block) + "".join(getattr(writer, "_used", ()))  # Typst names what pages share

    assert [block for block in worded if "sample" not in written(block)] == []
    assert [block for block in drawn if "picture" not in written(block)] == []
