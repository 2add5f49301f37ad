"""Write the simulated sample files of ``data/samples/``.

Usage: python -m scripts.make_samples
"""

from pathlib import Path

import ezc3d
import numpy as np
import pandas as pd

from gaitnb import simulate
from gaitnb.files import shipped
from gaitnb.io import Signal
from gaitnb.simulate import Person, Walk


def write_c3d(path: Path, walk: Walk) -> None:
    markers, file = simulate.markers(walk), ezc3d.c3d()
    point = file["parameters"]["POINT"]
    point["RATE"]["value"], point["UNITS"]["value"] = [markers.rate_hz], ["mm"]
    point["LABELS"]["value"] = markers.channels
    file["data"]["points"] = 1000 * markers.values.T.astype(float)
    file.add_parameter("SUBJECTS", "NAMES", ["simulated"])
    for event in walk.events[:255]:  # the format holds no more
        file.add_event([0, event.time_s], event.side.title(), f"Foot {event.kind.title()}")
    file.write(str(path))


def write_trc(path: Path, markers: Signal) -> None:
    frames, count, _ = markers.values.shape
    rate = markers.rate_hz
    lines = [
        f"PathFileType\t4\t(X/Y/Z)\t{path.name}",
        "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\tOrigDataRate\tOrigDataStartFrame"
        "\tOrigNumFrames",
        f"{rate}\t{rate}\t{frames}\t{count}\tmm\t{rate}\t1\t{frames}",
        "Frame#\tTime\t" + "".join(f"{name}\t\t\t" for name in markers.channels),
        "\t\t" + "\t".join(f"{axis}{i + 1}" for i in range(count) for axis in "XYZ"),
        "",
    ]
    for i, (time, points) in enumerate(zip(markers.times(), markers.values, strict=True)):
        lines.append(f"{i + 1}\t{time:.5f}\t" + "\t".join(f"{1000 * v:.1f}" for v in points.flat))
    path.write_text("\n".join(lines) + "\n", newline="\n")


def write_kinect(path: Path, skeleton: Signal) -> None:
    forward, left, up = np.moveaxis(skeleton.values, -1, 0)
    table = np.stack([-left, forward, up], axis=-1).reshape(len(forward), -1)
    np.savetxt(path, np.column_stack([skeleton.times(), table]), "%.3f", ",")


def write_phone(path: Path, imu: Signal) -> None:
    sensors = ("Acceleration {} (m/s^2)", "Gyroscope {} (rad/s)")
    names = ["Time (s)", *(sensor.format(axis) for sensor in sensors for axis in "xyz")]
    table = np.column_stack([imu.times(), imu.values[:, :6]])
    np.savetxt(path, table, "%.4f", ",", header=",".join(names), comments="")


def write_samples(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    walk = simulate.walk(Person.random(1), duration_s=3)
    write_c3d(folder / "simulated_markers.c3d", walk)
    write_trc(folder / "simulated_markers.trc", simulate.markers(walk))
    longer = simulate.walk(Person.random(1), duration_s=10, stand_s=2)
    write_phone(folder / "simulated_phone.csv", simulate.imu(longer, "chest"))
    rows = []
    for number in (1, 2, 3):
        for seed, label in enumerate(("normal", "steppage")):
            name = f"simulated_kinect_{number:03}_{label}.csv"
            walk = simulate.walk(Person.random(number), label, duration_s=3, seed=seed)
            write_kinect(folder / name, simulate.skeleton(walk))
            rows.append(
                {"file": name, "subject": f"{number:03}", "label": label, "simulated": True}
            )
    pd.DataFrame(rows).to_csv(folder / "manifest.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    write_samples(shipped("data", "samples"))
