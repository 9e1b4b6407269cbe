"""Execute every notebook in this folder, in place. The tests run them in the same way."""

from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib.font_manager  # noqa: F401  (builds its cache now, so no notebook warns of that)
import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

NOTEBOOKS = sorted(Path(__file__).parent.glob("*.ipynb"))
CELL_SECONDS = 300  # stops a hang, and leaves room for a busy machine


def executed(path: Path) -> nbformat.NotebookNode:
    """The notebook with fresh outputs, from this interpreter in an empty working directory."""
    notebook = nbformat.read(path, as_version=4)
    # With no installed kernel to find, Jupyter falls back on the running interpreter.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook, kernel, timeout=CELL_SECONDS, record_timing=False, coalesce_streams=True
    )
    with TemporaryDirectory() as folder:
        return client.execute(cwd=folder, cleanup_kc=True)


if __name__ == "__main__":
    for path in NOTEBOOKS:
        print(path.name, flush=True)
        nbformat.write(executed(path), path)
