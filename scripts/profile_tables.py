"""The reference's table of each chapter's profiles, written from the chapters' declarations."""

import re
from collections.abc import Mapping

from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.chapter import Chapter, Profile

MARK = r"<!-- `make notebooks` writes the profiles of (\w+)\. -->\n"
PLACE = re.compile(rf"({MARK})(?:\n(?:\|.*\n)+)?")
SIZES = {
    "batch": "Batch",
    "candidates": "Sets of joints tried",
    "clip_s": "Video shown (s)",
    "draws": "Random parts scored, and draws of training people",
    "film_every": "Films every nth simulated walk, with n",
    "frames": "Frames of a cycle",
    "hidden": "Hidden units or LSTM cells",
    "inner": "Parts of the training people on which `chosen` chooses",
    "limps_seeds": "Seeds on `simulated-limps`",
    "mapped": "Examples on the map",
    "own_seeds": "Seeds of `bone-net`",
    "peepholes": "Peepholes",
    "people": "People scored, if not all",
    "sizes": "Numbers of training people tried",
    "width": "Width, as a share of the paper's",
}


def settings_of(chapter: Chapter, profile: Profile) -> dict[str, object]:
    rows: dict[str, object] = {"Folds scored": profile.folds or "all"}
    if any(other.variant_folds for other in chapter.profiles.values()) or chapter.variants:
        share = {None: "the same", 0: "none"}.get(profile.variant_folds, profile.variant_folds)
        rows["Folds for variants and side experiments"] = share
    rows["Trials of each kind"] = profile.trials or "all"
    rows["Simulated cohort"] = f"`{profile.cohort_size}`"
    rows |= {f"Epochs of `{stage}`": epochs for stage, epochs in profile.epochs.items()}
    if profile.patience:
        rows["Epochs without a gain before training stops"] = profile.patience
    if any(other.seeds > 1 for other in chapter.profiles.values()):
        rows["Seeds"] = profile.seeds
    rows |= {SIZES.get(name, f"`{name}`"): value for name, value in profile.sizes.items()}
    if profile.leaves_out:
        rows["Left out of `all`"] = ", ".join(f"`{name}`" for name in profile.leaves_out)
    return rows


def in_words(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{each} for `{name}`" for name, each in value.items())
    return "yes" if value is True else str(value)


def table_of(chapter: Chapter) -> str:
    columns = {name: settings_of(chapter, profile) for name, profile in chapter.profiles.items()}
    rows = [["", *(f"`{name}`" for name in columns)], ["---"] * (1 + len(columns))]
    for setting in dict.fromkeys(name for column in columns.values() for name in column):
        rows.append([setting, *(in_words(c.get(setting, "")) for c in columns.values())])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def with_tables(page: str) -> str:
    return PLACE.sub(lambda place: f"{place[1]}\n{table_of(CHAPTERS[place[2]])}", page)
