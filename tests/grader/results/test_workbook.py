import openpyxl

from support.homework import Homework


def test_numbers_are_numbers_and_text_is_never_a_formula(tmp_path):
    homework = Homework.issue(tmp_path, size=2, names=["=1+1"])
    homework.set_marking(grade_boundaries={"1": 50})
    homework.grade({"s1": homework.keys() | {"1a": "=SUM(A1:A9)", "1b": "-5"}})
    book = openpyxl.load_workbook(homework.results / "grades.xlsx")
    assert list(book["Grades"].values)[1] == ("s1", "=1+1", 3, 5, 60, 0, 0, 1, 1, 1, "yes", "1")
    assert book["Review"]["C2"].value == "=SUM(A1:A9)"
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert len({book["Grades"][cell].fill.fgColor.rgb for cell in ("F2", "G2", "H2")}) == 3
    assert homework.table("grades")[0]["name"] == "'=1+1"
    assert [homework.details()[label]["typed"] for label in ("1a", "1b")] == ["'=SUM(A1:A9)", "-5"]
