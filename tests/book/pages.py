"""What must hold for any page in a browser."""

import re

from playwright.sync_api import expect

PLOT = ".js-plotly-plot"
DRAWN = f"""() => [...document.querySelectorAll('.plotly-graph-div')].every(
    plot => plot.matches('{PLOT}') && plot._fullLayout && plot.querySelector('svg.main-svg'))"""
FITTED = f"""() => [...document.querySelectorAll('{PLOT}')].every(
    plot => plot._fullLayout.width > 500 && plot.getBoundingClientRect().right <= innerWidth)
    && document.documentElement.scrollWidth <= innerWidth"""


def own_size(path):
    """A page's bytes, without the copies of Plotly and MathJax that a report carries."""
    scripts = re.findall(r"<script>(.*?)</script>", text := path.read_text(), re.S)
    return len(text) - sum(
        len(s) for s in scripts if "plotly.js v" in s[:99] or "__webpack_" in s[:999]
    )


def check_page(page, path):
    """It is light, its figures and equations are drawn, and it fits a phone."""
    assert own_size(path) < 5e6, path.name
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(path.as_uri())
    page.wait_for_function(DRAWN)
    expect(page.locator(".math:not(:has(mjx-container))")).to_have_count(0)
    expect(page.locator("mjx-merror, [data-mjx-error], .no-webgl")).to_have_count(0)
    assert "$$" not in page.locator("main").inner_text(), path.name
    page.wait_for_function(FITTED, timeout=20_000)
    page.set_viewport_size({"width": 1300, "height": 1200})
