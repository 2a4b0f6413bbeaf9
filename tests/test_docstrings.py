"""Every example in a docstring runs, and every public name has one."""

import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

import varisheet
import varisheet.mechanics

ROOT = Path(__file__).parents[1]
PACKAGES = {"interface": "varisheet"} | {
    folder: f"varisheet.{folder}" for folder in ("generator", "grader", "templates", "exercises")
}
MODULES = [
    ".".join((package, *path.relative_to(ROOT / folder).with_suffix("").parts)).removesuffix(".__init__")
    for folder, package in PACKAGES.items()
    for path in sorted((ROOT / folder).rglob("*.py"))
    if ">>>" in path.read_text(encoding="utf-8")
]
PUBLIC = {
    f"{package.__name__}.{name}": getattr(package, name)
    for package in (varisheet, varisheet.mechanics)
    for name in package.__all__
}


def examples_of(thing):
    return doctest.DocTestParser().get_examples(thing.__doc__ or "")


def run(test):
    """Returns doctest's report, which is empty if every example prints what it says."""
    report = []
    doctest.DocTestRunner(verbose=False).run(test, out=report.append)
    return "".join(report)


@pytest.mark.parametrize("module", MODULES)
def test_the_examples_of_a_module_print_what_they_say(module, tmp_path, monkeypatch):
    tests = [test for test in doctest.DocTestFinder().find(import_module(module)) if test.examples]
    assert tests
    for test in tests:
        (tmp_path / test.name).mkdir()
        monkeypatch.chdir(tmp_path / test.name)
        if any(test.docstring == thing.__doc__ for thing in PUBLIC.values()):
            test.globs = {"__name__": "__main__"}  # a reader has none of the module's imports
        assert run(test) == ""


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_a_description_and_an_example_that_prints(name):
    assert PUBLIC[name].__doc__.partition(">>>")[0].strip()
    assert any(example.want for example in examples_of(PUBLIC[name]))


@pytest.mark.parametrize("name", [name for name, thing in PUBLIC.items() if inspect.isclass(thing)])
def test_each_public_method_is_called_in_an_example(name):
    owners = [owner for owner in PUBLIC[name].__mro__ if owner in PUBLIC.values()]
    shown = "".join(example.source for owner in owners for example in examples_of(owner))
    unshown = [
        method
        for method, function in inspect.getmembers(PUBLIC[name], inspect.isroutine)
        if not method.startswith("_") and getattr(function, "__module__", "").startswith("varisheet")
        if not examples_of(function) and not re.search(rf"\.{method}\(", shown)
    ]
    assert unshown == []
