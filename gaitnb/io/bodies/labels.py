"""Foot strikes and foot offs, as laboratories spell them."""

import math
import re
from collections.abc import Iterable

from gaitnb.io.options import Reading
from gaitnb.io.recording import Event

SIDE = "left|right|lt|rt|l|r"
KIND = (
    "(?P<strike>(foot|heel)?(strike|contact|down)|(initial|first)(foot)?contact|touchdown"
    "|hs|fs|ic|hc|td|on)"
    "|(?P<off>(foot|toe)off|(terminal|final|end|last)contact|liftoff|takeoff|to|fo|tc|off)"
)
SPELLING = re.compile(f"(?P<before>{SIDE})?({KIND})(?P<after>{SIDE})?")
SAME_S = 0.05


def events_from(labelled: Iterable[tuple[str, str, float]], reading: Reading) -> tuple[Event, ...]:
    """Events from (label, context, seconds). The side and kind may stand in either text."""
    found = []
    others = 0
    for label, context, time_s in labelled:
        label, context = (
            re.sub("[^a-z]", "", t.rpartition(":")[2].lower()) for t in (label, context)
        )
        match = next(filter(None, map(SPELLING.fullmatch, (context + label, label, context))), None)
        if match is None or not math.isfinite(time_s):
            others += 1
            continue
        side = (match["before"] or match["after"] or " ")[0]
        found.append(
            Event(
                round(float(time_s), 6),
                "left" if side == "l" else "right" if side == "r" else None,
                "strike" if match["strike"] else "off",
            )
        )

    if others:
        reading.note(f"Labels that are no foot strike or foot off were left out: {others}.")
    events: list[Event] = []
    latest: dict[tuple, float] = {}  # one event may be labelled twice, as both LHS and LON
    for event in sorted(found, key=lambda event: event.time_s):
        if event.time_s - latest.get((event.side, event.kind), -math.inf) > SAME_S:
            events.append(event)
            latest[event.side, event.kind] = event.time_s
    return tuple(events)
