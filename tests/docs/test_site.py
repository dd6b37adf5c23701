"""The built site, in headless Chromium. Building it runs every command that a page shows.

These tests share one build, so they stay in one file.
"""

import functools
import io
import json
import re
import shutil
import sys
import threading
import zipfile
from http.server import ThreadingHTTPServer
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect, sync_playwright

from conformance.golden.tables import Tables
from conformance.results import load_results
from docs.builder.assemble import assemble
from tests.docs.check_page import QuietHandler, TestCheckPage  # noqa: F401 - its tests share this build
from tests.support import ROOT, run

pytestmark = pytest.mark.needs("chromium", "npm")

PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assemble(folder / "docs")
    settings = {"INHERIT": str(ROOT / "mkdocs.yml"), "docs_dir": "docs", "site_dir": "fibercheck"}
    (folder / "mkdocs.yml").write_text(json.dumps(settings))
    built = run([sys.executable, "-m", "mkdocs", "build", "--strict"], folder)
    assert built.status == 0, built.output
    return folder / "fibercheck"


@pytest.fixture(scope="module")
def address(site):
    """Below the server's top, as on GitHub Pages."""
    handler = functools.partial(QuietHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser
        browser.close()


@pytest.fixture
def page(browser, address):
    """A tab that fails its test on a console error, a missing file or a request to another host."""
    context = browser.new_context(base_url=address, permissions=["clipboard-read", "clipboard-write"])
    page, problems = context.new_page(), []

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    context.route(lambda url: not url.startswith(address), refuse)
    context.on("response", lambda reply: reply.status < 400 or problems.append(f"missing: {reply.url}"))
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(f"{page.url}: {error}"))
    yield page
    context.close()
    assert problems == []


def pages_of(site):
    return sorted(path.relative_to(site).as_posix() for path in site.rglob("index.html"))


def test_every_page_loads_draws_its_maths_and_fits_a_phone(page, site):
    page.set_viewport_size(PHONE)
    formulas = 0
    for name in pages_of(site):
        page.goto(name)
        formulas += page.locator(".arithmatex").count()
        assert page.locator(".arithmatex:not(:has(.katex-html))").count() == 0, name
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)"), name
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], name
    assert formulas > 50
    page.goto("method/")
    fonts = page.evaluate("document.fonts.ready.then((all) => [...all].map((f) => [f.family, f.status]))")
    assert ["KaTeX_Math", "loaded"] in fonts


def test_no_page_shows_raw_markup_or_a_path_of_this_machine(site):
    for name in pages_of(site):
        text = (site / name).read_text(encoding="utf-8")
        assert f"{ROOT}/" not in text and "fibercheck-page-" not in text, name
        prose = re.sub(r"<(script|code|style)\b.*?</\1>", "", text, flags=re.DOTALL)
        assert re.findall(r"\$\$|\*\*|\|-{2,}|\]\(|\{%|&amp;#\d+;|```", prose) == [], name


def test_the_start_page_shows_real_output(page):
    page.goto("start/")
    expect(page.locator(".output").first).to_contain_text("Verdict: PASS")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_each_figure_of_the_paper_is_shown_once_in_the_readers_scheme(page, scheme):
    page.emulate_media(color_scheme=scheme)
    page.goto("method/figures/")
    shown = [image.get_attribute("src") for image in page.locator("figure img:visible").all()]
    names = sorted(re.search(rf"figures/(\w+)-{scheme}\.svg", source)[1] for source in shown)
    assert names == [*"23456789", "a1", "a2", "a3"]


def test_search_finds_lod(page):
    page.goto("")
    page.locator("input[name=query]").press_sequentially("LOD", delay=100)
    expect(page.locator(".md-search-result__link[href*='decision-and-detection']").first).to_be_attached(
        timeout=60_000
    )


def test_the_downloaded_tables_pass_their_own_checksums(page, tmp_path):
    page.goto("reference/tables/")
    link = page.get_by_role("link", name="Download all").evaluate("(link) => link.href")
    zipfile.ZipFile(io.BytesIO(page.request.get(link).body())).extractall(tmp_path)
    assert Tables(tmp_path / "golden").sha256 == Tables().sha256


def test_the_matrix_agrees_with_the_reports_at_the_default_grade(page):
    page.goto("results/")
    for result in load_results():
        row = page.get_by_role("row").filter(
            has=page.get_by_role("link", name=result.about["title"], exact=True)
        )
        failed = sum(profile["status"] == "failed" for profile in result.report["profiles"].values())
        expect(row).to_have_count(1)
        expect(row.get_by_text("✗ numerical")).to_have_count(failed)


def test_the_calculator_gives_the_row_of_table_1_for_100_fibers(page):
    page.goto("calculator/")
    page.get_by_label("Fibers counted").fill("100")
    expect(page.locator("[data-show=table-1] td")).to_have_text(["100", "22%", "67", "163"])
    # NIOSH 7400 prints −49% and +213% for 100 fibers, and the paper an LOD of 7.7.
    expect(page.locator("[data-method=niosh7400]")).to_contain_text("51.5 to 313 fibers")
    expect(page.locator("[data-show=decision-note]")).to_contain_text("7.69 fibers/mm²")
    expect(page.get_by_role("status")).to_contain_text("Inconclusive")


def test_the_plot_puts_each_bar_on_the_side_of_the_limit_that_its_words_say(page):
    for count, decision in ((10, "below"), (100, "inconclusive"), (400, "above")):
        page.goto(f"calculator/?count={count}&fields=100&volume=500")
        row = page.locator(".deciding")
        expect(row.locator(".chip")).to_have_text(decision)
        bar, limit = (row.locator(part).bounding_box() for part in (".bar", ".limit"))
        drawn = (
            "above"
            if bar["x"] > limit["x"]
            else "below"
            if bar["x"] + bar["width"] < limit["x"]
            else "inconclusive"
        )
        assert drawn == decision


def test_a_limit_just_above_the_exposure_limit_is_not_rounded_down_onto_it(page):
    # 312.8004 fibers in 100 fields from 1533.5 L are 0.10004 fibers/cc.
    page.goto("calculator/?count=100&fields=100&volume=1533.5")
    expect(page.get_by_role("status")).to_contain_text(re.compile(r"Inconclusive.* to 0\.10004 "))


def test_bad_input_hides_the_result_until_it_is_put_right(page):
    page.goto("calculator/")
    page.get_by_label("Counter variability").fill("20")
    expect(page.get_by_text("20% is 0.2")).to_be_visible()
    expect(page.locator(".results")).to_be_hidden()
    page.get_by_label("Counter variability").fill("0.2")
    expect(page.locator(".results")).to_be_visible()


def test_a_copied_link_gives_the_same_result(page):
    page.goto("calculator/")
    page.get_by_label("Fibers counted").fill("61,5")
    page.get_by_role("combobox", name="Method").select_option("osha_id160")
    page.get_by_text("Blank, areas and background").click()
    page.get_by_label("Fibers on the blank").fill("2")
    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    before = page.locator("[data-show]").all_inner_texts()
    page.goto(page.evaluate("navigator.clipboard.readText()"))
    expect(page.get_by_label("Fibers on the blank")).to_be_visible()
    assert page.locator("[data-show]").all_inner_texts() == before


def test_text_in_a_link_stays_text_and_a_missing_input_is_not_assumed(page):
    text = '"><img id=planted>'
    page.goto(f"calculator/?{urlencode({'count': text, 'fields': 100, 'method': text})}")
    expect(page.get_by_label("Fibers counted")).to_have_value(text)
    expect(page.locator("#planted")).to_have_count(0)
    expect(page.locator("[aria-invalid=true]")).to_have_count(3)
    expect(page.locator(".results")).to_be_hidden()
