"""A real JupyterLab, and ways to work in it."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.book.pages import PATIENCE_MS

OPTIONS = "--no-browser --allow-root --ip 127.0.0.1 --LabApp.news_url None"
OPTIONS += " --LabApp.extension_manager readonly --LabApp.expose_app_in_browser True"
OPTIONS += " --LabApp.check_for_updates_class jupyterlab.NeverCheckForUpdate"


@contextmanager
def serving(folder, without=()):
    """Yields a function that gives a file's address. It runs ``without`` some extensions."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port, token = free.getsockname()[1], secrets.token_hex()
    private = {"JUPYTER_TOKEN": token, "JUPYTER_CONFIG_DIR": str(folder / ".config")}
    settings = folder / ".config/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    (folder / ".config/labconfig").mkdir()
    disabled = {"disabledExtensions": dict.fromkeys(without, True)}
    (folder / ".config/labconfig/page_config.json").write_text(json.dumps(disabled))
    command = [sys.executable, "-m", "jupyterlab", *OPTIONS.split(), "--port", str(port)]
    with subprocess.Popen(command, cwd=folder, env=os.environ | private) as server:
        for _ in range(PATIENCE_MS // 200):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0 or server.poll() is not None:
                    break
            time.sleep(0.2)
        try:
            yield lambda file: f"http://127.0.0.1:{port}/lab/tree/{file}?token={token}"
        finally:
            server.terminate()


def run_all(page, address):
    """Open a notebook, and return when its last cell has run."""
    page.goto(address)
    page.get_by_text("| Idle").wait_for()
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
    expect(page.get_by_text("| Idle")).to_be_visible()


def cells(page):
    """The open notebook's cells as they would be saved, whether or not they are scrolled to."""
    return page.evaluate("window.jupyterapp.shell.currentWidget.model.toJSON().cells")


def scroll_to(page, words):
    """Bring the first cell with these words into view, and return it."""
    number = next(i for i, cell in enumerate(cells(page)) if words in cell["source"])
    page.evaluate(f"window.jupyterapp.shell.currentWidget.content.scrollToItem({number}, 'start')")
    tab = page.evaluate("window.jupyterapp.shell.currentWidget.id")
    return page.locator(f'[id="{tab}"] .jp-Cell[data-windowed-list-index="{number}"]')
