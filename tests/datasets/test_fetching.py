import hashlib
import io
import shutil
import tarfile
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pooch.core
import pytest

from gaitbook.cli import main
from gaitnb import GaitnbError
from gaitnb.datasets import downloads, fetch, load, store
from gaitnb.datasets.registry import registry
from gaitnb.io import Event
from gaitnb.progress import WATCHED
from tests import files, made
from tests.kills import copies_before

FILES = made.azure_files()
TRIES = downloads.RETRIES + 1
FIRST = "subject1/antalgic/trial1/skeleton.csv"


def digest_of(files):
    lines = (
        hashlib.sha256(files[name].replace(b"\r", b"")).hexdigest() + f"  {name}\n"
        for name in sorted(files)
    )
    return hashlib.sha256("".join(lines).encode()).hexdigest()


def of_person(number):
    return {name: data for name, data in FILES.items() if name.startswith(f"subject{number}/")}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        """Each request meets the next of the server's `mishaps`: a status, headers or a cut."""
        server = self.server
        server.requests += 1
        mishap = server.mishaps.pop(0) if server.mishaps else {}
        status = mishap.get("status", server.status)
        body = server.members.get(self.path.rpartition("/")[2], server.body)
        headers = mishap.get("headers", {})
        self.send_response(status)
        for name, value in (headers | {"Content-Length": str(len(body))}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[: mishap.get("cut")])

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch):
    """Publishes FILES on loopback as the whole of jun-azure."""
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.body, server.status, server.mishaps = made.archive(FILES), 200, []
        server.requests, server.waits = 0, []
        server.members = {}
        monkeypatch.setattr(pooch.core, "time", SimpleNamespace(sleep=server.waits.append))
        url = f"http://127.0.0.1:{server.server_port}/data"
        entry = replace(registry()["jun-azure"], url=url, files=len(FILES), digest=digest_of(FILES))
        monkeypatch.setitem(registry(), "jun-azure", entry)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize("kind", ["", "gz", "bz2", "xz", "zip"])
def test_a_download_is_checked_parsed_and_not_repeated(server, capsys, monkeypatch, kind):
    monkeypatch.setenv(WATCHED, "1")
    server.body = made.archive({**FILES, "README.md": b"hello"}, kind)
    fetch("jun-azure")
    shown = capsys.readouterr()
    assert "doi:10.1109/ACCESS.2021.3131613" in shown.out and "No licence" in shown.out
    assert "100%" in shown.err and "120 MB or more" in shown.out

    monkeypatch.setattr(store, "parse", None)  # from here on, parsing again would fail
    fetch("jun-azure")
    data = load("jun-azure")
    assert (server.requests, len(data), data.partial, data.simulated) == (1, 4, False, False)
    assert data.index.iloc[3].to_dict() == {"subject": "2", "label": "normal", "trial": "1"}
    np.testing.assert_allclose(data[3]["skeleton"].values, made.walk(2, seed=3), atol=1e-6)


@pytest.fixture
def members(server, monkeypatch, tmp_path):
    names = ["2014001_C4_05.c3d", "2014004_C5_01.c3d"]
    for name, scale in zip(names, (1000, 1100), strict=True):
        points = scale * files.markers().values
        path = files.c3d(tmp_path / name, points, events=[(1, "Left", "Foot Off")])
        server.members[name] = path.read_bytes()
    url = f"http://127.0.0.1:{server.server_port}/{{subject}}/{{name}}"
    digest = digest_of(server.members)
    entry = replace(registry()["schreiber"], url=url, members=names, files=2, digest=digest)
    monkeypatch.setitem(registry(), "schreiber", entry)
    return names


@pytest.mark.parametrize("by_hand", [False, True])
def test_one_dead_file_is_named_and_the_others_are_kept(server, members, by_hand, home, tmp_path):
    server.mishaps = [{"status": 404}] * TRIES
    with pytest.raises(GaitnbError, match=rf"404.* 1 more of its 2 files: {members[0]}\. .*--from"):
        fetch("schreiber")
    copy = made.write(tmp_path / "copy", {members[0]: server.members[members[0]]})
    fetch("schreiber", source=copy if by_hand else None)
    assert (server.requests, load("schreiber").partial) == (TRIES + (1 if by_hand else 2), False)
    assert [path.name for path in home.iterdir()] == ["schreiber"]


def test_the_whole_size_comes_first_and_a_dead_set_keeps_back_no_other(server, members, capsys):
    server.mishaps = [{"status": 410}] * TRIES
    assert main(["data", "fetch", "jun-azure", "schreiber"]) == 1
    assert capsys.readouterr().out.startswith("To download: 132 MB or more")
    assert len(load("schreiber")) == 2


def test_a_set_with_members_is_downloaded_file_by_file(server, members, monkeypatch):
    fetch("schreiber")
    monkeypatch.setattr(store, "parse", None)  # so this comes from the cache
    data = load("schreiber")
    assert (server.requests, data.partial, list(data.labels)) == (2, False, ["comfortable", "fast"])
    assert data[1].events == (Event(1, "left", "off"),)


def linking_out():
    buffer, link = io.BytesIO(), tarfile.TarInfo(FIRST)
    link.type, link.linkname = tarfile.SYMTYPE, "../../../../outside"
    with tarfile.open(fileobj=buffer, mode="w") as packed:
        packed.addfile(link)
    return buffer.getvalue()


def cut_between_files():
    whole = made.archive(FILES, "")
    with tarfile.open(fileobj=io.BytesIO(whole)) as packed:
        return whole[: packed.getmembers()[4].offset]


BAD_ARCHIVES = {
    **{f"cut {k}": (made.archive(FILES, k)[:-2000], "cut short") for k in ("gz", "xz", "zip")},
    "cut between files": (cut_between_files(), "4 of the 8 files"),
    "web page": (b"<html>Please sign in</html>", "not a plain zip or tar"),
    "empty": (b"", "cut short"),
    "other data": (made.archive(made.kinect2_files()), "no recording of jun-azure"),
    "changed": (made.archive({**FILES, FIRST: FILES[FIRST] * 2}), "not the published"),
    "too few": (made.archive(of_person(1)), "4 of the 8 files"),
    "two copies": (made.archive({**FILES, f"old/{FIRST}": b"1"}), "two different files"),
    "link": (linking_out(), "damaged"),
}


@pytest.mark.parametrize(("body", "message"), BAD_ARCHIVES.values(), ids=BAD_ARCHIVES)
def test_a_bad_archive_leaves_nothing(server, home, tmp_path, body, message):
    server.body = body
    with pytest.raises(GaitnbError, match=message):
        fetch("jun-azure")
    assert list(tmp_path.rglob("*")) == [home]


@pytest.mark.parametrize(
    ("kind", "prefix"), [("gz", "../../"), ("zip", "a\\..\\..\\"), ("zip", "/")]
)
def test_no_name_in_an_archive_leads_out_of_the_folder(server, home, tmp_path, kind, prefix):
    server.body = made.archive(FILES, kind, prefix=prefix)
    folder = fetch("jun-azure")
    assert {folder in path.parents for path in tmp_path.rglob("*.*")} == {True}


@pytest.mark.parametrize("status", [404, 503])
def test_a_failed_download_names_the_files_and_the_way_round(server, home, status):
    server.status = status
    with pytest.raises(GaitnbError, match=f"{status}.*8 files like subject1/normal.*--from"):
        fetch("jun-azure")
    assert not list(home.glob("jun-azure"))


def test_a_download_that_is_cut_short_is_tried_again(server):
    server.mishaps = [{"cut": 100}] * 2
    fetch("jun-azure")
    assert server.requests == 3 and len(load("jun-azure")) == 4


@pytest.mark.parametrize(
    ("asked", "advice"),
    [("600", "in 11 minutes"), ("Fri, 01 Jan 2027 09:00:00 GMT", "after Fri"), (None, "in 61")],
)
def test_a_refused_fetch_keeps_what_it_has_and_says_when_to_return(server, members, asked, advice):
    refusal = {"status": 429, "headers": {"Retry-After": asked} if asked else {}}
    server.mishaps = [{}, *[refusal] * TRIES]
    with pytest.raises(GaitnbError, match=f"429.*again {advice}.*1 more of its 2 files"):
        fetch("schreiber")
    server.requests = 0
    fetch("schreiber")
    assert server.requests == 1 and len(load("schreiber")) == 2


def test_other_line_ends_have_the_same_digest(tmp_path):
    unix = {name: content.replace(b"\r", b"") for name, content in FILES.items()}
    fetch("jun-azure", source=made.write(tmp_path / "copy", unix))
    assert not load("jun-azure").partial


def test_parts_are_marked_and_add_up(tmp_path):
    fetch("jun-azure", source=made.write(tmp_path / "a", of_person(1)) / "subject1")
    assert load("jun-azure").source == "jun-azure (real data, partial copy)"
    packed = {"jun-azure-rest.zip": made.archive(of_person(2), "zip")}
    fetch("jun-azure", source=made.write(tmp_path / "b", packed))
    assert (load("jun-azure").subjects, load("jun-azure").partial) == (["1", "2"], False)
    fetch("jun-azure", source=tmp_path / "a")
    assert len(load("jun-azure")) == 4


def test_a_failed_fetch_keeps_what_was_there(tmp_path):
    fetch("jun-azure", source=made.write(tmp_path / "a", of_person(1)))
    before = load("jun-azure").digest
    with pytest.raises(
        GaitnbError, match=r"^subject1.antalgic.trial1.skeleton\.csv has 53 columns"
    ):
        fetch("jun-azure", source=made.write(tmp_path / "b", {FIRST: FILES[FIRST][:500]}))
    assert load("jun-azure").digest == before


@pytest.mark.parametrize("step", range(1, 7))
def test_a_fetch_that_is_killed_in_the_exchange_loses_nothing(step, home, tmp_path):
    fetch("jun-azure", source=made.write(tmp_path / "a", of_person(1)))
    source = made.write(tmp_path / "b", of_person(2))
    with copies_before([(Path, "replace")], home / "jun-azure", tmp_path) as killed:
        fetch("jun-azure", source=source)
    whole = load("jun-azure").digest
    shutil.rmtree(home / "jun-azure")
    killed[step].rename(home / "jun-azure")
    fetch("jun-azure", source=source)
    assert load("jun-azure").digest == whole


def test_a_trial_without_its_pressure_is_left_out(tmp_path):
    fetch("jun-azure", source=made.write(tmp_path / "a", {**of_person(2), FIRST: FILES[FIRST]}))
    assert load("jun-azure").subjects == ["2"]


def test_a_folder_of_the_users_is_never_replaced(home):
    made.write(home / "jun-azure", {"notes.txt": b"mine"})
    with pytest.raises(GaitnbError, match="not made by gaitnb"):
        fetch("jun-azure")
    assert (home / "jun-azure" / "notes.txt").read_bytes() == b"mine"


def test_a_damaged_cache_is_made_again_and_damaged_files_are_fetched_again():
    folder = fetch("jun-azure")
    before = load("jun-azure").digest
    (folder / "parsed.safetensors").write_bytes(b"cut")
    assert load("jun-azure").digest == before
    (folder / "parsed.safetensors").unlink()
    (folder / "files" / FIRST).unlink()
    with pytest.raises(GaitnbError, match="have changed"):
        load("jun-azure")
    fetch("jun-azure")
    assert load("jun-azure").digest == before


def test_kinect2_names_its_gaits_as_azure_does(made_up_data):
    index = load("jun-kinect2").index
    assert set(index["label"]) == {"lurching", "stiff-legged"}
    assert index["camera"].tolist()[:2] == ["1", "2"]


def test_format_1_opens_and_a_newer_one_asks_for_an_upgrade(home):
    folder = home / "jun-azure"
    shutil.copytree(Path(__file__).parent.parent / "formats" / "dataset-1", folder)
    data = load("jun-azure")
    assert data.partial and data[0]["skeleton"].values[0, 0].tolist() == [2.0, -0.25, 0.75]
    (folder / "dataset.json").write_text('{"format": 999}')
    with pytest.raises(GaitnbError, match="Upgrade"):
        load("jun-azure")
