"""Step 4, beyond the review list: one student's points and events, and all that has been decided."""

from collections.abc import Collection, Sequence

from flask import Blueprint, abort, request, url_for
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.words import header_key
from varisheet.generator.files.digests import digest
from varisheet.grader.marking.decisions import ALIAS, BONUS, CHECKED, EXTENSION, PENALTY
from varisheet.grader.marking.override_rows import EVERYONE, OverrideRow
from varisheet.ui.course import Homework
from varisheet.ui.overrides_file import new_row
from varisheet.ui.results import Results
from varisheet.ui.screens.compose import sheet_of
from varisheet.ui.screens.grade import issued_homework, start_grading
from varisheet.ui.scripts import answers_of
from varisheet.ui.showing import errors_at, go_to, show, site

screens = Blueprint("decisions", __name__, url_prefix="/homework/<name>")


def decide(
    homework: Homework, add: Sequence[OverrideRow], remove: Collection[OverrideRow], address: str
) -> None:
    """Change the overrides, so that the change can be undone and the screen at `address` shown again."""
    file = Results(homework).overrides
    try:
        site().undoable[homework.name].append((file.change(add, remove), address))
    except InputError as error:
        if error.message.code == "marking.bad_points" and any(
            row.points == error.message.fields["typed"] for row in add
        ):
            raise InputError("ui.bad_points", **error.message.fields) from None
        raise


def rows_about(results: Results, row: OverrideRow) -> list[OverrideRow]:
    """Find the rows that a new one takes the place of."""
    if row.question in (ALIAS, CHECKED):
        return [one for one in results.overrides.rows if (header_key(one.question), one.points) == row[1:3]]
    return results.decisions.rows.get((row.student, row.question), [])


def row_code(row: OverrideRow) -> str:
    """Name a row by what it says too, since an editor may have moved it."""
    return digest(ascii(row))


@screens.route("/decisions", methods=["GET", "POST"])
def index(name: str) -> Response:
    homework = issued_homework(name)
    results, form = Results(homework), request.form
    if request.method == "POST":
        with errors_at(request.args.get("do", "")):
            if "delete" in form:
                if not (rows := [row for row in results.overrides.rows if row_code(row) == form["delete"]]):
                    raise InputError("ui.changed_meanwhile")
                decide(homework, [], rows, url_for(".index"))
            else:
                if not (points := form["points"].strip()):
                    raise InputError("ui.no_points")
                row = new_row(EVERYONE, form["question"], points, form["note"])
                decide(
                    homework,
                    [row],
                    [] if row.question == BONUS else rows_about(results, row),
                    url_for(".index"),
                )
            start_grading(homework)
            return go_to(".index")
    with errors_at("rows"):
        _ = results.decisions
    names = {student.id: student.name for student in homework.record.students}
    return show("decisions", results=results, names=names, row_code=row_code, header_key=header_key)


@screens.route("/student", methods=["GET", "POST"])
def student(name: str) -> Response:
    homework = issued_homework(name)
    record, results = homework.record, Results(homework)
    one = next((one for one in record.students if one.id == request.args.get("id")), None) or abort(404)
    answers = answers_of(one, record, results)
    rows = {
        subject: results.decisions.rows.get((one.id, subject), [])
        for subject in (*answers, BONUS, EXTENSION, PENALTY)
    }
    if request.method == "POST" and "redraw" in request.form:
        with errors_at("student"):
            sheet = site().course.relative(sheet_of(homework).path)
            site().jobs.start(name, "generate", sheet=sheet, out=name, redraw=[one.id])
            return go_to("hand_out.index")
    elif request.method == "POST":
        with errors_at("student"):
            _save(homework, one.id, rows, {label: answer.typed for label, answer in answers.items()})
            return go_to(".student", id=one.id)
    shown = {subject: own[-1][2:4] if own else ("", "") for subject, own in rows.items()}
    if until := results.decisions.extensions.get(one.id):
        shown[EXTENSION] = f"{until:%Y-%m-%dT%H:%M}", shown[EXTENSION][1]
    return show("student", results=results, student=one, answers=answers, shown=shown)


def _save(
    homework: Homework, student: str, rows: dict[str, list[OverrideRow]], typed: dict[str, str]
) -> None:
    """Write the fields that differ from what the screen showed, and leave all other rows alone."""
    form, add, remove = request.form, [], list[OverrideRow]()
    for subject, own in rows.items():
        points, note = (form.get(f"{field}-{subject}", "").strip() for field in ("points", "note"))
        if [points, note] != [
            form.get(f"shown-{field}-{subject}", "").strip() for field in ("points", "note")
        ]:
            remove += own[-1:] if subject == BONUS else own  # bonuses add up, and the field shows the last
            if points or (note and subject in typed):
                value = points.replace("T", " ") if subject == EXTENSION else points
                add.append(new_row(student, subject, value, note, typed.get(subject, "")))
    if add or remove:
        decide(homework, add, remove, url_for(".student", id=student))
        start_grading(homework)
