"""The four reports, and how they reach the disk."""

import csv
import hashlib
import io
import sys
from html.parser import HTMLParser

import pytest

from conformance import __version__
from conformance.audit.output import html_report
from conformance.commands import audit as command
from tests.audit.conftest import BLANKS, HEADINGS
from tests.support import ROOT, run, run_cli

EXAMPLE = ROOT / "conformance" / "examples" / "lab_sheet.csv"
NAMES = [
    "=1+1",
    "+1+1",
    "-1+1",
    "@SUM(A1)",
    "a;=1+1",
    '<script>"x"</script>',
    "\x1b[2Jred\u202e",
    "{{ 7*7 }}",
    "a,b",
]


@pytest.fixture
def awkward_sheet():
    text = io.StringIO()
    rows = [[name, 400, 41, 100, name, 0.9, name, name, 200] for name in NAMES]
    csv.writer(text).writerows(
        [["<b>title</b>"], [*HEADINGS.strip().split(","), "Worker", "<i>", "Minutes"], *rows]
    )
    return text.getvalue()


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_terminal_report_from_another_folder(tmp_path):
    done = run_cli("audit", EXAMPLE, cwd=tmp_path)
    assert done.status == 1
    for expected in (
        "3 of 8 checked rows disagree",
        "air volume (L)",
        "from line 3",
        "Evidence: read",
        "unsampled",
    ):
        assert expected in done.output


def test_a_legacy_console_gets_no_traceback(tmp_path):
    done = run_cli("audit", EXAMPLE, cwd=tmp_path, env={"PYTHONIOENCODING": "ascii"})
    assert done.status == 1 and "Traceback" not in done.output


def test_sheet_text_is_not_obeyed_by_a_terminal(audit, awkward_sheet):
    out = audit(awkward_sheet, "--format=text").out
    assert "\\x1b[2Jred" in out and all(line.isprintable() for line in out.split("\n"))


def test_sheet_text_is_not_run_by_a_spreadsheet(audit, awkward_sheet):
    out = audit(awkward_sheet, "--format=csv").out
    rows = list(csv.reader(io.StringIO(out)))
    assert len(rows) == len(NAMES) + 1 and {len(row) for row in rows} == {len(rows[0])}
    assert [row[2] for row in rows[1:4]] == ["'=1+1", "'+1+1", "'-1+1"]
    for separator in ",;":
        cells = [cell for row in csv.reader(io.StringIO(out), delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_sheet_text_is_text_in_html(audit, awkward_sheet):
    page = Page(audit(awkward_sheet, "--format=html").out)
    assert not {"script", "i"} & {tag for tag, _ in page.tags}
    assert all(text in page.text for text in ('<script>"x"</script>', "<b>title</b>", "{{ 7*7 }}"))


def test_csv_and_json_give_the_same_rows(audit):
    lines = list(csv.DictReader(io.StringIO(audit(EXAMPLE, "--format=csv").out)))
    for line, row in zip(lines, audit(EXAMPLE).report["rows"], strict=True):
        assert (int(line["line"]), line["sample"], line["status"]) == (
            row["line"],
            row["sample"],
            row["status"],
        )
        assert line["decision"] == (row["decision"] or "")
        if row["concentration"] is not None:
            names = ("concentration", "method_upper", "paper_lower", "volume", "fibers")
            expected = [
                row["concentration"],
                row["method_limits"][1],
                row["paper_limits"][0],
                row["volume"],
                row["fibers"],
            ]
            assert [float(line[name]) for name in names] == pytest.approx(expected, rel=1e-5)


def test_the_html_report_stands_alone(audit):
    html = audit(EXAMPLE, "--format=html").out
    page = Page(html)
    assert html.index("Findings") < html.index("Samples against") < html.index("Working for each")
    assert (
        hashlib.sha256(EXAMPLE.read_bytes()).hexdigest() in page.text
        and f"fibercheck {__version__}" in page.text
    )
    assert "(101/22 − 3/200)/0.00785" in page.text
    assert not [
        tag for tag, names in page.tags if "src" in names or not names.get("href", "#").startswith("#")
    ]


def test_each_interval_is_drawn_on_its_side_of_the_limit(audit):
    tags = Page(audit(EXAMPLE, "--format=html").out).tags
    paths = {
        kind: [names["d"] for _, names in tags if names.get("class") == kind] for kind in ("method", "limit")
    }
    limit = float(paths["limit"][0][1:].split()[0])
    ends = [(float(path[1:].split()[0]), float(path.split("H")[1])) for path in paths["method"]]
    drawn = ["below" if high <= limit else "above" if low > limit else "inconclusive" for low, high in ends]
    assert drawn == [row["decision"] for row in audit(EXAMPLE).report["rows"] if row["decision"]]


def test_the_output_name_chooses_the_format(tmp_path):
    done = run_cli("audit", EXAMPLE, "--output=report.html", cwd=tmp_path)
    assert done.status == 1 and "Wrote report.html" in done.output
    assert (tmp_path / "report.html").read_text(encoding="utf-8").startswith("<!DOCTYPE html>")


def test_the_input_is_never_overwritten(audit, tmp_path):
    (tmp_path / "link.csv").symlink_to(tmp_path / "sheet.csv")
    for name in ("sheet.csv", "link.csv"):
        result = audit(HEADINGS + BLANKS, "--output", tmp_path / name)
        assert result.status == 2 and "it is the input" in result.err
    assert (tmp_path / "sheet.csv").read_text(encoding="utf-8") == HEADINGS + BLANKS


def test_a_failed_write_leaves_the_old_report(audit, tmp_path, monkeypatch):
    def fill_the_disk(_, file):
        file.write("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(html_report, "write", fill_the_disk)
    (tmp_path / "old.html").write_text("old")
    result = audit(EXAMPLE, "--format=html", "--output", tmp_path / "old.html")
    assert result.status == 2 and "No space" in result.err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("old.html", "old")]


@pytest.mark.parametrize("terminal", [True, False])
def test_a_long_file_shows_progress_on_a_terminal_only(audit, monkeypatch, terminal):
    monkeypatch.setattr(command, "LONG_FILE_ROWS", 5)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert ("Checking" in audit(EXAMPLE).err) == terminal


@pytest.mark.parametrize("words", [["--help"], ["audit", "--help"], ["audit", EXAMPLE]])
def test_no_heavy_library_is_imported(tmp_path, words):
    log = run([sys.executable, "-X", "importtime", "-m", "conformance.cli", *words], tmp_path).output
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "argparse" in imported and not imported & {"scipy", "matplotlib"}
