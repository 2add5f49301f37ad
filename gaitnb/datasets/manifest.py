"""Your own study: a folder with a ``manifest.csv`` of file, subject and label."""

import re
import unicodedata
import warnings
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from gaitnb.datasets.audit import check_leaks
from gaitnb.datasets.cells import as_classes, is_gap, one_spelling
from gaitnb.datasets.dataset import Dataset
from gaitnb.errors import GaitnbError, some
from gaitnb.io import Recording
from gaitnb.io.detect import check_file_size, read_with
from gaitnb.io.formats.event_tables import read_events
from gaitnb.io.options import NO, OPTIONS, YES, Reading, is_guess
from gaitnb.io.tabular.decoding import decodings, read_bytes
from gaitnb.io.tabular.sheets import read_rows

REQUIRED = ("file", "subject")
READING = (*OPTIONS, "cycle", "events", "event_columns")  # the columns that say how to read a file
MAX_BYTES = 20 * 10**6
UNKNOWN = "unknown"
CODE_PAGES = ["cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gbk", "cp949"]  # of Excel's
Row = dict[str, str]


def manifest_in(place: Path) -> Path | None:
    """The manifest of a folder, in any letter case; or ``place`` itself if it is one."""
    with suppress(OSError, ValueError):
        if place.is_file():
            if place.suffix.lower() in (".csv", ".tsv", ".txt"):
                return place
            return None
        return _find(place, "manifest.csv")
    return None


def listed_files(manifest: Path) -> tuple[dict[int, Row], dict[int, Path]]:
    """A manifest's rows and their files, by line. Those that are missing or too large are named."""
    rows = _rows(manifest)
    folder = manifest.parent
    paths = {line: path for line, row in rows.items() if (path := _find(folder, row["file"]))}
    missing = [f"{rows[line]['file']} (line {line})" for line in rows if line not in paths]
    if missing:
        raise GaitnbError(
            f"{manifest} lists files that are not there: {some(missing)}. Paths start from the "
            "manifest's folder: correct them, or remove those rows."
        )

    for path in paths.values():
        check_file_size(path)
    return rows, paths


def load_study(manifest: Path, *, keep_unread: bool = False) -> Dataset:
    """Read every file that a manifest lists.

    With ``keep_unread``, one that cannot be read is a recording with no signal, and the cause as
    its note.
    """
    rows, paths = listed_files(manifest)
    seen: dict[tuple, int] = {}
    for line, path in paths.items():
        walker = (path.resolve(), rows[line].get("person") or "1")
        first = seen.setdefault(walker, line)
        if first != line:
            raise GaitnbError(
                f"{manifest} lists {rows[line]['file']} on lines {first} and {line}. Keep one."
            )

    for column in {"subject", "label", "position"}.intersection(*rows.values()):
        written = pd.Series([row[column] for row in rows.values()])
        spelt = as_classes(written) if column == "label" else one_spelling(written)
        for row, spelling in zip(rows.values(), spelt, strict=True):
            is_a_name = column == "subject" and not re.search(r"\d", spelling)  # which is private
            if spelling != row[column] and not is_a_name:
                text = f"{manifest}: {column} {row[column]!r} is read as {spelling!r}."
                warnings.warn(text, stacklevel=3)
            row[column] = spelling

    study = _study_of(rows, manifest, keep_unread=keep_unread)
    if not any(recording.signals for recording in study.recordings):
        raise GaitnbError(study[-1].notes[0])

    line_of = {(row["file"], row["subject"]): line for line, row in rows.items()}
    listed = zip(study.index["file"], study.index["subject"], strict=True)
    return check_leaks(study, [f"{file}, line {line_of[file, who]}" for file, who in listed])


def load_unlabelled(manifest: Path, defaults: Row, given: Row) -> Dataset:
    """Whatever can be read of the files that a manifest lists. It needs no other column.

    Its columns overrule the ``defaults``, and the options that are ``given`` overrule its columns.
    """
    listed = _rows(manifest, required=("file",))
    rows = {line: defaults | row | given for line, row in listed.items()}
    return _study_of(rows, manifest, keep_unread=True)


def lists_files(table: Path) -> bool:
    """Whether a table is a manifest, under any name, and not a recording."""
    with suppress(GaitnbError):
        rows = _rows(table, required=("file",))
        return any(_find(table.parent, row["file"]) not in (None, table) for row in rows.values())
    return False


def _study_of(rows: dict[int, Row], manifest: Path, *, keep_unread: bool) -> Dataset:
    """Read each row's file. Rows that are other sensors of one walk become one recording."""
    flags = {row.get("simulated", "").lower() for row in rows.values()}
    odd = flags - {*YES, *NO}
    if odd:
        raise GaitnbError(f"{manifest} has {odd.pop()!r} under simulated. Write yes or no.")

    trials: dict[tuple, tuple[Row, Recording]] = {}
    counts: Counter[tuple] = Counter()
    for line, row in rows.items():
        try:
            recording = _read(row, manifest, line)
        except GaitnbError as error:
            if not keep_unread:
                raise
            recording = Recording({}, notes=(str(error),))
        who = (row["subject"], row["label"])
        counts[worn := (*who, row.get("position"))] += 1
        key: tuple = (*who, row.get("trial") or line)
        row["trial"] = row.get("trial") or str(counts[worn])
        had = trials[key][1].signals if key in trials else {}
        if had and recording.signals and had.keys().isdisjoint(recording.signals):
            first_row, other = trials[key]  # another sensor of the same walk
            signals = {**other.signals, **recording.signals}
            events = other.events or recording.events
            trials[key] = first_row, Recording(signals, events, other.notes + recording.notes)
        else:
            trials[(*key, line) if key in trials else key] = row, recording

    guesses = defaultdict(list)
    for row, recording in trials.values():
        for note in filter(is_guess, recording.notes):
            guesses[note].append(row["file"])

    for note, files in guesses.items():
        warnings.warn(f"{some(files, 2)}: {note} In a manifest, options are columns.", stacklevel=4)
    return Dataset(
        pd.DataFrame([row for row, _ in trials.values()]),
        [recording for _, recording in trials.values()],
        name=manifest.parent.resolve().name,
        simulated=bool(flags & set(YES)),
    )


def _read(row: Row, manifest: Path, line: int) -> Recording:
    """One row's recording, with its options and any table of events."""

    def beside(name: str) -> Path:
        return _find(manifest.parent, name) or manifest.parent / name

    options: dict[str, object] = {name: row.get(name) for name in READING}
    named = row.get("marker_map")
    options["marker_map"] = beside(named) if named else _find(manifest.parent, "markers.yml")
    try:
        reading = Reading.with_options(**options)
        recording = read_with(beside(row["file"]), reading)
        if re.search(r"(?i)\.\w*[a-z]\w*$", row.get("events", "")):  # a count of events is no file
            signal = next(iter(recording.signals.values()))
            mapped = row.get("event_columns", "")
            events = read_events(beside(row["events"]), mapped, signal, reading)
            recording = replace(recording, events=events, notes=tuple(reading.notes))
        return recording
    except GaitnbError as error:
        hint = " In a manifest, options are columns." if "the option" in str(error) else ""
        raise GaitnbError(f"{manifest}, line {line}: {error}{hint}") from None


def _rows(manifest: Path, required: tuple[str, ...] = REQUIRED) -> dict[int, Row]:
    """By line number. Among possible code pages, the one that finds the files wins."""
    raw = read_bytes(manifest, limit=MAX_BYTES)
    encoding, text = decodings(raw)[0]
    if encoding == "utf_8" and "\ufffd" not in text:
        return _parse(text, manifest, required)

    attempts = []
    for _, other in decodings(raw) + decodings(raw, CODE_PAGES):
        with suppress(GaitnbError):
            attempts.append(_parse(other, manifest, required))
    if not attempts or (b"\0" in raw and encoding.startswith("utf")):  # which is UTF-16 or -32
        return _parse(text, manifest, required)

    def files_found(rows: dict[int, Row]) -> int:
        return sum(bool(_find(manifest.parent, row["file"])) for row in rows.values())

    rows = max(attempts, key=files_found)
    if not all((row["subject"] + row["label"]).isascii() for row in rows.values()):
        advice = "If its accents look wrong, save it as CSV UTF-8."
        warnings.warn(f"{manifest} is not in UTF-8. {advice}", stacklevel=4)
    return rows


def _parse(text: str, manifest: Path, required: tuple[str, ...]) -> dict[int, Row]:
    """A manifest's rows by line number, with tidy names and cells."""

    def is_header(cells: list[str]) -> bool:
        return set(required) <= set(map(_column, cells))

    header, lines = read_rows(text, manifest, is_header)
    names = [_column(cell) for cell in header]
    if not is_header(header) or any(names.count(name) > 1 for name in names if name):
        raise GaitnbError(
            f"{manifest} needs a header row that names the columns file, subject and label, "
            "each once. Add or correct it. Only a study with another target may lack the label."
        )

    rows = {}
    for line, cells in lines.items():
        if any(map(_clean, cells)) and not is_header(cells):  # two manifests may have been joined
            rows[line] = {n: _clean(cell) for n, cell in zip(names, cells, strict=True) if n}

    if not rows:
        raise GaitnbError(f"{manifest} lists no files. Add a row for each recording.")
    if "subject" in required and not all(is_gap(row.get("label", "")) for row in rows.values()):
        required += ("label",)

    for line, row in rows.items():
        if is_gap(row.get("label", "")):
            row["label"] = ""
        bad = [name for name in required if not row[name] or "\n" in row[name]]
        if bad:
            raise GaitnbError(
                f"{manifest}, line {line}, has no {' or '.join(bad)}, or an unclosed "
                "quotation mark. Fill it in, or remove the row."
            )
        row |= {name: row.get(name) or UNKNOWN for name in ("subject", "label")}
    return rows


def _clean(cell: str) -> str:
    cell = re.sub("[\u200b\x1a]", "", unicodedata.normalize("NFC", cell)).strip()
    return match[1] if (match := re.fullmatch(r'="(.*)"', cell)) else cell  # Excel's ="007"


def _column(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", _clean(cell).strip("\"#' ").lower())


def _find(folder: Path, name: str) -> Path | None:
    """A path as any system would write it: with either slash, in any letter case."""
    place = Path(name.replace("\\", "/"))
    with suppress(OSError, ValueError):
        found = folder
        for part in place.parts:
            if not (found / part).exists():
                (part,) = [
                    p.name for p in found.iterdir() if _clean(p.name).casefold() == part.casefold()
                ]
            found = found / part
        return found
    return None
