"""A homework's documents: each student's sheet and key, and the class's answer table."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from varisheet.generator.documents.blocks import (
    Block,
    Document,
    Heading,
    NewPage,
    Paragraph,
    Styled,
    Together,
    image_files,
)
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.documents.sizes import fits_on_a_page
from varisheet.generator.model.self_contained import is_self_contained
from varisheet.generator.pages.answer_table import answer_tables
from varisheet.generator.pages.page_head import student_document
from varisheet.generator.pages.problem_pages import ProblemPages
from varisheet.generator.pages.question_text import Rules, digits_to_carry, points_text
from varisheet.generator.pages.results_table import ResultsTable
from varisheet.generator.record.schema import Position, Problem, Record, Student, Variant
from varisheet.generator.sheet.plan import Plan


class Homework:
    def __init__(self, record: Record, plan: Plan) -> None:
        self._record, self._words = record, plan.style.wording
        self._problems = plan.problems
        problems = self._problems.items()
        self._pages = {at: ProblemPages(one.calculation, one.problem, self._words) for at, one in problems}
        self._results = {at: ResultsTable(problem, self._words) for at, problem in record.problems.items()}
        self._rules = Rules(record.questions, self._words)
        self._headings = {at: self._heading(at[0] + 1, problem) for at, problem in record.problems.items()}
        self._plan = plan
        self._is_roomy = plan.file.entries.layout == "roomy"
        self.has_short_keys = plan.file.entries.key == "short"
        self._fits: dict[tuple[str, Position], bool] = {}
        self._opening = cache(self._compose_opening)

    def sheet(self, student: Student) -> Document:
        own = [(problem, variant) for _, problem, variant in self._record.problems_on(student.variants)]
        content: list[Block] = list(self._opening(digits_to_carry(own), *_asked(own)))
        find = Paragraph((Styled("strong", (self._words("problem.find"),)),), leads=True)
        working = Paragraph((Styled("strong", (self._words("problem.working"),)),))
        for at, problem, variant in self._record.problems_on(student.variants):
            statement = (self._headings[at], *self._pages[at].statement(variant))
            boxes = [self._rules.asked(question, problem, variant) for question in problem.questions]
            rest = (*self._problems[at].instructions, find, *boxes)
            if not isinstance((whole := self._together((*statement, *rest), ("sheet", at)))[0], Together):
                # A problem that is too long for a page still keeps its text with its figure.
                whole = (*self._together(statement, ("statement", at)), *rest)
            if self._is_roomy:
                whole = (*([NewPage()] if at[0] else ()), *whole, working)
            content += whole
        return student_document("sheet", "", content, self._record, student)

    def key(self, student: Student) -> Document:
        content: list[Block] = []
        said: set[object] = set()
        for at, _, variant in self._record.problems_on(student.variants):
            pages = self._pages[at]
            results = self._results[at].blocks(variant, pages.negative_magnitudes(variant))
            if self.has_short_keys:
                content += self._together(
                    (self._headings[at], *pages.summary(variant), *results), ("key", at)
                )
                continue
            statement = (self._headings[at], *pages.statement(variant, converted=True))
            solution = pages.solution(variant, said)
            # The results take the solution's last words along, so they never start a page on their own.
            end = _start_of_ending(solution)
            content += self._together(statement, ("key", at))
            content += solution[:end]
            content += self._together((*solution[end:], self._results_heading(at), *results), ("results", at))
        subtitle = self._words("key.short_subtitle" if self.has_short_keys else "key.subtitle")
        return student_document("key", subtitle, content, self._record, student)

    def answer_tables(self) -> list[Document]:
        return answer_tables(self._record, self._headings, self._words)

    def input_files(self) -> list[Path] | None:
        """List the teacher's files that the pages are made from. None if an exercise may read any others."""
        plan, own = self._plan, {at: one for at, one in self._problems.items() if not one.is_built_in}
        exercises = list(dict.fromkeys(one.path for one in own.values()))
        if not all(map(is_self_contained, exercises)):
            return None
        texts = [plan.instructions, plan.submit or (), *(one.instructions for one in self._problems.values())]
        images = [path for text in texts for path in image_files(text)]
        images += [path for at in own for path in self._pages[at].image_files()]
        return list(dict.fromkeys([plan.file.path, *plan.style.files, *exercises, *images]))

    def _compose_opening(self, digits: int, kinds: frozenset[str], labels: str) -> tuple[Block, ...]:
        plan, words = self._plan, self._words
        parts = [self._rules.sentences(digits)]
        if "number" in kinds:
            parts.append(parse_line(words("sheet.units")))
        if "formula" in kinds:
            parts.append(parse_line(words("sheet.formulas")))
        if plan.submit is None:
            phrase = "sheet.submit" if kinds == {"number"} else "sheet.submit_answers"
            parts.append(parse_line(words(phrase, labels=labels)))
        rules = tuple(span for part in parts if part for span in (" ", *part))[1:]
        return (*plan.instructions, *([Paragraph(rules)] if rules else ()), *(plan.submit or ()))

    def _together(self, content: tuple[Block, ...], part: tuple[str, Position]) -> tuple[Block, ...]:
        """Keep a part on one page if it fits. It is about as tall for everyone, so it is measured once."""
        if part not in self._fits:
            self._fits[part] = fits_on_a_page(content)
        return (Together(content),) if self._fits[part] else content

    def _results_heading(self, at: Position) -> Heading:
        """Name the problem too, in case a page begins here."""
        problem = self._words("problem.heading", number=at[0] + 1).strip(" .:")
        return Heading(2, (f"{self._words('key.results')} ({problem})",))

    def _heading(self, number: int, problem: Problem) -> Heading:
        title = (self._words("problem.heading", number=number), *parse_line(problem.title))
        return Heading(1, title, (points_text(problem.max_points, self._words),), problem.name)


def _start_of_ending(solution: Sequence[Block]) -> int:
    """Find where a solution's last sentences begin, or its last formula with what leads up to that."""
    start = max(len(solution) - 1, 0)
    while start and isinstance(before := solution[start - 1], Paragraph | Heading):
        is_prose = isinstance(solution[start], Paragraph) and isinstance(solution[-1], Paragraph)
        if isinstance(before, Paragraph) and not (before.leads or is_prose):
            break
        start -= 1
    return start


def _asked(own: Sequence[tuple[Problem, Variant]]) -> tuple[frozenset[str], str]:
    """Sum up a student's questions: their kinds, and the range of their labels."""
    questions = [question for problem, _ in own for question in problem.questions]
    labels = "–".join(dict.fromkeys((questions[0].label, questions[-1].label)))
    return frozenset(question.kind for question in questions), labels
