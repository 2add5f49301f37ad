"""The methods that the paper compares with, and a linear one that it does not."""

from copy import deepcopy
from dataclasses import dataclass
from itertools import count
from typing import Self

import numpy as np
import torch
from sklearn.base import BaseEstimator
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from torch import Tensor, nn
from torch.func import functional_call
from torch.nn.functional import cross_entropy

from gaitnb.datasets import Dataset
from gaitnb.errors import unknown
from gaitnb.models.base import STEPS_PER_EPOCH, Step
from gaitnb.models.disentangle.base import CycleClassifier
from gaitnb.models.disentangle.cycles import examples_of, form_of
from gaitnb.models.disentangle.inputs import Groups, stacked
from gaitnb.models.disentangle.losses import semantic_alignment
from gaitnb.models.disentangle.networks import SLOPE, CycleLSTM, code_size, head, pattern_encoder
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import also_for_one, classes_of


class FlatClassifier(BaseEstimator):
    """A cycle as one standardised vector, for an untuned ``linear`` model or an RBF ``svm``."""

    examples_of = examples_of

    def __init__(self, *, signal: str = "clean", model: str = "linear") -> None:
        self.signal, self.model = signal, model

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """Fit the scaler and the model on ``data`` alone."""
        models = {"linear": LogisticRegression(max_iter=2000), "svm": SVC()}
        if self.model not in models:
            raise unknown("model", self.model, models)
        self.classes_, pipeline = (
            classes_of(data),
            make_pipeline(StandardScaler(), models[self.model]),
        )
        self.pipeline_ = pipeline.fit(
            stacked(data, self.signal).reshape(len(data), -1), data.labels
        )
        self.form_ = form_of(data, self.signal)
        if self.model == "linear":
            self.n_parameters_ = pipeline[-1].coef_.size + pipeline[-1].intercept_.size
        return self

    @also_for_one
    def predict(self, data: Dataset) -> np.ndarray:
        """A pattern for each cycle."""
        return self.pipeline_.predict(stacked(data, self.signal).reshape(len(data), -1))


@dataclass(kw_only=True, eq=False)
class LSTMClassifier(CycleClassifier):
    """The paper's LSTM-xyz, or with ``signal="angles"`` its LSTM-angle."""

    def _prepare(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        network = CycleLSTM(cycles.shape[1], len(self.classes_), self.width)

        def step() -> Tensor:
            rows = self._any_rows()
            return cross_entropy(network(cycles[rows]), self.targets_[rows])

        return network, step


def _encoder_and_head(cycles: Tensor, classes: int, width: float) -> nn.Sequential:
    """The pattern encoder with an embedding of 64 numbers, then the classifier."""
    embedding = [
        nn.Flatten(),
        nn.Linear(code_size(cycles.shape[2], width), 64),
        nn.LeakyReLU(SLOPE),
    ]
    return nn.Sequential(
        nn.Sequential(pattern_encoder(cycles.shape[1], width), *embedding), head(64, classes)
    )


@dataclass(kw_only=True, eq=False)
class CCSA(CycleClassifier):
    """Classification and contrastive semantic alignment (Motiian et al., ICCV 2017).

    Each person is a domain. ``alignment`` is the contrastive loss's share of the total.
    """

    alignment: float = 0.25

    def _prepare(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        network = _encoder_and_head(cycles, len(self.classes_), self.width)
        groups = Groups(data, self.device_)

        def step() -> Tensor:
            rows = groups.draw(self.schedule.batch_size // 4 or 1)
            codes = network[0](cycles[rows.flatten()])
            wrong = cross_entropy(network[1](codes), self.targets_[rows.flatten()])
            apart = semantic_alignment(codes.reshape(*rows.shape, -1, 1))
            return (1 - self.alignment) * wrong + self.alignment * apart

        return network, step


@dataclass(kw_only=True, eq=False)
class EpiFCR(CycleClassifier):
    """Episodic training for domain generalisation (Li et al., ICCV 2019).

    Beside the shared network, each training person gets a specialist that sees only them. After a
    warm-up, the shared halves must also work with partners that do not suit the data: the
    features (F) with another person's classifier, the classifier (C) with another person's
    features, and the features with a classifier that stays random (R). Partners never learn from
    these episodes. Two specialists take their turn in each step.
    """

    episodes: float = 0.5  # the weight of each of the three
    warm_up: float = 0.3  # the share of the steps without them

    def _prepare(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        shared = _encoder_and_head(cycles, len(self.classes_), self.width)
        people = [(data.index["subject"] == person).to_numpy() for person in data.subjects]
        own, others = (
            [torch.as_tensor(np.flatnonzero(mask), device=self.device_) for mask in masks]
            for masks in (people, [~mask for mask in people])
        )
        specialists = nn.ModuleList(deepcopy(shared) for _ in people)
        random = head(64, len(self.classes_)).requires_grad_(False)
        steps, waiting = count(), self.warm_up * self.schedule.epochs * STEPS_PER_EPOCH

        def step() -> Tensor:
            now = next(steps)
            turns = [(2 * now + i) % len(people) for i in (0, 1)]
            rows = self._any_rows(others[turns[0]] if len(people) > 1 else None)
            features, labels = shared[0](cycles[rows]), self.targets_[rows]
            loss = cross_entropy(shared[1](features), labels)
            for person in turns:
                theirs = self._any_rows(own[person], share=0.25)
                loss = loss + cross_entropy(
                    specialists[person](cycles[theirs]), self.targets_[theirs]
                )
            if now >= waiting:
                encoder, classifier = specialists[turns[0]].children()
                frozen = {name: weight.detach() for name, weight in classifier.named_parameters()}
                with torch.no_grad():
                    foreign = encoder(cycles[rows])
                episodes = (
                    functional_call(classifier, frozen, features),
                    shared[1](foreign),
                    random(features),
                )
                loss = loss + self.episodes * sum(
                    cross_entropy(scores, labels) for scores in episodes
                )
            return loss

        return nn.ModuleDict({"shared": shared, "specialists": specialists, "random": random}), step

    def _scores(self, data: Dataset) -> Tensor:
        return self.network_["shared"](self.scale_(data))
