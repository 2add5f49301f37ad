"""All that opens a model of an earlier release. The methods know only their present form."""

import hashlib
import re
from pathlib import Path
from types import FunctionType
from typing import Any

from torch import nn

from gaitnb.models.cache.code import steps_of
from gaitnb.models.scaling import Scaler

RENAMED = {
    "gaitnb.models.bone_net.network.BoneNetwork": "gaitnb.models.bone_net.networks.BoneCNN",
    "gaitnb.models.disentangle.inputs.Scaler": "gaitnb.models.scaling.Scaler",
    "gaitnb.models.phone_anomaly.cycles.Scaler": "gaitnb.models.scaling.Scaler",
}
# What `fit` now leaves on a class and its subclasses, and what stands for it in an earlier model.
ADDED: dict[str, dict[str, Any]] = {
    "BaseEstimator": {"training_": None, "rate_hz_": None, "cutter_": None},
    "BoneNet": {"familiarity_": None},
    "CycleNetwork": {"form_": (32, ())},
    "FlatClassifier": {"form_": (32, ())},
    "InvariantTrees": {"by_cycle_": None},
    "PositionNetwork": {"by_cycle_": None},
}


def upgraded_state(kind: type, state: dict[str, Any]) -> dict[str, Any]:
    """The attributes of one of a saved model's objects, as its class has them now."""
    if not any(name.endswith("_") for name in state):  # it is no fitted method
        if kind.__name__ == "BoneCNN":
            _read_one_row(state["_modules"])
        if kind is Scaler:
            state.pop("signal", None)
        return state

    for base in kind.__mro__:
        state = ADDED.get(base.__name__, {}) | state
    if "forest_" in state:
        state["pipeline_"] = state.pop("forest_")

    if "mean_" in state:
        mean = state.pop("mean_")
        spread = state.pop("spread_")
        if kind.__name__ == "SignalNet":  # whose channels come before its frames
            mean = mean[:, None]
            spread = (spread + (spread == 0))[:, None]
        state["scaler_"] = Scaler(mean, spread)
    return state


def _read_one_row(parts: dict[str, Any]) -> None:
    """The first ``bone-net`` had 2-D layers, which read a picture one row high."""
    layers = parts["layers"]
    if isinstance(layers[0], nn.BatchNorm2d):
        parts["layers"] = nn.Sequential(nn.Unflatten(2, (1, -1)), *layers, nn.Flatten(2))


def weights_of(folder: Path, sha256: str) -> Path:
    """A model's weights. An earlier release that was killed while saving left them hidden."""
    hidden = folder / f".weights.safetensors.{sha256}"
    return hidden if hidden.exists() else folder / "weights.safetensors"


def second_format_digest(definition: Any) -> str:
    """Of a reader's class or function, as format 2 took it: without its jumps or its helpers."""
    members = vars(definition) if isinstance(definition, type) else {"": definition}
    steps = {}
    for name, member in sorted(members.items()):
        if isinstance(member, FunctionType) and name != "__init__":
            own = steps_of(member.__code__)
            steps[name] = [step for step in own if not re.search("BEGIN|JUMP|FOR_ITER", step[0])]
    return hashlib.sha256(repr(steps).encode()).hexdigest()[:16]
