"""A Moodle XML question bank: a category for each slot, and a cloze question for each variant."""

import base64
import io
import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import zip_longest
from pathlib import Path
from xml.dom import minidom

from PIL import Image as Raster

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.progress import Progress, silent
from varisheet.generator.documents.blocks import Image, Picture
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.documents.plain_text import plain_text
from varisheet.generator.issuing.reproduction import reproducing_calculations
from varisheet.generator.output.writers.pictures import PIXELS_PER_INCH, png_of
from varisheet.generator.output.writers.style import Style, style_of
from varisheet.generator.pages.problem_pages import ProblemPages
from varisheet.generator.pages.question_text import Rules, digits_to_carry, slip_line
from varisheet.generator.record.schema import Problem, Question, Record, Variant
from varisheet.generator.record.store import load_record
from varisheet.grader.course.cloze import MoodleWriter, answer_field, in_attribute, weights
from varisheet.grader.course.export_file import Export, output_path, write_export

_LARGE_MEGABYTES = 20
_NAME_LENGTH = 200
_SCREEN_PIXELS_PER_INCH = 120  # a page's text is larger on screen than on paper
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def export_moodle(
    folder: str | Path,
    *,
    out: str | Path | None = None,
    variants: int | None = None,
    progress: Progress = silent,
) -> Export:
    """Write the variants issued in `folder` as Moodle questions, at most `variants` of each problem."""
    if variants is not None and variants < 1:
        raise InputError("course.bad_variant_count", count=variants)
    folder = Path(folder)
    record = load_record(folder)
    path = output_path(folder, out, "moodle.xml")
    style = style_of(record, folder)
    calculations, faults = reproducing_calculations(record, folder)
    for position, cause in faults.items():
        exercise = record.problems[position].exercise
        raise InputError("course.cannot_export", folder=folder, exercise=exercise, cause=cause)
    chosen = [_distinct_variants(record, index)[:variants] for index in range(len(record.slots))]
    bank, done, total = _Bank(record, style), 0, sum(map(len, chosen))
    pages = {at: ProblemPages(one, record.problems[at], style.wording) for at, one in calculations.items()}
    notes = []
    for index, (slot, issued) in enumerate(zip(record.slots, chosen, strict=True)):
        if not issued:
            continue
        titles = dict.fromkeys(plain_text(parse_line(problem.title)) for problem in slot.alternatives)
        name = style.wording("problem.heading", number=index + 1) + "; ".join(titles)
        bank.add_category(name)
        for code, variant in issued:
            bank.add_question(
                f"{name[: _NAME_LENGTH - 20]} ({code})", pages[index, variant.alternative], variant
            )
            progress("Questions", done := done + 1, total)
        points = float(sum(question.max_points for question in slot.alternatives[0].typed_questions))
        notes.append(Message("course.category", name=name, count=len(issued), points=points))
    warnings = []
    if labels := list(dict.fromkeys(one.label for one in record.questions if one.formula)):
        warnings.append(Message("course.formulas_as_numbers", labels=labels))
    if labels := list(dict.fromkeys(one.label for one in record.questions if not one.is_typed)):
        warnings.append(Message("course.left_out_by_hand", labels=labels))
    data = bank.xml()
    if (megabytes := len(data) / 1e6) > _LARGE_MEGABYTES:
        notes.append(Message("course.large_bank", megabytes=megabytes))
    return write_export(path, data, total, notes, warnings)


def _distinct_variants(record: Record, index: int) -> list[tuple[str, Variant]]:
    """List a slot's different variants, each with the code of a sheet. Its alternatives take turns."""
    found: dict[int, dict[object, tuple[str, Variant]]] = {}
    for student in sorted(record.students, key=lambda student: not student.on_roster):
        variant = student.variants[index]
        if record.slots[index].alternatives[variant.alternative].typed_questions:
            own = found.setdefault(variant.alternative, {})
            own.setdefault((variant.as_printed(), *variant.choices.items()), (student.code, variant))
    return [one for turn in zip_longest(*(own.values() for own in found.values())) for one in turn if one]


class _Bank:
    def __init__(self, record: Record, style: Style) -> None:
        self._record, self._style, self._wording = record, style, style.wording
        self._writer = MoodleWriter(style.wording, maths="tex", picture=self._attach)
        self._document = minidom.Document()
        self._quiz = self._document.appendChild(self._document.createElement("quiz"))
        self._files: list[bytes] = []
        self._shared_png = cache(partial(_small_png, style=style))

    def xml(self) -> bytes:
        return self._document.toprettyxml(indent="", encoding="UTF-8")

    def add_category(self, name: str) -> None:
        # A slash at either end of a name would join the one that separates the names.
        names = [re.sub("^/", " /", re.sub("/$", "/ ", _name(text))) for text in (self._record.title, name)]
        path = "/".join(["$course$", "top", *(name.replace("/", "//") for name in names)])
        self._add_text(self._add(self._quiz, "question", type="category"), "category", path)

    def add_question(self, name: str, pages: ProblemPages, variant: Variant) -> None:
        question = self._add(self._quiz, "question", type="cloze")
        self._add_text(question, "name", _name(name))
        statement = self._writer.blocks(pages.statement(variant))
        self._add_html(question, "questiontext", "\n".join([statement, *self._asked(pages.problem, variant)]))
        self._add_html(question, "generalfeedback", self._writer.blocks(pages.solution(variant)))

    def _asked(self, problem: Problem, variant: Variant) -> Iterator[str]:
        line, questions = self._writer.line, [question.as_number() for question in problem.typed_questions]
        rules = Rules(questions, self._wording)
        yield f"<p><strong>{line((self._wording('problem.find'),))}</strong></p>"
        for question, weight in zip(questions, weights(questions), strict=True):
            box = rules.answer_box(question, problem, variant)
            explain = partial(self._explanation, question)
            field = answer_field(question, variant, weight, self._record.marking.partial_credit, explain)
            asked = (
                f"<strong>{line((box.label,))}</strong> {'<br>'.join(map(line, (box.text, *box.options)))}"
            )
            entry = field if box.options else f"{line((box.symbol,))} = {field} {line((box.unit,))}"
            yield f"<p>{asked}<br>{entry}</p>"
        if not any(question.is_quantity for question in questions):
            return
        typing = (self._wording(key) for key in ("moodle.numbers_only", "moodle.how_to_type"))
        notice = (*rules.sentences(digits_to_carry([(problem, variant)])), " ", " ".join(typing))
        yield f"<p><small>{line(notice)}</small></p>"

    def _explanation(self, question: Question, reason: str) -> str:
        return str(self._writer.line(slip_line(question, reason, self._wording)))

    def _attach(self, block: Picture | Image) -> str:
        if isinstance(block, Image):
            png, alt, width = self._shared_png(block), block.description, block.width_mm / 25.4
        else:
            png = self._shared_png(block) if block.shared else _small_png(block, self._style)
            alt, width = "", Raster.open(io.BytesIO(png)).width / PIXELS_PER_INCH
        self._files.append(png)
        return (
            f'<img src="@@PLUGINFILE@@/figure-{len(self._files)}.png" alt="{in_attribute(alt)}" '
            f'width="{width * _SCREEN_PIXELS_PER_INCH:.0f}" style="max-width:100%;height:auto">'
        )

    def _add_html(self, question: minidom.Element, tag: str, html: str) -> None:
        """Add a text, with the pictures that were attached while `html` was written."""
        element = self._add_text(question, tag, html, format="html")
        for number, png in enumerate(self._files, 1):
            file = self._add(element, "file", name=f"figure-{number}.png", path="/", encoding="base64")
            file.appendChild(self._document.createTextNode(base64.b64encode(png).decode()))
        self._files.clear()

    def _add_text(self, parent: minidom.Element, tag: str, text: str, **attributes: str) -> minidom.Element:
        element = self._add(parent, tag, **attributes)
        self._add(element, "text").appendChild(self._document.createCDATASection(_NOT_IN_XML.sub(" ", text)))
        return element

    def _add(self, parent: minidom.Element, tag: str, **attributes: str) -> minidom.Element:
        element = parent.appendChild(self._document.createElement(tag))
        for name, value in attributes.items():
            element.setAttribute(name, value)
        return element


def _name(text: str) -> str:
    """Make a name safe from Moodle, which strips whatever looks like a tag."""
    return " ".join(text.split())[:_NAME_LENGTH].replace("<", "&lt;").replace(">", "&gt;") or "Varisheet"


def _small_png(block: Picture | Image, style: Style) -> bytes:
    """Make a PNG, of a figure in 16 greys, since each question carries its own copy."""
    png = png_of(block, style)
    if isinstance(block, Image):
        return png
    shades = Raster.open(io.BytesIO(png)).convert("L").point(lambda grey: round(grey / 17))
    shades.putpalette([17 * shade for shade in range(16) for _ in "RGB"])
    shades.save(saved := io.BytesIO(), "PNG", bits=4)
    return saved.getvalue()
