"""Small exercises with structures and choices, and a homework that is issued from any sheet file."""

import varisheet

from support.homework import Homework, read_csv

RESISTORS = """
from varisheet import Exercise, family, grid

@family(joined=["series", "parallel"], count=[2, 3, 4])
def resistors(joined, count):
    if (joined, count) == ("parallel", 4):
        return None
    ex = Exercise("resistors", title="Resistors", statement=f"{count} resistors are joined in {joined}.")
    U = ex.given("U", grid(5, 24), "V")
    parts = [ex.given(f"R{n + 1}", grid(10, 90), "ohm") for n in range(count)]
    total = sum(parts) if joined == "series" else 1 / sum(1 / part for part in parts)
    R = ex.step("R", total, "ohm", ask="The total resistance")
    I = ex.step("I", U / R, "mA", ask="The current")
    ex.step("P", I**2 * parts[0], "mW", ask="The power that $R_1$ would take at that current")
    ex.ask_choice("fuse", "Does a 250 mA fuse hold?", {"Yes, it holds": I <= 250, "No, it blows": I > 250})
    return ex
"""
QUIZ = """
from varisheet import Exercise

ex = Exercise("quiz", title="Materials")
ductile = {"Mild steel": True, "Glass": False, "Copper": True, "Grey cast iron": False}
ex.ask_choice("ductile", "Which are ductile?", ductile, several=True)
ex.ask_choice("factor", "Doubling $d$ multiplies $J_p$ by", {"2": False, "4": False, "8": False, "16": True})
"""


class Course(Homework):
    """Its students are 001, 002, ..."""

    @classmethod
    def of(cls, root, problems, count=6, top="seed = 1", **options):
        """`problems` is the sheet file from its first [[problem]] on, less that line."""
        for name, source in (("resistors.py", RESISTORS), ("quiz.py", QUIZ)):
            if not (root / name).exists():
                (root / name).write_text(source, encoding="utf-8")
        (root / "sheet.toml").write_text(
            f'title = "Homework"\n{top}\n[[problem]]\n{problems}', encoding="utf-8"
        )
        course = cls(root / "out")
        course.generated = course.generate(count, **options)
        return course

    def generate(self, count, **options):
        sheet = self.folder.parent / "sheet.toml"
        return varisheet.generate(sheet, count=count, out=self.folder, **{"engine": "none"} | options)

    def edit(self, name, old, new):
        path = self.folder.parent / name
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")

    def listed(self, name="answers"):
        return read_csv(self.folder / "teacher" / f"{name}.csv")

    def right_answers(self):
        """The values of answers.csv as they stand, by student and label."""
        answers = {}
        for row in self.listed():
            if row["value"]:
                answers.setdefault(row["student_id"], {})[row["question"]] = row["value"]
        return answers

    def dealt(self, index=0):
        """The name of each student's problem in one slot."""
        record = self.record
        alternatives = record.slots[index].alternatives
        return {one.id: alternatives[one.variants[index].alternative].name for one in record.students}

    def marks(self, answers, student="001"):
        return super().marks(answers, student)

    def from_text(self, name, text):
        """Grade one file, and give the review list and `status/reason` by label for student 001."""
        (self.folder.parent / name).write_text(text, encoding="utf-8")
        review = self.grade(self.folder.parent / name).review
        details = self.details("001").items()
        return review, {label: f"{row['status']}/{row['reason']}".rstrip("/") for label, row in details}
