import os
import tarfile
from pathlib import Path

import pytest

from gaitnb.datasets import fetch
from tests import made, warm
from tests.cuda import a_card
from tests.kernel import shared_kernel

ROOT = Path(__file__).parent.parent


SLOW_FIXTURES = {"real_file", "dask_cluster", "kernel"}


def pytest_addoption(parser):
    parser.addoption("--gpu", action="store_true", help="let PyTorch find this machine's GPU")


def pytest_configure(config):
    """The tests expect a CPU's numbers, and so do the kernels and the workers that they start."""
    if not config.getoption("gpu"):
        os.environ["CUDA_VISIBLE_DEVICES"] = "-1"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a costly fixture go to one worker. `make check` leaves out the slow."""
    for item in items:
        for fixture in {"real_home", "dask_cluster"}.intersection(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group(fixture))
        if SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True, scope="session")
def warm_kernels():
    with pytest.MonkeyPatch.context() as patch:
        if warm.CAN_FORK:
            patch.setattr(
                "jupyter_client.provisioning.local_provisioner.launch_kernel", warm.Forked
            )
        yield


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees the developer's own data or cache."""
    monkeypatch.setenv("GAITNB_DATA", str(tmp_path / "home"))
    monkeypatch.delenv("GAITNB_CACHE", raising=False)
    return tmp_path / "home"


@pytest.fixture
def shared_folds(home, tmp_path_factory, monkeypatch):
    """One cache for the tests that run a chapter to see its page, so that it is trained once."""
    base = tmp_path_factory.getbasetemp()
    of_all_workers = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    monkeypatch.setenv("GAITNB_CACHE", str(of_all_workers / "folds"))


@pytest.fixture(scope="session")
def kernel():
    with shared_kernel() as run:
        yield run


def _home_with(folder, sources):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GAITNB_DATA", str(folder))
        for name, source in sources.items():
            fetch(name, source=source, progress=False)
    return folder


@pytest.fixture(scope="session")
def made_up_home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made-up")
    azure = made.write(folder / "azure", made.azure_files(people=(1, 2, 3), gaits=range(6)))
    kinect2 = made.write(folder / "kinect2", made.kinect2_files())
    return _home_with(folder / "home", {"jun-azure": azure, "jun-kinect2": kinect2})


@pytest.fixture(scope="session")
def real_file():
    """Finds a file of real recordings by name, or skips the test."""
    folder = Path(os.environ.get("GAITNB_TEST_ARCHIVES", ROOT.parent / "shared" / "data"))

    def find(name):
        if not (folder / name).is_file():
            pytest.skip(f"the real {name} is not in {folder}; set GAITNB_TEST_ARCHIVES")
        return folder / name

    return find


@pytest.fixture(scope="session")
def real_home(tmp_path_factory, real_file):
    sources = {
        "jun-azure": real_file("jun-azure.tar.xz"),
        "jun-kinect2": real_file("jun-kinect2-sample.tar.xz"),
        "schreiber": real_file("schreiber.tar.xz"),
        "dsads": real_file("dsads.tar.bz2"),
        "voisard": real_file("voisard.tar.bz2"),
    }
    return _home_with(tmp_path_factory.mktemp("real"), sources)


@pytest.fixture
def made_up_data(made_up_home, monkeypatch):
    """Made-up files, installed as partial copies of both data sets."""
    monkeypatch.setenv("GAITNB_DATA", str(made_up_home))


@pytest.fixture
def real_data(real_home, monkeypatch):
    monkeypatch.setenv("GAITNB_DATA", str(real_home))


@pytest.fixture(scope="session")
def real_files(tmp_path_factory, real_file):
    """A folder with the laboratories' and the loggers' files."""
    folder = tmp_path_factory.mktemp("files")
    for name in ("lab-files.tar.xz", "logger-files.tar.xz"):
        with tarfile.open(real_file(name)) as archive:
            archive.extractall(folder, filter="data")
    return folder


@pytest.fixture
def card():
    with a_card() as card:
        yield card


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file.csv"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture(scope="module")  # An idle cluster keeps a tenth of a core busy.
def dask_cluster():
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        worker_dashboard_address="127.0.0.1:0",
    ) as cluster:
        yield cluster
