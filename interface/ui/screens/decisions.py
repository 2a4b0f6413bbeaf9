"""Step 4, beyond the review list: one student's points and events, and all that has been decided."""

from collections.abc import Collection, Sequence

from flask import Blueprint, abort, request, url_for
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.words import header_key
from varisheet.generator.files.digests import digest
from varisheet.grader.marking.decisions import ALIAS, BONUS, CHECKED, EXTENSION, PENALTY
from varisheet.grader.marking.override_rows import EVERYONE, OverrideRow
from varisheet.grader.marking.overrides import less_than_the_class
from varisheet.grader.results.outcome import points_text
from varisheet.ui.course import Homework
from varisheet.ui.overrides_file import new_row
from varisheet.ui.results import Results
from varisheet.ui.screens.compose import sheet_of
from varisheet.ui.screens.grade import issued_homework, start_grading
from varisheet.ui.scripts import Answer, answers_of, exact_points
from varisheet.ui.showing import errors_at, go_to, show, site, words

screens = Blueprint("decisions", __name__, url_prefix="/homework/<name>")


def decide(
    homework: Homework, add: Sequence[OverrideRow], remove: Collection[OverrideRow], address: str
) -> None:
    """Change the overrides, so that the change can be undone and the screen at `address` shown again."""
    file = Results(homework).overrides
    try:
        site().undoable[homework.name].append((file.change(add, remove), address))
    except InputError as error:
        # The row that is at fault has not been written, so its place would mean nothing.
        if error.message.code == "marking.bad_points" and error.message.fields["typed"] in (
            row.points for row in add
        ):
            typed, label, most = (error.message.fields[name] for name in ("typed", "label", "most"))
            raise InputError("ui.bad_points", typed=typed, label=label, most=words().number(most)) from None
        raise


def rows_about(results: Results, row: OverrideRow) -> list[OverrideRow]:
    """Find the rows that a new one takes the place of."""
    if row.question in (ALIAS, CHECKED):
        alike = (one for one in results.overrides.rows if header_key(one.question) == row.question)
        return [one for one in alike if one.points == row.points]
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
                codes = set(form.getlist("delete"))
                if not (rows := [row for row in results.overrides.rows if row_code(row) in codes]):
                    raise InputError("ui.changed_meanwhile")
                decide(homework, [], rows, url_for(".index"))
            else:
                if not (points := form["points"].strip()):
                    raise InputError("ui.no_points")
                row = new_row(EVERYONE, form["question"], points, form["note"])
                decide(homework, [row], rows_about(results, row), url_for(".index"))
            start_grading(homework)
            return go_to(".index")
    below = []
    with errors_at("rows"):
        below = results.decisions.below_the_class()
    lower = {one.row for one in below if one.is_for_one_question}
    return show(
        "decisions",
        results=results,
        names={student.id: student.name for student in homework.record.students},
        answers=answers_of(homework.record.students[0], homework.record, results),
        warnings=list(less_than_the_class(below)),
        lower=[row for row in results.overrides.rows if row in lower],
        row_code=row_code,
        header_key=header_key,
    )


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
            _save(homework, one.id, rows, answers)
            return go_to(".student", id=one.id)
    shown = {subject: (own[-1].points, own[-1].note) if own else ("", "") for subject, own in rows.items()}
    if until := results.decisions.extensions.get(one.id):
        shown[EXTENSION] = f"{until:%Y-%m-%d %H:%M}", shown[EXTENSION][1]
    if len(results.decisions.bonuses.get(one.id, {})) > 1:
        bonus = results.decisions.bonus_of(one.id)
        shown[BONUS] = points_text(bonus.points), bonus.note
    return show("student", results=results, student=one, answers=answers, shown=shown)


def _save(
    homework: Homework, student: str, rows: dict[str, list[OverrideRow]], answers: dict[str, Answer]
) -> None:
    """Write the fields that differ from what the screen showed, and leave all other rows alone."""
    form, add, remove = request.form, [], list[OverrideRow]()
    for subject, own in rows.items():
        fields = (f"points-{subject}", f"note-{subject}")
        # An extension has two fields of one name: its day and its time.
        points, note = (" ".join(form.getlist(field)).strip() for field in fields)
        if [points, note] == [form.get(f"shown-{field}", "").strip() for field in fields]:
            continue
        remove += own
        if (answer := answers.get(subject)) and (points or note):
            add.append(new_row(student, subject, exact_points(points, answer.question), note, answer.typed))
        elif points:
            add.append(new_row(student, subject, points, note))
    if add or remove:
        decide(homework, add, remove, url_for(".student", id=student))
        start_grading(homework)
