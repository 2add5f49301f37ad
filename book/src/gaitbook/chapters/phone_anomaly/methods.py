"""This chapter's methods, in the order of its tables."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from gaitbook.run.chapter import Entry
from gaitnb.models import phone_anomaly as nets

if TYPE_CHECKING:
    from gaitbook.run.runs import Run
    from gaitnb.datasets import Dataset
    from gaitnb.models import Method


def settings(run: Run, stage: str) -> dict[str, Any]:
    """Arguments for the ``lstm`` or the ``classifier``. Only the paper's own LSTM gets its SGD."""
    sizes = run.profile.sizes
    shared = run.settings(stage, batch_size=16, l2=0, clip_norm=5, halvings=2)
    peepholes = sizes.get("peepholes", False)
    if peepholes:
        from gaitnb.models.phone_anomaly.methods import paper_schedule

        shared["schedule"] = replace(paper_schedule(), epochs=shared["schedule"].epochs)
    return shared | ({"hidden": sizes["hidden"], "peepholes": peepholes} if stage == "lstm" else {})


def cycles(run: Run) -> Dataset:
    return nets.phone_cycles(run.data)


def seq2seq_cnn(run: Run) -> Method:
    autoencoder = nets.CycleAutoencoder(**settings(run, "lstm"))
    return nets.Seq2SeqCNN(autoencoder=autoencoder, **settings(run, "classifier"))


def prediction_error(run: Run) -> Method:
    predictor = nets.NextSample(**settings(run, "lstm"))
    return nets.PredictionError(predictor=predictor, **settings(run, "classifier"))


METHODS: dict[str, str | Entry] = {
    "svm": Entry(
        "The paper's baseline: a support vector machine on the whole cycle.",
        make=lambda run: nets.CycleSVM(),
        examples=cycles,
    ),
    "seq2seq-cnn": Entry(
        "The paper's method: a CNN on the state of an LSTM autoencoder.",
        make=seq2seq_cnn,
        is_slow=True,
        examples=cycles,
    ),
    "prediction-error": Entry(
        "The paper's first attempt. An LSTM guesses each next sample, and an SVM reads the "
        "size and spread of its errors.",
        make=prediction_error,
        examples=cycles,
    ),
    "one-class": Entry(
        "Ours, and the only one that needs no anomalous walk: the distance to the five "
        "nearest normal cycles, with a threshold that lets 5% of normal ones raise an alarm.",
        make=lambda run: nets.NearestNormal(),
        examples=cycles,
    ),
}
