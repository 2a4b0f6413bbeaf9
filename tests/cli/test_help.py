"""Every command explains itself. An old Typer with a new Click crashed on just these screens."""

import pytest
import typer.main

from varisheet.cli import app

from support.engines import run


def commands_under(command, words=()):
    """Yield the words that call `command` and each command below it, with that command."""
    yield words, command
    for name, below in getattr(command, "commands", {}).items():
        yield from commands_under(below, (*words, name))


def required(command):
    return [parameter for parameter in command.params if parameter.required]


COMMANDS = dict(commands_under(typer.main.get_command(app)))
GROUPS = [words for words, command in COMMANDS.items() if hasattr(command, "commands")]
# For each required parameter of each command: how many required ones stand before it.
OMISSIONS = [(words, n) for words, command in COMMANDS.items() for n in range(len(required(command)))]


def spelled(value):
    return " ".join(("varisheet", *value)) if isinstance(value, tuple) else None


def test_the_released_commands_are_found():
    assert {" ".join(words) for words in COMMANDS} >= {
        *("demo", "list", "generate", "grade", "solve", "new", "check", "preview"),
        *("export moodle", "export gradebook", "export moodle-files"),
    }
    assert (("generate",), 1) in OMISSIONS and ("export",) in GROUPS


@pytest.mark.parametrize("words", COMMANDS, ids=spelled)
def test_help_shows_the_purpose_and_every_option(capsys, words):
    assert run(*words, "--help") == 0
    shown, command = capsys.readouterr().out, COMMANDS[words]
    assert shown.startswith(f"Usage: {spelled(words)} ")
    assert command.help.splitlines()[0] in " ".join(shown.split())
    flags = [flag for parameter in command.params for flag in parameter.opts if flag.startswith("-")]
    assert [name for name in [*flags, *getattr(command, "commands", ())] if name not in shown] == []


@pytest.mark.parametrize(("words", "given"), OMISSIONS, ids=spelled)
def test_a_missing_argument_is_named(tmp_path, monkeypatch, capsys, words, given):
    monkeypatch.chdir(tmp_path)
    parameters, arguments = required(COMMANDS[words]), []
    for parameter in parameters[:given]:
        arguments += [parameter.opts[0], "x"] if parameter.param_type_name == "option" else ["x"]
    assert run(*words, *arguments) == 2
    missing = parameters[given]
    kind = missing.param_type_name
    name = missing.opts[0] if kind == "option" else missing.metavar or missing.name
    assert f"missing {kind} '{name}".lower() in capsys.readouterr().err.lower()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("words", GROUPS, ids=spelled)
def test_a_missing_command_lists_the_commands(capsys, words):
    assert run(*words) == 2
    shown = "".join(capsys.readouterr())
    assert [name for name in COMMANDS[words].commands if f"\n  {name} " not in shown] == []
