"""`preview`: exercises' sheets and keys on one HTML page that needs no network."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from markupsafe import escape

from varisheet.generator.authoring.samples import sample_documents
from varisheet.generator.base.messages import BuildError, InputError
from varisheet.generator.base.progress import Progress
from varisheet.generator.documents.blocks import Block, Image, Picture, Together
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.files.output_folder import replace_file
from varisheet.generator.model.loading import find_exercise, load_exercise
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.generator.output.writers.layouts import Layouts, Source
from varisheet.generator.output.writers.style import Style
from varisheet.generator.sheet.plan import plan_exercise
from varisheet.generator.variants.sampling import draw_variants
from varisheet.generator.wording import load_wording

_SIGNATURE = '<meta name="generator" content="Varisheet preview">'


def write_preview(
    references: Sequence[str], out: Path, language: str, count: int, progress: Progress
) -> None:
    if out.is_dir() or (out.exists() and _SIGNATURE.encode() not in out.read_bytes()[:500]):
        raise InputError("authoring.not_a_preview", path=out)
    style = Style(load_wording(language))
    paths = [find_exercise(reference) for reference in references]
    exercises: list[dict[str, Any]] = []
    for reference, path in zip(references, paths, strict=True):
        progress("Drawing", len(exercises), len(paths))
        exercises.append(_shown(reference, path, style, count))
    page = Layouts("html", None, escape).render(
        "preview.html.j2",
        signature=Source(_SIGNATURE),
        language=language,
        words=style.wording,
        exercises=exercises,
    )
    try:
        replace_file(out, page.encode())
    except OSError as error:
        raise BuildError("authoring.preview_not_written", path=out, cause=error.strerror) from None


def _shown(reference: str, path: Path, style: Style, count: int) -> dict[str, Any]:
    plan = plan_exercise(load_exercise(path), path, style)
    planned, writer = plan.slots[0][0], HtmlWriter(style.wording)
    documents = sample_documents(plan, draw_variants(planned, "preview", count)[0])
    return {
        "reference": reference,
        "title": Source(writer.line(parse_line(planned.problem.title))),
        "figure": Source(writer.blocks(_pictures(documents[0][0].blocks)[:1])),
        "variants": [
            {
                "code": sheet.code,
                "sheet": Source(writer.blocks(sheet.blocks)),
                "key": Source(writer.blocks(key.blocks)),
            }
            for sheet, key in documents
        ],
    }


def _pictures(content: Sequence[Block]) -> list[Block]:
    inner = [part for block in content for part in (block.blocks if isinstance(block, Together) else [block])]
    return [block for block in inner if isinstance(block, Picture | Image)]
