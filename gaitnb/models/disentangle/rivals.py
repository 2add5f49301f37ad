"""The methods that the paper compares with, and a linear one that it does not."""

from copy import deepcopy
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
import torch
from sklearn.svm import SVC
from torch import Tensor, nn
from torch.func import functional_call
from torch.nn.functional import cross_entropy

from gaitnb.datasets import Dataset
from gaitnb.errors import unknown
from gaitnb.models.base import STEPS_PER_EPOCH, Step
from gaitnb.models.disentangle.base import CycleClassifier
from gaitnb.models.disentangle.cycles import examples_of, form_of
from gaitnb.models.disentangle.inputs import stacked
from gaitnb.models.disentangle.losses import semantic_alignment
from gaitnb.models.disentangle.networks import SLOPE, CycleLSTM, code_size, head, pattern_encoder
from gaitnb.models.linear import OnFeatures, fitted_pipeline, linear_model
from gaitnb.models.method import classes_of


@dataclass(kw_only=True, eq=False)
class FlatClassifier(OnFeatures):
    """A cycle as one standardised vector, for an untuned ``linear`` model or an RBF ``svm``."""

    signal: str = "clean"
    model: str = "linear"

    examples_of = examples_of
    gives_probabilities = False

    def features(self, data: Dataset) -> np.ndarray:
        return stacked(data, self.signal).reshape(len(data), -1)

    def _fitted_pipeline(self, data: Dataset) -> Any:
        models = {"linear": linear_model(numeric=False), "svm": SVC()}
        if self.model not in models:
            raise unknown("model", self.model, models)
        self.classes_ = classes_of(data)
        pipeline = fitted_pipeline(models[self.model], self.features(data), data)
        self.form_ = form_of(data, self.signal)
        return pipeline


@dataclass(kw_only=True, eq=False)
class LSTMClassifier(CycleClassifier):
    """The paper's LSTM-xyz, or with ``signal="angles"`` its LSTM-angle."""

    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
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

    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        network = _encoder_and_head(cycles, len(self.classes_), self.width)
        draw = self._groups_of_four(data)

        def step() -> Tensor:
            rows = draw()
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

    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        shared = _encoder_and_head(cycles, len(self.classes_), self.width)
        people = [(data.index["subject"] == person).to_numpy() for person in data.subjects]
        own = [self._tensor(np.flatnonzero(mask)) for mask in people]
        others = [self._tensor(np.flatnonzero(~mask)) for mask in people]
        specialists = nn.ModuleList(deepcopy(shared) for _ in people)
        random = head(64, len(self.classes_)).requires_grad_(False)
        steps = count()
        waiting = self.warm_up * self.schedule.epochs * STEPS_PER_EPOCH

        def step() -> Tensor:
            # The shared network learns from everyone but the first specialist's person.
            now = next(steps)
            turns = [(2 * now + i) % len(people) for i in (0, 1)]
            rows = self._any_rows(others[turns[0]] if len(people) > 1 else None)
            features = shared[0](cycles[rows])
            labels = self.targets_[rows]
            loss = cross_entropy(shared[1](features), labels)

            # Each specialist learns from their own person.
            for person in turns:
                theirs = self._any_rows(own[person], share=0.25)
                own_scores = specialists[person](cycles[theirs])
                loss = loss + cross_entropy(own_scores, self.targets_[theirs])

            # The three episodes: F, C and R.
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
                episodic = sum(cross_entropy(scores, labels) for scores in episodes)
                loss = loss + self.episodes * episodic
            return loss

        return nn.ModuleDict({"shared": shared, "specialists": specialists, "random": random}), step

    def _scores(self, data: Dataset) -> Tensor:
        return self.network_["shared"](self._scaled(data))
