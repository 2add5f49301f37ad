"""Work that carries marks: each student has a simulated study, whose truth only grading knows."""

import hashlib
import io
import json
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from gaitbook.teaching import project
from gaitbook.teaching.final_study import FinalStudy, Score
from gaitbook.teaching.roster import Member
from gaitbook.teaching.weeks import WEEKS, Homework, Marked
from gaitnb.errors import GaitnbError

PROJECT = "project"
SHORTEST_SECRET = 8
# Each draws a study from some random numbers. That has the arrays which the student is `given`, and
# can `score` what their checks saved.
DESIGNS: dict[str, Callable[[np.random.Generator], FinalStudy | Homework]] = {
    **WEEKS,
    PROJECT: FinalStudy.drawn,
}


class Study:
    """One student's simulated people, who follow from the teacher's secret and nothing public."""

    def __init__(self, secret: str | None, member: Member, exercise: str = PROJECT) -> None:
        if len(secret or "") < SHORTEST_SECRET:
            raise GaitnbError(
                f"{exercise} needs --secret, a phrase of at least {SHORTEST_SECRET} characters "
                "that no student can guess. Give the same one to assign and to grade."
            )
        who = (member.email or member.id or member.name).casefold()
        salt = who if exercise == PROJECT else f"{exercise} {who}"
        self._key = hashlib.scrypt(str(secret).encode(), salt=salt.encode(), n=2**14, r=8, p=1)
        self.exercise = exercise

    @property
    def stamp(self) -> str:
        """It goes into the notebook, to show which study that was given."""
        return hashlib.sha256(self._key).hexdigest()[:12]

    @cached_property
    def drawn(self) -> FinalStudy | Homework:
        return DESIGNS[self.exercise](np.random.default_rng(int.from_bytes(self._key)))

    @property
    def files(self) -> dict[str, bytes]:
        """What goes beside the student's notebook."""
        content = io.BytesIO()
        np.savez(content, format=project.FORMAT, **self.drawn.given)
        name = project.STUDY if self.exercise == PROJECT else f"{self.exercise}.npz"
        return {name: content.getvalue()}

    def score(self, folder: Path, handout: str) -> Score | Marked | None:
        """From what the checks saved under a kernel's ``folder``, where the truth never was."""
        saved: dict[str, Any] = {}
        for path in sorted(folder.glob("*/*.json"), key=lambda path: path.stat().st_mtime):
            with suppress(ValueError):  # a file of the student's own
                saved[path.name] = json.loads(path.read_bytes())
        return self.drawn.score(saved, handout)
