"""Chapters that were copied out earlier import ``gaitnb.course.gu`` and its like. That works."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

ROOMS = {
    "lessons": (
        "barbiero_zane benchmark bonetto entrants gait_data gu gu_subjects honesty jeon mu "
        "scoreboard verdicts"
    ),
    "reporting": (
        "batch_summary batch_worker batches grids headline kernels pages report_page reports "
        "site stamps"
    ),
    "teaching": "checks copying",
}
MOVED = {
    f"gaitnb.course.{name}": f"gaitnb.course.{room}.{name}"
    for room, names in ROOMS.items()
    for name in names.split()
}


class OldNames(MetaPathFinder, Loader):
    """Answers an import of a module's old name with the very module that has the new one."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
