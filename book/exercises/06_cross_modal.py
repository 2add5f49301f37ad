# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Exercises: Can a good sensor teach a poor one?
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
import torch
from scipy import ndimage, signal
from torch import nn

from gaitbook.teaching import aims
from gaitbook.teaching.checks import check, expect, expect_close

# %% [markdown]
# ## From raw EMG to an envelope (15 minutes, 2 points)
#
# Raw EMG is a hiss whose loudness follows the muscle's effort, on top of a constant offset from the
# amplifier. Return the size of that hiss at each sample, as a smooth curve that follows a burst in each
# stride and does not lag. Scale it to a maximum of 1, since electrodes differ in gain.


# %% tags=["hide-input"]
aims.envelope()


# %% nbgrader={"grade": false, "grade_id": "envelope-answer", "locked": false, "schema_version": 3, "solution": true}
def envelope(emg, rate_hz):
    ### BEGIN SOLUTION
    rectified = np.abs(emg - emg.mean())
    smooth = signal.sosfiltfilt(
        signal.butter(2, 5, fs=rate_hz, output="sos"), rectified, padtype="even"
    )
    return smooth / smooth.max()
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "envelope", "locked": true, "points": 2, "schema_version": 3, "solution": false}
@check(envelope)
def _(answer, rng):
    rate_hz = int(rng.choice([1000, 2000]))
    times = np.arange(12 * rate_hz) / rate_hz
    effort = 0.05 + np.sin(np.pi * rng.uniform(0.8, 1.1) * times) ** 4
    emg = rng.uniform(0.01, 5) * (
        effort * rng.normal(size=len(times)) + rng.uniform(2, 4)
    )
    found = np.asarray(answer(emg, rate_hz))
    expect(
        found.shape == emg.shape,
        f"It has the shape {found.shape}.",
        hint="Give a value for every sample.",
    )
    expect_close(found.max(), 1, "Its maximum", hint="Divide after smoothing.")
    shifts_ms = np.arange(-150, 151, 5)
    fits = [
        np.corrcoef(np.roll(effort, ms * rate_hz // 1000), found)[0, 1]
        for ms in shifts_ms
    ]
    expect(
        max(fits) > 0.95,
        f"Its correlation with the effort is {max(fits):.2f}.",
        hint="Remove the offset, then take the size, then smooth.",
    )
    lag = shifts_ms[np.argmax(fits)]
    expect(abs(lag) <= 15, f"It lags by {lag} ms.", hint="Filter forward and backward.")
    steady = np.asarray(
        answer(np.sin(2 * np.pi * 90 * times) * np.where(times < 6, 1, 0.4), rate_hz)
    )
    expect_close(
        steady[9 * rate_hz] / steady[3 * rate_hz],
        0.4,
        "The envelope of a signal 0.4 times as large",
        within=0.05,
        hint="A mean square needs its root.",
    )


# %% [markdown]
# ## The simplest generator (20 minutes, 3 points)
#
# Each row of `noisy` is a cycle from a poor sensor, and the same row of `clean` is that cycle from
# motion capture. Fit the linear map, with an intercept, that minimises the summed squared error plus
# `penalty` times the summed squares of its weights; the intercept goes unpunished. Return the clean
# cycles that it predicts for the rows of `new`. Do not use scikit-learn.


# %% nbgrader={"grade": false, "grade_id": "linear-generator-answer", "locked": false, "schema_version": 3, "solution": true}
def generate(noisy, clean, new, penalty):
    ### BEGIN SOLUTION
    centre, typical = noisy.mean(axis=0), clean.mean(axis=0)
    x = noisy - centre
    weights = np.linalg.solve(
        x.T @ x + penalty * np.eye(x.shape[1]), x.T @ (clean - typical)
    )
    return typical + (new - centre) @ weights
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "linear-generator", "locked": true, "points": 3, "schema_version": 3, "solution": false}
@check(generate, without=["sklearn"])
def _(answer, rng):
    from sklearn.linear_model import Ridge

    for cycles, penalty, hint in (
        (
            60,
            1e-6,
            "Take the training means off both sides, and put the clean one back at the end.",
        ),
        (12, 1e9, "A huge penalty should leave the mean clean cycle."),
        (
            12,
            rng.uniform(3, 30),
            "Add the penalty to the diagonal. The error is a sum, not a mean.",
        ),
    ):
        truth = rng.normal(2, 1, (cycles + 5, 6))
        sensor = truth @ rng.normal(size=(6, 20)) + rng.normal(3, 1, (cycles + 5, 20))
        wanted = Ridge(penalty).fit(sensor[5:], truth[5:]).predict(sensor[:5])
        expect_close(
            answer(sensor[5:], truth[5:], sensor[:5], penalty),
            wanted,
            f"The prediction at a penalty of {penalty:.2g}",
            hint=hint,
        )


# %% [markdown]
# ## Train a cascade (30 minutes, 4 points)
#
# `generator` and `refiner` are modules. The first turns `noisy` cycles into generated ones, and the
# second turns those into reconstructed ones. Both should match `clean`. Take one step of the given
# `optimiser` on the sum of their two mean squared errors, so that the refiner's error trains the
# generator too. Return that sum, as it was before the step. Your function will be called many times.


# %% nbgrader={"grade": false, "grade_id": "cascade-answer", "locked": false, "schema_version": 3, "solution": true}
def cascade_step(generator, refiner, optimiser, noisy, clean):
    ### BEGIN SOLUTION
    generated = generator(noisy)
    loss = (generated - clean).square().mean() + (
        refiner(generated) - clean
    ).square().mean()
    optimiser.zero_grad()
    loss.backward()
    optimiser.step()
    return loss.item()
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "cascade", "locked": true, "points": 4, "schema_version": 3, "solution": false}
@check(cascade_step)
def _(answer, rng):
    # Each network is one weight, and the clean signal is a multiple of the noisy one.
    generator, refiner = nn.Linear(1, 1, bias=False), nn.Linear(1, 1, bias=False)
    rate, gain = rng.uniform(0.005, 0.03), rng.uniform(3, 4)
    optimiser = torch.optim.SGD([generator.weight, refiner.weight], lr=rate)
    steps = []
    optimiser.register_step_post_hook(lambda *_: steps.append(1))
    noisy = torch.tensor([[0.2], [-1.4]])  # its mean square is 1
    for hint in ("Do not detach the generated cycle.", "Clear the old gradients."):
        g, r = rng.uniform(0.5, 1.2, 2)
        nn.init.constant_(generator.weight, g)
        nn.init.constant_(refiner.weight, r)
        loss = answer(generator, refiner, optimiser, noisy, gain * noisy)
        first, second = g - gain, r * g - gain
        expect_close(
            loss,
            first**2 + second**2,
            "The loss",
            hint="The refiner reads the generated cycle, and both are compared with the clean one.",
        )
        expect_close(
            generator.weight[0, 0],
            g - 2 * rate * (first + r * second),
            "The generator's new weight",
            hint=hint,
        )
        expect_close(
            refiner.weight[0, 0],
            r - 2 * rate * g * second,
            "The refiner's new weight",
            hint="Step once, on the sum.",
        )
    expect(
        steps, "The optimiser took no step.", hint="Leave the weights to `optimiser`."
    )


# %% [markdown]
# ## Project: A knee from its muscles (45 minutes, 4 points)
#
# `train` and `test` are lists of recordings, each of another person. `recording["emg"]` is 6 s of
# raw EMG from eight muscles at 1,200 Hz, and every electrode has a gain of its own. `labels` has
# the shape (recordings, 360): the left knee's bend in degrees, at every 20th sample. Return such an
# array for `test`. Your root mean square error must be under 9 degrees, about half that of a
# knee that is held at its mean.
#
# The recordings are simulated. To try your function, import `muscles_and_knee` from
# `gaitbook.teaching.walks`. `study = muscles_and_knee(seed=0)` has `train`, `labels` and
# `test`, and the right answers in `truth`. Your function may call `gaitnb`, but not its `models` or
# `simulate`.

# %% nbgrader={"grade": false, "grade_id": "project-knee-from-emg-answer", "locked": false, "schema_version": 3, "solution": true}
from sklearn.linear_model import Ridge

from gaitnb.segment import emg_envelope


def predict_knee(train, labels, test):
    ### BEGIN SOLUTION
    def describe(recording):
        effort = emg_envelope(recording["emg"]).values[::20]
        effort = (effort - effort.mean(axis=0)) / effort.std(axis=0)
        padded = np.pad(effort, ((24, 24), (0, 0)))
        return np.hstack([padded[lag : lag + len(effort)] for lag in range(0, 49, 4)])

    model = Ridge(100).fit(np.vstack([describe(r) for r in train]), labels.ravel())
    return np.array([model.predict(describe(r)) for r in test])
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "project-knee-from-emg", "locked": true, "points": 4, "schema_version": 3, "solution": false}
from gaitbook.teaching.walks import muscles_and_knee


@check(predict_knee, project=True, without=["gaitnb.models", "gaitnb.simulate"])
def _(answer, rng):
    study = muscles_and_knee(int(rng.integers(2**32)))
    knee = np.asarray(answer(study.train, study.labels, study.test), dtype=float)
    expect(
        knee.shape == study.truth.shape,
        f"It has the shape {knee.shape}.",
        hint="Give a row of 360 angles for each of `test`.",
    )
    error = np.sqrt(np.mean((knee - study.truth) ** 2))
    expect(
        error < 9,
        f"Its error is {error:.1f} degrees.",
        hint="Take envelopes, scale each by itself, and let the model see a little before and after each moment.",
    )


# %% [markdown]
# ## Smooth, plausible and wrong (10 minutes, an open question)
#
# A generator turns EMG into a smooth skeleton, which a doctor finds convincing. What would it draw if
# the EMG held no information at all? Which comparison tells the two cases apart?

# %% [markdown] nbgrader={"grade": true, "grade_id": "plausible", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# The training people's mean cycle, which minimises the squared error and looks like a healthy walk.
# So looks prove nothing, and the failure hides disease. Compare its error on new people with that of
# the mean cycle, or with its own error when the inputs are shuffled.

# %% [markdown]
# ## Is the laboratory worth it? (10 minutes, an open question)
#
# At test time the cascade sees only the noisy sensor. How can motion capture during training help at
# all? Would you expect the gain to grow or shrink with more labelled people?

# %% [markdown] nbgrader={"grade": true, "grade_id": "paired", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# It adds no information at test time. But a whole clean cycle says much more than one label about
# which parts of the input are movement and which are noise, so fewer examples are needed. The gain
# should shrink as labels grow, and can turn into a loss if the cue is not in the clean signal.
