"""What must hold for any page in a browser."""

import re

from playwright.sync_api import expect

PATIENCE_MS = 120_000
expect.set_options(timeout=PATIENCE_MS)

PLOT = ".js-plotly-plot"
SMALLEST_TEXT = """plot => Math.min(...[...plot.querySelectorAll('.main-svg text')].filter(
    text => text.textContent.trim()).map(
    text => parseFloat(getComputedStyle(text).fontSize)), 99)"""
UNMARKED = """() => [...document.querySelectorAll('main *')].filter(part =>
    part.scrollWidth > part.clientWidth + 2 && getComputedStyle(part).overflowX == 'auto'
    && part.matches('.gaitnb-table, .math, pre, div:has(> table)')
    && !part.nextElementSibling?.matches('.gaitnb-more')).length == 0"""


def set_to_smoke(notebook):
    (cell,) = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", ())]
    cell.source += '\nprofile = "smoke"'


def draw_all(page):
    """Scroll to each figure, since it is drawn only then."""
    for plot in page.locator(".plotly-graph-div").all():
        plot.evaluate("plot => plot.scrollIntoView({behavior: 'instant'})")
        expect(plot.locator("svg.main-svg").first).to_be_attached()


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
    draw_all(page)
    expect(page.locator(".math:not(:has(mjx-container))")).to_have_count(0)
    expect(page.locator("mjx-merror, [data-mjx-error], .no-webgl")).to_have_count(0)
    assert "$$" not in page.locator("main").inner_text(), path.name
    for plot in page.locator(PLOT).all():
        assert plot.evaluate("plot => plot.getBoundingClientRect().right") <= 390, path.name
        assert plot.evaluate(SMALLEST_TEXT) >= 10, path.name
        assert not plot.evaluate(OVERPRINTED), path.name
        assert plot.evaluate(SLIDER_IS_CLEAR), path.name
        assert plot.evaluate("plot => plot.layout.dragmode") is False  # so a swipe scrolls
    assert page.evaluate("document.documentElement.scrollWidth") <= 390, path.name
    page.wait_for_function(UNMARKED, timeout=20_000)
    page.set_viewport_size({"width": 1300, "height": 1200})


def play(page, number=0):
    """Press Play and wait for the floor to have passed under the walker."""
    plot = f"document.querySelectorAll('{PLOT}')[{number}]"
    forward = f"{plot}._fullData.find(t => t.visible === true && t.name == 'floor').x[0]"
    start = page.evaluate(forward)
    page.locator(PLOT).nth(number).locator(".updatemenu-button", has_text="Play").click()
    page.wait_for_function(f"Math.abs({forward} - {start}) > 0.3")


# What the browser has really drawn at more than a trace of opacity: lines and strips by name, words
# by their text. A trace that has lost its numbers is not drawn.
IN_SIGHT = """plot => [...plot.querySelectorAll('.cartesianlayer :is(.trace, .hm)')]
    .filter(g => +getComputedStyle(g.querySelector('image') ?? g).opacity > 0.3)
    .filter(g => g.getBBox().width + g.getBBox().height > 2)
    .map(g => g.textContent || g.__data__[0].trace.name)"""
CODES = {"A: who", "A: how", "B: who", "B: how"}
SWAPPED = {"A: who", "B: how", "decoded: who", "decoded: how"}
STEPS = {  # the bodies, the strips of code, and words from the sentence
    "1 Cycles": ({"A", "B"}, set(), "Two recorded strides"),
    "2 Codes": ({"A", "B"}, CODES, "two encoders"),
    "3 Swap": ({"A", "B"}, SWAPPED, "who from A"),
    "4 Decode": ({"A", "B", "decoded"}, SWAPPED, "decoder draws"),
    "5 Compare": ({"A", "B", "decoded", "real"}, SWAPPED, "Green is a recorded"),
}


def check_steps(plot, press, sentence=None):
    """Each step of a retargeting shows what it should. A widget has its ``sentence`` apart."""
    for step, (bodies, strips, words) in STEPS.items():
        press(step)
        for _ in range(100):
            seen = plot.evaluate(IN_SIGHT)
            said = sentence.inner_text() if sentence else " ".join(seen)
            found = [
                {name.partition(":")[0] for name in seen if name.endswith(parts)}
                for parts in ((": trunk", ": body"), ": feet", ": curve")
            ]
            found += [{name for name in seen if name.endswith((": who", ": how"))}, words in said]
            if found == [bodies, bodies, bodies, strips, True]:
                break
            plot.page.wait_for_timeout(200)
        assert found == [bodies, bodies, bodies, strips, True], step
        text = " ".join(seen)
        assert "A: person" in text and "B: person" in text and "Differs most" in text, step
        assert bool(re.search(r"\d+ mm apart", text)) == (step == "5 Compare")


def scrolls_the_page(plot):
    """Whether the wheel over a 3-D walker is left to the browser."""
    return plot.locator(".gl-container canvas").evaluate(
        "canvas => canvas.dispatchEvent(new WheelEvent('wheel', "
        "{deltaY: 99, bubbles: true, cancelable: true}))"
    )


# The pairs of a figure's words that are printed over each other. Slanted ticks have wide boxes.
OVERPRINTED = """plot => {
    const words = [...plot.querySelectorAll('.annotation-text, .ytick text, [class^="g-x"] text')]
        .filter(text => text.textContent.trim()).map(text => [text, text.getBoundingClientRect()]);
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return words.flatMap(([first, a], i) => words.slice(i + 1).filter(([, b]) => overlap(a, b))
        .map(([second]) => [first.textContent, second.textContent]));
}"""
# Whether a slider is neither under Pause nor cut off by the figure's edge.
SLIDER_IS_CLEAR = """plot => {
    const buttons = [...plot.querySelectorAll('.updatemenu-button')];
    const pause = buttons.find(b => b.textContent == 'Pause');
    const slider = plot.querySelector('.slider-labels');
    if (!pause || !slider) return true;
    const rail = plot.querySelector('.slider-rail-rect');
    const [a, b, c, whole] = [pause, rail, slider, plot].map(part => part.getBoundingClientRect());
    return a.right <= b.left && c.bottom <= whole.bottom + 2;
}"""
