"""This chapter's methods, in the order of its tables."""

from gaitbook.run.chapter import Entry
from gaitnb import models
from gaitnb.models import rivals

RECIPE = {
    "learning_rate": 5e-3,
    "one_cycle": True,
    "batch_size": 32,
    "optimiser": "adamw",
    "l2": 0.05,
}
METHODS: dict[str, str | Entry] = {
    "commonest": Entry(
        "Sees nothing, and always gives the commonest label.", make=lambda run: models.NoSignal()
    ),
    "mean": "Sees nothing, and always gives the training people's mean.",
    "linear": Entry(
        "Logistic or ridge regression on each channel's mean curve and statistics.",
        make=lambda run: models.LinearBaseline(sensor="imu"),
    ),
    "minirocket": Entry(
        "Ridge regression on fixed convolutions of the channels.",
        make=lambda run: rivals.MiniRocket(sensor="imu"),
    ),
    "cnn": Entry(
        "A small CNN on each example.",
        make=lambda run: models.SignalNet(**run.settings("cnn", **RECIPE)),
    ),
    "chosen": Entry(
        "Whichever of those that read the signal does best within the training people.", always=True
    ),
}
