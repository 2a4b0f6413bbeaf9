"""Excel workbooks.

calamine reads the values. But it lays a sheet out in full, so one cell far away can exhaust the
memory; it reads an error as an empty cell; and it does not tell 5 % from 0.05. A first pass over
the XML covers all three.
"""

import io
import re
import zipfile
from dataclasses import dataclass, field
from functools import cache
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from varisheet.generator.files.limits import check_extent
from varisheet.generator.tables.cells import Row, Sheet, is_percent_format, stored_cell

_BUILT_IN_PERCENT = {"9", "10"}
_Place = tuple[int, int]


@dataclass
class _Survey:
    percentages: set[_Place] = field(default_factory=set)
    without_value: dict[_Place, str] = field(default_factory=dict)
    """Errors, and formulas that were never calculated."""
    cells: int = 0


def read_xlsx(data: bytes, archive: zipfile.ZipFile, source: str) -> list[Sheet]:
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def elements(part: str, path: str) -> list[ElementTree.Element]:
        return ElementTree.fromstring(archive.read(parts[part])).findall(path) if part in parts else []

    percent_formats = _BUILT_IN_PERCENT | {
        custom.get("numFmtId", "")
        for custom in elements("xl/styles.xml", "{*}numFmts/{*}numFmt")
        if is_percent_format(custom.get("formatCode", ""))
    }
    styles = enumerate(elements("xl/styles.xml", "{*}cellXfs/{*}xf"))
    percent_styles = {str(index) for index, style in styles if style.get("numFmtId") in percent_formats}
    targets = {link.get("Id"): link.get("Target", "") for link in elements("xl/_rels/workbook.xml.rels", "*")}
    surveys: dict[str, _Survey] = {}
    for entry in elements("xl/workbook.xml", "{*}sheets/{*}sheet"):
        link = next(value for key, value in entry.items() if key.endswith("}id"))
        part = "xl/" + targets[link].lower().lstrip("/").removeprefix("xl/")
        with archive.open(parts[part]) as xml:
            surveys[entry.get("name", "")] = _survey(xml, percent_styles, source)
        check_extent(source, 1, 1, sum(survey.cells for survey in surveys.values()))
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        sheets = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
        hidden = {about.name: about.visible != SheetVisibleEnum.Visible for about in sheets}
        return [Sheet(name, _rows(book, name, surveys[name]), hidden[name]) for name in hidden]


def _rows(book: CalamineWorkbook, name: str, survey: _Survey) -> list[Row]:
    rows = {}
    for number, values in enumerate(book.get_sheet_by_name(name).to_python(skip_empty_area=False), 1):
        if values.count("") < len(values):
            columns = enumerate(values, 1)
            rows[number] = [stored_cell(value, (number, at) in survey.percentages) for at, value in columns]
    for (number, column), text in survey.without_value.items():
        cells = rows.setdefault(number, [])
        cells.extend([""] * (column - len(cells)))
        cells[column - 1] = text
    return [Row(number, cells) for number, cells in sorted(rows.items()) if any(cells)]


@cache
def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def _survey(xml: IO[bytes], percent_styles: set[str], source: str) -> _Survey:
    survey = _Survey()
    row = column = last_row = last_column = 0
    cell: dict[str, str] = {}
    inside = ""

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, last_row, last_column, cell, inside
        inside = tag.rpartition(":")[2]
        if inside == "c":
            cell = attributes
            letters = (reference := cell.get("r", "")).rstrip("0123456789")
            if letters:
                row, column = int(reference[len(letters) :]), _column_number(letters)
            else:
                column += 1
        elif inside == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif inside in ("v", "is", "f"):
            if row > last_row or column > last_column:
                last_row, last_column = max(row, last_row), max(column, last_column)
                check_extent(source, last_row, last_column)
            if cell.get("s") in percent_styles:
                survey.percentages.add((row, column))

    def text(value: str) -> None:
        if not re.search(r"\S", value):
            return
        if inside == "f" and cell.get("t") != "str":
            survey.without_value[row, column] = "=" + value[:200]
        elif inside == "v" and cell.get("t") == "e":
            survey.without_value[row, column] = value[:20]
        elif inside == "v" and survey.without_value:
            survey.without_value.pop((row, column), None)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = start, text
    parser.ParseFile(xml)
    survey.cells = last_row * last_column
    return survey
