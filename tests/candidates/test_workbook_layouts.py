"""Workbooks as labs have them get a fair verdict with no cell map, or a refusal that names the doubt."""

import re
import shutil
import tomllib

import openpyxl
import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from conformance.api import judge
from conformance.candidates.workbook import cell_map_text, is_lab_workbook
from conformance.common.files import sha256_of
from tests.candidates import lab_books as books
from tests.candidates.lab_books import COUNTS, DENSITY, WITH_DENSITY, changed, log, printed
from tests.candidates.spreadsheets import convert, make_book, rewrite, write_questions
from tests.support import ROOT

EXAMPLES = ROOT / "conformance" / "examples" / "workbook"
needs_office = pytest.mark.needs("soffice")


@pytest.fixture
def save(tmp_path):
    def saved(sheets):
        (sheets if isinstance(sheets, openpyxl.Workbook) else make_book(sheets)).save(tmp_path / "lab.xlsx")
        return tmp_path / "lab.xlsx"

    return saved


def judged_cells(report, function="reported_result"):
    return [each["address"] for each in report["candidate"]["cells"] if each["function"] == function]


def said(report):
    """Everything that the report tells its reader."""
    return str(report).replace("\\'", "'")


@pytest.mark.parametrize("build", books.RIGHT, ids=lambda build: build.__name__)
def test_a_right_workbook_passes_on_the_cells_that_its_client_sees(save, build):
    report = judge(save(build()))
    assert report["verdict"] == "pass", report["reasons"]
    assert judged_cells(report)[0] == books.RIGHT[build]
    assert report["candidate"]["engine"].startswith("IronCalc")


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        (changed(books.plain, F7=printed("E7", "D7").replace("385", "38.5")), "Log!F7"),
        (changed(books.plain, E7="=B7/C7/0.00785"), "Log!F7 (through Log!E7)"),
        (changed(books.plain, F6=0.024), "Log!F6"),
        (changed(books.plain, F9=0.024), "Log!F9"),
        (changed(books.plain, F5="<0.003"), "Log!F5"),
        (changed(books.plain, E6=29.3), "Log!F6 (through Log!E6)"),
        (changed(books.plain, F7=printed("E7", "D6")), "Log!F7"),
        (changed(books.plain, F6=printed("E5", "D6")), "Log!F6"),
        (changed(books.plain, F9=printed("E9", "D10")), "Log!F9"),
        (changed(books.plain, E6="=(B6/C6-B3/$D$2)/0.00785"), "Log!F6 (through Log!E6)"),
        (changed(books.plain, F8=(printed("E8", "D8"), "0.0")), "Log!F8"),
        (changed(books.less_than_apart, F6="<"), "Log!G6 (through Log!F6)"),
        (changed(books.flow_and_minutes, F6=480), "Log!G6 (through Log!F6)"),
        (changed(books.two_flows_and_clock_times, F7="=D7"), "Log!K7 (through Log!F7)"),
        (changed(books.report_by_reference, "Report", C7=("=Calc!G6", "0.000")), "Report!C7"),
        (changed(books.report_by_reference, "Report", C7=0.02), "Report!C7"),
        (changed(books.report_by_lookup, G6=0.02), "Report!C6"),
        (changed(books.areas_in_columns, E6=0.0785), "Log!G6"),
        (changed(books.samples_across, C7=printed("(C3/C4-C5/100)/0.00785", "B6")), "Form!C7"),
        (changed(books.a_sheet_a_day, "Tuesday", F9="=#REF!*E9"), "Tuesday!F9"),
    ],
)
def test_one_wrong_row_is_found_and_named(save, sheets, place):
    report = judge(save(sheets))
    assert report["verdict"] == "fail"
    assert f"The wrong answers are in {place}" in said(report)
    assert "The other rows are right" in said(report)


@pytest.mark.parametrize(
    ("sheets", "fault"),
    [
        (books.with_a_report("=IF(ISNUMBER(Calc!G#),Calc!F#/10,Calc!G#)"), None),
        (log(WITH_DENSITY | {"Conc.": printed("E#", "D#"), "Reported": "=E#*0.0385/D#"}), "constant-factor"),
        (log(COUNTS | {"Volume": 480, "Result": printed(DENSITY.replace("C#", "100"), "D#")}), "fields-100"),
        (
            log(COUNTS | {"Flow": 2, "Minutes": 240, "Volume": "=D#*240", "Result": printed(DENSITY, "F#")}),
            None,
        ),
        (changed(books.blank_rows, B14="=SUM(B11:B12)/100"), None),
        (changed(books.constants_under_the_table, B11=0.0785), None),
        (changed(books.plain, H1="Field area (mm²)", I1=0.00754), None),
    ],
)
def test_a_fault_in_every_row_fails(save, sheets, fault):
    report = judge(save(sheets))
    assert report["verdict"] == "fail"
    assert fault is None or fault in report["functions"]["reported_result"]["diagnosis"]


@pytest.mark.parametrize(
    "sheets",
    [
        changed(books.constants_under_the_table, B11=0.00754, B12=380),
        changed(books.areas_in_a_side_panel, I4=101),
        changed(books.areas_in_a_side_panel, I4=101, I5="=PI()*(I4/2000)^2"),
        changed(books.areas_in_columns, E6=0.00754),
    ],
)
def test_areas_in_cells_are_the_labs_own(save, sheets):
    assert judge(save(sheets))["verdict"] == "pass"


@pytest.mark.parametrize(("formula", "verdict"), [(None, "pass"), ("=B7/C7", "fail")])
def test_a_sheet_with_another_microscope_is_judged_too(save, formula, verdict):
    first = books.constants_under_the_table()["Log"]
    report = judge(save({"One": first, "Other": first | {"B11": 0.00754, "E7": formula or first["E7"]}}))
    assert report["verdict"] == verdict
    assert any(address.startswith("Other!E5") for address in judged_cells(report))


def test_a_void_row_is_judged_as_it_would_be_if_it_were_used_again(save):
    report = judge(save(changed(books.unused_rows_wait_for_a_name, E6="x")))
    assert (report["verdict"], judged_cells(report)) == ("pass", ["Log!F5:F10"])


@pytest.mark.parametrize(
    ("sheets", "reason"),
    [
        (changed(books.report_by_reference, "Report", C10=0.02, A10="A-9"), "Report!C10 .* has no count"),
        (
            changed(books.report_by_reference, "Report", A7=None, C7=None),
            "Report shows no result for .*Calc!B7",
        ),
    ],
)
def test_no_pass_stands_beside_a_result_that_was_not_judged(save, sheets, reason):
    report = judge(save(sheets))
    assert report["verdict"] == "incomplete"
    assert re.search(reason, " ".join(report["reasons"]))


@pytest.mark.parametrize(
    ("sheets", "sentence"),
    [
        (changed(books.plain, B6="Overloaded", F6="VOID"), "Log!F6 .* holds no formula and no number"),
        (changed(books.flow_and_minutes, F6=480, D6=None, E6=None), "asked only with"),
        (books.with_later_columns(), r"Log!F5:F10 feeds later cells .* Log!G5:G10 \(\"% of PEL"),
        (books.blank_rows(), "room for 6 samples and 2 blanks"),
        (books.blank_without_its_fields(), "100 fields on the blank"),
    ],
)
def test_a_pass_says_what_it_leaves_out(save, sheets, sentence):
    report = judge(save(sheets))
    assert report["verdict"] == "pass"
    assert any(re.search(sentence, line) for line in report["scope"]), report["scope"]


@pytest.mark.parametrize(
    ("formula", "status"),
    [
        ("=SUMPRODUCT(G5:G10,E5:E10)/480", "pass"),
        ("=SUMPRODUCT(G5:G9,E5:E9)/480", "fail"),
        ("=(G5*E5+G6*E6)/480", "fail"),
        ('=SUMPRODUCT((A5:A10="x")*G5:G10*E5:E10)/480', "fail"),
        ("=(G5*E5+G6*E5+G7*E7)/480", "fail"),
        ("=(G5*E5+G6*E6+G7*E7+G8*E8+G9*E8)/480", "fail"),
        ("=SUMPRODUCT(G5:G10,E5:E10)/SUM(E5:E10)", "fail"),
        ("=AVERAGE(G5:G7)", "fail"),
    ],
)
def test_a_twa_is_judged_on_all_its_rows(save, formula, status):
    functions = judge(save(books.with_a_twa(formula)))["functions"]
    assert (functions["reported_result"]["status"], functions["reported_twa"]["status"]) == ("pass", status)


def with_result_and(columns):
    return log(WITH_DENSITY | {"Conc (f/cc)": printed("E#", "D#")} | columns)


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        (with_result_and({"Value": "=F#/10"}), "Either Log!F5:F10 .* or Log!G5:G10"),
        (with_result_and({"Conc 2 (f/cc)": "=ROUND(E#/D#,3)"}), "could be the result that the client sees"),
        (with_result_and({"Reported": 0.02}), "Log!G5:G7 .* holds a typed number"),
        (
            books.form_with_values_beside() | {"Out": books.form([("Airborne fibers", "=Form!B11/10")])},
            "Out!B2",
        ),
        (
            books.plain() | {"Out": books.table({"Sample": "=Log!A#", "Conc.": "=Log!E#*0.0385/Log!D#"})},
            "Out!B5",
        ),
        (books.plain() | {"Out": books.form([("Asbestos level", "=Log!F5/10")])}, "Out!B2"),
        (changed(books.form_with_values_beside, B12=0.024), "Form!B12 .* holds a typed number"),
        (changed(books.form_with_values_beside, B9=29.3), "Form!B9 .* holds a typed number"),
        (changed(books.plain, B4="Xq"), "names the fibers counted"),
        (changed(books.plain, C4="Xq"), "Log!C5:C10 .* could be the fields counted"),
        (changed(books.plain, D4="Xq"), "names the air volume"),
        (changed(books.plain, F4="Xq"), "names a calculated concentration"),
        (changed(books.plain, A2="Xq", C2="Yq"), "Log!B2, which could be the blank"),
        (changed(books.other_units, D4="Volume"), "holds 0.48, and its unit is not stated"),
        (changed(books.blank_rows, A11="X1", A12="X2"), 'name their rows "Blank"'),
        (changed(books.areas_in_columns, E4="Dilution", E6=2), "differs from row to row"),
        (log(WITH_DENSITY | {"Qualifier": "<", "Result": "=E#*0.385/D#"}), "typed by hand"),
        ({"Log": books.table(COUNTS | {"Volume": 480, "Result": 0.02})}, "no formulas.*fibercheck audit"),
    ],
)
def test_a_doubt_is_refused_and_goes_into_the_map(save, sheets, cause):
    path = save(sheets)
    report = judge(path)
    assert report["verdict"] == "incomplete"
    assert re.search(f"{cause}.*fibercheck init --workbook=", " ".join(report["reasons"]))
    text = cell_map_text(path, path.with_suffix(".toml"))
    assert re.search(f"# TO SETTLE: .*{cause}", text)
    assert "reported_result" in tomllib.loads(text)["functions"]


@pytest.mark.parametrize("heading", ["", "Work", "Conc 2 (f/cc)"])
def test_a_rounded_result_is_taken_before_a_working_column(save, heading):
    report = judge(save(log(WITH_DENSITY | {heading: "=E#*0.385/D#", "Conc (f/cc)": printed("E#", "D#")})))
    assert (report["verdict"], judged_cells(report)) == ("pass", ["Log!G5:G10"])


def test_a_corrected_map_settles_a_doubt(save, tmp_path):
    text = cell_map_text(save(changed(books.plain, D4="Xq")), tmp_path / "map.toml")
    (tmp_path / "map.toml").write_text(text, encoding="utf-8")
    assert "inputs.volume" in " ".join(judge(tmp_path / "map.toml")["reasons"])
    (tmp_path / "map.toml").write_text(text.replace('"?"', '"D5:D10"'), encoding="utf-8")
    assert judge(tmp_path / "map.toml")["verdict"] == "pass"


@pytest.mark.parametrize(
    "build", [books.other_units, books.blank_rows, books.with_a_twa, books.less_than_apart]
)
def test_the_written_map_is_the_one_that_is_used(save, tmp_path, build):
    path = save({'Bob\'s "µ" sheet': build()["Log"]})
    (tmp_path / "maps").mkdir()
    map_path = tmp_path / "maps" / "lab.toml"
    map_path.write_text(cell_map_text(path, map_path), encoding="utf-8")
    alone, mapped = judge(path), judge(map_path)
    assert mapped["verdict"] == "pass"
    assert (mapped["functions"], mapped["candidate"]["cells"]) == (
        alone["functions"],
        alone["candidate"]["cells"],
    )
    assert mapped["candidate"]["hashes"] == {"lab.xlsx": sha256_of(path), "lab.toml": sha256_of(map_path)}


def test_an_older_map_is_told_of_the_cell_that_its_output_feeds(save, tmp_path):
    save(changed(books.form_with_values_beside, B12="=B11/10"))
    (tmp_path / "map.toml").write_text(
        'workbook = "lab.xlsx"\n[functions.fiber_density]\noutput = "B9"\n'
        'inputs = { fibers = "B2", fields = "B3", blank_fibers = "B4", '
        'blank_fields = "B5", field_area = "H1" }'
    )
    scope = " ".join(judge(tmp_path / "map.toml")["scope"])
    assert re.search(r'Form!B9 feeds later cells that were not judged: .*Form!B12 \("Reported result', scope)


def test_a_map_of_one_row_is_told_of_the_others(save, tmp_path):
    text = cell_map_text(save(books.plain()), tmp_path / "map.toml")
    (tmp_path / "map.toml").write_text(re.sub(":[A-Z]10", "", text), encoding="utf-8")
    report = judge(tmp_path / "map.toml")
    assert report["verdict"] == "pass"
    assert "The map leaves out these rows, which were not judged: Log!F6:F10" in said(report)


def test_names_and_an_excel_table_are_followed(save):
    density = "(Counts[[#This Row],[Fibers]]/Counts[[#This Row],[Fields]]-Blank/100)/0.00785"
    result = printed(density, "Counts[[#This Row],[Volume]]").replace("#", "§")
    book = make_book(log(COUNTS | {"Volume": 480, "Result": result}))
    for (cell,) in book["Log"]["E5:E10"]:
        cell.value = cell.value.replace("§", "#")
    book["Log"].add_table(Table(displayName="Counts", ref="A4:E10"))
    book.defined_names["Blank"] = DefinedName("Blank", attr_text="Log!$B$2")
    report = judge(save(book))
    assert (report["verdict"], judged_cells(report)) == ("pass", ["Log!E5:E10"])
    assert report["candidate"]["engine"].startswith("IronCalc")


@pytest.mark.parametrize(
    ("rule", "verdict", "words"),
    [
        ({"type": "expression", "formula": ["$E5<7"]}, "pass", "Log!F5:F10"),
        ({"type": "expression", "formula": ["$E$5<7"]}, "fail", "wrong answers are in Log!F6"),
        ({"type": "cellIs", "operator": "lessThan", "formula": ["0.01"]}, "fail", "reported_result"),
        ({"type": "top10", "rank": 1}, "incomplete", "Conditional formatting changes how Log!F5"),
    ],
)
def test_a_less_than_from_conditional_formatting_is_judged(save, rule, verdict, words):
    book = make_book(log(WITH_DENSITY | {"Result (f/cc)": ("=MAX(E#,7)*0.385/D#", "0.000")}))
    style = DifferentialStyle(numFmt=NumberFormat(200, '"<"0.000'))
    book["Log"].conditional_formatting.add("F5:F10", Rule(**rule, dxf=style))
    report = judge(save(book))
    assert report["verdict"] == verdict
    assert words in said(report)


def test_an_answer_sheet_is_not_taken_for_a_workbook(save, tmp_path):
    assert is_lab_workbook(save(books.plain()))
    assert not is_lab_workbook(write_questions(tmp_path / "questions.xlsx", "--profile=hsg248"))
    assert not is_lab_workbook(tmp_path / "missing.xlsx")


def test_the_example_passes_without_libreoffice_and_is_left_as_it_was(tmp_path, monkeypatch):
    path = shutil.copy(EXAMPLES / "count_sheet.xlsx", tmp_path)
    monkeypatch.setattr("shutil.which", lambda program: None)
    report = judge(path)
    assert (report["verdict"], judged_cells(report)) == ("pass", ["Report!C4:C23"])
    assert "which reproduced the results saved" in report["candidate"]["engine"]
    assert list(tmp_path.iterdir()) == [tmp_path / "count_sheet.xlsx"]
    assert sha256_of(tmp_path / "count_sheet.xlsx") == sha256_of(EXAMPLES / "count_sheet.xlsx")


@pytest.mark.parametrize(
    ("saved", "words"),
    [(b"<v>0</v>", "with no results saved"), (b"<v>7</v>", "the result saved in Log!E10 is 7.0")],
)
def test_the_engine_is_not_used_against_the_saved_results(save, monkeypatch, saved, words):
    path = save(books.plain())
    rewrite(path, "xl/worksheets/sheet1.xml", b"</f><v />", b"</f>" + saved)
    monkeypatch.setattr("shutil.which", lambda program: None)
    assert words in said(judge(path))


@needs_office
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_formats_need_no_map_either(tmp_path, suffix):
    report = judge(convert(EXAMPLES / "count_sheet.xlsx", suffix, tmp_path))
    assert (report["verdict"], judged_cells(report)) == ("pass", ["Report!C4:C23"])


@needs_office
def test_libreoffice_takes_an_unlisted_formula_with_decimal_commas_and_finds_a_typed_number(save):
    result = '=IF(E#<7,"<","")&TEXT(MAX(E#,7)*0.385/D#,"0,00E+00")'
    report = judge(save(log(WITH_DENSITY | {"Result": result}, F6=0.024)))
    assert re.match("LibreOffice .*because Log!F5 uses TEXT with a format", report["candidate"]["engine"])
    assert "The wrong answers are in Log!F6. The other rows are right" in said(report)
