import csv
import io
import zipfile
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from varisheet.generator.base.messages import InputError
from varisheet.generator.files import limits
from varisheet.generator.files.decoding import Hints
from varisheet.generator.tables.cells import DateCell, NumberCell, OverlongCell
from varisheet.generator.tables.csv_output import csv_bytes
from varisheet.generator.tables.table_reader import read_tables

from support.inputs import WORKBOOK_FORMATS, Percent, delimited, workbook, zipped

ROWS = [["id", "name", "x"], ["007", "Vzorek, Jiří", "12,5"], ["8", 'Sam "S." Sample; Jr', "-3"]]


def read(data):
    data = data.encode() if isinstance(data, str) else data
    (table,) = read_tables(data, "t", lambda cells: len({"id", "name", "x"} & set(cells)), Hints())
    return table


def cells(data):
    table = read(data)
    return [list(filter(None, row)) for row in (table.header, *(row.cells for row in table.rows))]


def with_part(book, name, change):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {member: archive.read(member) for member in archive.namelist()}
    return zipped(parts | {name: change(parts[name])})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1250"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_encoding_separator_and_line_end(encoding, separator, line_end):
    text = delimited(ROWS, separator, line_end)
    assert cells(text.encode(encoding)) == cells(f"sep={separator}{line_end}{text}".encode(encoding)) == ROWS


@pytest.mark.parametrize("kind", [",", ";", *WORKBOOK_FORMATS])
def test_an_untidy_layout(kind):
    rows = [
        ["Marks, autumn; group 1, 2, 3"],
        [],
        *(["", f" {a}\xa0", "", b, c, ""] for a, b, c in ROWS),
        ["", ""],
    ]
    rows.insert(4, rows[2])
    data = workbook(kind, rows) if kind in WORKBOOK_FORMATS else delimited(rows, kind)
    assert cells(data) == ROWS
    assert [row.number for row in read(data).rows] == [4, 6]


@pytest.mark.parametrize("kind", WORKBOOK_FORMATS)
def test_what_a_spreadsheet_stores(kind):
    stored = [123.0, 0.1 + 0.203, 2.55e-7, Percent(0.125), date(2026, 5, 1), "#DIV/0!"]
    found = [row.cells[1] for row in read(workbook(kind, [["id", "x"], *(["a", v] for v in stored)])).rows]
    assert [text[:10] for text in found] == ["123", "0.303", "2.55e-07", "12.5%", "2026-05-01", "#DIV/0!"]
    assert list(map(type, found)) == [NumberCell] * 4 + [DateCell, str]


def test_a_formula_that_was_never_calculated_is_not_an_empty_cell():
    assert cells(workbook("xlsx", [["id", "x"], ["a", "=1+430"]]))[1] == ["a", "=1+430"]


def test_a_csv_file_that_a_spreadsheet_opened_with_the_wrong_separator():
    expected = [["id", "x"], ["7", "12,5"]]
    assert cells(workbook("xlsx", [["id;x"], ["7;12", 5]])) == expected
    assert cells('"id,x"\n"7,""12,5"""\n') == expected


def test_one_column_is_not_cut_at_its_commas():
    assert cells("name\nVzorek, Jiří\nSample, Sam\n") == [["name"], ["Vzorek, Jiří"], ["Sample, Sam"]]


@pytest.mark.parametrize("stray", ['"12', '"12"3', "20°28'12\""])
def test_a_stray_quote_does_not_swallow_the_rows_below(stray):
    rows = cells(f'id,x,name\n1,{stray},a\n2,"3,5",b\n3,"two\nlines",c\n')
    assert [row[::2] for row in rows] == [["id", "name"], ["1", "a"], ["2", "b"], ["3", "c"]]


def test_rows_pushed_out_of_line():
    assert read("id,x,name\n1,12,5,a\n2,12,5,\n3,12,a\n4,a,b,\n").overfull_rows() == {2, 3}
    assert read("id,x,name\n1,12,5,\n2,12,5,\n3,12,5,\n").overfull_rows() == set()


def test_an_absurd_cell_or_row_spoils_only_itself():
    table = read(f"id,x\n1,{'9' * 500_000}\n2,{'1,' * 50_000}\n3,5\n")
    assert isinstance(table.rows[0].cells[1], OverlongCell)
    assert (table.overfull_rows(), table.rows[2].cells) == ({3}, ["3", "5"])


def test_a_cell_far_away_is_refused_before_the_sheet_is_laid_out():
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    book = with_part(
        workbook("xlsx", ROWS), "xl/worksheets/sheet1.xml", lambda x: x.replace(b"</sheetData>", far)
    )
    with pytest.raises(InputError, match="row 1,048,576 and column 16,384, past the limit"):
        read(book)
    only_formatted = with_part(
        book, "xl/worksheets/sheet1.xml", lambda x: x.replace(b"<v>1</v></c></row></s", b"</c></row></s")
    )
    assert cells(only_formatted) == ROWS


@pytest.mark.parametrize(("tag", "kind"), [(b"row", b"rows"), (b"cell ", b"columns")])
def test_an_ods_file_that_repeats_itself_a_billion_times(tag, kind):
    start = b"<table:table-" + tag
    repeated = start + b' table:number-%b-repeated="1000000000" ' % kind
    with pytest.raises(InputError, match="past the limit"):
        read(with_part(workbook("ods", ROWS), "content.xml", lambda xml: xml.replace(start, repeated)))


def test_the_limits_of_size(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100_000)
    with pytest.raises(InputError, match="unpacks to more"):
        read(with_part(workbook("xlsx", ROWS), "xl/styles.xml", lambda xml: xml + b" " * 100_000))
    with pytest.raises(InputError, match="past the limit"):
        read("id,x\n" + "\n" * 2_000_000)
    with pytest.raises(InputError, match="past the limit"):
        read("id," + "y," * 3000 + "\n1,2\n")
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 50 MB"):
        limits.read_file(tmp_path / "big.csv")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf,,\n \n", "empty"),
        (b"%PDF-1.7", "not a table"),
        (b"<html><table>", "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0\0\0\1\0\x08\x06", "not a text file"),
        (zipped({"word/document.xml": ""}), "not a table"),
    ],
    ids=range(6),
)
def test_other_files_are_named_for_what_they_are(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


@pytest.mark.parametrize("kind", WORKBOOK_FORMATS)
def test_a_workbook_cut_short(kind):
    with pytest.raises(InputError, match="damaged"):
        read(workbook(kind, ROWS)[:700])


def test_text_never_becomes_a_formula_and_numbers_stay_numbers():
    written = csv_bytes([["=1+1", "+x", "-2+3", "@a", "\t=x", "-12.5", "-2.5e-07", -3, None, "é"]])
    (row,) = csv.reader(io.StringIO(written.decode(), newline=""))
    assert row == ["'=1+1", "'+x", "'-2+3", "'@a", "'\t=x", "-12.5", "-2.5e-07", "-3", "", "é"]


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.text("=+-@'\",;1aé \n", min_size=1, max_size=6).filter(lambda t: t == t.strip()), min_size=1)
)
def test_what_is_written_is_read_back(texts):
    table = read(csv_bytes([["id", "x"], *([text, "."] for text in texts)]))
    assert [row.cells[0] for row in table.rows] == texts
