"""Downloads whose headers we do not know are read by what their columns hold. The keys are 431.3 and 1594."""

from datetime import datetime
from pathlib import Path

import pytest

import varisheet
from varisheet.grader.course.gradebook import export_gradebook
from varisheet.grader.submissions.times import read_stamp

from support.homework import Homework

FILES = Path(__file__).parents[2] / "data" / "downloads"


def issue(tmp_path, roster="roster.csv"):
    varisheet.generate(FILES / "sheet.toml", roster=FILES / roster, out=tmp_path / "out", engine="none")
    return Homework(tmp_path / "out")


def grade(tmp_path, download, **options):
    """`download` is a sample's name, or a file's text."""
    path = FILES / download
    if "\n" in download:
        (path := tmp_path / "download.csv").write_text(download, encoding="utf-8")
    result = issue(tmp_path).grade(path, **options)
    marks = [(one.points, one.submitted) if one.submitted == "late" else one.points for one in result.grades]
    return marks, [item.message.code for item in result.review]


@pytest.mark.parametrize(
    ("name", "points", "review"),
    [
        ("google-forms-french.csv", [2, 2, (2, "late")], []),
        ("google-forms-spanish.csv", [2, (2, "late"), 0], []),
        ("microsoft-forms-spanish.csv", [(1, "late"), 0, 0], []),
        ("moodle-quiz-german.csv", [2, 0, 0], ["grading.unfinished_ignored"]),
        ("moodle-worksheet-german.csv", [2, 0, 0], []),
        ("thousands-point.csv", [2, 0, 0], []),
        ("canvas-semicolons.csv", [2, 0, 0], []),
    ],
)
def test_the_samples(tmp_path, name, points, review):
    assert grade(tmp_path, name, deadline="2026-03-10") == (points, review)


def test_a_blank_beside_a_score_stays_blank(tmp_path):
    grade(tmp_path, "microsoft-forms-spanish.csv")
    assert Homework(tmp_path / "out").details("700101")["1b"]["status"] == "blank"


@pytest.mark.parametrize(
    "download",
    [
        "Nom complet,1a,1b\nQUILL Ada,431.3,1594\n",
        "Cognome,Nome,1a,1b\nQuill,Ada,431.3,1594\n",
        "Número,Pregunta,Respuesta,Unidad\n700101,1a,0.4313,kN·m\n700101,1b,1594,mm\n",
        "Sobrenome,Nome,Resposta 1,Resposta 2\nQuill,Ada,431.3,1594\n",
        "Фамилия,Имя,Ответ 1\nQuill,Ada,часть 1: 431.3; часть 2: 1594\n",
        "Фамилия,Имя,Вопрос 1,Ответ 1,Вопрос 2,Ответ 2\nQuill,Ada,Момент,431.3,Длина,1594\n",
        "姓,名,回答1\nQuill,Ada,第1部分: 431.3; 第2部分: 1594\n",
        "Vezetéknév,Keresztnév,1. válasz\nQuill,Ada,1. rész: 431.3; 2. rész: 1594\n",
        "Name,Question 1,Response 1\nAda Quill,Type them like 1a: 12.5 Nm 1b: 3 mm,1a: 431.3 1b: 1594\n",
        "Numéro,1a) Couple (en kN·m),1b) Longueur en m\n700101,0.4313,1.5940\n",
        "Matricule,Vos résultats\n700101,1a : 431.3 Nm 1b : 1594 mm\n",
        "Matricola,1a) M,1a) M [Punteggio],1a) M [Feedback],1b,Punti - 1b\n700101,431.3,0 / 1,bene,1594,0\n",
        "id,1a,1a [unità],1b\n700101,0.4313,kNm,1594\n",
        "sis_id,9001: 1a) Torque,9002: 1b) Use the result of 1a\n700101,431.3,1594\n",
    ],
)
def test_other_shapes(tmp_path, download):
    assert grade(tmp_path, download) == ([2, 0, 0], [])


def test_a_column_of_partners_does_not_name_the_author(tmp_path):
    rows = ["700101,Bruno Tarn", "700102,Cleo Vance", "700103,Ada Quill"]
    download = "student_id,Binôme,1a,1b\n" + "".join(f"{row},431.3,1594\n" for row in rows)
    assert grade(tmp_path, download) == ([2, 2, 2], [])


def test_with_no_column_of_students_the_advice_is_to_name_one(tmp_path):
    assert grade(tmp_path, "Pseudo,1a,1b\nx1,431.3,1594\nx2,1,2\n") == (
        [0, 0, 0],
        ["submissions.no_author_column"],
    )


def test_an_attempt_with_no_end_is_unfinished_in_any_language(tmp_path):
    download = (
        "Nom,Prénom,Commencé le,Terminé,Réponse 1,Réponse 2\n"
        "Quill,Ada,10 mars 2026 10:00,11 mars 2026 10:20,431.3,1594\n"
        "Quill,Ada,12 mars 2026 11:00,-,4,1\n"
    )
    assert grade(tmp_path, download, deadline="2026-03-10") == (
        [(2, "late"), 0, 0],
        ["grading.unfinished_ignored"],
    )


@pytest.mark.parametrize("language", ["German", "Czech"])
def test_a_worksheet_is_roster_answers_and_gradebook(tmp_path, language):
    worksheet = FILES / "moodle-worksheet-german.csv"
    if language == "Czech":
        text = worksheet.read_text("utf-8").replace(
            "Zuletzt geändert (Abgabe)", "Poslední změna (odevzdaný úkol)"
        )
        text = text.replace("Teilnehmer/in", "Účastník ").replace("Dienstag, 10. März", "úterý, 10. března")
        (worksheet := tmp_path / "list.csv").write_text(text, encoding="utf-8")
    homework = issue(tmp_path, worksheet)
    grades = homework.grade(worksheet, deadline="2026-03-10 10:30").grades
    assert (grades[0].student_id, grades[0].name, grades[0].submitted) == (
        "ada@example.test",
        "Ada Quill",
        "late",
    )
    filled = export_gradebook(homework.folder, worksheet).path.read_text("utf-8")
    assert ('abgegeben","10,00","10,00"' in filled, 'Abgabe","0,00","10,00"' in filled) == (True, True)


def test_brightspace(tmp_path):
    grades = issue(tmp_path, "brightspace-roster.csv").grade(FILES / "brightspace-answers.csv").grades
    assert [(one.name, one.points) for one in grades] == [("ADA QUILL", 2), ("Bruno Tarn", 2)]


def test_a_student_in_two_of_canvas_sections_is_one(tmp_path):
    assert [one.id for one in issue(tmp_path, "canvas-two-sections.csv").record.students] == [
        "700101",
        "700102",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "mardi 14 avril 2026, 17:05",
        "mar. 14 avr. 2026 17 h 05",
        "martes, 14 de abril de 2026, 17:05",
        "terça-feira, 14 abr. 2026, 17:05",
        "wtorek, 14 kwietnia 2026, 17:05",
        "вторник, 14 апреля 2026, 17:05",
        "2026年 04月 14日(火曜日) 17:05",
        "2026. 4. 14 오후 5:05:00",
        "Tue, 14 Apr 2026 17:05",
        "April 14th, 2026 at 5:05 PM",
    ],
)
def test_dates(text):
    assert set(read_stamp(text).values()) == {datetime(2026, 4, 14, 17, 5)}


@pytest.mark.parametrize("question", [("", ""), ("Pergunta 1,", "Calcule M.,")])
def test_the_quizs_own_right_answer_is_not_the_students(tmp_path, question):
    download = (
        f"Sobrenome,Nome,{question[0]}Resposta 1,Resposta certa 1\n"
        f"Quill,Ada,{question[1]}parte 1: 4; parte 2: 1594,parte 1: 431.3; parte 2: 1594\n"
    )
    assert grade(tmp_path, download) == ([1, 0, 0], [])


@pytest.mark.parametrize("evening", ["午後", "ÖS", "du.", "em", "ip.", "CH", "da tarde", "μ.μ."])
def test_a_time_of_twelve_hours_in_another_language(evening):
    assert read_stamp(f"2026/03/12 11:10:00 {evening} GMT+1")["dmy"].hour == 23
