"""What ``gaitnb inspect`` says about a recording, as data and as text."""

import warnings
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Recording, Signal
from gaitnb.io.points import distinct
from gaitnb.io.video import brightness
from gaitnb.segment import detect_contacts, detect_events, find_cycles, gait_parameters
from gaitnb.segment.contacts import unbroken_strides
from gaitnb.segment.inertial import ACC, GYR

FORMAT = 1
MOST_LINES = 12
LIMB_RAD_S = 1.5  # a walking trunk turns at about a third of this on average


def summarise(recording: Recording) -> dict[str, Any]:
    """The content of ``gaitnb inspect --json``. ``book/guide/your_data.md`` lists its keys."""
    signals = dict(recording.signals)
    kind, main = next(iter(signals.items()))
    if "markers" in signals:
        signals.pop("skeleton", None)  # it was built from the markers, not read
    if "video" in signals:
        signals["video"] = brightness(signals["video"])
    detected, parameters, notes = _gait(recording, kind)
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
        "detected_events": [asdict(event) for event in detected],
        "parameters": parameters,
        "notes": [*recording.notes, *notes],
    }


def _gait(recording: Recording, kind: str) -> tuple[tuple[Event, ...], dict[str, Any], list[str]]:
    """The detected events, the gait parameters, and notes on both."""
    try:
        if kind in ("markers", "skeleton"):
            events = detect_events(recording)
            parameters = _parameters(recording, events)
            none = "There is no whole, straight stride, and so no gait parameters."
            return events, parameters, [] if parameters else [none]
        if "imu" in recording and set(ACC) <= set(recording["imu"].channels):
            events = detect_contacts(recording)
            if not events:
                return (), {}, ["No walking was found in `imu`."]
            found = "Events were found as if `imu` were on the waist or chest, and have no side."
            if _swings(recording["imu"], events):
                return events, {}, [found, "It turns as fast as a limb does, so distrust them."]
            return events, _rhythm(events), [found]
    except GaitnbError as error:
        return (), {}, [f"No events were looked for. {error}"]
    return (
        (),
        {},
        ["No events were looked for: that needs markers, a skeleton or an accelerometer."],
    )


def _swings(imu: Signal, events: tuple[Event, ...]) -> bool:
    if not set(GYR) <= set(imu.channels) or "counts" in imu.select(GYR).unit:
        return False
    spin = np.linalg.norm(np.nan_to_num(imu.select(GYR).values), axis=1)
    around = np.add.outer([event.time_s for event in events], np.linspace(0, 0.5, 6))
    return bool(np.interp(around, imu.times(), spin).mean() > LIMB_RAD_S)


def _rhythm(events: tuple[Event, ...]) -> dict[str, Any]:
    """What a trunk sensor's strikes can say, without the pauses between walks."""
    steps = np.diff([event.time_s for event in events if event.kind == "strike"])
    strides = (steps[1:] + steps[:-1])[unbroken_strides(steps)]
    if not len(strides):
        return {}
    stride_s = strides.mean()
    both = {
        "cadence_steps_min": 120 / stride_s,
        "stride_time_s": stride_s,
        "step_time_s": stride_s / 2,
    }
    sides: dict[str, Any] = {side: {} for side in ("left", "right", "asymmetry")}
    return {"strides": len(strides), **{k: _plain(v) for k, v in both.items()}, **sides}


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


def _parameters(recording: Recording, events: tuple[Event, ...]) -> dict[str, Any]:
    if not (cycles := find_cycles(recording, events)):
        return {}
    table = gait_parameters(recording, events)
    sides = {side: {k: _plain(v) for k, v in table[side].dropna().items()} for side in table}
    both = {name: _plain(value) for name, value in table["both"].items()}
    return {"strides": len(cycles), **both} | {k: v for k, v in sides.items() if k != "both"}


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
        lines += [_table(events.fillna("unknown"), index=False)] if len(events) else []
    if parameters := summary["parameters"]:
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
    return f"{text}\n... and {more} more; --json lists all" if more > 0 else text
