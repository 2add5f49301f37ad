"""Save a method as a folder with ``model.json`` and ``weights.safetensors``, and load it again."""

import hashlib
import json
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import safetensors.torch
from safetensors import SafetensorError
from sklearn.exceptions import NotFittedError
from sklearn.utils.validation import check_is_fitted

from gaitnb import __version__
from gaitnb.errors import GaitnbError
from gaitnb.models.changes import forward_digest
from gaitnb.models.devices import pick_device
from gaitnb.models.packing import Packer, Unpacker
from gaitnb.replacing import locked, replace_files
from gaitnb.upgrading import second_format_digest, weights_of

FORMAT = 3  # format 2 lacks a method's `training_`, and format 1 the reader's definitions too
DESCRIPTION = "model.json"
WEIGHTS = "weights.safetensors"


def save(method: Any, folder: str | Path) -> Path:
    """Write one of the book's fitted methods into ``folder``, in place of any saved there.

    Its network may be of your own classes. Their layers and weights are saved, but not their code.
    An estimator inside ``OnArrays`` may be from any package.

    Parameters
    ----------
    method
        After its ``fit``.
    folder
        It is made if need be, and gets ``model.json`` and ``weights.safetensors``.

    Examples
    --------
    >>> from gaitnb import datasets, models
    >>> baseline = models.LinearBaseline().fit(datasets.load("data/samples"))
    >>> sorted(file.name for file in models.save(baseline, "mine").iterdir())
    ['model.json', 'weights.safetensors']
    """
    folder = Path(folder).expanduser()
    packer = Packer()
    packed = packer.pack(method)
    try:
        check_is_fitted(method)
    except (NotFittedError, TypeError):
        raise GaitnbError("This method has not been trained. Call its `fit` first.") from None

    weights = safetensors.torch.save(packer.tensors)
    content = {
        "format": FORMAT,
        "gaitnb": __version__,
        "weights_sha256": hashlib.sha256(weights).hexdigest(),
        "python": sys.implementation.cache_tag,
        "yours": packer.yours,
        "method": packed,
    }
    files = {DESCRIPTION: json.dumps(content, allow_nan=False).encode(), WEIGHTS: weights}
    with locked(folder):
        if any((folder / name).exists() for name in files):
            try:
                _description(folder)
            except GaitnbError:
                raise GaitnbError(
                    f"{folder} has a {DESCRIPTION} or {WEIGHTS} that this gaitnb did not write. "
                    "Choose another folder."
                ) from None
        replace_files(folder, files, earlier=files)
    return folder


def load(folder: str | Path, *, device: str = "auto", classes: Iterable[Callable] = ()) -> Any:
    """The method that ``save`` wrote, in this release or an earlier one, ready to predict.

    Parameters
    ----------
    folder
        The one that ``save`` was given.
    device
        Where to put its networks, wherever they were trained.
    classes
        Those of your own that its network is made of. To train it again, add any loss or loop of
        yours.

    Examples
    --------
    >>> from gaitnb import datasets, models
    >>> data = datasets.load("data/samples")
    >>> folder = models.save(models.LinearBaseline().fit(data), "mine")
    >>> models.load(folder).predict(data.take([0, 1])).tolist()
    ['normal', 'steppage']
    """
    given = _by_name(classes)
    folder = Path(folder).expanduser()
    place = pick_device(device)
    if folder.name in (DESCRIPTION, WEIGHTS) and folder.is_file():
        folder = folder.parent

    remedy = "Copy both files again, or train and save it anew."
    with locked(folder):
        content = _description(folder)
        try:
            weights = weights_of(folder, content["weights_sha256"]).read_bytes()
        except OSError as error:
            raise GaitnbError(
                f"Cannot read {folder / WEIGHTS}: {error.strerror}. {remedy}"
            ) from None

    if hashlib.sha256(weights).hexdigest() != content["weights_sha256"]:
        raise GaitnbError(f"{folder / WEIGHTS} is damaged, or is another model's. {remedy}")
    try:
        unpacker = Unpacker(safetensors.torch.load(weights), place, device, given)
        method = unpacker.unpack(content["method"])
        lacking = ", ".join(sorted(unpacker.lacking))
        if lacking:
            raise GaitnbError(
                f"The network in {folder} is made of your own {lacking}. Run the cells that define "
                f"them, and load it with classes=[{lacking}]."
            )
        _refuse_changes(content, given)
        check_is_fitted(method)
    except GaitnbError:
        raise
    except (SafetensorError, LookupError, ValueError, TypeError, AttributeError) as error:
        raise GaitnbError(f"{folder / DESCRIPTION} is damaged. {remedy}") from error
    return method


def _by_name(classes: Iterable[Callable]) -> dict[str, Callable]:
    """The reader's classes and functions, by the names under which a file knows them."""
    listed = list(classes) if isinstance(classes, Iterable) else [classes]
    if not all(callable(each) and hasattr(each, "__name__") for each in listed):
        raise GaitnbError(
            "classes must hold the classes themselves, with no quotes or round brackets, as in "
            "classes=[SkeletonCNN, GaitNetwork]."
        )
    return {each.__name__: each for each in listed}


def _refuse_changes(content: dict[str, Any], given: dict[str, Callable]) -> None:
    """Another Python compiles the same code differently, so only the same one can tell."""
    if content.get("python") != sys.implementation.cache_tag:
        return
    saved = content["yours"]
    digest = forward_digest if content["format"] > 2 else second_format_digest
    changed = [name for name in given.keys() & saved if digest(given[name]) != saved[name]]
    if changed:
        raise GaitnbError(
            f"The code of {', '.join(sorted(changed))}, or of something that it uses, has changed "
            "since this model was saved, so the weights no longer fit it. Undo the change, or "
            "train it again."
        )


def _description(folder: Path) -> dict[str, Any]:
    """The content of a folder's ``model.json``, if it is one that this release can read."""
    try:
        content = json.loads((folder / DESCRIPTION).read_bytes())
        if content["format"] <= FORMAT:
            return content | {key: content[key] for key in ("weights_sha256", "method")}
    except (OSError, ValueError, KeyError, TypeError):
        raise GaitnbError(
            f"{folder} holds no saved method: its {DESCRIPTION} is missing, damaged or another "
            "program's. Give the folder that `gaitnb.models.save` wrote."
        ) from None
    raise GaitnbError(f"{folder} was saved by a newer gaitnb. Upgrade gaitnb to load it.")
