"""The tests that need a real GPU. `make test-gpu` runs them; every other test is kept off it."""

import warnings
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
import torch

from gaitbook.run.trials import networks_in
from gaitnb import GaitnbError, evaluation, models
from gaitnb.models import devices
from scripts.benchmark.gpu import is_a_real_card
from tests.models.every_method import METHODS, NETWORKS, answers, fitted

GPU = devices.found_devices()[0]
pytestmark = pytest.mark.skipif(GPU == "cpu", reason="needs a GPU, and `make test-gpu`")
needs_cuda = pytest.mark.skipif(not is_a_real_card(), reason="needs a real NVIDIA card")


def answers_after_three_epochs(name):
    examples, method = METHODS[name]
    method = deepcopy(method).set_params(device=GPU)
    for network in networks_in(method):
        network.schedule = replace(network.schedule, epochs=3, one_cycle=True)
    target = {"target": examples()} if "dann" in name else {}
    return answers(method.fit(examples(), **target), examples())


@pytest.mark.parametrize("name", NETWORKS)
def test_a_network_trained_on_a_gpu_answers_alike_on_the_cpu(name, tmp_path):
    method, examples = fitted(name, device=GPU)
    there = answers(method, examples)
    here = answers(models.load(models.save(method, tmp_path), device="cpu"), examples)
    if there.dtype.kind == "f":
        np.testing.assert_allclose(here, there, atol=0.05)
    else:  # labels, or for phases a digit per frame
        parts = [np.array([list(a) for a in x]) if "phase" in name else x for x in (here, there)]
        assert np.mean(parts[0] == parts[1]) > 0.9


@pytest.mark.skipif(GPU != "cuda", reason="only CUDA promises this")
@pytest.mark.parametrize("name", NETWORKS)
def test_two_fits_with_one_seed_agree(name):
    first, second = (answers_after_three_epochs(name) for _ in range(2))
    np.testing.assert_array_equal(first, second)


@needs_cuda
def test_fit_after_fit_takes_no_more_of_the_card():
    reserved = []
    for _ in range(6):
        fitted("cross_subject: proposed", device="cuda")
        reserved.append(torch.cuda.memory_reserved())
    assert reserved[-1] <= max(reserved[:3])


@needs_cuda
def test_a_loaded_lstm_has_its_weights_in_one_block(tmp_path):
    method, examples = fitted("cross_subject: lstm-xyz", device="cuda:0")
    loaded = models.load(models.save(method, tmp_path), device="cuda:0")
    weights = loaded.network_.lstm.parameters()
    assert len({weight.untyped_storage().data_ptr() for weight in weights}) == 1
    with warnings.catch_warnings(action="error"):
        np.testing.assert_array_equal(answers(loaded, examples), answers(method, examples))


@needs_cuda
def test_a_card_beyond_the_last_is_refused():
    with pytest.raises(GaitnbError, match="Choose from: cuda:0"):
        models.pick_device(f"cuda:{torch.cuda.device_count()}")


@needs_cuda
def test_folds_at_once_answer_as_they_do_in_turn():
    examples, method = METHODS["cross_subject: proposed"]
    folds = evaluation.leave_one_subject_out(examples())
    in_turn, at_once = (
        evaluation.evaluate({"proposed": method}, examples(), folds, jobs=jobs, cache=False)
        for jobs in (1, 2)
    )
    assert in_turn["loss"].equals(at_once["loss"])
