"""The process in which compiled libraries open binary files. ``isolation.py`` starts it.

It imports nothing from gaitnb, and answers with plain arrays, lists and text.
"""

import csv
import faulthandler
import io
import os
import pickle
import shutil
import sys
from contextlib import chdir, suppress
from datetime import date
from tempfile import TemporaryDirectory
from typing import Any

# Only these groups leave this process. The others hold names, birth dates and measurements.
C3D_GROUPS = ("POINT", "ANALOG", "EVENT", "TRIAL", "FORCE_PLATFORM")


def c3d(path: str) -> dict[str, Any]:
    if path.isascii():
        file = _with_plates(path)
    else:  # On Windows it cannot open such a path (ezc3d #252). The scratch folder's may be one.
        with TemporaryDirectory() as scratch, chdir(scratch):
            file = _with_plates(shutil.copyfile(path, "copy.c3d"))
    parameters = {
        f"{group}:{name}".upper(): entry["value"]
        for group, entries in file["parameters"].items()
        for name, entry in entries.items()
        if "value" in entry and (group.upper() in C3D_GROUPS or name == "LABEL_PREFIXES")
    }
    header = file["header"]
    return {
        "parameters": parameters,
        "points": file["data"]["points"][:3].T,  # (frames, points, 3)
        "analogs": file["data"]["analogs"][0].T,  # (samples, channels)
        "plates": [
            {"force": plate["force"].T, "corners": plate["corners"].T}
            for plate in file["data"].get("platform", ())
        ],
        "rate_hz": header["points"]["frame_rate"],
        "events": list(
            zip(header["events"]["events_label"], header["events"]["events_time"], strict=False)
        ),
    }


def _with_plates(path: str) -> Any:
    import ezc3d

    try:
        return ezc3d.c3d(path, extract_forceplat_data=True)
    except (RuntimeError, ValueError, IndexError):  # a kind of plate that it does not know
        return ezc3d.c3d(path)


def workbook(path: str) -> dict[str, str]:
    """Each sheet as tab-separated text."""
    from python_calamine import CalamineWorkbook

    with open(path, "rb") as file:  # noqa: PTH123 (as an object, so the ending does not matter)
        book = CalamineWorkbook.from_filelike(file)
    sheets = {}
    for name in book.sheet_names:
        text = io.StringIO()
        for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False):
            row = [f"{c} 00:00:00" if type(c) is date else c for c in row]  # midnight
            whole = (int(c) if isinstance(c, float) and c.is_integer() else c for c in row)
            csv.writer(text, delimiter="\t").writerow(" ".join(str(c).split()) for c in whole)
        sheets[name] = text.getvalue()
    return sheets


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not mix with the answers
    while True:  # until an error, such as the end of the input
        job, path, seconds, memory = pickle.load(sys.stdin.buffer)
        with suppress(ImportError, ValueError, OSError):  # where this fails, isolation.py watches
            import resource

            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(
                resource.RLIMIT_AS, (memory, resource.getrlimit(resource.RLIMIT_AS)[1])
            )
        faulthandler.dump_traceback_later(seconds, exit=True)  # stops even a loop in C++
        try:
            answer: Any = {"c3d": c3d, "workbook": workbook}[job](path)
        except ImportError as error:
            answer = ImportError(str(error))
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    serve()
