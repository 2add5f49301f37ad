"""The files of the two public data sets of patients: gaitpdb and slijepcevic."""

import csv
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import loadmat

from gaitnb.errors import GaitnbError
from gaitnb.io.formats.wearables import numbers_in
from gaitnb.io.recording import Recording, Signal
from gaitnb.io.tabular.decoding import decode, read_bytes

Found = Iterator[tuple[dict[str, Any], Recording]]  # each with its row of the index

STANCE = "stance"  # the layout of a force whose 101 frames are percentages of one stance
INSOLES = tuple(f"sensor{number}_{side}" for side in ("left", "right") for number in range(1, 9))
DEMOGRAPHICS = {
    "age": "Age",
    "height_m": "Height",
    "mass_kg": "Weight",
    "speed_m_s": "Speed_01",
    "up_and_go_s": "TUAG",
    "hoehn_yahr": "HoehnYahr",
    "updrs": "UPDRS",
    "updrs_motor": "UPDRSM",
}
# The files call the first two fore-aft and sideways, but it is the second that brakes and pushes.
PLATES = tuple(
    f"{axis}_{foot}"
    for foot in ("affected", "unaffected")
    for axis in ("sideways", "forward", "vertical")
)
INJURIES = ("control", "ankle", "knee", "hip")


def read_gaitpdb(paths: Mapping[str, Path]) -> Found:
    """Each person's usual walk, with what ``demographics.txt`` says of them if it is there."""
    known = _demographics(paths["demographics.txt"]) if "demographics.txt" in paths else {}
    for name, path in paths.items():
        if name != "demographics.txt":
            person = name[:6]
            label = "parkinson" if name[2:4] == "Pt" else "control"
            row = {"subject": person, "label": label, "trial": "1", "study": name[:2]}
            unknown = {"sex": "", **dict.fromkeys(DEMOGRAPHICS, np.nan)}
            values = numbers_in(path, 19)[:, 1:17]  # between the time and each foot's total
            force = Signal(values=values.astype("f"), unit="N", channels=INSOLES, rate_hz=100.0)
            yield row | known.get(person, unknown), Recording({"force": force})


def _demographics(path: Path) -> dict[str, dict[str, Any]]:
    """What the publisher's table says of each person, by their id."""
    people = {}
    try:
        for row in csv.DictReader(decode(read_bytes(path)).splitlines(), delimiter="\t"):
            facts = {name: float(row[column] or "nan") for name, column in DEMOGRAPHICS.items()}
            if facts["height_m"] > 3:  # one study gives centimetres
                facts["height_m"] /= 100
            people[row["ID"]] = {
                "sex": {"1": "male", "2": "female"}.get(row["Gender"], ""),
                **facts,
            }
    except (KeyError, ValueError, csv.Error):
        raise GaitnbError(f"{path} is not as published. Get an unchanged copy of it.") from None
    return people


def read_slijepcevic(paths: Mapping[str, Path]) -> Found:
    """Each trial once, though two files share the ankles. The third only says who is ``matched``.

    In that one some controls' feet have changed places, so trials are compared as sets of feet.
    """
    matched: set[frozenset] = set()
    people: dict[int, tuple[str, np.ndarray]] = {}
    for name, path in sorted(paths.items()):
        forces, injuries, subjects = _trials(path)
        if "matched" in name:
            matched = set(map(_feet, forces))
            continue
        for person in np.unique(subjects):
            own = subjects == person
            people[int(person) + 1] = INJURIES[injuries[own][0]], forces[own]

    for person, (injury, trials) in sorted(people.items()):
        row = {"subject": str(person), "label": injury if injury == "control" else "patient"}
        row |= {"pattern": injury, "matched": "yes" if _feet(trials[0]) in matched else "no"}
        for number, trial in enumerate(trials, start=1):
            values = trial.T.astype("f")
            force = Signal(
                values=values, unit="body weights", channels=PLATES, rate_hz=100.0, layout=STANCE
            )
            yield row | {"trial": str(number)}, Recording({"force": force})


def _trials(path: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each trial's force curves, the number of its injury, and the number of its person."""
    try:
        file = loadmat(path)
        injuries, subjects = (
            file[f"Target_{name}"].argmax(axis=1) for name in ("Injury", "Subject")
        )
        return file["Feature"].reshape(len(subjects), len(PLATES), 101), injuries, subjects
    except Exception:  # SciPy has many ways to say that a file is damaged
        raise GaitnbError(f"{path} is not as published. Get an unchanged copy of it.") from None


def _feet(trial: np.ndarray) -> frozenset:
    return frozenset(foot.tobytes() for foot in trial.reshape(2, -1))
