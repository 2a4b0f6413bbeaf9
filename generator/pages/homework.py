"""A homework's documents: each student's sheet and key, and the class's answer table."""

from fractions import Fraction

from varisheet.generator.documents.blocks import (
    Block,
    Document,
    Heading,
    Paragraph,
    Styled,
    Together,
)
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.documents.sizes import fits_on_a_page
from varisheet.generator.pages.answer_table import answer_tables
from varisheet.generator.pages.problem_pages import ProblemPages
from varisheet.generator.pages.question_text import Rules, points_text
from varisheet.generator.pages.results_table import ResultsTable
from varisheet.generator.record.schema import Problem, Record, Student
from varisheet.generator.sheet.plan import Plan


class Homework:
    def __init__(self, record: Record, plan: Plan) -> None:
        self._record, self._plan, self._words = record, plan, plan.style.wording
        self._pages = [ProblemPages(p.calculation, p.problem, self._words) for p in plan.problems]
        self._results = [ResultsTable(problem, self._words) for problem in record.problems]
        self._rules = Rules(record.questions, self._words)
        self._headings = [self._heading(number, problem) for number, problem in enumerate(record.problems, 1)]
        labels = "–".join(dict.fromkeys((record.questions[0].label, record.questions[-1].label)))
        submit = parse_line(self._words("sheet.submit", labels=labels))
        rules = (*self._rules.sentences(), " ", *parse_line(self._words("sheet.units")))
        notice = (
            [Paragraph((*rules, " ", *submit))] if plan.submit is None else [Paragraph(rules), *plan.submit]
        )
        self._fits: dict[tuple[str, ProblemPages], bool] = {}
        self._opening = (*plan.instructions, *notice)

    def sheet(self, student: Student) -> Document:
        content: list[Block] = list(self._opening)
        find = Paragraph((Styled("strong", (self._words("problem.find"),)),), leads=True)
        for heading, pages, planned, variant in zip(
            self._headings, self._pages, self._plan.problems, student.variants, strict=True
        ):
            boxes = [
                self._rules.answer_box(question, pages.problem, variant)
                for question in pages.problem.questions
            ]
            problem = (heading, *pages.statement(variant), *planned.instructions, find, *boxes)
            content += self._together(problem, ("sheet", pages))
        return self._document("sheet", "", content, student)

    def key(self, student: Student) -> Document:
        content: list[Block] = []
        for heading, pages, results, variant in zip(
            self._headings, self._pages, self._results, student.variants, strict=True
        ):
            content += self._together((heading, *pages.statement(variant, converted=True)), ("key", pages))
            content += pages.solution(variant)
            content += self._together(
                results.blocks(variant, pages.negative_magnitudes(variant)), ("results", pages)
            )
        return self._document("key", self._words("key.subtitle"), content, student)

    def answer_tables(self) -> list[Document]:
        return answer_tables(self._record, self._headings, self._words)

    def _together(self, content: tuple[Block, ...], part: tuple[str, ProblemPages]) -> tuple[Block, ...]:
        """A part is about as tall for every student, so it is measured once."""
        if part not in self._fits:
            self._fits[part] = fits_on_a_page(content)
        return (Together(content),) if self._fits[part] else content

    def _document(self, kind: str, subtitle: str, content: list[Block], student: Student) -> Document:
        record = self._record
        return Document(
            kind,
            record.title,
            tuple(content),
            subtitle,
            record.course,
            record.due,
            student.name,
            student.id,
            student.code,
        )

    def _heading(self, number: int, problem: Problem) -> Heading:
        points = points_text(
            sum((question.max_points for question in problem.questions), Fraction()), self._words
        )
        title = (self._words("problem.heading", number=number), *parse_line(problem.title))
        return Heading(1, title, (points,), problem.exercise)
