"""Download a file over a poor connection: try again, wait when asked to, and go on from a cut."""

import re
import time
from contextlib import suppress
from pathlib import Path

import requests
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from gaitnb.errors import GaitnbError
from gaitnb.progress import progress_bar

WAITS_S = (1, 2, 4, 8, 16)  # between tries that get no further
LONGEST_WAIT_S = 300
SILENCE_S = 30
CHUNK = 2**14
PASSING = (408, 425, 429, 500, 502, 503, 504)  # answers after which another try may do better


class DownloadFailed(GaitnbError):
    """``is_gone`` if the server refuses this one file, so that its others are still worth a try."""

    def __init__(self, message: str, *, is_gone: bool = False) -> None:
        super().__init__(message)
        self.is_gone = is_gone


def download(url: str, target: Path, *, progress: bool) -> None:
    """Save ``url`` as ``target``, unless that is there. What has arrived waits in a ``.part``."""
    target.parent.mkdir(parents=True, exist_ok=True)
    part = target.with_name(f"{target.name}.part")
    waits, furthest = iter(WAITS_S), _size(part)
    while not target.exists():
        try:
            _receive(url, part, progress)
            part.replace(target)
        except requests.RequestException as error:
            if _size(part) > furthest:
                waits, furthest = iter(WAITS_S), _size(part)
            cause, asked_s = _cause(url, error, part), _retry_after(error.response)
            if asked_s > LONGEST_WAIT_S:
                cause += f", and asks us to come back in {asked_s / 60:.0f} minutes"
            if (wait_s := next(waits, None)) is None or asked_s > LONGEST_WAIT_S:
                raise DownloadFailed(f"Could not download {url}: {cause}.") from error
            wait_s = max(wait_s, round(asked_s))
            print(f"  Trying again in {wait_s} s: {cause}.", flush=True)
            time.sleep(wait_s)


def _receive(url: str, part: Path, progress: bool) -> None:
    """Ask for the rest. A server that cannot resume, or whose file has changed, sends it all."""
    version = part.with_suffix(".version")
    headers = {"Accept-Encoding": "identity"}  # so that the server counts the bytes that we store
    if _size(part) and version.exists():
        headers["Range"] = f"bytes={_size(part)}-"
        if _size(version):
            headers["If-Range"] = version.read_text(encoding="utf-8")
    with requests.get(url, headers=headers, stream=True, timeout=SILENCE_S) as answer:
        span = re.fullmatch(r"bytes (\d+)-\d+/(\d+|\*)", answer.headers.get("Content-Range", ""))
        resumed = answer.status_code == 206 and span is not None and int(span[1]) == _size(part)
        if "Range" in headers and answer.status_code in (206, 416) and not resumed:
            part.unlink()
            return _receive(url, part, progress)
        answer.raise_for_status()
        if not resumed:
            _note_version(answer, version)
        start, rest = _size(part) if resumed else 0, answer.headers.get("Content-Length", "")
        whole = start + int(rest) if rest.isdecimal() else None
        look = {"unit": "B", "unit_scale": True, "leave": True, "disable": not progress}
        with (
            part.open("ab" if resumed else "wb") as file,
            progress_bar((), "Downloading", total=whole, initial=start, **look) as bar,
        ):
            for chunk in answer.iter_content(CHUNK):
                bar.update(file.write(chunk))
    if resumed and span and span[2] != "*" and _size(part) < int(span[2]):
        raise requests.ConnectionError("The server sent only some of the rest.")
    return None


def _note_version(answer: requests.Response, version: Path) -> None:
    """Only a download with this note is resumed. One that is compressed on the way gets none."""
    tag = answer.headers.get("ETag", "")
    strong = "" if tag.startswith("W/") else tag
    version.write_text(strong or answer.headers.get("Last-Modified", ""), encoding="utf-8")
    if answer.headers.get("Content-Encoding", "identity") != "identity":
        version.unlink()


def _cause(url: str, error: requests.RequestException, part: Path) -> str:
    """Why a try failed. If no other could succeed, this raises the error."""
    if (answer := error.response) is not None:
        cause = f"the server answered {answer.status_code} {answer.reason}"
        if answer.status_code not in PASSING:
            raise DownloadFailed(f"Could not download {url}: {cause}.", is_gone=True) from error
        return cause
    if isinstance(error, ValueError):
        raise DownloadFailed(f"{url} is no web address.") from error
    if isinstance(error, requests.exceptions.SSLError) and not _size(part):
        return "no secure connection could be made"
    return "the download was cut short" if _size(part) else "there was no answer"


def _retry_after(answer: requests.Response | None) -> float:
    """The seconds that the server asks us to wait. It may give a number or a date."""
    with suppress(InvalidHeader, KeyError):
        if answer is not None:
            return Retry().parse_retry_after(answer.headers["Retry-After"])
    return 0


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0
