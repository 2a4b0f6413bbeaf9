"""`preview`: exercises' sheets and keys on one HTML page that needs no network."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import escape

from varisheet.generator.authoring.samples import MOST_MEMBERS, sample_documents
from varisheet.generator.base.messages import BuildError, InputError
from varisheet.generator.base.progress import Progress
from varisheet.generator.documents.blocks import Block, Document, Image, Picture, flattened
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.files.output_folder import replace_file
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.library import list_exercises
from varisheet.generator.model.loading import ExerciseFile, find_exercise, in_structure
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.generator.output.writers.layouts import Layouts, Source
from varisheet.generator.output.writers.style import Style
from varisheet.generator.record.schema import Problem
from varisheet.generator.sheet.plan import plan_exercise
from varisheet.generator.variants.sampling import draw_variants
from varisheet.generator.wording import load_wording

_SIGNATURE = '<meta name="generator" content="Varisheet preview">'


class _Sample(NamedTuple):
    problem: Problem
    sheet: Document
    key: Document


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
        exercises.append(_shown(reference, path, style, count, with_members=len(paths) == 1))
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


def _shown(reference: str, path: Path, style: Style, count: int, with_members: bool) -> dict[str, Any]:
    """Gather `count` variants, of a family each of another member, and perhaps every member's figure."""
    file, writer = ExerciseFile(path), HtmlWriter(style.wording)

    def pages(member: Calculation, count: int) -> list[_Sample]:
        with in_structure(member.definition.structure):
            plan = plan_exercise(member, path, style)
            variants = draw_variants(plan.slots[0][0], "preview", count).variants
            return [_Sample(plan.slots[0][0].problem, *pair) for pair in sample_documents(plan, variants)]

    def figure(sample: _Sample) -> Source:
        return Source(writer.blocks(_pictures(sample.sheet.blocks)[:1]))

    entry = next((one for one in list_exercises() if one.path == path), None)
    members = file.sample(count, "preview")
    samples = [one for member in members for one in pages(member, math.ceil(count / len(members)))][:count]
    every = file.sample(MOST_MEMBERS, "preview") if file.family and with_members else []
    return {
        "reference": reference,
        "topic": style.wording(f"topic.{entry.topic}") if entry else "",
        "difficulty": style.wording(f"difficulty.{entry.difficulty}") if entry else "",
        "title": Source(writer.line(parse_line(samples[0].problem.title))),
        "figure": figure(samples[0]),
        "members": [(member.definition.structure, figure(*pages(member, 1))) for member in every],
        "variants": [
            {
                "code": sheet.code,
                "structure": problem.structure,
                "sheet": Source(writer.blocks(sheet.blocks)),
                "key": Source(writer.blocks(key.blocks)),
            }
            for problem, sheet, key in samples
        ],
    }


def _pictures(content: Sequence[Block]) -> list[Block]:
    return [block for block in flattened(content) if isinstance(block, Picture | Image)]
