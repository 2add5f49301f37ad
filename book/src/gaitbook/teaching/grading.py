"""Grade a class: check the teacher's choices, and run each notebook in a kernel of its own."""

import math
import secrets
import tempfile
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from datetime import datetime, time
from pathlib import Path
from threading import Event

from joblib import cpu_count

from gaitbook.teaching.cells import Cell, mark, name_of, released
from gaitbook.teaching.checks import SEED
from gaitbook.teaching.entered import read_entered
from gaitbook.teaching.exercise import Exercise, read_exercise
from gaitbook.teaching.final_study import Score
from gaitbook.teaching.gradebooks import canvas_column
from gaitbook.teaching.kernel import Kernel
from gaitbook.teaching.marking import Marks, mark_attempt, unmarked
from gaitbook.teaching.returning import OUTPUTS, Course, record_of, write_grades
from gaitbook.teaching.roster import read_roster
from gaitbook.teaching.studies import Study
from gaitbook.teaching.submissions import Attempt, Submission, read_submissions
from gaitnb.errors import GaitnbError, unknown
from gaitnb.files import check_writable
from gaitnb.progress import progress_bar
from gaitnb.replacing import locked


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
    roster: str | Path | None = None,
    attempt: str = "latest",
    due: str | None = None,
    column: str | None = None,
    secret: str | None = None,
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
        For the checks' inputs, which are the same for the whole class. By default a new one, or
        that of the last grading into ``out``.
    roster, column
        A platform's list of the class; and which of a Canvas gradebook's assignments this is.
    attempt, due
        ``latest`` or ``best``; and the deadline, as in ``2027-01-15 17:00``.
    secret
        For the homework and the project: the one that ``assign`` was given.
    """
    jobs = min(cpu_count(), 4) if jobs is None else jobs
    for name, value in {"timeout": timeout_s, "memory": memory_gb, "jobs": jobs}.items():
        if not 0 < value < math.inf:
            raise GaitnbError(f"--{name} cannot be {value}. Give a number above 0.")
    if attempt not in ("latest", "best"):
        raise unknown("attempt", attempt, ("latest", "best"))
    exercise = read_exercise(chapter)
    out = Path(out).expanduser()
    with locked(out):
        record = record_of(out)
    seed = record.get("seed", secrets.randbelow(10**6)) if seed is None else seed
    if seed < 0:
        raise GaitnbError(f"--seed cannot be {seed}. Give a whole number from 0 up.")
    listed = read_roster(roster) if roster else None
    strays = dict[str, str]()
    files = exercise.files(secrets=True)
    own = [out, *(out / name for name in OUTPUTS), *(Path(chapter).parent / name for name in files)]
    own = [Path(path).expanduser() for path in (*own, chapter, roster or out)]
    source = Path(submissions).expanduser()
    handed_in = read_submissions(source, exercise, skip=own, roster=listed, strays=strays)
    exercise = exercise.only(_assigned(handed_in, exercise) if tasks is None else tasks)
    course = Course(
        exercise=exercise,
        out=out,
        seed=seed,
        roster=listed,
        due=_deadline(due) if due else None,
        column=canvas_column(listed, column, exercise.name),
        strays=strays,
    )
    if exercise.is_personal:
        _check_studies(handed_in, secret, exercise.name, has_roster=listed is not None)
    check_writable(out)
    has_entered = bool(read_entered(out / "marks.csv", exercise))
    if has_entered and (earlier := record.get("exercise", exercise.name)) != exercise.name:
        raise GaitnbError(
            f"{out} holds your marks for {earlier}. Give this exercise another --out."
        )

    grader = Grader(exercise, files, timeout_s, memory_gb, seed, attempt, secret)
    with ThreadPoolExecutor(jobs) as pool:
        try:
            blank = pool.submit(grader.passed_by_nothing, handed_in)
            done = pool.map(grader.marks_of, handed_in)
            marks = list(progress_bar(done, total=len(handed_in), unit="student"))
            course = replace(course, free=blank.result())
        finally:
            grader.cancelled.set()
            pool.shutdown(cancel_futures=True)
    return write_grades(marks, course)


@dataclass(frozen=True)
class Grader:
    """The rules by which every student's notebooks are run."""

    exercise: Exercise
    files: Mapping[str, bytes]
    timeout_s: float
    memory_gb: float
    seed: int
    attempt: str
    secret: str | None
    cancelled: Event = field(default_factory=Event)

    def marks_of(self, submission: Submission) -> Marks:
        attempts = submission.attempts
        if not attempts:
            return unmarked(submission, None, self.exercise, "There was nothing to grade.")
        study = None
        if self.exercise.is_personal:
            study = Study(self.secret, submission.member, self.exercise.name)
        counted = attempts if self.attempt == "best" else attempts[:1]
        runs = {self._run(submission, attempt, study): attempt for attempt in counted}
        marks = max(runs, key=lambda own: own.total)
        if len(attempts) > 1:
            which = f"Of {len(attempts)} notebooks, the {self.attempt} was graded"
            marks.about_files.append(f"{which}: {runs[marks].file.path}.")
        if submission.is_guessed:
            taken = f"{len(attempts)} notebooks were taken to be one student's"
            marks.to_check.append(f"{taken}. If they are not, give --roster.")
        if study and runs[marks].study not in ("", study.stamp):
            marks.to_check.append("Their notebook was handed out with another study than theirs.")
        return marks

    def passed_by_nothing(self, handed_in: list[Submission]) -> list[str]:
        """The checks of a teacher's own that the blank handout passes. Ours are tested for that."""
        anybody = next((own for own in handed_in if own.attempts), None)
        if not (anybody and self.exercise.path):
            return []
        cells: list[Cell] = [{**cell, "source": released(cell)} for cell in self.exercise]
        marks = self._run(anybody, replace(anybody.attempts[0], cells=cells), None)
        return [name for name, reason in marks.reasons.items() if not reason]

    def _run(self, submission: Submission, attempt: Attempt, study: Study | None) -> Marks:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            kernel = Kernel(
                folder=Path(scratch),
                memory_gb=self.memory_gb,
                environment={SEED: str(self.seed)},
                cancelled=self.cancelled,
                files=study.files if study else self.files,
            )
            try:
                marks = mark_attempt(submission, attempt, self.exercise, kernel, self.timeout_s)
                if study:
                    return _scored(marks, study, Path(scratch))
                return marks
            except GaitnbError:
                raise
            except Exception as error:  # nothing that one notebook does may stop the class
                reason = f"The notebook broke its run: {error!r}"
                return unmarked(submission, attempt, self.exercise, reason)
            finally:
                kernel.close()


def _scored(marks: Marks, study: Study, folder: Path) -> Marks:
    """A study's checks pass any answer of the right form. Its score decides the points."""
    passed = [name for name, points in marks.points.items() if points]
    handout = "\n".join(cell["source"] for cell in marks.cells)
    score = study.score(folder, handout) if passed else None
    shares = score.shares if score else {}
    reasons = score.reasons if score else {}
    for name in passed:
        marks.points[name] = round(shares.get(name, 0) * marks.points[name], 1)
        marks.reasons[name] = reasons.get(name, "There is no answer to score.")
    if isinstance(score, Score):
        marks.score = score
    return marks


def _check_studies(
    handed_in: list[Submission], secret: str | None, name: str, *, has_roster: bool
) -> None:
    if not has_roster:
        raise GaitnbError(f"{name} needs --roster. Give the one that assign was given.")
    present = [own for own in handed_in if own.attempts]
    stamps = [(own.attempts[0].study, Study(secret, own.member, name).stamp) for own in present]
    if any(given for given, _ in stamps) and all(given != own for given, own in stamps):
        raise GaitnbError(
            "No notebook was handed out with the study that this --secret and --roster make. "
            "Give the ones that assign was given."
        )


def _assigned(submissions: list[Submission], exercise: Exercise) -> Sequence[str] | None:
    """By a vote, so that no one student's notebook decides what the class is graded on."""
    known = [task.name for task in exercise.tasks]
    latest = [submission.attempts[0] for submission in submissions if submission.attempts]
    votes = Counter(own.tasks for own in latest if own.tasks and set(own.tasks) <= set(known))
    if votes:
        # Earlier handouts hold nbgrader's "task" cells without listing them.
        held = Counter(name_of(c) for own in latest for c in own.cells if mark(c, "task"))
        unlisted = [name for name in known if 2 * held[name] > len(latest)]
        return [*max(votes, key=lambda tasks: (votes[tasks], len(tasks))), *unlisted]
    # With no record of the tasks, a project that nobody has was not in the handout.
    text = "\n".join(cell["source"] for own in latest for cell in own.cells)
    has_project = exercise.path or exercise.is_personal or not latest or "project=True" in text
    if has_project:
        return None
    return [name for name in known if not name.startswith("project-")]


def _deadline(text: str) -> datetime:
    try:
        due = datetime.fromisoformat(text)
    except ValueError:
        raise GaitnbError(f"--due cannot be {text!r}. Write it as 2027-01-15 17:00.") from None
    return due if ":" in text else datetime.combine(due.date(), time.max)
