import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.decoding import Hints, decode, read_text

CZECH = [
    "Jiří", "Dvořák", "Černý", "Němec", "Šťastný", "Růžička", "Přemysl", "Kateřina", "Vaňková", "Novák",
    "Kučera", "Vojtěch", "Ondřej", "Křížek", "Žofie", "Tomáš", "Řezáč", "Ďuriš", "Horňák", "Čech", "Kočí",
    "Jůza", "Hořejší",
]  # fmt: skip
POLISH = ["Michał", "Łukasz", "Wałęsa", "Kamiński", "Dąbrowski", "Wójcik", "Śliwa", "Żak"]
WESTERN = [
    "Søren", "Jørgen", "Bjørn", "Muñoz", "João", "François", "Müller", "Åsa", "Niccolò", "Zoë", "Hélène",
    "Peña", "Anaïs", "Gonçalves", "Irène", "Lefèvre", "Håkon", "Møller", "Simões", "Weiß", "Benoît",
    "Íñigo",
]  # fmt: skip
RUSSIAN = [
    "Иван Образцов", "Ольга Примерова", "Сергей Петров", "Наталья Соколова", "Алексей Морозов",
    "Елена Новикова", "Дмитрий Волков", "Татьяна Лебедева", "Николай Семенов", "Марина Егорова",
]  # fmt: skip
GREEK = [
    "Γιώργος Παπαδόπουλος", "Μαρία Οικονόμου", "Νικόλαος Αντωνίου", "Ελένη Καραγιάννη",
    "Κωνσταντίνος Νικολάου", "Αικατερίνη Βασιλείου", "Δημήτριος Αθανασίου", "Σοφία Χριστοδούλου",
]  # fmt: skip


def read(text, saved_as, **hints):
    return decode(text.encode(saved_as), "list.csv", Hints(**hints)).text


@pytest.mark.parametrize(
    ("name", "page"), [(n, "cp1250") for n in CZECH + POLISH] + [(n, "cp1252") for n in WESTERN]
)
def test_a_lone_name_is_read_right_or_refused(name, page):
    try:
        assert read(f"id,name\n1,{name}\n", page) == f"id,name\n1,{name}\n"
    except InputError as error:
        assert name in str(error) and f"--encoding {page}" in str(error)


@pytest.mark.parametrize(
    ("names", "page"),
    [
        (CZECH, "cp1250"),
        (CZECH, "iso8859-2"),
        (CZECH, "cp852"),
        (POLISH, "cp1250"),
        (WESTERN, "cp1252"),
        (["José", "Renée Lefèvre", "Agnès", "Thérèse"], "cp1252"),
        (WESTERN, "mac-roman"),
        (WESTERN, "cp850"),
        (["Иван Образцов", "Ольга Примерова"], "cp1251"),
        (["431 N·m", "12 mm³", "5 N/mm²", "20,5°", "25 µm", "4×10³"], "cp1252"),
    ],
)
@pytest.mark.parametrize("language", ["en", "cs"])
def test_a_class_tells_its_code_page(names, page, language):
    assert read("\n".join(names), page, language=language) == "\n".join(names)


def test_a_real_doubt_names_both_readings_and_any_evidence_settles_it():
    with pytest.raises(
        InputError, match=r"line 2.*'1,Hélčne' in cp1250 but '1,Hélène' in cp1252.*--encoding"
    ):
        read("id,name\n1,Hélène\n", "cp1252")
    assert read("Hélène", "cp1252", encoding="cp1252") == "Hélène"
    assert read("Hélène", "cp1252", known_words={"hélène"}, language="cs") == "Hélène"
    assert read("Poláček", "cp1250", language="cs") == "Poláček"


def test_another_script_is_refused_and_not_turned_into_accents():
    with pytest.raises(InputError, match="--encoding"):
        read("id,name\n1,山田太郎\n2,佐藤花子\n", "shift_jis")


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("童耗表アエズズ", "cp932"),
        ("山田 花子", "euc_jp"),
        ("张 桂兰", "gbk"),
        ("陳 雅婷", "cp950"),
        ("최 현준", "cp949"),
        ("Μιχάλης Μπούκος", "cp1253"),
    ],
)
def test_one_name_in_another_script_needs_its_encoding_or_the_class(name, page):
    text = f"id,name\n1,{name}\n2,Bob Green\n"
    with pytest.raises(InputError, match="--encoding"):
        read(text, page)
    assert read(text, page, known_words=name.casefold().split(), must_be_sure=False) == text


@pytest.mark.parametrize(("names", "page"), [(RUSSIAN, "cp866"), (RUSSIAN, "koi8_r"), (GREEK, "cp1253")])
def test_a_class_in_another_alphabet_tells_its_code_page_unless_a_row_is_utf8(names, page):
    text = "".join(f"{number},{name},s{number}@example.edu\n" for number, name in enumerate(names))
    assert read(text, page) == text
    with pytest.raises(InputError, match=f"--encoding {page}"):
        decode(text.encode(page) + f"99,{names[0]}\n".encode(), "list.csv", Hints())


@pytest.mark.parametrize(
    ("text", "page"),
    [(name, "cp1250") for name in ("Łódź;Żółć", "Němec", "Kučera")]
    + [(name, "cp1251") for name in ("Анна", "Ромен Тошев", "Иван МакПример;Ольга Образцова;12 мм")]
    + [(name, "cp1252") for name in ("Calì", "Ênio", "Mònica", "Bråten", "Skåar", "Åsa", "Gökçe", "£5")],
)
def test_spelling_settles_what_is_too_short_for_the_library(text, page):
    assert read(text, page) == text


def test_a_stray_letter_does_not_spoil_the_utf8_around_it():
    data = b"1,Zo" + "ë".encode("cp1252") + " Příkladová\n".encode()
    assert decode(data, "list.csv", Hints()).text == "1,Zoë Příkladová\n"


def test_rows_pasted_together_from_two_encodings():
    data = "1,Žofie Příkladová\n".encode() + "2,Jiří Dvořák\n".encode("cp1250")
    assert decode(data, "list.csv", Hints()).text == "1,Žofie Příkladová\n2,Jiří Dvořák\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250"]
)
def test_a_sheet_file_from_a_windows_editor(tmp_path, encoding):
    text = 'title = "Cvičení"\nlanguage = "cs"\n'
    (tmp_path / "sheet.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert read_text(tmp_path / "sheet.toml") == text


def test_bad_paths_and_encodings(tmp_path):
    (tmp_path / "sheet.toml").write_bytes(codecs.BOM_UTF16_LE + b"a\0b")
    with pytest.raises(InputError, match="cut short"):
        read_text(tmp_path / "sheet.toml")
    with pytest.raises(InputError, match=r"no such file. Did you mean 'sheet.toml'"):
        read_text(tmp_path / "shet.toml")
    with pytest.raises(InputError, match="it is a folder"):
        read_text(tmp_path)
    with pytest.raises(InputError, match="no such encoding"):
        decode(b"a", "list.csv", Hints("rot13"))


@settings(derandomize=True, deadline=None)
@given(st.binary(max_size=60), st.booleans())
def test_any_bytes_give_text_or_a_message(data, must_be_sure):
    try:
        assert decode(data, "list.csv", Hints(must_be_sure=must_be_sure)).encoding
    except InputError as error:
        assert str(error).startswith("list.csv")
