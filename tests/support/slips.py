"""Students who slip once and carry on correctly, or who guess, and what follow-through gives them."""

import random
from collections import Counter
from fractions import Fraction
from types import SimpleNamespace

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.units import parse_unit
from varisheet.grader.marking.column import Paper
from varisheet.grader.marking.marker import Marker

from support.by_hand import ROUTES
from support.course_exercises import loaded

FACTORS = (2, 1 / 2, 1.25, 0.8, 10, 0.93, 1.6)
FILLERS = (1, 2, 5, 7, 10, 50, 100, 250, 1000)


class Trial:
    """Marks made-up answers, by question name, to a homework of one built-in exercise."""

    def __init__(self, record, seed=1):
        self.record, self.problem = record, record.problems[0, 0]
        self._marker = Marker(record, {(0, 0): loaded(self.problem.exercise)})
        self._random = random.Random(seed)

    def carried(self, repeats):
        """Count the answers that a slip spoilt after the first, and how many of them got their share.

        Each given and each line of each route is falsified `repeats` times. Returns both counts by slip.
        """
        slips, papers = [], []
        for route in ROUTES[self.problem.exercise]:
            for name in [*self.problem.given_units, *self._lines(route)] * repeats:
                student = self._random.choice(self.record.students)
                try:
                    papers.append((student, self._worked(route, student, name, self._random.choice(FACTORS))))
                except (ValueError, ZeroDivisionError):
                    continue
                slips.append((route.__name__, name))
        due, given = Counter(), Counter()
        for slip, statuses in zip(slips, self.statuses(papers), strict=True):
            spoilt = statuses["wrong"] + statuses["follow_through"]
            due[slip] += max(spoilt - 1, 0)
            given[slip] += statuses["follow_through"]
        return due, given

    def guessed(self, guess, count):
        """Give the share of wrong answers that get follow-through when `guess(keys, random)` invents them."""
        students = self._random.choices(self.record.students, k=count)
        papers = [(student, guess(self._keys(student), self._random)) for student in students]
        statuses = sum(self.statuses(papers), Counter())
        return statuses["follow_through"] / (statuses["follow_through"] + statuses["wrong"])

    def statuses(self, papers):
        questions = self.problem.questions
        read = [
            Paper(student.variants, {q.label: kind_of(q).read(f"{own[q.name]:.3e}") for q in questions})
            for student, own in papers
        ]
        return [Counter(mark.status for mark in marks.values()) for marks in self._marker.mark(read)]

    def _keys(self, student):
        return {name: float(Fraction(key)) for name, key in student.variants[0].answers.items()}

    def _givens(self, student):
        givens, units = student.variants[0].givens, self.problem.given_units
        return {name: float(Fraction(text)) * parse_unit(units[name]).size for name, text in givens.items()}

    def _lines(self, route):
        lines = {}
        route(SimpleNamespace(**self._givens(self.record.students[0])), lines.setdefault)
        return list(lines)

    def _worked(self, route, student, spoilt, factor):
        """Work a route as on paper, where each line is written down to four digits."""

        def line(name, value):
            return float(f"{value * factor if name == spoilt else value:.4g}")

        givens = {
            name: value * factor if name == spoilt else value for name, value in self._givens(student).items()
        }
        answers = route(SimpleNamespace(**givens), line)
        return {q.name: answers[q.name] / parse_unit(q.unit).size for q in self.problem.questions}


def near_the_key(keys, random):
    return {name: (key or 1) * 2 ** random.uniform(-1, 1) for name, key in keys.items()}


def within_ten_times(keys, random):
    return {name: (key or 1) * 10 ** random.uniform(-1, 1) for name, key in keys.items()}


def half_right(keys, random):
    guesses = near_the_key(keys, random)
    return {name: random.choice([key, guesses[name]]) for name, key in keys.items()}


def repeated(keys, random):
    numbers = random.sample(FILLERS, random.randint(1, 3))
    return {name: random.choice(numbers) for name in keys}


GUESSES = (near_the_key, within_ten_times, half_right, repeated)
