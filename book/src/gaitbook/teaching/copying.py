"""Copy the chapters out of the installed package."""

from pathlib import Path

from gaitbook.teaching.listing import student_notebooks
from gaitnb.files import check_writable, shipped, write_atomically

PAGES = ("*.ipynb", "*.md", "*/*.md", "guide/*.ipynb", "reproduction/*.ipynb")
TEMPLATE = "my_chapter.ipynb"


def init(folder: str | Path) -> list[Path]:
    """Write the chapters, the guide, the exercises, the samples and a template into ``folder``.

    No file is ever replaced. Returns those that were kept although they differ from ours.
    """
    check_writable(folder := Path(folder).expanduser())
    book = shipped("book")
    files = {p.relative_to(book): p.read_bytes() for pattern in PAGES for p in book.glob(pattern)}
    files |= {Path("exercises", name): content for name, content in student_notebooks().items()}
    files |= {
        Path("data/samples", p.name): p.read_bytes() for p in shipped("data/samples").glob("*.*")
    }
    files[Path(TEMPLATE)] = (book / "template" / TEMPLATE).read_bytes()
    kept = []
    for name, content in sorted(files.items()):
        path = folder / name
        if not path.exists():
            write_atomically(path, content)
        elif not path.is_file() or path.read_bytes() != content:
            kept.append(path)
    return kept
