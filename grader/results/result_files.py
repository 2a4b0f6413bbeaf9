"""Putting the results into their folder."""

from pathlib import Path

from varisheet.generator.files.output_folder import OutputFolder
from varisheet.generator.wording import Wording
from varisheet.grader.marking.marks import Script
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.report import report_bytes
from varisheet.grader.results.result_folder import marking_fingerprint
from varisheet.grader.results.result_tables import csv_files
from varisheet.grader.results.workbook import workbook_bytes


def write_summaries(output: OutputFolder, outcome: Outcome, wording: Wording) -> dict[str, Path]:
    """Write the tables and the report. Returns where each file went, by its usual name."""
    files = csv_files(outcome)
    files["grades.xlsx"] = workbook_bytes(outcome, wording)
    files["report.html"] = report_bytes(outcome, wording)
    source = marking_fingerprint(outcome.record)
    return {name: output.write(name, data, source) for name, data in files.items()}


def remove_outdated_feedback(output: OutputFolder, outcome: Outcome) -> int:
    """Delete the feedback PDFs whose marks no longer hold, and count them."""
    scripts = {feedback_name(script): script for script in outcome.scripts}
    present = [
        name for name in output.names() if name.startswith("feedback/") and (output.root / name).exists()
    ]
    # A name that no script has is that of a student's former id.
    marks = {name: outcome.fingerprints[scripts[name].student.id] for name in present if name in scripts}
    outdated = [
        name for name in present if marks.get(name) != (output.found(name)[1] or "").partition(" ")[0]
    ]
    for name in outdated:
        output.remove(name)
    return len(outdated)


def feedback_name(script: Script) -> str:
    return f"feedback/{script.student.file_stem}.pdf"
