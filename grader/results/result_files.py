"""Putting the results into their folder."""

from pathlib import Path

from varisheet.generator.files.digests import digest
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
    marks = {name: marks_fingerprint(outcome, scripts[name]) for name in present if name in scripts}
    outdated = [name for name in present if name not in marks or not output.current(name, marks[name])]
    for name in outdated:
        output.remove(name)
    return len(outdated)


def marks_fingerprint(outcome: Outcome, script: Script) -> str:
    """Fingerprint what a student's feedback says, to tell when an earlier PDF has become untrue."""
    marked = outcome.answers(script)
    answers = [
        (q.label, q.tolerance, reading.typed, mark, own.answers.get(q.name))
        for q, reading, mark, own in marked
    ]
    shown = script.is_in_class, outcome.shows_keys(script), script.student.id in outcome.unread
    return digest(repr((answers, script.submitted, outcome.letter(script), outcome.max_points, shown)))


def feedback_name(script: Script) -> str:
    return f"feedback/{script.student.file_stem}.pdf"
