"""What ``gaitnb inspect`` says about a recording, as data and as text."""

import warnings
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.io import Recording, Signal
from gaitnb.io.bodies.points import distinct
from gaitnb.io.formats.video import brightness
from gaitnb.segment.measures import Gait, measure

FORMAT = 1
MOST_LINES = 12


def summarise(recording: Recording) -> dict[str, Any]:
    """The content of ``gaitnb inspect --json``. ``book/guide/your_data.md`` lists its keys."""
    signals = dict(recording.signals)
    kind, main = next(iter(signals.items()))
    if "markers" in signals:
        signals.pop("skeleton", None)  # it was built from the markers, not read
    if "video" in signals:
        signals["video"] = brightness(signals["video"])
    gait = measure(recording)
    channels: dict[str, Any] = {}
    for name, signal in signals.items():
        own = _channels(name, signal)
        prefix = f"{name}." if channels.keys() & own else ""
        channels |= {prefix + channel: facts for channel, facts in own.items()}
    return {
        "format": FORMAT,
        "kind": kind,
        **_frames(main),
        "signals": {name: _frames(signal) for name, signal in signals.items()},
        "channels": channels,
        "labelled_events": [asdict(event) for event in recording.events],
        "detected_events": [asdict(event) for event in gait.events],
        "parameters": _parameters(gait),
        "notes": [*recording.notes, *gait.notes],
    }


def _frames(signal: Signal) -> dict[str, Any]:
    times = signal.times() if signal.rate_hz else np.zeros(1)
    return {
        "rate_hz": signal.rate_hz,
        "n_frames": len(times),
        "start_s": round(signal.start_s, 6),
        "duration_s": round(float(times[-1] - times[0]), 6),
    }


def _channels(name: str, signal: Signal) -> dict[str, dict[str, Any]]:
    names = list(signal.channels or [name])
    if signal.values.ndim == 3:
        names = [f"{point}_{axis}" for point in names for axis in "xyz"]
    columns = signal.values.reshape(-1, len(names)).astype(float)
    units = [signal.unit] * len(names) if isinstance(signal.unit, str) else signal.unit
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # an empty channel
        facts = np.nanmean(columns, 0), np.nanstd(columns, 0), np.isnan(columns).mean(0)
    return {
        channel: {"unit": unit, "mean": _plain(mean), "sd": _plain(sd), "missing": _plain(missing)}
        for channel, unit, mean, sd, missing in zip(distinct(names), units, *facts, strict=True)
    }


def _plain(number: float) -> float | None:
    return float(f"{number:.6g}") if np.isfinite(number) else None


def _parameters(gait: Gait) -> dict[str, Any]:
    if gait.means.empty:
        return {}
    both = {name: _plain(value) for name, value in gait.means["both"].items()}
    by_side = gait.means.reindex(columns=["left", "right", "asymmetry"])
    sides = {side: {k: _plain(v) for k, v in by_side[side].dropna().items()} for side in by_side}
    return {"strides": len(gait.strides), **both, **sides}


def as_text(summary: dict[str, Any]) -> str:
    """A summary for a terminal. Long lists are cut; the JSON has everything."""
    lines = []
    for name, signal in summary["signals"].items():
        extent = "{n_frames:,} frames at {rate_hz:g} Hz, {duration_s:.2f} s from {start_s:g} s"
        lines.append(f"{name}: {extent.format(**signal) if signal['rate_hz'] else 'one image'}")
    channels = pd.DataFrame(summary["channels"]).T.infer_objects()
    lines += ["", f"Channels: {len(channels)}", _table(channels)]
    for which in ("labelled", "detected"):
        events = pd.DataFrame(summary[f"{which}_events"])
        lines += ["", f"{which.title()} events: {len(events)}"]
        if len(events):
            lines.append(_table(events.fillna("unknown"), index=False))
    parameters = summary["parameters"]
    if parameters:
        both = {k: v for k, v in parameters.items() if k != "strides" and not isinstance(v, dict)}
        sides = {
            side: parameters[side] for side in ("left", "right", "asymmetry") if parameters[side]
        }
        table = pd.DataFrame({"both": both, **sides}, dtype=float)
        lines += ["", f"Gait parameters. Strides: {parameters['strides']}", _table(table)]
    if summary["notes"]:
        lines += ["", "Notes", *(f"- {note}" for note in summary["notes"])]
    return "\n".join(lines)


def _table(table: pd.DataFrame, *, index: bool = True) -> str:
    text = table.head(MOST_LINES).to_string(index=index, na_rep="", float_format="{:.4g}".format)
    more = len(table) - MOST_LINES
    if more > 0:
        return f"{text}\n... and {more} more; --json lists all"
    return text
