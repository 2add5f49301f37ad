"""Score what a student's own walk gives, from a worn sensor or a video, and record the figures.

Usage: python -m scripts.validate_walks FOLDER

FOLDER holds pose-files.tar.xz, raw-poses.tar.xz, not-walking.tar.xz, stroke-legs.tar.xz and
mobgap's archive, which book/guide/contributing.md describes. The data sets dsads and voisard must
have been fetched.
"""

import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from gaitnb import datasets, read, segment
from gaitnb.evaluation import match_events
from gaitnb.evaluation.results import Row
from gaitnb.io import Recording, Signal
from gaitnb.segment.doubts import DOUBT
from gaitnb.segment.inertial import ACC, GYR
from gaitnb.segment.measures import Gait, measure
from scripts import everyday
from scripts.recording import record

WITHIN, UNEVEN_S, TOLERANCE_S = 0.03, 0.3, 0.25
DSADS_TRIALS = [str(trial) for trial in range(2, 61, 6)]  # none of those that guided the rule
Timed = tuple[str, Signal, float]  # where a sensor is, its signal, and the true stride time


def swing_period(leg: Signal) -> float:
    """From one peak of a leg's forward spin to the next. No accelerometer is used."""
    spin = leg.select(GYR).values
    if np.isnan(spin).any():
        return np.nan
    spin = spin - spin.mean(axis=0)
    spin = gaussian_filter1d(spin @ np.linalg.svd(spin, full_matrices=False)[2][0], 2)
    peaks, _ = find_peaks(spin * np.sign((spin**3).mean()), prominence=1.2 * spin.std())
    return np.diff(leg.times()[peaks]).mean() if len(peaks) > 2 else np.nan


def dsads_walks() -> Iterator[Timed]:
    """It has no labels, so the truth is the two legs' period, where those agree."""
    data = datasets.load("dsads").where(trial=DSADS_TRIALS)
    for rows in data.index.groupby(["subject", "label", "trial"]).indices.values():
        sensors = {data.index["position"].iloc[row]: data[row]["imu"] for row in rows}
        left, right = (swing_period(sensors[f"{side}-leg"]) for side in ("left", "right"))
        if abs(left / right - 1) < WITHIN:
            for position, imu in sensors.items():
                yield f"dsads {position.split('-')[-1]}", imu, (left + right) / 2


def voisard_walks() -> Iterator[Timed]:
    """The truth is the labelled strides, less those that span the turn."""
    data = datasets.load("voisard")
    for position, walk in zip(data.index["position"], data.recordings, strict=True):
        strides = np.diff([e.time_s for e in walk.events if (e.side, e.kind) == ("left", "strike")])
        usual = strides[np.abs(strides / np.median(strides) - 1) < 0.25]
        yield f"voisard {position.split('-')[-1]}", walk["imu"], usual.mean()


def as_recorded(imu: Signal) -> dict[str, Signal]:
    """The same walk, as three kinds of app would have saved it."""
    acc = imu.select(ACC)
    gravity = gaussian_filter1d(np.nan_to_num(acc.values), 0.7 * acc.rate_hz, axis=0)
    return {
        "with a gyroscope": imu,
        "without a gyroscope": acc,
        "without gravity": replace(acc, values=acc.values - gravity),
    }


def rhythm_rows() -> list[Row]:
    errors = []
    for place, imu, stride_s in (*dsads_walks(), *voisard_walks()):
        for task, signal in as_recorded(imu).items():
            gait = measure(Recording({"imu": signal}))
            errors.append({"group": place, "task": task, **judged(gait, stride_s)})
    return shares(errors, "rhythm")


def judged(gait: Gait, stride_s: float) -> dict[str, bool]:
    ours = np.nan if gait.means.empty else gait.means.loc["stride_time_s", "both"]
    error = abs(ours / stride_s - 1)
    return {
        "within": error <= WITHIN,
        "withheld": gait.means.empty,
        "far_off": error > 0.1,
        "doubted": any(DOUBT in note for note in gait.notes),
    }


def shares(judgements: list[dict], method: str) -> list[Row]:
    rows = []
    for (group, task), own in pd.DataFrame(judgements).groupby(["group", "task"]):
        figures = {"count": len(own), **own.mean(numeric_only=True)}
        rows += rows_of(figures, method=method, group=group, task=task)
    return rows


@contextmanager
def unpacked(archive: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(archive) as packed:
        packed.extractall(scratch, filter="data")
        yield Path(scratch)


def other_activity_rows(folder: Path) -> list[Row]:
    judgements = []
    with unpacked(folder / "not-walking.tar.xz") as files:
        for path in sorted(files.rglob("*.csv")):
            activity, _, place = path.stem.split("_")
            tags = {"group": activity.split("-")[0], "task": place}
            judgements.append(tags | judged(measure(read(path)), np.nan))
    return shares(judgements, "not walking")


def shank_rows(folder: Path) -> list[Row]:
    """People with stroke. The truth is the stride that the same leg's foot gives."""
    judgements = []
    with unpacked(folder / "stroke-legs.tar.xz") as files:
        for path in sorted(files.rglob("*_shank.csv")):
            foot = measure(read(path.with_name(path.name.replace("shank", "foot"))))
            tags = {"group": "stroke, shank", "task": "with a gyroscope"}
            stride_s = foot.means.loc["stride_time_s", "both"]
            judgements.append(tags | judged(measure(read(path)), stride_s))
    return shares(judgements, "rhythm")


def raw_track_rows(folder: Path) -> list[Row]:
    """Tracks in pixels, as the trackers wrote them, against the publishers' labelled strikes."""
    judgements = []
    with unpacked(folder / "raw-poses.tar.xz") as files:
        (labels,) = files.rglob("events.csv")
        strikes = pd.read_csv(labels).query("right_foot == 'strike'").groupby("walk")["frame"]
        strides = strikes.agg(lambda frames: frames.diff().mean())
        for path in sorted(labels.parent.glob("*/*")):
            view, rate_hz = ("side", 60) if "Side" in path.name else ("front", 30)
            gait = measure(read(path, rate_hz=rate_hz))
            tags = {"group": path.parent.name, "task": f"from the {view}"}
            judgements.append(tags | judged(gait, strides.get(path.stem, np.nan) / rate_hz))
    return shares(judgements, "raw tracks")


def everyday_rows(folder: Path) -> list[Row]:
    rows = []
    detectors = {
        "whole bouts": lambda walk: segment.detect_contacts(walk, uneven=False),
        "step by step": lambda walk: measure(walk).events,  # as `gaitnb inspect` gives them
    }
    for method, detect in detectors.items():
        bouts = []
        for walk, labelled in everyday.trials(folder):
            found = [e for e in detect(walk) if e.kind == "strike"]
            for strikes in labelled:
                matches = match_events(strikes, found, tolerance_s=TOLERANCE_S)
                spread_s = np.diff([strike.time_s for strike in strikes]).std()
                hits, false = matches["error_s"].notna().sum(), matches["labelled_s"].isna().sum()
                bouts.append((len(strikes), hits, false, spread_s))
        table = pd.DataFrame(bouts, columns=["labelled", "hits", "false", "spread_s"])
        for group, own in (("all", table), ("uneven", table[table["spread_s"] >= UNEVEN_S])):
            total = own.sum()
            figures = {
                "count": len(own),
                "found": total["hits"] / total["labelled"],
                "precision": total["hits"] / (total["hits"] + total["false"]),
            }
            rows += rows_of(figures, method=method, group=group)
    return rows


def video_rows(folder: Path) -> list[Row]:
    """MeTRAbs on one camera's video, against the same laboratory's sensors."""
    with unpacked(folder / "pose-files.tar.xz") as files:
        (path,) = files.rglob("reference.csv")
        theirs = pd.read_csv(path, index_col=0)
        gaits = {
            name: measure(read(path.parent / f"{name}.npy", rate_hz=60, units="mm"))
            for name in theirs.index
        }
    ours = pd.DataFrame({name: g.means["both"] for name, g in gaits.items() if len(g.means)}).T
    reference = {
        "cadence_steps_min": theirs["avg_cadence"],
        "speed_m_s": theirs["avg_velocity"],
        "step_length_m": theirs["avg_steplength"],
    }
    rows = rows_of({"count": len(theirs)}, method="video")
    for name, truth in reference.items():
        errors = (ours[name] - truth).dropna()
        figures = {
            "measured": len(errors),
            "reference": truth.mean(),
            "bias": errors.mean(),
            "limits": 1.96 * errors.std(),
            "correlation": ours[name].corr(truth),
        }
        rows += rows_of(figures, method="video", of=name)
    return rows


def rows_of(figures: dict[str, float], **tags: str) -> list[Row]:
    return [{**tags, "metric": metric, "value": float(value)} for metric, value in figures.items()]


def main(folder: Path) -> None:
    started = time.monotonic()
    record(
        "walk_validation",
        [
            *video_rows(folder),
            *raw_track_rows(folder),
            *everyday_rows(folder),
            *rhythm_rows(),
            *shank_rows(folder),
            *other_activity_rows(folder),
        ],
        chapter="gait_data",
        script="validate_walks",
        started=started,
        data="dsads, voisard, Mobilise-D's sample, and walks from three pose trackers",
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
