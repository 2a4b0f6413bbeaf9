"""Running exercises for the Compose step: what can be set in one, and a sample student's pages."""

import base64
import io
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

import pypdfium2

from varisheet.generator.authoring.samples import sample_documents
from varisheet.generator.base.messages import Message
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.documents.blocks import Image, Picture, flattened
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.files.digests import files_digest
from varisheet.generator.issuing.dealing import deal
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.loading import ExerciseFile, find_exercise
from varisheet.generator.model.notation import NotationName, Symbols, usual_notation
from varisheet.generator.model.parts import Ask
from varisheet.generator.model.text import Words, name_of
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.html import HtmlWriter, picture_url
from varisheet.generator.output.writers.style import Style
from varisheet.generator.pages.homework import Homework
from varisheet.generator.record.schema import Student
from varisheet.generator.record.store import load_record
from varisheet.generator.sheet.file import USUAL_STRUCTURES, parse_sheet_file
from varisheet.generator.sheet.plan import plan_exercise, plan_sheet
from varisheet.generator.variants.sampling import draw_variants
from varisheet.generator.wording import PLACEHOLDER, Wording, load_wording
from varisheet.ui.descriptions import Asked, Description, Given

_SEED = 0
_PIXELS_PER_POINT = 1.7


def describe_exercise(
    reference: str,
    base: str,
    language: str,
    sheets_language: str,
    notation: NotationName | None,
    slot: int | None,
) -> Description:
    """Describe an exercise as the problem at `slot` of a preview has it, or else for the gallery."""
    file, wording = _load(find_exercise(reference, Path(base))), load_wording(language)
    members = file.sample(1 if slot is None else USUAL_STRUCTURES, f"{_SEED}/{slot}")
    notation = notation or usual_notation(sheets_language)
    structural = file.family.options if file.family else {}
    family = Description(
        is_family=bool(file.family),
        choices={name: {one: one for one in options} for name, options in structural.items()},
    )
    whole = Description.joined([family, *(_described(member, wording, notation) for member in members)])
    if slot is None:
        whole.figure = _figure(members[0], file.path, wording)
    return whole


def preview_sheet(
    path: str, text: str, issued: str | None, number: int
) -> tuple[dict[str, list[str]], list[Message]]:
    """Typeset the sheet and the key of the sample student with this `number`. Pages are PNG in Base64."""
    file = parse_sheet_file(Path(path), text)
    file = replace(file, entries=file.entries.model_copy(update={"seed": _SEED}))
    plan = plan_sheet(file, load_record(Path(issued)) if issued else None, _load)
    record, name = plan.empty_record(Path()), plan.style.wording("preview.student")
    # Dealt one by one, each gets a pool's least used exercise, so the next student shows the next of them.
    for at in range(number + 1):
        record.students.append(
            Student(id=f"sample-{at + 1}", name=name, file_stem="sample", code="", variants=[])
        )
        deal(plan, record.students)
    homework, student = Homework(record, plan), record.students[-1]
    # A teacher's own layout may be for LaTeX. Ours look alike with both engines, and Typst is quicker.
    press = Press(plan.style, "auto" if plan.style.templates else "typst")
    sheet, key = press.typeset([homework.sheet(student), homework.key(student)])
    return {"sheet": _pictures(sheet), "key": _pictures(key)}, list(plan.warnings())


def _load(path: Path) -> ExerciseFile:
    return _load_version(path, files_digest([path]))


@lru_cache(maxsize=32)
def _load_version(path: Path, version: str) -> ExerciseFile:
    return ExerciseFile(path)


def _described(member: Calculation, wording: Wording, notation: NotationName) -> Description:
    definition, writer = member.definition, HtmlWriter(wording)
    symbols, described = Symbols(definition, notation), Description()

    def html(words: Words) -> str:
        text = PLACEHOLDER.sub("…", symbols.text(words, wording))
        return writer.line(parse_line(text))

    described.title = html(definition.title)
    for name, ask in definition.questions.items():
        symbol = writer.maths(symbols.of(ask.step)) if isinstance(ask, Ask) else ""
        described.questions[name] = Asked(
            text=html(ask.text), symbol=symbol, is_usual=not ask.optional, is_number=bool(symbol)
        )
    for axis in definition.axes:
        if axis.labels:
            described.choices[axis.name] = {name_of(label): html(label) for label in axis.labels}
            continue
        quantity, values = definition.quantities[axis.name], sorted(row[0] for row in axis.rows)
        steps = {second - first for first, second in pairwise(values)}
        described.givens[axis.name] = Given(
            symbol=writer.maths(symbols.of(axis.name)),
            about=html(quantity.about),
            unit=pretty_unit(quantity.unit.text),
            low=decimal_text(values[0]),
            high=decimal_text(values[-1]),
            step=decimal_text(min(steps)) if len(steps) == 1 else "",
        )
    return described


def _figure(member: Calculation, path: Path, wording: Wording) -> str:
    plan = plan_exercise(member, path, Style(wording))
    ((sheet, _),) = sample_documents(plan, draw_variants(plan.slots[0][0], "preview", 1).variants)
    pictures = [block for block in flattened(sheet.blocks) if isinstance(block, Picture | Image)]
    return picture_url(pictures[0], wording) if pictures else ""


def _pictures(pdf: bytes) -> list[str]:
    pictures = []
    with pypdfium2.PdfDocument(pdf) as document:
        for page in document:
            png = io.BytesIO()
            page.render(scale=_PIXELS_PER_POINT).to_pil().save(png, "PNG", compress_level=1)
            pictures.append(base64.b64encode(png.getvalue()).decode())
    return pictures
