# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Exercises: Is this your usual walk?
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
from scipy.spatial.transform import Rotation

from gaitbook.teaching import aims
from gaitbook.teaching.checks import check, expect, expect_close
from gaitnb import simulate

# %% [markdown]
# ## How unusual is this stride? (10 minutes, 2 points)
#
# `normal` and `cycles` have the shape (cycles, channels, frames). Divide each channel of both by its
# standard deviation in `normal`, over all cycles and frames, so that units do not matter. Then return,
# for each of `cycles`, its Euclidean distance to the nearest normal one.


# %% nbgrader={"grade": false, "grade_id": "nearest-normal-answer", "locked": false, "schema_version": 3, "solution": true}
def unusualness(normal, cycles):
    ### BEGIN SOLUTION
    scale = normal.std(axis=(0, 2), keepdims=True)
    gaps = (cycles[:, None] - normal[None]) / scale
    return np.sqrt((gaps**2).sum(axis=(2, 3))).min(axis=1)
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "nearest-normal", "locked": true, "points": 2, "schema_version": 3, "solution": false}
@check(unusualness)
def _(answer, rng):
    normal = rng.normal(size=(20, 3, 50))
    normal /= np.sqrt(
        normal.var(axis=(0, 2), keepdims=True)
    )  # each channel's deviation is 1
    cycles, bumps = normal[rng.integers(20, size=6)], rng.uniform(1, 4, 6)
    cycles[:, 0, 7] += 0.6 * bumps
    cycles[:, 2, 30] += 0.8 * bumps
    expect_close(
        answer(normal, cycles),
        bumps,
        "The distance",
        within=0.01,
        hint="One distance covers all channels and frames. Keep the smallest.",
    )
    units = rng.uniform(5, 50, (3, 1))
    expect_close(
        answer(units * normal, units * cycles),
        bumps,
        "The distance in other units",
        within=0.01,
        hint="Scale each channel by itself, from the normal cycles alone.",
    )


# %% [markdown]
# ## An alarm level from normal walks alone (20 minutes, 3 points)
#
# `distances` holds the distance between every two of a person's normal cycles, and `walks` says which
# walk each is from. A new cycle will be scored by the distance to its nearest normal one, and will come
# from a new walk. Score each normal cycle as if it did too. Return the quantile of those scores that
# only the share `false_alarms` lies above.


# %% nbgrader={"grade": false, "grade_id": "alarm-level-answer", "locked": false, "schema_version": 3, "solution": true}
def alarm_level(distances, walks, false_alarms):
    ### BEGIN SOLUTION
    others = np.where(walks[:, None] == walks, np.inf, distances)
    return np.quantile(others.min(axis=1), 1 - false_alarms)
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "alarm-level", "locked": true, "points": 3, "schema_version": 3, "solution": false}
@check(alarm_level)
def _(answer, rng):
    # Two walks with 50 cycles each. Every cycle has one near twin in the other walk.
    least, width, share = rng.uniform(1, 2), rng.uniform(2, 4), rng.uniform(0.05, 0.3)
    close = rng.uniform(0.1, 0.7)
    between, within = rng.uniform(7, 12, (50, 50)), close * (1 - np.eye(50))
    np.fill_diagonal(between, least + width * np.linspace(0, 1, 50) ** 2)
    order = rng.permutation(100)
    distances = np.block([[within, between], [between.T, within]])[order][:, order]
    walks = np.repeat(["Monday", "Friday"], 50)
    expect_close(
        answer(distances, walks[order], share),
        least + width * (1 - share) ** 2,
        "The level",
        within=0.05 * width,
        hint="Leave out the cycle's whole walk, and not only the cycle itself. Most scores lie below the level.",
    )
    expect_close(
        answer(distances, np.array([f"Day {day}" for day in range(100)]), share),
        close,
        "The level when every cycle is from a walk of its own",
        hint="Let `walks` say which distances to leave out.",
    )


# %% [markdown]
# ## Steps from a phone (30 minutes, 4 points)
#
# `acc` (samples, 3) is from a phone that is strapped to the lower back at any angle, with gravity in
# it. Its `times` are uneven, and its rate is not known beforehand. Return one time for each step. The
# body is pushed upward hardest just after a foot lands, so each of your times must be within 0.2 s of
# a strike. The first and last second do not count.


# %% tags=["hide-input"]
aims.steps()


# %% nbgrader={"grade": false, "grade_id": "phone-steps-answer", "locked": false, "schema_version": 3, "solution": true}
def find_steps(times, acc):
    ### BEGIN SOLUTION
    even = np.arange(times[0], times[-1], 0.01)
    up = acc.mean(axis=0) / np.linalg.norm(acc.mean(axis=0))
    smooth = ndimage.gaussian_filter1d(np.interp(even, times, acc @ up), 7)
    peaks, _ = signal.find_peaks(smooth, prominence=smooth.std(), distance=30)
    return even[peaks]
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "phone-steps", "locked": true, "points": 4, "schema_version": 3, "solution": false}
@check(find_steps)
def _(answer, rng):
    walk = simulate.walk(speed_m_s=rng.uniform(1.0, 1.5), duration_s=9)
    phone = simulate.imu(walk, "back", rate_hz=rng.uniform(70, 200))
    strikes = np.array(
        [event.time_s for event in walk.events if event.kind == "strike"]
    )
    starts = rng.uniform(0, 0.5) + np.arange(4) / 8  # it may begin anywhere in a step
    for side_up, start in zip((1, -1, 1, -1), starts, strict=True):
        times, true = phone.times() - start, strikes - start
        is_read = (np.arange(len(times)) % 4 > 0) | (times > 4)  # it is busy at first
        kept = is_read & (times >= 0) & (times <= 8)
        acc = Rotation.random(rng=rng).apply(
            phone.values[:, :3] * [1, side_up, side_up]
        )
        found = np.asarray(answer(times[kept], acc[kept]), dtype=float)
        for time in true[(true > 1) & (true < 7)]:
            near = np.sum(np.abs(found - time) < 0.2)
            expect(
                near == 1,
                f"You found {near} steps near the strike at {time:.2f} s.",
                hint="Find which way is up, resample evenly, and smooth until a step is one hump.",
            )
        for time in found[(found > 1) & (found < 7)]:
            expect(
                np.abs(true - time).min() < 0.2,
                f"There is no step at {time:.2f} s.",
                hint="Ignore small peaks.",
            )


# %% [markdown]
# ## Project: A detector for one owner (45 minutes, 4 points)
#
# `usual` is a list of recordings of one person's normal walks, heading any way. The first three
# channels of `recording["imu"]` are from an accelerometer on the chest, and the next three from a
# gyroscope. `later` holds more of their walks, of which an unknown share is unusual in ways that
# you are not shown. Return true or false for each of `later`. Over three owners, you must flag 75%
# of the unusual walks, and no more than 20% of the others.
#
# The recordings are simulated. To try your function, import `one_owner` from
# `gaitbook.teaching.walks`. `study = one_owner(seed=0)` has the usual walks in `train`, the
# later ones in `test` and the right answers in `truth`. Your function may call `gaitnb`, but not
# its `models` or `simulate`.

# %% nbgrader={"grade": false, "grade_id": "project-unusual-walks-answer", "locked": false, "schema_version": 3, "solution": true}
from scipy.spatial import distance


def flag_walks(usual, later):
    ### BEGIN SOLUTION
    def describe(recording):
        motion = recording["imu"].values[:, :6]
        return np.log(motion.std(axis=0))

    known = np.array([describe(recording) for recording in usual])
    new = np.array([describe(recording) for recording in later])
    scale = known.std(axis=0)
    among = distance.cdist(known / scale, known / scale)
    np.fill_diagonal(among, np.inf)
    level = 1.2 * np.quantile(among.min(axis=1), 0.95)
    return distance.cdist(new / scale, known / scale).min(axis=1) > level
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "project-unusual-walks", "locked": true, "points": 4, "schema_version": 3, "solution": false}
from gaitbook.teaching.walks import one_owner


@check(flag_walks, project=True, without=["gaitnb.models", "gaitnb.simulate"])
def _(answer, rng):
    flagged, unusual = [], []
    for seed in rng.integers(2**32, size=3).tolist():
        study = one_owner(seed)
        found = np.asarray(answer(study.train, study.test), dtype=bool)
        expect(
            found.shape == study.truth.shape,
            f"It has the shape {found.shape}.",
            hint="Give true or false for each of `later`.",
        )
        flagged.extend(found)
        unusual.extend(study.truth)
    flagged, unusual = np.array(flagged), np.array(unusual)
    caught, false = flagged[unusual].mean(), flagged[~unusual].mean()
    expect(
        caught >= 0.75,
        f"It flags {caught:.0%} of the unusual walks.",
        hint="Describe how much each channel moves, in units of how much that differs between usual walks.",
    )
    expect(
        false <= 0.2,
        f"It flags {false:.0%} of the normal walks.",
        hint="Set the level by scoring each usual walk against the others, without itself.",
    )


# %% [markdown]
# ## An anomaly that nobody acted (10 minutes, an open question)
#
# A classifier is trained on a person's normal walks and on five acted anomalies, and scores 100% on
# shuffled cycles. Why does that say little about a real injury? Design a better test.

# %% [markdown] nbgrader={"grade": true, "grade_id": "unseen", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# Cycles of one walk are on both sides, so it may be recognising the walk. And it has learnt those five
# anomalies, while an injury is a sixth, and milder. Hold out whole walks and one whole kind of anomaly
# at a time, with normal walks from other days, shoes and floors.

# %% [markdown]
# ## Five thousand strides a day (10 minutes, an open question)
#
# A detector flags 1% of normal strides, and its owner takes 5,000 a day. Propose a rule for when the
# phone should speak up. What does your rule miss, and what could still set it off?

# %% [markdown] nbgrader={"grade": true, "grade_id": "daily", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# Fifty false alarms a day is useless, so require, say, most strides of several walks in a row. That
# misses a single stumble, and warns later. False alarms are not independent: stairs, a bag or new shoes
# change every stride of a walk, so the rule has to be tested on whole days.
