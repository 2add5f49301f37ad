import json

import numpy as np
import pytest

from gaitnb import GaitnbError
from gaitnb.datasets import fetch, load
from gaitnb.io import Event
from gaitnb.models.imu_position import cut_examples

HEADER = "Acquisition frequency: 100 Hz\nPacketCounter\tAcc_X\n"


def voisard_files(saved):
    packets = [*range(5), *range(7, 20), *range(50, 60)]  # a short drop, and a long one
    text = HEADER + "".join("\t".join([f"{packet}.0"] * 10) + "\r\n" for packet in packets)
    for place in ("lb", "lf", "rf"):
        saved(text, f"copy/GaitData/3-1_{place}.txt")
    events = {"LeftFootEvents": [[8, 12]], "RightFootEvents": [[1, 6]]}
    return saved(json.dumps(events), "copy/GaitData/3-1.json")


def test_voisard_counts_packets_and_not_rows(saved, tmp_path):
    voisard_files(saved)
    fetch("voisard", source=tmp_path / "copy", progress=False)
    data = load("voisard")
    assert data.index["position"].tolist() == ["lower-back", "left-foot", "right-foot"]
    expected = [*range(20), *[np.nan] * 30, *range(50, 60)]
    np.testing.assert_allclose(data[0]["imu"].values[:, 0], expected, atol=1e-5)
    assert data[2].events[1:3] == (Event(0.06, "right", "strike"), Event(0.08, "left", "off"))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("3-1.json", "{}", "both feet's events"),
        ("3-1_lf.txt", HEADER + "#N/A" + "\t1" * 9 + "\n" + "1\t" * 10, "not as published"),
        ("3-1_lf.txt", HEADER, "not as published"),
        ("3-1_lf.txt", HEADER + "1\t2\n", "10 numbers in each row"),
        ("3-1_lf.txt", HEADER + "\t".join(["1e12"] * 10), "damaged PacketCounter"),
    ],
)
def test_a_damaged_file_is_named(saved, tmp_path, name, content, message):
    voisard_files(saved).with_name(name).write_text(content)
    with pytest.raises(GaitnbError, match=f"GaitData/{name} .*{message}"):
        fetch("voisard", source=tmp_path / "copy", progress=False)


def test_dsads_keeps_the_walking_and_no_row_of_zeros_reaches_an_example(saved, tmp_path):
    rows = [",".join(str(1 + column // 9) for column in range(45))] * 125
    saved("\n".join(rows[:100] + [",".join("0" * 45)] * 25), "copy/data/a05/p1/s01.txt")
    for activity in ("a09", "a01"):
        saved("\n".join(rows), f"copy/data/{activity}/p1/s10.txt")
    fetch("dsads", source=tmp_path / "copy", progress=False)
    legs = load("dsads").where(position="left-leg")
    assert legs.index[["label", "trial"]].to_numpy().tolist() == [
        ["stairs-up", "1"],
        ["level-outdoors", "10"],
    ]
    assert np.isnan(legs[0]["imu"].values[100:]).all()
    examples = cut_examples(legs)
    assert [np.unique(example["imu"].values).tolist() for example in examples.recordings] == [
        [5],
        [5],
    ]


def test_the_real_sets_are_whole(real_data):
    dsads, voisard = load("dsads"), load("voisard")
    assert not dsads.partial and not voisard.partial
    assert set(dsads.index.groupby(["subject", "label", "position"]).size()) == {60}
    assert (len(dsads), len(voisard), len(voisard.subjects)) == (12000, 330, 19)
    assert len(cut_examples(dsads.where(subject=1, position="torso"))) == 300


def test_a_real_foot_turns_in_its_own_swing(real_data):
    for side in ("left", "right"):
        walk = load("voisard").where(position=f"{side}-foot")[-1]
        spin = np.linalg.norm(walk["imu"].values[:, 3:6], axis=1)
        frames = [round(100 * event.time_s) for event in walk.events if event.side == side]
        middles = spin[np.add(frames[:-1], frames[1:]) // 2]
        assert np.median(middles[::2]) > 5 * np.median(middles[1::2])
