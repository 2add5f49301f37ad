"""The Sphinx extension that puts the chapters' figures into the built book."""

import os
import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

from gaitnb.viz.display import BUILDING_THE_BOOK


def setup(app: Any) -> dict[str, bool]:
    """Serve one copy of plotly.js, and have the chapters' kernels write figures for it."""
    os.environ[BUILDING_THE_BOOK] = "1"
    app.connect("html-page-context", _add_plotly)
    app.connect("build-finished", _copy_plotly)
    return {"parallel_read_safe": True}


def _add_plotly(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if "plotly-graph-div" in context.get("body", ""):
        app.add_js_file(None, body='window.PlotlyConfig = {MathJaxConfig: "local"};')
        app.add_js_file("plotly.min.js")


def _copy_plotly(app: Any, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        script = files("plotly") / "package_data" / "plotly.min.js"
        shutil.copyfile(str(script), Path(app.outdir, "_static", "plotly.min.js"))
