"""An exercise's sheets and keys for a few variants, with no class and no folder."""

from collections.abc import Sequence
from pathlib import Path

from varisheet.generator.documents.blocks import Document
from varisheet.generator.pages.homework import Homework
from varisheet.generator.record.schema import Student, Variant, variant_code
from varisheet.generator.sheet.plan import Plan

MOST_MEMBERS = 200
"""How many of a family's members `check` and `preview` go through."""


def sample_documents(plan: Plan, variants: Sequence[Variant]) -> list[tuple[Document, Document]]:
    """Compose a sheet and a key for each variant of the plan's one problem."""
    homework = Homework(plan.empty_record(Path()), plan)
    students = [Student(id="", file_stem="", code=variant_code([one]), variants=[one]) for one in variants]
    return [(homework.sheet(student), homework.key(student)) for student in students]
