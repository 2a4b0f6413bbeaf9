"""One student's questions and answers, as the Review step shows them."""

from fractions import Fraction
from typing import NamedTuple

from markupsafe import Markup

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.pages.question_text import question_line
from varisheet.generator.record.schema import Question, Record, Student
from varisheet.grader.results.outcome import points_text
from varisheet.grader.results.phrases import reason_name
from varisheet.ui.results import Results
from varisheet.ui.showing import html_of, words


class Answer(NamedTuple):
    question: Question
    text: Markup
    key: Markup
    accepted: Markup
    options: list[Markup]
    full: str
    typed: str
    status: str
    """Also `partly`, `decided` for points given since the last grading, and empty before the first."""
    reason: str
    points: str


def answers_of(student: Student, record: Record, results: Results) -> dict[str, Answer]:
    rows, answers = results.answers_of(student.id), {}
    decided = results.points_given.get(student.id, {}) if not results.are_current else {}
    for _, problem, variant in record.problems_on(student.variants):
        for question in problem.questions:
            kind, row = kind_of(question), rows.get(question.label, {})
            status, reason, points = (row.get(column, "") for column in ("status", "reason", "points"))
            if question.label in decided and (
                not row.get("overridden") or points != points_text(decided[question.label])
            ):
                status, reason, points = "decided", "", points_text(decided[question.label])
            elif status == "wrong" and row["overridden"] and Fraction(points):
                status = "partly"
            answers[question.label] = Answer(
                question,
                html_of(question_line(question, problem, variant)),
                html_of(kind.show(variant)),
                html_of(kind.show_accepted(variant, words())),
                list(map(html_of, kind.listed_options(variant))),
                points_text(question.max_points, 2),
                row.get("typed", ""),
                status,
                reason and reason_name(reason, words()),
                points and points_text(Fraction(points), 2),
            )
    return answers


def exact_points(typed: str, question: Question) -> str:
    """Take the full points as the screen has rounded them, 1.17 for 7/6, for the full points."""
    is_rounded = Fraction(shown := points_text(question.max_points, 2)) != question.max_points
    return "100%" if is_rounded and typed.replace(",", ".") == shown else typed
