"""Every note, warning and error has a code, whose text in templates/messages fits its fields."""

import ast
import copy
import json
import pickle
import re
from pathlib import Path
from string import Formatter

import pytest

import varisheet
from varisheet.generator.base.messages import InputError, Message, area_texts
from varisheet.generator.base.page_texts import PAGE_LANGUAGES, page_texts
from varisheet.generator.wording import PLACEHOLDER, read_phrases
from varisheet.ui.showing import wording_of

ROOT = Path(__file__).parents[1]
ENGINE = sorted(path for folder in ("generator", "grader") for path in ROOT.glob(f"{folder}/**/*.py"))
SOURCE = [*ENGINE, *sorted(ROOT.glob("interface/**/*.py"))]
TEXTS = {
    f"{path.stem}.{name}": text
    for path in ROOT.glob("templates/messages/*.toml")
    for name, text in area_texts(path.stem).items()
}


def relative(path):
    return path.relative_to(ROOT).as_posix()


def nodes(path):
    return list(ast.walk(ast.parse(path.read_bytes())))


def codes(argument):
    """A call names its code, or chooses between two; an error may pass on a message made elsewhere."""
    if isinstance(argument, ast.IfExp):
        return codes(argument.body) + codes(argument.orelse)
    if isinstance(argument, ast.Constant | ast.JoinedStr | ast.BinOp):
        return [getattr(argument, "value", None) or ast.unparse(argument)]
    return []


def uses(path):
    """The line, the code and the names of the fields of each message that the file makes."""
    for node in nodes(path):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("Message", "InputError", "BuildError"):
            for code in codes(node.args[0]):
                yield node.lineno, code, {keyword.arg for keyword in node.keywords}


def placeholders(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


@pytest.mark.parametrize("path", SOURCE, ids=relative)
def test_each_message_has_a_text_and_the_fields_that_it_needs(path):
    found = list(uses(path))
    assert [(line, code) for line, code, _ in found if code not in TEXTS] == []
    assert [(line, code) for line, code, fields in found if placeholders(TEXTS[code]) - fields] == []


@pytest.mark.parametrize("path", SOURCE, ids=relative)
def test_a_message_is_made_from_a_code_and_never_from_another_message(path):
    calls = [
        node for node in nodes(path) if isinstance(node, ast.Call) and ast.unparse(node.func) == "Message"
    ]
    assert [ast.unparse(call) for call in calls if not (codes(call.args[0]) or call.keywords)] == []


def test_each_text_is_used():
    named = {node.value for path in SOURCE for node in nodes(path) if isinstance(node, ast.Constant)}
    assert TEXTS.keys() - named == set()


@pytest.mark.parametrize("path", ENGINE, ids=relative)
def test_the_engine_names_no_flag(path):
    texts = [node.value for node in nodes(path) if isinstance(node, ast.Constant)]
    assert [text for text in texts if re.search(r"(?<![\w-])--[a-z]{3}", str(text))] == []


def test_another_wording_reaches_the_messages_inside_a_message():
    with pytest.raises(InputError) as caught:
        varisheet.solve("disc-solid", R="2 mpa")
    message = caught.value.message
    assert (message.code, message.fields["place"]) == ("base.at", "R=2 mpa")
    own = {"base.unknown_unit": "Jednotku {unit} neznám. {hint}", "base.did_you_mean_one_of": "{words: / }?"}
    assert message.worded(own) == "R=2 mpa: Jednotku mpa neznám. mPa / MPa?"
    assert message.worded({}) == message == str(caught.value)


@pytest.mark.parametrize(
    ("text", "count", "expected"),
    [
        ("{names}.", 3, "0, 1, 2."),
        ("{names: and }.", 2, "0 and 1."),
        ("None {names}.", 0, "None."),
        ("{names:first}", 10, "0, 1, 2, 3, 4, 5, 6, 7, 8, 9"),
        ("{names:first}", 11, "0, 1, 2, 3, 4, 5, 6, 7, 8, 9, ..."),
        ("{names:some}", 23, ", ".join(map(str, range(20))) + " and 3 more"),
    ],
)
def test_lists(text, count, expected):
    message = Message("base.choose_from", names=list(range(count)))
    assert message.worded({"base.choose_from": text}) == expected


def test_a_users_braces_stay_text():
    assert Message("base.at", place="{cause}", cause="{0.x} {") == "{cause}: {0.x} {"


def test_a_message_is_a_string_to_its_callers_and_keeps_its_code_in_a_copy():
    message = Message("base.at", place="a.csv", cause=Message("base.did_you_mean", word="id"))
    assert json.dumps([message]) == json.dumps(["a.csv: Did you mean 'id'?"])
    for twin in (copy.deepcopy(message), pickle.loads(pickle.dumps(InputError(message))).message):
        assert (twin, twin.fields["cause"].code) == (message, "base.did_you_mean")


FLAG_OR_COMMAND = re.compile(r"--[a-z]{3}|`varisheet |same command")
NOT_ON_THE_PAGE = ("commands.", "authoring.", "solve.", "new.")
# The others are about an exercise's code, which its author writes in English.
TEACHERS_AREAS = (
    "base course files grading issuing marking record results roster sheet submissions tables totals ui"
)


@pytest.mark.parametrize("language", PAGE_LANGUAGES)
def test_the_pages_texts_fit_their_fields_and_name_no_flag(language):
    own = page_texts(language)
    assert [code for code, text in own.items() if placeholders(text) - placeholders(TEXTS[code])] == []
    shown = {code: text for code, text in (TEXTS | own).items() if not code.startswith(NOT_ON_THE_PAGE)}
    assert [code for code, text in shown.items() if FLAG_OR_COMMAND.search(text)] == []


def test_the_page_has_czech_for_all_that_a_teacher_meets():
    czech = dict(read_phrases(ROOT / "templates/ui/messages.cs.toml"))
    assert [
        code for code in TEXTS if code.partition(".")[0] in TEACHERS_AREAS.split() and code not in czech
    ] == []
    english, czech = (dict(read_phrases(ROOT / f"templates/ui/{code}.toml")) for code in PAGE_LANGUAGES)
    fields = [{key: set(PLACEHOLDER.findall(text)) for key, text in one.items()} for one in (english, czech)]
    assert fields[0] == fields[1]


def test_each_phrase_that_a_screen_names_is_there():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("templates/ui/*.j2"))
    named = re.findall(r"""\bt\(["']([\w.]*[a-z0-9])["'][,) ]""", source)
    assert len(named) > 200 and set(named) - wording_of("en").phrases.keys() == set()
