"""Running the chapters: parameters, the record of a run, reports and assignments.

Each name is imported when it is first used, so that an exercise's checks start without PyTorch.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gaitnb.course.batches import batch
    from gaitnb.course.checklist import show_checklist
    from gaitnb.course.copying import init
    from gaitnb.course.introduction import introduce
    from gaitnb.course.reports import report
    from gaitnb.course.runs import Run, recorded, start
    from gaitnb.course.teaching.assigning import assign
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
    "show_checklist",
    "start",
]
_HOMES = {
    "Run": "runs",
    "assign": "teaching.assigning",
    "batch": "batches",
    "grade": "teaching.grading",
    "init": "copying",
    "introduce": "introduction",
    "recorded": "runs",
    "report": "reports",
    "show_checklist": "checklist",
    "start": "runs",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
