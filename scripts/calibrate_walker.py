"""Fit the numbers of ``gaitnb/simulate/shapes.py`` to published norms, and print them.

Usage: python -m scripts.calibrate_walker bovi2011_adult_norms.csv
"""

import sys
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from gaitnb.simulate.people import Person
from gaitnb.simulate.shapes import Shapes
from gaitnb.simulate.walker import perform
from scripts.norms import mean_angles, read_norms

PEOPLE = [Person.random(seed) for seed in range(1000, 1016)]  # the validation draws others
BOUNDS = {
    "pitch_deg": [(-15, -2), (-35, -10), (-70, -35), (-85, -50), (-45, -10), (0, 30), (8, 30)],
    "knee_deg": [(3, 25)] * 5,
    "rise": [(-0.3, 0.3)] * 3,
    "advance": [(-0.4, 0.4)] * 3,
    "pelvis_ahead": [(0, 0.15)],
}


def shapes_of(numbers: np.ndarray) -> Shapes:
    rest = iter(numbers.tolist())
    groups = {name: tuple(next(rest) for _ in bounds) for name, bounds in BOUNDS.items()}
    return Shapes(**{**groups, "pelvis_ahead": groups["pelvis_ahead"][0]})


def main(norms: Path) -> None:
    mean, sd = read_norms(norms)

    def misfit(numbers: np.ndarray) -> np.ndarray:
        shapes, straight = shapes_of(numbers), {"heading_deg": 0.0, "turn_deg_per_m": 0.0}
        walks = [perform(p, (), p.habits, shapes, p.speed_m_s, 3, 0, 0, straight) for p in PEOPLE]
        error = (mean_angles(walks) - mean) / sd
        level, shape = error * np.hypot(1, 2 * error), 5 * np.diff(error, axis=0)
        return np.concatenate([level, shape], axis=None)  # large errors count extra

    low, high = np.concatenate(list(BOUNDS.values())).T
    fit = least_squares(misfit, (low + high) / 2, bounds=(low, high), x_scale=high - low, ftol=1e-3)
    print(shapes_of(fit.x.round(3)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
