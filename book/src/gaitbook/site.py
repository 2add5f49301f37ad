"""The Sphinx extension that puts the chapters' figures, exercises and package into the site."""

import json
import os
import re
import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

from gaitbook.reporting.pages import TEMPLATES
from gaitbook.reporting.publishing import Repository
from gaitbook.reporting.stamps import fetched, package_digest
from gaitbook.teaching.listing import student_notebooks
from gaitbook.viz.display import BUILDING_THE_BOOK
from gaitnb import __version__
from gaitnb.errors import GaitnbError
from gaitnb.files import PACKAGE, digest_of, write_atomically

EXERCISES = "book/exercises/index"
INSTALL = "book/guide/install"
WHEEL = f"gaitnb-{__version__}-py3-none-any.whl"
OFFER = "<!-- The site says here where to get gaitnb. -->"


def setup(app: Any) -> dict[str, bool]:
    """Serve one copy of plotly.js, and have the chapters' kernels write figures for it."""
    os.environ[BUILDING_THE_BOOK] = "1"
    app.add_css_file("book.css")
    app.add_js_file("figures.js")
    app.connect("config-inited", _choose_cache)
    app.connect("config-inited", _choose_buttons)
    app.connect("env-before-read-docs", _run_pages)
    app.connect("source-read", _offer_the_package)
    app.connect("autodoc-skip-member", _is_borrowed)
    app.connect("autodoc-process-signature", _as_python)
    app.connect("html-page-context", _choose_scripts, priority=900)
    app.connect("build-finished", _copy_files)
    return {"parallel_read_safe": True}


def _choose_cache(app: Any, config: Any) -> None:
    """Jupyter Book's cache sees only a notebook's code. Ours also sees the package and the data."""
    cache = Path(app.outdir).parent / "executed" / digest_of(package_digest(), fetched())
    for outdated in set(cache.parent.glob("*")) - {cache}:
        shutil.rmtree(outdated, ignore_errors=True)
    cache.mkdir(parents=True, exist_ok=True)
    config.nb_execution_cache_path = str(cache)


def _run_pages(app: Any, environment: Any, names: list[str]) -> None:
    from gaitbook.reporting.building import run_pages  # which needs Jupyter Book's own packages

    paths = [Path(environment.doc2path(name)) for name in names]
    run_pages(
        [path for path in paths if path.suffix == ".ipynb"], app.config.nb_execution_cache_path
    )


def _choose_buttons(app: Any, config: Any) -> None:
    config.html_theme_options |= Repository.of(Path(app.srcdir)).theme_options()


def _offer_the_package(app: Any, page: str, source: list[str]) -> None:
    repository = Repository.of(Path(app.srcdir))
    if repository.url:
        offer = f"Open a chapter with the rocket at its top, or `pip install {repository.source}`."
    else:
        offer = f'Download the package: <a href="{WHEEL}" download>{WHEEL}</a>'
    source[0] = source[0].replace(OFFER, f"**{offer}**")
    if '"install"' in source[0] and repository.url and repository.source not in source[0]:
        raise GaitnbError(f"{page} does not install from {repository.url}. Run `make notebooks`.")


def _is_borrowed(app: Any, what: str, name: str, *_: object) -> bool | None:
    """scikit-learn gives every estimator methods such as ``set_fit_request``."""
    if name.startswith("set_") and name.endswith("_request"):
        return True
    return None


def _as_python(*given: Any) -> tuple[str | None, str | None]:
    """Sphinx cannot lay out a signature with a default such as a dataclass's ``<factory>``."""
    *_, signature, returns = given
    return signature and re.sub(r"<[^<>]+>", "...", signature), returns


def anchor_of(heading: str) -> str:
    """JupyterLab's name for a heading, so that one link serves there and on the site."""
    return heading.replace(" ", "-")


def _choose_scripts(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    # Jupyter Book adds Thebe's settings twice, a script error on every page. We do not use Thebe.
    scripts = context.get("script_files", [])
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}".lower()]
    if "plotly-graph-div" in context.get("body", ""):
        app.add_js_file(None, body='window.PlotlyConfig = {MathJaxConfig: "local"};')
        app.add_js_file("plotly.min.js", loading_method="defer")


def _copy_files(app: Any, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        script = files("plotly") / "package_data" / "plotly.min.js"
        shutil.copyfile(str(script), Path(app.outdir, "_static", "plotly.min.js"))
        for name in ("book.css", "figures.js"):
            shutil.copy(TEMPLATES / name, Path(app.outdir, "_static"))
        for name, content in student_notebooks().items():
            write_atomically(Path(app.outdir, EXERCISES).with_name(name), content)
        for path in Path(app.outdir).rglob("*.ipynb"):  # for figures.js, if it is opened from disk
            given = json.dumps([path.name, path.read_text(encoding="utf-8")])
            write_atomically(path.with_name(f"{path.name}.js"), f"gaitnbSave(...{given})".encode())
        if not Repository.of(Path(app.srcdir)).url:
            _build_wheel(Path(app.outdir, INSTALL).parent)


def _build_wheel(folder: Path) -> None:
    from hatchling.builders.wheel import WheelBuilder

    folder.mkdir(parents=True, exist_ok=True)
    list(WheelBuilder(str(PACKAGE.parent)).build(directory=str(folder), versions=["standard"]))
