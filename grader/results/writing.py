"""Putting the results into their folder."""

import gc
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from varisheet.generator.errors import BuildError
from varisheet.generator.progress import Progress
from varisheet.generator.record.folder import OutputFolder
from varisheet.generator.wording import Wording
from varisheet.grader.marking.marks import Script
from varisheet.grader.results.feedback import FeedbackPages, marks_fingerprint
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.report import report_bytes
from varisheet.grader.results.tables import csv_files
from varisheet.grader.results.workbook import workbook_bytes

if TYPE_CHECKING:
    from varisheet.generator.documents.problem import ProblemPages
    from varisheet.generator.pdf.press import Press


def write_summaries(output: OutputFolder, outcome: Outcome, wording: Wording) -> dict[str, Path]:
    """Returns where each file went, by its usual name."""
    files = csv_files(outcome)
    files["grades.xlsx"] = workbook_bytes(outcome, wording)
    files["report.html"] = report_bytes(outcome, wording)
    return {name: output.write(name, data) for name, data in files.items()}


def remove_outdated_feedback(output: OutputFolder, outcome: Outcome) -> int:
    """So that no student is handed marks that no longer hold. Returns how many PDFs went."""
    scripts = {_feedback_name(script): script for script in outcome.scripts}
    outdated = [
        name
        for name in output.names()
        if name in scripts
        and (output.root / name).exists()
        and not output.current(name, marks_fingerprint(outcome, scripts[name]))
    ]
    for name in outdated:
        output.remove(name)
    return len(outdated)


def write_feedback(
    output: OutputFolder,
    outcome: Outcome,
    wording: Wording,
    press: "Press",
    solutions: Sequence["ProblemPages | None"],
    progress: Progress,
) -> None:
    pages = FeedbackPages(outcome, wording, solutions)
    scripts = outcome.scripts
    progress("Feedback", 0, len(scripts))
    pdfs = press.typeset(map(pages.document, scripts))
    try:
        for done, (script, pdf) in enumerate(zip(scripts, pdfs, strict=True), 1):
            output.write(_feedback_name(script), pdf, marks_fingerprint(outcome, script))
            progress("Feedback", done, len(scripts))
            gc.collect(0)  # grading pauses the collector, and typesetting does leave cycles behind
    except BuildError as error:
        state = f"The grades are in {output.root}; only the feedback is unfinished."
        raise BuildError(f"{error}\n{state}") from None


def _feedback_name(script: Script) -> str:
    return f"feedback/{script.student.file_stem}.pdf"
