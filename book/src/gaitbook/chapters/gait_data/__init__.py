"""Chapter 1: recordings, their events and their cycles. ``clinic/`` writes the gait report."""

from gaitbook.run.declaring import Design, Profile, Request, declare
from gaitbook.run.headline import Figure, figure_of
from gaitnb.datasets import Dataset, load
from gaitnb.datasets.manifest import load_study
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import find_study
from gaitnb.evaluation import Results
from gaitnb.io import Recording

HEADINGS = {
    "found": "found (%)",
    "false": "false (%)",
    "median_error_s": "median error (s)",
    "speed_m_s": "speed (m/s)",
    "cadence_steps_min": "cadence (steps/min)",
}


def prepare(request: Request) -> Design:
    """The reader's file, if there is one, stands in the place of a data set."""
    data = request.file or request.load(read=_every_walk)
    return Design(data, len(data.subjects))


def _every_walk(name: str) -> Dataset:
    """A file that cannot be read stays in its study, so that the report can say why."""
    if name in registry():
        return load(name)
    return load_study(find_study(name), keep_unread=True)


def headline(results: Results) -> list[Figure]:
    """The events, the speed and the cadence, of both sides and all labels together."""
    rows = [row for row in results.content["results"] if row["metric"] in HEADINGS]
    return [
        figure_of(row, heading=HEADINGS[row["metric"]])
        for row in rows
        if "label" not in row and row.get("class") not in ("left", "right", "asymmetry")
    ]


CHAPTER = declare(
    "gait_data",
    data="schreiber",
    cohort="schreiber",
    prepare=prepare,
    headline=headline,
    parameters={"file": Recording, "reference": Dataset},
    defaults={"reference": "auto"},
    idle=["protocol", "epochs", "seed", "device", "jobs"],
    methods={
        "zeni": "The heel's and the toe's furthest points from the pelvis.",
        "heel-speed": "The moments at which the foot slows down and speeds up.",
        "sole-roll": "The same, for whichever part of the sole lands or leaves.",
    },
    profiles={"quick": Profile(epochs={})},
    title="Gait report",
    question="What do the strides measure, and how much do they differ?",
    baseline=None,
    limits=[
        "This is a measurement and no diagnosis. Only a clinician can say what a difference means.",
        "A few strides are a small sample. Events were detected by a rule that was checked "
        "mostly on healthy walking.",
    ],
)
