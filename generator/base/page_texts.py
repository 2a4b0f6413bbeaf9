"""Messages as the web page words them: in its languages, and with no word of flags or commands."""

import tomllib
from functools import cache

from varisheet.generator.base.messages import TEMPLATES, Message

PAGE_LANGUAGES = ("en", "cs")

Translations = dict[str, str]
"""One message in each language of the page."""


@cache
def page_texts(language: str) -> dict[str, str]:
    """Read the page's texts by code. Its English stands in for one that a language lacks."""
    areas = tomllib.loads((TEMPLATES / "ui" / f"messages.{language}.toml").read_text(encoding="utf-8"))
    own = {f"{area}.{name}": text for area, texts in areas.items() for name, text in texts.items()}
    return own if language == "en" else page_texts("en") | own


def translations(message: str) -> Translations:
    if not isinstance(message, Message):
        return dict.fromkeys(PAGE_LANGUAGES, message)
    return {language: message.worded(page_texts(language)) for language in PAGE_LANGUAGES}
