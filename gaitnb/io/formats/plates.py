"""A C3D's force plates in newtons, and which foot stood on each."""

from collections.abc import Mapping, Sequence

import numpy as np

from gaitnb.io.bodies.gaps import stretches
from gaitnb.io.options import Reading

DOWN_N = 20  # a foot is on a plate above this force
SHORTEST_S = 0.2  # of a contact
FEET = {"left": "vertical_left", "right": "vertical_right"}
Plate = Mapping[str, np.ndarray]  # its `force` as (samples, 3), and its four `corners`


def plate_forces(
    plates: Sequence[Plate], markers: Mapping[str, np.ndarray], rate_hz: float, reading: Reading
) -> dict[str, np.ndarray]:
    """Each plate's ground reaction on the laboratory's axes, and then each foot's upward force.

    ``markers`` has the points by role, on the same axes. A foot's force is 0 except while it
    stands wholly and alone on a plate.
    """
    forces = {}
    feet = {name: np.zeros(len(plates[0]["force"])) for name in FEET}
    doubtful = 0
    for number, plate in enumerate(plates, start=1):
        for axis, values in zip("xyz", plate["force"].T, strict=True):
            forces[f"plate{number}_{axis}"] = values
        first, second, _, fourth = plate["corners"]
        normal = np.cross(second - first, fourth - first)
        load = np.abs(plate["force"] @ normal) / np.linalg.norm(normal)
        for contact in stretches(load > DOWN_N):
            if contact.stop - contact.start < SHORTEST_S * rate_hz:
                continue
            is_whole = contact.start > 0 and contact.stop < len(load)
            share = np.array([contact.start, contact.stop - 1]) / len(load)
            if is_whole and (side := _foot_on(plate, markers, *share)):
                feet[side][contact] += load[contact]
            else:
                doubtful += 1

    if doubtful:
        reading.note(f"Loads on a plate that are not one foot's whole stance: {doubtful}.")
    if any(force.any() for force in feet.values()):
        forces |= {FEET[side]: force for side, force in feet.items()}
    return forces


def _foot_on(
    plate: Plate, markers: Mapping[str, np.ndarray], start: float, end: float
) -> str | None:
    """The foot that is on the plate from ``start`` to ``end``, which are shares of the trial.

    The other foot's toes are still down as it lands, and the other's heel is down before it leaves.
    """
    corner, second, _, fourth = plate["corners"]
    to_edges = np.linalg.pinv([second - corner, fourth - corner])

    def is_over(side: str, parts: Sequence[str], moment: float) -> bool | None:
        roles = [f"{part}_{side}" for part in parts if f"{part}_{side}" in markers]
        if not roles:
            return None
        track = markers[roles[0]]
        place = (track[int(moment * len(track))] - corner) @ to_edges  # 0 to 1 along each edge
        if np.isfinite(place).all():
            return bool((np.abs(place - 0.5) < 0.53).all())
        return None

    heel = ("heel", "ankle")
    toes = ("toe", "toe_inner", "toe_outer")
    flat = start + (end - start) / 3
    for side, other in (("left", "right"), ("right", "left")):
        is_on = is_over(side, heel, flat) and is_over(side, toes, flat)
        if is_on and not is_over(other, toes, start) and not is_over(other, heel, end):
            return side
    return None
