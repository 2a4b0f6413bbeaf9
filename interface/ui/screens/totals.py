"""The term's totals."""

from pathlib import Path
from typing import Any

from flask import Blueprint, request
from werkzeug.wrappers import Response

from varisheet.generator.files.output_folder import look_into
from varisheet.grader.term.rules import Rules, column_names, grades_fingerprint, last_rules
from varisheet.ui.course import TOTALS
from varisheet.ui.results import Results, our_table
from varisheet.ui.sheet_form import shown_number, typed_number
from varisheet.ui.showing import errors_at, go_to, show, site
from varisheet.ui.uploads import keep_download, last_download

screens = Blueprint("totals", __name__, url_prefix="/totals")


@screens.route("", methods=["GET", "POST"])
def index() -> Response:
    course = site().course
    folder, homeworks = course.root / TOTALS, course.homeworks()
    homeworks = {name: one for name, one in homeworks.items() if not course.is_sample(one.sheet)} or homeworks
    results = {name: Results(one) for name, one in homeworks.items() if one.is_issued}
    graded = column_names([homeworks[name].folder for name in results if results[name].exist])
    rules = last_rules(folder / "totals.csv")
    if request.method == "POST":
        action = request.args.get("do", "")
        with errors_at(action):
            _start(graded, rules, with_gradebook=action == "gradebook")
            return go_to(".index", _anchor=action)
    is_current = rules.grades == grades_fingerprint(graded.values())
    is_current = is_current and all(results[path.name].are_final for path in graded.values())
    ledger = look_into(folder)
    return show(
        "totals",
        graded={name: homeworks[path.name] for name, path in graded.items()},
        others=[one for one in homeworks.values() if one.folder not in graded.values()],
        rules=rules,
        is_current=is_current,
        rows=our_table(folder, "totals.csv") if is_current else [],
        files={name: ledger.found(name)[0] for name in ("totals.xlsx", "totals.csv")},
        last=last_download(folder),
        shown_number=shown_number,
    )


def _start(graded: dict[str, Path], rules: Rules, with_gradebook: bool) -> None:
    """Add up by the rules in the form. The form for a gradebook has none, and takes those last used."""
    course, options = site().course, dict[str, Any]()
    if with_gradebook:
        options["gradebook"] = course.relative(keep_download(course.root / TOTALS))
        options["assignment"] = request.form.get("assignment", "").strip() or None
    else:
        form = request.form
        weights = {name: typed_number(form.get(f"weight-{name}", "")) for name in graded}
        rules = Rules(
            weights={name: 1 if weight is None else weight for name, weight in weights.items()},
            drop_lowest=form.get("drop_lowest", 0, int),
            pass_mark=typed_number(form.get("pass_mark", "").strip().removesuffix("%")),
            aliases={
                old: new
                for old, new in zip(form.getlist("old"), form.getlist("new"), strict=False)
                if old and new
            },
        )
    options |= rules.model_dump(exclude={"grades"})
    options["weights"] = {name: weight for name, weight in rules.weights.items() if name in graded}
    folders = [path.name for path in graded.values()]
    site().jobs.start("", "totals", folders=folders, out=f"{TOTALS}/totals.csv", **options)
