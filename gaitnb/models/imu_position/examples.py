"""From recordings to examples of 128 frames, for either task."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial.transform import Rotation

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown
from gaitnb.io import Recording
from gaitnb.io.bodies.gaps import interpolate, stretches
from gaitnb.models.imu_position.phases import as_label, phases_of
from gaitnb.models.method import check_not_empty
from gaitnb.progress import progress_bar
from gaitnb.segment import find_cycles
from gaitnb.segment.channels import smoothed, window_moments
from gaitnb.segment.inertial import ACC, GYR
from gaitnb.segment.transforms import widest_step_s

TASKS = ("pattern", "phase")
FRAMES = 128
PHASE_HZ = 100.0
WINDOW_S = 3.96  # the first 100 rows of a dsads segment, which are all that every segment has


def cut_examples(
    data: Dataset, task: str = "pattern", *, channels: Sequence[str] = ACC + GYR
) -> Dataset:
    """One recording for each example. An example with a gap is left out.

    For ``pattern`` it is a cycle from right strike to right strike, or four seconds if any
    recording lacks events. For ``phase`` it is 1.28 s at 100 Hz, labelled with a digit per frame.
    The column ``pattern`` keeps the recording's label, and ``moment`` is the same for examples
    that were taken together at different positions.
    """
    if task not in TASKS:
        raise unknown("task", task, TASKS)
    by_cycle = all(recording.events for recording in data.recordings)
    rows = []
    numbers = []
    labels = []
    examples = []
    for row, (recording, pattern) in enumerate(
        zip(progress_bar(data.recordings, "Cutting", delay=2), data.labels, strict=True)
    ):
        imu = recording["imu"].select(channels)
        if task == "phase":
            imu = smoothed(imu, PHASE_HZ)
            found = list(_phase_windows(recording))
        else:
            imu = smoothed(imu, PHASE_HZ if by_cycle else FRAMES / WINDOW_S)
            found = [(times, pattern) for times in _pattern_moments(recording, by_cycle)]
        for number, (times, label) in enumerate(found):
            values = interpolate(imu.times(), imu.values, times, max_gap_s=widest_step_s(imu))
            if np.isfinite(values).all():
                rate_hz = (FRAMES - 1) / float(np.ptp(times))
                start_s = float(times[0])
                cut = replace(imu, values=values.astype(np.float32), times_s=None)
                examples.append(Recording({"imu": replace(cut, rate_hz=rate_hz, start_s=start_s)}))
                rows.append(row)
                numbers.append(number)
                labels.append(label)

    if not rows:
        need = "labelled strikes and offs of both feet" if task == "phase" else "4 s with no gap"
        raise GaitnbError(f"{data.source} has no example. The {task} task needs {need}.")

    index = data.index.iloc[rows].assign(pattern=data.labels[rows], label=labels, number=numbers)
    moment = index.groupby(["subject", "pattern", "trial", "number"], sort=False).ngroup()
    index = index.drop(columns="number").assign(moment=moment.astype(str).to_numpy())
    return replace(
        data, index=index, recordings=examples, is_settled=task == "phase" or data.is_settled
    )


def _pattern_moments(recording: Recording, by_cycle: bool) -> list[np.ndarray]:
    """The times of each example's frames: over a right cycle, or over a window."""
    if by_cycle:
        cycles = find_cycles(recording["imu"], recording.events)
        return [np.linspace(c.start_s, c.end_s, FRAMES) for c in cycles if c.side == "right"]
    return list(window_moments(recording["imu"], WINDOW_S, FRAMES))


def _phase_windows(recording: Recording) -> Iterator[tuple[np.ndarray, str]]:
    """The times of each window in which every frame's phase is known, and its label."""
    if recording.events:
        times = [event.time_s for event in recording.events]
        moments = np.arange(round(min(times) * PHASE_HZ), max(times) * PHASE_HZ) / PHASE_HZ
        phases = phases_of(recording.events, moments)
        for known in stretches(phases >= 0):
            # Start somewhere within a stride, or the first frame would often be a known phase.
            late = 37 * round(moments[known.start] * PHASE_HZ) % FRAMES
            for start in range(known.start + late, known.stop - FRAMES + 1, FRAMES):
                yield moments[start : start + FRAMES], as_label(phases[start : start + FRAMES])


def are_cycles(examples: Dataset) -> bool:
    """Whether these examples are cycles, and not windows of a fixed length."""
    return not np.isclose(examples[0]["imu"].rate_hz or 0, (FRAMES - 1) / WINDOW_S)


def examples_of(method: Any, walk: Recording) -> Sequence[Recording]:
    """One walk's examples, of the kind that a method has learnt from."""
    if getattr(method, "task", "pattern") != "pattern":
        raise GaitnbError("This model names a phase for each frame, and has no answer for a walk.")
    by_cycle = bool(walk.events) if method.by_cycle_ is None else method.by_cycle_
    if by_cycle and not walk.events:
        raise GaitnbError("This model learnt from cycles. Give the walk's events in a manifest.")
    return cut_examples(Dataset.of([walk if by_cycle else replace(walk, events=())])).recordings


def stacked(examples: Dataset) -> np.ndarray:
    """Every example: (examples, 128, channels)."""
    check_not_empty(examples)
    if any(len(example["imu"].values) != FRAMES for example in examples.recordings):
        raise GaitnbError("This method needs examples. Pass the data through `cut_examples`.")
    return np.stack([example["imu"].values for example in examples.recordings])


def remounted(examples: Dataset, angles_deg: Sequence[float] = (90, 0, 180, 270)) -> Dataset:
    """The examples of one position, as if the sensor had been turned about the upright.

    Each angle becomes a position. Only the mounting changes: the sensor stays where it was.
    """
    values = stacked(examples)
    up = values[..., :3].mean(axis=(0, 1))
    tables = []
    recordings = []
    for angle in angles_deg:
        turn = Rotation.from_rotvec(angle * up / np.linalg.norm(up), degrees=True).as_matrix()
        turned = (values.reshape(-1, 3) @ turn).reshape(values.shape).astype(np.float32)
        tables.append(examples.index.assign(position=f"turned {angle:g}"))
        recordings += [
            Recording({"imu": replace(example["imu"], values=own)})
            for example, own in zip(examples.recordings, turned, strict=True)
        ]

    name = f"{examples.name}, turned in software"
    return replace(examples, index=pd.concat(tables), recordings=recordings, name=name)
