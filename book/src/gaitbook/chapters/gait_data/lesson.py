"""The first chapter's bookkeeping: which walk it works on, and its figures as rows and tables."""

import re
from collections.abc import Iterator
from contextlib import suppress

from gaitbook import viz
from gaitbook.chapters.gait_data.clinic.reference import reference_for
from gaitbook.chapters.gait_data.clinic.study import show_study
from gaitbook.chapters.gait_data.clinic.walk import show_walk
from gaitbook.chapters.gait_data.event_tables import event_rows as event_rows
from gaitbook.chapters.gait_data.event_tables import event_table
from gaitbook.run.runs import Run
from gaitnb import segment, simulate
from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.segment.motion import Body
from gaitnb.segment.muscles import LEAST_EMG_HZ

STAND_IN = "a simulated walker"
MUSCLES = {"tibialis anterior": r"^(?!.*post).*(tib|\bta\b)", "gastrocnemius": "gast"}


def has_feet(recording: Recording) -> bool:
    """Whether events can be looked for in it."""
    with suppress(GaitnbError):
        body = Body(recording)
        body.first_of("pelvis"), body.heel("left"), body.heel("right")
        return True
    return False


def ankle_muscles(recording: Recording) -> Iterator[tuple[str, str, str]]:
    """The muscle, side and name of each raw EMG channel that says it is one of ``MUSCLES``."""
    if "emg" in recording and (recording["emg"].rate_hz or 0) >= LEAST_EMG_HZ:
        for muscle, spelling in MUSCLES.items():
            for channel in recording["emg"].channels:
                words = re.sub(r"(?<=[a-z])(?=[A-Z])|^[LR](?!T\b)(?=[A-Z])|_", r"\g<0> ", channel)
                words = words.replace("_", " ").lower()
                side = re.search(r"\b(?:(l)(?:eft|t)?|r(?:ight|t)?)\b", words)
                if side and re.search(spelling, words):
                    yield muscle, "left" if side[1] else "right", channel


def has_strides(recording: Recording) -> bool:
    """Whether it shows the legs through at least one whole, straight cycle."""
    with suppress(GaitnbError):
        return bool(segment.find_cycles(recording)) and bool(segment.joint_angles(recording))
    return False


def walk_to_study(data: Dataset) -> tuple[Recording, str]:
    """The first recording with strides, or else a simulated one; and the words for its source."""
    for about, recording in zip(data.index.itertuples(), data.recordings, strict=True):
        if has_strides(recording):
            which = f", person {about.subject}, {about.label}" if len(data) > 1 else ""
            return recording, data.source + which
    return simulate.cohort("schreiber", size="smoke")[0], STAND_IN


def show_report(run: Run) -> None:
    """The report on the run's one walk, or on its study. Its figures join the run's results."""
    reference = reference_for(getattr(run.parameters, "reference", None))
    (show_study if run.file is None else show_walk)(run, reference)
    if run.file is None and len(table := event_table(run.results, method="sole-roll")):
        viz.say("## A check of the events")
        viz.show(
            table.droplevel(0),
            "Our detector against the events that came with the recordings. Bias is the median "
            "error with its sign; the last two columns are errors without it.",
            source=run.data.source,
        )
