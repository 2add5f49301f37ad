"""Run a grid of reports, of which any may fail or be killed without harm to the others."""

import hashlib
import json
import os
import re
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from joblib import cpu_count

from gaitbook.reporting.batch_summary import BatchRun, write_summary
from gaitbook.reporting.grids import combinations, read_grid
from gaitbook.reporting.notebooks import find_chapter
from gaitbook.reporting.stamps import fetched, package_digest, with_opened_files
from gaitbook.run.chapter import Chapter
from gaitbook.run.parameters import MOST_JOBS, data_of, defaults, paths_of, profile_of
from gaitnb import models
from gaitnb.datasets.dataset import SIMULATED
from gaitnb.datasets.manifest import load_study
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import find_study
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Results
from gaitnb.evaluation.workers import SCHEDULER, spread
from gaitnb.files import cache_home, check_writable, data_home, digest_of, files_digest
from gaitnb.progress import progress_bar


def batch(
    chapter: str | Path,
    grid: str | Path | Mapping[str, Any],
    parameters: Mapping[str, Any] | None = None,
    *,
    out: str | Path,
    jobs: int | None = None,
    scheduler: str | None = None,
    lesson: bool = False,
) -> list[Path]:
    """Report on every combination in ``grid``; return the paths of the index and the summary.

    ``parameters`` and ``lesson`` hold for every run, as in ``report``.
    ``jobs`` runs go at once, or as many as the Dask cluster at
    ``scheduler`` takes. A run that has finished in ``out``, from the same code and data, is not
    repeated. If any fails, the summary is written and then a ``GaitnbError`` lists the causes.
    """
    spec = find_chapter(chapter)
    out = Path(out).expanduser().absolute()
    if jobs is not None and jobs < 1:
        raise GaitnbError(f"--jobs cannot be {jobs}. Give 1 or more.")
    values = grid if isinstance(grid, Mapping) else read_grid(Path(grid).expanduser())
    settings = combinations(spec, values, parameters or {}, here=not scheduler)
    check_writable(out)
    runs = _planned(spec, settings, out, lesson)
    pending = [run for run in runs if not _collect(spec, run)]
    print(f"{len(runs)} runs, of which {len(pending)} are still to do.", file=sys.stderr)

    devices = [] if scheduler or jobs else [_device_of(spec, given) for given in settings]
    jobs = jobs or (min(cpu_count(), MOST_JOBS) if set(devices) <= {"cpu"} else 1)
    environment = {
        "GAITNB_DATA": str(data_home()),
        "GAITNB_CACHE": str(cache_home()),
        SCHEDULER: "",
        "OMP_NUM_THREADS": "1",  # so that the figures do not depend on how many run at once
        "LOKY_MAX_CPU_COUNT": str(1 if scheduler else max(1, cpu_count() // min(jobs, len(runs)))),
    }
    orders = [(str(chapter), r.parameters, str(r.folder), r.stamp, lesson) for r in pending]
    place = (str(Path.cwd()), environment)
    done = spread(_launch, place, orders, jobs=jobs, scheduler=scheduler, threads=True)
    for number, error in progress_bar(
        done, total=len(runs), initial=len(runs) - len(pending), unit="run", leave=True
    ):
        if not _collect(spec, run := pending[number]):
            run.error = str(error) or f"Its results are not in {run.folder}. Share that folder."
    paths = write_summary(spec.name, runs, out)
    failed = [f"\n- {run.label}: {run.error}" for run in runs if run.error]
    if failed:
        raise GaitnbError(
            f"{len(failed)} of {len(runs)} runs failed; the rest are in {paths[0]}. The same "
            f"command tries these again.{''.join(failed)}"
        )
    return paths


def _device_of(chapter: Chapter, given: Mapping[str, Any]) -> str:
    settings = vars(defaults(chapter)) | dict(given)
    if "device" in chapter.idle:
        return "cpu"
    profile = chapter.profiles[profile_of(chapter, settings)]
    return models.pick_device(settings["device"], heavy=profile.heavy).type


def _planned(
    chapter: Chapter, settings: list[dict[str, Any]], out: Path, lesson: bool
) -> list[BatchRun]:
    """A run's folder depends on its parameters alone, so a grid can grow and keep its runs."""
    beside = chapter.notebook.parent.glob("*.py") if chapter.typed else ()  # which it may import
    code = [package_digest(), files_digest([chapter.notebook, *beside]), lesson]
    usual = vars(defaults(chapter))
    varied = [name for name in settings[0] if len({repr(s[name]) for s in settings}) > 1]
    on_disk = fetched()

    @cache
    def data_digest(name: str | None) -> object:
        if name in (None, *SIMULATED) or name in registry():
            return on_disk.get(str(name))
        with suppress(GaitnbError, OSError):  # the run itself will say what is wrong
            return load_study(find_study(str(name)), keep_unread=True).digest
        return None

    runs = []
    for given in settings:
        own = {name: value for name, value in sorted(given.items()) if value != usual[name]}
        words = re.sub(r"[^a-z0-9]+", "-", " ".join(f"{k} {v}" for k, v in own.items()).lower())
        mark = hashlib.sha256(json.dumps([chapter.name, own]).encode()).hexdigest()[:8]
        folder = out / "runs" / f"{words[:60].strip('-') or 'defaults'}-{mark}"
        values = usual | given
        named = paths_of(chapter) - data_of(chapter) - {"output_dir"}
        paths = [Path(values[name]).expanduser() for name in named if values.get(name)]
        files = files_digest(file for path in paths for file in (path, *path.rglob("*")))
        sets = [values[name] for name in sorted(data_of(chapter))]
        sets = [chapter.real_data(values) or None if name == "auto" else name for name in sets]
        data = [*map(data_digest, sets), files]
        runs.append(BatchRun(chapter, given, varied, folder, digest_of(code, data)))
    return runs


def _collect(chapter: Chapter, run: BatchRun) -> bool:
    """Give a run its results, if it has finished. The stamp is the last thing that it writes."""
    with suppress(OSError, ValueError):
        whole = all((run.folder / f"{chapter.name}.{end}").is_file() for end in ("html", "ipynb"))
        stamp = with_opened_files(run.stamp, run.folder)
        if whole and (run.folder / "finished").read_text() == stamp:
            run.results = Results.read(run.folder / "metrics.json")
    return run.results is not None


def _launch(place: tuple[str, dict[str, str]], order: tuple) -> str:
    """Run one report in a process of its own, and return the cause if it fails."""
    folder = Path(order[2])
    log = Path(order[2], "log.txt")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (
            log.open("wb") as errors,
            subprocess.Popen(
                [
                    sys.executable,
                    "-P",
                    "-m",
                    "gaitbook.reporting.batch_worker",
                    json.dumps(order),
                    str(os.getpid()),
                ],
                cwd=place[0],
                env=os.environ | place[1],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
            ) as process,
        ):
            assert process.stdout
            cause = process.stdout.read().decode(errors="replace")
            status = process.wait()
    except OSError as error:
        return f"{error}. Check the folder, its permissions and free space."
    if status:
        return cause or f"Its process ended with status {status}. See {log}."
    return ""
