"""Follow each person through frames that list people in any order, and pick the walker."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from gaitnb.errors import GaitnbError
from gaitnb.io.options import Reading, option

LEAST_CONFIDENCE = 0.25
NEAR = 0.6  # the share of their size by which someone may be off where they were expected
NEWCOMER = 0.25  # counted against a new track, which is often one person seen twice
RECENT = 30  # frames
FORGOTTEN = 45  # frames


class Sighting(NamedTuple):
    frame: int
    pose: np.ndarray  # (points, 4) of x, y, z and confidence
    box: np.ndarray  # (3, 3): the middle, the least and the greatest of its points


def followed(frames: Sequence[Sequence[np.ndarray]], place: str, reading: Reading) -> np.ndarray:
    """One person's poses, NaN where they are not seen: by default, whose limbs move the most."""
    tracks: list[list[Sighting]] = []
    for number, poses in enumerate(frames):
        seen = [points[np.isfinite(points[:, 0])] for points in map(_points, poses)]
        people = [
            Sighting(number, pose, np.array([np.median(own, axis=0), own.min(0), own.max(0)]))
            for pose, own in zip(poses, seen, strict=True)
            if len(own) > 3
        ]
        recent = [track for track in tracks if number - track[-1].frame <= FORGOTTEN]
        placed = {}
        if recent and people:
            gaps = np.array([_gaps(track[-RECENT:], people) for track in recent])
            pairs = zip(*linear_sum_assignment(gaps.clip(max=NEAR)), strict=True)
            placed = {p: recent[t] for t, p in pairs if gaps[t, p] < NEAR}
        for p, person in enumerate(people):
            if p in placed:
                placed[p].append(person)
            else:
                tracks.append([person])

    if not tracks:
        raise GaitnbError(f"{place} has no frame in which a person was found. Check the video.")
    tracks.sort(key=_movement, reverse=True)
    if (reading.person or 1) > len(tracks):
        raise GaitnbError(f"{place} holds {len(tracks)} people. Lower {option('person')}.")

    if len(tracks) > 1 and reading.person is None:
        reading.assume("Several people were seen, and the one who moves most is read.", "person")
    track = {frame: pose for frame, pose, _ in tracks[(reading.person or 1) - 1]}
    reading.person = None  # only that one is left
    absent = np.full_like(next(iter(track.values())), np.nan)
    return np.array([track.get(number, absent) for number in range(len(frames))])


def _points(pose: np.ndarray) -> np.ndarray:
    is_seen = (pose[..., 3:] >= LEAST_CONFIDENCE) & pose[..., :3].any(axis=-1, keepdims=True)
    return np.where(is_seen, pose[..., :3], np.nan)


def _gaps(track: list[Sighting], people: list[Sighting]) -> np.ndarray:
    """How far each is from where this person would be at their pace, and from their height.

    Those tell a walker from someone whom they pass. Medians let no single mix-up change either.
    """
    frames = np.array([each.frame for each in track])
    boxes = np.array([each.box for each in track])
    lag = len(track) // 2
    pace = np.zeros(3)
    if lag:
        moves = boxes[lag:, 0] - boxes[:-lag, 0]
        pace = np.median(moves / (frames[lag:] - frames[:-lag])[:, None], axis=0)

    expected = np.median(boxes + pace * (people[0].frame - frames)[:, None, None], axis=0)
    sizes = expected[2] - expected[1]
    off = np.abs([person.box - expected for person in people])
    up = sizes.argmax()

    # How far each is from the expected place on the floor, and at the head and the feet.
    on_the_floor = np.linalg.norm(np.delete(off[:, 0], up, axis=1), axis=1)
    in_height = off[:, 1:, up].mean(axis=1)
    gaps = on_the_floor + in_height
    return gaps / max(sizes[up], 1e-9) + NEWCOMER * (1 - len(track) / RECENT)


def _movement(track: list[Sighting]) -> float:
    """How widely the busiest points swing about the body's middle, and for how long."""
    poses = _points(np.array([each.pose for each in track]))
    about = pd.DataFrame(
        (poses - np.nanmedian(poses, axis=1, keepdims=True)).reshape(len(poses), -1)
    )
    swings = (about.quantile(0.75) - about.quantile(0.25)) ** 2 * about.count()
    return float(swings.nlargest(2).sum())
