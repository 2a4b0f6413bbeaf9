"""Moodle's cloze syntax: an answer field, and HTML in which nothing else is taken for one."""

import html
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import ROUND_CEILING
from fractions import Fraction
from typing import NamedTuple

from varisheet.generator.base.rounding import as_fraction, decimal_text, round_to
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.generator.record.schema import Question, Variant
from varisheet.grader.marking.diagnosis import has_angle

_DIGITS = 10
_DEGREES_PER_RADIAN = as_fraction(math.degrees(1))
_POWERS_OF_TEN = [Fraction(10) ** power for power in range(-9, 10) if power]


class _Alternative(NamedTuple):
    value: Fraction
    margin: Fraction
    reason: str = ""
    """Empty for the right answer."""


class MoodleWriter(HtmlWriter):
    """Moodle finds fields and file links in the HTML source, and MathJax finds maths in its text."""

    def text(self, text: str) -> str:
        return re.sub(r"[\\$]", r"<span>\g<0></span>", in_attribute(text))

    def maths(self, latex: str, display: bool = False) -> str:
        return re.sub(r"\{(?=[0-9]*:)", "&#123;", super().maths(latex, display))


def in_attribute(text: str) -> str:
    return re.sub(r"[{}@]", lambda found: f"&#{ord(found[0])};", html.escape(text))


def weights(questions: Sequence[Question]) -> list[int]:
    """Whole numbers in the ratio of the points, which are the points themselves where those are whole."""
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
    """`credit` is the share of the points by reason code, and `explain` gives a reason's HTML."""
    written = []
    for value, margin, reason in _alternatives(question, variant, credit):
        share = f"%{round(100 * credit.get(reason, 0))}%" if reason else "="
        feedback = "#" + _inside_field(explain(reason)) if reason else ""
        signs = (1,) if question.signed or not value else (1, -1)
        written += [f"{share}{_interval(sign * value, margin)}{feedback}" for sign in signs]
    return f"{{{weight}:NUMERICAL:{'~'.join(written)}}}"


def _alternatives(
    question: Question, variant: Variant, credit: Mapping[str, float]
) -> Iterator[_Alternative]:
    """In the order in which `grade` tries them: in Moodle too, the first that fits counts."""
    key = Fraction(variant.answers[question.name])
    margin = question.tolerance.margin(key)
    yield _Alternative(key, margin)
    for mistake, results in variant.mistakes.items():
        if math.isfinite(result := results.get(question.name, math.nan)):
            value = as_fraction(result if question.signed else abs(result))
            yield _Alternative(value, question.tolerance.margin(value), mistake)
    if not key:
        return
    factors = {
        "sign": [Fraction(-1)] if question.signed else [],
        "degrees_radians": [_DEGREES_PER_RADIAN, 1 / _DEGREES_PER_RADIAN] if has_angle(question.unit) else [],
        # Each power needs an entry of its own, which is worth the room only if it earns something.
        "power_of_ten": _POWERS_OF_TEN if credit.get("power_of_ten") else [],
    }
    narrow = min(margin, abs(key) / 20)
    for reason, slips in factors.items():
        yield from (_Alternative(key * factor, narrow * abs(factor), reason) for factor in slips)
    for rounded in dict.fromkeys(Fraction(round_to(key, digits)) for digits in range(1, _DIGITS)):
        if abs(rounded - key) > margin:
            yield _Alternative(rounded, Fraction(0), "rounding")


def _interval(value: Fraction, margin: Fraction) -> str:
    """Rounded outwards, so that Moodle accepts all that `grade` does."""
    centre = decimal_text(value, _DIGITS)
    reach = round_to(margin + abs(Fraction(centre) - value), _DIGITS, ROUND_CEILING)
    return f"{centre}:{decimal_text(Fraction(reach), _DIGITS)}"


def _inside_field(feedback: str) -> str:
    """The importer decodes entities once, and then removes the backslashes before `}` and `#`."""
    escaped = feedback.replace("&", "&amp;").replace("}", r"\}").replace("#", r"\#").replace("~", "&#126;")
    return re.sub(r"\\$", "&#92;", escaped)
