"""Build the book and a report, and use them in a real browser."""

import re
import shutil
import subprocess
import sys
import zipfile
from html import unescape
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect
from plotly.offline import get_plotlyjs

from gaitbook import report
from gaitbook.chapters.skeleton_pressure import CHAPTER
from gaitbook.reporting.publishing import Repository
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.viz.display import PLOTLY_SCRIPT
from gaitnb.files import shipped
from tests.book.pages import (
    IN_SIGHT,
    PLOT,
    check_page,
    check_steps,
    draw_all,
    play,
    scrolls_the_page,
    set_to_smoke,
)
from tests.gaitbook.teaching.test_tasks import EXERCISES, secrets_of
from tests.test_examples import NAMES

pytestmark = pytest.mark.pages
AT_EACH_PAINT = """async plot => {
    const seen = [];
    while (seen.length < 30) {
        await new Promise(requestAnimationFrame);
        seen.push(!!plot.querySelector('.barlayer .point'));
    }
    return seen;
}"""


def chapter_of(code):
    notebook = nbformat.read(CHAPTER.notebook, as_version=4)
    notebook.cells = [new_markdown_cell("# A chapter"), new_code_cell(code)]
    return notebook


def build(folder, notebook=None, url=""):
    """Build a copy of the book, or one notebook alone, with the Makefile's own command."""
    shutil.copytree(shipped("book"), folder / "book", dirs_exist_ok=True)
    for chapter in CHAPTERS.values():
        short = nbformat.read(chapter.notebook, as_version=4)
        set_to_smoke(short)
        nbformat.write(short, folder / "book" / chapter.notebook.name)
    for name in ("_config.yml", "_toc.yml"):
        shutil.copy(shipped(name), folder)
    config = (folder / "_config.yml").read_text()
    (folder / "_config.yml").write_text(re.sub(r"(?m)^  url: .*", f'  url: "{url}"', config))
    for left_by_a_tool in (folder / ".pytest_cache", folder / "book" / ".ipynb_checkpoints"):
        left_by_a_tool.mkdir(exist_ok=True)
        (left_by_a_tool / "README.md").write_text("# No page of the book\n")
    if notebook:
        nbformat.write(notebook, folder / "book" / CHAPTER.notebook.name)
        (folder / "_toc.yml").write_text(f"format: jb-book\nroot: book/{CHAPTER.file}\n")
    (recipe,) = [r for r in shipped("Makefile").read_text().splitlines() if "jupyter-book" in r]
    program = shutil.which("jupyter-book", path=Path(sys.executable).parent) or "jupyter-book"
    run = subprocess.run([program, *recipe.split()[1:]], cwd=folder, capture_output=True, text=True)
    return run.returncode, run.stdout + run.stderr


def check_chapter(page, path):
    page.goto(path.as_uri())
    draw_all(page)
    expect(page.locator(PLOT)).to_have_count(8)
    expect(page.locator("mjx-container[display]")).to_have_count(2)
    expect(page.locator("mjx-merror, [data-mjx-error]")).to_have_count(0)
    page.locator(".updatemenu-header").click()
    page.locator(".updatemenu-dropdown-button", has_text="steppage").click()
    page.wait_for_function(
        f"document.querySelectorAll('{PLOT}')[1].layout.updatemenus[1].active > 0"
    )
    play(page, 1)


def check_print_and_download(page):
    """On paper the retargeting is at its last step, and light; from disk a notebook is saved."""
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    page.emulate_media(media="print")
    still = page.locator(".gaitnb-still", has_text="Differs most")
    expect(still).to_have_css("filter", "none")
    assert "real: body" in still.evaluate(IN_SIGHT) and still.is_visible()
    page.emulate_media(media="screen")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    with page.expect_download() as saved:
        page.locator('a[href$=".ipynb"]').first.evaluate("link => link.click()")
    assert nbformat.read(saved.value.path(), 4).cells[0].source.startswith("# 5. ")


def check_a_phone(page, book):
    """Panels keep their titles, Play stands by its walker, and Back returns to the same place."""
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((book / "07_imu_position.html").as_uri())
    link = page.locator('article a[href*="glossary"], article a[href*="02_honest"]').last
    link.evaluate("link => link.scrollIntoView({block: 'center', behavior: 'instant'})")
    page.wait_for_timeout(1500)
    place = link.bounding_box()["y"]
    link.click()
    page.wait_for_load_state()
    page.go_back()
    page.wait_for_timeout(2500)
    assert abs(link.bounding_box()["y"] - place) < 100

    draw_all(page)
    limps, mounting, examples = page.locator(PLOT).all()[:3]
    assert limps.evaluate("plot => plot._fullLayout.yaxis._length") > 160
    walker = mounting.locator(".gl-container canvas").bounding_box()
    play_button = mounting.locator(".updatemenu-button", has_text="Play").bounding_box()
    assert 0 < play_button["y"] - walker["y"] - walker["height"] < 100
    expect(examples.locator(".annotation-text", has_text="front")).to_have_count(2)
    page.set_viewport_size({"width": 1300, "height": 1200})


def check_menu_and_wheel(page, book):
    page.goto((book / "index.html").as_uri())
    walker = page.locator(PLOT).first
    expect(walker).to_be_in_viewport(ratio=0.9)  # it is the first thing seen
    assert scrolls_the_page(walker)

    page.goto((book / "05_cross_subject.html").as_uri())
    draw_all(page)
    stage = page.locator(PLOT, has_text="5 Compare")
    stage.locator(".updatemenu-header").press("Enter")
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(stage.locator(".updatemenu-header")).to_be_focused()
    assert stage.evaluate("plot => plot.layout.updatemenus[2].active") == 1
    now = stage.evaluate(
        "plot => plot._fullData.find(t => t.visible === true && t.name == 'now').x[0]"
    )
    expect(stage.locator(".slider-label").first).to_have_text(f"cycle: {now:.0f}%")


def check_exercises(site):
    """The site offers each student's notebook, and holds no line of a solution anywhere."""
    listing = site / "book" / "exercises" / "index.html"
    offered = re.findall(r'href="([^"]+)" download', listing.read_text())
    assert len(offered) == len(EXERCISES) and all(listing.with_name(n).is_file() for n in offered)
    files = [p for p in site.rglob("*") if p.suffix in (".html", ".ipynb", ".py", ".md", ".txt")]
    text = "".join(unescape(re.sub(r"</?span[^>]*>", "", p.read_text())) for p in files)
    assert not [line for e in EXERCISES.values() for line in secrets_of(e) if line in text]


def check_wheel_and_reference(book):
    (wheel,) = re.findall(r'href="([^"]+)" download', (book / "guide/install.html").read_text())
    names = zipfile.ZipFile(book / "guide" / wheel).namelist()
    assert "gaitnb/py.typed" in names and any(name.endswith("/LICENSE") for name in names)
    reference = "".join(page.read_text() for page in book.glob("reference/*.html"))
    assert not [name for name in NAMES if f'id="{name.replace(":", ".")}"' not in reference]


def test_one_address_turns_on_the_buttons(tmp_path):
    url = "https://github.com/lab/gait"
    notebook = chapter_of(Repository(url).first_cell(says_device=False))
    notebook.cells[1].metadata["tags"] = ["install", "remove-cell"]
    assert build(tmp_path, notebook, url=url)[0] == 0
    page = (tmp_path / "_build/html/book" / f"{CHAPTER.file}.html").read_text()
    file = f"book/{CHAPTER.notebook.name}"
    assert f"https://colab.research.google.com/github/lab/gait/blob/main/{file}" in page
    assert f"https://mybinder.org/v2/gh/lab/gait/main?urlpath=lab/tree/{file}" in page
    assert not list(tmp_path.rglob("*.whl"))


def test_the_book_builds_and_plays_offline_with_no_data(tmp_path, request, shared_folds):
    status, log = build(tmp_path)
    assert status == 0, log
    path = tmp_path / "_build" / "html" / "book" / f"{CHAPTER.file}.html"
    assert path.stat().st_size < 4e6  # plotly.js is not inside it
    check_exercises(path.parent.parent)
    check_wheel_and_reference(path.parent)
    assert "colab.research" not in path.read_text() and "find_spec" not in path.read_text()
    page = request.getfixturevalue("page")
    for each in sorted(path.parent.rglob("*.html")):
        check_page(page, each)
    page.goto((path.parent / "index.html").as_uri())
    page.locator(".plotly-graph-div").first.evaluate("plot => plot.scrollIntoView()")
    page.wait_for_function(
        f"document.querySelector('{PLOT}')?.layout?.shapes[0].x0 > 0.3"
    )  # unasked
    draw_all(page)
    page.evaluate("scrollTo({top: 99999, behavior: 'instant'})")
    page.set_viewport_size({"width": 1300, "height": 400})  # and the walker is out of sight
    page.wait_for_timeout(2000)
    resting = page.evaluate(cursor := f"document.querySelector('{PLOT}').layout.shapes[0].x0")
    page.wait_for_timeout(1000)
    assert page.evaluate(cursor) == resting
    page.set_viewport_size({"width": 1300, "height": 1200})
    board = page.locator(PLOT, has_text="a plain baseline")
    expect(board.locator(".ytick")).to_have_count(13)
    assert re.search(
        "You will learn to.*The chapters.*The scoreboard", page.inner_text("article"), re.S
    )
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    expect(board).to_have_css("filter", re.compile("invert"))
    check_a_phone(page, path.parent)
    check_menu_and_wheel(page, path.parent)
    check_chapter(page, path)
    captions = page.locator(".cell_output em", has_text="Data:").all_inner_texts()
    assert sum(caption.endswith("Data: simulated walkers.") for caption in captions) == 9
    assert all("simulated" in caption or "recorded full run" in caption for caption in captions)
    for name, plots in (("guide/simulator.html", 1), ("01_gait_data.html", 9)):
        page.goto((path.parent / name).as_uri())
        draw_all(page)
        expect(page.locator(PLOT)).to_have_count(plots)
        page.locator(".updatemenu-button", has_text="Play").click()
        moving = f"[...document.querySelectorAll('{PLOT}')].find(plot => plot.layout.scene)"
        page.wait_for_function(f"{moving}.layout.shapes[0].x0 > 0.3")
    page.goto((path.parent / "05_cross_subject.html").as_uri())
    draw_all(page)
    stage = page.locator(PLOT, has_text="5 Compare")
    check_steps(
        stage, lambda step: stage.locator(".updatemenu-button", has_text=step).press("Enter")
    )
    assert stage.bounding_box()["height"] < 650  # the steps and Play fit on a small laptop
    check_print_and_download(page)
    page.goto((path.parent / "06_cross_modal.html").as_uri())
    draw_all(page)
    expect(page.locator(".updatemenu-button", has_text="Play")).to_have_count(3)
    muscles = page.locator(PLOT, has_text="the input: emg")
    muscles.locator(".updatemenu-button", has_text="Play").click()
    assert all(muscles.evaluate(AT_EACH_PAINT))
    page.goto((path.parent / "04_anomalous_features.html").as_uri())
    draw_all(page)
    expect(page.locator(".polarlayer .scatterlayer .js-fill").first).to_be_attached()
    threshold = page.locator(PLOT, has_text="of alarms are right")
    rail = threshold.locator(".slider-rail-touch-rect")
    rail.click(position={"x": rail.bounding_box()["width"] - 4, "y": 8}, force=True)
    expect(threshold.locator(".gtitle")).to_contain_text(re.compile("specificity (9.|100)%"))
    page.goto((path.parent / "08_phone_anomaly.html").as_uri())
    draw_all(page)
    page.locator(".updatemenu-button", has_text="6 Score").click()
    expect(page.locator(".ytitle", has_text="above 0 is anomalous")).to_be_attached()


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("import plotly.graph_objects as go\ngo.Figure().show('plotly_mimetype')", "mime type"),
    ],
    ids=["a failing cell", "a dropped figure"],
)
def test_the_build_fails_on(tmp_path, code, message):
    status, log = build(tmp_path, chapter_of(code))
    assert status != 0 and message in log


def test_a_rebuild_runs_a_chapter_again_only_if_the_data_has_changed(
    tmp_path, made_up_home, monkeypatch
):
    counting = chapter_of(f"open({str(tmp_path / 'runs')!r}, 'a').write('x')")
    for runs in ("x", "x", "xx"):
        if runs == "xx":
            monkeypatch.setenv("GAITNB_DATA", str(made_up_home))
        assert build(tmp_path, counting)[0] == 0
        assert (tmp_path / "runs").read_text() == runs


@pytest.fixture
def report_pages(made_up_data, tmp_path):
    given = {"profile": "smoke", "methods": "linear"}
    _, own, _, whole = report(CHAPTER.name, given, out=tmp_path, lesson=True)
    return own, whole


def test_a_report_and_its_lesson_play_offline(report_pages, page):
    own, whole = report_pages
    check_page(page, own)
    expect(page.locator(PLOT)).to_have_count(2)
    text = page.inner_text("main")
    assert re.search("Data.*jun-azure.*Result.*linear.*Limits.*acted.*Command.*smoke", text, re.S)
    assert not re.search("simulated|recorded full run|Exercises|twelve", text)
    check_page(page, whole)
    check_chapter(page, whole)
    code = page.locator("details.code", has_text="gaitbook.start(")
    expect(code.locator("pre")).to_be_hidden()
    code.locator("summary").click()
    expect(code.locator("pre")).to_be_visible()


@pytest.fixture
def walk_page(tmp_path):
    given = {"file": shipped("data/samples/simulated_markers.c3d"), "reference": "simulated"}
    return report("gait_data", given, out=tmp_path)[1]


def test_a_walks_report_plays_and_prints_on_two_pages(walk_page, page):
    check_page(page, walk_page)
    page.locator(".updatemenu-button", has_text="Play").click()
    page.wait_for_function(f"document.querySelectorAll('{PLOT}')[1].layout.shapes[0].x0 > 0.3")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 2
    page.emulate_media(media="print")
    still = page.locator(".gaitnb-still").last
    expect(still.locator(".scatterlayer .trace").first).to_be_attached()
    assert {"left leg", "trunk"} <= set(still.evaluate(IN_SIGHT))


def test_the_guides_command_makes_a_deck_whose_walker_plays(tmp_path, shared_folds, page):
    """With no network there is no reveal.js, so this sees the slides one under another."""
    (command,) = re.findall("jupyter nbconvert .*", shipped("book/guide/teaching.md").read_text())
    shutil.copy(CHAPTERS["gait_data"].notebook, tmp_path / "deck.ipynb")
    words = ["nbconvert", "deck.ipynb", *command.split()[3:]]
    subprocess.run([sys.executable, "-m", *words], cwd=tmp_path, check=True)
    deck = tmp_path / "deck.slides.html"
    text = re.sub(
        r"<(script|link)[^>]+(src|href)=\"http[^>]+>(\s*</script>)?", "", deck.read_text()
    )
    deck.write_text(text.replace("<head>", "<head><script>require = () => {}</script>"))
    page.route(PLOTLY_SCRIPT, lambda asked: asked.fulfill(body=get_plotlyjs()))
    page.route(lambda url: "mermaid" in url, lambda asked: asked.fulfill(body=""))
    page.goto(deck.as_uri())
    assert 12 <= page.locator(".slides > section").count() <= 20
    assert page.locator("aside.notes").count() > 10 and "viz.show(" not in page.inner_text("body")
    expect(page.locator(PLOT)).to_have_count(page.locator(".plotly-graph-div").count())
    moving = f"[...document.querySelectorAll('{PLOT}')].find(plot => plot.layout.scene)"
    page.locator(".updatemenu-button", has_text="Play").dispatch_event("click")
    page.wait_for_function(f"{moving}.layout.shapes[0].x0 > 0.3")


@pytest.fixture
def study_pages(tmp_path):
    given = {"dataset": "simulated", "reference": "simulated"}
    return report("gait_data", given, out=tmp_path)[1], next(tmp_path.glob("people/*.html"))


def test_a_studys_tables_are_whole_and_a_persons_page_stands_alone(study_pages, page, tmp_path):
    study, person = study_pages
    page.goto(study.as_uri())
    draw_all(page)
    tables = page.locator(".gaitnb-table").all()
    assert all(table.evaluate("t => t.scrollWidth <= t.clientWidth") for table in tables)
    angles = page.locator(PLOT, has_text="knee flexion")
    assert angles.locator(".shapelayer path").count() > 0  # where the two paces differ
    angles.hover()
    with page.expect_download() as saved:
        angles.locator(".modebar-btn").click()
    assert "knee flexion" in Path(saved.value.path()).read_text()

    (alone := tmp_path / "elsewhere").mkdir()
    page.goto(Path(shutil.copy(person, alone)).as_uri())
    expect(
        page.get_by_role("img", name="knee flexion").first.locator("polyline").last
    ).to_be_visible()
