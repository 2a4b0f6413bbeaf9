"""`totals`: from the results of several homeworks to one table, and to the course system's gradebook."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.rounding import as_fraction
from varisheet.generator.files.output_folder import open_folder
from varisheet.generator.output.writers.style import style_of
from varisheet.generator.record.store import load_record
from varisheet.grader.course.gradebook import Gradebook, points_still_missing
from varisheet.grader.results.result_folder import check_private, outdated_results, results_folder
from varisheet.grader.results.stored_grades import Grade, doubted_submissions, read_grades
from varisheet.grader.term.enrolment import Member, join_classes
from varisheet.grader.term.rules import checked_rules, column_names, note_rules
from varisheet.grader.term.sums import Score, StudentTotal, add_up
from varisheet.grader.term.tables import totals_csv, totals_workbook


@dataclass(frozen=True)
class TotalsResult:
    students: list[StudentTotal]
    table: Path
    workbook: Path
    gradebook: Path | None
    notes: list[Message]
    warnings: list[Message]


class _Homework:
    def __init__(self, folder: Path) -> None:
        self.folder, self.results = folder, results_folder(folder, None)
        self.record = load_record(folder)
        if not (self.results / "grades.csv").exists():
            raise InputError("totals.not_graded", folder=folder)
        self.grades = read_grades(self.results, self.record)
        self.doubted = doubted_submissions(self.results, self.record)

    def score(self, student: str | None, weight: float) -> Score:
        grade = self.grades.get(student or "")
        most = grade.max_points if grade else self.record.max_points
        return Score(grade.points if grade else None, most, as_fraction(weight))

    def warnings(self) -> Iterator[Message]:
        yield from outdated_results(self.folder, self.results, self.record)
        yield from points_still_missing(self.results, self.record)
        if self.doubted:
            yield Message("totals.submissions_in_doubt", count=len(self.doubted))
        if edited := [id for id, grade in self.grades.items() if not grade.adds_up]:
            yield Message("course.not_adding_up", students=edited)


def totals(
    folders: str | Path | Iterable[str | Path],
    *,
    out: str | Path,
    weights: Mapping[str, float] | None = None,
    drop_lowest: int = 0,
    pass_mark: float | None = None,
    gradebook: str | Path | None = None,
    assignment: str | None = None,
    aliases: Mapping[str, str] | None = None,
) -> TotalsResult:
    r"""Add up the grades of the output `folders`, into the CSV file `out` and a workbook beside it.

    `weights`, such as {"hw2": 2}, multiply a homework's points. `drop_lowest` leaves out so many of each
    student's lowest percentages, and `pass_mark` is the least percentage that passes. A copy of `gradebook`,
    a Moodle grading worksheet or a Canvas gradebook with the column `assignment`, is filled in with the
    totals. `aliases`, such as {"A101": "B900"}, join two ids of one student.

    >>> import pathlib, varisheet
    >>> _ = pathlib.Path("hw.toml").write_text('title = "Discs"\nproblem = [{exercise = "disc-solid"}]')
    >>> for folder in ("hw1", "hw2"):
    ...     _ = varisheet.generate("hw.toml", out=folder, count=1, engine="none")
    ...     _ = varisheet.grade(folder, f"{folder}/teacher/answers.csv", feedback=False)
    >>> result = varisheet.totals(["hw1", "hw2"], out="totals.csv", pass_mark=50)
    >>> [(row.student_id, float(row.percent), row.passed) for row in result.students]
    [('001', 100.0, True)]
    """
    paths = column_names(list(map(Path, [folders] if isinstance(folders, str | PathLike) else folders)))
    rules = checked_rules(paths, weights or {}, drop_lowest, pass_mark, aliases or {})
    if Path(out).suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("totals.bad_out", path=out)
    table = Path(out).with_suffix(".csv")
    for folder in paths.values():
        check_private(folder, table)
    homeworks = {name: _Homework(folder) for name, folder in paths.items()}
    warnings = [
        Message("base.at", place=name, cause=warning)
        for name, one in homeworks.items()
        for warning in one.warnings()
    ]
    everyone = join_classes({name: one.record for name, one in homeworks.items()}, rules.aliases, warnings)
    counted = (member for member in everyone if any(map(rules.weights.get, member.ids)))
    members = [member for member in counted if member.student.on_roster or _has_work(member, homeworks)]
    if not members:
        raise InputError("totals.nothing_counts")
    least = None if pass_mark is None else as_fraction(pass_mark)
    rows = []
    for student, own_ids in members:
        scores = {name: one.score(own_ids.get(name), rules.weights[name]) for name, one in homeworks.items()}
        rows.append(add_up(student, scores, drop_lowest, least))
    for name in filter(rules.weights.get, homeworks):
        if lacking := [row.student_id for row in rows if row.homeworks[name] is None]:
            warnings.append(Message("totals.no_sheet", homework=name, students=lacking))
    ids = {id for member in everyone for id in member.ids.values()}
    *_, last = homeworks.values()

    book = None
    if gradebook:
        term = last.record.model_copy(
            update={"students": [one.student for one in members], "title": table.stem}
        )
        book = Gradebook(Path(gradebook), term, assignment, None)
        grades = {
            row.student_id: Grade(row.points, row.max_points, _has_work(member, homeworks))
            for row, member in zip(rows, members, strict=True)
        }
        for_rows = {typed: id for typed, id in rules.aliases.items() if typed not in ids}
        doubted = _in_doubt(members, homeworks)
        cells = book.fill(grades, doubted, for_rows, warnings, given_zero="totals.given_zero")
    else:
        warnings += [
            Message("totals.unused_alias", old=old, new=new)
            for old, new in rules.aliases.items()
            if not {old, new} <= ids
        ]
    with open_folder(table.parent) as output:
        written = output.write(table.name, totals_csv(rows))
        wording = style_of(last.record, last.folder).wording
        workbook = output.write(table.with_suffix(".xlsx").name, totals_workbook(rows, wording))
        note_rules(output, table.name, rules)
    warnings += output.warnings
    if not (book and gradebook):
        return TotalsResult(rows, written, workbook, None, [], warnings)
    export = book.write(table.with_name(f"{Path(gradebook).stem}-filled.csv"), cells, warnings)
    return TotalsResult(rows, written, workbook, export.path, export.notes, export.warnings)


def _has_work(member: Member, homeworks: Mapping[str, _Homework]) -> bool:
    grades = (homeworks[name].grades.get(id) for name, id in member.ids.items())
    return any(grade and grade.submitted for grade in grades)


def _in_doubt(members: list[Member], homeworks: Mapping[str, _Homework]) -> list[list[str]]:
    """List the possible owners of each submission under review, by the ids that they have in the totals."""
    ids = {(name, id): member.student.id for member in members for name, id in member.ids.items()}
    return [
        [ids.get((name, id), "") for id in owners]
        for name, one in homeworks.items()
        for owners in one.doubted
    ]
