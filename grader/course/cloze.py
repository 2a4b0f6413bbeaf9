"""Moodle's cloze syntax: an answer field, and HTML in which nothing else is taken for one."""

import html
import math
import re
from collections.abc import Callable, Mapping, Sequence

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.generator.record.schema import Question, Variant


class MoodleWriter(HtmlWriter):
    """Moodle finds fields and file links in the HTML source, and MathJax finds maths in its text."""

    def text(self, text: str) -> str:
        return re.sub(r"[\\$]", r"<span>\g<0></span>", in_attribute(text))

    def maths(self, latex: str, display: bool = False) -> str:
        return re.sub(r"\{(?=[0-9]*:)", "&#123;", super().maths(latex, display))


def in_attribute(text: str) -> str:
    return re.sub(r"[{}@]", lambda found: f"&#{ord(found[0])};", html.escape(text))


def weights(questions: Sequence[Question]) -> list[int]:
    """Find whole numbers in the ratio of the points: the points themselves, where those are whole."""
    points = [question.max_points.limit_denominator(1000) for question in questions]
    scale = math.lcm(*(share.denominator for share in points))
    whole = [int(share * scale) for share in points]
    if not any(whole):
        return [1] * len(whole)
    common = math.gcd(*whole) if scale > 1 else 1
    return [weight // common for weight in whole]


def answer_field(
    question: Question,
    variant: Variant,
    weight: int,
    credit: Mapping[str, float],
    explain: Callable[[str], str],
) -> str:
    """Write a question's field. `credit` is the share of the points by reason code; `explain` words one."""
    field = kind_of(question).export(variant, credit)
    assert field, "a question that is marked by hand has no field"
    written = []
    for match, reason in field.options:
        if reason is None:
            # Among several, a wrong tick must cost, or ticking all would earn the points.
            written.append(f"%-100%{match}" if question.options and question.options.several else match)
        elif reason:
            written.append(f"%{round(100 * credit.get(reason, 0))}%{match}#{_inside_field(explain(reason))}")
        else:
            written.append(f"={match}")
    return f"{{{weight}:{field.type}:{'~'.join(written)}}}"


def _inside_field(feedback: str) -> str:
    """Escape feedback for the importer, which decodes entities once and then unescapes `}` and `#`."""
    escaped = feedback.replace("&", "&amp;").replace("}", r"\}").replace("#", r"\#").replace("~", "&#126;")
    return re.sub(r"\\$", "&#92;", escaped)
