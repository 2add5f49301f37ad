"""Score the trunk sensor's contacts and the camera's rotation, and record the figures.

Usage: python -m scripts.validate_phone FOLDER

FOLDER holds gyro-video.tar.xz and lab-files.tar.xz, which book/guide/contributing.md describes.
The data set voisard must have been fetched.
"""

import sys
import tarfile
import time
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import pandas as pd
from scipy.ndimage import maximum_filter1d
from scipy.signal import savgol_filter

from gaitbook.chapters.gait_data.event_tables import event_rows
from gaitnb import datasets, segment, simulate
from gaitnb.evaluation import match_events
from gaitnb.evaluation.results import Row
from gaitnb.io import Recording, Signal
from gaitnb.io.formats.video import shrunk
from gaitnb.io.tabular.units import G
from gaitnb.segment.camera import ANGLES
from gaitnb.segment.inertial import ACC, GYR
from scripts.recording import record
from scripts.validate_events import labelled_walks

DETECTORS = {  # the authors' scale of 40 at 200 Hz is a Gaussian of 0.14 s
    "wavelet": {"scale_s": 0.14, "lead_s": 0, "gentle": False, "uneven": False},
    "ours": {},
}
TOLERANCE_S, CLOSE_S, STILL_RAD_S = 0.25, 0.1, 0.5
CAMERA = np.array([[573.85, 0, 406.01], [0, 575.04, 309.01], [0, 0, 1]])


def from_markers(walk: Recording) -> Recording:
    """What a sensor on the sacrum would feel, from a laboratory's markers."""
    sacrum = walk["skeleton"].select(["sacrum"])
    acc = savgol_filter(
        sacrum.values[:, 0],
        7,
        3,
        deriv=2,
        delta=1 / sacrum.rate_hz,
        axis=0,
        mode="constant",
        cval=np.nan,
    )
    imu = replace(sacrum, values=acc + np.array([0, 0, G]), channels=ACC, unit="m/s^2", layout=None)
    return Recording({"imu": imu}, walk.events)


def contact_rows(group: str, walks: list[Recording]) -> list[Row]:
    rows = []
    for method, settings in DETECTORS.items():
        found = [segment.detect_contacts(walk, **settings) for walk in walks]
        pairs = list(zip(walks, found, strict=True))
        matches = pd.concat(match_events(w.events, e, tolerance_s=TOLERANCE_S) for w, e in pairs)
        rows += event_rows(method, matches, group=group)
        for kind, own in matches.dropna(subset="labelled_s").groupby("kind"):
            share = (own["error_s"].abs() <= CLOSE_S + 1e-9).mean()
            about = {"method": method, "group": group, "class": kind}
            rows.append({**about, "metric": "found_closely", "value": share})
    return rows


def standing_rows(voisard: datasets.Dataset) -> list[Row]:
    """The events that are found while neither foot turns for half a second before or after."""
    places = ("lower-back", "left-foot", "right-foot")
    found, seconds = dict.fromkeys(DETECTORS, 0), 0.0
    for back, *feet in zip(*(voisard.where(position=p).recordings for p in places), strict=True):
        frames, rate_hz = min(len(r["imu"].values) for r in (back, *feet)), back["imu"].rate_hz
        spin = np.max(
            [np.linalg.norm(f["imu"].select(GYR).values[:frames], axis=1) for f in feet], 0
        )
        still = maximum_filter1d(np.nan_to_num(spin, nan=np.inf), int(rate_hz)) < STILL_RAD_S
        seconds += still.sum() / rate_hz
        for method, settings in DETECTORS.items():
            at = [round(e.time_s * rate_hz) for e in segment.detect_contacts(back, **settings)]
            found[method] += int(still[[frame for frame in at if frame < frames]].sum())
    return [
        {"method": method, "group": "voisard", "metric": metric, "value": value}
        for method, count in found.items()
        for metric, value in (("events_while_standing", count), ("standing_s", seconds))
    ]


def car_clip(folder: Path) -> tuple[Signal, Signal]:
    """The camera's rotation in the real clip, and its gyroscope on the same axes."""
    with tarfile.open(folder / "gyro-video.tar.xz") as archive:
        files = {Path(m.name).name: archive.extractfile(m).read() for m in archive if m.isfile()}
    numbers = sorted(int(name[9:-4]) for name in files if name.endswith(".jpg"))
    images = (np.frombuffer(files[f"RE_frame-{number}.jpg"], np.uint8) for number in numbers)
    frames = np.stack([shrunk(cv2.imdecode(image, cv2.IMREAD_GRAYSCALE)) for image in images])
    stamps = np.array(files["framestamp.txt"].split(), dtype=float)
    gyro = np.loadtxt(files["gyro.txt"].splitlines(), delimiter=",", usecols=range(4))
    times = stamps[np.array(numbers) - 1] - stamps[0]
    video = Signal(values=frames, unit="counts", rate_hz=30.0, times_s=times)
    scale = frames.shape[2] / 800
    rotation = segment.camera_rotation(video, CAMERA * [[scale], [scale], [1]])
    # The gyroscope's x, y and z are the picture's up, left and backward.
    values, times = gyro[:, [2, 1, 0]] * [-1, 1, 1], gyro[:, 3] - stamps[0]
    return rotation, Signal(values=values, unit="rad/s", channels=GYR, rate_hz=412.0, times_s=times)


def camera_rows(group: str, rotation: Signal, imu: Signal, **search: float) -> list[Row]:
    """The delay, and each rate's correlation with the gyroscope's mean over the same frame."""
    delay_s, _ = segment.video_delay(rotation, imu, **search)
    times, half = imu.times(), 0.5 / rotation.rate_hz
    turned = np.cumsum(imu.select(GYR).values * np.gradient(times)[:, None], axis=0)
    about = {"method": "camera", "group": group}
    rows = [{**about, "metric": "delay_s", "value": delay_s}]
    for angle, seen, felt in zip(ANGLES, rotation.values.T, turned.T, strict=True):
        before, after = (
            np.interp(rotation.times() - delay_s + d, times, felt) for d in (-half, half)
        )
        value = pd.Series(seen).corr(pd.Series(after - before))
        rows.append({**about, "metric": "correlation", "of": angle, "value": value})
    return rows


def main(folder: Path) -> None:
    started, rows = time.monotonic(), []
    voisard = datasets.load("voisard")
    rows += contact_rows("voisard", list(voisard.where(position="lower-back").recordings))
    rows += standing_rows(voisard)
    walks = [from_markers(walk) for walk in labelled_walks(folder, ["lab-files.tar.xz"]).values()]
    rows += contact_rows("other laboratories", walks)
    rows += camera_rows("real", *car_clip(folder), most_s=0.1)
    walk = simulate.walk(duration_s=10, turn_deg_per_m=3)
    video = simulate.video(walk)
    rows += camera_rows(
        "simulated", segment.camera_rotation(video), simulate.imu(walk, "chest", noise=0)
    )
    rows.append(
        {"method": "truth", "group": "simulated", "metric": "delay_s", "value": video.start_s}
    )
    data = "voisard, laboratory files, gyro-video and one simulated walk"
    record(
        "phone_validation",
        rows,
        chapter="phone_anomaly",
        script="validate_phone",
        started=started,
        data=data,
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
