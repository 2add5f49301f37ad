"""From a reader's folder to a report, a saved model and its answers."""

import csv
import re
import shutil
from dataclasses import replace
from string import ascii_lowercase

import numpy as np
import pandas as pd
import pytest
from sklearn.neighbors import KNeighborsClassifier

import gaitbook
import gaitnb
from gaitbook.chapters.own_study import figures, lesson
from gaitbook.chapters.own_study.verdict import verdict
from gaitbook.cli import main
from gaitnb import GaitnbError, datasets, models
from gaitnb.datasets.manifest import load_study
from gaitnb.datasets.privacy import read_privately
from gaitnb.evaluation import Results, folds_of_people


def write_cycle(path, peak, rows=51, names=("knee (deg)", "hip (deg)")):
    turn = np.linspace(0, 2 * np.pi, rows)
    curves = dict(
        zip(names, [peak * np.sin(turn / 2) ** 2, 30 * np.cos(turn) + peak % 1], strict=False)
    )
    pd.DataFrame({"% cycle": np.linspace(0, 100, rows), **curves}).to_csv(path, index=False)


@pytest.fixture
def study(tmp_path):
    """The knee's peak follows the age; the stiff knees were all measured at one site."""
    rng, rows, folder = np.random.default_rng(0), [], tmp_path / "study"
    folder.mkdir()
    for person in range(20):
        age, stiff = 25 + 2 * person, person % 2
        write_cycle(folder / f"{person}.csv", 80 - age / 4 - 30 * stiff + rng.normal(0, 0.1))
        label, site = ("stiff", "<b>north") if stiff else ("free", "south")
        rows.append([f"{person}.csv", f"P{person}", label, age, site, "AABB"[person % 4], "yes"])
    columns = ["file", "subject", "label", "age", "site", "shoe", "cycle"]
    pd.DataFrame(rows, columns=columns).to_csv(folder / "manifest.csv", index=False)
    return folder


def edit(study, change):
    table = pd.read_csv(study / "manifest.csv", dtype=str)
    change(table).to_csv(study / "manifest.csv", index=False)


def rename_files(study, name_of):
    """``name_of`` is given some letters of the row's own, and the file's name."""
    table = pd.read_csv(study / "manifest.csv", dtype=str)
    for row, file in table["file"].items():
        table.loc[row, "file"] = name_of(ascii_lowercase[row], file)
        (study / file).rename(study / table.loc[row, "file"])
    table.to_csv(study / "manifest.csv", index=False)


def start(study, chapter="own_study", **given):
    return gaitbook.start(chapter, {"dataset": study, "profile": "smoke", **given})


def answers_in(path):
    with path.open(encoding="utf-8-sig") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


@pytest.mark.slow
def test_a_report_warns_of_the_shortcut_and_its_model_answers_for_new_files(study, tmp_path):
    given = {"dataset": study, "profile": "smoke", "folds": 5, "methods": "linear"}
    _, page, metrics = gaitbook.report("own_study", given, out=tmp_path / "report")
    results = Results.read(metrics)
    assert results.value("linear") == results.value("site-only", task="column") == 1
    (warning,) = [text for text in results.content["warnings"] if "shortcut" in text]
    assert "the column site alone" in warning and "<b>north" not in page.read_text()

    (new := tmp_path / "new").mkdir()
    write_cycle(new / "=stiff.csv", 40)
    write_cycle(new / "no_hip.csv", 40, names=["knee (deg)"])
    write_cycle(new / "no_units.csv", 40, names=["knee", "hip"])
    write_cycle(new / "short.csv", 40, rows=30)
    (new / "empty.csv").touch()
    command = [
        "predict",
        str(tmp_path / "report/model"),
        str(new),
        "--out",
        str(new / "answers.csv"),
    ]
    assert main(command) == main(command) == 0
    rows = answers_in(new / "answers.csv")
    good = rows.pop("'=stiff.csv")
    assert good["answer"] == "stiff" and float(good["p: stiff"]) > 0.9
    causes = {
        "no_hip": "lacks hip",
        "no_units": "unit unknown",
        "short": "30 rows",
        "empty": "is empty",
    }
    assert len(rows) == 4
    for name, cause in causes.items():
        assert cause in rows[f"{name}.csv"]["reason"] and not rows[f"{name}.csv"]["answer"]
    before = (new / "short.csv").read_bytes()
    assert main([*command[:-1], str(new / "short.csv")]) == 1
    assert (new / "short.csv").read_bytes() == before


@pytest.mark.slow
def test_a_study_with_no_labels_predicts_a_number(study, tmp_path):
    edit(study, lambda table: table[table["label"] == "free"].drop(columns="label"))
    given = {"dataset": study, "target": "Age", "profile": "smoke", "folds": 5}
    _, page, metrics = gaitbook.report("own_study", given, out=tmp_path / "report")
    results = Results.read(metrics)
    assert results.value("linear", "mae") < 2 < 9 < results.value("mean", "mae")
    assert results.find("linear", "r2")["ci"][0] > 0.9
    assert "Yes: the chosen method beats" in page.read_text() and "Bland-Altman" in page.read_text()
    model = models.load(tmp_path / "report/model")
    assert model.predict(gaitnb.read(study / "10.csv", cycle=True)) == pytest.approx([45], abs=3)


@pytest.mark.parametrize(
    ("change", "given", "cause"),
    [
        (lambda t: t.replace({"age": {"27": "NC"}}), {"target": "age"}, "1.csv has NC"),
        (lambda t: t.replace({"age": {"27": ""}}), {"target": "age"}, "1.csv has a gap"),
        (lambda t: t[:4], {}, "too few people: 4"),
        (
            lambda t: t.assign(label=["odd", *t["label"][1:]]),
            {},
            "Only one person has the label odd",
        ),
        (lambda t: t.drop(columns="label"), {}, "has no labels.*target: age, site"),
        (lambda t: t.drop(columns="cycle"), {}, "column `cycle`"),
        (lambda t: t, {"target": "agee"}, "'agee'.*age"),
        (lambda t: t, {"signal": "emg"}, "no emg signal, only channels"),
        (lambda t: t, {"only": "site=south"}, "same label, free"),
    ],
)
def test_bad_input_gets_its_cause(study, change, given, cause):
    edit(study, change)
    with pytest.raises(GaitnbError, match=cause):
        start(study, **given)


@pytest.mark.parametrize(
    ("odd", "cause"),
    [
        ({"rows": 101}, "mixed lengths: 0.csv has 101"),
        ({"names": ["knee (deg)"]}, "0.csv lacks hip"),
    ],
)
def test_the_odd_file_is_named_even_if_it_comes_first(study, odd, cause):
    write_cycle(study / "0.csv", 60, **odd)
    with pytest.raises(GaitnbError, match=cause):
        start(study)


def test_the_target_is_in_no_column_that_a_method_sees(study):
    data = start(study, target="age").data
    assert data.numeric and "age" not in data.index and data.targets[1] == 27


def test_a_chapter_that_cannot_use_a_study_names_those_that_can(study):
    with pytest.raises(GaitnbError, match=r"can use this study: own_study\.$") as refusal:
        start(study, "skeleton_pressure")
    assert "markers.yml" not in str(refusal.value)


def test_a_manifest_for_predict_needs_only_files_and_a_missing_one_stops_nothing(study):
    model = models.LinearBaseline().fit(datasets.load(study))
    (study / "manifest.csv").write_text("file,cycle\n1.csv,yes\ngone.csv,yes\n2.csv,yes\n")
    table = models.answers_for(model, study)
    assert table["answer"].fillna("").tolist() == ["stiff", "", "free"]
    assert "gone.csv" in table["reason"][1]


def test_the_person_comes_before_the_trial_in_a_name_of_two_numbers(study, tmp_path):
    (folder := tmp_path / "drafted").mkdir()
    for person in (2, 3, 10):
        shutil.copy(study / "0.csv", folder / f"{person}-1.csv")
    assert main(["manifest", str(folder)]) == 0
    assert re.findall(r"csv,(\d+),unknown,(\d*)", (folder / "manifest.csv").read_text()) == [
        (person, "1") for person in ("2", "3", "10")
    ]


@pytest.mark.slow
@pytest.mark.parametrize("chapter", ["own_study", "gait_data"])
def test_no_file_of_a_report_has_a_personal_detail(chapter, study, tmp_path):
    if chapter == "gait_data":
        study = shutil.copytree(gaitnb.files.shipped("data", "samples"), tmp_path / "walks")
    details = {"who": "Zsofia{}", "born": "1951-03-1{}", "home": "{} Quince Road"}
    edit(study, lambda t: t.assign(**{k: t["subject"].map(v.format) for k, v in details.items()}))
    rename_files(study, "Zsofia{}_{}".format)
    given = {"dataset": study, "profile": "smoke"}
    gaitbook.report(chapter, given, out=tmp_path / "report", lesson=chapter == "own_study")
    for path in (tmp_path / "report").rglob("*.*"):
        assert not re.search(b"Zsofia|1951-03|Quince", path.read_bytes()), path
    assert "left out: who, born, home" in (tmp_path / f"report/{chapter}.html").read_text()


@pytest.mark.parametrize(
    ("pattern", "first"),
    [
        ("Kovacs{}_{}", "person P0's free trial 1"),
        ("ÅBERG{}{}", "person P0's free trial 1"),
        ("quince{}_{}", "person P0's free trial 1"),  # which is in a column that is left out
        ("walk{}_{}", "walka_0.csv"),
        ("Walk_{}_{}", "Walk_a_0.csv"),
    ],
)
def test_a_file_that_may_be_named_after_its_person_is_called_by_their_code(study, pattern, first):
    edit(study, lambda t: t.assign(surname=[f"Quince{own}" for own in ascii_lowercase[:20]]))
    rename_files(study, pattern.format)
    with pytest.warns(UserWarning, match="left out: surname"):
        assert start(study).data.index["file"][0] == first


def test_the_files_of_one_person_keep_their_names(study):
    edit(study, lambda t: t[:3].assign(subject="P0"))
    rename_files(study, "Trial_{}_{}".format)
    assert read_privately(lambda: datasets.load(study)).index["file"][0] == "Trial_a_0.csv"


def test_warnings_and_unread_files_give_no_name_away(study):
    rename_files(study, "Kovacs{}_{}".format)
    shutil.copy(study / "Kovacsa_0.csv", study / "Kovacsa_again.csv")
    (study / "Kovacsb_1.csv").write_text("")
    edit(study, lambda t: pd.concat([t, t[:1].assign(file="Kovacsa_again.csv")]))
    (study / "walks").mkdir()
    (study / "Kovacsb_1.csv").rename(study / "walks" / "Kovacsb_1.csv")
    edit(study, lambda t: t.replace("Kovacsb_1.csv", r"walks\KOVACSB_1.csv"))
    with pytest.warns(UserWarning, match="twice: person P0's free trial 1, line 2") as caught:
        data = read_privately(lambda: load_study(study / "manifest.csv", keep_unread=True))
    assert "person P1's stiff trial 1" in data[1].notes[0]
    assert "Kovacs" not in f"{data[1].notes}{[str(each.message) for each in caught]}"


def test_a_study_of_your_own_is_used_whole_by_default(study):
    run = gaitbook.start("own_study", {"dataset": study})
    assert run.parameters.profile == "full" and "profile" not in run.results.content["command"]
    assert "-p profile quick" in start(study, profile="quick").results.content["command"]
    assert gaitbook.start("own_study", {"dataset": "simulated"}).parameters.profile == "quick"


def scored(data, candidates=None, **given):
    """A run of the chapter's own steps, on a data set in place of a folder."""
    run = gaitbook.start("own_study", {"dataset": "simulated", "profile": "smoke", "folds": 5})
    run = replace(run, data=data, parameters=replace(run.parameters, profile="full", **given))
    folds = folds_of_people(data, 5)
    chosen = models.BestOf(candidates or {"linear": models.LinearBaseline()})
    lesson.record(run, run.predict({"chosen": chosen}, folds), folds)
    renamed, columns = lesson.other_columns(data)
    blind = {name: lesson.from_column(name, column) for name, column in columns.items()}
    if blind:
        lesson.record_columns(run, run.predict(blind, folds, data=renamed, task="column"), folds)
    lesson.show_columns(run)
    return run, chosen


def made_up(labels, effect=0.0, seed=0, **columns):
    noise = np.random.default_rng(seed).normal(size=(len(labels), 2, 20))
    shift = effect * np.unique(labels, return_inverse=True)[1][:, None, None]
    data = models.from_arrays(noise + shift, labels, range(len(labels)))
    return replace(data, index=data.index.assign(trial="1", **columns))


def test_the_verdict_on_a_real_effect_and_on_rare_patients_whom_nobody_finds():
    run, _ = scored(made_up(list("abc") * 10, effect=2), only="site=A")
    target, answer, _, quoting = verdict(run.results)
    assert (
        target
        == "The target is label, with the classes a, b, c. Only recordings with site=A are used."
    )
    assert answer.startswith("Yes") and "commonest answer has 33.3%" in answer
    assert (
        run.results.value("chosen", "gain") == pytest.approx(2 / 3) and "may be quoted" in quoting
    )

    run, _ = scored(made_up(["ill"] * 4 + ["well"] * 36))
    assert verdict(run.results)[1].startswith("No") and run.results.value("commonest") == 0.9


@pytest.mark.parametrize(("target", "unit"), [("speed_m_s", "m/s"), ("Age (years)", "years")])
def test_a_numbers_unit_is_named(target, unit):
    run, _ = scored(made_up(np.arange(20.0), effect=1), target=target)
    assert verdict(run.results)[0].endswith(f"a number in {unit}.")
    fall = run.results.value("mean", "mae") - run.results.value("chosen", "mae")
    assert run.results.value("chosen", "gain") == pytest.approx(fall)


@pytest.mark.parametrize(
    ("labels", "column"),
    [
        (["ill", "well"] * 10, {"pattern": ["a", "b"] * 10}),
        (["ill", "well"] * 20, {"site": [str(n % 8 + 1) for n in range(40)]}),
        (["ill"] * 16 + ["well"] * 64, {"sensor": ["new"] * 36 + ["old"] * 44}),
    ],
)
def test_a_shortcut_is_found(labels, column):
    run, _ = scored(made_up(labels, effect=1, shoe=list("AABB") * (len(labels) // 4), **column))
    (warning,) = [text for text in run.results.content["warnings"] if "shortcut" in text]
    assert f"the column {next(iter(column))} alone" in warning


def test_the_side_on_which_a_sensor_was_worn_is_a_column(tmp_path):
    rows = ["file,subject,label"]
    for person in range(6):
        side = ("left", "right")[person % 2]
        names = [f"{side}_foot_acc_{axis} (m/s^2)" for axis in "xyz"]
        table = pd.DataFrame(
            np.random.default_rng(person).normal([0, 0, 9.8], 1, (300, 3)), columns=names
        )
        table.set_index(table.index / 100).to_csv(
            tmp_path / f"{person}.csv", index_label="time (s)"
        )
        rows.append(f"{person}.csv,{person},{'ab'[person % 2]}")
    (tmp_path / "manifest.csv").write_text("\n".join(rows))
    assert start(tmp_path).data.index["recorded_side"].tolist() == ["left", "right"] * 3


def test_a_readers_candidate_can_be_chosen_even_if_it_cannot_be_saved(tmp_path):
    data = made_up(["ill", "well"] * 10, effect=3)
    mine = KNeighborsClassifier(1, weights=lambda distances: 1 + distances)
    run, chosen = scored(data, {"linear": models.NoSignal(), "mine": mine})
    run.parameters = replace(run.parameters, output_dir=str(tmp_path))
    lesson.save_model(run, chosen.fit(data))
    assert "the choice is mine, which is not saved" in verdict(run.results)[2]
    assert run.results.value("chosen") == 1


def test_the_limits_of_agreement_hold_single_answers():
    errors = np.tile([-0.6, -0.2, 0.2, 0.6], 20)  # each person's mean error is zero
    answers = pd.DataFrame({"subject": np.arange(80) // 4, "label": 1.0, "predicted": 1 + errors})
    lines = [
        shape.y0
        for shape in figures.agreement(answers.astype({"subject": str}), "speed").layout.shapes
    ]
    assert lines == pytest.approx([-0.88, 0, 0.88], abs=0.005)
