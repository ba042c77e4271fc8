"""The manual's code runs, its links lead somewhere, and its reference and gallery are whole."""

import re
import shlex
from pathlib import Path

import pytest
import typer.main

import cases
import comparisons
from cases.files import CASE_TYPES
from cases.json_schema import json_schema
from comparisons import problems
from docs.generate import commands as commands_page
from docs.generate import gallery, keys, python_names
from pilecheck.cli.main import app
from tests.releases.surface import exports

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def commands(block):
    lines = block.replace("\\\n", " ").splitlines()
    words = (line.partition(" > ") for line in lines if line.startswith("pilecheck "))
    return [(shlex.split(command, comments=True)[1:], shlex.split(file, comments=True)) for command, _, file in words]


@pytest.mark.slow
@each_page
def test_the_code_runs(page, pilecheck, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(problems, "_PLUGINS", {})
    names = {"__name__": "__main__"}
    for language, file, block in re.findall(
        r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S
    ):
        if file:
            with Path(file.lstrip("+")).open("a", encoding="utf-8") as stream:
                stream.write(block)
        elif language == "python":
            exec(compile(block, page.name, "exec"), names)
        for arguments, saved in commands(block):
            if language == "sh":
                outcome = pilecheck(*arguments)
                assert outcome.exit_code == 0, outcome.output
                for name in saved:
                    Path(name).write_bytes(outcome.stdout_bytes)
            else:
                assert typer.main.get_command(app).commands[arguments[0]].make_context("pilecheck", arguments[1:])


def test_the_readme_s_links_lead_somewhere():
    """`make docs` checks those of the other pages."""
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", (ROOT / "README.md").read_text(encoding="utf-8")):
        assert (ROOT / path).exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", (ROOT / path).read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("problem", CASE_TYPES)
def test_every_key_is_explained(problem):
    case, page = CASE_TYPES[problem], keys.page(problem)
    for path, model in keys.tables(case):
        assert model.model_fields.keys() - keys.meanings(case, model).keys() <= {"law"}, path
        assert all(f"| `{name}` |" in page for name in model.model_fields.keys() - {"law"})
    assert json_schema()["$defs"][case.__name__]["properties"]["title"]["description"] == "Heads the report."


def test_every_public_name_and_flag_is_in_the_reference():
    page, options = python_names.page(), commands_page.page()
    for name, thing in exports():
        module, _, short = name.rpartition(".")
        assert module in python_names.MODULES
        assert f"### {name}\n" in page or f"`{short}`" in page.partition(f"## {module}\n")[2].partition("###")[0]
        assert not callable(thing) or thing.__doc__
    assert all(f"`{flag}" in options for flag in ("--strict", "--hold-out", "--scheduler", "--energy-ratio"))


@pytest.mark.slow
@pytest.mark.parametrize("name", [*cases.example_names(), *cases.measured_names()])
def test_the_gallery_has_each_bundled_case_s_answer(name):
    page = (ROOT / "docs/gallery.md").read_text(encoding="utf-8")
    shown = page.partition(f"pilecheck run {name}\n```\n\n")[2].partition("\n\n#")[0].strip()
    methods = dict.fromkeys(re.findall(r"\(([a-z][\w/-]+)\)\.|by ([\w-]+)|; ([\w-]+) too", shown))
    assert gallery.answer(comparisons.compare(cases.example(name), ["".join(each) for each in methods])) == shown
