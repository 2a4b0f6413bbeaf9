"""OpenDocument spreadsheets, read as a stream: a few bytes of one can repeat a cell a billion times."""

import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from varisheet.generator.files.limits import MAX_CELL_LENGTH, check_extent
from varisheet.generator.tables.cells import DateCell, Row, Sheet, stored_cell, text_cell

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def read_ods(archive: zipfile.ZipFile, source: str) -> list[Sheet]:
    sheets: list[Sheet] = []
    rows: list[Row] = []
    hidden_styles = set()
    passed = total = 0
    with archive.open("content.xml") as xml:
        for _, element in iterparse(xml):
            if element.tag == _TABLE + "table-row":
                repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
                if cells := _cells(element, passed + 1, source):
                    total += repeats * len(cells)
                    check_extent(source, passed + repeats, len(cells), total)
                    rows += [Row(passed + offset + 1, cells.copy()) for offset in range(repeats)]
                passed += repeats
                element.clear()
            elif element.tag == _TABLE + "table":
                hidden = element.get(_TABLE + "style-name") in hidden_styles
                sheets.append(Sheet(element.get(_TABLE + "name", ""), rows, hidden))
                rows, passed = [], 0
            elif element.tag == _STYLE + "style" and element.findall(f"*[@{_TABLE}display='false']"):
                hidden_styles.add(element.get(_STYLE + "name"))
    return sheets


def _cells(row: Element, number: int, source: str) -> list[str]:
    cells: list[str] = []
    passed = 0
    for cell in row:
        repeats = int(cell.get(_TABLE + "number-columns-repeated", 1))
        if text := _value(cell):
            check_extent(source, number, passed + repeats)
            cells += [""] * (passed - len(cells)) + [text] * repeats
        passed += repeats
    return cells


def _value(cell: Element) -> str:
    kind = cell.get(_OFFICE + "value-type")
    shown = "\n".join("".join(_text(paragraph)) for paragraph in cell.findall(_TEXT + "p"))
    if kind in ("float", "percentage", "currency") and not shown.startswith(("#", "Err:")):
        return stored_cell(float(cell.get(_OFFICE + "value", "nan")), kind == "percentage")
    if kind in ("date", "time"):
        return DateCell(cell.get(_OFFICE + "date-value", "").replace("T", " ") or shown or "#TIME")
    formula = "" if kind else cell.get(_TABLE + "formula", "")
    return text_cell(shown or cell.get(_OFFICE + "string-value", "") or formula)


def _text(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag == _TEXT + "s":
            yield " " * min(int(child.get(_TEXT + "c", 1)), MAX_CELL_LENGTH // 100)
        elif child.tag in (_TEXT + "tab", _TEXT + "line-break"):
            yield " "
        else:
            yield from _text(child)
        yield child.tail or ""
