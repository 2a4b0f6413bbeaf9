"""Phrases of the wording with maths or markup in them."""

from varisheet.generator.documents.blocks import Line
from varisheet.generator.wording import PLACEHOLDER, Wording


def phrase_line(wording: Wording, key: str, **lines: Line) -> Line:
    """Fill a phrase's placeholders with `lines`. Its own words stay plain text."""
    line: Line = ()
    for index, piece in enumerate(PLACEHOLDER.split(wording.phrases[key])):
        if index % 2 and piece in lines:
            line += lines[piece]
        elif piece:
            line += (piece,)
    return line
