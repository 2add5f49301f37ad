"""Draft a study's manifest from the names of its folders and files."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from gaitnb.datasets.dataset import natural_order
from gaitnb.datasets.manifest import manifest_in
from gaitnb.errors import GaitnbError, some
from gaitnb.files import write_atomically
from gaitnb.io.formats.bundles import SENSOR_TABLES, is_frame, table_name
from gaitnb.io.tabular.decoding import read_bytes

ENDINGS = {".c3d", ".trc", ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".zip", ".npy", ".npz"}
NO_RECORDING = re.compile(
    r"^(readme|notes?|licen[sc]e|manifest|recordings|summary|results|demographics|participants|"
    r"subjects|answers)\b|(?<![a-z])(static|calibration|events)(?![a-z])",
    re.I,
)
DATE = r"(?<!\d)20\d\d-\d\d-\d\d([ _T]\d\d-\d\d-\d\d)?"
PERSON = r"(?:sub(?:j|ject)?|participant|person|patient|control|human|id|pt|p|s)"
CODE = r"[a-z]{1,4}\d{2,}"  # of a person, such as HC002
TRIAL = r"(?:trial|take|walk|run|rep|t)"
VISIT = r"(?:visit|ses(?:sion)?|day|week|month|year|condition|speed)"  # its number is no trial's
LABELS = re.compile(
    r"(?:normal|healthy|controls?|patients?|before|after|pre|post|baseline|fast|slow|comfortable|"
    r"barefoot|shod|shoes|cane|afo|unaided|on|off|limp|antalgic|steppage|lurching|trendelenburg)",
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
    earlier = manifest_in(folder)
    if earlier:
        raise GaitnbError(f"{earlier} is already there. Edit it, or move it away first.")

    names = {path.as_posix(): _words(path, folder) for path in recordings_in(folder)}

    # Each step takes its words out of the names, and the words that are left make the label.
    trials = _take(names, rf"{TRIAL}-?(\d+[a-z]?)", last=True)
    people = _people(names)
    trials = trials or _take(names, r"(\d+)", last=True)
    labels = _labels(names, people)
    people = _with_groups(people)

    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(["file", "subject", "label", "trial", "simulated"])
    for name in names:
        file = name if name[0].isalnum() else f"./{name}"  # a spreadsheet would run =name
        simulated = "yes" if "simulated" in name.lower() else "no"
        writer.writerow([file, people.get(name), labels[name], trials.get(name), simulated])

    path = folder / "manifest.csv"
    write_atomically(path, table.getvalue().encode("utf-8-sig", errors="replace"))
    said = [f"Wrote {path}, with {len(names)} recordings."]
    others = {each.as_posix() for each in _candidates(folder)} - {*names, path.name}
    left_out = sorted(others, key=natural_order)
    if left_out:
        said.append(f"Left out: {some(left_out, 5)}.")
    return "\n".join([*said, *_checks(people, labels)])


def recordings_in(folder: Path) -> list[Path]:
    """The paths, from a folder, of all that looks like a recording anywhere in it."""
    paths = sorted(_candidates(folder), key=lambda path: natural_order(path.as_posix()))
    found = [path for path in paths if _is_recording(folder / path)]
    if found:
        return found
    raise GaitnbError(
        f"{folder} holds no recording ({', '.join(sorted(ENDINGS))}). Give another folder."
    )


def is_one_recording(folder: Path) -> bool:
    """A phone's export, a tracker's frames, or a skeleton with its pressure, is one folder."""
    files = [path.name for path in folder.iterdir() if path.is_file()]
    tables = {table_name(name) for name in files if Path(name).stem.replace(" ", "").isalpha()}
    has_frames = any(is_frame(name) and "_keypoints" in name for name in files)
    return has_frames or bool(tables & SENSOR_TABLES.keys()) or tables >= {"skeleton", "pressure"}


def _candidates(folder: Path) -> Iterator[Path]:
    """Every file under a folder that is not hidden. A folder that is one recording counts once."""
    for parent, children, files in os.walk(folder):
        place = Path(parent).relative_to(folder)
        children[:] = [name for name in children if not name.startswith((".", "__"))]
        if place.parts and is_one_recording(Path(parent)):
            children.clear()
            yield place
        else:
            yield from (place / name for name in files if not name.startswith((".", "_", "~")))


def _is_recording(path: Path) -> bool:
    """Whether a file is a recording, by its name. Notes, events and calibrations are none."""
    ending = path.suffix.lower()
    if path.is_dir():
        return True
    if NO_RECORDING.search(path.name) or (ending == ".trc" and path.with_suffix(".c3d").exists()):
        return False
    if ending == ".json":  # a tracker's, or only some notes
        return b'"keypoints"' in read_bytes(path, 4096)
    return ending in ENDINGS


def _words(path: Path, folder: Path) -> list[str]:
    """Split a recording's path into words.

    ``Anna Lee/visit 1/Fast2.c3d`` gives ``Anna Lee``, ``visit-1``, ``Fast`` and ``2``.
    """
    text = (path if (folder / path).is_dir() else path.with_suffix("")).as_posix()
    text = re.sub(DATE, "", text)

    # A word that counts something keeps its number: `visit 1` and `visit_1` become `visit-1`.
    counted = f"(?:{PERSON}|{TRIAL}|{VISIT})"
    text = re.sub(rf"(?i)(?<![^\W_])({counted})[ _](\d)", r"\1-\2", text)

    # Plain words with only spaces between them are one person's name.
    plain = rf"(?!{LABELS.pattern}(?![^\W_])|{counted}-\d)[^\W\d_]+(?![^\W_])"
    words = re.findall(rf"(?i){counted}-\d+[a-z]?(?![a-z])|{plain}(?:,? {plain})+|[^\W_]+", text)

    # A code such as P01 stays whole. Any other word is split into its letters and its digits.
    whole = re.compile(rf"(?i){counted}-?\d+[a-z]?|(?!{LABELS.pattern}\d){CODE}")
    parts = []
    for word in words:
        if whole.fullmatch(word):
            parts.append(word)
        else:
            parts += re.findall(r"\d+|\D+", word)
    return parts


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
    """Who walks in each recording, as far as the names say."""
    # 1. A word such as P01.
    code = rf"((?!{VISIT}\d){CODE})"
    people = _take(names, rf"({PERSON}-?\d+[a-z]?)")
    if people:
        others = {name: words for name, words in names.items() if name not in people}
        people |= _take(others, code)  # as C01 beside P01
        names.update(others)
        return people

    # 2. Two bare numbers.
    if all(re.fullmatch(r"\d+[-_]\d+", Path(name).stem) for name in names):
        return _take(names, r"(\d+)")  # 2-1 is the second person's first trial

    # 3. Among the words in which the names differ: a code, or a name beside a label.
    shared = set.intersection(*map(set, names.values()))
    for name, words in names.items():
        names[name] = [word for word in words if word not in shared or LABELS.fullmatch(word)]

    people = _take(names, code) or _named(names)
    if people:
        return people

    # 4. A number, if it names a folder, has two digits, or is followed by a trial's.
    numbers = [[word for word in words if word.isdigit()] for words in names.values()]
    in_a_folder = all(re.search(r"(^|/)\d+/", name) for name in names)
    if all(numbers) and (in_a_folder or all(len(n) > 1 or len(n[0]) > 1 for n in numbers)):
        return _take(names, r"(\d+)")
    return {}


def _named(names: Names) -> dict[str, str]:
    """People by name: the first or the last word, if every recording's path has two.

    Of ``Smith_Anna_before`` nobody can say where the person ends, but of a folder one can.
    """
    texts = {
        name: list(dict.fromkeys(word for word in words if not word.isdigit()))
        for name, words in names.items()
    }
    if min(map(len, texts.values())) < 2:
        return {}

    ends = [{name: words[end] for name, words in texts.items()} for end in (0, -1)]
    is_label = re.compile(rf"(?i){LABELS.pattern}|{VISIT}-?\d+").fullmatch
    possible = []
    for end in ends:
        is_clear = all(len(texts[name]) == 2 or end[name] in Path(name).parts for name in names)
        if is_clear and not any(map(is_label, end.values())):
            possible.append(end)

    # There are more people than labels.
    people = max(possible, key=lambda end: len(set(end.values())), default={})
    for name, person in people.items():
        names[name] = [word for word in names[name] if word != person]
    return people


def _labels(names: Names, people: dict[str, str]) -> dict[str, str]:
    """Each recording's label, or ``unknown``."""
    # 1. The words in which the names still differ.
    shared = set.intersection(*map(set, names.values()))
    labels = {}
    for name, words in names.items():
        own = [w for w in words if (w not in shared or LABELS.fullmatch(w)) and not w.isdigit()]
        labels[name] = "-".join(dict.fromkeys(own)) or "unknown"

    if set(labels.values()) != {"unknown"}:
        return labels

    # 2. The letters of codes such as HC01 and PD01.
    groups = {name: re.sub(r"-?\d.*", "", person) for name, person in people.items()}
    is_coded = all(group not in ("", people[name]) for name, group in groups.items())
    if is_coded and len(set(groups.values())) > 1:
        return labels | groups

    # 3. A number that is left over, if there are no more such numbers than people.
    numbers = {name: "-".join(w for w in names[name] if w not in shared) for name in people}
    if all(numbers.values()) and len(set(numbers.values())) <= len(set(people.values())):
        return labels | numbers
    return labels


def _with_groups(people: dict[str, str]) -> dict[str, str]:
    """Put the group before each person's number, if two groups use the same numbers.

    ``controls/01`` and ``patients/01`` are two people.
    """
    groups = {name: Path(name).parts[0] for name in people}
    if not any(re.fullmatch(r"(?i)controls|patients", group) for group in groups.values()):
        return people
    if len({(groups[name], person) for name, person in people.items()}) == len({*people.values()}):
        return people
    return {name: f"{groups[name]}-{person}" for name, person in people.items()}


def _checks(people: dict[str, str], labels: dict[str, str]) -> Iterator[str]:
    """What was found, and what the reader has to fill in or check."""
    yield f"People: {some(dict.fromkeys(people.values())) or 'none found'}."
    uses = Counter(labels.values())
    yield f"Labels: {some(f'{name} ({count})' for name, count in uses.items())}."

    blank = [name for name in labels if name not in people]
    if blank:
        yield f"Fill in the subject of {some(blank, 3)}: the names do not say who walked."

    unknown = [name for name, label in labels.items() if label == "unknown"]
    if unknown:
        yield f"Fill in the label of {some(unknown, 3)}, if there is something to compare."

    pairs = dict.fromkeys((person, labels[name]) for name, person in people.items())
    counts = Counter(person for person, _ in pairs)
    paired = [person for person, count in counts.items() if count > 1]
    if paired:
        yield (
            f"People with several labels will be compared with themselves: {some(paired, 3)}. "
            "If those are different people with one number, rename them."
        )
    yield "All of this is guessed from the names. Check it before you use it."
