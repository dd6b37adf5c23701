"""The check page, in headless Chromium. `test_site.py` collects these tests, so that they share its build."""

import json
import re
import shutil
from http.server import SimpleHTTPRequestHandler
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from conformance.cli import main
from conformance.common.surface import CELL_LABELS
from conformance.sheets.limits import MEGABYTE
from docs.builder.check import MAX_FILE_MEGABYTES
from tests.docs.lims import (
    UNLABELLED_CELLS,
    as_on_the_page,
    by_command,
    by_the_commands,
    comparable,
    lims,
    unlabelled_workbook,
)
from tests.sheets import printers
from tests.support import ROOT

WORKBOOKS = ROOT / "conformance" / "examples" / "workbook"
FIXTURES = [
    path
    for folder in ("audit/cases", "reading/reports", "candidates/workbooks", "docs/files")
    for path in sorted((ROOT / "tests" / folder).iterdir())
    if path.is_file() and "expected" not in path.name
] + sorted(WORKBOOKS.glob("*.xlsx"))
AGREES, DISAGREES = "The arithmetic agrees", "The arithmetic disagrees"
UNCORRECTED = "Sample,Volume (L),Fibers,Fields,Fibers/cc\nA,480,24,100,0.0245\nField blank,,4,100,\n"
PATIENCE_MS = 180_000


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Tab:
    """The page as a user works it. It keeps every request, and all that should fail a test."""

    def __init__(self, browser, address):
        self.context = browser.new_context(base_url=address)
        self.page, self.problems, self.requests = self.context.new_page(), [], []
        self.page.set_default_timeout(PATIENCE_MS)
        self.context.route(lambda url: not url.startswith((address, "blob:", "file:")), self._refuse)
        self.context.on("request", lambda request: self.requests.append(request))
        self.context.on(
            "response", lambda reply: reply.ok or reply.status == 304 or self.problems.append(reply.url)
        )
        self.page.on(
            "console", lambda message: message.type == "error" and self.problems.append(message.text)
        )
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))

    def _refuse(self, route):
        self.problems.append(f"outside request: {route.request.url}")
        route.abort()

    def part(self, name):
        return self.page.locator(f"[data-part={name}]")

    def field(self, label):
        return self.page.get_by_label(label, exact=True).locator("visible=true")

    def press(self, name, within=None):
        if within and (folded := self.page.locator(f"details:not([open]):has([data-part={within}])")).count():
            folded.locator("summary").first.click()
        (self.part(within) if within else self.page).get_by_role("button", name=name, exact=True).click()

    def shows(self, part, text):
        expect(self.part(part).and_(self.page.locator(":visible:not([inert])"))).to_contain_text(
            text, timeout=PATIENCE_MS
        )

    def choose(self, path):
        self.page.locator("input[type=file]").set_input_files(path)

    def check(self, path):
        self.choose(path)
        self.shows("file-name", path.name)

    def download(self, name, within=None):
        with self.page.expect_download() as started:
            self.press(name, within)
        return Path(started.value.path()).read_bytes()

    def questions(self):
        """Each question's inputs, and its box."""
        expect(self.part("judge")).to_be_enabled(timeout=PATIENCE_MS)
        rows = self.part("questions").locator("tbody tr").all()
        return [
            (list(map(float, row.locator("td[data-heading]").all_inner_texts())), row.locator("input"))
            for row in rows
        ]

    def answers(self):
        expect(self.part("judge")).to_be_enabled(timeout=PATIENCE_MS)
        return (
            self.part("questions").locator("input").evaluate_all("(boxes) => boxes.map((box) => box.value)")
        )

    def fits_a_phone(self):
        self.page.set_viewport_size({"width": 360, "height": 740})
        width = self.page.evaluate("document.documentElement.scrollWidth")
        self.page.set_viewport_size({"width": 1280, "height": 720})
        return width <= 360


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


class TestCheckPage:
    @pytest.fixture(scope="class")
    @classmethod
    def loaded(cls, browser, address):
        """Python is loaded once for all these tests, by trying the first example."""
        tab = Tab(browser, address)
        tab.page.goto("check/")
        tab.press("Results sheet")
        tab.shows("file-result", "3 of 8 checked rows disagree")
        tab.first_downloads = [request.url.removeprefix(address) for request in tab.requests]
        yield tab
        tab.context.close()

    @pytest.fixture
    def tab(self, loaded, site, address):
        """After each test: no error was logged, and nothing was asked for but the site's own files."""
        loaded.page.get_by_role("tab", name="Check a file").click()
        loaded.problems.clear()
        yield loaded
        assert loaded.problems == []
        for request in (each for each in loaded.requests if not each.url.startswith("blob:")):
            assert request.method == "GET" and (site / request.url.removeprefix(address)).exists()

    @pytest.fixture
    def new_tab(self, browser, address):
        tab = Tab(browser, address)
        yield tab
        tab.context.close()

    def test_the_first_report_needs_at_most_20_megabytes(self, tab, site):
        assert "check/runtime/pyodide.asm.wasm" in tab.first_downloads
        paths = [site / name for name in tab.first_downloads]
        # These are the sizes without compression. A workbook also fetches the spreadsheet engine.
        files = [path / "index.html" if path.is_dir() else path for path in paths]
        assert (
            sum(path.stat().st_size for path in [*files, *site.glob("check/ironcalc/wasm*")]) <= 20 * MEGABYTE
        )

    def test_the_home_page_leads_here_and_loads_no_python(self, new_tab):
        new_tab.page.goto("", wait_until="networkidle")
        assert [request.url for request in new_tab.requests if "/check/" in request.url] == []
        expect(new_tab.page.locator(".md-button--primary").first).to_have_attribute("href", "check/")
        links = new_tab.page.locator(".cards li", has_text="lab manager").get_by_role("link")
        assert [link.get_attribute("href") for link in links.all()] == ["check/", "check/#validate"]

    def test_python_starts_loading_before_a_file_is_chosen(self, new_tab):
        with new_tab.context.expect_event("request", lambda request: request.url.endswith("first.tar.xz")):
            new_tab.page.goto("check/")

    @pytest.fixture(scope="class")
    @classmethod
    def of_the_command(cls, tmp_path_factory):
        """What the command gives for each file of `FIXTURES`, in the page's words."""
        return as_on_the_page(by_the_commands, FIXTURES, tmp_path_factory.mktemp("fixtures"))

    @pytest.mark.parametrize("path", FIXTURES, ids=lambda path: f"{path.parent.name}/{path.name}")
    def test_every_fixture_is_read_or_refused_as_by_the_command(self, tab, of_the_command, path):
        tab.check(path)
        is_log = tab.part("recounts-result").get_by_text("No printed results were checked").count()
        first = ("precision", "recounts-result") if is_log else ("audit", "file-result")
        for command, part in (first, ("judge", "formulas-result")):
            text, (report, refusal) = tab.part(part).text_content(), of_the_command[path][command]
            assert not re.search(r"(?<!\w)--[a-z]|`|pip install|fibercheck (failed|could not)", text), text
            if command == "judge" and not text:  # the page judges only a workbook with formulas
                assert refusal
            elif refusal:
                assert refusal in text or "A browser can't run it" in text
            elif "A browser can't run it" in text:
                assert json.loads(report)["candidate"]["engine"].startswith("LibreOffice")
            else:
                assert comparable(tab.download("Download JSON", part)) == comparable(report)

    def test_the_json_of_a_pdf_is_the_commands(self, tab, tmp_path):
        printers.by_reportlab(path := tmp_path / "report.pdf", printers.table(40), printers.Style())
        tab.check(path)
        report = comparable(tab.download("Download JSON"))
        assert report == comparable(as_on_the_page(by_command, "audit", path)) and len(report["rows"]) == 40

    def test_encryption_and_code_pages_are_undone_as_by_the_command(self, tab, tmp_path):
        folder = ROOT / "tests" / "sheets" / "encrypted"
        encrypted = [Path(shutil.copy(folder / f"aes-{bits}.pdf", tmp_path)) for bits in (128, 256)]
        (tmp_path / "old.csv").write_bytes(UNCORRECTED.replace("A,", "機械室の試料,").encode("cp932"))
        for path in [*encrypted, tmp_path / "old.csv"]:
            tab.check(path)
            report = comparable(tab.download("Download JSON"))
            assert report["rows"] == comparable(as_on_the_page(by_command, "audit", path))["rows"] != []
        assert report["read_as"].startswith("Shift JIS")

    def test_a_workbooks_verdict_stands_alone_and_prints_as_a_record(self, tab):
        tab.check(WORKBOOKS / "count_sheet.xlsx")
        tab.shows("formulas-result", "Right for all")
        expect(tab.page.locator(".check .verdict:visible")).to_have_count(1)
        tab.field("Laboratory").fill("<b>North</b> Lab")
        tab.press("Print the report", "formulas-result")
        printed = tab.page.frame_locator("iframe.printed").locator("body")
        expect(printed).to_contain_text("<b>North</b> Lab", timeout=PATIENCE_MS)
        cases = json.loads(tab.download("Download JSON", "formulas-result"))["functions"]["reported_result"]
        assert len(tab.download("Download all samples").splitlines()) == cases["cases"] + 1
        tab.field("Laboratory").fill("")  # it would stay for the next file
        assert tab.fits_a_phone()

    def test_a_workbook_is_judged_once_its_cells_are_chosen(self, tab, tmp_path):
        unlabelled_workbook().save(tmp_path / "plain.xlsx")
        tab.check(tmp_path / "plain.xlsx")
        tab.shows("formulas-result", "under “Cells” below")
        for key, cell in UNLABELLED_CELLS.items():
            tab.part("cells").get_by_label(CELL_LABELS[key], exact=True).fill(cell)
        assert tab.fits_a_phone()
        tab.press("Judge with these cells")
        tab.shows("formulas-result", "Verdict: PASS")

    @pytest.mark.parametrize(
        ("action", "lost", "kept"),
        [("audit", "file-result", "formulas-result"), ("judge_workbook", "formulas-result", "file-result")],
    )
    def test_a_failure_in_one_verdict_does_not_lose_the_other(self, new_tab, site, action, lost, kept):
        script = (site / "check" / "worker.js").read_text("utf-8")
        start = "async function call(python, id, action, given, file) {"
        failing = script.replace(start, f"{start} if (action === '{action}') throw Error('Out of memory');")
        new_tab.context.route(
            "**/worker.js", lambda route: route.fulfill(body=failing, content_type="text/javascript")
        )
        new_tab.page.goto("check/")
        new_tab.check(WORKBOOKS / "count_sheet.xlsx")
        assert "could not finish" in new_tab.part(lost).text_content()
        assert new_tab.download("Download JSON", kept)

    def test_a_sheet_on_a_statistic_fails_without_the_models_of_faults(self, tab, tmp_path):
        main(["questions", "--short", "--function=cdf", f"--output={tmp_path / 'cdf.xlsx'}"])
        book = openpyxl.load_workbook(tmp_path / "cdf.xlsx")
        for row in book["Questions"].iter_rows(min_row=2):
            row[3].value = 0.123
        book.save(tmp_path / "cdf.xlsx")
        tab.check(tmp_path / "cdf.xlsx")
        tab.shows("file-result", "Verdict: FAIL")

    def test_a_workbook_that_needs_libreoffice_is_told_so(self, tab, tmp_path):
        book = openpyxl.Workbook()
        book.active.append(["Sample", "Volume (L)", "Fibers", "Fields", "Result (f/cc)"])
        book.active.append(["A", 480, 24, 100, "=C2/D2/0.00785*0.385/B2+0*BESSELJ(C2,1)"])
        book.save(tmp_path / "unusual.xlsx")
        tab.check(tmp_path / "unusual.xlsx")
        tab.shows("formulas-result", "A browser can't run it")

    def test_a_refused_file_is_audited_once_its_column_is_named(self, tab, tmp_path):
        tab.check(
            written(tmp_path / "odd.csv", "Sample,Volume (L),Qq,Fields,Fibers/cc\nA,480,24,100,0.025\n")
        )
        tab.shows("file-result", "Choose it under “Columns” below")
        tab.field("C Qq").focus()
        tab.field("C Qq").select_option(label="Fibers counted")
        tab.shows("file-result", AGREES)
        expect(tab.field("C Qq")).to_be_focused()

    def test_a_corrected_term_reruns_and_can_be_saved_and_loaded(self, tab, tmp_path):
        tab.check(path := written(tmp_path / "uncorrected.csv", UNCORRECTED))
        tab.shows("file-result", DISAGREES)
        tab.field("Blanks").select_option(label="Not subtracted")
        tab.shows("file-result", AGREES)
        (tmp_path / "lab.toml").write_bytes(tab.download("Save the procedure"))
        tab.field("Counter variability s").fill("20")
        tab.shows("file-result", "20% is 0.2")
        expect(tab.page.get_by_role("button", name="Download JSON")).to_have_count(0)
        # One file's corrections never reach the next.
        tab.choose(path)
        tab.shows("file-result", DISAGREES)
        tab.choose(tmp_path / "lab.toml")
        tab.shows("file-result", AGREES)
        expected = as_on_the_page(by_command, "audit", path, "--procedure=lab.toml")
        assert comparable(tab.download("Download JSON")) == comparable(expected)
        tab.press("Stop using it")
        tab.shows("file-result", DISAGREES)

    def test_a_dropped_files_text_stays_text(self, tab):
        markup = "<img src=x id=planted>"
        text = f"Sample,Volume (L),Fibers,Fields,Fibers/cc,{markup}\n={markup},480,24,100,0.9,a\n"
        dropped = tab.page.evaluate_handle(
            """([text, name]) => {
                const dropped = new DataTransfer();
                dropped.items.add(new File([text], name));
                return dropped;
            }""",
            [text, f"{markup}.csv"],
        )
        tab.page.dispatch_event("body", "drop", {"dataTransfer": dropped})
        tab.shows("file-name", markup)
        tab.shows("file-result", f"={markup}")
        expect(tab.part("file-name")).to_be_focused()
        tab.part("file-result").get_by_text("Read the full report").click()
        expect(tab.page.frame_locator(".check iframe").locator("h1")).to_contain_text(markup)
        assert all(frame.locator("#planted").count() == 0 for frame in tab.page.frames)
        assert markup.encode() not in tab.download("Download HTML")
        assert f"'={markup}".encode() in tab.download("Download CSV")
        assert tab.fits_a_phone()

    def test_a_file_past_the_stated_limit_is_refused_unread(self, tab, tmp_path):
        tab.shows("limit", f"{MAX_FILE_MEGABYTES} MB")
        (tmp_path / "large.csv").write_bytes(bytes(MAX_FILE_MEGABYTES * MEGABYTE + 1))
        tab.page.evaluate("() => { File.prototype.arrayBuffer = () => console.error('it was read'); }")
        tab.choose(tmp_path / "large.csv")
        tab.shows("notice", "large.csv is too large")
        tab.page.evaluate("delete File.prototype.arrayBuffer")
        expect(tab.part("file")).to_be_hidden()

    def test_a_system_is_validated_by_keyboard_and_its_report_is_printed(self, tab):
        tab.page.get_by_role("tab", name="Check a file").press("ArrowRight")
        tab.field("Name of the system, for the report").fill("Our LIMS")
        questions = tab.questions()
        tab.press("Get the verdict")
        expect(questions[0][1]).to_be_focused()
        typed = [lims(*inputs, subtracts=False) for inputs, _ in questions]
        tab.page.keyboard.type("".join(f"{answer}\n" for answer in typed) + "\n")
        tab.shows("system-result", "FAIL")
        expect(tab.part("verdict-heading")).to_be_focused()
        tab.press("Accept this procedure")
        tab.shows("system-result", "PASS")
        expect(tab.field("Blanks")).to_have_value("none")
        assert tab.answers() == typed and tab.fits_a_phone()
        assert json.loads(tab.download("Download JSON"))["departures"][0]["key"] == "blank"
        tab.press("Print the report")
        expect(tab.page.frame_locator("iframe.printed").locator("body")).to_contain_text("Our LIMS")
        # A verdict does not outlive a change to its answers.
        questions[0][1].fill("1")
        expect(tab.part("verdict-step")).to_be_hidden()

    def test_the_question_sheet_is_downloaded_filled_in_and_judged(self, tab, tmp_path):
        tab.page.get_by_role("tab", name="Validate a system").click()
        tab.page.once("dialog", lambda dialog: dialog.accept())
        tab.press("Start again")
        (path := tmp_path / "questions.xlsx").write_bytes(tab.download("Download the question sheet"))
        book = openpyxl.load_workbook(path)
        for row in book["Questions"].iter_rows(min_row=2):
            row[3].value = lims(*(cell.value for cell in row[4:9]))
        book.save(path)
        with tab.page.expect_file_chooser() as chooser:
            tab.press("Upload the filled-in sheet")
        chooser.value.set_files(path)
        tab.shows("file-result", "PASS")
        expected = as_on_the_page(by_command, "judge", path, "--grade=reporting")
        assert comparable(tab.download("Download JSON")) == comparable(expected)

    def test_cancel_ends_the_worker_and_nothing_loses_a_typed_answer(self, tab, tmp_path):
        tab.page.get_by_role("tab", name="Validate a system").click()
        tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        tab.page.evaluate("(column) => navigator.clipboard.writeText(column)", "0.024\r\n<0.003\r\n")
        tab.questions()[0][1].press("ControlOrMeta+v")
        assert tab.answers()[:3] == ["0.024", "<0.003", ""]
        tab.field("Graticule field: value").fill("785")
        tab.shows("system-notice", "it must be a number")
        tab.field("Graticule field: value").fill("0.00754")
        assert tab.answers()[0] == "0.024"

        rows = "".join(f"S{n},{400 + n % 900},{n % 97},{20 + n % 81},0.5\n" for n in range(200_000))
        tab.choose(written(tmp_path / "long.csv", "Sample,Volume (L),Fibers,Fields,Fibers/cc\n" + rows))
        tab.shows("activity", "Reading the file")
        (worker,) = [each for each in tab.page.workers if each.url.endswith("check/worker.js")]
        with worker.expect_event("close"):
            tab.press("Cancel")
        expect(tab.page.get_by_role("alert")).to_contain_text("Cancelled")
        expect(tab.part("activity")).to_be_hidden()

        tab.page.get_by_role("tab", name="Validate a system").click()
        assert tab.answers()[0] == "0.024"
        tab.page.reload()
        assert tab.answers()[0] == "0.024"
        expect(tab.field("Graticule field: value")).to_have_value("0.00754")

    @pytest.mark.parametrize(
        "reply", [{"status": 404}, {"body": "garbled", "content_type": "application/wasm"}]
    )
    def test_a_checker_that_fails_to_load_says_so(self, new_tab, reply):
        new_tab.context.route("**/pyodide.asm.wasm", lambda route: route.fulfill(**reply))
        new_tab.page.goto("check/")
        new_tab.press("Results sheet")
        new_tab.shows("notice", "could not be loaded")

    def test_a_browser_without_webassembly_is_told_so(self, new_tab):
        new_tab.page.add_init_script("delete window.WebAssembly")
        new_tab.page.goto("check/")
        expect(new_tab.page.get_by_role("alert")).to_contain_text("This browser can't run")

    def test_a_page_opened_as_a_file_says_how_to_open_it(self, new_tab, site):
        new_tab.page.goto((site / "check" / "index.html").as_uri())
        expect(new_tab.page.get_by_role("alert")).to_contain_text("make serve")

    def test_a_log_of_recounts_gives_the_labs_s(self, tab, tmp_path):
        tab.check(ROOT / "conformance" / "examples" / "recounts.csv")
        tab.shows("recounts-result", "from 60 pairs")
        expect(tab.part("file-result")).to_be_hidden()
        assert b"Sr by range of count" in tab.download("Download HTML", "recounts-result")
        assert tab.fits_a_phone()

        tab.check(written(tmp_path / "pairs.csv", "Count 1,Count 2\n8,12\n24,36\n48,72\n"))
        tab.field("Fields counted").select_option("The same fields")
        tab.shows("recounts-result", "s = 0.283")  # 0.4/√2

        rows = "A,400,41,100,30,0.050\nB,400,82,100,95,0.100\nC,400,41,100,55,0.090\n"
        tab.check(
            written(
                tmp_path / "both.csv", f"Sample,Volume (L),Fibers,Fields,Recount fibers,Fibers/cc\n{rows}"
            )
        )
        tab.shows("file-result", DISAGREES)
        tab.shows("recounts-result", "from 3 pairs")

        tab.check(written(tmp_path / "results.csv", UNCORRECTED))
        tab.shows("file-result", DISAGREES)
        expect(tab.part("recounts-result")).to_be_empty()
