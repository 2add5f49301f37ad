"""Measure gaitnb's speed, and record it in data/results/speed.json.

Usage: python -m scripts.benchmark [PART ...]
       python -m scripts.benchmark gpu

With no PART it runs them all, in about an hour; a part replaces only its own rows. It needs an
idle machine, `make data`, and for the part `c3d`, `pip install gaitkit==1.5.0`.

`gpu` stands apart. It needs an NVIDIA card and no data, and writes data/results/gpu.json.
"""

import sys
import time

from gaitbook.run.provenance import environment
from gaitnb.errors import unknown
from gaitnb.evaluation import Results
from gaitnb.evaluation.results import FORMAT
from gaitnb.files import shipped
from scripts.benchmark import commands, gpu, reading, training, waiting

PARTS = {
    "cnn": training.skeleton_cnn,
    "vaes": training.vaes,
    "c3d": reading.c3d,
    "scaling": reading.scaling,
    "growth": reading.growth,
    "starting": commands.starting,
    "grading": commands.grading,
    "busy": commands.busy,
    "book": waiting.book,
    "chapters": waiting.chapters,
    "tests": waiting.tests,
}


def main(names: list[str]) -> None:
    if names == ["gpu"]:
        sys.exit(gpu.prove())
    path, machine = shipped("data", "results", "speed.json"), environment("cpu")
    if strangers := set(names) - set(PARTS):
        sys.exit(str(unknown("part", min(strangers), PARTS)))
    for name in names:
        started = time.monotonic()
        figures = PARTS[name]() | {"benchmark_s": time.monotonic() - started}
        print(name, figures, flush=True)
        earlier = Results.read(path).content if path.exists() else {}
        kept = earlier["results"] if earlier.get("hardware") == machine["hardware"] else []
        rows = [row for row in kept if row["method"] in PARTS.keys() - {name}]
        rows += [{"method": name, "metric": m, "value": float(v)} for m, v in figures.items()]
        about = {"format": FORMAT, "command": "python -m scripts.benchmark", **machine}
        Results({**about, "results": rows}).write(path)


if __name__ == "__main__":
    main(sys.argv[1:] or list(PARTS))
