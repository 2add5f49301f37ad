# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Exercises: When the sensor moves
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
from scipy.spatial.transform import Rotation
from torch import nn

from gaitbook.teaching import aims
from gaitbook.teaching.checks import check, expect, expect_close

# %% [markdown]
# ## Channels that ignore the strap (15 minutes, 2 points)
#
# `acc` has the shape (samples, 3): a few whole strides from an accelerometer that is worn at an
# unknown, fixed angle. Its mean is gravity, and points up. Return an array of shape (samples, 2): the
# upward acceleration less gravity, and the size of the horizontal acceleration.


# %% tags=["hide-input"]
aims.upright()


# %% nbgrader={"grade": false, "grade_id": "upright-answer", "locked": false, "schema_version": 3, "solution": true}
def upright(acc):
    ### BEGIN SOLUTION
    gravity = acc.mean(axis=0)
    up = gravity / np.linalg.norm(gravity)
    vertical = acc @ up
    horizontal = np.linalg.norm(acc - np.outer(vertical, up), axis=1)
    return np.c_[vertical - vertical.mean(), horizontal]
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "upright", "locked": true, "points": 2, "schema_version": 3, "solution": false}
@check(upright)
def _(answer, rng):
    phase = np.linspace(0, 8 * np.pi, 200, endpoint=False)
    bounce, sway = (
        rng.uniform(1, 3) * np.sin(2 * phase),
        rng.uniform(1, 2) * np.cos(phase),
    )
    level = np.c_[0.6 * sway, 0.8 * sway, 9.81 + bounce]
    found = np.asarray(answer(Rotation.random(rng=rng).apply(level)))
    expect(
        found.shape == (200, 2),
        f"It has the shape {found.shape}.",
        hint="Give two columns.",
    )
    expect_close(
        found[:, 0],
        bounce,
        "The upward acceleration",
        hint="Project on to the unit vector of the mean. No one axis is up.",
    )
    expect_close(
        found[:, 1],
        abs(sway),
        "The horizontal size",
        hint="Take the upward part away from each sample, and measure what is left.",
    )


# %% [markdown]
# ## Gradient reversal (20 minutes, 3 points)
#
# Return a tensor that equals `x`, but through which gradients flow back multiplied by `-strength`. You
# may define a `torch.autograd.Function` inside your answer, or find a way with `detach`.


# %% nbgrader={"grade": false, "grade_id": "gradient-reversal-answer", "locked": false, "schema_version": 3, "solution": true}
def reverse_gradient(x, strength):
    ### BEGIN SOLUTION
    return x.detach() - strength * (x - x.detach())
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "gradient-reversal", "locked": true, "points": 3, "schema_version": 3, "solution": false}
@check(reverse_gradient)
def _(answer, rng):
    x = torch.tensor(rng.normal(size=(4, 3)), requires_grad=True)
    for strength in (1.0, float(rng.uniform(0.1, 0.6))):
        y, arriving = answer(x, strength), torch.tensor(rng.normal(size=(4, 3)))
        expect_close(y, x, "The output", hint="On the way forward, nothing changes.")
        expect(
            y.requires_grad,
            "No gradient flows through it.",
            hint="Part of the output has to stay attached to x.",
        )
        x.grad = None
        ((y * arriving.to(y.device)).sum() + x.sum()).backward()
        expect_close(
            x.grad - 1,
            -strength * arriving,
            "The gradient",
            hint="Multiply the arriving gradient by -strength, and leave other uses of x alone.",
        )


# %% [markdown]
# ## The whole game (30 minutes, 4 points)
#
# Return the one loss that trains a DANN. It is the `classifier`'s cross-entropy on the `source`
# examples, plus the `critic`'s cross-entropy over the source (class 0) and `target` (class 1) examples
# together. Both read the `encoder`'s features and return logits. `reverse(x)` is a gradient reversal:
# place it so that the critic learns to tell the positions apart, while the encoder learns to hide them.


# %% nbgrader={"grade": false, "grade_id": "dann-loss-answer", "locked": false, "schema_version": 3, "solution": true}
def dann_loss(encoder, classifier, critic, reverse, source, labels, target):
    ### BEGIN SOLUTION
    features = encoder(torch.cat([source, target]))
    where = (torch.arange(len(features), device=features.device) >= len(source)).long()
    naming = nn.functional.cross_entropy(classifier(features[: len(source)]), labels)
    return naming + nn.functional.cross_entropy(critic(reverse(features)), where)
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "dann-loss", "locked": true, "points": 4, "schema_version": 3, "solution": false}
@check(dann_loss)
def _(answer, rng):
    encoder, classifier, critic = (nn.Linear(5, n).double() for n in (5, 3, 2))
    labelled, unlabelled = rng.integers(6, 12), rng.integers(2, 6)
    source = torch.tensor(rng.normal(size=(labelled, 5)))
    target = torch.tensor(rng.normal(2, 1, (unlabelled, 5)))
    labels = torch.tensor(rng.integers(3, size=labelled))

    def reverse(x):
        copy = x.clone()
        if copy.requires_grad:
            copy.register_hook(torch.neg)
        return copy

    def loss_with(layer):
        return answer(encoder, classifier, critic, layer, source, labels, target)

    def slope(loss, part):
        return torch.autograd.grad(loss, part.weight, materialize_grads=True)[0]

    odds = rng.uniform(
        2, 5
    )  # a classifier that guesses, and a critic that always favours "target"
    fixed = (
        lambda x: x.new_zeros(len(x), 3),
        lambda x: x.new_tensor([1, odds]).log().expand(len(x), 2),
    )
    expect_close(
        answer(encoder, *fixed, reverse, source, labels, target),
        np.log(3 * (1 + odds)) - unlabelled / (labelled + unlabelled) * np.log(odds),
        "The loss of two heads that ignore their input",
        hint="Add two means. The critic's is over all the examples, and the target is class 1.",
    )
    hint = "Reverse only what passes from the encoder to the critic."
    for name, part in (("classifier", classifier), ("critic", critic)):
        expect_close(
            slope(loss_with(reverse), part),
            slope(loss_with(torch.clone), part),
            f"The {name}'s gradient",
            hint=hint,
        )
    turned, plain, cut = (
        slope(loss_with(layer), encoder)
        for layer in (reverse, torch.clone, torch.detach)
    )
    expect(
        not torch.allclose(turned, plain), "The encoder helps the critic.", hint=hint
    )
    alone = answer(encoder, classifier, fixed[1], reverse, source, labels, target)
    expect_close(
        cut,
        slope(alone, encoder),
        "What the encoder learns from the classifier",
        hint=hint,
    )
    expect(cut.any(), "The encoder learns nothing from the classifier.", hint=hint)
    other = answer(
        encoder, classifier, critic, reverse, source, (labels + 1) % 3, target
    )
    expect(
        other != loss_with(reverse),
        "The labels make no difference.",
        hint="The classifier is scored on them.",
    )


# %% [markdown]
# ## Project: Anywhere on the belt (45 minutes, 4 points)
#
# `train` and `test` are lists of recordings, each of another person. The first three channels of
# `recording["imu"]` are an accelerometer's, and the next three a gyroscope's. In `train` the sensor
# is on the lower back, and `labels` names one of four gaits. In `test` it is anywhere on the belt,
# at any angle. Return a label for each of `test`, and get 70% right.
#
# The recordings are simulated. To try your function, import `moved_sensor` from
# `gaitbook.teaching.walks`. `study = moved_sensor(seed=0)` has `train`, `labels` and `test`,
# and the right answers in `truth`. Your function may call `gaitnb`, but not its `models` or
# `simulate`.

# %% nbgrader={"grade": false, "grade_id": "project-moved-sensor-answer", "locked": false, "schema_version": 3, "solution": true}
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def name_gaits(train, labels, test):
    ### BEGIN SOLUTION
    def describe(recording):
        acc, gyr = np.hsplit(recording["imu"].values[:, :6], 2)
        up = acc.mean(axis=0) / np.linalg.norm(acc.mean(axis=0))
        numbers = []
        for sensor in (acc - acc.mean(axis=0), gyr):
            vertical = sensor @ up
            horizontal = sensor - np.outer(vertical, up)
            # The spread along the two main horizontal directions, wherever they point.
            spreads = np.linalg.svd(horizontal, compute_uv=False)[:2]
            numbers += [*np.log(spreads), np.log(vertical.std())]
        return numbers

    model = make_pipeline(StandardScaler(), LogisticRegression(max_iter=1000))
    model.fit([describe(recording) for recording in train], labels)
    return model.predict([describe(recording) for recording in test])
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "project-moved-sensor", "locked": true, "points": 4, "schema_version": 3, "solution": false}
from gaitbook.teaching.walks import moved_sensor


@check(name_gaits, project=True, without=["gaitnb.models", "gaitnb.simulate"])
def _(answer, rng):
    study = moved_sensor(int(rng.integers(2**32)))
    named = np.asarray(answer(study.train, study.labels, study.test))
    expect(
        named.shape == study.truth.shape,
        f"It has the shape {named.shape}.",
        hint="Give one label for each of `test`, in that order.",
    )
    accuracy = np.mean(named == study.truth)
    expect(
        accuracy >= 0.7,
        f"It names {accuracy:.0%} correctly.",
        hint="No axis means the same in both sets. Find which way is up, and describe both sensors in ways that a turn cannot change.",
    )


# %% [markdown]
# ## A fooled critic (10 minutes, an open question)
#
# After training, the critic is at chance, but the accuracy in the new position is no better than
# before. Explain how that can be, with an example from walking.

# %% [markdown] nbgrader={"grade": true, "grade_id": "fooled", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# The critic compares the two clouds of features as wholes, and cannot see which class lies where. The
# classes can be swapped within matching clouds. A sensor moved to the other side may map left stance
# on to right stance: the distributions agree and every answer is wrong.

# %% [markdown]
# ## The price of invariance (10 minutes, an open question)
#
# Name a difference between gaits that the two channels of `upright` cannot see. When would you accept
# that, and what else could you do?

# %% [markdown] nbgrader={"grade": true, "grade_id": "blind", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# The direction of a horizontal movement, so a lurch to the left looks like one to the right or
# forward; and a constant lean, which is taken for the strap. Accept it when the labels do not depend
# on direction. Otherwise calibrate with a known movement, or fix the mounting.
