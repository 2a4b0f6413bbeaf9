"""The small forms of the Compose step: what each shows of a sheet file, and what it writes there."""

import datetime
import re
from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from typing import Any

from werkzeug.datastructures import MultiDict

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.words import shorten
from varisheet.generator.model.structure_names import option_name
from varisheet.ui.sheet_text import SheetText

Form = MultiDict[str, str]
_NUMBER = re.compile(r"[-+]?([0-9]{1,15}([.,][0-9]{0,15})?|[.,][0-9]{1,15})([eE][-+]?[0-9]{1,2})?")
_GAP_IN_THOUSANDS = re.compile(r"(?<=[0-9])\s(?=[0-9]{3}\b)")
_TEXTS = (
    "title",
    "course",
    "due",
    "timezone",
    "instructions",
    "submit",
    "language",
    "paper",
    "layout",
    "key",
)
_PERCENTAGES = ("tolerance", "follow_through")
_RANGE_PARTS = ("min", "max", "step")
_PENALTY_PARTS = ("once", "per_day", "at_most")


def typed_number(text: str, scale: int = 0) -> int | float | None:
    """Read a number with either decimal mark, times ten to the power of `scale`. None for an empty field."""
    if not (text := _GAP_IN_THOUSANDS.sub("", text.strip()).replace("−", "-")):
        return None
    if not _NUMBER.fullmatch(text):
        raise InputError("ui.not_a_number", text=shorten(text))
    number = Decimal(text.replace(",", ".")).scaleb(scale)
    return int(number) if number == int(number) and abs(number) < 10**15 else float(number)


def shown_number(value: Any, scale: int = 0) -> str:
    """Spell a setting for its field. One that is no plain number gives ""."""
    return f"{Decimal(str(value)).scaleb(scale).normalize():f}" if isinstance(value, int | float) else ""


def shown_deadline(written: Any) -> tuple[str, str]:
    """Split a deadline into its day and its time, which may be empty."""
    if not written:
        return "", ""
    moment = datetime.datetime.fromisoformat(str(written))
    return moment.date().isoformat(), f"{moment:%H:%M}" if ":" in str(written) else ""


def shown_penalty(written: Any) -> dict[str, str]:
    parts = written if isinstance(written, dict) else {"once": written}
    return {name: shown_number(parts.get(name), 2) for name in _PENALTY_PARTS}


def shown_range(written: Any) -> dict[str, str]:
    parts = written if isinstance(written, dict) else {"min": written, "max": written}
    return {
        name: own if isinstance(own := parts.get(name), str) else shown_number(own) for name in _RANGE_PARTS
    }


def picked_options(written: Any, options: Collection[str]) -> list[str]:
    if written is None:
        return list(options)
    return [
        one if one in options else option_name(one)
        for one in (written if isinstance(written, list) else [written])
    ]


def exercises_of(problem: Mapping[str, Any]) -> list[str]:
    return problem.get("pool") or [problem.get("exercise", "")]


def asked_names(problem: Mapping[str, Any], usual: list[str]) -> list[str]:
    with_kind = [name for name, answer in problem.get("answers", {}).items() if "kind" in answer]
    return list(dict.fromkeys([*problem.get("ask", usual), *with_kind]))


def changed(sheet: SheetText, form: Form, is_issued: bool) -> SheetText:
    """Apply one form. A homework that `is_issued` keeps its problems, questions and ranges."""
    setting = form.get("setting", "")
    if "problem" not in form:
        return sheet.with_setting([setting], _sheet_value(setting, form, sheet.settings.get(setting)))
    index = form.get("problem", -1, int)
    # Problems go by their number, so the page must not be older than a change to their order.
    if index not in range(len(sheet.problems)) or exercises_of(sheet.problems[index]) != form.getlist(
        "exercises"
    ):
        raise InputError("ui.changed_meanwhile")
    if setting == "points":
        return sheet.with_setting(["points"], typed_number(form["value"]), index)
    if setting == "question" and is_issued:
        return sheet.with_setting(["answers", form["name"], "points"], typed_number(form["points"]), index)
    if is_issued or setting not in _OF_A_PROBLEM:
        raise InputError("ui.locked")
    return _OF_A_PROBLEM[setting](sheet, index, form)


def _sheet_value(setting: str, form: Form, old: Any) -> Any:
    if setting in _TEXTS:
        return form["value"].replace("\r\n", "\n").strip() or None
    if setting in _PERCENTAGES:
        return _share(form["value"])
    if setting == "deadline":
        return _deadline(form["day"], form["time"], old)
    if setting == "late_penalty":
        parts = {name: share for name in _PENALTY_PARTS if (share := _share(form[name])) is not None}
        return parts["once"] if list(parts) == ["once"] else parts or None
    raise InputError("ui.changed_meanwhile")


def _share(percent: str) -> float | None:
    share = typed_number(percent.strip().removesuffix("%"), -2)
    if share is not None and not 0 <= share <= 1:
        raise InputError("ui.not_a_percentage", text=shorten(percent))
    return share


def _deadline(day: str, time: str, old: Any) -> datetime.date | None:
    """Read the two fields. An offset from UTC has no field, and is kept."""
    if not (day or time):
        return None
    zone = datetime.datetime.fromisoformat(str(old)).tzinfo if old else None
    try:
        if not (time or zone):
            return datetime.date.fromisoformat(day)
        return datetime.datetime.fromisoformat(f"{day} {time or '23:59:59'}").replace(tzinfo=zone)
    except ValueError:
        raise InputError("ui.no_day") from None


def _question(sheet: SheetText, index: int, form: Form) -> SheetText:
    problem, name, usual = sheet.problems[index], form["name"], form.getlist("usual")
    answer = dict(problem.get("answers", {}).get(name, {}))
    is_by_hand = answer.get("kind") == "hand"
    ask = [one for one in problem.get("ask", usual) if one != name or "asked" in form]
    if "asked" in form and name not in ask and not is_by_hand:
        ask.append(name)
    if not ask:
        raise InputError("ui.asks_nothing")
    answer["points"] = typed_number(form["points"])
    if "kind" in form:
        answer["kind"] = "formula" if form["kind"] == "formula" else None
    answer = {key: value for key, value in answer.items() if value is not None and "asked" in form}
    sheet = sheet.with_setting(["answers", name], answer or None, index)
    return sheet.with_setting(["ask"], None if set(ask) == set(usual) else ask, index)


def _by_hand(sheet: SheetText, index: int, form: Form) -> SheetText:
    if not (text := form["value"].strip()):
        raise InputError("ui.no_text")
    taken = sheet.problems[index].get("answers", {})
    name = next(name for number in range(1, len(taken) + 2) if (name := f"by_hand_{number}") not in taken)
    return sheet.with_setting(["answers", name], {"kind": "hand", "text": text}, index)


def _range(sheet: SheetText, index: int, form: Form) -> SheetText:
    # A value with a unit, such as "0.15 m", can only have come from the file, and stays until it is changed.
    shown = shown_range(sheet.problems[index].get("givens", {}).get(form["name"])).values()
    with_units = {text.replace(",", "."): text for text in shown if not _NUMBER.fullmatch(text)}
    parts = {
        key: with_units.get(form[key].replace(",", ".")) or typed_number(form[key])
        for key in _RANGE_PARTS
        if form[key].strip()
    }
    is_one_value = "min" in parts and parts["min"] == parts.get("max")
    return sheet.with_setting(
        ["givens", form["name"]], parts["min"] if is_one_value else parts or None, index
    )


def _options(sheet: SheetText, index: int, form: Form) -> SheetText:
    if not (picked := form.getlist("option")):
        raise InputError("ui.no_option")
    are_all = len(picked) == form.get("count", type=int)
    return sheet.with_setting(["givens", form["name"]], None if are_all else picked, index)


def _move(sheet: SheetText, index: int, form: Form) -> SheetText:
    pieces = list(sheet.pieces)
    piece = pieces.pop(index)
    if form["to"] != "nowhere":
        pieces.insert(max(0, index - 1) if form["to"] == "up" else index + 1, piece)
    return sheet.with_pieces(pieces)


def _leave_pool(sheet: SheetText, index: int, form: Form) -> SheetText:
    others = [one for one in exercises_of(sheet.problems[index]) if one != form["name"]]
    return sheet.with_exercises(index, others) if others else sheet


def _reset(sheet: SheetText, index: int, form: Form) -> SheetText:
    for key in ("ask", "answers", "givens"):
        sheet = sheet.with_setting([key], None, index)
    return sheet


_OF_A_PROBLEM: dict[str, Callable[[SheetText, int, Form], SheetText]] = {
    "question": _question,
    "by_hand": _by_hand,
    "range": _range,
    "options": _options,
    "move": _move,
    "leave_pool": _leave_pool,
    "reset": _reset,
}
