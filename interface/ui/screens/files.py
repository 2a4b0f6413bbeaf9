"""Sending files: the page's own, and those inside the course folder."""

import io
import zipfile
from pathlib import Path

from flask import Blueprint, abort, request, send_file, url_for
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import TEMPLATES
from varisheet.generator.model.library import figure_file, library_files
from varisheet.grader.results.result_folder import check_single_version
from varisheet.grader.submissions.uploads import kept_files, kept_folder, unpack_member
from varisheet.ui.course import TOTALS, Homework
from varisheet.ui.guards import REPORT_POLICY
from varisheet.ui.results import Results
from varisheet.ui.screens.grade import issued_homework
from varisheet.ui.showing import site
from varisheet.ui.uploads import safe_name

screens = Blueprint("files", __name__)
_DAY_SECONDS = 24 * 3600
# Windows takes the types from its registry, where they are often wrong.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_OUR_PDF_FOLDERS = {"students", "print", "sections", "teacher", "keys", "results", "feedback"}


@screens.get("/assets/<any('page.css', 'page.js', 'icon.svg'):file>")
def asset(file: str) -> Response:
    return send_file(TEMPLATES / "ui" / file, _TYPES[Path(file).suffix], max_age=_DAY_SECONDS)


@screens.get("/figures/<id>.svg")
def figure(id: str) -> Response:
    path = figure_file(id) if id in library_files() else abort(404)
    return send_file(path, _TYPES[".svg"], max_age=_DAY_SECONDS)


@screens.get("/files/<path:path>")
def course_file(path: str) -> Response:
    """Show our own PDFs and the report. Anything else, such as a student's web page, is only downloaded."""
    course = site().course
    homework, *inner = parts = path.split("/")
    if any(not part or part[0] == "." or set(part) & set("\\:\0") for part in parts):
        abort(404)
    file = course.root / path
    if not (homework in (*course.homeworks(), TOTALS) and course.holds(file) and file.is_file()):
        abort(404)
    if file.suffix == ".pdf" and _OUR_PDF_FOLDERS.issuperset(inner[:-1]):
        return send_file(file, "application/pdf")
    if file.suffix == ".html" and inner[:-1] == ["teacher", "results"]:
        response = send_file(file, "text/html")
        response.headers["Content-Security-Policy"] = REPORT_POLICY
        return response
    return _download(file, file.name)


@screens.get("/homework/<name>/<any(sheets, feedback):what>.zip")
def bundle(name: str, what: str) -> Response:
    homework = issued_homework(name)
    if what == "feedback":
        paths = Results(homework).feedback
    else:
        stems = (student.file_stem for student in homework.record.students if student.on_roster)
        paths = [
            homework.folder / "students" / f"{stem}{suffix}" for stem in stems for suffix in (".pdf", ".csv")
        ]
    check_single_version(paths)
    if not paths or not all(path.is_file() and site().course.holds(path) for path in paths):
        abort(404)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", strict_timestamps=False) as archive:
        for path in paths:
            archive.write(path, path.name)
    return _download(io.BytesIO(packed.getvalue()), f"{name}-{what}.zip")


@screens.get("/homework/<name>/work")
def work(name: str) -> Response:
    """Send a file that a student handed in, also out of a zip, as it was downloaded."""
    homework, source = issued_homework(name), request.args["source"]
    path, member = _kept_file(source, homework) or abort(404)
    if not member:
        return _download(path, path.name)
    data = unpack_member(path, member)
    return abort(404) if data is None else _download(io.BytesIO(data), safe_name(member))


def work_in(source: str, homework: Homework) -> str | None:
    """Give the address of the file that a review item is about, unless it is about a row of a table."""
    is_file = _kept_file(source, homework) and ", row " not in source
    return url_for("files.work", source=source) if is_file else None


def _kept_file(source: str, homework: Homework) -> tuple[Path, str] | None:
    for path in kept_files(homework.folder):
        name = str(path.relative_to(kept_folder(homework.folder).parent))
        if (source == name or source.startswith(f"{name}/")) and site().course.holds(path):
            return path, source[len(name) + 1 :]
    return None


def _download(file: Path | io.BytesIO, name: str) -> Response:
    return send_file(file, "application/octet-stream", as_attachment=True, download_name=name)
