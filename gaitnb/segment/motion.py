"""A skeleton's joints as arrays, which way it faces, and how fast its joints move."""

from dataclasses import replace
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.ndimage import gaussian_filter1d

from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal, skeleton_from_markers
from gaitnb.io.bodies.body import MAX_GAP_S
from gaitnb.io.bodies.gaps import fill_short_gaps, stretches

SIDES: tuple[Literal["left", "right"], ...] = ("left", "right")
FOOT = ("heel", "ankle", "foot")
LONGEST_FOOT_M = 0.3
SWAY_S = 0.35  # smoothing by this much hides the pelvis's twist at each step


def is_flat(points: Signal) -> bool:
    """Whether points are a side view: every one has 0 for y, or had until the walk was turned."""
    return not (np.abs(points.values[..., 1]) > 1e-6).any()


def has_points(source: Recording | Signal) -> bool:
    """Whether it is, or holds, markers or a skeleton."""
    signals = [source] if isinstance(source, Signal) else source.signals.values()
    return any(signal.values.shape[2:] == (3,) for signal in signals)


class Body:
    """The joints of a skeleton, markers, or a recording with either, with short gaps filled."""

    def __init__(self, source: Recording | Signal) -> None:
        if isinstance(source, Recording):
            has_only_markers = "markers" in source and "skeleton" not in source
            source = source["markers" if has_only_markers else "skeleton"]

        if source.values.shape[2:] != (3,) or not source.rate_hz or not source.values.size:
            raise GaitnbError("This signal has no points. Pass markers or a skeleton.")
        skeleton = source if source.layout else skeleton_from_markers(source)
        self.rate_hz = source.rate_hz
        self.times_s = source.times()
        values = fill_short_gaps(skeleton.values.astype(float), self.rate_hz, MAX_GAP_S)
        self.skeleton = replace(skeleton, values=values)
        self.joints = dict(zip(skeleton.channels, values.swapaxes(0, 1), strict=True))
        for side in SIDES:
            self._drop_strays(side)

    @cached_property
    def is_side_view(self) -> bool:
        """Whether it comes from a picture, and so has no width."""
        return is_flat(self.skeleton)

    def first_of(self, *names: str) -> np.ndarray:
        """The first of these joints that the body has, as (frames, 3)."""
        for name in names:
            if name in self.joints:
                return self.joints[name]
        raise GaitnbError(
            f"This body has no {' or '.join(names)}. If the file has such a marker under another "
            "name, map it with the option marker_map (--marker-map)."
        )

    def heel(self, side: str) -> np.ndarray:
        """The heel, or else the point of that foot that is nearest to it."""
        return self.first_of(f"heel_{side}", f"ankle_{side}", f"foot_{side}")

    def foot(self, side: str) -> np.ndarray:
        """Heel, ankle and toes as (3, frames, 3), NaN where absent."""
        absent = self.heel(side) * np.nan
        return np.array([self.joints.get(f"{part}_{side}", absent) for part in FOOT])

    def _drop_strays(self, side: str) -> None:
        """A point far from one of its foot's others, and near none, was mistaken for another."""
        points = [self.joints[name] for part in FOOT if (name := f"{part}_{side}") in self.joints]
        apart = [[np.linalg.norm(p - q, axis=1) for q in points if q is not p] for p in points]
        for point, distances in zip(points, apart, strict=True):
            if distances:
                point[np.fmin.reduce(distances) > LONGEST_FOOT_M] = np.nan

    def heading(self) -> np.ndarray:
        """The angle that the body faces, from x towards y, even if it goes nowhere."""
        if {"hip_left", "hip_right"} <= self.joints.keys() and not self.is_side_view:
            # The body faces a quarter turn from the line of its hips. A direction is x + iy.
            left = self.joints["hip_left"] - self.joints["hip_right"]
            facing = left[:, 1] - 1j * left[:, 0]
        else:
            # With no such line, it faces where its feet and its knees point.
            pointers = [np.zeros((len(self.times_s), 3))]
            pointers += [self.foot(side)[2] - self.heel(side) for side in SIDES]
            if self.is_side_view:
                pointers += [self._knee_ahead(side) for side in SIDES]
            facing = np.nansum(pointers, axis=0) @ [1, 1j, 0]

        mean = gaussian_filter1d(np.nan_to_num(facing), SWAY_S * self.rate_hz, mode="constant")
        return np.unwrap(np.angle(mean))

    def _knee_ahead(self, side: str) -> np.ndarray:
        """A knee bends forward, which shows the way of a body that has no feet."""
        absent = self.heel(side) * np.nan
        hip, knee, ankle = (
            self.joints.get(f"{j}_{side}", absent) for j in ("hip", "knee", "ankle")
        )
        return knee - (hip + ankle) / 2

    def forward(self) -> np.ndarray:
        """The heading as unit vectors: (frames, 3)."""
        heading = self.heading()
        return np.column_stack([np.cos(heading), np.sin(heading), np.zeros_like(heading)])

    def velocity(self, points: np.ndarray, smooth_s: float) -> np.ndarray:
        """Metres per second, smoothed within each stretch that has no gap."""
        velocity = np.full_like(points, np.nan)
        frames = max(smooth_s * self.rate_hz, 0.5)
        for part in stretches(np.isfinite(points).all(axis=1)):
            if part.stop - part.start > 2:
                slope = np.gradient(points[part], axis=0) * self.rate_hz
                velocity[part] = gaussian_filter1d(slope, frames, axis=0, mode="nearest")
        return velocity

    def time_of(self, frame: float) -> float:
        """The time in seconds of a frame, which may have a fraction."""
        return round(float(self.times_s[0] + frame / self.rate_hz), 6)

    def frame_of(self, time_s: float) -> float:
        """The frame, with its fraction, at a time in seconds."""
        return float((time_s - self.times_s[0]) * self.rate_hz)

    def at(self, values: np.ndarray, time_s: float) -> np.ndarray:
        """``values`` (frames, ...) between two frames."""
        if np.isnan(time_s):
            return values[0] * np.nan
        place = np.clip(self.frame_of(time_s), 0, len(values) - 1)
        low = int(np.floor(place))
        high = int(np.ceil(place))
        return values[low] + (place - low) * (values[high] - values[low])


def check_depth(skeleton: Signal, name: str) -> None:
    """Refuse a side view, for a model that learnt from bodies with a width."""
    if is_flat(skeleton):
        raise GaitnbError(
            f"{name} has points in a picture, and this model needs them in 3-D. Use a tracker that "
            "gives depth, or measure this walk with the chapter gait_data."
        )
