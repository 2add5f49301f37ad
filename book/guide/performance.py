# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Speed
#
# `python -m scripts.benchmark`, in a clone, measures everything on this page and writes
# `data/results/speed.json`. The two sides of a ratio are timed on one idle machine. Another machine will
# give other times, and no test depends on them.

# %% tags=["remove-input"]
import pandas as pd

import gaitbook
from gaitbook import viz
from gaitbook.reporting.card import show_recorded_card

speed = gaitbook.recorded("speed")
found = pd.Series(
    {(r["method"], r["metric"]): r["value"] for r in speed.content["results"]}
)


def value(part: str, metric: str) -> float:
    return found[part, metric]


def worst(ending: str) -> float:
    return found[[metric.endswith(ending) for _, metric in found.index]].max()


measures = {  # the figure, and its unit
    "Skeleton CNN, against plain PyTorch": (value("cnn", "ratio"), "times as fast"),
    "16 VAEs, against a loop": (value("vaes", "ratio"), "times as fast"),
    "A C3D and its events, against gaitkit 1.5": (
        value("c3d", "ratio"),
        "times as fast",
    ),
    "Loading jun-azure": (value("starting", "load_s"), "s"),
    "import gaitnb": (value("starting", "import_s"), "s"),
    "gaitnb --help": (value("starting", "help_s"), "s"),
    "Refusing a mistyped chapter": (value("starting", "mistyped_s"), "s"),
    "Ten times the data: time, at worst": (worst("_time"), "times"),
    "Ten times the data: memory, at worst": (worst("_memory"), "times"),
    "inspect: ten minutes against one": (value("growth", "inspect_growth"), "times"),
    "A class of 300 against 30": (value("growth", "roster_growth"), "times"),
    "Grading 30 notebooks": (value("grading", "thirty_s") / 60, "min"),
    "Chapter 5 beside a busy process": (value("busy", "ratio"), "times as long"),
    "Building the book from nothing": (value("book", "cold_s") / 60, "min"),
    "Building it again": (value("book", "again_s"), "s"),
    "The slowest chapter": (worst("_run_s"), "s"),
    "The largest chapter": (worst("_gb"), "GB"),
    "make test": (value("tests", "tests_s") / 60, "min"),
}
rows = {name: {"measured": f"{x:.3g} {unit}"} for name, (x, unit) in measures.items()}
viz.show(
    pd.DataFrame.from_dict(rows, orient="index"),
    f"On {speed.content['hardware']}. The CNN, the VAEs, the C3D files and the loading use "
    "real data. The growth, the grading, the chapters and the book use simulated data.",
    wrap=True,
)
viz.say(
    f"""- **The CNN** is trained for {value("cnn", "epochs"):.0f} epochs in each of the 12 folds of
  `jun-azure`: {value("cnn", "ours_s"):.0f} s against {value("cnn", "plain_s"):.0f} s. The plain
  version has a `DataLoader`, augments one example at a time, and takes the folds in turn on every
  core. Ours keeps the data in one tensor, augments whole batches, and gives each core a fold. They
  score {value("cnn", "accuracy"):.1%} and {value("cnn", "plain_accuracy"):.1%}, from
  different random numbers. Most of our time goes on PyTorch's
  convolutions and their gradients, which the plain version needs too, and that limits the gain.
  We train in single precision, since bfloat16 is only about a tenth faster and changes the results.
- **The VAEs** take {value("vaes", "steps"):.0f} steps at the paper's sizes, as batched matrix
  products or one after another.
- **The C3D files** are the {value("c3d", "files"):.0f} of `schreiber`. The two programs do not
  compute quite the same things: our time includes calibrating the force plates.
- **The data grows** from 30 to 300 s of markers, a Kinect or a phone, and from 10 to 100 people.
  Memory is what Python and NumPy allocate, which leaves out the process that opens a C3D.
- **Of the notebooks**, three loop, three crash and three hog memory.
- **Chapter 5** runs whole, with its defaults and an empty cache: in {value("busy", "idle_s"):.0f} s
  alone, and in {value("busy", "busy_s"):.0f} s beside a process that keeps one core busy.
- **The book** is built at the `quick` profile, with empty caches and no data fetched.
  Each core has one kernel, which takes page after page.
- **A chapter** is timed alone, as a student first runs it.
  The slowest is chapter 3, whose largest cost is training the paper's skeleton network.
  A chapter's memory is that of its kernel and its workers together, sampled every two seconds.
- **The tests** include those on real recordings. The
  largest part is running notebooks: the chapters and the exercises."""
)

# %% [markdown]
# ## On a GPU
#
# `python -m scripts.benchmark gpu` needs an NVIDIA card, and no network or data. It runs
# [`gaitnb doctor`](install.md#Devices), the tests that need a card, and every chapter that trains. It checks
# that two fits with one seed agree. Then it times the main methods of chapters 3, 5 and 6 at the `full`
# profile, and writes `data/results/gpu.json`.

# %% tags=["remove-input"]
show_recorded_card()
