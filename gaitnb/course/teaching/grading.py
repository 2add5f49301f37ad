"""Grade a class, and write the grades, the feedback and the open answers."""

import math
import re
import secrets
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from threading import Event

from joblib import cpu_count

from gaitnb.course.reporting.pages import csv_of, page_of
from gaitnb.course.teaching.checks import SEED
from gaitnb.course.teaching.exercise import Exercise, read_exercise
from gaitnb.course.teaching.kernel import Kernel
from gaitnb.course.teaching.marking import Marks, mark_submission, unmarked
from gaitnb.course.teaching.submissions import Submission, read_submissions
from gaitnb.errors import GaitnbError
from gaitnb.files import check_writable, write_atomically
from gaitnb.progress import progress_bar

OUTPUTS = ("grades.csv", "index.html", "open_answers.html", "feedback", "earlier")


def grade(
    chapter: str | Path,
    submissions: str | Path,
    *,
    out: str | Path,
    tasks: str | Sequence[str] | None = None,
    timeout_s: float = 20,
    memory_gb: float = 2,
    jobs: int | None = None,
    seed: int | None = None,
) -> list[Path]:
    """**Run** every notebook in a folder or a zip, and return the paths of what was written.

    Parameters
    ----------
    chapter, tasks
        As for ``assign``. By default, the tasks are those that most of the notebooks were given.
    timeout_s, memory_gb
        The limits for one cell, and for one student's kernel.
    jobs
        How many students are graded at once: by default one per core, up to 4.
    seed
        For the checks' inputs, which are the same for the whole class. By default a new one.
    """
    jobs = min(cpu_count(), 4) if jobs is None else jobs
    for name, value in {"timeout": timeout_s, "memory": memory_gb, "jobs": jobs}.items():
        if not 0 < value < math.inf:
            raise GaitnbError(f"--{name} cannot be {value}. Give a number above 0.")
    if (seed := secrets.randbelow(10**6) if seed is None else seed) < 0:
        raise GaitnbError(f"--seed cannot be {seed}. Give a whole number from 0 up.")
    exercise, out = read_exercise(chapter), Path(out).expanduser()
    own = [out, Path(chapter).expanduser(), *(out / name for name in OUTPUTS)]
    handed_in = read_submissions(Path(submissions).expanduser(), exercise, skip=own)
    exercise = exercise.only(_assigned(handed_in, exercise) if tasks is None else tasks)
    check_writable(out)
    cancelled = Event()

    def marks_of(submission: Submission) -> Marks:
        if not submission.cells:
            return unmarked(submission, exercise, "There was nothing to grade.")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            kernel = Kernel(
                folder=Path(scratch),
                memory_gb=memory_gb,
                environment={SEED: str(seed)},
                cancelled=cancelled,
            )
            try:
                return mark_submission(submission, exercise, kernel, timeout_s)
            except GaitnbError:
                raise
            except Exception as error:  # nothing that one notebook does may stop the class
                return unmarked(submission, exercise, f"The notebook broke its run: {error!r}")
            finally:
                kernel.close()

    with ThreadPoolExecutor(jobs) as pool:
        try:
            done = pool.map(marks_of, handed_in)
            marks = list(progress_bar(done, total=len(handed_in), unit="student"))
        finally:
            cancelled.set()
            pool.shutdown(cancel_futures=True)
    return _write(marks, exercise, out, seed)


def _assigned(submissions: list[Submission], exercise: Exercise) -> Sequence[str] | None:
    """By a vote, so that no one student's notebook decides what the class is graded on."""
    known = {task.name for task in exercise.tasks}
    votes = Counter(s.tasks for s in submissions if s.tasks and set(s.tasks) <= known)
    return max(votes, key=lambda tasks: (votes[tasks], len(tasks)), default=None)


def _write(marks: list[Marks], exercise: Exercise, out: Path, seed: int) -> list[Path]:
    files: dict[str, Marks] = {}
    for own in marks:
        stem = re.sub(r"[^\w-]+", "_", own.student).strip("_-")[:50] or "student"
        names = (f"{stem}{f'-{i}' if i > 1 else ''}.html" for i in count(1))
        files[next(n for n in names if n.casefold() not in map(str.casefold, files))] = own
    shared = {"exercise": exercise, "most": sum(exercise.points.values()), "files": files}
    for name, own in files.items():
        write_atomically(out / "feedback" / name, page_of("feedback", marks=own, **shared))
    write_atomically(out / "open_answers.html", page_of("open_answers", **shared))
    write_atomically(out / "index.html", page_of("class", seed=seed, **shared))

    rows = [[own.student, own.total, *own.points.values()] for own in marks]
    table, path = csv_of([["student", "total", *exercise.points], *rows]), out / "grades.csv"
    if path.is_file() and path.read_bytes() != table:  # it may hold a teacher's own marks
        spare = (out / "earlier" / f"grades-{i}.csv" for i in count(1))
        write_atomically(next(p for p in spare if not p.exists()), path.read_bytes())
    write_atomically(path, table)
    return [out / name for name in OUTPUTS[:4]]
