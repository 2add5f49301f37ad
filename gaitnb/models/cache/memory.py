"""Every method and fold asks about the same recordings, so each is cut or measured only once."""

from collections.abc import Callable
from functools import partial
from typing import Any

from gaitnb.datasets.dataset import content_of
from gaitnb.io import Recording
from gaitnb.models.cache.description import Description

MOST_REMEMBERED = 10_000
_answers: dict[tuple[str, str], Any] = {}


def remembering(function: Callable[[Recording], Any]) -> Callable[[Recording], Any]:
    """The same function, whose answers are kept in memory for as long as its code is unchanged."""
    return partial(_recall, function, Description(function).digest)


def _recall(function: Callable[[Recording], Any], code: str, recording: Recording) -> Any:
    key = (code, content_of(recording))
    if key not in _answers:
        if len(_answers) >= MOST_REMEMBERED:
            _answers.popitem()
        _answers[key] = function(recording)
    return _answers[key]
