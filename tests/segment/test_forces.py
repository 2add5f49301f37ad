from dataclasses import replace

import numpy as np
import pytest

from gaitnb import GaitnbError, evaluation, read, segment, simulate
from gaitnb.io import Recording, Signal


def pulses(stride_frames, stance_frames, names=("heel_left", "heel_right")):
    """Square steps at 100 Hz, on insoles that read 30 N in the air."""
    feet = [
        np.concatenate([np.arange(length) >= length - stance for length in stride_frames])
        for stance in stance_frames
    ]
    values = 30.0 + 700 * np.column_stack([feet[0], np.roll(feet[1], 50)])
    return Recording({"force": Signal(values=values, unit="N", channels=names, rate_hz=100)})


def test_the_rhythm_of_hand_made_steps_leaves_out_a_stop():
    strides = segment.force_strides(pulses([95, 105] * 10 + [400] + [100], (60, 70)))
    rhythm = segment.rhythm(strides)
    assert strides["stride_time_s"].max() < 1.1
    assert rhythm["stride_time_s"] == pytest.approx(1, abs=0.005)
    assert rhythm["stride_variability"] == pytest.approx(0.05, abs=0.002)
    assert rhythm["swing_asymmetry"] == pytest.approx(np.log(40 / 30), abs=0.01)


def test_strikes_are_the_simulators_and_the_feet_carry_the_body():
    walk = simulate.walk(duration_s=10)
    recording = Recording({"force": simulate.insoles(walk, noise=0)})
    assert recording["force"].values.sum(axis=1).mean() == pytest.approx(70 * 9.81, rel=0.02)
    matches = evaluation.match_events(walk.events, segment.force_events(recording))
    assert matches["error_s"].notna().mean() > 0.9 and matches["error_s"].abs().max() < 0.04
    heel, *_, toe = segment.mean_stance(recording)[:, 0].argmax(axis=0)
    assert heel < 40 < 70 < toe


def test_a_table_of_newtons_is_read_as_insoles(saved):
    rows = [
        f"{i / 100},{a},{b}" for i, (a, b) in enumerate(pulses([100] * 9, (60, 60))["force"].values)
    ]
    recording = read(saved("\n".join(["time (s),L1 (N),R1 (N)", *rows])))
    assert segment.rhythm(segment.force_strides(recording))["swing_share"] == pytest.approx(
        0.4, 0.1
    )


def test_what_cannot_be_measured_is_refused():
    with pytest.raises(GaitnbError, match="same sensors under each foot"):
        segment.foot_forces(pulses([100] * 5, (60, 60), names=("Fz1", "Fz2")))
    with pytest.raises(GaitnbError, match="under two steady strides"):
        segment.force_strides(pulses([100], (60, 60)))
    force = pulses([100] * 5, (60, 60))["force"]
    with pytest.raises(GaitnbError, match="positive"):
        segment.foot_forces(Recording({"force": replace(force, values=-force.values)}))
