"""Download a data set's files with pooch. Those that have arrived are never asked for again."""

from collections.abc import Mapping
from pathlib import Path

import pooch
import requests

from gaitnb.errors import GaitnbError
from gaitnb.progress import progress_bar

RETRIES = 3
MOST_DEAD = 3  # addresses that no longer exist, after which the others are not tried


def download_all(urls: Mapping[str, str], folder: Path, *, progress: bool) -> None:
    """Save each address under its name in ``folder``, or say why not and when to try again."""
    files = pooch.create(
        folder, "", registry=dict.fromkeys(urls), urls=urls, retry_if_failed=RETRIES
    )
    pooch.get_logger().setLevel("WARNING")
    is_one = len(urls) == 1
    dead = []
    for name in progress_bar(urls, "Downloading", unit="file", disable=is_one or not progress):
        try:
            files.fetch(name, progressbar=progress and is_one)
        except requests.RequestException as error:
            failure = f"Could not download {urls[name]}: {_cause(error.response)}."
            if getattr(error.response, "status_code", None) not in (404, 410):
                raise GaitnbError(f"{failure} {_when_to_try(error.response)}") from error
            dead.append(failure)
            if len(dead) == MOST_DEAD:
                break

    if dead:
        raise GaitnbError(dead[0])


def _cause(answer: requests.Response | None) -> str:
    if answer is None:
        return "there was no answer, or it was cut short"
    return f"the server answered {answer.status_code} {answer.reason}"


def _when_to_try(answer: requests.Response | None) -> str:
    """A server that limits its requests may name a number of seconds, or a time."""
    if answer is None:
        return "Check the connection, and run this again."
    asked = answer.headers.get("Retry-After", "3600")
    if asked.isdecimal():
        return f"Run this again in {int(asked) // 60 + 1} minutes."
    return f"Run this again after {asked}."
