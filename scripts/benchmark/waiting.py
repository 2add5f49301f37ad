"""How long the book, a chapter and the tests take, with empty caches and no data."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from gaitbook.run.catalogue import CHAPTERS
from gaitnb.files import shipped
from scripts.benchmark.timing import seconds

BIN = Path(sys.executable).parent


def book() -> dict[str, float]:
    """A copy of the book, as it is published; and then again."""
    with _a_copy() as folder:
        return {
            name: seconds(lambda: _make("book", folder, folder)) for name in ("cold_s", "again_s")
        }


def tests() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        return {"tests_s": seconds(lambda: _make("test", shipped(), Path(scratch)))}


def chapters() -> dict[str, float]:
    """Each alone, as a student runs it: its time, and the most memory that it held, in GB."""
    figures = {}
    for name, chapter in CHAPTERS.items():
        with _a_copy() as folder:
            command = [BIN / "jupyter-execute", folder / "book" / chapter.notebook.name]
            started, peak = time.perf_counter(), 0.0
            run = psutil.Popen(command, env=_settings(folder), stderr=subprocess.DEVNULL)
            while run.poll() is None:
                with suppress(psutil.Error):
                    memory = [child.memory_full_info() for child in run.children(recursive=True)]
                    # The proportional size counts a page that the workers share only once.
                    peak = max(peak, sum(getattr(m, "pss", m.rss) for m in memory) / 1e9)
                with suppress(psutil.TimeoutExpired):
                    run.wait(2)
            assert run.returncode == 0, name
            figures |= {f"{name}_run_s": time.perf_counter() - started, f"{name}_gb": peak}
    return figures


@contextmanager
def _a_copy() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(
            shipped("book"), Path(scratch, "book"), ignore=shutil.ignore_patterns("src")
        )
        for name in ("_config.yml", "_toc.yml", "Makefile"):
            shutil.copy(shipped(name), scratch)
        yield Path(scratch)


def _settings(scratch: Path) -> dict[str, str]:
    settings = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    settings.setdefault("GAITNB_TEST_ARCHIVES", str(shipped().parent / "shared" / "data"))
    return settings | {
        "GAITNB_DATA": str(scratch / ".data"),
        "GAITNB_CACHE": str(scratch / ".cache"),
    }


def _make(target: str, folder: Path, scratch: Path) -> None:
    """With this environment as it is."""
    command = shlex.split(f"make {target} READY= BIN={shlex.quote(str(BIN))}")
    with (log := scratch / f"{target}.log").open("w") as file:
        done = subprocess.run(command, cwd=folder, env=_settings(scratch), stdout=file, stderr=file)
    print(log.read_text()[-1500:], file=sys.stderr)
    assert done.returncode == 0, f"make {target} failed"
