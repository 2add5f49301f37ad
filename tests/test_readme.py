"""The README's program runs, and its figures are those of the recorded runs."""

import re

import pytest

from gaitbook import recorded
from gaitnb.files import PACKAGE

README = (PACKAGE.parent / "README.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_its_program_runs_with_no_data_and_beats_guessing(capsys):
    (program,) = re.findall(r"```python\n(.*?)```", README, re.S)
    exec(program, {})
    score, low, high = map(float, re.findall(r"\d\.\d+", capsys.readouterr().out))
    assert 1 / 6 < low < score < high


def test_its_figures_are_recorded_ones():
    def share(run, method, **tags):
        return f"{recorded(run).value(method, **tags):.1%}"

    honest, fusion = "honest_evaluation_jun-azure_subject", "skeleton_pressure_jun-azure_subject"
    insoles = "patients_gaitpdb_subject"
    strikes = recorded("event_validation").value(
        "sole-roll", "median_error_s", task="all", group="all", **{"class": "strike"}
    )
    people = recorded(insoles).confusion("chosen").to_numpy().sum()
    wanted = [
        [share(honest, "nearest-window", split="window"), share(honest, "nearest-window")],
        [share(fusion, "hybrid-3step"), share(fusion, "linear")],
        [share("benchmark_jun-azure_subject", "bone-net")],
        [share(insoles, "chosen"), f"{people} people", share(insoles, "speed-only")],
        [f"{1000 * strikes:.0f} ms"],
    ]
    table = README.partition("| Question | Answer |")[2].partition("\n\n")[0]
    rows = table.splitlines()[2:]
    assert [re.findall(r"[\d.]+(?:%| ms| people)", row) for row in rows] == wanted
