"""What a student sees in JupyterLab: the chapters, and each step of every widget."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect
from plotly.offline import get_plotlyjs

from gaitbook import init
from gaitbook.chapters.phone_anomaly.figures import STAGES
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.viz.display import PLOTLY_SCRIPT
from tests.book import lab
from tests.book.pages import IN_SIGHT, PLOT, check_steps, play, scrolls_the_page, set_to_smoke

pytestmark = pytest.mark.pages

SETUP = """
from gaitnb import datasets, evaluation, models, simulate
from gaitbook.chapters.anomalous_features.figures import *
from gaitbook.chapters.cross_modal.figures import explore_generation
from gaitbook.chapters.imu_position.figures import explore_mounting
from gaitbook.chapters.phone_anomaly.figures import explore_stages
from gaitbook.chapters.skeleton_pressure.figures import browse_gaits
from gaitbook.viz import explore_simulator
from gaitnb.models import anomalous_features as features, disentangle, phone_anomaly
tiny = {'schedule': models.Schedule(epochs=1, batch_size=8), 'progress': False}
paired = disentangle.cut_cycles(simulate.cohort('gu', size='smoke'), frames=16, paired=True)
cascades = {n: disentangle.Cascade(signal=n, **tiny).fit(paired) for n in ('rgbd', 'emg')}
vectors = features.gait_vectors(simulate.cohort('jeon', size='smoke'))
folds = evaluation.folds_of_people(vectors)
detected = evaluation.evaluate({'m': features.LinearDetector()}, vectors, folds)
answers = evaluation.feature_answers(detected)
halves = answers.assign(has=answers.index % 3 == 0, score=(answers.index % 3 < 2) - 0.5)
halves['feature'] = 'toe-out'
walks = simulate.cohort('bonetto', size='smoke')
strides = phone_anomaly.phone_cycles(walks)
folds = evaluation.held_out_walks(strides, folds=1)
scores = evaluation.evaluate({'m': phone_anomaly.NearestNormal()}, strides, folds)
"""
WIDGETS = {
    "browse_gaits": "datasets.load('jun-azure'), ''",
    "explore_simulator": "''",
    "explore_generation": "cascades, paired, ''",
    "explore_mounting": "''",
    "explore_people": "vectors, answers, ''",
    "explore_latent": "features.GaitEncoder(hidden=8, **tiny).fit(vectors), vectors, ''",
    "explore_threshold": "halves, '', prevalence=0.2, source=''",
    "explore_stages": "walks, strides, scores, ''",
}


@pytest.fixture
def address(tmp_path, shared_folds):
    """Of a file in a student's copy of the book, whose chapters are set to `smoke`."""
    init(folder := tmp_path / "book")
    for chapter in CHAPTERS.values():
        notebook = nbformat.read(folder / chapter.notebook.name, 4)
        set_to_smoke(notebook)
        nbformat.write(notebook, folder / chapter.notebook.name)
    calls = [f"{name}({arguments})" for name, arguments in WIDGETS.items()]
    notebook.cells = [new_code_cell(code) for code in (SETUP, *calls)]
    nbformat.write(notebook, folder / "widgets.ipynb")
    with lab.serving(folder) as address_of:
        yield address_of


def shows(cell, test):
    """Wait until the JavaScript ``test`` holds for the ``traces`` and ``layout`` that are drawn."""
    cell.page.wait_for_function(
        f"""cell => {{
            const plot = cell.querySelector('{PLOT}');
            const traces = plot?._fullData?.filter(t => t.visible === true);
            const layout = plot?._fullLayout;
            const named = name => traces.find(t => t.name == name);
            return traces?.length && plot.getBoundingClientRect().height > 200 && ({test});
        }}""",
        arg=cell.element_handle(),
    )


def slide(cell, name, value):
    readout = cell.locator(".widget-slider", has_text=name).locator(".widget-readout")
    readout.fill(value)
    readout.press("Enter")


def check_lesson(page):
    """Nothing failed or was left pink, the plumbing is collapsed, and the loss curve stays."""
    outputs = [output for cell in lab.cells(page) for output in cell.get("outputs", ())]
    assert not [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]
    assert not [
        o for o in outputs if re.search(r"\d+%\|", str(o.get("data", {}).get("text/plain")))
    ]
    expect(lab.scroll_to(page, "viz.limps_figure").locator(".cm-editor")).to_be_hidden()
    expect(lab.scroll_to(page, "(nn.Module):").locator(".cm-editor")).to_be_visible()
    page.set_viewport_size({"width": 1250, "height": 1200})  # which a figure must survive
    page.wait_for_timeout(1000)
    shows(lab.scroll_to(page, "viz.LiveCurve"), "named('training').y.length > 0")


def follow(place, link, heading):
    """Click a link, and arrive at a heading that starts with these words."""
    anchor = place.get_by_role("link", name=link).first
    expect(anchor).to_have_attribute("href", re.compile("#|/files/"))  # JupyterLab has resolved it
    place.page.wait_for_timeout(1000)  # and takes over its clicks a moment later
    anchor.click()
    target = place.page.locator(":is(h1, h2, h3):visible", has_text=re.compile(f"^{heading}"))
    expect(target).to_be_in_viewport()


def test_chapter_3_its_dark_theme_and_its_links(address, page):
    lab.run_all(page, address("03_skeleton_pressure.ipynb"))
    check_lesson(page)
    curve = lab.scroll_to(page, "viz.LiveCurve").locator(PLOT).first
    expect(curve).to_have_css("filter", "none")
    theme = "'apputils:change-theme', {theme: 'JupyterLab Dark'}"
    page.evaluate(f"void window.jupyterapp.commands.execute({theme})")
    expect(curve).to_have_css("filter", re.compile("invert"))
    chapter = page.locator(".lm-DockPanel-tabBar .lm-TabBar-tab", has_text="03_skeleton")
    follow(lab.scroll_to(page, "rebuilds a study"), "[1]", "References")
    follow(lab.scroll_to(page, "split by person"), "split by person", "Where did it come from")
    chapter.click()
    follow(lab.scroll_to(page, "reproduction page]"), "reproduction page", "Barbiero and Zane")
    chapter.click()
    follow(lab.scroll_to(page, "checked tasks"), "checked tasks", "Six gaits from a skeleton")
    offer = page.locator(".jp-MarkdownViewer p", has_text="assign skeleton_pressure")
    follow(offer, "open it here", "Exercises: Six gaits")


def test_chapter_5_and_each_step_of_retargeting(address, page):
    lab.run_all(page, address("05_cross_subject.ipynb"))
    check_lesson(page)
    cell = lab.scroll_to(page, "figures.explore_retargeting")
    plot, sentence = cell.locator(PLOT), cell.locator(".widget-html-content")

    def press(step):
        cell.get_by_role("button", name=step).click()

    shows(cell, "named('A: trunk')")
    check_steps(plot, press, sentence)
    height = "(Math.max(...named('A: trunk').y.filter(Number.isFinite)) * -layout.yaxis._m)"
    shows(cell, f"{height} > 0.6 * layout.yaxis._length")  # a body fills its frame

    cell.get_by_label("Take the gait of").select_option("person 4 (a stranger)")
    cell.get_by_label("when it is").select_option("antalgic")
    expect(plot).to_contain_text("B: person 4antalgic")
    for menu, choice in (("Look from", "half way round"), ("whose gait is", "steppage")):
        before = plot.evaluate("plot => plot._fullData[1].x[1]")
        cell.get_by_label(menu).select_option(choice)
        shows(cell, f"traces[1].x[1] != {before}")
    for change in (lambda: slide(cell, "Share of B", "0"), cell.get_by_label("Keep A's").check):
        before = plot.evaluate(
            "plot => plot._fullData.find(t => t.name == 'decoded: curve').y + ''"
        )
        change()
        shows(cell, f"named('decoded: curve').y + '' != '{before}'")
    shows(
        cell,
        "named('decoded: curve').y.every((y, i) => Math.abs(y - named('A: curve').y[i]) < 0.002)",
    )

    before = plot.evaluate("plot => plot._fullData.find(t => t.name == 'now').x[0]")
    cell.locator(".widget-play button").first.click()
    shows(cell, f"Math.abs(named('now').x[0] - {before}) > 20")
    slide(cell, "Share of B", "1")
    check_steps(plot, press, sentence)  # after all those changes, and while it plays
    assert "real: body" in plot.evaluate(IN_SIGHT)

    cell.locator(".widget-play button").first.click()
    for width in (1420, 1366, 1100):
        page.set_viewport_size({"width": width, "height": 768})
        for gait in ("steppage", "lurching"):
            cell.get_by_label("when it is").select_option(gait)
            check_steps(plot, press, sentence)
            assert plot.evaluate("plot => plot._fullLayout.xaxis.range") == pytest.approx(
                [-1.9, 1.9]
            )
        shows(
            cell, "Math.abs(layout.width - plot.closest('.jp-OutputArea-output').clientWidth) < 30"
        )
    slide(cell, "Share of B", "0")
    expect(plot).to_contain_text("A's own gait")  # since the share is 0
    shows(cell, "named('how from A').opacity == 1")
    assert {"A: how", "how from A"} <= set(seen := plot.evaluate(IN_SIGHT))
    assert not {"B: how", "how from B"} & set(seen)
    page.set_viewport_size({"width": 1420, "height": 768})
    cell.get_by_role("button", name="5 Compare").focus()
    page.keyboard.press("Tab")
    expect(cell.locator(".widget-play button").first).to_be_focused()

    page.evaluate("window.jupyterapp.commands.execute('docmanager:save').then(() => 0)")
    page.reload()
    page.get_by_text("| Idle").wait_for()
    cell = lab.scroll_to(page, "figures.explore_retargeting")
    expect(cell.locator(PLOT)).to_contain_text("B: person 4lurching")
    shows(cell, "layout.width > 850 && layout.height == 420")
    expect(cell.get_by_text("To bring this widget back")).to_be_hidden()
    page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    page.reload()
    page.get_by_text("| Idle").wait_for()
    cell = lab.scroll_to(page, "figures.explore_retargeting")
    expect(cell.get_by_text("To bring this widget back")).to_be_visible()
    expect(cell.get_by_text("model not found")).to_be_hidden()


def test_the_primers_filter_slides(address, page):
    lab.run_all(page, address("primer.ipynb"))
    cell = lab.scroll_to(page, "primer.explore_filter")
    drawn = "traces.map(t => t.x + ' ' + t.y).join()"
    shows(cell, f"window.drawn = {drawn}")
    for change in (
        lambda: slide(cell, "Place", "20"),
        lambda: cell.get_by_label("Filter").select_option("peak"),
    ):
        change()
        shows(cell, f"window.drawn != {drawn} && (window.drawn = {drawn})")


def test_every_other_widget(made_up_data, address, page):
    lab.run_all(page, address("widgets.ipynb"))

    cell = lab.scroll_to(page, "browse_gaits(")
    shows(cell, "traces[7].zmax === 25 && traces[7].z[95][12] === 0")
    cell.get_by_label("Gait", exact=True).select_option("trendelenburg")
    shows(cell, "traces[7].z[95][12] === 25")  # this made-up gait has the longest footprint
    play(page)

    cell = lab.scroll_to(page, "explore_simulator(")
    shows(cell, "Math.max(...named('knee_right').y) < 75")
    cell.get_by_label("Pattern", exact=True).select_option("steppage")
    shows(cell, "Math.max(...named('knee_right').y) > 85")
    slide(cell, "Severity", "0")
    shows(cell, "Math.max(...named('knee_right').y) < 75")

    cell = lab.scroll_to(page, "explore_generation(")
    bodies = "traces.filter(t => ['trunk', 'truth'].includes(t.name) && t.x.length).length"
    errors = "traces.filter(t => /mm off/.test(t.text) && t.x.length).length"
    shows(cell, f"{bodies} == 5 && {errors} == 2")
    cell.get_by_label("Sensor").select_option("emg")
    shows(cell, f"{bodies} == 4 && {errors} == 2 && traces.some(t => t.type == 'bar')")

    cell = lab.scroll_to(page, "explore_mounting(")
    shows(cell, "named('sensor x').x[1] > 0.2")
    slide(cell, "Angle", "180")
    shows(cell, "named('sensor x').x[1] < -0.2")  # the sensor now points backward

    cell = lab.scroll_to(page, "explore_people(")
    people, stars = cell.get_by_label("Person"), "traces.filter(t => t.type == 'scatterpolar')[1]"
    for label, count in (("toe-out", 1), ("normal", 0)):
        choices = people.locator("option").all_inner_texts()
        people.select_option(index=[c.split()[-1] for c in choices].index(label))
        shows(cell, f"traces.some(t => t.r?.length > 4) && ({stars}?.r.length ?? 0) == {count}")

    for number in range(18):  # more walkers than a browser has contexts for
        people.select_option(index=number % 2 + 1)
        page.wait_for_timeout(400)
    first = lab.scroll_to(page, "browse_gaits(").locator(PLOT)
    assert not first.evaluate("plot => plot._fullLayout.scene._scene.glplot.gl.isContextLost()")
    assert scrolls_the_page(first)

    cell = lab.scroll_to(page, "explore_latent(")
    shows(cell, "named('forward').y.some(y => Math.abs(y) > 1e-4)")
    slide(cell, "Value", "0")
    shows(cell, "named('forward').y.every(y => Math.abs(y) < 1e-4)")

    cell = lab.scroll_to(page, "explore_threshold(")
    expect(cell.locator(".gtitle")).to_contain_text("33% of alarms")  # at 100% and 50%, for 1 in 5
    slide(cell, "Have it", "50")
    expect(cell.locator(".gtitle")).to_contain_text("67% of alarms")

    cell, seen = lab.scroll_to(page, "explore_stages("), []
    drawn = (
        "traces.map(t => t.name + (t.y ?? t.z).length + (t.y ?? t.z)[0]) + layout.yaxis.title.text"
    )
    for stage in STAGES:
        cell.get_by_role("button", name=stage).click()
        shows(cell, f"!{seen}.includes(window.drawn = {drawn})")
        seen.append(page.evaluate("window.drawn"))
    assert "above 0 is anomalous" in seen[-1]


@pytest.mark.parametrize("has_widgets", [True, False])
def test_a_hub_without_our_extensions_draws_all_the_same(has_widgets, tmp_path, page):
    cells = [
        "from gaitbook import viz\nfrom gaitbook.chapters.imu_position import figures",
        "viz.show(viz.flow_diagram({'</script>': (0, 0), 'b': (1, 0)}, [(0, 1)]), 'A figure.')",
        "figures.explore_mounting('A widget.')",
    ]
    notebook = nbformat.read(CHAPTERS["gait_data"].notebook, 4)
    notebook.cells = [new_code_cell(code) for code in cells]
    nbformat.write(notebook, tmp_path / "hub.ipynb")
    without = ["jupyterlab-plotly", "anywidget"]
    without += [] if has_widgets else ["@jupyter-widgets/jupyterlab-manager"]
    fetched = []
    page.route(PLOTLY_SCRIPT, lambda asked: (fetched.append(1), asked.fulfill(body=get_plotlyjs())))
    with lab.serving(tmp_path, without) as address:
        lab.run_all(page, address("hub.ipynb"))
        expect(lab.scroll_to(page, "flow_diagram").locator(PLOT)).to_contain_text("</script>")
        cell = lab.scroll_to(page, "explore_mounting(")
        shows(cell, "named('sensor x')")
        expect(cell.locator(".widget-slider").first).to_have_count(int(has_widgets))
        if has_widgets:
            slide(cell, "Angle", "180")
            shows(cell, "named('sensor x').x[1] < -0.2")
    assert fetched == [1]


def test_a_figure_widget_survives_a_script_that_is_slow_to_load(tmp_path, page):
    code = """
from traitlets import Unicode
from gaitbook.chapters.cross_subject.figures.patient import PatientFigure

class Slow(PatientFigure):
    pause = "await new Promise(done => setTimeout(done, 3000));"
    _plotly_esm = Unicode(pause + PatientFigure._plotly_esm.default_value).tag(sync=True)

Slow({"data": [{"y": [1, 2], "name": "late"}]})"""
    notebook = nbformat.read(CHAPTERS["gait_data"].notebook, 4)
    notebook.cells = [new_code_cell(code)]
    nbformat.write(notebook, tmp_path / "slow.ipynb")
    with lab.serving(tmp_path) as address:
        lab.run_all(page, address("slow.ipynb"))
        shows(lab.scroll_to(page, "Slow"), "named('late')")
