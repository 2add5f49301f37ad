"""Give a chapter's cells Jupyter's `slideshow` metadata, which nbconvert and RISE both read.

A cell tagged `slide` is shown, under its section's heading if it is the first. The title, the
limits and the summary are shown too. All other prose is the speaker's notes.
"""

import re
from typing import Any

MARKDOWN = re.compile(r"^(# %% \[markdown\].*\n)((?:#(?! %%).*\n)+)", re.M)
HEADING = re.compile(r"^(# #{1,3} .*\n)", re.M)
SPOKEN_IN_FULL = ("## What the result does not mean", "## Summary")
LEFT_OUT = ("## Check yourself", "## Exercises", "## References")


def with_headings_apart(script: str) -> str:
    """Each heading in a cell of its own, so that it can be on a slide without its prose."""

    def split(cell: re.Match) -> str:
        parts = [re.sub(r"\A(#\n)+|(?<=\n)(#\n)+\Z", "", part) for part in HEADING.split(cell[2])]
        return "\n".join(cell[1] + part for part in parts if part)

    return MARKDOWN.sub(split, script)


def add_slideshow(cells: list[Any]) -> None:
    """Mark every cell of a chapter, a section at a time."""
    sections: list[list[Any]] = []
    for cell in cells:
        if cell.cell_type == "markdown" and cell.source.startswith("#"):
            sections.append([])
        sections[-1].append(cell)

    for heading, *others in sections:
        is_spoken = heading.source in SPOKEN_IN_FULL
        shown = [c for c in others if "slide" in c.metadata.get("tags", ())]
        if is_spoken:
            shown.insert(0, others[0])
        is_title = heading is cells[0]
        prose = "skip" if heading.source in LEFT_OUT else "notes"

        heading.metadata["slideshow"] = {"slide_type": "slide" if shown or is_title else prose}
        for cell in others:
            kind = prose if cell.cell_type == "markdown" else "skip"
            if any(cell is each for each in shown):
                kind = "-" if cell is shown[0] else "slide"
            cell.metadata["slideshow"] = {"slide_type": kind}
