"""Reading a question bank by the rules of Moodle's XML importer, and marking an answer by its rules."""

import base64
import html
import re
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree import ElementTree

NUMBER = r"-?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"
# A field and its parts end at the first `}`, `~` or `#` with no backslash before it.
FIELD = re.compile(
    r"\{([0-9]*):(NUMERICAL|NM|MULTICHOICE|MC|MULTIRESPONSE_H|SHORTANSWER|SA):(.+?)(?<!\\)\}", re.DOTALL
)
ALTERNATIVE = re.compile(rf"(?:=|%(-?[0-9]+)%)({NUMBER}):({NUMBER})(?:#(.*))?", re.DOTALL)


class Alternative(NamedTuple):
    share: float
    value: float
    tolerance: float
    feedback: str


@dataclass
class Field:
    weight: int
    alternatives: list[Alternative]

    def mark(self, answer):
        """The share of the weight, and the feedback's HTML."""
        for share, value, tolerance, feedback in self.alternatives:
            if abs(answer - value) <= tolerance + 1e-14 * max(tolerance, abs(value)):
                return share, feedback
        return 0, ""


@dataclass
class OptionsField:
    weight: int
    shares: dict[str, float]

    def mark(self, answer):
        """The right options share the points, and a mark is never negative."""
        right = sum(share for share in self.shares.values() if share > 0)
        picked = [self.shares[letter] for letter in answer.split(", ")]
        return max(0, sum(share / right if share > 0 else share for share in picked)), ""


@dataclass
class Cloze:
    category: list[str]
    name: str
    text: str
    """With `{#1}`, `{#2}`, ... where the fields stood."""
    fields: list[Field]
    solution: str
    files: dict[str, dict[str, bytes]]
    """By the element that holds them."""


def import_bank(path):
    questions, category = [], []
    for node in ElementTree.parse(path).getroot().findall("question"):
        if node.get("type") == "category":
            names = re.split("(?<!/)/(?!/)", node.findtext("category/text").strip())
            category = [name.replace("//", "/").strip() for name in names]
            continue
        assert node.get("type") == "cloze"
        text, fields = extract_fields(node.findtext("questiontext/text"))
        assert re.findall(r"\{#(\d+)\}", text) == [str(n + 1) for n in range(len(fields))]
        files = {tag: _files(node.find(tag)) for tag in ("questiontext", "generalfeedback")}
        name, solution = node.findtext("name/text"), node.findtext("generalfeedback/text")
        questions.append(Cloze(category, name, text, fields, solution, files))
    return questions


def extract_fields(text):
    fields = []
    while found := FIELD.search(text):
        parts = re.split(r"(?<!\\)~", found[3])
        if found[2] == "NUMERICAL":
            fields.append(Field(int(found[1]), list(map(_alternative, parts))))
            assert fields[-1].alternatives[0].share == 1
        else:
            options = (re.fullmatch(r"(=?)(?:%(-?[0-9]+)%)?([A-Z])", part).groups("0") for part in parts)
            fields.append(
                OptionsField(int(found[1]), {text: bool(right) + int(n) / 100 for right, n, text in options})
            )
        text = text.replace(found[0], f"{{#{len(fields)}}}", 1)
    return text, fields


def _alternative(source):
    percent, value, tolerance, feedback = ALTERNATIVE.fullmatch(source).groups("")
    feedback = html.unescape(feedback).replace(r"\}", "}").replace(r"\#", "#")
    return Alternative(int(percent or 100) / 100, float(value), float(tolerance), feedback)


def _files(element):
    assert element.get("format") == "html"
    files = {
        file.get("path") + file.get("name"): base64.b64decode(file.text) for file in element.iter("file")
    }
    assert set(re.findall(r'@@PLUGINFILE@@([^"]*)', element.findtext("text"))) == set(files)
    return files


def shown_text(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup))
