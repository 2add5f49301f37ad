"""What Windows and macOS do differently, imitated inside the process that opens a C3D file."""

import subprocess
import sys

import numpy as np
import pytest

import gaitnb
from gaitnb.files import shipped
from gaitnb.io.formats import isolation

SAMPLE = shipped("data", "samples", "simulated_markers.c3d")


@pytest.fixture
def in_the_worker(saved, monkeypatch):
    def run(code):
        monkeypatch.setenv("PYTHONPATH", str(saved(code, "patch/sitecustomize.py").parent))
        isolation._pool.cache_clear()

    yield run
    isolation._pool.cache_clear()


def test_a_path_with_an_accent_opens_where_ezc3d_refuses_one(in_the_worker, saved, monkeypatch):
    expected = gaitnb.read(SAMPLE)["markers"].values
    path = saved(SAMPLE.read_bytes(), "José/marche n°1.c3d")
    monkeypatch.setenv("TMPDIR", str(path.parent))
    in_the_worker(
        "import ezc3d\n"
        "real = ezc3d.ezc3d.c3d.__init__\n"
        "def narrow(self, path, *rest): path.encode('ascii'); real(self, path, *rest)\n"
        "ezc3d.ezc3d.c3d.__init__ = narrow"
    )
    np.testing.assert_array_equal(gaitnb.read(path)["markers"].values, expected)
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["time.sleep(60)", "os.abort()"])
def test_a_reader_that_hangs_or_crashes_harms_nothing(fault, in_the_worker, monkeypatch, capfd):
    monkeypatch.setattr(isolation, "LEAST_TIME_S", 1)
    in_the_worker(f"import os, time, ezc3d\nezc3d.ezc3d.c3d.__init__ = lambda *_: {fault}")
    with pytest.raises(gaitnb.GaitnbError, match="damaged"):
        gaitnb.read(SAMPLE)
    monkeypatch.undo()
    assert "markers" in gaitnb.read(SAMPLE) and not capfd.readouterr().err


def test_a_dask_worker_can_read_a_binary_file(dask_cluster):
    with dask_cluster.get_client() as client:
        assert "markers" in client.submit(gaitnb.read, SAMPLE).result()


@pytest.mark.slow
def test_a_script_that_reads_one_is_run_only_once(saved):
    script = saved(f"import gaitnb\nprint('once')\ngaitnb.read({str(SAMPLE)!r})", "mine.py")
    assert subprocess.check_output([sys.executable, script], text=True) == "once\n"
