"""How a chapter says what it is running on, and which methods it scores."""

import shutil

import torch

from gaitbook import viz
from gaitbook.run.parameters import defaults
from gaitbook.run.runs import Run
from gaitbook.viz.frontends import on_colab
from gaitbook.viz.tables import by_row
from gaitnb import __version__
from gaitnb.datasets.dataset import SIMULATED
from gaitnb.models.devices import found_devices


def say_device() -> None:
    """Print the versions, and which device there is to train on."""
    print(f"gaitnb {__version__} and PyTorch {torch.__version__}. {about_the_device()}")


def about_the_device() -> str:
    """What PyTorch has found, and how to get more."""
    best = found_devices()[0]
    if best == "cuda":
        return f"Found a GPU: {torch.cuda.get_device_name()} (cuda)."
    if best == "mps":
        return (
            'Found Apple\'s GPU (mps). Small networks are left to the CPU: set device = "mps" to '
            "use it, and run `gaitnb doctor` to see whether that pays."
        )
    found = "Found no GPU, so training uses the CPU."
    if on_colab():
        return f"{found} To get one, choose Runtime > Change runtime type."
    if torch.version.cuda is None and shutil.which("nvidia-smi"):
        return f"{found} There is an NVIDIA driver, but this PyTorch was built without CUDA."
    return found


def introduce(run: Run) -> None:
    """Show a run's data and settings, and how to get the real data if it has none."""
    data = run.data
    given = run.parameters
    people = f"{len(data.subjects)} people" if len(data.subjects) > 1 else "one person"
    what = f"{len(data):,} recordings of {people}" if len(data) > 1 else "one recording"
    choices = [name for name, kind in run.chapter.parameters.items() if isinstance(kind, list)]
    chosen = "".join(f", for the `{getattr(given, name)}` {name}" for name in choices)
    text = (
        f"**This run** uses {what} from {viz.literal(data.source)}, with the `{given.profile}` "
        f"profile and the `{given.protocol}` protocol{chosen}."
    )
    if run.train_on is not None:
        text += f" It trains on {viz.literal(run.train_on.source)}."
    real = run.chapter.real_data(vars(given))
    if given.dataset == "auto" and data.name in SIMULATED and real:
        text += f" For real data, run `gaitnb data fetch {real}` and start again."
    for name in run.chapter.idle:
        if getattr(given, name) != getattr(defaults(run.chapter), name):
            text += f" The parameter `{name}` changes nothing in this chapter."
    viz.say(text)


def show_methods(run: Run) -> None:
    """Show what each of the chapter's methods is, and whether this run scores it."""
    chapter = run.chapter
    rows = {
        name: {"what it is": about, "in this run": "yes" if name in run.methods else "no"}
        for name, about in chapter.descriptions.items()
        if name in chapter.methods or name in run.methods
    }
    viz.show(
        by_row(rows),
        "A short profile may leave a method out. To score it, name it in the parameter methods.",
        wrap=True,
    )
