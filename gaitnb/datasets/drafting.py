"""Draft a study's manifest from the names of its folders and files."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from gaitnb.datasets.dataset import natural_order
from gaitnb.datasets.manifest import manifest_in, some
from gaitnb.errors import GaitnbError
from gaitnb.files import write_atomically
from gaitnb.io.bundles import SENSOR_TABLES, table_name

ENDINGS = {".c3d", ".trc", ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".zip"}
NO_RECORDING = re.compile(
    r"[._~]|(readme|notes?|licen[sc]e|manifest|recordings|summary|demographics|participants)\b",
    re.I,
)
PERSON = r"(?:sub(?:j|ject)?|participant|person|patient|control|human|id|pt|p|s)"
CODE = r"[a-z]{1,4}\d{2,}"  # of a person, such as HC002
TRIAL = r"(?:trial|take|walk|run|rep|t)"
LABELS = re.compile(
    r"(?:normal|healthy|controls?|patients?|before|after|pre|post|baseline|fast|slow|comfortable|"
    r"barefoot|shod|shoes|on|off|limp|antalgic|steppage|lurching|trendelenburg)",
    re.I,
)
Names = dict[str, list[str]]  # for each recording, the words of its path that are still unused


def draft_manifest(folder: Path) -> str:
    """Write ``manifest.csv`` into a folder that has none, and say what to check in it.

    A person who cannot be told from the names is left blank, since a wrong guess would put one
    person on both sides of a split.
    """
    if not folder.is_dir():
        raise GaitnbError(f"{folder} is not a folder. Give the one that holds the recordings.")
    if earlier := manifest_in(folder):
        raise GaitnbError(f"{earlier} is already there. Edit it, or move it away first.")
    found = sorted(_recordings(folder), key=lambda path: natural_order(path.as_posix()))
    if not found:
        raise GaitnbError(
            f"{folder} holds no recording ({', '.join(sorted(ENDINGS))}). Give another folder."
        )
    names = {path.as_posix(): _words(path, folder) for path in found}
    trials = _take(names, rf"{TRIAL}-?(\d+)")
    people = _people(names)
    trials = trials or _take(names, r"(\d+)", last=True)
    labels = _labels(names, people)

    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(["file", "subject", "label", "trial", "simulated"])
    for name in names:
        file = name if name[0].isalnum() else f"./{name}"  # a spreadsheet would run =name
        simulated = "yes" if "simulated" in name.lower() else "no"
        writer.writerow([file, people.get(name), labels[name], trials.get(name), simulated])
    path = folder / "manifest.csv"
    write_atomically(path, table.getvalue().encode("utf-8-sig", errors="replace"))
    return "\n".join([f"Wrote {path}, with {len(names)} recordings.", *_checks(people, labels)])


def _recordings(folder: Path) -> Iterator[Path]:
    """A phone app's export, or a skeleton with its pressure, is one recording in a folder."""
    for parent, children, files in os.walk(folder):
        place = Path(parent).relative_to(folder)
        children[:] = [name for name in children if not name.startswith((".", "__"))]
        tables = {table_name(name) for name in files if Path(name).stem.replace(" ", "").isalpha()}
        if place.parts and (tables & SENSOR_TABLES.keys() or tables >= {"skeleton", "pressure"}):
            children.clear()
            yield place
            continue
        for name in files:
            if Path(name).suffix.lower() in ENDINGS and not NO_RECORDING.match(name):
                yield place / name


def _words(path: Path, folder: Path) -> list[str]:
    """``sub-01/Fast2.c3d`` gives ``sub-01``, ``Fast`` and ``2``."""
    text = (path if (folder / path).is_dir() else path.with_suffix("")).as_posix()
    text = re.sub(rf"(?i)(?<![^\W_])({TRIAL})[ _](\d)", r"\1-\2", text)
    text = re.sub(rf"(?i)(?<![^\W_])({PERSON})[ _](\d)", r"\1-\2", text)
    words = re.findall(rf"(?i)(?:{PERSON}|{TRIAL})-\d+|[^\W_]+", text)
    whole = re.compile(rf"(?i)({PERSON}|{TRIAL})-?\d+[a-z]?|(?!{LABELS.pattern}\d){CODE}")
    return [
        part
        for word in words
        for part in ([word] if whole.fullmatch(word) else re.findall(r"\d+|\D+", word))
    ]


def _take(names: Names, pattern: str, *, last: bool = False) -> dict[str, str]:
    """Each name's first word of this form, if most have one. It is removed from their words."""
    found = {}
    for name, words in names.items():
        matches = [match for word in words if (match := re.fullmatch(pattern, word, re.I))]
        if matches:
            found[name] = matches[-1 if last else 0]
    if 2 * len(found) <= len(names):
        return {}
    for name, match in found.items():
        if match[0].isdigit():  # another number may only happen to be the same
            names[name].remove(match[0])
        else:
            names[name] = [word for word in names[name] if word.lower() != match[0].lower()]
    return {name: match[1] for name, match in found.items()}


def _people(names: Names) -> dict[str, str]:
    """By a word such as ``P01``; else by a name beside a label; else by a number."""
    if people := _take(names, rf"({PERSON}-?\d+[a-z]?)"):
        return people
    shared = set.intersection(*map(set, names.values()))
    for name, words in names.items():
        names[name] = [word for word in words if word not in shared or LABELS.fullmatch(word)]
    if people := _take(names, f"({CODE})") or _named(names):
        return people
    numbers = [[word for word in words if word.isdigit()] for words in names.values()]
    in_a_folder = all(re.search(r"(^|/)\d+/", name) for name in names)
    if all(numbers) and (in_a_folder or all(len(n) > 1 or len(n[0]) > 1 for n in numbers)):
        return _take(names, r"(\d+)")
    return {}


def _named(names: Names) -> dict[str, str]:
    """The first or the last word, if every name has two. Labels are known, or else the fewer."""
    texts = {name: [w for w in words if not w.isdigit()] for name, words in names.items()}
    if min(map(len, texts.values())) < 2:
        return {}
    ends = [{name: words[end] for name, words in texts.items()} for end in (0, -1)]
    possible = [end for end in ends if not any(map(LABELS.fullmatch, end.values()))]
    people = max(possible, key=lambda end: len(set(end.values())), default={})
    for name, person in people.items():
        names[name] = [word for word in names[name] if word != person]
    return people


def _labels(names: Names, people: dict[str, str]) -> dict[str, str]:
    """The words in which the names still differ; or else the letters of ``HC01`` and ``PD01``."""
    shared = set.intersection(*map(set, names.values()))
    labels = {}
    for name, words in names.items():
        own = [w for w in words if (w not in shared or LABELS.fullmatch(w)) and not w.isdigit()]
        labels[name] = "-".join(dict.fromkeys(own)) or "unknown"
    groups = {name: re.sub(r"-?\d.*", "", person) for name, person in people.items()}
    is_coded = all(group not in ("", people[name]) for name, group in groups.items())
    if set(labels.values()) == {"unknown"} and is_coded and len(set(groups.values())) > 1:
        return labels | groups
    return labels


def _checks(people: dict[str, str], labels: dict[str, str]) -> Iterator[str]:
    yield f"People: {some(dict.fromkeys(people.values())) or 'none found'}."
    yield f"Labels: {some(f'{name} ({n})' for name, n in Counter(labels.values()).items())}."
    if blank := [name for name in labels if name not in people]:
        yield f"Fill in the subject of {some(blank, 3)}: the names do not say who walked."
    counts = Counter(person for person, _ in {(p, labels[name]) for name, p in people.items()})
    if paired := [person for person, count in counts.items() if count > 1]:
        yield (
            f"{len(paired)} of the people have several labels, and will be compared with "
            "themselves. If those are different people with one number, rename them."
        )
    yield "All of this is guessed from the names. Check it before you use it."
