"""The manual's examples are run as they stand, and give what it says they give."""

import csv
import re
import shlex
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import varisheet
from varisheet.generator.sheet.file import ProblemEntry, SheetEntries

from support.engines import pdf_text, run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# The braking car that `varisheet new` writes, with the same numbers for everyone.
CAR = '[[problem]]\nexercise = "car.py"\ngivens = { m = 1000, v = 72, a = 4 }\n'


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def code(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def commands(name):
    return [shlex.split(line)[2:] for block in code(name, "console") for line in block.splitlines()]


def table(name, first_heading):
    """The cells, without backticks, of the table whose header starts with `first_heading`."""
    text = page(name).split(f"\n| {first_heading}")[1].split("\n\n")[0]
    lines = text.replace("`", "").strip().splitlines()[2:]
    assert lines
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def read(name):
    return Path(name).read_text(encoding="utf-8")


def rows(name):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


def issue(problem, settings=""):
    """Generate a homework of one problem for the students S01 to S05."""
    write("homework.toml", f'title = "Homework"\n{settings}\n{problem}')
    shutil.copy("examples/roster.csv", "roster.csv")
    varisheet.generate("homework.toml", roster="roster.csv", out="hw3", engine="none")


def marked(header, answers):
    """Grade a line of `answers` for each of S01, S02, ..., and return details.csv by student and label."""
    lines = [f"S{number:02},{line}" for number, line in enumerate(answers, 1)]
    write("responses.csv", "\n".join([f"student_id,{header}", *lines]))
    varisheet.grade("hw3", "responses.csv", feedback=False)
    return {(row["student_id"], row["question"]): row for row in rows("hw3/teacher/results/details.csv")}


@pytest.fixture
def car():
    assert run("new", "car") == 0


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")


def test_the_readme_needs_no_clone():
    readme = read(ROOT / "README.md").split("## Your own homework")[1]
    write("sheet.toml", re.search(r"(?s)```toml\n(.*?)```", readme)[1])
    shutil.rmtree("examples")
    assert run("demo", "--engine", "none") == 0
    roster, blank = re.findall(r"`([\w-]+/[\w/]+\.csv)`", readme)
    assert run("generate", "sheet.toml", "--roster", roster, "--out", "hw3", "--engine", "none") == 0
    write("responses.csv", Path(blank).read_text(encoding="utf-8-sig").replace(",,", ",1,", 1))
    grades = varisheet.grade("hw3", "responses.csv", feedback=False).grades
    assert [grade.student_id for grade in grades if grade.submitted == "yes"] == ["S01"]


def test_the_tutorial(capsys):
    assert run("new", "kettle") == 0
    source = "\n".join(code("writing-exercises.md", "python"))
    Path("kettle.py").write_text(source, encoding="utf-8")
    assert [run(*command) for command in commands("writing-exercises.md")] == [0] * 4
    printed = "".join(capsys.readouterr())
    assert "Warning" not in printed
    results = re.search(r"here Q (= .*) and t (= .* s),", page("writing-exercises.md")).groups()
    assert [result for result in results if result not in printed] == []
    assert "Thetimeneeded" in pdf_text("kettle-sheets/students/001.pdf")
    time = varisheet.solve("kettle.py", V=1, dT=50, P=2, eta=80).answers["t"].value
    assert time == pytest.approx(0.998 * 4180 * 50 / 1600)
    Path("kettle.py").write_text(source.replace("m * c * dT", "m * dT"), encoding="utf-8")
    assert run("check", "kettle.py") == 1
    assert "is missing" in capsys.readouterr().out


def test_the_walk_through(capsys):
    roster, overrides = code("homework.md", "csv")
    generate, grade, grade_again = commands("homework.md")
    write("hw3.toml", code("homework.md", "toml")[0])
    write("roster.csv", roster)
    write("responses.csv", "student_id,1a) Torsion constant,1b\nS01,1,431 or 500\nS022,1,2\n")
    assert [run(*generate), run(*grade)] == [0, 0]
    assert code("homework.md", "text")[0] in capsys.readouterr().out

    write("hw3/teacher/overrides.csv", overrides)
    assert run(*grade_again) == 0
    assert "Nothing needs review" in capsys.readouterr().out
    grades = [(row["points"], row["submitted"]) for row in rows("hw3/teacher/results/grades.csv")]
    assert grades == [("0.5", "yes"), ("0", "yes"), ("0", "no")]
    assert "Giveonevalueonly." in pdf_text("hw3/teacher/results/feedback/S01.pdf")
    named = re.findall(r"`(hw3/[\w./-]*)`", page("homework.md"))
    assert [name for name in named if not Path(name).exists()] == []


def test_the_page_on_pools_and_families(capsys):
    write("sheet.toml", code("pools-and-families.md", "toml")[0])
    assert varisheet.generate("sheet.toml", count=48, out="out", engine="none").warnings == []
    assert len({(row["exercise"], row["structure"]) for row in rows("out/teacher/answers.csv")}) == 2 + 24
    write("resistors.py", code("pools-and-families.md", "python")[0])
    assert [run(*command) for command in commands("pools-and-families.md")] == [0] * 3
    assert "Warning" not in "".join(capsys.readouterr())


def test_the_page_on_kinds_of_answer():
    sheet = code("kinds-of-answer.md", "toml")[0].partition("\n")[2]
    issue(sheet + 'ask = ["segment"]\nstructures = 1\n', "seed = 1")
    for typed, status, reason in table("kinds-of-answer.md", "Typed for 11"):
        row = marked("1a", [f'"{typed}"'])["S01", "1a"]
        assert (typed, row["status"], row["reason"]) == (typed, status, reason)
    second = next(row for row in rows("hw3/teacher/answers.csv") if row["value"] == "B")["student_id"]
    for typed, status in table("kinds-of-answer.md", 'Typed for "(B)'):
        assert (typed, marked("2a", [typed] * 5)[second, "2a"]["status"]) == (typed, status)
    write("rods.py", code("kinds-of-answer.md", "python")[0])
    report = varisheet.check("rods.py", engine="typst")
    assert (report.faults, report.warnings) == ([], [])


def test_the_page_on_sheet_files_has_a_working_example_and_every_setting():
    write("sheet.toml", code("sheet-files.md", "toml")[0])
    assert varisheet.generate("sheet.toml", count=300, out="out", engine="none").warnings == []
    keys = [row["value"] for row in rows("out/teacher/answers.csv")[:3]]
    write("responses.csv", f"student_id,1a,1b,1c\n001,{','.join(keys)}\n")
    varisheet.grade("out", "responses.csv", feedback=False)
    assert [row["points"] for row in rows("out/teacher/results/details.csv")[:3]] == ["1", "1", "3"]
    settings = (SheetEntries.model_fields.keys() | ProblemEntry.model_fields.keys()) - {"problem"}
    assert [name for name in settings if f"`{name}" not in page("sheet-files.md")] == []


@pytest.mark.parametrize(("setting", "outcome"), table("sheet-files.md", "Write | Students get"))
def test_the_values_of_a_given(setting, outcome):
    write("sheet.toml", f'title = "Homework"\n[[problem]]\nexercise = "i-section-torsion"\n{setting}')
    varisheet.generate("sheet.toml", count=100, out="out", engine="none")
    issued = {row["value"] for row in rows("out/teacher/givens.csv") if row["name"] == "a1"}
    assert issued == set(re.findall(r"\d+", outcome))


@pytest.mark.parametrize(("written", "_", "accepted"), table("sheet-files.md", "Write `tolerance =`"))
def test_the_tolerances(car, written, _, accepted):
    low, high = map(Decimal, accepted.split(" to "))
    hair = Decimal("1e-12")
    for tolerance in written.split(" or "):
        issue(CAR, f"tolerance = {tolerance}")
        details = marked("1a", [low - hair, low, high, high + hair])
        statuses = [details[f"S0{number}", "1a"]["status"] for number in (1, 2, 3, 4)]
        assert statuses == ["wrong", "correct", "correct", "wrong"]


def test_a_phrase_of_ones_own(car):
    write("mine/wording/en.toml", code("sheet-files.md", "toml")[1])
    issue(CAR, 'templates = "mine"')
    sheet = read("hw3/teacher/tex/S01-sheet.tex")
    assert ("Data" in sheet, "Given" in sheet) == (True, False)


def test_a_student_who_joins_late_and_a_corrected_key(car, capsys):
    add, recompute = commands("output-folder.md")
    added, recomputed = code("output-folder.md", "text")
    right = read("car.py")
    write("car.py", right.replace("v**2 / (2 * a)", "v**2 / a"))
    issue(CAR)
    write("roster.csv", read("roster.csv") + "S06,Sample Student 06\n")
    assert run(*add, "--engine", "none") == 0
    assert added in capsys.readouterr().out

    write("car.py", right)
    assert run(*add, "--engine", "none") == 2
    assert run(*recompute, "--engine", "none") == 0
    assert recomputed in capsys.readouterr().out
    assert len(rows("hw3/teacher/changed-keys.csv")) == 12


def test_follow_through_comes_back_once_generate_has_seen_a_moved_exercise(car):
    issue(CAR)
    Path("car.py").rename("examples/car.py")
    assert marked("1a,1b", ["72,6"])["S01", "1b"]["status"] == "wrong"
    issue(CAR.replace("car.py", "examples/car.py"))
    assert marked("1a,1b", ["72,6"])["S01", "1b"]["status"] == "follow_through"


@pytest.mark.parametrize(("distance", "time", "status", "points", "_"), table("marking.md", "1a | 1b"))
def test_follow_through(car, distance, time, status, points, _):
    issue(CAR)
    assert marked("1a,1b", [f"{distance},{time}"])["S01", "1b"]["status"] == status
    assert rows("hw3/teacher/results/grades.csv")[0]["points"] == points


def test_the_reasons():
    write(
        "angle.py",
        'from varisheet import Exercise\nex = Exercise("angle", title="Angle")\n'
        'ex.step("phi", 2 * ex.given("alpha", 10.23, "deg"), "deg", ask="The angle")\n',
    )
    issue('[[problem]]\nexercise = "angle.py"')
    examples = {reason: typed for reason, _, typed in table("marking.md", "`reason`") if typed}
    details = marked("1a", examples.values())
    assert [row["reason"] for row in details.values()] == list(examples)


def test_the_overrides(car):
    issue(CAR)
    write("hw3/teacher/overrides.csv", code("marking.md", "csv")[0])
    details = marked("1a,1b", ["50,5 or 6", "72,8", "50,5"])
    overridden = [details[place] for place in [("S01", "1b"), ("S02", "1a"), ("S03", "1b")]]
    assert [(row["status"], row["points"], row["note"]) for row in overridden] == [
        ("wrong", "0.5", "One of your two values is right."),
        ("correct", "1", ""),
        ("correct", "1", "Neat work."),
    ]


@pytest.mark.parametrize(("written", "an_hour", "days"), table("term.md", "`late_penalty =`"))
def test_the_late_penalties(car, written, an_hour, days):
    settings = code("term.md", "toml")[0].partition("late_penalty")[0]
    issue(f"{CAR}points = 10\nask = ['s']", f"{settings}late_penalty = {written}")
    marked("time,1a", ["2027-03-16 00:59,50", "2027-03-19 00:59,50"])
    assert [row["points"] for row in rows("hw3/teacher/results/grades.csv")[:2]] == [an_hour, days]


def test_the_events_of_a_term(car):
    issue(CAR * 2, code("term.md", "toml")[0])
    events, withdrawn, _ = code("term.md", "csv")
    for overrides, points in ((events, ["2", "3.3", "2", "1.5", "0"]), (withdrawn, ["4.9"] * 4 + ["4"])):
        write("hw3/teacher/overrides.csv", overrides)
        marked("time,1a,1b", ["2027-03-16 10:00,50,5"] * 4)
        assert [row["points"] for row in rows("hw3/teacher/results/grades.csv")] == points


def test_the_letter_grades(car):
    issue(CAR, re.search(r"`(grade_boundaries = .*?)`", page("marking.md"))[1])
    shares = ["90%", "89.995%", "89.99%", "79.99%"]
    lines = [f"S0{n},{label},{share}" for n, share in enumerate(shares, 1) for label in ("1a", "1b", "1c")]
    write("hw3/teacher/overrides.csv", "\n".join(["student_id,question,points", *lines]))
    marked("1a", ["1"] * 4)
    assert [row["grade"] for row in rows("hw3/teacher/results/grades.csv")[:4]] == ["A", "A", "B", ""]


@pytest.mark.parametrize("option", [row[0] for row in table("inputs.md", "Option | Counts for S02")])
def test_the_aliases(car, option):
    issue(CAR)
    write("responses.csv", "student_id,1a\nS01,50\nS022,50\n")
    write("answers.txt", "1a: 50 m\n")
    assert run("grade", "hw3", "responses.csv", "answers.txt", "--no-feedback", *shlex.split(option)) == 0
    assert [row["points"] for row in rows("hw3/teacher/results/grades.csv")] == ["1", "1", "0", "0", "0"]


def test_several_answers_in_one_text_box(car):
    issue(CAR)
    typed = re.search(r"`(1a: [^`]*; 1b: [^`]*)`", page("inputs.md"))[1]
    details = marked("Online text", [typed])
    assert [details["S01", label]["status"] for label in ("1a", "1b")] == ["correct", "correct"]


@pytest.mark.parametrize("id", [entry.id for entry in varisheet.list_exercises()])
def test_the_catalogue_shows_the_example_values(id):
    entry = page("catalogue.md").split(f"### `{id}`")[1].split("\n#")[0].replace("−", "-")
    solution = varisheet.solve(id)
    givens = {name: float(value) for name, value in re.findall(r"`(\w+)` = (-?[\d.]*\d)", entry)}
    assert givens == {name: given.value for name, given in solution.givens.items()}
    shown = re.findall(r"(?m)^\| `(\w+)` \|.*\| (-?[\d.]+)(·10⁻?⁶)?", entry)
    answers = {
        name: float(value) * {"·10⁻⁶": 1e-6, "·10⁶": 1e6, "": 1}[power] for name, value, power in shown
    }
    numbers = {name: key.value for name, key in solution.answers.items() if not isinstance(key.value, str)}
    assert answers == pytest.approx(numbers, rel=5e-4)
    choices = [key for name, key in solution.answers.items() if name not in numbers]
    assert all(f"| {key.value}, {key.exact} |" in entry for key in choices)
    (difficulty,) = (one.difficulty for one in varisheet.list_exercises() if one.id == id)
    assert f"Difficulty: {('easy', 'medium', 'hard')[difficulty - 1]}." in entry
    assert all(f"the choice `{name}`" in entry for name in solution.optional)


def test_the_commands_of_the_catalogue():
    assert [run(*command) for command in commands("catalogue.md")] == [0, 0]


def test_the_python_page_has_a_working_example_and_every_name(capsys):
    exec(code("commands.md", "python")[0], {})
    assert capsys.readouterr().out.splitlines()[-2:] == ["S05 0.0 no", "1294/3"]
    assert [name for name in varisheet.__all__ if f"`{name}" not in page("commands.md")] == []


@pytest.mark.parametrize(
    "name", sorted(path.relative_to(ROOT / "examples").as_posix() for path in ROOT.glob("examples/**/*.toml"))
)
def test_the_example_sheets(name):
    assert (
        varisheet.generate(
            f"examples/{name}", roster="examples/roster.csv", out="out", engine="none"
        ).warnings
        == []
    )


@pytest.mark.parametrize(
    ("name", "givens", "answers"),
    [
        ("circuit", {"U1": 12, "U2": 6, "R1": 100, "R2": 100, "R3": 200}, {"I1": 48, "I2": -12, "P": 259.2}),
        ("loan", {"D": 10000, "p": 6, "n": 60}, {"a": 193.328015, "cost": 1599.6809}),
    ],
)
def test_the_examples_from_other_subjects(name, givens, answers):
    solution = varisheet.solve(f"examples/{name}.py", **givens)
    assert {name: answer.value for name, answer in solution.answers.items()} == pytest.approx(answers)
    report = varisheet.check(f"examples/{name}.py", engine="typst", class_size=300)
    assert (report.faults, report.warnings) == ([], [])


def test_the_readme_lists_every_page():
    readme = read(ROOT / "README.md").split("## Manual")[1]
    assert [path.name for path in PAGES[1:] if f"(docs/{path.name})" not in readme] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", path.read_text(encoding="utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8"))
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]
