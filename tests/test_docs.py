"""The manual's examples run, and say what it says they say."""

import inspect
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import orc_flowsheet as orc
from orc_flowsheet.cli import main
from orc_flowsheet.report.reference import as_markdown

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def label(page):
    return page.relative_to(ROOT).as_posix().removeprefix("docs/")


def lay_out_files(page, folder):
    """A block that names a file after its language is that file."""
    for name, text in re.findall(r"```\w+ (\S+)\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        (folder / name).write_text(text, "utf-8")


def pages_with(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=label)


@pytest.mark.slow
@pages_with("python")
def test_the_python_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    lay_out_files(page, tmp_path)
    code = "\n".join(blocks(page, "python"))
    if "@component" in code:  # which would stay registered for the other tests
        run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
    else:
        exec(code, {"__name__": "__main__"})
    printed = capsys.readouterr().out
    assert [shown for shown in blocks(page, "text output") if shown not in printed] == []


@pytest.mark.slow
@pages_with("console")
def test_the_commands_print_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lay_out_files(page, tmp_path)
    for session in "".join(blocks(page, "console")).split("$ orc ")[1:]:
        command, _, shown = session.partition("\n")
        run = CliRunner().invoke(main, shlex.split(command), catch_exceptions=False)
        assert run.exit_code == (3 if shown.startswith("Infeasible") else 0), run.output
        for part in shown.split("...\n"):
            assert " ".join(part.split()) in " ".join(run.output.split())


def test_the_example_case_is_the_bundled_one(tmp_path):
    (case,) = blocks(ROOT / "docs" / "cases.md", "toml")
    assert orc.design(tomllib.loads(case))["net_power"] == pytest.approx(334.76e3, rel=5e-4)


def test_the_list_of_names_is_up_to_date():
    assert (ROOT / "docs" / "names.md").read_text("utf-8") == as_markdown()


@pytest.mark.parametrize("page", PAGES, ids=label)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def call(name, function):
    """As it is declared, without the types."""
    signature = inspect.signature(function)
    bare = [x.replace(annotation=x.empty) for x in signature.parameters.values()]
    return f"`{name}{inspect.Signature(bare)}`"


def usage(name):
    given = main.commands[name].params
    words = [x.metavar or x.name.upper() for x in given if isinstance(x, click.Argument)]
    flags = [f"`{x.opts[0]}`" for x in given if isinstance(x, click.Option) and x.name != "debug"]
    return f"| `{' '.join(['orc', name, *words])}` | {' '.join(flags)} |"


def test_the_public_interface_is_the_listed_one():
    page = (ROOT / "docs" / "interface.md").read_text("utf-8")
    public = {name: getattr(orc, name) for name in orc.__all__}
    expected = [call(n, x) if inspect.isfunction(x) else f"`{n}`" for n, x in public.items()]
    expected += [call(f"plot.{name}", getattr(orc.plot, name)) for name in orc.plot.__all__]
    expected += map(usage, main.commands)
    assert [text for text in expected if text not in page] == []
    assert len(re.findall(r"^(?:\| |- )`(?:orc \w|[\w.]+\()", page, re.MULTILINE)) == sum(
        "(" in text or "orc " in text for text in expected
    )
