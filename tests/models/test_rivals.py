"""The benchmark's two outside rivals, and the cascade's linear one."""

from dataclasses import replace

import numpy as np
import pytest
import torch

from gaitnb import GaitnbError, models, simulate
from gaitnb.evaluation.papers.retargeting import error_m
from gaitnb.io import Recording
from gaitnb.models import disentangle
from gaitnb.models.disentangle.inputs import points_of
from gaitnb.models.rivals import MiniRocket, SkeletonGraph, graph, rocket
from gaitnb.models.skeleton_pressure import LEGS_AND_SPINE, Inputs
from tests.models.every_method import data


def test_a_graph_block_passes_a_knee_to_its_own_leg_alone():
    block, x = graph.GraphBlock(3, 8, stride=1).eval(), torch.randn(1, 3, 20, 12)
    moved = x.clone()
    moved[..., LEGS_AND_SPINE.index("knee_left")] += 1
    changed = (block(moved) - block(x)).abs().amax(dim=(0, 1, 2)) > 1e-6
    assert set(np.array(LEGS_AND_SPINE)[changed.numpy()]) == {"hip_left", "knee_left", "ankle_left"}
    with pytest.raises(GaitnbError, match="all_joints"):
        SkeletonGraph(32)


def test_the_84_kernels_differ_and_ignore_a_constant():
    assert len(rocket.KERNELS.unique(dim=0)) == 84 and not rocket.KERNELS.sum(dim=2).any()


def test_minirocket_names_six_gaits_of_a_new_person():
    walks = simulate.cohort("jun", size="smoke")
    model = MiniRocket().fit(walks.where(subject=["1", "2", "3"]))
    stranger = walks.where(subject="4")
    assert np.mean(model.predict(stranger) == stranger.labels) >= 0.5  # chance is one in six


def test_a_centred_walk_does_not_depend_on_where_it_was():
    def moved(walk):
        return Recording(
            {"skeleton": replace(walk["skeleton"], values=walk["skeleton"].values + 2)}
        )

    here, there = (
        Inputs(walks, ["skeleton"], scale_over="training").frames
        for walks in (data("walks"), data("walks").map(moved))
    )
    assert torch.allclose(here, there, atol=1e-5)


def test_ridge_regression_draws_a_stranger_better_than_the_mean_cycle(tmp_path):
    cycles = disentangle.cut_cycles(
        simulate.cohort("gu-limps", size="smoke"), frames=16, paired=True
    )
    training, new = cycles.where(subject=["1", "2", "3"]), cycles.where(subject="4")
    ridge = models.load(models.save(disentangle.RidgeGenerator().fit(training), tmp_path))
    (drawn,) = ridge.walks(new).values()
    guesses = (drawn, points_of(training).mean(axis=0))
    ours, mean = (error_m(guess, points_of(new)) for guess in guesses)
    assert ours < 0.9 * mean
