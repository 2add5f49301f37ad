"""What every format with markers shares: whose they are, what they are called, and their axes."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.axes import to_book_axes
from gaitnb.io.bodies.body import MAX_GAP_S, skeleton_from_markers
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.io.bodies.mending import mended
from gaitnb.io.bodies.pictures import side_view
from gaitnb.io.bodies.roles import Names, find_roles, marker_names
from gaitnb.io.options import Reading, option
from gaitnb.io.recording import Signal
from gaitnb.io.tabular.clocks import Clock
from gaitnb.io.tabular.units import Unit

MODEL_OUTPUT = re.compile(r"(angles?|forces?|moments?|powers?|grf)(_\w{1,3})?$", re.I)


def distinct(names: Iterable[str]) -> tuple[str, ...]:
    """Printable names, with ``_2`` and so on after a repeated one."""
    kept: dict[str, None] = {}
    counts: Counter[str] = Counter()
    for name in names:
        name = base = "".join(c if c.isprintable() else "?" for c in name).strip() or "unnamed"
        while name in kept:
            counts[base] += 1
            name = f"{base}_{counts[base] + 1}"
        kept[name] = None
    return tuple(kept)


def prefixes_of(labels: Sequence[str], names: Names, stated: Iterable[str] = ()) -> list[str]:
    """What stands before each marker's own name. It is usually the person's, and is never shown."""
    known = {prefix for prefix in stated if prefix.strip()}
    if not known:
        plain = [label for label in labels if ":" not in label]
        ends = [label[: m.end()] for label in plain for m in re.finditer(r"[ _.-]", label[:80])]
        for prefix, _ in Counter(ends).most_common(20):
            own = [label for label in plain if label.startswith(prefix)]
            found = find_roles([label.removeprefix(prefix) for label in own], names)
            if len(prefix) > 2 and len(found) > len(find_roles(own, names)) + 1:  # V_ is virtual
                known.add(prefix)

    longest = sorted(known, key=len, reverse=True)
    return [
        "".join(label.rpartition(":")[:2]) or next((p for p in longest if label.startswith(p)), "")
        for label in labels
    ]


def marker_signals(
    points: np.ndarray,
    labels: Sequence[str],
    *,
    rate_hz: float,
    start_s: float,
    unit: Unit | None,
    place: str,
    reading: Reading,
    stated_prefixes: Iterable[str] = (),
) -> dict[str, Signal]:
    """``markers`` and, if some have roles, a ``skeleton``, from (frames, labels, 3) points."""
    names = marker_names(reading.marker_map)
    lost = ~(np.abs(points) < 1e9).all(axis=2) | (points == 0).all(axis=2)
    points = np.where(lost[..., None], np.nan, points)
    outputs = np.array([bool(MODEL_OUTPUT.search(label)) for label in labels], dtype=bool)
    if outputs.any():
        reading.note(f"Points that are a model's angles or loads were left out: {outputs.sum()}.")

    empty = lost.all(axis=0) & ~outputs
    if empty.any():
        reading.note(f"Markers that are never seen were left out: {empty.sum()}.")

    kept = np.flatnonzero(~empty & ~outputs).tolist()
    if not kept:
        return {}

    prefixes = prefixes_of([labels[i] for i in kept], names, stated_prefixes)
    own = {i: labels[i].removeprefix(prefix) for i, prefix in zip(kept, prefixes, strict=True)}
    owners = dict(zip(kept, prefixes, strict=True))
    reading.owner = _choose_person(own, owners, names, place, reading)
    kept = [i for i in kept if owners[i] in (reading.owner, "")]
    channels = distinct(own[i] for i in kept)
    points = points[:, kept]
    if channels != tuple(own[i].strip() for i in kept):
        reading.note("Some markers share a name. The later ones are numbered, and have no role.")

    roles = find_roles([own[i] for i in kept], names)
    seen_in = side_view(points, roles, unit, reading)
    if seen_in:
        points, length = seen_in
    else:
        parts = {role: points[:, i] for role, i in roles.items()}
        points = points @ to_book_axes(parts, unit, place, reading)
        length = "m"

    values = mended(points, roles, rate_hz, reading).astype(np.float32)
    markers = Signal(
        values=values, unit=length, channels=channels, rate_hz=rate_hz, start_s=start_s
    )
    if lost[:, kept].any():
        reading.note(
            f"{lost[:, kept].mean():.1%} of the marker positions are missing. The skeleton fills "
            f"gaps of up to {MAX_GAP_S} s; longer ones stay."
        )

    skeleton = skeleton_from_markers(markers, names)
    return {"markers": markers} | ({"skeleton": skeleton} if skeleton.channels else {})


def _choose_person(
    own: dict[int, str], owners: dict[int, str], names: Names, place: str, reading: Reading
) -> str:
    """The prefix of the person to read. A prefix with few roles is a prop, such as a treadmill."""
    roles = {
        prefix: len(find_roles([own[i] for i in own if owners[i] == prefix], names))
        for prefix in dict.fromkeys(owners.values())
    }
    people = [prefix for prefix, count in roles.items() if count >= 0.5 * max(roles.values())]
    if (reading.person or 1) > len(people):
        raise GaitnbError(f"{place} holds {len(people)} people. Lower {option('person')}.")

    if len(people) > 1 and reading.person is None:
        reading.assume(f"The file holds {len(people)} people, and the first is read.", "person")
    elif len(roles) > len(people):
        reading.note("Markers of other objects than the person were left out.")
    return people[(reading.person or 1) - 1]


def on_even_frames(values: np.ndarray, clock: Clock, place: str) -> np.ndarray:
    """The rows of a table at an even rate, with NaN where rows are missing."""
    frames = (clock.times_s - clock.times_s[0]) * clock.rate_hz
    if np.abs(frames - np.arange(len(frames))).max() < 0.5:
        return values[clock.rows]
    if frames[-1] > 10 * len(frames) + 10_000:
        raise GaitnbError(f"{place} is mostly a gap in time. Check its times, or split it.")
    even = np.arange(round(frames[-1]) + 1)
    if np.abs(frames - frames.round()).max() < 0.25:  # each row is one frame, and keeps its numbers
        frames = frames.round()
    return interpolate(frames, values[clock.rows], even.clip(max=frames[-1]), max_gap_s=1.9)
