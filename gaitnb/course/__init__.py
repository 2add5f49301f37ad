"""Running the chapters: parameters, the record of a run, reports and assignments.

This folder holds the run of a chapter. ``lessons/`` has each chapter's own helpers, ``reporting/``
makes pages of runs, and ``teaching/`` assigns and grades.

Each name is imported when it is first used, so that an exercise's checks start without PyTorch.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from gaitnb.course.moved import OldNames

if TYPE_CHECKING:
    from gaitnb.course.checklist import show_checklist
    from gaitnb.course.introduction import introduce, say_device, show_methods
    from gaitnb.course.reporting.batches import batch
    from gaitnb.course.reporting.reports import report
    from gaitnb.course.runs import Run, recorded, start
    from gaitnb.course.teaching.assigning import assign
    from gaitnb.course.teaching.copying import init
    from gaitnb.course.teaching.grading import grade

__all__ = [
    "Run",
    "assign",
    "batch",
    "grade",
    "init",
    "introduce",
    "recorded",
    "report",
    "say_device",
    "show_checklist",
    "show_methods",
    "start",
]
_HOMES = {
    "Run": "runs",
    "assign": "teaching.assigning",
    "batch": "reporting.batches",
    "grade": "teaching.grading",
    "init": "teaching.copying",
    "introduce": "introduction",
    "recorded": "runs",
    "report": "reporting.reports",
    "say_device": "introduction",
    "show_checklist": "checklist",
    "show_methods": "introduction",
    "start": "runs",
}

sys.meta_path.append(OldNames())


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
