"""With this folder on PYTHONPATH, every Python that starts finds the stand-in for a card."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2]))

if not sys.orig_argv[-1].endswith("worker.py"):  # the C3D reader has too little memory for PyTorch
    from tests.cuda import a_card

    plugged_in = a_card()
    plugged_in.__enter__()
