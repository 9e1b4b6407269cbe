"""Execute every notebook in this folder, in place. The tests run them in one shared kernel."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib.font_manager  # noqa: F401  (builds its cache now, so no notebook warns of that)
import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager
from nbclient import NotebookClient

NOTEBOOKS = sorted(Path(__file__).absolute().parent.glob("*.ipynb"))
CELL_SECONDS = 300  # stops a hang, and leaves room for a busy machine
FRESH = "import os\nos.chdir({!r})\n%reset -f"


@contextmanager
def kernel() -> Iterator[KernelManager]:
    # With no installed kernel to find, Jupyter falls back on the running interpreter.
    manager = KernelManager(
        client_class="jupyter_client.asynchronous.AsyncKernelClient",
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
    )
    manager.start_kernel()
    try:
        yield manager
    finally:
        manager.shutdown_kernel(now=True)


def executed(path: Path, manager: KernelManager) -> nbformat.NotebookNode:
    """The notebook with fresh outputs. It starts with no variables, in an empty directory."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook, manager, timeout=CELL_SECONDS, record_timing=False, coalesce_streams=True
    )
    with TemporaryDirectory() as folder:
        notebook.cells.insert(0, nbformat.v4.new_code_cell(FRESH.format(folder)))
        notebook.cells.append(nbformat.v4.new_code_cell(FRESH.format(str(path.parent))))
        client.execute()
    client.kc.stop_channels()
    notebook.cells = notebook.cells[1:-1]
    for count, cell in enumerate((x for x in notebook.cells if x.cell_type == "code"), 1):
        for part in (cell, *(output for output in cell.outputs if "execution_count" in output)):
            part.execution_count = count
    return notebook


if __name__ == "__main__":
    for path in NOTEBOOKS:
        print(path.name, flush=True)
        with kernel() as own:
            nbformat.write(executed(path, own), path)
