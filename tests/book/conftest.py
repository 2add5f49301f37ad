import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.book.pages import PATIENCE_MS


@pytest.fixture
def page():
    """A page that fails its test on a script error or a request to leave the machine."""
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on the PATH")
    flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=flags)
        page, faults = browser.new_page(viewport={"width": 1300, "height": 1200}), []
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.route(
            lambda url: url.startswith("http") and not url.startswith("http://127.0.0.1:"),
            lambda route: (faults.append(route.request.url), route.abort()),
        )
        yield page
        browser.close()
    assert not faults
