# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Exercises: What a walk looks like as data
#
# Write your code in place of `raise NotImplementedError()`, run that cell, and then run the check
# below it. A check tries your function on new inputs each time, and says what is wrong. No task
# depends on another. Add any cells you like, but leave the checks as they are, and do not call
# `gaitnb` in an answer, except as the project allows. Before you hand this in, restart the kernel
# and run it all.

# %% tags=["install", "remove-cell"]
# Install gaitnb if it is missing, as on Colab.
import importlib.util
import subprocess
import sys
from pathlib import Path

if not getattr(importlib.util.find_spec("gaitnb"), "origin", None):
    wheels = Path().glob("gaitnb-*.whl")
    if not (source := max(wheels, key=lambda path: path.stat().st_mtime, default=None)):
        raise RuntimeError(
            "gaitnb is not installed. Download its wheel from the book's Install page, "
            "upload it beside this notebook, and run this cell again."
        )
    pip = [sys.executable, "-m", "pip", "install", "--quiet", str(source)]
    if (done := subprocess.run(pip, capture_output=True, text=True)).returncode:
        raise RuntimeError(f"pip could not install gaitnb:\n{done.stderr}")
    importlib.invalidate_caches()

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false}
import numpy as np
from scipy import ndimage, signal

from gaitbook.teaching import aims
from gaitbook.teaching.checks import check, expect, expect_close
from gaitnb import simulate

# %% [markdown]
# ## One stride, from 0 to 100% (10 minutes, 2 points)
#
# Strides differ in length, so we compare them on a common clock. `values` is one channel whose first
# sample was taken at 0 s. Return its 101 values at 0%, 1%, ..., 100% of the way from `start_s` to
# `end_s`, by linear interpolation. An event need not fall on a sample.


# %% tags=["hide-input"]
aims.cycle()


# %% nbgrader={"grade": false, "grade_id": "normalise-cycle-answer", "locked": false, "schema_version": 3, "solution": true}
def normalise_cycle(values, rate_hz, start_s, end_s):
    ### BEGIN SOLUTION
    times = np.arange(len(values)) / rate_hz
    return np.interp(np.linspace(start_s, end_s, 101), times, values)
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "normalise-cycle", "locked": true, "points": 2, "schema_version": 3, "solution": false}
@check(normalise_cycle)
def _(answer, rng):
    rate_hz = rng.choice([30, 50])
    start, stride = (rng.integers(10, 40) + 0.5) / rate_hz, rng.uniform(0.9, 1.4)
    size, shifts = rng.uniform(20, 40), rng.uniform(0, 2 * np.pi, 2)

    def knee(share):
        turn = 2 * np.pi * share
        return size * (np.sin(turn + shifts[0]) + 0.2 * np.sin(2 * turn + shifts[1]))

    values = knee((np.arange(200) / rate_hz - start) / stride)
    expect_close(
        answer(values, rate_hz, start, start + stride),
        knee(np.arange(101) / 100),
        "The cycle of a smooth wave",
        within=0.015 * size,
        hint="Include both ends, and work in seconds: rounding to frames shifts the curve.",
    )


# %% [markdown]
# ## How long is the foot down? (20 minutes, 3 points)
#
# You have the times of one foot's `strikes` and `offs`, as sorted arrays. For each stride, from one
# strike to the next, return the share of it that passes before the foot leaves the ground. Real lists
# are untidy: the first event may be of either kind, and an off may have been missed. A stride with no
# off gets `np.nan`. So strikes at 0, 1 and 2 s with one off at 1.6 s give `[nan, 0.6]`.


# %% nbgrader={"grade": false, "grade_id": "stance-share-answer", "locked": false, "schema_version": 3, "solution": true}
def stance_shares(strikes, offs):
    ### BEGIN SOLUTION
    shares = np.full(len(strikes) - 1, np.nan)
    for i in range(len(shares)):
        inside = offs[(offs > strikes[i]) & (offs < strikes[i + 1])]
        if len(inside):
            shares[i] = (inside[0] - strikes[i]) / (strikes[i + 1] - strikes[i])
    return shares
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "stance-share", "locked": true, "points": 3, "schema_version": 3, "solution": false}
@check(stance_shares)
def _(answer, rng):
    strides, shares = rng.uniform(0.8, 1.5, 9), rng.uniform(0.55, 0.75, 9)
    times = np.cumsum(np.r_[0, np.c_[shares * strides, (1 - shares) * strides].ravel()])
    strikes, offs = times[::2], times[1::2]
    expect_close(
        answer(strikes, offs),
        shares,
        "The stance",
        hint="Ten strikes make nine strides. Divide by each stride's own length.",
    )
    expect_close(
        answer(strikes[1:], offs),
        shares[1:],
        "The stance of a walk that begins with an off",
        hint="Pair events by their times, not by their places in the lists.",
    )
    hint = "Use only an off that lies inside the stride."
    for lost in (0, rng.integers(1, 8), 8):
        found = answer(strikes, np.delete(offs, lost))
        expect(
            len(found) == 9 and np.isnan(found[lost]),
            "A stride with no off has no NaN.",
            hint=hint,
        )
        expect_close(
            np.delete(found, lost),
            np.delete(shares, lost),
            "The stance of the other strides",
            hint=hint,
        )


# %% [markdown]
# ## A contact detector (30 minutes, 4 points)
#
# A heel lands at about the moment when it is furthest ahead of the pelvis. `heel` and `pelvis` are
# arrays of shape (frames, 3), in metres, with z up. Return the times of that foot's strikes, in
# seconds from the first frame. The walk is straight but may head any way, the markers jitter, and the
# rate varies. You must find every strike within 0.1 s and invent none, except in the first and last
# half second.


# %% tags=["hide-input"]
aims.strikes()


# %% nbgrader={"grade": false, "grade_id": "find-strikes-answer", "locked": false, "schema_version": 3, "solution": true}
def find_strikes(heel, pelvis, rate_hz):
    ### BEGIN SOLUTION
    travel = (pelvis[-1] - pelvis[0])[:2]
    ahead = (heel - pelvis)[:, :2] @ travel / np.linalg.norm(travel)
    smooth = ndimage.gaussian_filter1d(ahead, 0.03 * rate_hz)
    peaks, _ = signal.find_peaks(smooth, prominence=0.04, distance=0.5 * rate_hz)
    return peaks / rate_hz
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "find-strikes", "locked": true, "points": 4, "schema_version": 3, "solution": false}
@check(find_strikes)
def _(answer, rng):
    headings = rng.uniform(-60, 60), rng.uniform(120, 240), rng.choice([-90, 90])
    for heading, rate_hz in zip(headings, (100, 50, 100), strict=True):
        walk = simulate.walk(
            speed_m_s=rng.uniform(0.9, 1.5), heading_deg=heading, duration_s=7
        )
        body = simulate.skeleton(walk, "stick-19", noise=0).select(
            ["heel_left", "pelvis"]
        )
        first = rng.integers(100)  # the recording begins anywhere in a stride
        points = body.values[first : first + 601 : 100 // rate_hz]
        points = points + rng.normal(0, 0.004, points.shape)
        found = np.asarray(answer(points[:, 0], points[:, 1], rate_hz), dtype=float)
        true = np.array(
            [e.time_s for e in walk.events if (e.side, e.kind) == ("left", "strike")]
        )
        true -= first / 100
        for time in true[(true > 0.5) & (true < 5.5)]:
            near = np.sum(np.abs(found - time) < 0.1)
            expect(
                near == 1,
                f"You found {near} strikes near the true one at {time:.2f} s, at a heading of {heading:.0f} degrees.",
                hint="Measure along the pelvis's own travel, smooth, and answer in seconds.",
            )
        for time in found[(found > 0.5) & (found < 5.5)]:
            expect(
                np.abs(true - time).min() < 0.1,
                f"There is no strike at {time:.2f} s.",
                hint="Jitter makes small peaks. See `prominence` in signal.find_peaks.",
            )


# %% [markdown]
# ## Project: From a file to a stride (45 minutes, 4 points)
#
# `path` names a file of markers, in which somebody stands for a while and then walks straight,
# heading any way. Open it with `gaitnb.read`. Return the left leg's mean stride time in seconds and
# its mean stride length in metres, each within 5%. The left heel is `LHEE`, and `LASI`, `RASI`,
# `LPSI` and `RPSI` are on the pelvis. Files differ in rate, in units and in the order of their
# columns.
#
# The walks are simulated. To try your function, import `write_walk` from
# `gaitbook.teaching.walks`. `write_walk("walk.csv", seed=0)` writes a file and returns the
# right answer. Your function may call `gaitnb`, but not its `segment`.

# %% nbgrader={"grade": false, "grade_id": "project-measure-walk-answer", "locked": false, "schema_version": 3, "solution": true}
import gaitnb


def measure_walk(path):
    ### BEGIN SOLUTION
    markers = gaitnb.read(path)["markers"]
    heel = markers.select(["LHEE"]).values[:, 0, :2]
    pelvis = markers.select(["LASI", "RASI", "LPSI", "RPSI"]).values.mean(axis=1)[:, :2]
    travel = pelvis[-1] - pelvis[0]
    ahead = (heel - pelvis) @ travel / np.linalg.norm(travel)
    strikes, _ = signal.find_peaks(ahead, prominence=0.1)
    lengths = np.linalg.norm(np.diff(heel[strikes], axis=0), axis=1)
    return np.diff(strikes).mean() / markers.rate_hz, lengths.mean()
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "project-measure-walk", "locked": true, "points": 4, "schema_version": 3, "solution": false}
from tempfile import TemporaryDirectory

from gaitbook.teaching.walks import write_walk


@check(measure_walk, project=True, without=["gaitnb.segment"])
def _(answer, rng):
    for seed in rng.integers(2**32, size=6).tolist():
        with TemporaryDirectory() as folder:
            time, length = write_walk(f"{folder}/walk.csv", seed)
            found_time, found_length = answer(f"{folder}/walk.csv")
        expect_close(
            found_time,
            time,
            "The stride time",
            within=0.05 * time,
            hint="Go from one left strike to the next, at the file's own rate. Standing is no stride.",
        )
        expect_close(
            found_length,
            length,
            "The stride length",
            within=0.05 * length,
            hint="Measure between the heel's places at its strikes, along both axes of the floor.",
        )


# %% [markdown]
# ## When the rule fails (10 minutes, an open question)
#
# A patient shuffles, and their feet slide forward after touching the floor. Will the rule above put
# the strike early or late? What does that do to the share of stance, and how would you find out?

# %% [markdown] nbgrader={"grade": true, "grade_id": "shuffling", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# Late: the heel goes on moving ahead of the pelvis after contact. Stance then looks shorter than it
# is, which hides a sign that is typical of such patients. Compare with force plates or foot switches,
# on patients, since accuracy on healthy walkers does not carry over.

# %% [markdown]
# ## What can 30 frames a second show? (10 minutes, an open question)
#
# A clinic with a depth camera reports that a patient's left stance is 1% of the cycle longer than
# their right, from two strides. Would you believe it? Say what you would ask for.

# %% [markdown] nbgrader={"grade": true, "grade_id": "precision", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# No. A frame is 33 ms, about 3% of a stride, each stance needs two events, and strides vary by about
# as much as the claim. Many strides average out rounding and variation, but not a bias, such as the
# camera seeing one side better. Ask for more strides, in both directions, with an interval.
