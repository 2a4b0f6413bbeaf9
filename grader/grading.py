"""The whole of grading: read what was handed in, mark it, and write the results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import get_args

from varisheet.generator.base.memory import cycle_search_paused
from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.base.progress import Progress, silent
from varisheet.generator.files.output_folder import look_into, open_folder
from varisheet.generator.output.writers.style import style_of
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import later_record, load_record, record_path
from varisheet.grader.marking import review
from varisheet.grader.marking.borrowing import Similarity, find_borrowed
from varisheet.grader.marking.difficulty import compare_alternatives
from varisheet.grader.marking.follow_through.follower import Follower
from varisheet.grader.marking.marker import Marker
from varisheet.grader.marking.overrides import Override, apply_overrides, default_overrides, read_overrides
from varisheet.grader.marking.scripts import AttemptRule, mark_class
from varisheet.grader.marking.statistics import problem_statistics
from varisheet.grader.results.earlier import lost_submissions, unread_decisions
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.result_files import remove_outdated_feedback, write_summaries
from varisheet.grader.results.result_folder import check_private, results_folder
from varisheet.grader.submissions.collect import collect
from varisheet.grader.submissions.submission import Collected, ReadOptions

_FOLLOW_THROUGH = "follow-through"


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
    on_roster: bool = True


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
    notes: list[Message]
    """How the files were read, and which rules applied."""
    warnings: list[Message]


@cycle_search_paused()
def grade(
    folder: str | Path,
    submissions: str | Path | Iterable[str | Path],
    *,
    out: str | Path | None = None,
    feedback: bool = True,
    solutions: bool = False,
    keys_for_all: bool = False,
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
    r"""Grade files, folders or zips of `submissions` against the `folder` that `generate` wrote.

    The results go to `out`, or else to `folder/teacher/results`. `feedback` typesets a PDF for each student
    with `engine`, and `solutions` adds the worked solutions to it. Those who handed in nothing are shown
    neither these nor their keys, unless `keys_for_all`. `attempt` is "latest", "first" or "best".
    `overrides` is a file of the teacher's own marks. The other arguments say how to read the submissions, as
    the options of the same names do: `columns={"1a": "Torque"}`, `aliases={"12354": "12345"}`.

    >>> import pathlib, varisheet
    >>> _ = pathlib.Path("hw.toml").write_text('title = "Discs"\nproblem = [{exercise = "disc-solid"}]')
    >>> _ = varisheet.generate("hw.toml", out="hw", count=2, engine="none")
    >>> _ = pathlib.Path("answers.csv").write_text("student_id,1a\n001,5 or 50\n")
    >>> result = varisheet.grade("hw", "answers.csv", feedback=False)
    >>> [(item.student_id, item.question, item.message) for item in result.review]
    [('001', '1a', 'This cannot be read as one number.')]
    """
    folder = Path(folder)
    paths = [Path(submissions)] if isinstance(submissions, str | PathLike) else list(map(Path, submissions))
    feedback = feedback and engine != "none"
    rule = _check_options(paths, attempt, feedback, solutions)
    record = load_record(folder)
    results = results_folder(folder, out)
    check_private(folder, results)
    style = style_of(record, folder)
    pdfs = None
    if feedback:
        # The PDF libraries are slow to import, and a run with no feedback needs none of them.
        from varisheet.grader.results.feedback_pdfs import FeedbackPdfs

        pdfs = FeedbackPdfs(style, engine)
    overrides_file = Path(overrides) if overrides else default_overrides(folder)
    decisions = read_overrides(overrides_file, record) if overrides_file else []

    progress("Grading", 0, 3)
    options = ReadOptions(encoding, columns or {}, deadline, date_order, timezone, aliases or {})
    collected = collect(paths, record, options)
    progress("Grading", 1, 3)
    follower = Follower(record, folder, look_into(results).noted(_FOLLOW_THROUGH))
    warnings = _unfit_exercises(record, follower, solutions)
    outcome = _assess(record, collected, Marker(record, follower), rule, decisions)
    outcome = replace(outcome, keys_for_all=keys_for_all)
    outcome.warnings.extend(warnings)
    if later := later_record(folder, record):
        outcome.warnings.append(
            Message("issuing.record_outdated", path=record_path(folder), newest=later[0], students=later[1])
        )
    outcome.warnings.extend(lost_submissions(results, record, outcome.scripts))
    outcome.warnings.extend(unread_decisions(results, record, decisions))
    if overrides_file:
        outcome.notes.append(Message("grading.overrides_applied", path=overrides_file, count=len(decisions)))
    progress("Grading", 2, 3)

    if pdfs:
        pdfs.check_engine()
    with open_folder(results) as output:
        output.note(_FOLLOW_THROUGH, follower.memory())
        written = write_summaries(output, outcome, style.wording)
        removed = remove_outdated_feedback(output, outcome)
        progress("Grading", 3, 3)
        if pdfs:
            pdfs.write(output, outcome, follower.calculations if solutions else {}, progress)
        elif removed:
            outcome.notes.append(Message("grading.removed_feedback", count=removed))
    outcome.warnings.extend(output.warnings)
    return _result(outcome, results, written["report.html"], feedback)


def _check_options(paths: Sequence[Path], attempt: str, feedback: bool, solutions: bool) -> AttemptRule:
    if not paths:
        raise InputError("grading.nothing_to_grade")
    if solutions and not feedback:
        raise InputError("grading.solutions_need_feedback")
    for rule in get_args(AttemptRule):
        if attempt == rule:
            return rule
    hint = suggest(attempt, get_args(AttemptRule))
    raise InputError("grading.unknown_attempt_rule", rule=attempt, hint=hint)


def _unfit_exercises(record: Record, follower: Follower, solutions: bool) -> list[Message]:
    """Warn of each exercise that follow-through or `solutions` need, and that cannot serve."""
    follows, warnings = record.marking.follow_through, []
    for (index, _), cause in follower.faults.items() if follows or solutions else ():
        if follows and solutions:
            warnings.append(Message("grading.no_follow_through_or_solution", number=index + 1, cause=cause))
        elif follows:
            warnings.append(Message("grading.no_follow_through", number=index + 1, cause=cause))
        else:
            warnings.append(Message("grading.no_solution", number=index + 1, cause=cause))
    return list(dict.fromkeys(warnings))


def _assess(
    record: Record, collected: Collected, marker: Marker, attempt: AttemptRule, overrides: list[Override]
) -> Outcome:
    marked, columns = mark_class(record, collected.submissions, marker, attempt)
    scripts = apply_overrides(marked, overrides)
    statistics = problem_statistics(record, scripts, columns)
    items = [
        *review.keys_in_doubt(statistics),
        *review.submissions_in_doubt(collected.review),
        *review.much_worse_replacements(scripts, record.max_points),
        *review.answers_in_doubt(record, scripts),
        *review.late_improvements(scripts),
        *review.answers_to_withdrawn_sheets(record, marked, marker),
        *review.outdated_overrides(scripts, overrides),
    ]
    items.sort(key=lambda item: item.kind == "hand")  # there are many, and all alike
    similar = [
        one for one in find_borrowed(marked, columns) if one.student_id not in collected.perhaps_not_theirs
    ]
    notes = [*collected.notes, *_attempt_notes(collected, attempt)]
    comparisons = compare_alternatives(record, scripts)
    notes += [
        Message("marking.harder", number=one.number, group=one.group, mean=one.mean, others=one.others)
        for one in comparisons
        if one.is_telling and one.mean < one.others
    ]
    return Outcome(record, scripts, columns, statistics, comparisons, items, similar, notes, [])


def _attempt_notes(collected: Collected, attempt: AttemptRule) -> Iterator[Message]:
    if repeated := [own for own in collected.submissions.values() if len(own) > 1]:
        mixed = any(len({one.late for one in own}) > 1 for own in repeated)
        yield Message(
            "grading.resubmitted_late" if mixed else "grading.resubmitted", count=len(repeated), rule=attempt
        )


def _result(outcome: Outcome, results: Path, report: Path, feedback: bool) -> GradeResult:
    grades = [
        StudentGrade(
            s.student.id,
            s.student.name,
            s.points,
            outcome.percent(s),
            s.submitted,
            outcome.letter(s),
            s.student.on_roster,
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
