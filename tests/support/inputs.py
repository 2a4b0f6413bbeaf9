"""A small sample class, and its tables saved in the ways that people save them."""

import csv
import io
import zipfile
from datetime import date

from varisheet.generator.base.tolerance import DEFAULT_TOLERANCE
from varisheet.generator.record.schema import Person, Problem, Question, Record, Slot, Student, Variant
from varisheet.generator.roster import file_stem

PEOPLE = [
    Person(id="00123", name="Jiří Vzorek", email="vzorek@example.edu", other_ids=["jvzorek"]),
    Person(id="00456", name="Žofie Příkladová", email="zofie@example.edu"),
    Person(id="A21B007", name="Sam Sample", email="sam.one@example.edu"),
    Person(id="A21B008", name="Sam Sample", email="sam.two@example.edu"),
]
UNITS = [{"1a": "N*m", "1b": "MPa"}, {"2a": "N"}]
WORKBOOK_FORMATS = ("xlsx", "xls", "ods")


class Percent(float):
    """A number that the workbook shows as a percentage."""


def sample_record(people=PEOPLE, language="en", units=UNITS) -> Record:
    def question(label, unit):
        return Question(
            label=label,
            name=f"x_{label[::-1]}",
            latex="x",
            text="",
            unit=unit,
            signed=True,
            points="1",
            tolerance=DEFAULT_TOLERANCE,
        )

    problems = [
        Problem(
            exercise="sample", title="Sample", given_units={}, questions=[question(*q) for q in asked.items()]
        )
        for asked in units
    ]
    variants = [Variant(givens={}, answers={q.name: "1" for q in problem.questions}) for problem in problems]
    taken = set()
    students = [
        Student(**person.model_dump(), file_stem=file_stem(person.id, taken), code="X", variants=variants)
        for person in people
    ]
    slots = [Slot(alternatives=[problem]) for problem in problems]
    return Record(seed=1, title="Homework 3", language=language, slots=slots, students=students)


def delimited(rows, separator=",", line_end="\r\n") -> str:
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
    return text.getvalue()


def zipped(files) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return data.getvalue()


def workbook(kind, *sheets) -> bytes:
    """Each sheet is a list of rows. The text `#DIV/0!` becomes that error."""
    data = io.BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](sheets).save(data)
    return data.getvalue()


def _xlsx(sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                cell = sheet.cell(r, c, value if value != "" else None)
                if isinstance(value, Percent):
                    cell.number_format = "0.0000%"
    return book


def _xls(sheets):
    import xlwt

    book = xlwt.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.add_sheet(f"Sheet{number}")
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                shown = "0.00%" if isinstance(value, Percent) else "d.mmm" if isinstance(value, date) else ""
                if value == "#DIV/0!":
                    sheet.row(r).set_cell_error(c, value)
                else:
                    sheet.write(r, c, value, xlwt.easyxf(num_format_str=shown or "General"))
    return book


def _ods(sheets):
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for number, rows in enumerate(sheets):
        sheet = table.Table(name=f"Sheet{number}")
        book.spreadsheet.addElement(sheet)
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row:
                if isinstance(value, date):
                    cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
                elif isinstance(value, str):
                    cell = table.TableCell(valuetype="string")
                else:
                    cell = table.TableCell(
                        valuetype="percentage" if isinstance(value, Percent) else "float", value=value
                    )
                cell.addElement(text.P(text=str(value)))
                line.addElement(cell)
    return book


def answers(collected):
    """For each student, each submission's values, or the kind of a reading that is not one number."""
    return {
        student: [
            [float(r.values[0]) if r.kind == "number" else r.kind for r in submission.readings.values()]
            for submission in submissions
        ]
        for student, submissions in collected.submissions.items()
    }
