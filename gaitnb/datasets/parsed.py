"""Recordings in one file, which opens far sooner than they could be read or simulated again.

It is a checksum, and then the arrays in the format of safetensors.
"""

import json
from dataclasses import astuple
from pathlib import Path

import numpy as np
import pandas as pd
from safetensors.numpy import load, save

from gaitnb.files import keep, recall
from gaitnb.io import Event, Recording, Signal


def write_parsed(path: Path, key: str, index: pd.DataFrame, recordings: list[Recording]) -> None:
    """Store recordings under a ``key`` of whatever made them, if the folder can be written to."""
    arrays = {}
    described = []
    for row, recording in enumerate(recordings):
        signals = {name: dict(vars(signal)) for name, signal in recording.signals.items()}
        for name, fields in signals.items():
            for field in ("values", "times_s"):
                array = fields.pop(field)
                if array is not None:
                    arrays[f"{row}/{name}/{field}"] = np.ascontiguousarray(array)
        described.append([signals, list(map(astuple, recording.events)), recording.notes])

    about = json.dumps([key, index.to_dict("list"), described]).encode()
    keep(path, save(arrays | {"about": np.frombuffer(about, np.uint8)}))


def read_parsed(path: Path, key: str) -> tuple[pd.DataFrame, list[Recording]] | None:
    """``None`` if the file is missing or damaged, or has another key."""
    content = recall(path)
    if not content:
        return None

    arrays = load(content)
    stored_key, index, described = json.loads(arrays["about"].tobytes())
    if stored_key != key:
        return None

    recordings = []
    for row, (signals, events, notes) in enumerate(described):
        for name, fields in signals.items():
            fields = {k: tuple(v) if isinstance(v, list) else v for k, v in fields.items()}
            times_s = arrays.get(f"{row}/{name}/times_s")
            signals[name] = Signal(values=arrays[f"{row}/{name}/values"], times_s=times_s, **fields)
        recordings.append(Recording(signals, tuple(Event(*e) for e in events), tuple(notes)))
    return pd.DataFrame(index), recordings
