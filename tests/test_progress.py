import io
import time

from gaitnb.progress import WATCHED, progress_bar


def test_a_log_gets_no_bar_for_short_work_and_a_terminal_does(monkeypatch):
    def written(is_terminal):
        stream = io.StringIO()
        stream.isatty = lambda: is_terminal
        monkeypatch.setattr("sys.stderr", stream)
        for _ in progress_bar(range(3)):
            time.sleep(0.11)
        return stream.getvalue()

    assert written(False) == "" and "2/3" in written(True)
    monkeypatch.setenv(WATCHED, "1")  # as in the kernel of a report that a terminal started
    assert "2/3" in written(False)
