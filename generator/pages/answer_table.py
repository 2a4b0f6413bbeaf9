"""The whole class's results in a few pages, for marking on paper."""

from collections.abc import Iterator, Mapping, Sequence

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.units import latex_unit
from varisheet.generator.base.words import breakable
from varisheet.generator.documents.blocks import Block, Document, Heading, Line, Math, Styled, Table
from varisheet.generator.documents.sizes import line_width_em
from varisheet.generator.record.schema import Position, Question, Record, Student, Variant
from varisheet.generator.wording import Wording

_ROOM_EM = 38
_LONGEST_WORD = 20
_CELL_GAP_EM = 1.5
# An engine needs about a megabyte for each student of a table.
_MOST_STUDENTS = 350


def answer_tables(record: Record, headings: Mapping[Position, Heading], wording: Wording) -> list[Document]:
    """Compose one document, or several for a very large class."""
    students = [student for student in record.students if student.on_roster]
    groups = [students[start : start + _MOST_STUDENTS] for start in range(0, len(students), _MOST_STUDENTS)]
    subtitle = wording("table.subtitle")
    tables = [tuple(_blocks(record, group, headings, wording)) for group in groups]
    return [Document("table", record.title, table, subtitle, record.course) for table in tables]


def _blocks(
    record: Record, students: list[Student], headings: Mapping[Position, Heading], wording: Wording
) -> Iterator[Block]:
    # A family's members ask alike, and so share a table.
    alike: dict[object, list[tuple[int, Position]]] = {}
    for position, problem, rows, _ in record.groups([student.variants for student in students]):
        asked = tuple((one.label, one.name, one.unit) for one in problem.typed_questions)
        if asked:
            alike.setdefault((position[0], problem.exercise, problem.title, asked), []).extend(
                (row, position) for row in rows
            )
    problems = record.problems
    for members in map(sorted, alike.values()):
        yield headings[members[0][1]]
        own = [students[row] for row, _ in members]
        variants = [students[row].variants[position[0]] for row, position in members]
        people: list[Line] = [
            (wording("head.name"),),
            *((f"{s.id}  {breakable(s.name, _LONGEST_WORD)}".strip(),) for s in own),
        ]
        codes: list[Line] = [(wording("head.variant"),), *((student.code,) for student in own)]
        questions = zip(*(problems[position].typed_questions for _, position in members), strict=True)
        every_column = [_column(each_students, variants) for each_students in questions]
        for columns in _side_by_side(every_column):
            header, *body = zip(people, codes, *columns, strict=True)
            yield Table("pl" + "r" * len(columns), tuple(body), header, small=True)


def _column(questions: Sequence[Question], variants: list[Variant]) -> list[Line]:
    question = questions[0]
    unit = rf"\ [{latex_unit(question.unit)}]" if question.unit else ""
    keys = [kind_of(own).show(variant, brief=True) for own, variant in zip(questions, variants, strict=True)]
    return [(Styled("strong", (question.label,)), Math(unit)), *keys]


def _side_by_side(columns: list[list[Line]]) -> Iterator[list[list[Line]]]:
    """Take as many columns at a time as leave room for the names."""
    group: list[list[Line]] = []
    used = 0.0
    for column in columns:
        width = max(map(line_width_em, column)) + _CELL_GAP_EM
        if group and used + width > _ROOM_EM:
            yield group
            group, used = [], 0.0
        group.append(column)
        used += width
    yield group
