"""The whole of grading: read what was handed in, mark it, and write the results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import get_args

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.base.memory import cycle_search_paused
from varisheet.generator.base.progress import Progress, silent
from varisheet.generator.files.output_folder import open_folder
from varisheet.generator.issuing.reproduction import reproducing_calculations
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.output.writers.style import style_of
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import load_record
from varisheet.grader.marking import review
from varisheet.grader.marking.borrowing import Similarity, find_borrowed
from varisheet.grader.marking.marker import Marker
from varisheet.grader.marking.overrides import Override, apply_overrides, default_overrides, read_overrides
from varisheet.grader.marking.scripts import AttemptRule, mark_class
from varisheet.grader.marking.statistics import question_statistics
from varisheet.grader.results.earlier import lost_submissions, unread_decisions
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.result_files import remove_outdated_feedback, write_summaries
from varisheet.grader.results.result_folder import check_private, results_folder
from varisheet.grader.submissions.collect import collect
from varisheet.grader.submissions.submission import Collected, ReadOptions


@dataclass(frozen=True)
class StudentGrade:
    """A row of grades.csv."""

    student_id: str
    name: str
    points: Fraction
    percent: Fraction
    submitted: str
    """`yes`, `no` or `late`."""
    grade: str
    """The letter, if the sheet has grade boundaries."""


@dataclass(frozen=True)
class GradeResult:
    folder: Path
    report: Path
    feedback: Path | None
    """The folder of feedback PDFs, if they were written."""
    max_points: Fraction
    grades: list[StudentGrade]
    review: list[review.ReviewItem]
    similar: list[Similarity]
    notes: list[str]
    """How the files were read, and which rules applied."""
    warnings: list[str]


@cycle_search_paused()
def grade(
    folder: str | Path,
    submissions: str | Path | Iterable[str | Path],
    *,
    out: str | Path | None = None,
    feedback: bool = True,
    solutions: bool = False,
    attempt: str = "latest",
    overrides: str | Path | None = None,
    engine: str = "auto",
    deadline: str | None = None,
    timezone: str | None = None,
    date_order: str | None = None,
    columns: Mapping[str, str] | None = None,
    aliases: Mapping[str, str] | None = None,
    encoding: str | None = None,
    progress: Progress = silent,
) -> GradeResult:
    """Grade files, folders or zips of submissions against the folder that `generate` wrote.

    The options are those of `varisheet grade`. The results go to `out`, or `folder/teacher/results`.
    """
    folder = Path(folder)
    paths = [Path(submissions)] if isinstance(submissions, str | PathLike) else list(map(Path, submissions))
    feedback = feedback and engine != "none"
    rule = _check_options(paths, attempt, feedback, solutions)
    record = load_record(folder)
    results = results_folder(folder, out)
    check_private(folder, results)
    style = style_of(record, folder)
    printer = None
    if feedback:
        # The PDF libraries are slow to import, and a run with no feedback needs none of them.
        from varisheet.grader.results.feedback_pdfs import FeedbackPdfs

        printer = FeedbackPdfs(style, engine)
    overrides_file = Path(overrides) if overrides else default_overrides(folder)
    decisions = read_overrides(overrides_file, record) if overrides_file else []

    progress("Grading", 0, 3)
    options = ReadOptions(encoding, columns or {}, deadline, date_order, timezone, aliases or {})
    collected = collect(paths, record, options)
    progress("Grading", 1, 3)
    calculations, warnings = _calculations(record, folder, solutions)
    outcome = _assess(record, collected, Marker(record, calculations), rule, decisions)
    outcome.warnings.extend(warnings)
    outcome.warnings.extend(lost_submissions(results, record, outcome.scripts))
    outcome.warnings.extend(unread_decisions(results, record, decisions))
    if overrides_file:
        outcome.notes.append(f"{overrides_file}: {len(decisions)} override(s) applied.")
    progress("Grading", 2, 3)

    with open_folder(results) as output:
        written = write_summaries(output, outcome, style.wording)
        removed = remove_outdated_feedback(output, outcome)
        progress("Grading", 3, 3)
        if printer:
            printer.write(output, outcome, calculations if solutions else [], progress)
        elif removed:
            outcome.notes.append(f"Removed {removed} feedback PDF(s) whose marks no longer hold.")
    outcome.warnings.extend(output.warnings)
    return _result(outcome, results, written["report.html"], feedback)


def _check_options(paths: Sequence[Path], attempt: str, feedback: bool, solutions: bool) -> AttemptRule:
    if not paths:
        raise InputError("There is nothing to grade. Name the files, folders or zips of submissions.")
    if solutions and not feedback:
        raise InputError("--solutions adds to the feedback PDFs, which are turned off. Drop one of the two.")
    for rule in get_args(AttemptRule):
        if attempt == rule:
            return rule
    raise InputError(f"--attempt {attempt}: there is no such rule. {suggest(attempt, get_args(AttemptRule))}")


def _calculations(
    record: Record, folder: Path, solutions: bool
) -> tuple[list[Calculation | None], list[str]]:
    """The exercises that can still be used, and a warning for each that cannot. Nothing else runs them."""
    needs = {"follow-through marks": record.marking.follow_through, "worked solution": solutions}
    lacking = " and no ".join(what for what, wanted in needs.items() if wanted)
    if not lacking:
        return [None] * len(record.problems), []
    found = reproducing_calculations(record, folder)
    warnings = [
        f"Problem {number} is graded against the issued keys, with no {lacking}: {why}."
        for number, why in enumerate(found, 1)
        if isinstance(why, str)
    ]
    return [None if isinstance(one, str) else one for one in found], warnings


def _assess(
    record: Record, collected: Collected, marker: Marker, attempt: AttemptRule, overrides: list[Override]
) -> Outcome:
    marked, columns = mark_class(record, collected.submissions, marker, attempt)
    scripts = apply_overrides(marked, overrides)
    statistics = question_statistics(scripts, columns)
    items = [
        *review.keys_in_doubt(statistics),
        *review.submissions_in_doubt(collected.review),
        *review.answers_in_doubt(scripts),
        *review.late_improvements(scripts),
        *review.answers_to_withdrawn_sheets(marked, marker),
        *review.outdated_overrides(scripts, overrides),
    ]
    similar = find_borrowed(record, marked, columns)
    notes = [*collected.notes, *_attempt_notes(collected, attempt)]
    return Outcome(record, scripts, columns, statistics, items, similar, notes, [])


def _attempt_notes(collected: Collected, attempt: AttemptRule) -> Iterator[str]:
    if repeated := [own for own in collected.submissions.values() if len(own) > 1]:
        mixed = any(len({one.late for one in own}) > 1 for own in repeated)
        yield (
            f"{len(repeated)} student(s) submitted more than once. The {attempt} submission counts"
            f"{', among those on time if there are any' if mixed else ''} (--attempt changes that)."
        )


def _result(outcome: Outcome, results: Path, report: Path, feedback: bool) -> GradeResult:
    grades = [
        StudentGrade(
            s.student.id, s.student.name, s.points, outcome.percent(s), s.submitted, outcome.letter(s)
        )
        for s in outcome.scripts
    ]
    return GradeResult(
        results,
        report,
        results / "feedback" if feedback else None,
        outcome.max_points,
        grades,
        outcome.review,
        outcome.similar,
        outcome.notes,
        outcome.warnings,
    )
