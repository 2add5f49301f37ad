"""A simulated walk, written as the files that laboratories and phones export."""

from functools import cache

import ezc3d
import numpy as np

from gaitnb import simulate

G = 9.80665
NAME = "Zorblat"  # a made-up personal field, which must never come out


@cache
def walk():
    return simulate.walk(simulate.Person.random(1), duration_s=3)


@cache
def markers():
    return simulate.markers(walk())


@cache
def imu():
    """Times at 100 Hz, and acceleration and angular velocity in SI units."""
    values = simulate.imu(walk(), "chest").values[:200, :6].astype(float).round(4)
    return np.arange(200) / 100, values


def table(header, *columns, separator=",", digits=6):
    rows = [
        separator.join(
            c if isinstance(c, str) else "" if np.isnan(c) else f"{c:.{digits}f}" for c in row
        )
        for row in zip(*columns, strict=True)
    ]
    return "\n".join([header, *rows]) + "\n"


def imu_csv(size=1):
    times, values = imu()
    values = size * values
    names = [f"{s} {a} ({u})" for s, u in (("Acc", "m/s²"), ("Gyr", "rad/s")) for a in "xyz"]
    return table(",".join(["Time (s)", *names]), times, *values.T)


def trc(points=None, names=None, unit="mm"):
    points = 1000 * markers().values if points is None else points
    names, frames = names or markers().channels, np.arange(len(points))
    header = (
        f"PathFileType\t4\t(X/Y/Z)\t{NAME}.trc\n"
        "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\n"
        f"120.00\t120.00\t{len(points)}\t{len(names)}\t{unit}\n"
        "Frame#\tTime\t" + "\t\t\t".join(names) + "\n"
        "\t\t" + "\t".join(f"{axis}{i + 1}" for i in range(len(names)) for axis in "XYZ") + "\n"
    )
    columns = points.reshape(len(points), -1).T
    return table(header, map(str, frames + 1), frames / 120, *columns, separator="\t")


def nexus(first=1):
    points, names = 1000 * markers().values, markers().channels
    events = "Events\n120\nSubject,Context,Name,Time (s),Description\n"
    events += f"{NAME},Left,Foot Strike,1.25,The instant\n\n"
    devices = (
        "Devices\n240\n,,Plate 1 - Force,Myon - Voltage\nFrame,Sub Frame,Fz,L Gast\n,,N,mV\n"
        + "".join(f"{first + i // 2},{i % 2},{i}.5,2.0\n" for i in range(20))
    )
    header = (
        "\nTrajectories\n120\n,," + ",,,".join(f"{NAME}:{name}" for name in names) + ",,\n"
        "Frame,Sub Frame" + ",X,Y,Z" * len(names) + "\n," + ",mm" * 3 * len(names)
    )
    frames = map(str, range(first, first + len(points)))
    columns = points.reshape(len(points), -1).T
    return events + devices + table(header, frames, "0" * len(points), *columns, digits=4)


def c3d(path, points=None, names=None, *, first=0, events=(), analogs=None, **parameters):
    """``events`` are (seconds, context, label), and ``parameters`` are named GROUP__NAME."""
    points = 1000 * markers().values if points is None else points
    file = ezc3d.c3d()
    file["header"]["points"]["first_frame"] = first
    point = file["parameters"]["POINT"]
    point["RATE"]["value"], point["UNITS"]["value"] = [120], ["mm"]
    point["LABELS"]["value"] = list(names or markers().channels)
    file["data"]["points"] = points.T.astype(float)
    if analogs:
        analog = file["parameters"]["ANALOG"]
        analog["RATE"]["value"], analog["LABELS"]["value"] = [1200], list(analogs)
        analog["UNITS"]["value"] = ["mV"] * len(analogs)
        file["data"]["analogs"] = np.array([list(analogs.values())])
    file.add_parameter("SUBJECTS", "NAMES", [NAME])
    for key, value in parameters.items():
        file.add_parameter(*key.split("__"), value)
    for time_s, context, label in events:
        file.add_event(list(divmod(float(time_s), 60)), context, label, subject=NAME)
    file.write(str(path))
    return path
