import subprocess
import sys

import pytest

from gaitnb.cli import main
from tests import made


def test_list_shows_terms_and_state(tmp_path, capsys):
    copy = made.write(tmp_path / "copy", made.azure_files())
    assert main(["data", "fetch", "jun-azure", "--from", str(copy)]) == 0
    capsys.readouterr()
    assert main(["data", "list"]) == 0
    shown = capsys.readouterr().out
    assert "partial, 8 of 2880 files, 4 recordings" in shown
    assert "not fetched (gaitnb data fetch jun-kinect2)" in shown
    assert shown.count("Terms:") == shown.count("Cite:") == 2


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("data fetch azure --from .", "Choose from: jun-azure, jun-kinect2"),
        ("data fetch jun-azure --from absent.zip", "does not exist"),
        ("report skeleton --out out", "Choose from: skeleton_pressure"),
        ("report skeleton_pressure -p epoch 1 --out out", "Did you mean 'epochs'"),
        ("report skeleton_pressure -p seed 1 -p seed 2 --out out", "given twice"),
        ("report skeleton_pressure -p output_dir a --out out", "Leave out -p output_dir"),
    ],
)
def test_a_mistake_ends_in_one_line(tmp_path, monkeypatch, capsys, command, message):
    monkeypatch.chdir(tmp_path)
    assert main(command.split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (tmp_path / "out").exists()


def test_the_command_starts_without_the_heavy_libraries():
    code = "import sys, gaitnb.cli; sys.exit(bool({'torch', 'pandas'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
