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
from varisheet.generator.record.store import later_record, load_record, record_path, remember_location
from varisheet.grader.marking import review
from varisheet.grader.marking.borrowing import Similarity, find_borrowed
from varisheet.grader.marking.decisions import Decisions, read_decisions
from varisheet.grader.marking.difficulty import compare_alternatives
from varisheet.grader.marking.follow_through.follower import Follower
from varisheet.grader.marking.marker import Marker
from varisheet.grader.marking.overrides import Adjuster, less_than_the_class, lowered_for_all
from varisheet.grader.marking.scripts import AttemptRule, mark_class
from varisheet.grader.marking.statistics import problem_statistics
from varisheet.grader.results.earlier import lost_submissions, unread_decisions
from varisheet.grader.results.for_the_page import PAGE_FILE, page_bytes
from varisheet.grader.results.last_grading import GradingChoices, save_choices, settle_choices
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.result_files import remove_outdated_feedback, write_summaries
from varisheet.grader.results.result_folder import (
    INPUTS,
    UNFIT_EXERCISES,
    check_private,
    exercises_fingerprint,
    inputs_fingerprints,
    results_folder,
)
from varisheet.grader.submissions.collect import collect
from varisheet.grader.submissions.submission import Collected, ReadOptions
from varisheet.grader.submissions.times import read_clock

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
    section: str = ""
    penalty: Fraction = Fraction(0)
    bonus: Fraction = Fraction(0)
    """This and the penalty are part of `points` already."""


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
    submissions: str | Path | Iterable[str | Path] | None = None,
    *,
    out: str | Path | None = None,
    feedback: bool = True,
    solutions: bool | None = None,
    keys_for_all: bool | None = None,
    attempt: str | None = None,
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

    The downloads in `folder/teacher/handed-in` are always graded too. With no `submissions`, the files of
    the last run are graded again, with its options wherever none is given now.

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
    record, results = load_record(folder), results_folder(folder, out)
    named = [submissions] if isinstance(submissions, str | PathLike) else submissions
    given = {
        "solutions": solutions,
        "keys_for_all": keys_for_all,
        "attempt": attempt,
        "overrides": remember_location(Path(overrides), folder) if overrides else None,
        "deadline": deadline,
        "timezone": timezone,
        "date_order": date_order,
        "encoding": encoding,
        "columns": columns,
        "aliases": aliases,
    }
    choices = settle_choices(folder, record, None if named is None else list(map(Path, named)), given)
    sources = choices.sources(folder)
    feedback = feedback and engine != "none"
    rule = _check_options(list(sources), choices.attempt, feedback, bool(solutions))
    solutions = choices.solutions and feedback
    check_private(folder, results)
    style = style_of(record, folder)
    pdfs = None
    if feedback:
        # The PDF libraries are slow to import, and a run with no feedback needs none of them.
        from varisheet.grader.results.feedback_pdfs import FeedbackPdfs

        pdfs = FeedbackPdfs(style, engine)
    inputs = inputs_fingerprints(folder, choices)
    overrides_files = [Path(overrides)] if overrides else choices.overrides_files(folder)
    decisions = read_decisions(overrides_files, record)

    progress("Grading", 0, 3)
    options = _read_options(record, choices, decisions, sources)
    collected = collect(list(sources), record, options)
    progress("Grading", 1, 3)
    follower = Follower(record, folder, look_into(results).noted(_FOLLOW_THROUGH))
    warnings = _unfit_exercises(record, follower, solutions)
    outcome = _assess(record, collected, Marker(record, follower), rule, decisions)
    outcome = replace(outcome, keys_for_all=choices.keys_for_all)
    outcome.warnings.extend(warnings)
    if later := later_record(folder, record):
        outcome.warnings.append(
            Message("issuing.record_outdated", path=record_path(folder), newest=later[0], students=later[1])
        )
    outcome.warnings.extend(lost_submissions(results, record, outcome.scripts))
    outcome.warnings.extend(unread_decisions(results, record, decisions.overrides))
    outcome.warnings.extend(_about_lateness(outcome, decisions, options))
    if overrides_files:
        count = sum(map(len, decisions.rows.values()))
        outcome.notes.append(Message("grading.overrides_applied", path=overrides_files, count=count))
    progress("Grading", 2, 3)

    if pdfs:
        pdfs.check_engine()
    with open_folder(results) as output:
        output.note(_FOLLOW_THROUGH, follower.memory())
        written = write_summaries(output, outcome, style.wording)
        output.write(PAGE_FILE, page_bytes(outcome, choices))
        output.note(INPUTS, inputs)
        lacks_marks = record.marking.follow_through and follower.faults
        output.note(UNFIT_EXERCISES, exercises_fingerprint(record, folder) if lacks_marks else None)
        if out is None:
            save_choices(folder, choices)
        removed = remove_outdated_feedback(output, outcome)
        progress("Grading", 3, 3)
        if pdfs:
            pdfs.write(output, outcome, follower.calculations if solutions else {}, progress)
        elif removed:
            outcome.notes.append(Message("grading.removed_feedback", count=removed))
        outcome.warnings.extend(output.warnings)
        if pdfs or output.warnings:  # the page shows these warnings too
            output.write(PAGE_FILE, page_bytes(outcome, choices))
    return _result(outcome, results, written["report.html"], feedback)


def _read_options(
    record: Record, choices: GradingChoices, decisions: Decisions, names: Mapping[Path, str]
) -> ReadOptions:
    return ReadOptions(
        choices.encoding,
        choices.columns,
        record.marking.deadline if choices.deadline is None else choices.deadline,
        choices.date_order,
        choices.timezone or record.marking.timezone,
        decisions.aliases | choices.aliases,
        decisions.extensions_by_student(),
        decisions.aliased_work,
        names,
    )


def _about_lateness(outcome: Outcome, decisions: Decisions, options: ReadOptions) -> Iterator[Message]:
    clock = read_clock(options.deadline, options.date_order, options.timezone)
    if not clock.deadline:
        if decisions.extensions:
            yield Message("grading.extension_without_deadline")
        return
    if idle := [id for id, until in decisions.extensions.items() if not clock.days_late(until)]:
        yield Message("grading.idle_extension", students=idle, deadline=options.deadline)
    untimed = [one.student.id for one in outcome.scripts if one.submission and not one.submission.time]
    if untimed and outcome.record.marking.late_penalty:
        yield Message("grading.untimed", count=len(untimed), students=untimed)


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
    record: Record, collected: Collected, marker: Marker, attempt: AttemptRule, decisions: Decisions
) -> Outcome:
    latecomers = {id for id, own in collected.submissions.items() if any(one.late for one in own)}
    adjuster = Adjuster(decisions, record.marking.late_penalty, latecomers)
    marked, columns = mark_class(record, collected.submissions, marker, attempt, adjuster)
    scripts = list(map(adjuster.adjusted, marked))
    statistics = problem_statistics(record, scripts, columns)
    items = [
        *review.keys_in_doubt(statistics),
        *review.submissions_in_doubt(collected.review),
        *review.outdated_aliases(decisions, collected.typed_at),
        *review.much_worse_replacements(scripts, record.max_points),
        *review.answers_in_doubt(record, scripts),
        *review.late_improvements(scripts),
        *review.late_answers_in_doubt(scripts),
        *review.answers_to_withdrawn_sheets(record, marked, marker),
        *review.outdated_overrides(scripts, decisions.overrides),
    ]
    items = [item for item in items if item.needs_points or item.code not in decisions.checked]
    items.sort(key=lambda item: item.kind == "hand")  # there are many, and all alike
    similar = [
        one for one in find_borrowed(marked, columns) if one.student_id not in collected.perhaps_not_theirs
    ]
    notes = [*collected.notes, *_attempt_notes(record, collected, attempt)]
    comparisons = compare_alternatives(record, scripts)
    notes += [
        Message("marking.harder", number=one.number, group=one.group, mean=one.mean, others=one.others)
        for one in comparisons
        if one.is_telling and one.mean < one.others
    ]
    return Outcome(
        record,
        scripts,
        columns,
        statistics,
        comparisons,
        items,
        similar,
        notes,
        [*less_than_the_class(decisions.below_the_class()), *lowered_for_all(marked, scripts)],
        collected.typed_at,
    )


def _attempt_notes(record: Record, collected: Collected, attempt: AttemptRule) -> Iterator[Message]:
    if repeated := [own for own in collected.submissions.values() if len(own) > 1]:
        mixed = any(len({one.late for one in own}) > 1 for own in repeated)
        is_priced = record.marking.late_penalty is not None
        yield Message(
            "grading.resubmitted_late" if mixed and not is_priced else "grading.resubmitted",
            count=len(repeated),
            rule=attempt,
        )
        if mixed and is_priced and attempt != "first":
            yield Message("grading.late_may_count")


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
            s.student.section,
            s.penalty.points,
            s.bonus.points,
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
