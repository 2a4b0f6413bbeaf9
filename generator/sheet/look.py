"""How a sheet file wants its pages to look. That is known before any exercise is run."""

from varisheet.generator.base.messages import InputError, at
from varisheet.generator.documents.images import image_block
from varisheet.generator.output.writers.style import TEMPLATE_KINDS, Style
from varisheet.generator.sheet.file import SheetFile
from varisheet.generator.wording import load_wording


def sheet_style(file: SheetFile) -> Style:
    entries = file.entries
    names = entries.templates, entries.logo
    templates, logo = (file.path.parent / name.replace("\\", "/") if name else None for name in names)
    if templates and not any((templates / kind).is_dir() for kind in TEMPLATE_KINDS):
        raise InputError("sheet.no_templates", place=file.place("templates"), folder=templates)
    if logo:
        with at(file.place("logo")):
            image_block(logo)
    with at(file.place("language")):
        return Style(load_wording(entries.language, templates), entries.paper, templates, logo)
