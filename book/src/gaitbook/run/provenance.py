"""What a ``metrics.json`` says about its run: the command, the data and the machine."""

import hashlib
import platform
import shlex
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import joblib

from gaitbook.run.chapter import Chapter
from gaitbook.run.headline import data_in_words
from gaitbook.run.parameters import defaults, profile_of
from gaitnb import __version__
from gaitnb.datasets import Dataset
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import receipt_of
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Results


def command_of(chapter: Chapter, parameters: Mapping[str, Any]) -> str:
    """The command that runs a chapter with these parameters. It leaves out those at default."""
    words = ["gaitnb", "report", chapter.typed or chapter.name]
    usual = vars(defaults(chapter))
    usual["profile"] = profile_of(chapter, usual | {"dataset": parameters["dataset"]})
    for name, value in parameters.items():
        if name != "output_dir" and value != usual[name]:
            text = ",".join(value) if isinstance(value, tuple | list) else value
            words += ["-p", name, "" if text is None else str(text)]
    return with_own_folder(words)


def with_own_folder(words: Sequence[str]) -> str:
    """A report's command, with an ``--out`` that a run with other parameters will not overwrite."""
    mark = hashlib.sha256(shlex.join(words).encode(errors="replace")).hexdigest()[:6]
    return shlex.join([*words, "--out", f"reports/{Path(words[2]).stem}-{mark}"])


def described(data: Dataset, asked_for: str) -> dict[str, Any]:
    """The ``dataset`` of a ``metrics.json``."""
    receipt = receipt_of(asked_for) if asked_for in registry() else None
    return {
        "name": data.name,
        "simulated": data.simulated,
        "digest": receipt.digest if receipt else data.digest,
        "partial": data.partial,
        "registered": receipt is not None,
        "people": len(data.subjects),
        "recordings": len(data),
        **(
            {}
            if data.numeric
            else {"labels": data.index.groupby("label", sort=False).size().to_dict()}
        ),
    }


def check_same_data(path: Path, new: Results) -> None:
    """Refuse to replace a ``metrics.json`` by a result on other data, unless that was named."""
    try:
        earlier = Results.read(path).content
    except GaitnbError:
        return

    given = new.content["parameters"]
    for key in ("dataset", "train_on"):
        if given.get(key) == "auto" and key in earlier and not given.get("file"):
            then = data_in_words(earlier[key])
            now = data_in_words(new.content[key]) if key in new.content else "nothing"
            if then != now:
                raise GaitnbError(
                    f"{path} holds a result on {then}, but {key} auto now means {now}. Check that "
                    f"the data is still there. To replace that result, name your {key}."
                )


def environment(device: str) -> dict[str, Any]:
    """The ``versions`` and ``hardware`` of a ``metrics.json``."""
    versions = {"gaitnb": __version__, "python": platform.python_version()}
    versions |= {name: version(name) for name in ("torch", "numpy", "scipy", "scikit-learn")}
    return {"versions": versions, "hardware": _hardware(device)}


def _hardware(device: str) -> str:
    import torch  # here, since a report's own process needs only the command

    processor = platform.processor() or platform.machine()
    info = Path("/proc/cpuinfo")
    if info.is_file():
        names = [line for line in info.read_text().splitlines() if line.startswith("model name")]
        processor = names[0].partition(":")[2].strip() if names else processor
    trained_on = torch.cuda.get_device_name(device) if "cuda" in device else device.upper()
    return f"{processor}, {joblib.cpu_count()} cores, trained on {trained_on}"
