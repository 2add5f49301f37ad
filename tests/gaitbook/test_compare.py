"""Two runs set side by side, and a batch's index."""

import json
import re
import shutil

import pytest

from gaitbook import compare
from gaitbook.cli import main
from gaitbook.reporting.batch_summary import BatchRun, lines_of, write_summary
from gaitbook.run.catalogue import CHAPTERS
from gaitnb.evaluation import Results, interval
from gaitnb.files import shipped

PEOPLE = [0.5, 0.6, 0.7, 0.8, 0.9]


def results(metric="accuracy", digest="d", given=(), **methods):
    rows = []
    for method, scores in methods.items():
        row = {"method": method, "metric": metric, "value": sum(scores) / len(scores)}
        rows.append(
            row | {"ci": interval(scores), "per_fold": dict(zip("abcde", scores, strict=False))}
        )
    dataset = {"name": "mine", "simulated": False, "partial": False, "digest": digest}
    about = {"format": 1, "chapter": "own_study", "dataset": dataset, "warnings": []}
    return Results({**about, "parameters": {"seed": 0, **dict(given)}, "results": rows})


def report(folder, **settings):
    results(**settings).write(folder / "metrics.json")
    return str(folder)


def batch(folder, *found):
    runs = []
    for number, own in enumerate(found):
        given = own.content["parameters"]
        place = folder / "runs" / str(number)
        own.write(place / "metrics.json")
        runs.append(BatchRun(CHAPTERS["own_study"], given, list(given), place, "", own))
    write_summary("own_study", runs, folder)
    return runs


def less(*losses):
    return [score - loss for score, loss in zip(PEOPLE, losses, strict=True)]


def test_a_small_loss_for_everybody_is_clear_although_the_intervals_overlap(tmp_path, capsys):
    old = report(tmp_path / "old", a=PEOPLE, b=PEOPLE, gone=PEOPLE)
    new = report(tmp_path / "new", a=less(0.02, 0.03, 0.04, 0.03, 0.03), b=less(0.2, -0.1, 0, 0, 0))
    assert main(["compare", old, new, "--json"]) == 1
    found = json.loads(capsys.readouterr().out)
    a, b = found["changes"]
    assert (a["verdict"], b["verdict"], a["pairs"]) == ("worse", "no clear change", 5)
    assert [a["difference"], *a["ci"]] == pytest.approx([-0.03, -0.0388, -0.0212], abs=1e-4)
    assert "gone was not scored" in found["notes"][0]
    assert main(["compare", old, new, "--tolerance", "0.02"]) == 1
    assert "-0.030 (-0.039 to -0.021)" in capsys.readouterr().out
    assert main(["compare", old, new, "--tolerance", "0.022"]) == 0
    assert main(["compare", new, old]) == main(["compare", old, old]) == 0
    assert main(["compare", old, new, "--tolerance", "2"]) == 2


def test_a_larger_error_is_worse(tmp_path):
    old = report(tmp_path / "old", metric="mae", a=less(0.02, 0.03, 0.04, 0.03, 0.03))
    new = report(tmp_path / "new", metric="mae", a=PEOPLE)
    assert (compare(old, new).status, compare(new, old).changes[0].verdict) == (1, "better")


@pytest.mark.parametrize(
    ("changed", "said"),
    [
        ({"digest": "other"}, "digest"),
        ({"given": {"protocol": "paper"}}, "protocol"),
        ({"given": {"target": "age"}}, "target"),
        ({"a": [0.1]}, "two or more people"),
        ({"metric": "mae"}, "two or more people"),
    ],
)
def test_runs_that_cannot_be_compared_end_with_2(changed, said, tmp_path, capsys):
    old, new = (
        report(tmp_path / "old", a=PEOPLE),
        report(tmp_path / "new", **{"a": PEOPLE} | changed),
    )
    assert main(["compare", old, new]) == 2 and said in capsys.readouterr().err
    assert main(["compare", old, str(tmp_path / "nowhere")]) == 2


def test_batches_are_matched_by_setting_and_pooled_over_seeds(tmp_path):
    def run(seed, epochs, *losses):
        return results(given={"seed": seed, "epochs": epochs}, a=less(*losses))

    same, down, up = [0] * 5, [0.1] * 5, [-0.1] * 5
    batch(tmp_path / "old", run(0, 1, *same), run(0, 2, *same))
    runs = batch(tmp_path / "new", run(0, 2, *down), run(0, 1, *down), run(1, 1, *up))
    found = compare(tmp_path / "old", tmp_path / "new")
    assert {c.setting: c.verdict for c in found.changes} == {
        "epochs 1": "no clear change",
        "epochs 2": "worse",
    }
    _, pooled = lines_of(runs)
    assert pooled.setting == "epochs 1, 2 seeds"
    assert pooled.figure.interval == pytest.approx(interval(PEOPLE))  # of 5 people, and not of 10

    runs[0].results, runs[0].error = None, "It died."
    write_summary("own_study", runs, tmp_path / "new")
    assert compare(tmp_path / "old", tmp_path / "new").status == 2


def test_an_index_marks_fewer_folds_and_keeps_units_apart(tmp_path):
    ages = results("mae", given={"target": "age"}, a=PEOPLE, b=PEOPLE[:2])
    batch(tmp_path, ages, results("mae", given={"target": "height"}, a=PEOPLE))
    page = (tmp_path / "index.html").read_text()
    assert [title.split()[0] for title in re.findall("<h2>(.*)</h2>", page)] == ["age", "height"]
    assert page.count("on only 2 of the folds") == 1


def test_every_recorded_run_and_stored_format_equals_itself(tmp_path):
    paths = [
        *shipped("data/results").glob("*_subject.json"),
        shipped("tests/formats/metrics-1.json"),
    ]
    for path in (path for path in paths if "phone_anomaly_simulated" not in path.name):
        shutil.copy(path, tmp_path / "metrics.json")  # that one has a single person
        found = compare(tmp_path, path)
        assert found.status == 0 and {change.difference for change in found.changes} == {0}, path
