"""How long the check page takes to give its first report, in headless Chromium."""

import functools
import shutil
import tempfile
import threading
import time
from http.server import ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import sync_playwright

from docs.builder import npm
from docs.builder.assemble import renew_check_page
from tests.benchmarks.figure import Figure
from tests.docs.check_page import QuietHandler

ALONE = """<!doctype html><script>
new Worker("alone.js", { type: "module" }).onmessage = () => document.write("<p id=ready>Ready");
</script>"""
WORKER = """import { loadPyodide } from "./pyodide/pyodide.mjs";
postMessage((await loadPyodide()).runPython("1"));"""
ROUNDS = 5


def _write_site(folder):
    renew_check_page(folder)
    page = (folder / "check" / "index.md").read_text("utf-8")  # its working part is HTML already
    (folder / "check" / "index.html").write_text(f'<!doctype html><meta charset="utf-8">{page}', "utf-8")
    shutil.copytree(npm.package("pyodide"), folder / "pyodide")
    (folder / "alone.html").write_text(ALONE)
    (folder / "alone.js").write_text(WORKER)


def _alone(page):
    page.goto("alone.html")
    page.wait_for_selector("#ready")


def _first_report(page):
    page.goto("check/")
    page.get_by_role("button", name="Results sheet").click()
    page.wait_for_selector("[data-part=file-result] .verdict.bad")


def _seconds(browser, address, visit):
    context = browser.new_context(base_url=address)  # with nothing cached
    page = context.new_page()
    page.set_default_timeout(180_000)
    start = time.perf_counter()
    visit(page)
    seconds = time.perf_counter() - start
    context.close()
    return seconds


def measure():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        _write_site(Path(scratch))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        handler = functools.partial(QuietHandler, directory=scratch)
        with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            timed = functools.partial(_seconds, browser, f"http://127.0.0.1:{server.server_port}/")
            alone, first = zip(*((timed(_alone), timed(_first_report)) for _ in range(ROUNDS)), strict=True)
            server.shutdown()
    yield Figure(
        "The check page's first report",
        min(first) / min(alone),
        "times as long",
        "From opening the page, without the site's theme and with nothing cached, to the verdict on the "
        "example results sheet. Against a page that only starts Pyodide as published. Best of five, in turn.",
        at_most=1.5,
    )
