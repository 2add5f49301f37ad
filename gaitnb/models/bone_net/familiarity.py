"""Whether a walk is like those that ``bone-net`` was trained on.

A network keeps only what tells its own labels apart, so its features miss much of what makes a
walk strange. We describe a walk by plain angles and its pace instead, and ask how far it lies from
the training walks of the label that the network gave it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gaitnb.models.bone_net.bones import RATE_HZ

ANGLES = 8  # the trunk's lean and tilt; for each leg, the thigh's swing, the knee, and its splay
MIRROR = [0, 1, 5, 6, 7, 2, 3, 4]
# A description has each angle's middle and range, then the stride's rate and length. Its units make
# 1 a small difference: 3 degrees, a tenth of a range, a twentieth of a rate or a length.
FASTER = np.array([*[0] * ANGLES, 0, 0, 2, 1.2, 0, 2, 1.2, 0, 3.6, 4.4])  # a quicker walker
SHIFTS = 2 * np.eye(2 * ANGLES + 2)[[0, 2, 3, 4]]  # another sensor's zeros, alike in both legs
SHIFTS[1:] += 2 * np.eye(2 * ANGLES + 2)[[5, 6, 7]]
ALLOWED = np.eye(len(FASTER)) + np.outer(FASTER, FASTER) + SHIFTS.T @ SHIFTS
DOUBT = 0.4  # the power of the network's probability by which a distance is divided
MARGIN = 1.25  # for another camera, beyond the distance that nine in ten new people stay within
ALONE = 5.0  # that distance, if no label has two people from whom to find it


def describe(vectors: np.ndarray) -> np.ndarray:
    """From ``bone_vectors`` of the usual five bones: the walk's 18 numbers, and its mirror's."""
    x, y, z = np.moveaxis(vectors[:, 1:], 2, 0)  # each is (frames, bones)
    along = z * [1, -1, -1, -1, -1]  # from upright, or from hanging
    ahead = np.degrees(np.arctan2(x, along)).T
    outward = y * [1, 1, 1, -1, -1]  # which for the right leg is against y
    aside = np.degrees(np.arctan2(outward, np.hypot(x, z))).T
    angles = [ahead[0], aside[0]]
    for thigh, shank in ((1, 2), (3, 4)):
        hip_angle = ahead[thigh]
        knee_angle = ahead[thigh] - ahead[shank]
        leg_aside = (aside[thigh] + aside[shank]) / 2
        angles += [hip_angle, knee_angle, leg_aside]

    low, middle, high = np.percentile(angles, [10, 50, 90], axis=1)
    ranges = 10 * np.log(high - low + 5)

    rate_hz = _rate_of(ahead[1] + ahead[2] - ahead[3] - ahead[4])
    speed = max(np.diff(vectors[:, 0, 0]).mean() * RATE_HZ, 0.1)
    pace = 20 * np.log([rate_hz, speed / rate_hz])
    mirrored = middle[MIRROR] * [1, -1, 1, 1, 1, 1, 1, 1]
    as_walked = [*middle / 3, *ranges, *pace]
    in_the_mirror = [*mirrored / 3, *ranges[MIRROR], *pace]
    return np.array([as_walked, in_the_mirror])


def _rate_of(scissors: np.ndarray) -> float:
    """Strides per second: the strongest rhythm in the angle between the legs."""
    taper = np.hanning(len(scissors) + 2)[1:-1] ** 0.5
    tapered = (scissors - scissors.mean()) * taper
    points = max(1024, len(tapered))
    rates = np.fft.rfftfreq(points, 1 / RATE_HZ)
    strength = np.abs(np.fft.rfft(tapered, points))
    return float(rates[np.where((rates > 0.25) & (rates < 2), strength, -1).argmax()])


@dataclass(frozen=True)
class Cloud:
    """Where one label's descriptions lie: their ``mean``, and the inverse of their covariance."""

    mean: np.ndarray
    precision: np.ndarray

    @classmethod
    def of(cls, points: np.ndarray) -> "Cloud":
        return cls(points.mean(axis=0), np.linalg.inv(np.cov(points.T, ddof=0) + ALLOWED))

    def distance(self, described: np.ndarray) -> np.ndarray:
        """Mahalanobis's, for each walk or its mirror, whichever is nearer."""
        gaps = described - self.mean
        return np.sqrt(((gaps @ self.precision) * gaps).sum(axis=-1)).min(axis=-1)


@dataclass(frozen=True)
class Familiarity:
    """A cloud for each label in order, and the distance that is ``usual`` for a new person."""

    clouds: list[Cloud]
    usual: float

    @classmethod
    def of(
        cls, walks: Sequence[np.ndarray], labels: np.ndarray, people: np.ndarray
    ) -> "Familiarity":
        """Each training person is held out in turn, to see how far a new one lies."""
        described = np.array([describe(walk) for walk in walks])
        clouds = []
        held_out = []
        for label in np.unique(labels):
            own = described[labels == label]
            who = people[labels == label]
            points = _to_one_side(own)
            clouds.append(Cloud.of(points))
            if len(set(who)) > 1:
                for person in np.unique(who):
                    held_out += list(Cloud.of(points[who != person]).distance(own[who == person]))
        return cls(clouds, float(np.quantile(held_out, 0.9)) if held_out else ALONE)

    def strangeness(self, walk: np.ndarray, probabilities: np.ndarray) -> float:
        """Over 1 is unfamiliar. An answer that the network doubts has to fit better."""
        distance = self.clouds[probabilities.argmax()].distance(describe(walk))
        return float(distance / probabilities.max() ** DOUBT / (MARGIN * max(self.usual, 1)))


def _to_one_side(described: np.ndarray) -> np.ndarray:
    """Each walk or its mirror, so that all limp on the same side."""
    lopsided = described[:, 0] - described[:, 1]
    side = np.linalg.svd(lopsided, full_matrices=False)[2][0]
    is_that_side = lopsided @ side > 0
    return np.where(is_that_side[:, None], described[:, 0], described[:, 1])
