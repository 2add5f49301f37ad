"""Try the book in an environment with Colab's versions. This is not Colab itself.

Usage: python3.13 scripts/check_colab.py FOLDER

It creates the environment in FOLDER, or goes on with the one that is there, which downloads several
GB. A chapter's own first cell then installs the wheel. No version in colab.txt but Plotly's may
move, and every chapter at `smoke` and every solved exercise must run, in a kernel that takes itself
for Colab's. Last come a report and the grader, which start kernels of their own.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PINS = ROOT / "scripts" / "colab.txt"
MAY_MOVE = {"plotly"}
PLOTLY = "application/vnd.plotly.v1+json"


def python(*words: object) -> str:
    return subprocess.check_output([sys.executable, *map(str, words)], text=True)


def colabs_versions() -> dict[str, str]:
    lines = PINS.read_text(encoding="utf-8").splitlines()
    pinned = {line.partition("==")[0].replace("_", "-") for line in lines} - MAY_MOVE
    found = json.loads(python("-m", "pip", "list", "--format", "json"))
    versions = {each["name"].lower().replace("_", "-"): each["version"] for each in found}
    return {name: version for name, version in versions.items() if name in pinned}


def run_live(path: Path) -> None:
    """Run a notebook as a person does, and see that Colab could show whatever it puts out."""
    from jupyter_client.manager import start_new_kernel

    outputs: list[dict[str, Any]] = []
    manager, client = start_new_kernel(kernel_name="python3")
    try:
        for cell in json.loads(path.read_bytes())["cells"]:
            if cell["cell_type"] == "code":
                code = "".join(cell["source"]).replace('profile = "auto"', 'profile = "smoke"')
                reply = client.execute_interactive(
                    code,
                    allow_stdin=True,  # which is how gaitnb knows that a person is there
                    stdin_hook=print,
                    output_hook=lambda message: outputs.append(message["content"]),
                )["content"]
                if reply["status"] != "ok":
                    sys.exit("\n".join([f"{path.name} failed.", *reply["traceback"]]))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    shown = [output["data"] for output in outputs if "data" in output]
    figures = [forms for forms in shown if PLOTLY in forms]
    if any("text/html" not in forms for forms in figures):
        sys.exit(f"{path.name} has a figure that only Plotly's extension can draw.")
    if any("widget-view" in form for forms in shown for form in forms):
        sys.exit(f"{path.name} has a widget in place of its plain form.")
    print(f"{path.relative_to(ROOT)} ran, and drew {len(figures)} figures.", flush=True)


def check(work: Path) -> None:
    os.chdir(work)
    os.environ |= {"COLAB_RELEASE_TAG": "a-stand-in", "GAITNB_DATA": str(work / "data")}
    before = colabs_versions()
    python("-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
    for pattern in ("0*.ipynb", "exercises/0*.ipynb"):
        for path in sorted((ROOT / "book").glob(pattern)):
            run_live(path)
    if (after := colabs_versions()) != before:
        sys.exit(f"Installing gaitnb moved Colab's versions from {before} to {after}.")
    python("-m", "gaitnb", "report", "honest_evaluation", "-p", "profile", "smoke", "--out", "out")
    python("-m", "gaitnb", "assign", "gait_data", "--solutions", "--out", "class")
    python("-m", "gaitnb", "grade", "gait_data", "class", "--out", "grades")
    print(Path("grades/grades.csv").read_text(encoding="utf-8-sig"))
    print(f"All of it ran, and these stayed: {after}")


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.version_info[:2] != (3, 13):
        sys.exit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    if Path(sys.prefix).resolve() != folder:
        python("-m", "venv", folder)
        own = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
        sys.exit(subprocess.call([own, __file__, folder]))
    python("-m", "pip", "uninstall", "--quiet", "--yes", "gaitnb")
    python("-m", "pip", "install", "--quiet", "--requirement", PINS)
    with tempfile.TemporaryDirectory() as scratch:
        check(Path(scratch))
        os.chdir(ROOT)
