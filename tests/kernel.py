"""One kernel for many notebooks, since importing PyTorch takes as long as a chapter at `smoke`."""

import os
from contextlib import contextmanager
from pathlib import Path

import jupytext
import pytest
from jupyter_client.manager import start_new_kernel

FRESH = """
%reset -f
import os
os.environ.clear(); os.environ.update({environment!r}); os.chdir({folder!r})
del os
"""


@contextmanager
def shared_kernel():
    """Yields a function that runs cells with no variable left from before, and gives the outputs.

    A ``live`` run is one with a person at the notebook.
    """
    manager, client = start_new_kernel(kernel_name="python3")

    def run(cells, *, live=False):
        outputs = []
        for code in [FRESH.format(environment=dict(os.environ), folder=str(Path.cwd())), *cells]:
            reply = client.execute_interactive(
                code, allow_stdin=live, output_hook=outputs.append, timeout=600
            )["content"]
            if reply["status"] != "ok":
                pytest.fail("\n".join(reply["traceback"]), pytrace=False)
        return outputs

    try:
        yield run
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def at_smoke(notebook, output_dir):
    """A chapter's code cells, with those two parameters set."""
    given = f"\nprofile, output_dir = 'smoke', {str(output_dir)!r}"
    return [
        cell.source + (given if "parameters" in cell.metadata.get("tags", ()) else "")
        for cell in jupytext.read(notebook).cells
        if cell.cell_type == "code"
    ]
