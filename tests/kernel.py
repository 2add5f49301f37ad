"""One kernel for many notebooks, since importing PyTorch takes as long as a chapter at `smoke`."""

import os
from contextlib import contextmanager
from pathlib import Path

import jupytext
import pytest
from jupyter_client.manager import start_new_kernel

FEW_STEPS = 2  # of an epoch, where a test asks only whether a page runs
FRESH = """
%reset -f
import os
os.environ.clear(); os.environ.update({environment!r}); os.chdir({folder!r})
del os
import gaitnb.models.base; gaitnb.models.base.STEPS_PER_EPOCH = {steps}
del gaitnb
"""


@contextmanager
def shared_kernel():
    """Yields a function that runs cells with no variable left from before, and gives the outputs.

    A ``live`` run is one with a person at the notebook. Workers always take 20 ``steps`` an epoch.
    """
    manager, client = start_new_kernel(kernel_name="python3")

    def run(cells, *, live=False, steps=FEW_STEPS):
        outputs = []
        for code in [
            FRESH.format(environment=dict(os.environ), folder=str(Path.cwd()), steps=steps),
            *cells,
        ]:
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
    """A chapter's code cells, with all of its methods at the profile `smoke`."""
    given = f"\nprofile, methods, output_dir = 'smoke', 'all', {str(output_dir)!r}"
    return [
        cell.source + (given if "parameters" in cell.metadata.get("tags", ()) else "")
        for cell in jupytext.read(notebook).cells
        if cell.cell_type == "code"
    ]
