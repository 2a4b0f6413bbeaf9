"""Step 5: the report, the feedback and the filled gradebook."""

from flask import Blueprint, request
from werkzeug.wrappers import Response

from varisheet.generator.files.output_folder import look_into
from varisheet.ui.results import Results
from varisheet.ui.screens.grade import issued_homework
from varisheet.ui.showing import errors_at, go_to, show, site
from varisheet.ui.uploads import keep_download, last_download

screens = Blueprint("give_back", __name__, url_prefix="/homework/<name>/return")


@screens.route("", methods=["GET", "POST"])
def index(name: str) -> Response:
    homework = issued_homework(name)
    if request.method == "POST":
        action = request.args.get("do", "")
        with errors_at(action):
            if action == "feedback":
                site().jobs.start(name, "feedback", folder=name, **_ticked("solutions", "keys_for_all"))
            else:
                file = site().course.relative(keep_download(homework.folder / "teacher"))
                options = _ticked("skip_missing", "keep_existing")
                assignment = request.form.get("assignment", "").strip() or None
                site().jobs.start(name, "gradebook", folder=name, file=file, assignment=assignment, **options)
            return go_to(".index", _anchor=action)
    results = Results(homework)
    ledger = look_into(results.folder)
    files = {
        name: ledger.found(name)[0] for name in ("report.html", "grades.xlsx", "grades.csv", "details.csv")
    }
    return show("give_back", results=results, files=files, last=last_download(homework.folder / "teacher"))


def _ticked(*names: str) -> dict[str, bool]:
    return {name: name in request.form for name in names}
