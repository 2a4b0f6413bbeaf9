"""How a class's pages look: language, paper, and the teacher's own layout."""

from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.messages import InputError
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import find_location
from varisheet.generator.wording import Wording, load_wording

TEMPLATE_KINDS = ("latex", "typst", "wording")


@dataclass(frozen=True)
class Style:
    wording: Wording
    paper: str = "a4"
    templates: Path | None = None
    logo: Path | None = None

    @property
    def files(self) -> list[Path]:
        """The teacher's files and folders that have a say in it."""
        folders = [self.templates / kind for kind in TEMPLATE_KINDS] if self.templates else []
        return [*folders, *([self.logo] if self.logo else [])]


def style_of(record: Record, folder: Path) -> Style:
    """Return the style of an issued folder. Ours stand in for the teacher's templates if those are gone."""
    templates = find_location(record.templates, folder)
    try:
        wording = load_wording(record.language, templates)
    except InputError:
        if templates:
            raise
        wording = load_wording("en")
    return Style(wording, record.paper, templates, find_location(record.logo, folder))
