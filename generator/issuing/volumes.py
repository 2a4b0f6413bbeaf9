"""The PDFs that hold many students' pages: the class's sheets and keys, and each section's sheets."""

import re
from typing import NamedTuple

from varisheet.generator.record.schema import Record, Student
from varisheet.generator.roster import file_stem

SECTIONS = "print/sections/"


class Volume(NamedTuple):
    kind: str
    section: str | None = None
    """None for the whole class."""

    def has(self, student: Student) -> bool:
        return student.on_roster and self.section in (None, student.section)


def volumes_of(record: Record) -> dict[str, Volume]:
    """List them by their names in the output folder. Printing every section's leaves nobody out."""
    volumes = {"print/sheets.pdf": Volume("sheet"), "teacher/keys.pdf": Volume("key")}
    taken: set[str] = set()
    for section in sorted(record.sections) if len(record.sections) > 1 else ():
        words = "-".join(re.findall(r"\w+", section)) if section else "no-section"
        volumes[f"{SECTIONS}{file_stem(words, taken)}.pdf"] = Volume("sheet", section)
    return volumes
