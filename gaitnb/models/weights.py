"""Keep a trained network on disk, so that fusion need not train its encoders again."""

import json
from pathlib import Path

import pandas as pd
from safetensors import SafetensorError, safe_open
from safetensors.torch import save
from torch import nn

from gaitnb.files import write_atomically


def store_weights(path: Path, network: nn.Module, history: pd.DataFrame) -> None:
    """Write a network's weights with the history of its training."""
    tensors = {name: value.cpu().contiguous() for name, value in network.state_dict().items()}
    write_atomically(path, save(tensors, {"history": json.dumps(history.to_dict("list"))}))


def recall_weights(path: Path, network: nn.Module) -> pd.DataFrame | None:
    """Load stored weights and return their history; ``None`` if the file is absent or damaged."""
    try:
        with safe_open(path, framework="pt") as file:
            names = file.keys()
            history = pd.DataFrame(json.loads(file.metadata()["history"]))
            network.load_state_dict({name: file.get_tensor(name) for name in names})
    except (OSError, SafetensorError):
        return None
    return history
