"""The speed and memory of `fibercheck audit`, run as a user runs it."""

import compileall
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean, median

import pypdf

from tests.audit.lab import write_year
from tests.audit.personal_samples import write_personal_year
from tests.benchmarks.figure import Figure
from tests.sheets import printers
from tests.support import ROOT

ROWS = 100_000
FILES, ROWS_IN_A_FILE = 100, 40
COMMAND = [sys.executable, "-m", "conformance.cli"]
SHEETS = {
    "a lab's export": (
        write_year,
        "10 columns: varied counts, fields, flows and times, and blanks for each 20 rows",
    ),
    "personal samples": (
        write_personal_year,
        "17 columns, with workers, clock times, confidence limits and TWAs, and seven kinds of mistake",
    ),
}
MOST_BARE_READS = {0.02: 35, 1: 75}
"""For each share of wrong detections."""
MOST_MEGABYTES = 450
WIDE_ROWS = 200
PDFPLUMBER = "import sys, pdfplumber\nfor page in pdfplumber.open(sys.argv[1]).pages: page.extract_tables()"


def bare_read(path):
    """The processor time of one pass with nothing done to the rows."""
    start = time.process_time()
    with path.open(encoding="utf-8", newline="") as file:
        for _ in csv.DictReader(file):
            pass
    return time.process_time() - start


def usage_of(command, exit_status=0):
    """Processor seconds and peak MB of one run."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) == exit_status
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def audit(sheet, wrong, form="csv"):
    """The usage of one audit. The report must name, or count, exactly the wrong rows."""
    report = sheet.with_name(f"report.{form}")
    usage = usage_of([*COMMAND, "audit", sheet, f"--format={form}", f"--output={report}"], exit_status=1)
    with report.open(encoding="utf-8-sig", newline="") as file:
        if form == "csv":
            assert {row["sample"] for row in csv.DictReader(file) if row["status"] == "disagrees"} == wrong
        else:
            assert f"\n{len(wrong):,} of " in file.read().replace("\r", "")
    return usage


def heavy_imports():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return len({line.rpartition("|")[2].strip() for line in log.splitlines()} & {"scipy", "matplotlib"})


def against_bare_read(sheet, wrong, form="csv"):
    """The medians of five turns: the bare read's seconds, the audit's seconds, and its MB."""
    turns = [(mean(bare_read(sheet) for _ in range(5)), *audit(sheet, wrong, form)) for _ in range(5)]
    return map(median, zip(*turns, strict=True))


def audit_of_files(folder, files):
    """Processor seconds for a folder of so many sheets."""
    folder.mkdir()
    wrong = set()
    for seed in range(files):
        wrong |= write_year(folder / f"job-{seed}.csv", ROWS_IN_A_FILE, wrong_share=0.2, seed=seed)
    return audit(folder, wrong)[0]


def of_sheet(sheet, name):
    """The figures of one kind of sheet."""
    (write, description), seconds, megabytes = SHEETS[name], {}, {}
    for share, target in MOST_BARE_READS.items():
        wrong = write(sheet, ROWS, wrong_share=share)
        bare, seconds[share], megabytes[share] = against_bare_read(sheet, wrong)
        yield Figure(
            f"Audit of {name} against a bare read, {share:.0%} wrong",
            seconds[share] / bare,
            "times",
            "Processor time of the whole command, to CSV, over a csv.DictReader pass that is timed without "
            f"start-up. Medians of 5. The sheet has 100,000 rows of {description}.",
            at_most=target,
        )
    bare, as_text, _ = against_bare_read(sheet, wrong, "text")
    yield Figure(
        f"Audit of {name} to text against a bare read, 100% wrong",
        as_text / bare,
        "times",
        "The same with the default report of one screen.",
        at_most=MOST_BARE_READS[1],
    )
    yield Figure(f"Audit of 100,000 rows of {name}", seconds[0.02], "s", "Processor time at 2% wrong.")
    yield Figure(
        f"Audit memory, {name}",
        max(megabytes.values()),
        "MB",
        "Peak resident size: the greater of 2% and 100% wrong.",
        at_most=MOST_MEGABYTES,
    )
    yield Figure(
        f"Audit of ten times the rows of {name}",
        audit(sheet, write(sheet, 10 * ROWS))[0] / seconds[0.02],
        "times",
        "1,000,000 rows over 100,000.",
        at_most=12,
    )


def wide_sheet(path, columns):
    """A lab's export with further columns of numbers that mean nothing."""
    wrong, rng = write_year(path, WIDE_ROWS, wrong_share=0.1), random.Random(columns)
    with path.open(encoding="utf-8", newline="") as file:
        headings, *rows = csv.reader(file)
    more = range(columns - len(headings))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([*headings, *(f"Q{index}" for index in more)])
        writer.writerows([*row, *(round(rng.uniform(0, 10 ** (i % 4)), i % 3) for i in more)] for row in rows)
    return wrong


def of_wide_sheet(folder):
    sheets = {path: wide_sheet(path, int(path.stem)) for path in (folder / "102.csv", folder / "1024.csv")}
    turns = [[audit(path, wrong)[0] for path, wrong in sheets.items()] for _ in range(3)]
    narrow, wide = map(median, zip(*turns, strict=True))
    yield Figure(
        "Audit of 1,024 columns",
        wide,
        "s",
        f"Processor time, median of 3, for {WIDE_ROWS} rows. All but ten columns hold random numbers under "
        "unknown headings.",
    )
    yield Figure(
        "Audit of ten times the columns", wide / narrow, "times", "1,024 columns over 102.", at_most=12
    )


def of_pdfs(folder):
    def report(rows):
        return printers.by_fpdf(folder / f"{rows}.pdf", printers.table(rows), printers.Style(ruled=True))

    def audit_of(path):
        # The printed table has one "less than" for every volume.
        return usage_of([*COMMAND, "audit", path, "--reporting-limit=0.03"])[0]

    short, long, tenfold = map(report, (50, 500, 5000))
    assert len(pypdf.PdfReader(short).pages) == 2
    turns = [audit_of(short) / usage_of([sys.executable, "-c", PDFPLUMBER, short])[0] for _ in range(15)]
    yield Figure(
        "Audit of a two-page PDF against pdfplumber",
        median(turns),
        "times",
        "Processor time of the whole command, over that of starting pdfplumber and extracting the tables. "
        "Median of 15, for a ruled table of 50 rows.",
        at_most=1,
    )
    yield Figure(
        "Audit of ten times the PDF pages",
        median(audit_of(tenfold) / audit_of(long) for _ in range(3)),
        "times",
        "5,000 rows over 500, median of 3.",
        at_most=12,
    )


def measure():
    for package in ("conformance", "reference_impl"):  # as pip does when it installs them
        compileall.compile_dir(ROOT / package, quiet=1)
    # Processor time, taken in turns, so that other work on the machine does not decide the ratios.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind in SHEETS:
            yield from of_sheet(folder / "year.csv", kind)
        yield from of_wide_sheet(folder)
        yield from of_pdfs(folder)
        few, many = (audit_of_files(folder / str(files), files) for files in (FILES, 10 * FILES))
    yield Figure(
        "Audit of ten times the files",
        many / few,
        "times",
        "A folder of 1,000 sheets of 40 rows over one of 100.",
        at_most=12,
    )
    yield Figure(
        "SciPy or Matplotlib imports in --help",
        heavy_imports(),
        "modules",
        "From python -X importtime.",
        at_most=0,
    )
