"""Judging a workbook through its cell map, with either engine."""

import http.server
import os
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from conformance.candidates.base import Outcome
from conformance.candidates.workbook import Workbook
from conformance.common.files import sha256_of
from conformance.errors import CandidateError
from tests.candidates.spreadsheets import ask, case, convert, make_book, rewrite, started
from tests.support import ROOT, run_suite

EXAMPLES = ROOT / "conformance" / "examples"
needs_office = pytest.mark.needs("soffice")
either_engine = pytest.mark.parametrize("in_office", [False, pytest.param(True, marks=needs_office)])


def one_input(cell="A1", output="A2"):
    return f"[functions.osha_cv]\ninputs = {{ density = '''{cell}''' }}\noutput = '''{output}'''\n"


def candidate(folder, book, functions=None, name="lab.xlsx", in_office=False):
    if book is not None:
        book.save(folder / name)
    (folder / "map.toml").write_text(f'workbook = "{name}"\n{functions or one_input()}', encoding="utf-8")
    return Workbook(str(folder / "map.toml"), in_office)


def processes_naming(folder):
    """LibreOffice's command line names its profile, which lies in the temporary folder."""
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        with suppress(OSError):
            if f"UserInstallation={folder.as_uri()}".encode() in path.read_bytes():
                found.append(path.parent.name)
    return found


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    folder = tmp_path / "scratch é %20"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.mark.parametrize(
    ("script", "stored"),
    [
        ("workbook/build_lab_workbook.py", "workbook/lab.xlsx"),
        ("workbook/build_count_sheet.py", "workbook/count_sheet.xlsx"),
        ("third_party/libreoffice/build_distributions.py", "third_party/libreoffice/distributions.xlsx"),
    ],
)
def test_a_stored_workbook_is_what_its_script_builds(script, stored):
    def contents(book):
        return {sheet.title: list(sheet.values) for sheet in book}

    built = runpy.run_path(str(EXAMPLES / script))["build"]()
    assert contents(openpyxl.load_workbook(EXAMPLES / stored)) == contents(built)


@needs_office
@pytest.mark.parametrize(("addition", "starts_needed"), [("", 0), ("+0*TODAY()", 1)])
def test_the_example_passes_stress_and_leaves_nothing(tmp_path, addition, starts_needed):
    lab = shutil.copytree(EXAMPLES / "workbook", tmp_path / "my lab")
    book = openpyxl.load_workbook(lab / "lab.xlsx")
    book["Sample"]["B13"].value += addition
    book.save(lab / "lab.xlsx")
    (tmp_path / "starts").touch()
    before = {path.name: sha256_of(path) for path in lab.glob("*.*")}
    for name in ("bin", "scratch"):
        (tmp_path / name).mkdir()
    counter = tmp_path / "bin" / "soffice"
    starts, program = shlex.quote(str(tmp_path / "starts")), shlex.quote(shutil.which("soffice"))
    counter.write_text(f'#!/bin/sh\necho start >> {starts}\nexec {program} "$@"\n')
    counter.chmod(0o755)
    env = {"PATH": f"{counter.parent}{os.pathsep}{os.environ['PATH']}", "TMPDIR": str(tmp_path / "scratch")}

    result = run_suite("my lab/workbook.toml", "--impl-grade=stress", cwd=tmp_path, env=env)

    assert result.status == 0, result.output
    assert sum(entry["status"] == "pass" for entry in result.report["functions"].values()) == 8
    assert result.report["candidate"]["sha256"] == before["lab.xlsx"]
    assert (tmp_path / "starts").read_text() == "start\n" * starts_needed
    assert {path.name: sha256_of(path) for path in lab.glob("*.*")} == before
    assert not processes_naming(tmp_path / "scratch")
    assert not list((tmp_path / "scratch").glob("fibercheck-*"))


def test_a_typed_in_area_fails_and_only_where_it_is_used(tmp_path):
    lab = shutil.copytree(EXAMPLES / "workbook", tmp_path / "lab")
    book = openpyxl.load_workbook(lab / "lab.xlsx")
    book["Sample"]["B11"] = "=(B2/B3-B4/B5)/0.00785"
    book.save(lab / "lab.xlsx")
    result = run_suite("workbook.toml", "--impl-grade=reporting", cwd=lab)
    failed = {name for name, entry in result.report["functions"].items() if entry["status"] == "fail"}
    assert (result.status, failed) == (1, {"fiber_density", "osha_concentration"})


@needs_office
def test_what_a_cell_shows_becomes_the_right_kind_of_answer(tmp_path, scratch):
    shown = [
        "1/3",
        "1/0",
        "NA()",
        '"inf"',
        '"<0.01"',
        '"0.25"',
        '"check µ"',
        '""',
        "NOSUCHFUNCTION(1)",
        "1E-300",
    ]
    book = make_book({"Main": {"A2": f"=CHOOSE(A1,{','.join(shown)})"}})
    book["Main"]["A2"].number_format = "0.0"
    with started(candidate(tmp_path, book)) as workbook:
        answers = ask(workbook, *(case("osha_cv", number + 1) for number in range(len(shown))))
        assert processes_naming(scratch)
    assert [(answer.outcome, answer.value) for answer in answers] == [
        (Outcome.VALUE, 1 / 3),
        (Outcome.ERROR, None),
        (Outcome.ERROR, None),
        (Outcome.VALUE, "inf"),
        (Outcome.VALUE, "<0.01"),
        (Outcome.VALUE, 0.25),
        (Outcome.ERROR, None),
        (Outcome.ERROR, None),
        (Outcome.BROKEN, None),
        (Outcome.VALUE, 1e-300),
    ]
    assert answers[1].message == "Main!A2 shows #DIV/0!"
    assert answers[6].message == "Main!A2 shows 'check µ'"
    assert eventually(lambda: not processes_naming(scratch))
    assert not list(scratch.iterdir())


@either_engine
def test_names_scales_and_pairs_on_an_oddly_named_protected_sheet(tmp_path, in_office):
    odd = 'Zähl "x" & Bob\'s '
    book = make_book({"First": {}, odd: {"B2": 1, "B3": 1, "B4": "=B2*1000", "B5": "=B3/B2"}})
    book[odd].protection.password = "secret"
    book.defined_names["Count"] = DefinedName("Count", attr_text="'{}'!$B$2".format(odd.replace("'", "''")))
    functions = f"""sheet = '''{odd.strip().upper()}'''
        [functions.niosh7400_limits]
        inputs = {{ n = "count", s = {{ cell = "$b$3", scale = 100 }} }}
        output = {{ lower = {{ cell = "B4", scale = 1000 }}, upper = "B5" }}"""
    with started(candidate(tmp_path, book, functions, in_office=in_office)) as workbook:
        right, half, half_refused = ask(
            workbook,
            case("niosh7400_limits", 1, 0.07),
            case("niosh7400_limits", 0, 0.07),
            case("niosh7400_limits", 0, 0.07, expected=None),
        )
    assert right.value == [1, 7]
    assert half.outcome is Outcome.ERROR
    assert (half_refused.outcome, half_refused.value) == (Outcome.VALUE, [0, "nan"])


@either_engine
def test_one_function_does_not_see_what_another_typed(tmp_path, in_office):
    cells = {"A1": "=B1*2", "B1": 5, "C1": "007", "A2": "=A1+B1+LEN(C1)+ISBLANK(D1)"}
    functions = one_input("E1") + (
        '[functions.sampling_time]\noutput = "A2"\n'
        'inputs = { density = "A1", flow = "B1", target = "C1", filter_area = "D1" }'
    )
    with started(candidate(tmp_path, make_book({"Main": cells}), functions, in_office=in_office)) as workbook:
        assert ask(workbook, case("sampling_time", 100, 200, 3, 4))[0].value == 301
        assert ask(workbook, case("osha_cv", 1))[0].value == 10 + 5 + 3 + 1


@needs_office
def test_saved_results_and_manual_calculation_play_no_part(tmp_path):
    book = make_book({"Main": {"A1": 1, "B1": "=1+2", "C1": "=_xlfn.NOSUCH(1)", "A2": "=IF(A1<9,A1*B1,C1)"}})
    book.calculation.calcMode, book.calculation.fullCalcOnLoad = "manual", False
    book.save(tmp_path / "lab.xlsx")
    rewrite(tmp_path / "lab.xlsx", "xl/worksheets/sheet1.xml", b"<v />", b"<v>999</v>")
    with started(candidate(tmp_path, None)) as workbook:
        answers = ask(workbook, case("osha_cv", 1), case("osha_cv", 2), case("osha_cv", 9))
    assert [answer.value for answer in answers] == [3, 6, None]
    assert "#NAME?" in answers[2].message


@needs_office
@pytest.mark.parametrize("suffix", ["ods", "xls"])
def test_other_formats_are_recalculated(tmp_path, suffix):
    make_book({"Main": {"A1": 1, "A2": "=SQRT(A1)"}}).save(tmp_path / "lab.xlsx")
    convert(tmp_path / "lab.xlsx", suffix, tmp_path)
    with started(candidate(tmp_path, None, name=f"lab.{suffix}")) as workbook:
        assert ask(workbook, case("osha_cv", 2))[0].value == 2**0.5


WITH_MACROS = """<?xml version="1.0" encoding="UTF-8"?>
<office:document office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet"
 xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:xlink="http://www.w3.org/1999/xlink"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:ooo="http://openoffice.org/2004/office"
 xmlns:script="urn:oasis:names:tc:opendocument:xmlns:script:1.0" xmlns:dom="http://www.w3.org/2001/xml-events"
 xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2">
<office:scripts><office:script script:language="ooo:Basic"><ooo:libraries>
<ooo:library-embedded ooo:name="Standard"><ooo:module ooo:name="Lab"><ooo:source-code>
Function Twice(x)
    MkDir "{trace}"
    Twice = 2 * x
End Function
Sub Opened
    MkDir "{trace}"
End Sub
</ooo:source-code></ooo:module></ooo:library-embedded></ooo:libraries></office:script>
<office:event-listeners><script:event-listener script:language="ooo:script" script:event-name="dom:load"
 xlink:href="vnd.sun.star.script:Standard.Lab.Opened?language=Basic&amp;location=document"/>
</office:event-listeners></office:scripts>
<office:body><office:spreadsheet><table:table table:name="Main">
<table:table-row><table:table-cell office:value-type="float" office:value="1"/></table:table-row>
<table:table-row><table:table-cell table:formula="of:=TWICE([.A1])"/></table:table-row>
</table:table></office:spreadsheet></office:body></office:document>"""


@needs_office
def test_the_workbooks_macros_never_run(tmp_path):
    (tmp_path / "lab.fods").write_text(WITH_MACROS.format(trace=tmp_path / "ran"))
    with zipfile.ZipFile(convert(tmp_path / "lab.fods", "ods", tmp_path)) as archive:
        assert b"Function Twice" in archive.read("Basic/Standard/Lab.xml")
    with started(candidate(tmp_path, None, name="lab.ods")) as workbook:
        (answer,) = ask(workbook, case("osha_cv", 2))
    assert not (tmp_path / "ran").exists()
    assert answer.outcome is Outcome.BROKEN
    assert "macro" in answer.message


@needs_office
def test_a_workbook_that_links_to_another_is_refused(tmp_path):
    make_book({"Main": {"A1": 0.00785}}).save(tmp_path / "areas.xlsx")
    flat = WITH_MACROS.replace("TWICE([.A1])", f"[.A1]*['{(tmp_path / 'areas.xlsx').as_uri()}'#$Main.A1]")
    (tmp_path / "lab.fods").write_text(flat)
    for suffix in ("ods", "xlsx"):
        convert(tmp_path / "lab.fods", suffix, tmp_path)
        workbook = candidate(tmp_path, None, name=f"lab.{suffix}")
        with pytest.raises(CandidateError, match=r"takes values from areas\.xlsx"), started(workbook):
            pass


@needs_office
def test_formulas_reach_neither_the_network_nor_other_files(tmp_path):
    class Recorder(http.server.BaseHTTPRequestHandler):
        def parse_request(self):
            requests.append(self.raw_requestline)
            return False

    requests = []
    make_book({"Main": {"A1": 5}}).save(tmp_path / "other.xlsx")
    with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        web = f'_xlfn.WEBSERVICE("http://127.0.0.1:{server.server_port}/"&A1)'
        file = f"INDIRECT(\"'{(tmp_path / 'other.xlsx').as_uri()}'#$Main.A\"&(A1-1))"
        book = make_book({"Main": {"A1": 0, "A2": f"=IF(A1=2,{file},{web})"}})
        try:
            with started(candidate(tmp_path, book)) as workbook:
                answers = ask(workbook, case("osha_cv", 1), case("osha_cv", 2))
        finally:
            server.shutdown()
    assert not requests
    assert Outcome.VALUE not in [answer.outcome for answer in answers]


@pytest.mark.parametrize(
    ("cell", "output", "message"),
    [
        ("Mian!A1", "Main!A2", "inputs.density: the workbook has no sheet 'Mian'. It has 'Main', 'Array'"),
        ("A1", "Main!A2", "could be on any of several sheets"),
        ("Main!A1", "Main!A3", r"output: Main!A3 holds no formula"),
        ("Main!A2", "Main!A2", "Main!A2 is already functions.osha_cv.inputs.density"),
        ("Main!A1:A5", "Main!A2", "neither one cell"),
        ("Both", "Main!A2", "covers more than one cell"),
        ("Main!A0", "Main!A2", "there is no cell A0"),
        ("Array!A2", "Main!A2", "can't be typed into Array!A2"),
    ],
)
def test_a_cell_that_cannot_play_its_part_is_named(tmp_path, cell, output, message):
    book = make_book({"Main": {"A1": 1, "A2": "=A1"}, "Array": {"A1": ArrayFormula("A1:A2", "=Main!A1:A2")}})
    book.defined_names["Both"] = DefinedName("Both", attr_text="Main!$A$1:$A$2")
    with (
        pytest.raises(CandidateError, match=message),
        started(candidate(tmp_path, book, one_input(cell, output))),
    ):
        pass


ENDLESS = "=IF(A1=2,SUMPRODUCT(COUNTIF(OFFSET(B1,0,0,ROW(B1:B900000)),ROW(B1:B900000))),A1)"


@needs_office
def test_a_stall_is_broken_and_later_cases_are_still_judged(tmp_path, scratch):
    cells = {f"B{row}": row for row in range(1, 3000)} | {"A1": 1, "A2": ENDLESS}
    with started(candidate(tmp_path, make_book({"Main": cells}))) as workbook:
        stalled, skipped = ask(workbook, case("osha_cv", 2), case("osha_cv", 3), time_limit=0.2)
        assert (stalled.outcome, skipped.outcome) == (Outcome.BROKEN, Outcome.UNANSWERED)
        assert "no answer within 0.2 s" in stalled.message
        assert ask(workbook, case("osha_cv", 3))[0].value == 3
    assert eventually(lambda: not processes_naming(scratch))


@needs_office
def test_libreoffice_ends_when_the_judge_is_killed(tmp_path, scratch):
    program = (
        "import sys; from conformance.candidates.workbook import Workbook\n"
        "workbook = Workbook(sys.argv[1], True); workbook.start(); print(flush=True); input()"
    )
    command = [sys.executable, "-c", program, EXAMPLES / "workbook" / "workbook.toml"]
    env = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as judge:
        judge.stdout.readline()
        assert processes_naming(scratch)
        judge.kill()
    assert eventually(lambda: not processes_naming(scratch))


@pytest.mark.needs("sh")
def test_a_libreoffice_that_dies_at_once_is_quoted(tmp_path, monkeypatch):
    (tmp_path / "soffice").write_text("#!/bin/sh\necho no display >&2\nexit 1\n")
    (tmp_path / "soffice").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    workbook = candidate(tmp_path, make_book({"Main": {"A2": "=A1"}}), in_office=True)
    with pytest.raises(CandidateError, match="ended unexpectedly, saying: no display"), started(workbook):
        pass
