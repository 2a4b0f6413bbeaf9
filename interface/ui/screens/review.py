"""Step 4: the review list, one item at a time."""

from flask import Blueprint, redirect, request, url_for
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.words import shorten
from varisheet.generator.record.schema import Record
from varisheet.grader.marking.decisions import ALIAS, CHECKED, EXTENSION
from varisheet.grader.marking.override_rows import EVERYONE, OverrideRow
from varisheet.grader.results.for_the_page import PageItem
from varisheet.grader.submissions.people import NOBODY
from varisheet.ui.course import Homework
from varisheet.ui.overrides_file import new_row
from varisheet.ui.results import Results
from varisheet.ui.screens.decisions import decide, rows_about
from varisheet.ui.screens.files import work_in
from varisheet.ui.screens.grade import issued_homework, start_grading
from varisheet.ui.scripts import answers_of, exact_points
from varisheet.ui.showing import errors_at, go_to, said, show, site

screens = Blueprint("review", __name__, url_prefix="/homework/<name>/review")
_LISTED_BEFORE, _LISTED = 4, 14


@screens.route("", methods=["GET", "POST"])
def index(name: str) -> Response:
    homework = issued_homework(name)
    results, code = Results(homework), request.args.get("item", "")
    if request.method == "POST":
        with errors_at("item"):
            if not (item := next((one for one in results.items if one.code == code), None)):
                raise InputError("ui.item_gone")
            if "is_open" in request.form and item not in results.open_items:
                raise InputError("ui.settled_meanwhile")
            if item.kind != "submission" and results.has_new_owners:
                raise InputError("results.other_inputs", folder=results.folder)
            row = _decision(item, homework.record)
            decide(homework, [row], rows_about(results, row), url_for(".index", item=code))
            return _after(item, homework)
    waiting = results.open_items
    item = next((one for one in results.items if one.code == code), waiting[0] if waiting else None)
    if item and item.kind != "submission" and results.has_new_owners:
        item = None  # until the class is graded again
        last = site().jobs.last.get(name)
        if not (site().jobs.is_running(name) or (last and last.reply and last.reply.error)):
            start_grading(homework)
    at = results.items.index(item) if item else 0
    students = {student.id: student for student in homework.record.students}
    student = students.get(item.student_id) if item else None
    start = max(0, min(at - _LISTED_BEFORE, len(results.items) - _LISTED))
    return show(
        "review",
        results=results,
        item=item,
        at=at,
        listed=results.items[start : start + _LISTED],
        waiting={one.code for one in waiting},
        students=students,
        student=student,
        answers=answers_of(student, homework.record, results) if student else {},
        work=item and work_in(item.source["en"], homework),
    )


@screens.post("/undo")
def undo(name: str) -> Response:
    homework = issued_homework(name)
    if not (changes := site().undoable[name]):
        return go_to(".index")
    change, address = changes.pop()
    results = Results(homework)
    results.overrides.undo(change)
    if not any(item.code in address for item in results.items):  # it was graded since, and has left the list
        start_grading(homework)
    return redirect(address, 303)


def _decision(item: PageItem, record: Record) -> OverrideRow:
    form = request.form
    action = form["action"]
    if action == "points" or action.endswith("%"):
        if not (points := form["points"].strip() if action == "points" else action):
            raise InputError("ui.no_points")
        student = next(one for one in record.students if one.id == item.student_id)
        points = exact_points(points, record.questions_on(student.variants)[item.question])
        return new_row(item.student_id, item.question, points, form["note"], item.typed)
    if action in ("assign", "leave_out") and item.alias:
        if not (owner := NOBODY if action == "leave_out" else form["student"]):
            raise InputError("ui.no_student")
        return new_row(owner, ALIAS, item.alias, typed=item.work)
    if action == "withdraw":
        return new_row(EVERYONE, item.question, "100%")
    if action == "extend":
        return new_row(item.student_id, EXTENSION, item.time)
    about = " ".join(filter(None, (item.question, said(item.source))))
    return new_row(item.student_id, CHECKED, item.code, shorten(f"{about}: {said(item.message)}", 200))


def _after(settled: PageItem, homework: Homework) -> Response:
    """Go on to the next item that waits. Grade again after the last, and once work has new owners."""
    results = Results(homework)
    codes = [one.code for one in results.items]
    waiting = [one for one in results.open_items if one.code != settled.code]
    later = set(codes[codes.index(settled.code) :]) if settled.code in codes else set()
    item = next((one for one in waiting if one.code in later), waiting[0] if waiting else None)
    if item is None or (item.kind != "submission" and results.has_new_owners):
        start_grading(homework)
    return go_to(".index", item=item and item.code)
