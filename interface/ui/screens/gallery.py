"""Choosing an exercise: the library by topic, and the teacher's own."""

import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, abort, request
from markupsafe import Markup
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.model.library import library_files, list_exercises
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.ui.screens.compose import described, pages_of, sheet_of
from varisheet.ui.sheet_form import exercises_of
from varisheet.ui.sheet_text import SheetText
from varisheet.ui.showing import errors_at, go_to, homework_named, show, site, wording_of, words

screens = Blueprint("gallery", __name__, url_prefix="/homework/<name>/gallery")


class Card(NamedTuple):
    id: str
    topic: str
    title: Markup
    difficulty: int


@cache
def built_in_cards(language: str = "en") -> list[Card]:
    writer = HtmlWriter(wording_of(language))
    return [
        Card(one.id, one.topic, writer.line(parse_line(one.titles[language])), one.difficulty)
        for one in list_exercises()
    ]


@screens.route("", methods=["GET", "POST"])
def index(name: str) -> Response:
    sheet = sheet_of(homework := homework_named(name))
    pool = request.args.get("pool", type=int)
    if pool is not None and pool not in range(len(sheet.problems)):
        abort(404)
    if request.method == "POST":
        with errors_at("gallery"):
            if homework.is_issued:
                raise InputError("ui.locked")
            exercise = _offered(sheet, request.form["exercise"])
            if pool is None:
                sheet.with_new_problem(exercise).save()
            else:
                sheet.with_exercises(
                    pool, list(dict.fromkeys([*exercises_of(sheet.problems[pool]), exercise]))
                ).save()
            at = len(sheet.problems) if pool is None else pool
            return go_to("compose.index", _anchor=f"problem-{at + 1}")
    used = {one for problem in sheet.problems for one in exercises_of(problem)}
    return show("gallery", cards=built_in_cards(words().language), own=_own(sheet), used=used, pool=pool)


@screens.get("/own")
def own_card(name: str) -> Response:
    sheet = sheet_of(homework_named(name))
    exercise = _offered(sheet, request.args["exercise"])
    return show("own_card", exercise=exercise, reply=described(exercise, sheet, None, wait=True))


@screens.get("/look")
def look(name: str) -> Response:
    exercise = _offered(sheet_of(homework_named(name)), request.args["exercise"])
    title = next((card.title for card in built_in_cards(words().language) if card.id == exercise), exercise)
    return show("look", exercise=exercise, title=title, pool=request.args.get("pool", type=int))


@screens.get("/pages")
def pages(name: str) -> Response:
    sheet = sheet_of(homework_named(name))
    alone = sheet.with_pieces([]).with_new_problem(_offered(sheet, request.args["exercise"]))
    for key in ("partial_credit", "symbols"):  # they may name what only the sheet's own problems have
        alone = alone.with_setting([key], None)
    return pages_of(sheet.path, alone.text)


def _own(sheet: SheetText) -> list[str]:
    """List the teacher's exercises as this sheet file would name them."""
    course = site().course
    return [
        Path(os.path.relpath(course.root / one, sheet.path.parent)).as_posix()
        for one in course.own_exercises()
    ]


def _offered(sheet: SheetText, exercise: str) -> str:
    """Refuse any other file than those in the gallery, since an exercise is a program."""
    return exercise if exercise in library_files() or exercise in _own(sheet) else abort(404)
