"""Keep a trained network on disk, so that methods which share it need not train it again."""

import json
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import pandas as pd
import safetensors.torch
import torch
from filelock import FileLock

from gaitnb.files import keep, recall
from gaitnb.models.cache.code import is_ours
from gaitnb.models.cache.keys import key_of
from gaitnb.models.cache.opened import data_files_read


def recall_or_train(
    method: Any,
    inputs: Sequence[Any],
    train: Callable[[], pd.DataFrame],
    on_epoch: Callable[[pd.DataFrame], None] | None,
) -> pd.DataFrame:
    """Give a method's network the weights of the same fit to these ``inputs``, or else train it.

    Returns the history of its training.
    """
    if not (method.cache_dir and is_ours(type(method).__module__)):
        return train()
    key = key_of(method, inputs, torch.get_num_threads())
    path = Path(method.cache_dir, "weights", key.whole)
    with data_files_read() as opened, ExitStack() as stack:
        if key.obstacle or opened:
            return train()
        with suppress(OSError):  # A second worker waits here, and does not train them again.
            stack.enter_context(FileLock(Path(method.cache_dir, "locks", key.whole)))
        stored = recall(path)
        opened.clear()  # that was no data
        if stored:
            rows, _, weights = stored.partition(b"\n")
            method.network_.load_state_dict(safetensors.torch.load(weights))
            history = pd.DataFrame(json.loads(rows))
            if on_epoch:
                on_epoch(history)
            return history

        history = train()
        if not opened:
            state = method.network_.state_dict()
            tensors = {name: value.cpu().contiguous().clone() for name, value in state.items()}
            rows = json.dumps(history.to_dict("list")).encode()
            keep(path, rows + b"\n" + safetensors.torch.save(tensors))
        return history
