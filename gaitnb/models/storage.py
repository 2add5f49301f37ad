"""Save a method as a folder with ``model.json`` and ``weights.safetensors``, and load it again."""

import hashlib
import json
from pathlib import Path
from typing import Any

import safetensors.torch
from safetensors import SafetensorError
from sklearn.exceptions import NotFittedError
from sklearn.utils.validation import check_is_fitted

from gaitnb import __version__
from gaitnb.errors import GaitnbError
from gaitnb.files import write_atomically
from gaitnb.models.devices import pick_device
from gaitnb.models.packing import Packer, Unpacker

FORMAT = 1
DESCRIPTION, WEIGHTS = "model.json", "weights.safetensors"


def save(method: Any, folder: str | Path) -> Path:
    """Write one of the book's fitted methods into ``folder``, in place of any saved there."""
    folder, packer = Path(folder).expanduser(), Packer()
    packed = packer.pack(method)
    try:
        check_is_fitted(method)
    except (NotFittedError, TypeError):
        raise GaitnbError("This method has not been trained. Call its `fit` first.") from None
    if (folder / DESCRIPTION).exists() or (folder / WEIGHTS).exists():
        try:
            _description(folder)
        except GaitnbError:
            raise GaitnbError(
                f"{folder} has a {DESCRIPTION} or {WEIGHTS} that this gaitnb did not write. "
                "Choose another folder."
            ) from None
    weights = safetensors.torch.save(packer.tensors)
    content = {
        "format": FORMAT,
        "gaitnb": __version__,
        "weights_sha256": hashlib.sha256(weights).hexdigest(),
        "method": packed,
    }
    try:
        write_atomically(folder / DESCRIPTION, json.dumps(content, allow_nan=False).encode())
        write_atomically(folder / WEIGHTS, weights)
    except OSError as error:
        raise GaitnbError(
            f"Cannot save a model in {folder}: {error.strerror}. Choose another folder."
        ) from error
    return folder


def load(folder: str | Path, *, device: str = "auto") -> Any:
    """The method that ``save`` wrote, in this release or an earlier one, ready to predict."""
    folder, place = Path(folder).expanduser(), pick_device(device)
    if folder.name in (DESCRIPTION, WEIGHTS) and folder.is_file():
        folder = folder.parent
    content, remedy = _description(folder), "Copy both files again, or train and save it anew."
    try:
        weights = (folder / WEIGHTS).read_bytes()
    except OSError as error:
        raise GaitnbError(f"Cannot read {folder / WEIGHTS}: {error.strerror}. {remedy}") from None
    if hashlib.sha256(weights).hexdigest() != content["weights_sha256"]:
        raise GaitnbError(f"{folder / WEIGHTS} is damaged, or is another model's. {remedy}")
    try:
        method = Unpacker(safetensors.torch.load(weights), place, device).unpack(content["method"])
        check_is_fitted(method)
    except GaitnbError:
        raise
    except (SafetensorError, LookupError, ValueError, TypeError, AttributeError) as error:
        raise GaitnbError(f"{folder / DESCRIPTION} is damaged. {remedy}") from error
    return method


def _description(folder: Path) -> dict[str, Any]:
    try:
        content = json.loads((folder / DESCRIPTION).read_bytes())
        if content["format"] <= FORMAT:
            return {key: content[key] for key in ("weights_sha256", "method")}
    except (OSError, ValueError, KeyError, TypeError):
        raise GaitnbError(
            f"{folder} holds no saved method: its {DESCRIPTION} is missing, damaged or another "
            "program's. Give the folder that `gaitnb.models.save` wrote."
        ) from None
    raise GaitnbError(f"{folder} was saved by a newer gaitnb. Upgrade gaitnb to load it.")
