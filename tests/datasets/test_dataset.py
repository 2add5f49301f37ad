from dataclasses import replace

import pandas as pd
import pytest

from gaitnb import GaitnbError
from gaitnb.datasets import Dataset
from gaitnb.segment import mirror
from tests import made


def test_rows_and_recordings_stay_together():
    data = made.dataset(people=11)
    chosen = data.where(subject=[2, "10"], label="trendelenburg", trial=2)
    assert chosen.subjects == ["2", "10"]
    assert list(chosen.recordings) == [data[7], data[39]]
    assert chosen.source == "made-up (simulated data)"


def test_joining_keeps_the_order_and_never_passes_simulated_data_as_real():
    data = made.dataset()
    both = replace(data.take([5]), name="lab", simulated=False).join(data)
    assert (len(both), both[0], both.index.index.tolist()) == (13, data[5], list(range(13)))
    assert both.source == "lab and made-up (simulated data)"


def test_the_digest_follows_values_and_labels():
    data = made.dataset()
    relabelled = replace(data, index=data.index.assign(label=data.labels[::-1]))
    assert data.digest == made.dataset().digest
    assert len({data.digest, relabelled.digest, data.map(mirror).digest}) == 3


def test_a_bad_index_is_refused():
    data = made.dataset()
    with pytest.raises(GaitnbError, match="lacks trial, label"):
        Dataset(pd.DataFrame({"subject": []}), [])
    with pytest.raises(GaitnbError, match="12 rows for 0"):
        Dataset(data.index, [])
    with pytest.raises(GaitnbError, match="empty subject"):
        Dataset(data.index.assign(subject=None), data.recordings)
    with pytest.raises(GaitnbError, match="Did you mean 'subject'"):
        data.where(subjects="1")
