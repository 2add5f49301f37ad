"""From a file to its text, whatever encoding it was saved in."""

from pathlib import Path

from charset_normalizer import from_bytes

from gaitnb.errors import GaitnbError

MAX_BYTES = 10**9  # an hour of a 9-axis IMU at 200 Hz is about 100 MB of text
# Among all encodings, the m/s² of a sensor's header would pass for Japanese.
SENSORS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]


def check_size(size: int, place: object, limit: int = MAX_BYTES) -> None:
    if size > limit:
        raise GaitnbError(
            f"{place} holds {size / 1e6:,.0f} MB, over the limit of {limit / 1e6:,.0f} MB. "
            "Split it into trials."
        )


def read_bytes(path: Path, most: int = -1, *, limit: int = MAX_BYTES) -> bytes:
    """The content of an ordinary file, or its first ``most`` bytes."""
    try:
        check_size(path.stat().st_size, path, limit)
        if not path.is_file():  # opening a pipe would wait for ever
            raise GaitnbError(f"{path} is not an ordinary file. Give the path of one.")
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise GaitnbError(f"Cannot read {path}: {error.strerror}. Check the path.") from error


def decode(raw: bytes, encodings: list[str] | None = SENSORS) -> str:
    """The likeliest text of ``raw`` in one of these encodings, or with ``None`` in any."""
    return decodings(raw, encodings)[0][1]


def decodings(raw: bytes, encodings: list[str] | None = SENSORS) -> list[tuple[str, str]]:
    """Each encoding that ``raw`` may be in, with its text, the likeliest first."""
    matches = from_bytes(raw, cp_isolation=encodings, threshold=1, preemptive_behaviour=False)
    found = [(match.encoding, str(match).replace("\ufeff", "")) for match in matches]
    # Rare letters can look likelier in a code page, but hardly anything is valid UTF-8 by chance.
    found.sort(key=lambda pair: pair[0] != "utf_8" or "\0" in pair[1])
    return found or [("utf_8", raw.decode(errors="replace"))]
