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
    """Empty before the first grading, and `decided` where the teacher has given points since the last."""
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
