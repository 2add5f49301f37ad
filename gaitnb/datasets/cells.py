"""What the cells of a manifest mean, however they were typed."""

import re

import numpy as np
import pandas as pd

GAPS = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "missing", "?", "."}


def is_gap(cell: str) -> bool:
    """Whether a cell says that its value is not known."""
    return cell.strip().casefold() in GAPS


def one_spelling(column: pd.Series) -> pd.Series:
    """Cells that differ only in case or in spaces all get their commonest spelling."""
    plain = column.str.casefold().str.split().str.join(" ")
    return column.groupby(plain).transform(lambda spellings: spellings.value_counts().index[0])


def as_classes(column: pd.Series) -> pd.Series:
    """One spelling for each class: ``Control`` is ``control``, and ``1.0`` is ``1`` beside a 1."""
    plain = column.map(lambda cell: re.sub(r"^(-?\d+)[.,]0+$", r"\1", cell))
    return one_spelling(column.groupby(plain).transform("min"))


def numbers_of(column: pd.Series) -> np.ndarray:
    """A column of an index, which in a manifest is text, with NaN where it is empty."""
    text = column.astype(str).str.strip()
    has_thousands = may_group_thousands(text, ",") and has_hundreds(text)
    text = text.str.replace(",", "" if has_thousands else ".")
    return pd.to_numeric(text, errors="coerce").to_numpy(float)


def may_group_thousands(text: pd.Series, mark: str) -> bool:
    """Whether some cells have this mark, and always before three digits, as in ``1,100``."""
    marked = text[text.str.contains(mark, regex=False, na=False)]
    grouped = marked.str.fullmatch(rf"-?[1-9]\d{{0,2}}([{mark}]\d{{3}})+(\.\d+)?")
    return len(marked) > 0 and grouped.all()


def has_hundreds(text: pd.Series) -> bool:
    """Whether some cell is a number of three digits, beside which 1.1 would be unlikely."""
    return text.str.fullmatch(r"-?[1-9]\d\d(\.\d{1,2})?", na=False).any()
