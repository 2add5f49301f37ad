"""The Speed page's tables for ``data/results/gpu.json``."""

import pandas as pd

from gaitbook import viz
from gaitnb.evaluation import Results
from gaitnb.files import shipped

SETUPS = {
    "cpu x 4": "four cores",
    "plain": "card, plain loop",
    "cuda x 1": "card, 1 fold at once",
    "cuda x 4": "card, 4 at once",
    "cuda x 8": "card, 8 at once",
}


def by_setup(results: Results, metric: str) -> pd.DataFrame:
    """A row for each setup that was timed, and a column for each method."""
    return results.table(metric, "on", "method").reindex(SETUPS).dropna().rename(SETUPS)


def show_card(results: Results) -> None:
    """Which checks passed, what a fold costs in each setup, and what it scores there."""
    checks = results.rows("passed")
    failed = [row["method"] for row in checks if not row["value"]]
    viz.say(
        f"Recorded on {results.content['hardware']}, with PyTorch "
        f"{results.content['versions']['torch']}, in {results.content['seconds'] / 60:.1f} "
        f"minutes. Of its {len(checks)} checks, these failed: {', '.join(failed) or 'none'}."
    )
    viz.show(
        by_setup(results, "fold_s").map("{:.2f}".format),
        "The seconds that a fold adds to the wait, once the workers have started. The plain loop "
        "has the same layers, losses and steps, with a DataLoader and one fold at a time.",
        source="simulated walkers, recorded run",
    )
    viz.show(
        by_setup(results, "accuracy").map("{:.1%}".format),
        "The accuracy on the first two people. The cores, the card and the plain loop draw "
        "different random numbers, so they differ as seeds do.",
        source="simulated walkers, recorded run",
    )


def show_recorded_card() -> None:
    """Show the run on a GPU, or say that there is none."""
    path = shipped("data", "results", "gpu.json")
    if path.exists():
        show_card(Results.read(path))
    else:
        viz.say("**No run on a GPU has been recorded.**")
