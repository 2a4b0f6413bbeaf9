"""The list of a course's homeworks, and what belongs to no one screen."""

from contextlib import suppress
from dataclasses import replace

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import InputError
from varisheet.ui.course import Homework
from varisheet.ui.file_cache import cached
from varisheet.ui.sheet_text import SheetText
from varisheet.ui.showing import LANGUAGE_COOKIE, errors_at, go_to, homework_named, show, site, words

screens = Blueprint("home", __name__)
_YEAR_SECONDS = 365 * 24 * 3600


@screens.route("/", methods=["GET", "POST"])
def index() -> Response:
    homeworks = site().course.homeworks()
    if request.method == "POST":
        with errors_at("new"):
            if "sample" not in request.form:
                return _start(_like_the_last(list(homeworks.values())), request.form["title"])
            if not homeworks:
                site().jobs.start("", "sample", language=words().language)
            return go_to(".index")
    return show("home", homeworks=homeworks)


@screens.post("/homework/<name>/copy")
def copy(name: str) -> Response:
    sheet = SheetText.read(homework_named(name).sheet or abort(404))
    # With one seed, both would give each student the same numbers. An old deadline would make all work late.
    for key in ("seed", "deadline", "due"):
        sheet = sheet.with_setting([key], None)
    return _start(sheet, request.form["title"])


@screens.post("/homework/<name>/put-away")
def put_away(name: str) -> Response:
    if site().jobs.is_running(name) or site().jobs.is_running(""):
        raise InputError("ui.busy")
    site().course.put_away(homework_named(name))
    for by_homework in (site().jobs.last, site().undoable, site().selections):
        by_homework.pop(name, None)
    return go_to(".index")


@screens.get("/progress")
def progress() -> Response:
    job = site().jobs.last.get(request.args.get("of", ""))
    if job is None or job.reply:
        return jsonify(is_running=False)
    stage = words().phrases.get(f"stage.{job.stage}") or words()(f"job.{job.task}")
    return jsonify(is_running=True, stage=stage, done=job.done, total=job.total)


@screens.post("/language")
def choose_language() -> Response:
    back = request.referrer or ""
    response = redirect(back if back.startswith(request.root_url) else url_for(".index"), 303)
    response.set_cookie(LANGUAGE_COOKIE, request.form["language"][:2], _YEAR_SECONDS, samesite="Strict")
    return response


def _like_the_last(homeworks: list[Homework]) -> SheetText:
    """Start a sheet with the settings that a course's homeworks have in common."""
    settings = {"language": words().language}
    for path in (one.sheet for one in homeworks if one.sheet and not site().course.is_sample(one.sheet)):
        with suppress(InputError):
            earlier = cached(SheetText.read, path).settings
            settings = {
                key: earlier[key] for key in ("course", "language", "paper", "timezone") if key in earlier
            }
    sheet = SheetText(site().course.root / "new.toml", 'title = ""\n')
    for key, value in settings.items():
        sheet = sheet.with_setting([key], value)
    return sheet


def _start(sheet: SheetText, title: str) -> Response:
    if not (title := " ".join(title.split())):
        raise InputError("ui.no_title")
    path = site().course.new_sheet_path(title)
    replace(sheet, path=path).with_setting(["title"], title).save()
    return go_to("compose.index", name=path.stem)
