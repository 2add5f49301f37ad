"""``gaitnb doctor``: what is installed, and whether every network trains rightly on this device."""

import platform
from importlib.metadata import PackageNotFoundError, version

import joblib
import torch

from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.introduction import about_the_device
from gaitbook.run.trials import Specimen, forecasts, specimens, trial
from gaitbook.run.waits import default_wait
from gaitnb import __version__
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import state_of
from gaitnb.errors import GaitnbError
from gaitnb.files import data_home
from gaitnb.models.devices import found_devices, leave_cores_free, pick_device

LIBRARIES = ["torch", "numpy", "scipy", "pandas", "scikit-learn", "plotly", "ipykernel"]
LIBRARIES += ["ipywidgets", "jupyterlab", "ezc3d", "opencv-python-headless"]
TOLERANCE = 0.05  # a GPU adds in another order, but a faulty operator is off by far more
ROW = "  {:<36}{:>10}{:>10}{:>12}  {}"


def examine(device: str | None = None) -> None:
    """Print the findings, and raise ``GaitnbError`` if a network fails or differs from the CPU."""
    device = str(pick_device(device or found_devices()[0]))
    leave_cores_free()
    print(f"gaitnb {__version__}, Python {platform.python_version()}, {platform.platform()}")
    for name in LIBRARIES:
        print(f"  {name} {_version(name)}")
    print(f"\nDevices: {', '.join(found_devices())}. {about_the_device()}")
    print(f"  cores: {joblib.cpu_count()}; threads for one network: {torch.get_num_threads()}")
    print(f"\nData, in {data_home()}")
    for name in registry():
        try:
            print(f"  {name}: {state_of(name)}")
        except GaitnbError as error:
            print(f"  {name}: {error}")

    print("\nA few steps of each network, on simulated walkers: the time of one step, and how far")
    rival = "a second run on the CPU" if device == "cpu" else device
    print(f"the first gradients of {rival} are from the CPU's.")
    print(
        ROW.format(
            "network",
            "cpu (ms)",
            "again" if device == "cpu" else f"{device} (ms)",
            "difference",
            "",
        )
    )
    failed = [name for name, each in specimens().items() if not _passes(name, each, device)]
    if failed:
        remedy = "Install gaitnb again" if device == "cpu" else 'Set device = "cpu" for those'
        raise GaitnbError(f"These went wrong on {device}: {', '.join(failed)}. {remedy}.")
    print(f"\nEvery network trains on {device}. The slowest at the profile `paper`:")
    for name, seconds, minutes in forecasts(device):
        print(f"  {name} takes {seconds:.2g} s a step, and so about {minutes:.0f} minutes a fit")
    if device != "cpu":
        _race(device)


def _race(device: str) -> None:
    """A step's time says little of the wait, since the CPU runs several folds at once."""
    print("\nAll the folds of a chapter's method, as its default run shares them out:")
    for chapter in CHAPTERS.values():
        for name, entry in chapter.entries.items():
            if entry.is_raced:
                here = default_wait(chapter.name, name, "cpu")
                there = default_wait(chapter.name, name, device)
                print(f"  {chapter.name}: {name} takes {here} on the CPU, and {there} on {device}.")
                print(f"  So {device} is {here.seconds / there.seconds:.1f} times as fast.")


def _passes(name: str, specimen: Specimen, device: str) -> bool:
    try:
        here = trial(specimen, "cpu", same_draws=True)
        there = trial(specimen, device, same_draws=True)
        difference = there.difference(here)
        if device != "cpu":  # where drawing on the CPU would have slowed it
            here = trial(specimen, "cpu")
            there = trial(specimen, device)
    except Exception as error:  # whatever it is, the other networks are still worth trying
        cause = str(error).partition("\n")[0]
        print(f"  {name:<36}FAILED with {type(error).__name__}: {cause}", flush=True)
        return False
    agrees = difference < TOLERANCE
    verdict = "ok" if agrees else "DIFFERS"
    times = (f"{each.step_ms:.1f}" for each in (here, there))
    print(ROW.format(name, *times, f"{difference:.2%}", verdict), flush=True)
    return agrees


def _version(name: str) -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return "is not installed under this name"
