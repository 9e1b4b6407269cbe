"""Every notebook runs, and is stored with outputs that are fit to read."""

import re

import nbformat
import pytest

from notebooks.execute import NOTEBOOKS, executed, kernel

MOST_BYTES = 300_000
ABSOLUTE_PATH = re.compile(r"(?<![\w./<:)\]])/[\w.-]+/[\w.-]+|\b[A-Z]:\\")

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def outputs(notebook):
    return [output for cell in code_cells(notebook) for output in cell.outputs]


def complaints(notebook):
    """Errors and warnings."""
    return [x for x in outputs(notebook) if x.output_type == "error" or x.get("name") == "stderr"]


def test_the_notebooks_are_found():
    assert NOTEBOOKS


@pytest.fixture(scope="module")
def shared():
    with kernel() as manager:
        yield manager


@pytest.mark.slow
@each_notebook
def test_it_runs_without_a_warning(path, shared):
    assert complaints(executed(path, shared)) == []


@each_notebook
def test_it_is_stored_as_one_clean_run(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    counts = [cell.execution_count for cell in code_cells(notebook)]
    assert counts == list(range(1, len(counts) + 1)), "Run `make notebooks`."
    assert complaints(notebook) == []
    assert not any("execution" in cell.metadata for cell in notebook.cells)  # timestamps
    assert path.stat().st_size < MOST_BYTES

    texts = [str(notebook.metadata)]
    for output in outputs(notebook):
        shown = output.get("data", {"text/plain": output.get("text")})
        texts += [text for kind, text in shown.items() if kind.startswith("text/")]
    assert ABSOLUTE_PATH.findall("\n".join(texts)) == []


@each_notebook
def test_its_links_lead_somewhere(path):
    cells = nbformat.read(path, as_version=4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    links = re.findall(r"\]\((?!http)([^)#]+)", prose)
    assert [link for link in links if not (path.parent / link).exists()] == []
