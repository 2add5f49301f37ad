"""Everyday walking with an independent reference: Mobilise-D's sample, as mobgap ships it.

Two healthy adults and one person with multiple sclerosis wore a sensor on the lower back. Their
strikes come from the INDIP system of insoles and sensors on the feet.
"""

import io
import re
import tarfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from gaitnb.io import Event, Recording, Signal
from gaitnb.io.tabular.units import G
from gaitnb.segment.inertial import ACC, GYR

ARCHIVE = "mobgap-1.2.0.tar.gz"  # pip download --no-deps --no-binary mobgap mobgap==1.2.0
SAMPLE = re.compile(r"example_data/data/lab/\w+/\d+/data\.mat$")


def trials(folder: Path) -> Iterator[tuple[Recording, list[tuple[Event, ...]]]]:
    """Each trial's sensor, and the strikes of each of its bouts of walking."""
    with tarfile.open(folder / ARCHIVE) as archive:
        files = [archive.extractfile(m).read() for m in archive if SAMPLE.search(m.name)]
    for content in files:
        tests = loadmat(io.BytesIO(content), simplify_cells=True)["data"]["TimeMeasure1"]
        for trial in (trial for test in tests.values() for trial in test.values()):
            back = trial["SU"]["LowerBack"]
            values = np.hstack([G * back["Acc"], np.radians(back["Gyr"])])
            units = ("m/s^2",) * 3 + ("rad/s",) * 3
            imu = Signal(values=values, unit=units, channels=(*ACC, *GYR), rate_hz=100.0)
            bouts = trial.get("Standards", {}).get("INDIP", {}).get("ContinuousWalkingPeriod", [])
            times = [b["InitialContact_Event"] for b in np.atleast_1d(bouts)]
            strikes = [[Event(float(t), None, "strike") for t in own if t > 0] for own in times]
            yield Recording({"imu": imu}), [tuple(own) for own in strikes]
