"""Opening a workbook of any format."""

import io
import zipfile
from collections.abc import Iterable

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.words import shorten
from varisheet.generator.files.limits import check_extent, check_unpacked, read_member
from varisheet.generator.files.places import error_in
from varisheet.generator.tables.cells import Row, Sheet, is_percent_format, stored_cell


def read_workbook(data: bytes, source: str) -> list[Sheet]:
    try:
        return _read_zipped(data, source) if data.startswith(b"PK") else _read_xls(data, source)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the libraries raise anything, and a Rust panic is no Exception
        raise error_in(source, Message("tables.damaged_workbook", reason=shorten(str(error), 80))) from None


def _read_zipped(data: bytes, source: str) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members, names = archive.infolist(), archive.namelist()
        check_unpacked(source, sum(member.file_size for member in members), len(members))
        for member in members:
            read_member(archive, member)  # proves the declared sizes, which other readers take on trust
        if "content.xml" in names:
            from varisheet.generator.tables.ods import read_ods

            return read_ods(archive, source)
        if any(name.lower().replace("\\", "/") == "xl/workbook.xml" for name in names):
            from varisheet.generator.tables.xlsx import read_xlsx

            return read_xlsx(data, archive, source)
    raise error_in(source, Message("tables.archive"))


def _read_xls(data: bytes, source: str) -> list[Sheet]:
    import xlrd

    unread_log = io.StringIO()
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=unread_log)

    def text(cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return stored_cell(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE:
            try:
                return stored_cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
            except OverflowError:
                return "#DATE"
        shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return stored_cell(cell.value, shown is not None and is_percent_format(shown.format_str))

    def rows(sheet: xlrd.sheet.Sheet) -> Iterable[Row]:
        for index in range(sheet.nrows):
            if any(cells := [text(cell) for cell in sheet.row(index)]):
                check_extent(source, index + 1, len(cells))
                yield Row(index + 1, cells)

    return [Sheet(sheet.name, list(rows(sheet)), bool(sheet.visibility)) for sheet in book.sheets()]
