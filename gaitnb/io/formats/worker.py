"""The jobs that ``isolation.py`` runs in another process. They answer with plain values."""

import csv
import io
import os
import shutil
import sys
from collections.abc import Callable
from contextlib import chdir, suppress
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

# Only these groups leave this process. The others hold names, birth dates and measurements.
C3D_GROUPS = ("POINT", "ANALOG", "EVENT", "TRIAL", "FORCE_PLATFORM")


def c3d(path: str) -> dict[str, Any]:
    """A C3D file's points, analog channels, plates and events, without personal details."""
    import ezc3d

    if path.isascii():
        file = ezc3d.c3d(path)
    else:  # On Windows it cannot open such a path (ezc3d #252). The scratch folder's may be one.
        with TemporaryDirectory() as scratch, chdir(scratch):
            file = ezc3d.c3d(shutil.copyfile(path, "copy.c3d"))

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
        "plates": _plates_of(file),
        "rate_hz": header["points"]["frame_rate"],
        "events": list(
            zip(header["events"]["events_label"], header["events"]["events_time"], strict=False)
        ),
    }


def _plates_of(file: Any) -> list[dict[str, Any]]:
    """Each plate's calibrated forces and its corners.

    ezc3d's ``extract_forceplat_data`` also converts the moments, which takes most of its time.
    """
    import ezc3d
    import numpy as np

    def rows(vectors: Any) -> Any:
        return np.array([vector.to_array() for vector in vectors]).reshape(-1, 3)

    try:
        plates = ezc3d.ezc3d.ForcePlatforms(file.c3d_swig).forcePlatforms()
    except (RuntimeError, ValueError, IndexError):  # a kind of plate that it does not know
        return []
    return [{"force": rows(plate.forces()), "corners": rows(plate.corners())} for plate in plates]


def workbook(path: str) -> dict[str, str]:
    """Each sheet as tab-separated text."""
    from python_calamine import CalamineWorkbook

    with Path(path).open("rb") as file:  # as an object, so that its ending does not matter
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


def confined(job: Callable[[str], Any], path: str, memory: int) -> Any:
    """Run a job with so many bytes of memory at most, and with nothing printed if it crashes."""
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)

    if sys.platform == "linux":  # elsewhere the time limit alone holds
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # the system's own limit is lower
            _, most = resource.getrlimit(resource.RLIMIT_AS)
            resource.setrlimit(resource.RLIMIT_AS, (memory, most))
    return job(path)
