"""The times of a stride, pieced together from steps, where a gap breaks every stride."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from gaitnb.io import Event
from gaitnb.segment.motion import Body

# A stride's four phases each start at one of these, and end at the next.
ORDER = (("right", "strike"), ("left", "off"), ("left", "strike"), ("right", "off"))
LONGEST_PHASE_S = 1.5


def pieced_times(body: Body, events: Iterable[Event]) -> dict[str, float] | None:
    """The stride's time and its shares, if each of its phases was seen whole at least once."""
    is_seen = np.isfinite(body.heel("left") + body.heel("right")).all(axis=1)
    phases: list[list[float]] = [[] for _ in ORDER]
    for first, second in pairwise(sorted(events, key=lambda event: event.time_s)):
        phase, following = (ORDER.index((str(e.side), e.kind)) for e in (first, second))
        during = (body.times_s >= first.time_s) & (body.times_s <= second.time_s)
        seconds = second.time_s - first.time_s
        if following == (phase + 1) % 4 and is_seen[during].all() and seconds < LONGEST_PHASE_S:
            phases[phase].append(seconds)

    if is_seen.all() or not all(phases):
        return None
    medians = [float(np.median(seconds)) for seconds in phases]
    stride_s = sum(medians)
    both_down = (medians[0] + medians[2]) / stride_s
    return {
        "stride_time_s": stride_s,
        "stance_share": (1 + both_down) / 2,
        "double_support_share": both_down,
    }
