"""One student's total: weights, the homeworks that are dropped, and the pass mark."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from varisheet.generator.record.schema import Student
from varisheet.grader.results.outcome import points_text


class Score(NamedTuple):
    """A student's result in one homework. `points` is None if they had no sheet of it."""

    points: Fraction | None
    max_points: Fraction
    weight: Fraction


@dataclass(frozen=True)
class StudentTotal:
    """A row of the totals."""

    student_id: str
    name: str
    homeworks: dict[str, Fraction | None]
    """The points of each, before its weight. None for one that the student had no sheet of."""
    points: Fraction
    max_points: Fraction
    percent: Fraction
    passed: bool | None
    """None if there is no pass mark."""
    dropped: list[str]
    section: str


def add_up(
    student: Student, scores: Mapping[str, Score], drop_lowest: int, pass_mark: Fraction | None
) -> StudentTotal:
    def lowness(name: str) -> tuple[Fraction, Fraction]:
        points, most, weight = scores[name]
        return (points or 0) / most, -most * weight  # of two equally low, it helps more to drop the heavier

    lowest = sorted((name for name in scores if scores[name].weight), key=lowness)[:drop_lowest]
    counted = [score for name, score in scores.items() if name not in lowest]
    points = sum(((one.points or 0) * one.weight for one in counted), Fraction(0))
    most = sum((one.max_points * one.weight for one in counted), Fraction(0))
    percent = 100 * points / most
    # As for letter grades, the percentage counts as it is shown.
    passed = None if pass_mark is None else Fraction(points_text(percent, 2)) >= pass_mark
    own, dropped = (
        {name: score.points for name, score in scores.items()},
        [name for name in scores if name in lowest],
    )
    return StudentTotal(
        student.id, student.name, own, points, most, percent, passed, dropped, student.section
    )
