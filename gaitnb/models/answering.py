"""Ask a trained method about new files, and give a reason wherever it cannot answer."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import Any

import pandas as pd

from gaitnb.datasets import Dataset
from gaitnb.datasets.drafting import is_one_recording, recordings_in
from gaitnb.datasets.manifest import lists_files, load_unlabelled, manifest_in
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.io.detect import read_with
from gaitnb.io.options import Reading, is_guess
from gaitnb.io.recording import Guess
from gaitnb.models.method import gives_probabilities, methods_in
from gaitnb.progress import progress_bar

HOW_IT_WAS_READ = ("cycle", "rate_hz", "units", "up")
SIMULATED = "The model was trained on simulated walkers, so it says nothing about real people."


def remember_reading(method: Any, data: Dataset) -> None:
    """Keep the options that all of a study's files needed, since a new file will need them too."""
    columns = [name for name in HOW_IT_WAS_READ if name in data.index]
    shared = {name: set(data.index[name].str.lower()) for name in columns}
    method.reading_ = {
        name: own.pop() for name, own in shared.items() if len(own) == 1 and all(own)
    }


def answers_for(method: Any, place: str | Path, **options: Any) -> pd.DataFrame:
    """A row for each recording: its ``answer`` and any probabilities, or the ``reason`` for none.

    Parameters
    ----------
    method
        Any of the book's, fitted or loaded.
    place
        A file, or a folder with or without a manifest.
    options
        As for ``gaitnb.read``. They overrule a manifest's.

    Examples
    --------
    >>> from gaitnb import datasets, models
    >>> baseline = models.LinearBaseline().fit(datasets.load("data/samples"))
    >>> models.answers_for(baseline, "data/samples")["answer"].tolist()[:2]
    ['normal', 'steppage']
    """
    if not hasattr(method, "predict"):
        raise GaitnbError(
            f"A {type(method).__name__} gives no answers. Give a classifier's folder."
        )

    Reading.with_options(**options)  # a mistake in these is no fault of any file
    place = Path(place).expanduser()
    usual = getattr(method, "reading_", {})
    given = {name: value for name, value in options.items() if value}
    if not place.exists():
        raise GaitnbError(f"{place} does not exist. Give a recording, or a folder of them.")

    manifest = manifest_in(place)
    if manifest and (place.is_dir() or lists_files(manifest)):
        data = load_unlabelled(manifest, {k: v for k, v in usual.items() if k == "cycle"}, given)
        rows = data.index[["file", "subject"]].to_dict("records")
        recordings = data.recordings
    else:
        is_one = place.is_file() or is_one_recording(place)
        if is_one:
            paths = {place.name: place}
        else:
            paths = {p.as_posix(): place / p for p in recordings_in(place)}
        rows = [{"file": name} for name in paths]
        recordings = [_read(path, given, usual) for path in paths.values()]

    answers = [
        _answer(method, r) for r in progress_bar(recordings, "Answering", unit="file", delay=2)
    ]
    columns = [
        "answer",
        *(f"p: {label}" for label in getattr(method, "classes_", ())),
        "reason",
        "notes",
    ]
    table = pd.DataFrame(answers).reindex(columns=columns)
    unused = [name for name in columns[1:-2] if table[name].isna().all()]
    return pd.concat([pd.DataFrame(rows), table.drop(columns=unused)], axis=1)


def _read(path: Path, given: Mapping[str, Any], usual: Mapping[str, Any]) -> Recording:
    """As the study's files were read; but a rate or a unit that the file names comes first."""
    borrowed = {name: value for name, value in usual.items() if name not in given}
    reason = ""
    for options in _ways_to_read(borrowed):
        try:
            reading = Reading.with_options(**options, **given)
            recording = read_with(path, reading)
        except GaitnbError as error:
            reason = str(error)
            continue
        if "units" in options and "units" in reading.overruled:
            continue
        if options:
            listed = ", ".join(f"{name} {value}" for name, value in options.items())
            note = Guess(f"Read as the study was, with {listed}. If that is wrong, say so.")
            recording = replace(recording, notes=(*recording.notes, note))
        return recording
    return Recording({}, notes=(reason,))


def _ways_to_read(usual: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """With all of the study's units and then ever fewer; first without its rate, then with it."""
    units = re.findall(r"[^\s,;]+", usual.get("units", ""))
    others = {name: value for name, value in usual.items() if name not in ("units", "rate_hz")}
    for rate in ({}, {"rate_hz": usual["rate_hz"]}) if "rate_hz" in usual else ({},):
        for count in range(len(units), -1, -1):
            for kept in combinations(units, count):
                yield others | rate | ({"units": ",".join(kept)} if kept else {})


def is_simulated(method: Any) -> bool:
    """Whether a method, or one inside it, is known to have been trained on simulated walkers."""
    trainings = [getattr(part, "training_", None) for part in methods_in(method)]
    return any(training.simulated for training in trainings if training)


def _answer(method: Any, recording: Recording) -> dict[str, Any]:
    """One recording's row of the table: its answer and probabilities, or the reason for none."""
    if not recording.signals:
        return {"reason": " ".join(recording.notes)}
    notes = list(filter(is_guess, recording.notes))
    if is_simulated(method):
        notes.append(SIMULATED)

    try:
        row = {"answer": method.predict(recording)[0].item()}
        if gives_probabilities(method):
            shares = zip(method.classes_, method.predict_proba(recording)[0], strict=True)
            row |= {f"p: {label}": float(share) for label, share in shares}
        if getattr(method, "familiarity_", None) and method.unfamiliar(Dataset.of([recording]))[0]:
            notes.append("It is unlike the walks of training, so this answer means little.")
    except GaitnbError as error:
        return {"reason": str(error)}
    return row | {"notes": " ".join(notes)}
