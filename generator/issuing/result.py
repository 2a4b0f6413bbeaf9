"""What `generate` returns."""

from dataclasses import dataclass, field
from pathlib import Path

from varisheet.generator.base.messages import Message


@dataclass
class GenerateResult:
    folder: Path
    engine: str = "none"
    """"pdflatex", "lualatex", "xelatex", "typst" or "none"."""
    students: list[str] = field(default_factory=list)
    """The ids of everyone who has a sheet."""
    added: list[str] = field(default_factory=list)
    typeset: int = 0
    """How many sheets, keys and tables this run has typeset."""
    notes: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
