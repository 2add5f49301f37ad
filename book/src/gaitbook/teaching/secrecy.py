"""Keep the teacher's secret where the students' code, which grading runs, cannot read it."""

import sys
from contextlib import suppress
from getpass import getpass

import psutil
from setproctitle import setproctitle

from gaitnb.errors import GaitnbError


def asked_secret() -> str:
    """Typed unseen at a terminal, or else the first line of the standard input."""
    if sys.stdin.isatty():
        return getpass("The secret: ")
    return sys.stdin.readline().rstrip("\r\n")


def hide_command(secret: str | None) -> None:
    """Any program can read another's command line. Blank ours, and refuse if one still shows it."""
    setproctitle("gaitnb grade")
    this = psutil.Process()
    for process in (this, *this.parents()):
        with suppress(psutil.Error):
            if secret and secret in " ".join(process.cmdline()):
                raise GaitnbError(
                    "Students' code could read the secret in the command line of "
                    f"{process.name()}. Leave out --secret, and type it when you are asked."
                )
