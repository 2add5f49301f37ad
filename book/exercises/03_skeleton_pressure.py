# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Exercises: Six gaits from a skeleton and two footprints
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
from torch import nn

from gaitbook.teaching.checks import check, expect, expect_close

# %% [markdown]
# ## A true mirror image (10 minutes, 2 points)
#
# `points` has the shape (frames, joints, 3), with x forward, y left and z up. `joints` lists their
# names, such as `pelvis`, `knee_left` and `knee_right`, in any order. Return the walk as a mirror
# beside the walkway would show it, with the joints in the same order: a limp on the left becomes one
# on the right, and the left knee is still on the walker's left.


# %% nbgrader={"grade": false, "grade_id": "mirror-answer", "locked": false, "schema_version": 3, "solution": true}
def mirror(points, joints):
    ### BEGIN SOLUTION
    other = {"left": "right", "right": "left"}
    twins = ["_".join(other.get(word, word) for word in j.split("_")) for j in joints]
    return points[:, [joints.index(twin) for twin in twins]] * [1, -1, 1]
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "mirror", "locked": true, "points": 2, "schema_version": 3, "solution": false}
@check(mirror)
def _(answer, rng):
    limb = rng.choice(["knee", "ankle", "wrist"])
    names = ["pelvis", "hip_left", "hip_right", f"{limb}_left", f"{limb}_right"]
    body = np.array(
        [[0, 0, 1], [0, 0.1, 0.9], [0, -0.1, 0.9], [0, 0.2, 0.5], [0, -0.2, 0.5]]
    )
    order, (forward, out, up) = rng.permutation(5), rng.uniform(0.1, 0.3, (3, 8, 1))
    for part, before, after in (
        ("left limb", 3, 4),
        ("right limb", 4, 3),
        ("pelvis", 0, 0),
    ):
        walk, image = np.tile(body, (2, 8, 1, 1))
        walk[:, before] += np.c_[forward, out, up]
        image[:, after] += np.c_[forward, -out, up]
        expect_close(
            answer(walk[:, order], [names[i] for i in order]),
            image[:, order],
            f"The mirror image of a moving {part}",
            hint="Two things change: the sign of one axis, and which joint is which.",
        )


# %% [markdown]
# ## An encoder for any length of walk (20 minutes, 3 points)
#
# Return an `nn.Module` that turns a batch of shape (batch, `channels`, frames) into codes of shape
# (batch, `size`), for any number of frames from 32 up. It must have under 20,000 weights and be more
# than a linear map. It must notice the order of the frames, but give a brief movement the same code
# wherever in the walk it comes.


# %% nbgrader={"grade": false, "grade_id": "encoder-answer", "locked": false, "schema_version": 3, "solution": true}
def make_encoder(channels, size):
    ### BEGIN SOLUTION
    return nn.Sequential(
        nn.Conv1d(channels, 32, 5, padding=2),
        nn.ReLU(),
        nn.Conv1d(32, 32, 5, padding=2),
        nn.ReLU(),
        nn.AdaptiveAvgPool1d(1),
        nn.Flatten(),
        nn.Linear(32, size),
    )
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "encoder", "locked": true, "points": 3, "schema_version": 3, "solution": false}
@check(make_encoder)
def _(answer, rng):
    channels, size = rng.integers(6, 20, 2).tolist()
    encoder = answer(channels, size).cpu().double().eval()
    weights = sum(p.numel() for p in encoder.parameters())
    expect(
        0 < weights < 20_000,
        f"It has {weights} weights.",
        hint="Two narrow convolutions are enough.",
    )
    for frames in (32, 75):
        x = torch.tensor(rng.normal(0, 3, (4, channels, frames)))
        expect_close(
            encoder(x).shape,
            (4, size),
            "The code's shape",
            hint="Pool over time before any dense layer.",
        )

    def apart(first, second):
        return (first - second).norm().item()

    rest = encoder(0 * x)
    change = apart(encoder(x), rest)
    expect(
        apart(encoder(x) + encoder(-x), 2 * rest) > 1e-6 * change,
        "It is a linear map.",
        hint="Put a nonlinearity between the layers.",
    )
    early, late, backward, still = torch.zeros(4, 4, channels, 256, dtype=x.dtype)
    early[..., 96:104] = late[..., 160:168] = x[..., :8]
    backward[..., 96:104] = x[..., :8].flip(2)
    change = apart(encoder(early), encoder(still))
    expect(
        apart(encoder(early), encoder(backward)) > 1e-6 * change,
        "A movement played backward gets the same code.",
        hint="Convolve over several frames, and apply the nonlinearity, before you pool.",
    )
    expect(
        apart(encoder(early), encoder(late)) < 0.05 * change,
        "The code changes when a movement comes later.",
        hint="Take the mean or the maximum over all of time.",
    )


# %% [markdown]
# ## Fuse two frozen encoders (30 minutes, 4 points)
#
# `encoders` holds two trained modules and `inputs` a batch for each. Join their codes side by side, in
# that order, and train the module `head` on them to give the scores of `labels`. Return the head. The
# encoders' weights and statistics must not change, and they contain batch normalisation. A few hundred
# steps of Adam at a rate of 0.03 are enough.


# %% nbgrader={"grade": false, "grade_id": "frozen-fusion-answer", "locked": false, "schema_version": 3, "solution": true}
def train_fusion(encoders, inputs, head, labels):
    ### BEGIN SOLUTION
    with torch.no_grad():
        codes = torch.cat(
            [e.eval()(x) for e, x in zip(encoders, inputs, strict=True)], dim=1
        )
    optimiser = torch.optim.Adam(head.parameters(), lr=0.03)
    for _ in range(200):
        optimiser.zero_grad()
        nn.functional.cross_entropy(head(codes), labels).backward()
        optimiser.step()
    return head
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "frozen-fusion", "locked": true, "points": 4, "schema_version": 3, "solution": false}
@check(train_fusion)
def _(answer, rng):
    def examples():
        labels = torch.tensor(rng.permutation(120) % 4)
        bits = (labels % 2, labels // 2)  # each sensor sees half of the answer
        noise = torch.tensor(rng.normal(0, 0.3, (2, 120, 5))).float()
        return [4 * bits[i][:, None] - 2 + noise[i] for i in range(2)], labels

    inputs, labels = examples()
    encoders = [nn.Sequential(nn.BatchNorm1d(5), nn.Linear(5, 12)) for _ in inputs]
    before = [{k: v.clone() for k, v in e.state_dict().items()} for e in encoders]
    head = answer(encoders, inputs, nn.Linear(24, 4), labels).cpu()
    for encoder, old in zip(encoders, before, strict=True):
        for name, value in encoder.cpu().state_dict().items():
            expect(
                torch.equal(value, old[name]),
                f"An encoder's {name} has changed.",
                hint="Optimise the head alone. Batch normalisation also learns without gradients, unless it is in eval mode.",
            )
    inputs, labels = examples()
    codes = torch.hstack([encoders[0].eval()(inputs[0]), encoders[1].eval()(inputs[1])])
    accuracy = (head(codes).argmax(dim=1) == labels).float().mean()
    expect(
        accuracy > 0.95,
        f"The head gets {accuracy:.0%} of new examples right.",
        hint="It needs both codes, the first encoder's first. Do you clear the gradients and take a step?",
    )


# %% [markdown]
# ## Project: What each sensor sees (45 minutes, 4 points)
#
# `train` and `test` are lists of recordings, each of another person. `recording["skeleton"]` is
# from a depth camera, and is NaN where a joint was lost. `recording["pressure"]` is an image of
# footprints, which may lie anywhere on the plate. The `labels` are `normal`, `stoop`, `flat` (for
# flat feet) and `both`. Return a label for each of `test`, and get 75% right. Any model will do,
# and a few well-chosen numbers from each sensor are enough.
#
# The recordings are simulated. To try your function, import `two_sensors` from
# `gaitbook.teaching.walks`. `study = two_sensors(seed=0)` has `train`, `labels` and `test`,
# and the right answers in `truth`. Your function may call `gaitnb`, but not its `models` or
# `simulate`.

# %% nbgrader={"grade": false, "grade_id": "project-two-sensors-answer", "locked": false, "schema_version": 3, "solution": true}
from scipy import ndimage
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def name_gaits(train, labels, test):
    ### BEGIN SOLUTION
    def describe(recording):
        trunk = recording["skeleton"].select(["pelvis", "neck", "head"]).values
        posture = np.nanmean(np.diff(trunk, axis=1), axis=0).ravel()
        image = recording["pressure"].values
        loaded = image[image > 0]
        spread = np.percentile(loaded, np.arange(10, 100, 10)) / loaded.mean()
        # A flat foot fills its outline, so more of a print survives the loss of its edge.
        cores = [
            ndimage.binary_erosion(
                image > level * loaded.mean(), iterations=depth
            ).sum()
            / len(loaded)
            for level in (0.1, 0.3, 0.6)
            for depth in (1, 2, 3)
        ]
        return np.r_[posture, spread, cores]

    model = make_pipeline(StandardScaler(), LogisticRegression(max_iter=1000))
    model.fit([describe(recording) for recording in train], labels)
    return model.predict([describe(recording) for recording in test])
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "project-two-sensors", "locked": true, "points": 4, "schema_version": 3, "solution": false}
from gaitbook.teaching.walks import two_sensors


@check(name_gaits, project=True, without=["gaitnb.models", "gaitnb.simulate"])
def _(answer, rng):
    study = two_sensors(int(rng.integers(2**32)))
    named = np.asarray(answer(study.train, study.labels, study.test))
    expect(
        named.shape == study.truth.shape,
        f"It has the shape {named.shape}.",
        hint="Give one label for each of `test`, in that order.",
    )
    accuracy = np.mean(named == study.truth)
    expect(
        accuracy >= 0.75,
        f"It names {accuracy:.0%} correctly.",
        hint="The stoop is in the skeleton and the arch in the footprints. Describe a print in ways that ignore its place and the walker's weight.",
    )


# %% [markdown]
# ## Is a mirror always harmless? (10 minutes, an open question)
#
# Give one set of labels for which mirroring is a sound augmentation, and one for which it is not. What
# must also happen to the footprints when a skeleton is mirrored?

# %% [markdown] nbgrader={"grade": true, "grade_id": "mirror-label", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# It is sound for the kind of gait, and unsound for the affected side, unless that label is swapped
# too. The pressure image must be flipped across the walkway in the same example. Otherwise the two
# sensors disagree about the side, which never happens in use.

# %% [markdown]
# ## Did fusion help? (10 minutes, an open question)
#
# Adding a pressure plate lifts the mean accuracy over 11 people from 85.5% to 86.9%, with one seed.
# What would you compute before telling a clinic to buy one?

# %% [markdown] nbgrader={"grade": true, "grade_id": "fusion-gain", "locked": false, "points": 2, "schema_version": 3, "solution": true}
# Each person's difference, with an interval over people, and the same over several seeds.
# People differ by far more than 1.4 points, so only a paired comparison could show it. Also check that
# the scored person chose no epoch, and that the skeleton alone got as much training as the pair.
