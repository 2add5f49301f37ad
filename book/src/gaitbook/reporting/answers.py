"""What ``gaitnb predict`` writes: a row for each recording."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gaitbook.run.spreadsheets import csv_of_table
from gaitnb import models
from gaitnb.errors import GaitnbError
from gaitnb.files import check_writable, write_atomically
from gaitnb.io.tabular.decoding import read_bytes
from gaitnb.models.answering import SIMULATED, is_simulated

HEADER = re.compile(
    rb'(\xef\xbb\xbf)?file,(subject,)?answer,(p: [^,]*,|"p: [^"]*",)*reason,notes\r?\n'
)


def write_answers(model: str, place: str, out: str | None, options: Mapping[str, Any]) -> str:
    """Returns a summary; or with no ``out``, the table itself."""
    path = Path(out).expanduser() if out else None
    if path:
        is_taken = path.is_file() and path.stat().st_size
        if path.is_dir() or (is_taken and not HEADER.match(read_bytes(path, 100_000))):
            raise GaitnbError(f"{path} exists, and holds no earlier answers. Give another --out.")
        check_writable(path.parent)
    method = models.load(model)
    table = models.answers_for(method, place, **options)
    content = csv_of_table(table)
    if path:
        write_atomically(path, content)
    if table["answer"].isna().all():
        raise GaitnbError(f"No recording got an answer. {table['file'][0]}: {table['reason'][0]}")
    if not path:
        return content.decode("utf-8-sig").strip()
    summary = f"Wrote {path}. Recordings with an answer: {table['answer'].count()} of {len(table)}."
    if table["reason"].count():
        summary += " The column reason explains the others."
    return f"{summary} {SIMULATED}" if is_simulated(method) else summary
