"""What every screen has at hand: the site, the language, and a place for each error."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from flask import abort, current_app, g, redirect, render_template, request, url_for
from markupsafe import Markup
from werkzeug.wrappers import Response

from varisheet.generator.base.messages import TEMPLATES, CodedError, Message
from varisheet.generator.base.page_texts import PAGE_LANGUAGES, Translations, page_texts
from varisheet.generator.documents.blocks import Line
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.generator.wording import Wording, load_wording, read_phrases
from varisheet.ui.course import Homework
from varisheet.ui.site import Site

LANGUAGE_COOKIE = "varisheet-language"


def site() -> Site:
    return current_app.extensions["site"]


def language() -> str:
    if (chosen := request.cookies.get(LANGUAGE_COOKIE)) in PAGE_LANGUAGES:
        return str(chosen)
    wanted = (code.partition("-")[0].lower() for code, _ in request.accept_languages)
    return next((code for code in wanted if code in PAGE_LANGUAGES), "en")


@cache
def wording_of(code: str) -> Wording:
    """Join the page's own phrases with those of the sheets and the results."""
    own = dict(read_phrases(TEMPLATES / "ui" / f"{code}.toml"))
    return Wording(code, {**load_wording(code).phrases, **own})


def words() -> Wording:
    if "words" not in g:
        g.words = wording_of(language())
    return g.words


def said(message: str | Translations) -> str:
    """Word a message in the page's language, with paths that start at the course folder."""
    code = words().language
    if isinstance(message, Message):
        message = message.worded(page_texts(code))
    text = message if isinstance(message, str) else message[code]
    return text.replace(f"{site().course.root}{os.sep}", "").removeprefix(f"handed-in{os.sep}")


def html_of(line: Line) -> Markup:
    return HtmlWriter(words()).line(line)


def message_of(error: CodedError | OSError) -> Message:
    if isinstance(error, CodedError):
        return error.message
    return Message("ui.file_refused", path=error.filename or "", reason=error.strerror)


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Leave the block at an error, and have the screen show it at `place`."""
    try:
        yield
    except (CodedError, OSError) as error:
        g.errors[place] = message_of(error)


def homework_named(name: str) -> Homework:
    g.homework = site().course.homeworks().get(name) or abort(404)
    return g.homework


def show(screen: str, /, **values: Any) -> Response:
    page = render_template(f"{screen}.html.j2", **values)
    status = 422 if g.errors and request.method == "POST" else 200
    return Response(page.encode(errors="replace"), status, mimetype="text/html")


def go_to(endpoint: str, /, **values: Any) -> Response:
    return redirect(url_for(endpoint, **values), 303)
