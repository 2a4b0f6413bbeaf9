"""Step 3: the downloads that are kept with a homework, and how they were read."""

from pathlib import Path

from flask import Blueprint, request
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import InputError
from varisheet.grader.results.last_grading import load_choices, located, save_choices
from varisheet.grader.submissions.uploads import kept_files, kept_folder
from varisheet.ui.course import Homework
from varisheet.ui.results import Results
from varisheet.ui.showing import errors_at, go_to, homework_named, show, site
from varisheet.ui.uploads import dropped_files, keep, set_aside

screens = Blueprint("grade", __name__, url_prefix="/homework/<name>/grade")
_ROLES = ("id", "name", "email", "time", "code")


def issued_homework(name: str) -> Homework:
    if not (homework := homework_named(name)).is_issued:
        raise InputError("record.missing", folder=homework.name)
    return homework


def start_grading(homework: Homework) -> None:
    """Grade after a change. If another kind of job is running, the screens show that the marks are old."""
    jobs = site().jobs
    if (last := jobs.last.get(homework.name)) and last.task == "grade" and last.repeat():
        return
    if not jobs.is_running(homework.name) and Results(homework).has_work:
        jobs.start(homework.name, "grade", folder=homework.name)


@screens.route("", methods=["GET", "POST"])
def index(name: str) -> Response:
    homework = issued_homework(name)
    if request.method == "POST":
        action = request.args.get("do", "")
        with errors_at(action):
            _ACTIONS.get(action, _check_for_work)(homework)
            start_grading(homework)
            back = request.args.get("back")
            return go_to(f"{back}.index" if back in ("review", "give_back") else ".index")
    results, kept = Results(homework), kept_folder(homework.folder)
    return show(
        "grade",
        results=results,
        kept={path.relative_to(kept).as_posix(): path for path in kept_files(homework.folder)},
        named={name: located(one, homework.folder) for name, one in results.choices.submissions.items()},
        roles=list(dict.fromkeys([*_ROLES, *homework.record.typed_labels, *results.choices.columns])),
    )


def _check_for_work(homework: Homework) -> None:
    if not Results(homework).has_work:
        raise InputError("grading.nothing_to_grade")
    _refuse_while_busy(homework)


def _removed(homework: Homework) -> Path:
    return homework.folder / "teacher" / "removed"


def _drop(homework: Homework) -> None:
    if not (files := dropped_files(tables_only=False)):
        raise InputError("ui.no_file")
    for name, file in files:
        keep(file, kept_folder(homework.folder) / name, _removed(homework), replaces=False)


def _remove(homework: Homework) -> None:
    _refuse_while_busy(homework)
    for path in kept_files(homework.folder):
        if path.relative_to(kept_folder(homework.folder)).as_posix() == request.form.get("kept"):
            set_aside(path, _removed(homework))
    choices = load_choices(homework.folder)
    if choices.submissions.pop(request.form.get("named", ""), None):
        save_choices(homework.folder, choices)


def _choose(homework: Homework) -> None:
    _refuse_while_busy(homework)
    form, choices = request.form, load_choices(homework.folder)
    choices.attempt = form["attempt"]
    for option in ("date_order", "encoding", "deadline", "timezone"):
        setattr(choices, option, form.get(option, "").strip() or None)
    typed = {
        key.removeprefix("column-"): text.strip() for key, text in form.items() if key.startswith("column-")
    }
    # An empty header, which only the terminal can give, says to take no column.
    choices.columns = {role: text for role, text in typed.items() if text or choices.columns.get(role) == ""}
    choices.overrides = choices.overrides if "overrides" in form else None
    choices.aliases = {typed: id for typed, id in choices.aliases.items() if typed in form.getlist("alias")}
    save_choices(homework.folder, choices)


def _choose_date_order(homework: Homework) -> None:
    _refuse_while_busy(homework)
    choices = load_choices(homework.folder)
    choices.date_order = request.form["date_order"]
    save_choices(homework.folder, choices)


def _refuse_while_busy(homework: Homework) -> None:
    """A run reads the files as it goes, and ends by noting the choices that it began with."""
    if site().jobs.is_running(homework.name):
        raise InputError("ui.busy")


_ACTIONS = {"drop": _drop, "remove": _remove, "choose": _choose, "date_order": _choose_date_order}
