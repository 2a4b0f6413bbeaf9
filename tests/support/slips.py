"""Students who slip once and carry on correctly, or who guess, and what follow-through gives them."""

import random
from collections import Counter, defaultdict
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.units import parse_unit
from varisheet.grader.marking.column import Paper
from varisheet.grader.marking.follow_through.follower import Follower
from varisheet.grader.marking.marker import Marker

from support.by_hand import ROUTES

KINDS = ("number", "choice")
FACTORS = (2, 1 / 2, 1.25, 0.8, 10, 0.93, 1.6)
FILLERS = (1, 2, 5, 7, 10, 50, 100, 250, 1000)


class Trial:
    """Marks made-up answers, by question name, to a homework of one built-in exercise or family.

    Its counts are by kind of question: "number" or "choice".
    """

    def __init__(self, record, seed=1):
        self.record = record
        follower = Follower(record, Path())
        assert not follower.faults
        self._marker = Marker(record, follower)
        self._random = random.Random(seed)

    def unspoilt(self):
        """Count the statuses of the whole class's answers by every route, with no slip and no rounding."""
        papers = [
            (student, self._answers(route, student, self._givens(student), lambda _, value: value))
            for student in self.record.students
            for route in ROUTES[self._problem(student).exercise]
        ]
        return Counter(status for own in self._statuses(papers) for _, status in own.elements())

    def carried(self, repeats):
        """Count the answers that a slip spoilt after the first, and how many of them got their share.

        Each given and each line of each route is falsified `repeats` times in each structure. Returns both
        counts by kind, and then by slip.
        """
        slips, papers = [], []
        for group in self.record.groups():
            students = [self.record.students[row] for row in group.rows]
            for route in ROUTES[group.problem.exercise]:
                for name in [*group.problem.given_units, *self._lines(route, students[0])] * repeats:
                    student, factor = self._random.choice(students), self._random.choice(FACTORS)
                    try:
                        papers.append((student, self._worked(route, student, name, factor)))
                    except (ValueError, ZeroDivisionError):
                        continue
                    slips.append((route.__name__, name))
        due, given = defaultdict(Counter), defaultdict(Counter)
        for slip, statuses in zip(slips, self._statuses(papers), strict=True):
            # With all numbers right, a wrong option is the first spoilt answer.
            if spoilt := _spoilt(statuses, "number"):
                due["number"][slip] += spoilt - 1
                due["choice"][slip] += _spoilt(statuses, "choice")
            for kind in KINDS:
                given[kind][slip] += statuses[kind, "follow_through"]
        return due, given

    def guessed(self, guess, count):
        """Give the shares of wrong answers that get follow-through when `guess(keys, random)` invents them.

        Options are picked at random.
        """
        students = self._random.choices(self.record.students, k=count)
        papers = [(one, guess(self._keys(one), self._random) | self._any_options(one)) for one in students]
        statuses = sum(self._statuses(papers), Counter())
        wrong = {kind: _spoilt(statuses, kind) for kind in KINDS}
        return {kind: statuses[kind, "follow_through"] / wrong[kind] for kind in KINDS if wrong[kind]}

    def _statuses(self, papers):
        read = [
            Paper(
                student.variants, {q.label: _read(q, own[q.name]) for q in self._problem(student).questions}
            )
            for student, own in papers
        ]
        return [
            Counter((q.kind, marks[q.label].status) for q in self._problem(student).questions)
            for (student, _), marks in zip(papers, self._marker.mark(read), strict=True)
        ]

    def _problem(self, student):
        return self.record.slots[0].alternatives[student.variants[0].alternative]

    def _keys(self, student):
        keys = student.variants[0].answers
        return {q.name: float(Fraction(keys[q.name])) for q in self._problem(student).number_questions}

    def _any_options(self, student):
        questions = self._problem(student).questions
        return {q.name: self._random.choice(q.options.texts) for q in questions if q.options}

    def _givens(self, student):
        givens, units = student.variants[0].givens, self._problem(student).given_units
        return {name: float(Fraction(text)) * parse_unit(units[name]).size for name, text in givens.items()}

    def _lines(self, route, student):
        lines = {}
        self._answers(route, student, self._givens(student), lines.setdefault)
        return list(lines)

    def _worked(self, route, student, spoilt, factor):
        """Work a route as on paper, where each line is written down to four digits."""

        def line(name, value):
            return float(f"{value * factor if name == spoilt else value:.4g}")

        givens = {
            name: value * factor if name == spoilt else value for name, value in self._givens(student).items()
        }
        return self._answers(route, student, givens, line)

    def _answers(self, route, student, givens, line):
        problem = self._problem(student)
        structure = dict(choice.split("=") for choice in problem.structure.split())
        answers = route(SimpleNamespace(**givens, **structure), line)
        return answers | {q.name: answers[q.name] / parse_unit(q.unit).size for q in problem.number_questions}


def _read(question, answer):
    return kind_of(question).read(answer if question.options else f"{answer:.3e}")


def _spoilt(statuses, kind):
    return statuses[kind, "wrong"] + statuses[kind, "follow_through"]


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
