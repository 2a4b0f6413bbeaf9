"""Step 2: from a class list to the files that students get."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from flask import Blueprint, request
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import InputError
from varisheet.generator.issuing.volumes import volumes_of
from varisheet.generator.roster import id_key
from varisheet.generator.tables.columns import ROSTER_ROLES
from varisheet.ui.class_lists import Selection, lists_on_offer, usual_selection
from varisheet.ui.course import ROSTERS, Homework
from varisheet.ui.screens.compose import sheet_of
from varisheet.ui.showing import errors_at, go_to, homework_named, show, site
from varisheet.ui.uploads import dropped_files, keep, keep_download

screens = Blueprint("hand_out", __name__, url_prefix="/homework/<name>/hand-out")
NO_COLUMN = " "
"""Stands in a form for the empty header, which takes no column for a role. No cell is a space."""


@screens.route("", methods=["GET", "POST"])
def index(name: str) -> Response:
    homework = homework_named(name)
    if request.method == "POST":
        action = request.args.get("do", "")
        with errors_at(action):
            return _ACTIONS.get(action, _generate)(homework)
    selection, on_offer = _selection(homework)
    roster = None
    with errors_at("roster"):
        roster = selection.read() if selection.lists else None
    students = [one for one in homework.record.students if one.on_roster] if homework.is_issued else []
    listed, enrolled = (
        {id_key(one.id) for one in people} for people in (roster.people if roster else [], students)
    )
    return show(
        "hand_out",
        selection=selection,
        address=_address(selection),
        on_offer=on_offer,
        samples=selection.samples(),
        roster=roster,
        sections=list(dict.fromkeys(one.section for one in roster.people if one.section)) if roster else [],
        joining=len(listed - enrolled) if students else 0,
        leaving=len(enrolled - listed) if roster else 0,
        students=students,
        volumes=volumes_of(homework.record) if homework.is_issued else {},
        no_column=NO_COLUMN,
    )


def _selection(homework: Homework) -> tuple[Selection, list[str]]:
    """Take the choice of lists and columns from the address, or else the last one that is not yet used."""
    course, language = site().course, "en"
    with suppress(InputError):
        language = sheet_of(homework).settings.get("language", language)
    selection = usual_selection(course, homework, language)
    on_offer, chosen = lists_on_offer(course, selection), request.args
    if "chosen" in chosen:
        columns = {role: header.strip() for role in ROSTER_ROLES if (header := chosen.get(f"column-{role}"))}
        lists = [name for name in on_offer if name in chosen.getlist("list")]
        selection = Selection(course, language, lists, columns, chosen.get("encoding") or None)
        site().selections[homework.name] = homework.origin, selection
    elif (last := site().selections.get(homework.name)) and last[0] == homework.origin:
        selection = replace(last[1], lists=[name for name in last[1].lists if name in on_offer])
    return selection, on_offer


def _address(selection: Selection) -> dict[str, Any]:
    columns = {f"column-{role}": header or NO_COLUMN for role, header in selection.columns.items()}
    return {"chosen": 1, "list": selection.lists, "encoding": selection.encoding, **columns}


def _drop(homework: Homework) -> Response:
    course, (selection, _) = site().course, _selection(homework)
    folder = course.root / ROSTERS
    for name, file in dropped_files(tables_only=True):
        selection.add(course.relative(keep(file, folder / name, folder / "earlier", replaces=True)))
    return go_to(".index", **_address(selection))


def _generate(homework: Homework) -> Response:
    form, (selection, _) = request.form, _selection(homework)
    count = None if selection.lists else form.get("count", type=int)
    last = site().jobs.last.get(homework.name)
    # The teacher confirms one thing at a time, so what they have confirmed for this run still holds.
    confirmed = last.arguments if last and last.task == "generate" and "confirm" in form else {}
    site().jobs.start(
        homework.name,
        "generate",
        sheet=site().course.relative(sheet_of(homework).path),
        out=homework.name,
        roster=selection.lists or None,
        columns=selection.columns,
        encoding=selection.encoding,
        count=count or confirmed.get("count"),
        engine=form.get("engine") or confirmed.get("engine", "auto"),
        rename=confirmed.get("rename", {}) | ({form["old"]: form["new"]} if "old" in form else {}),
        recompute_keys=confirmed.get("recompute_keys") or form.get("confirm") == "keys",
    )
    return go_to(".index", **_address(selection))


def _pack_for_moodle(homework: Homework) -> Response:
    file = keep_download(homework.folder / "teacher")
    site().jobs.start(homework.name, "moodle_sheets", folder=homework.name, file=site().course.relative(file))
    return go_to(".index", _anchor="moodle")


def _write_question_bank(homework: Homework) -> Response:
    site().jobs.start(homework.name, "question_bank", folder=homework.name)
    return go_to(".index", _anchor="moodle")


_ACTIONS = {"drop": _drop, "generate": _generate, "moodle": _pack_for_moodle, "bank": _write_question_bank}
