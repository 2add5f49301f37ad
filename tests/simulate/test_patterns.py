"""Each pattern shows its clinical sign, measured from positions as a laboratory would."""

import numpy as np
import pytest

from gaitnb import simulate
from gaitnb.simulate import Pattern
from scripts.validate_simulator import stances


class Signs:
    """Measurements of one side. The walk is mirrored if need be, so that outwards is +y."""

    def __init__(self, patterns, side):
        self.walk, self.side = simulate.walk(patterns=patterns, duration_s=8), side
        self.flip = np.array([1, 1 if side == "left" else -1, 1])
        self.body = simulate.skeleton(self.walk, "stick-19", noise=0)
        self.other = "right" if side == "left" else "left"

    def line(self, start, end):
        names = [
            f"{n}_{self.side}" if f"{n}_left" in self.body.channels else n for n in (start, end)
        ]
        return np.diff(self.body.select(names).values, axis=1)[:, 0] * self.flip

    def angle(self, start, end, towards, along):
        line = self.line(start, end)
        return np.degrees(np.arctan(line[:, "xyz".index(towards)] / line[:, "xyz".index(along)]))

    def in_stance(self, values):
        return np.mean([values[round(50 * (a + b))] for a, b in stances(self.walk, self.side)])

    def toe_out(self):
        return self.in_stance(self.angle("heel", "foot", "y", "x"))

    def roll_out(self):
        return np.degrees(
            (self.walk.segments[f"foot_{self.side}"].rotation[..., 2] * self.flip)[:, 1].mean()
        )

    def stance_gap(self):
        own, other = (np.diff(stances(self.walk, s)).mean() for s in (self.side, self.other))
        return own - other

    def step_gap(self):
        ahead = self.line(f"ankle_{self.other}", "ankle")[:, 0]
        return ahead.max() + ahead.min()

    def knee_peak(self):
        thigh, shank = self.line("hip", "knee"), self.line("knee", "ankle")
        return np.degrees(
            np.arctan2(thigh[:, 0], -thigh[:, 2]) - np.arctan2(shank[:, 0], -shank[:, 2])
        ).max()

    def knee_height(self):
        return self.line("pelvis", "knee")[:, 2].max()

    def leg_swing_out(self):
        return self.line("pelvis", "ankle")[:, 1].max()

    def pelvis_drop(self):
        return self.in_stance(self.angle(f"hip_{self.other}", "hip", "z", "y"))

    def bow(self):
        return self.in_stance(
            self.angle("knee", "ankle", "y", "z") - self.angle("hip", "knee", "y", "z")
        )

    def lean(self):
        return self.in_stance(self.angle("pelvis", "neck", "x", "z"))

    def head_forward(self):
        return self.line("neck", "head")[:, 0].mean()

    def ankle_height(self):
        return self.in_stance(self.body.select([f"ankle_{self.side}"]).values[:, 0, 2])

    def stride(self):
        return np.ptp(self.line("pelvis", "ankle")[:, 0])

    def width(self):
        return self.line(f"ankle_{self.other}", "ankle")[:, 1].mean()

    def arm_swing(self):
        return np.ptp(self.line("shoulder", "elbow")[:, 0])


CHANGES = [  # the least change at severity 1, in degrees, metres or seconds
    ("toe-in", Signs.toe_out, -10),
    ("toe-out", Signs.toe_out, 10),
    ("supination", Signs.roll_out, 8),
    ("pronation", Signs.roll_out, -8),
    ("asymmetric", Signs.step_gap, -0.06),
    ("antalgic", Signs.stance_gap, -0.1),
    ("lurching", Signs.lean, -10),
    ("steppage", Signs.knee_height, 0.06),
    ("stiff-legged", Signs.knee_peak, -25),
    ("stiff-legged", Signs.leg_swing_out, 0.12),
    ("trendelenburg", Signs.pelvis_drop, 5),
    ("genu-varum", Signs.bow, 5),
    ("pes-planus", Signs.ankle_height, -0.005),
    ("hindfoot-valgus", Signs.roll_out, -7),
    ("forward-head", Signs.head_forward, 0.03),
    ("shuffling", Signs.stride, -0.25),
    ("hemiplegic", Signs.arm_swing, -0.06),
    ("hemiplegic", Signs.leg_swing_out, 0.06),
    ("cautious", Signs.width, 0.03),
    ("trunk-posture", Signs.lean, 10),
]


def test_every_pattern_has_a_meaning_and_a_tested_sign():
    meanings = simulate.pattern_meanings()
    assert {name for name, *_ in CHANGES} == meanings.keys() - {"normal"}
    assert all(meaning.endswith(".") for meaning in meanings.values())


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize(("name", "sign", "least"), CHANGES)
def test_a_pattern_shows_its_sign_on_its_side_and_grows_with_severity(name, sign, least, side):
    where = side if Pattern(name).side else None
    normal = sign(Signs((), side))
    none, half, whole = (
        (sign(Signs(Pattern(name, severity=s, side=where), side)) - normal) / least
        for s in (0, 0.5, 1)
    )
    assert 0 == none < half < whole and whole > 1


def test_patterns_combine_and_keep_to_their_sides():
    both = [Pattern("toe-out", side="left"), Pattern("steppage", side="right")]
    left, right = (Signs(both, side) for side in ("left", "right"))
    assert left.toe_out() > right.toe_out() + 10
    assert right.knee_peak() > left.knee_peak() + 20
