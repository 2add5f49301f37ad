"""What each chapter offers: its data, its methods and the size of each profile."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from gaitnb.errors import unknown
from gaitnb.files import shipped
from gaitnb.models.disentangle.cycles import LEGS
from gaitnb.models.skeleton_pressure import LEGS_AND_SPINE


@dataclass(frozen=True, kw_only=True)
class Profile:
    """How much work a run does.

    Attributes
    ----------
    epochs
        For each stage of training that the chapter names.
    folds, variant_folds
        How many folds are scored by the main methods and by their variants; ``None`` is
        all. With no variant folds, ``methods="all"`` leaves the variants out.
    leaves_out
        Methods that ``methods="all"`` has no time for.
    trials
        How many recordings to keep of each person and label; ``None`` is all of them.
    cohort_size, seeds, sizes
        The size of the simulated cohort, how many seeds each fold is run with, and any other
        numbers that the chapter names.
    heavy
        Whether a training step is large enough for ``auto`` to take a Mac's GPU.
    """

    epochs: Mapping[str, int]
    learning_rate: float = 1e-3
    patience: int | None = None
    folds: int | None = None
    variant_folds: int | None = None
    leaves_out: tuple[str, ...] = ()
    trials: int | None = None
    cohort_size: str = "full"
    seeds: int = 1
    sizes: Mapping[str, Any] = field(default_factory=dict)
    heavy: bool = False


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """A chapter as a report.

    ``dataset`` is its real data and ``cohort`` the simulator's stand-in for that. ``limps`` is a
    cohort with the same sensors and six large gaits; ``auto`` takes its ``fallback`` if the real
    data is not there. Its methods are listed in ``data/methods.yml``, and need its ``signals``
    unless they say otherwise. A chapter that trains on skeletons names the ``joints`` that it
    needs, and ``skeleton_hz`` if its networks count frames.

    One that ``takes_file`` has the parameter ``file``. One with ``tasks`` has the parameter
    ``task``, and a real data set for each. ``fold_scores`` is a key of ``designs.DESIGNS``.
    One that ``transfers`` has the parameter ``train_on``, and reads its ``file`` beside the data.
    One that ``retargets`` does so too, and moves the data's gaits on to that body.
    Every chapter takes the same parameters, and those that are ``idle`` change nothing in it.
    One that ``measures`` walks, and scores no model, has the parameter ``reference``. One that
    ``audits`` its data deals with repeated recordings itself, so loading does not warn of them.

    For a reader's notebook, ``typed`` is its path as they gave it, and ``preset`` holds the values
    in its parameters cell. The ``own_`` fields are what it declares in place of ``data/``.
    """

    name: str
    file: str
    dataset: str
    cohort: str
    profiles: Mapping[str, Profile]
    signals: tuple[str, ...] = ("skeleton",)
    limps: str | None = None
    fallback: str = "simulated"
    joints: tuple[str, ...] = ()
    skeleton_hz: float | None = None
    takes_file: bool = False
    transfers: bool = False
    retargets: bool = False
    tasks: Mapping[str, str] = field(default_factory=dict)
    fold_scores: str = "one person"
    idle: tuple[str, ...] = ()
    measures: bool = False
    audits: bool = False
    typed: str = ""
    preset: Mapping[str, Any] = field(default_factory=dict)
    own_parameters: Mapping[str, Any] = field(default_factory=dict)
    own_methods: Mapping[str, Mapping[str, Any]] | None = None
    own_words: Mapping[str, Any] | None = None

    @property
    def words(self) -> Mapping[str, Any]:
        """What its report says, as ``data/reports.yml`` explains."""
        return _shipped("reports.yml")[self.name] if self.own_words is None else self.own_words

    @property
    def _listed(self) -> Mapping[str, Mapping[str, Any]]:
        if self.own_methods is not None:
            return self.own_methods
        entries = _shipped("methods.yml")[self.name]
        return {name: {"is": e} if isinstance(e, str) else e for name, e in entries.items()}

    @property
    def notebook(self) -> Path:
        return shipped("book", f"{self.file}.ipynb")

    @property
    def cohorts(self) -> dict[str, str]:
        """The simulator's cohort for each value of ``dataset`` that means one."""
        return {"simulated": self.cohort} | ({"simulated-limps": self.limps} if self.limps else {})

    @property
    def needs(self) -> dict[str, tuple[str, ...]]:
        """The signals, or the columns of the index, that each method or variant needs."""
        return {name: tuple(e.get("needs", self.signals)) for name, e in self._listed.items()}

    @property
    def variants(self) -> dict[str, tuple[str, ...]]:
        listed = self._listed
        return {name: needs for name, needs in self.needs.items() if listed[name].get("variant")}

    @property
    def methods(self) -> dict[str, tuple[str, ...]]:
        return {name: needs for name, needs in self.needs.items() if name not in self.variants}

    @property
    def descriptions(self) -> dict[str, str]:
        return {name: entry["is"] for name, entry in self._listed.items()}


@cache
def _shipped(file: str) -> dict[str, Any]:
    return yaml.safe_load(shipped("data", file).read_bytes())


GAIT_DATA = Chapter(
    name="gait_data",
    file="01_gait_data",
    dataset="schreiber",
    cohort="schreiber",
    signals=(),
    profiles={"smoke": Profile(epochs={}, folds=2, cohort_size="smoke")}
    | dict.fromkeys(("quick", "full", "paper"), Profile(epochs={})),
    takes_file=True,
    measures=True,
    idle=("protocol", "epochs", "seed", "device", "jobs"),
)

HONEST_EVALUATION = Chapter(
    name="honest_evaluation",
    file="02_honest_evaluation",
    idle=("epochs", "device"),
    dataset="jun-azure",
    cohort="jun",
    joints=("pelvis", *LEGS),
    skeleton_hz=30.0,
    profiles={
        "smoke": Profile(epochs={}, trials=2, cohort_size="smoke", sizes={"candidates": 3}),
        "quick": Profile(epochs={}, trials=8, cohort_size="quick", sizes={"candidates": 16}),
        **dict.fromkeys(("full", "paper"), Profile(epochs={}, sizes={"candidates": 32})),
    },
)

SKELETON_PRESSURE = Chapter(
    name="skeleton_pressure",
    file="03_skeleton_pressure",
    dataset="jun-azure",
    cohort="jun",
    joints=LEGS_AND_SPINE,
    skeleton_hz=30.0,
    profiles={
        "smoke": Profile(
            epochs={"skeleton": 2, "pressure": 1, "together": 1, "fusion": 1},
            folds=2,
            variant_folds=1,
            trials=1,
            cohort_size="smoke",
        ),
        "quick": Profile(
            epochs={"skeleton": 25, "pressure": 3, "together": 12, "fusion": 4},
            folds=4,
            variant_folds=0,
            leaves_out=("hybrid-0step", "hybrid-1step"),
        ),
        "full": Profile(
            epochs={"skeleton": 30, "pressure": 12, "together": 30, "fusion": 8}, variant_folds=3
        ),
        "paper": Profile(
            epochs={"skeleton": 200, "pressure": 200, "together": 200, "fusion": 200},
            learning_rate=1e-4,
            patience=30,
        ),
    },
)

ANOMALOUS_FEATURES = Chapter(
    name="anomalous_features",
    file="04_anomalous_features",
    dataset="jun-azure",
    cohort="jeon",
    joints=("pelvis", *LEGS),
    fold_scores="a quarter of the people",
    profiles={  # an epoch is 20 steps
        "smoke": Profile(
            epochs={"vae": 1, "classifier": 1, "nguyen": 1},
            folds=1,
            trials=1,
            cohort_size="smoke",
            sizes={"hidden": 8},
        ),
        "quick": Profile(
            epochs={"vae": 15, "classifier": 25, "nguyen": 15},
            learning_rate=2e-3,
            folds=2,
            variant_folds=0,
            trials=8,
            cohort_size="quick",
            sizes={"hidden": 64},
        ),
        "full": Profile(
            epochs={"vae": 75, "classifier": 100, "nguyen": 100},
            learning_rate=5e-4,
            sizes={"hidden": 128},
        ),
        "paper": Profile(
            epochs=dict.fromkeys(("vae", "classifier", "nguyen"), 5000),
            learning_rate=5e-4,
            sizes={"hidden": 128},
        ),
    },
)


def _gu_profiles(
    *, shown: int, quick: int, quick_folds: int, full: int, leaves_out: tuple[str, ...] = ()
) -> dict[str, Profile]:
    """An epoch is 20 steps. Only chapters that were copied out earlier ask for ``shown``."""
    small = {"frames": 32, "width": 0.5, "batch": 32}
    stages = ("shown", "network", "classifier", "tuning")
    return {
        "smoke": Profile(
            epochs=dict.fromkeys(stages, 1) | {"shown": 2},
            learning_rate=2e-3,
            folds=1,
            trials=2,
            cohort_size="smoke",
            sizes={"frames": 16, "width": 0.125, "batch": 8, "draws": 1, "sizes": 1},
        ),
        "quick": Profile(
            epochs={"shown": shown, "network": quick, "classifier": 15, "tuning": 3},
            learning_rate=2e-3,
            folds=quick_folds,
            variant_folds=0,
            leaves_out=leaves_out,
            trials=8,
            cohort_size="quick",
            sizes=small | {"draws": 0, "sizes": 0},
        ),
        "full": Profile(
            epochs={"shown": 25, "network": full, "classifier": 15, "tuning": 3},
            learning_rate=2e-3,
            variant_folds=4,
            sizes=small | {"draws": 2, "sizes": 3},
        ),
        "paper": Profile(
            epochs={"shown": 50, "network": 50, "classifier": 15, "tuning": 5},
            learning_rate=2e-3,
            seeds=5,
            sizes={"frames": 128, "width": 1.0, "batch": 64, "draws": 10, "sizes": 11},
            heavy=True,
        ),
    }


CROSS_SUBJECT = Chapter(
    name="cross_subject",
    file="05_cross_subject",
    idle=("protocol",),
    dataset="jun-azure",
    cohort="gu",
    limps="gu-limps",
    fallback="simulated-limps",
    joints=("pelvis", *LEGS),
    takes_file=True,
    retargets=True,
    profiles=_gu_profiles(
        shown=25, quick=25, quick_folds=4, full=25, leaves_out=("lstm-angle", "ccsa", "epi-fcr")
    ),
)

CROSS_MODAL = Chapter(
    name="cross_modal",
    file="06_cross_modal",
    idle=("protocol",),
    dataset="jun-azure",
    cohort="gu",
    limps="gu-limps",
    fallback="simulated-limps",
    joints=("pelvis", *LEGS),
    profiles=_gu_profiles(
        shown=20,
        quick=20,
        quick_folds=3,
        full=20,
        leaves_out=("lstm", "pattern-only", "ccsa", "epi-fcr", "cm-dm"),
    ),
)

IMU_POSITION = Chapter(
    name="imu_position",
    file="07_imu_position",
    dataset="dsads",
    cohort="mu",
    limps="mu-limps",
    fallback="simulated-limps",
    signals=("imu",),
    tasks={"pattern": "dsads", "phase": "voisard"},
    fold_scores="one position",
    profiles={  # an epoch is 20 steps
        "smoke": Profile(
            epochs={"pattern": 1, "phase": 1},
            folds=1,
            trials=1,
            cohort_size="smoke",
            sizes={"hidden": 4, "batch": {"pattern": 12, "phase": 6}, "mapped": 40},
        ),
        "quick": Profile(
            epochs={"pattern": 30, "phase": 8},
            folds=4,
            variant_folds=0,
            trials=12,
            cohort_size="quick",
            sizes={"hidden": 24, "batch": {"pattern": 36, "phase": 12}, "mapped": 300},
        ),
        "full": Profile(
            epochs={"pattern": 50, "phase": 20},
            variant_folds=1,
            sizes={
                "hidden": 48,
                "batch": {"pattern": 48, "phase": 12},
                "mapped": 400,
                "limps_seeds": 3,
            },
        ),
        "paper": Profile(
            epochs={"pattern": 500, "phase": 250},
            sizes={"hidden": 128, "batch": {"pattern": 96, "phase": 96}, "mapped": 800},
        ),
    },
)

PHONE_ANOMALY = Chapter(
    name="phone_anomaly",
    file="08_phone_anomaly",
    dataset="dsads",
    cohort="bonetto",
    signals=("imu",),
    fold_scores="a quarter of each person's walks",
    profiles={  # an epoch is 20 steps, and one simulated walk in `film_every` is filmed
        "smoke": Profile(
            epochs={"lstm": 1, "classifier": 1},
            folds=1,
            trials=4,
            cohort_size="smoke",
            sizes={"hidden": 16, "people": 1, "clip_s": 1.5},
        ),
        "quick": Profile(
            epochs={"lstm": 6, "classifier": 15},
            learning_rate=5e-3,
            folds=1,
            cohort_size="quick",
            sizes={"hidden": 16, "people": 1, "clip_s": 4},
        ),
        "full": Profile(
            epochs={"lstm": 20, "classifier": 50},
            learning_rate=5e-3,
            sizes={"hidden": 32, "clip_s": 6, "film_every": 5},
        ),
        "paper": Profile(
            epochs={"lstm": 294, "classifier": 177},
            learning_rate=1e-2,
            sizes={"hidden": 512, "peepholes": True, "clip_s": 6, "film_every": 1},
        ),
    },
)


def _benchmark_epochs(own: int, rivals: int, gru: int) -> dict[str, int]:
    """An epoch is 20 steps for ``bone-net``, and a pass over the walks for the others."""
    others = dict.fromkeys(("skeleton-cnn", "skeleton-inception", "st-gcn"), rivals)
    return {"bone-net": own, "skeleton-gru": gru, **others}


BENCHMARK = Chapter(
    name="benchmark",
    file="09_benchmark",
    dataset="jun-azure",
    cohort="jun",
    joints=LEGS_AND_SPINE,
    skeleton_hz=30.0,
    takes_file=True,
    transfers=True,
    profiles={  # the methods on cycles follow their own chapters' profiles
        "smoke": Profile(epochs=_benchmark_epochs(1, 1, 1), folds=1, trials=1, cohort_size="smoke"),
        "quick": Profile(
            epochs=_benchmark_epochs(20, 25, 25),
            folds=4,
            variant_folds=0,
            leaves_out=("nguyen", "agfv", "lstm-angle", "pattern-only", "ccsa", "epi-fcr"),
            trials=5,
            cohort_size="quick",
        ),
        "full": Profile(epochs=_benchmark_epochs(40, 25, 20), sizes={"own_seeds": 3}),
        "paper": Profile(epochs=_benchmark_epochs(40, 60, 60), seeds=3),
    },
)

PATIENTS = Chapter(
    name="patients",
    file="10_patients",
    dataset="gaitpdb",
    cohort="clinic",
    signals=("force",),
    fold_scores="a tenth of the people",
    audits=True,
    profiles={  # an epoch is 20 steps
        "smoke": Profile(epochs={"cnn": 1, "wide": 1}, folds=1, cohort_size="smoke"),
        "quick": Profile(epochs={"cnn": 10, "wide": 20}, variant_folds=0, cohort_size="quick"),
        **dict.fromkeys(("full", "paper"), Profile(epochs={"cnn": 20, "wide": 40})),
    },
)

CHAPTERS = {
    chapter.name: chapter
    for chapter in [
        GAIT_DATA,
        HONEST_EVALUATION,
        SKELETON_PRESSURE,
        ANOMALOUS_FEATURES,
        CROSS_SUBJECT,
        CROSS_MODAL,
        IMU_POSITION,
        PHONE_ANOMALY,
        BENCHMARK,
        PATIENTS,
    ]
}


def chapter_of(name: str) -> Chapter:
    """The chapter whose report is called ``name``."""
    if name not in CHAPTERS:
        raise unknown("chapter", name, CHAPTERS)
    return CHAPTERS[name]
