"""Step 1: the sheet file as a form, with its pages beside it."""

from pathlib import Path
from typing import Any

from flask import Blueprint, abort, g, jsonify, request
from markupsafe import escape
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.digests import digest
from varisheet.ui import sheet_form
from varisheet.ui.course import Homework
from varisheet.ui.descriptions import Description
from varisheet.ui.file_cache import cached, stamp
from varisheet.ui.sheet_text import SheetText
from varisheet.ui.showing import errors_at, homework_named, said, show, site, words
from varisheet.ui.worker.replies import Reply, without_place

screens = Blueprint("compose", __name__, url_prefix="/homework/<name>/compose")
_SAMPLE_STUDENTS = 12


def sheet_of(homework: Homework) -> SheetText:
    if homework.sheet is None:
        raise InputError("ui.no_sheet_file", folder=homework.name)
    return cached(SheetText.read, homework.sheet)


def described(reference: str, sheet: SheetText, slot: int | None, wait: bool) -> Reply | None:
    """Describe an exercise in the page's language. Unless we may `wait`, only if that was done before."""
    arguments: dict[str, Any] = {
        "reference": reference,
        "base": site().course.relative(sheet.path.parent),
        "language": words().language,
        "notation": sheet.settings.get("notation"),
        "sheets_language": sheet.settings.get("language", "en"),
        "slot": slot,
    }
    key = (*arguments.values(), stamp(sheet.path.parent / reference))
    if wait and key not in site().descriptions:
        reply = site().previewer.run("describe", arguments)
        if reply.error:
            return reply
        site().descriptions[key] = reply
    return site().descriptions.get(key)


def pages_of(path: Path, text: str, issued: Homework | None = None) -> Response:
    """Show a sample student's sheet and key."""
    number = request.args.get("student", 0, int) % _SAMPLE_STUDENTS
    arguments = {
        "path": site().course.relative(path),
        "text": text,
        "issued": issued and issued.name,
        "number": number,
    }
    return show("pages", reply=site().previewer.run("preview", arguments))


@screens.get("")
def index(name: str) -> Response:
    sheet = sheet_of(homework_named(name))
    problems = [_problem(sheet, at, wait=False) for at in range(len(sheet.problems))]
    return show("compose", sheet=sheet, problems=problems, form=sheet_form, version=digest(sheet.text))


@screens.get("/version")
def version(name: str) -> Response:
    """Let the screen see that an editor has changed the file."""
    return jsonify(digest(sheet_of(homework_named(name)).text))


@screens.get("/problem/<int:at>")
def problem(name: str, at: int) -> Response:
    sheet = sheet_of(homework_named(name))
    if at >= len(sheet.problems):
        abort(404)
    return show("problem", problem=_problem(sheet, at, wait=True), count=len(sheet.problems), form=sheet_form)


@screens.get("/pages")
def pages(name: str) -> Response:
    sheet = sheet_of(homework := homework_named(name))
    return pages_of(sheet.path, sheet.text, homework if homework.is_issued else None)


@screens.post("")
def save(name: str) -> Response:
    homework = homework_named(name)
    with errors_at("form"):
        before = sheet_of(homework)
        sheet_form.changed(before, request.form, homework.is_issued).save()
        return jsonify(error="", before=digest(before.text), after=digest(sheet_of(homework).text))
    return jsonify(error=said(without_place(g.errors["form"])))


def _problem(sheet: SheetText, at: int, wait: bool) -> dict[str, Any]:
    entry = sheet.problems[at]
    replies = {one: described(one, sheet, at, wait) for one in sheet_form.exercises_of(entry)}
    known = {
        one: Description.model_validate(reply.facts)
        for one, reply in replies.items()
        if reply and reply.facts
    }
    return {
        "at": at,
        "entry": entry,
        "exercises": {one: known[one].title if one in known else escape(one) for one in replies},
        "is_loaded": all(replies.values()),
        "errors": [reply.error.text for reply in replies.values() if reply and reply.error],
        "parts": known,
        "whole": Description.joined(known.values()),
    }
