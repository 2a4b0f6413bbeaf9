"""The web application: its screens, and what their templates can use."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Flask, current_app, g, request, url_for
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import TEMPLATES, CodedError, Message
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.base.words import shorten
from varisheet.generator.files.limits import MAX_FILE_BYTES, MAX_UPLOAD_BYTES, MEGABYTE
from varisheet.ui.guards import with_safe_headers
from varisheet.ui.screens import (
    compose,
    decisions,
    files,
    gallery,
    give_back,
    grade,
    hand_out,
    home,
    review,
    totals,
)
from varisheet.ui.showing import message_of, said, show, site, words
from varisheet.ui.site import Site
from varisheet.ui.standing import standing_of

_SCREENS = home, compose, gallery, hand_out, grade, review, decisions, give_back, totals, files


def make_app(own: Site) -> Flask:
    app = Flask(__name__, static_folder=None, template_folder=TEMPLATES / "ui")
    app.jinja_options = {
        "autoescape": True,
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    app.config["MAX_CONTENT_LENGTH"] = MEGABYTE  # the screens that take files raise it
    app.extensions["site"] = own
    for module in _SCREENS:
        app.register_blueprint(module.screens)
    app.before_request(_begin)
    app.teardown_request(_end)
    app.after_request(with_safe_headers)
    app.url_defaults(_within_the_homework)
    app.register_error_handler(CodedError, _show_error)
    app.register_error_handler(OSError, _show_error)
    app.register_error_handler(HTTPException, _show_error)
    app.jinja_env.filters |= {
        "said": said,
        "unit": pretty_unit,
        "shorten": shorten,
        "local": _local,
        "size": _size,
    }
    app.jinja_env.globals |= {
        "t": lambda key, **values: words()(key, **values),
        "words": words,
        "site": own,
        "standing_of": standing_of,
        "file_url": _file_url,
        "limits": {"tables": MAX_FILE_BYTES, "any": MAX_UPLOAD_BYTES},
    }
    _warm_up(app)
    return app


def _warm_up(app: Flask) -> None:
    """Do now what would make the first look at each screen slow."""
    for name in app.jinja_env.list_templates(extensions=["j2"]):
        app.jinja_env.get_template(name)
    with suppress(OSError), app.test_request_context():
        gallery.built_in_cards()
        for homework in site().course.homeworks().values():
            standing_of(homework)


def _begin() -> None:
    g.errors, g.homework = {}, None
    if request.method == "POST":
        g.is_writing = site().writing.acquire()


def _end(_: BaseException | None) -> None:
    if g.pop("is_writing", False):
        site().writing.release()


def _within_the_homework(endpoint: str, values: dict[str, Any]) -> None:
    if g.get("homework") and current_app.url_map.is_endpoint_expecting(endpoint, "name"):
        values.setdefault("name", g.homework.name)


def _show_error(error: Exception) -> Response:
    if isinstance(error, CodedError | OSError):
        message, status = message_of(error), 409
    else:
        status = getattr(error, "code", None) or 500
        cause = type(getattr(error, "original_exception", error)).__name__
        message = Message("ui.our_fault", cause=cause) if status == 500 else Message("ui.no_such_page")
    response = show("error", message=message)
    response.status_code = status
    return response


def _file_url(path: Path) -> str:
    return url_for("files.course_file", path=site().course.relative(path))


def _local(number: str | float) -> str:
    return words().number(number if isinstance(number, str) else f"{round(number, 2):g}")


def _size(path: Path) -> str:
    size = path.stat().st_size if path.is_file() else 0
    return (
        f"{_local(round(size / MEGABYTE, 1))} MB" if size >= MEGABYTE else f"{max(1, round(size / 1000))} kB"
    )
