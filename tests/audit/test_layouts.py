"""Headings and layouts as labs have them."""

import datetime

import openpyxl
import pytest

from conformance.reading.words.headings import role_of
from tests.audit.conftest import BLANKS, HEADINGS

KNOWN = {
    "sample": "Sample|Lab Sample ID|Client ID|Sample #|Sample No.|sample_id|SampleID|"
    "CLIENTSAMPLEID|sampleid|Field sample|Field ID|Client Sample Number|ID",
    "fibers": "Fibers (#)|Fibers Counted|Fibre Count|No. of fibres|Total Fibers|Count|"
    "FIBRECOUNT|FiberCount|Fibers/100 fields",
    "fields": "Sample fields|Fields (#)|Field Count|Fields Counted|# Fields|No. of graticule areas|"
    "Fields examined|Campi letti|Microscopic fields|Areas counted|Fields analyzed|fields_counted",
    "fibers_per_fields": "Fibers/Fields|Fibers / Field Counted",
    "volume": "Air sampled (L)|V (L)|Volume, V (L)|Volume (L)|Vol (L)|"
    "Air Volume (liters)|Sample Volume|volume_l|Total Liters|Vol. (mL)",
    "flow": "Flow Rate (L/min)|Ave flow|LPM|Flow in L/min|flow_lpm|Avg. Flow Rate",
    "flow_before": "Flow Before|Pre-flow (L/min)|Initial Flow Rate|Start flow",
    "flow_after": "Flow After|Post Flow|Final flow (LPM)",
    "time_on": "Time On|Start|Start Time|Pump On|Start time (hh:mm)|Start Date/Time|Time On (24 hr)",
    "time_off": "Time Off|Stop|End time|Finish time (hh:mm)",
    "minutes": "Total Minutes|Time (min)|Duration|Sample Time (min)|Total time|Run time|"
    "Duration (hh:mm)|Time in minutes",
    "density": "Fibers/mm²|F/MM2|Fibers/mmÂ²|Fibers/mm\ufffd|Fiber Density|"
    "fibers per sq. mm|Blank-corrected f/mm^2|density",
    "concentration": "Fibre level (f/ml)|Fibers/cc|F/CC|Reported Conc. (fibres/ml)|Result|Results (f/cm³)|"
    "Fibers/cc (note 2)|Asbestos in air|Reported AFC|fibers_per_cc|Fiber Concentration",
    "lod": "Reporting Limit|F/CC (LOD)|LOD (fib/cc)|Detection Limit|"
    "Min. detectable conc.|Limit of Detection (f/cc)|RL|LOD (fibers)",
    "upper": "UCL|95% UCL (f/cc)|Upper confidence limit|UCL95",
    "field_area": "Segment Area|Graticule area (mm²)|Field Area|MFA",
    "filter_area": "Filter Area (mm2)|Effective collection area|ECA",
    "worker": "Worker|Employee Name|Worker ID",
    "batch": "Batch|Set|Job No.|Batch ID",
    "type": "Type|Sample Type",
    "twa": "8-hr TWA (f/cc)|TWA|Time-weighted average|8-hour average|TWA over sampled time",
    "exposure_limit": "PEL (f/cc)|Exposure limit|Clearance level|Control limit (f/ml)|TWA limit",
    "verdict": "Pass/Fail|Exceeds PEL?|Outcome|Complies|Below 0.01 f/cc?|> 0.1 f/cc",
    "description": "Location|Sample Description|Sample Location|Task",
    None: "Analyst|Date Analyzed|Rejected fields|Target volume (L)|Room volume (m³)|Action level|"
    "Fibers/Filter Type|CV|Pump ID|Fibers per field|"
    "Airborne fibers|Net fibers|Filter size (mm)|Field Notes|Area",
}


@pytest.mark.parametrize("role", KNOWN)
def test_headings(role):
    assert {heading: role_of(heading) for heading in KNOWN[role].split("|")} == dict.fromkeys(
        KNOWN[role].split("|"), role
    )


def test_a_report_with_everything_around_its_table(audit):
    result = audit(
        "Example Laboratory,,,\nClient:,Example Ltd,Fibers by PCM,Fields of work: all\n\n"
        'Lab Sample ID,Client ID,"Fields\n(#)","Fibers\n(#)",Vol (L),F/MM2,F/CC\n'
        "01,A,100,41,400,51.0,0.049\n\n02,B,100,3,450,<7.0,<  0.006\nPage 1 of 2\n"
        'Lab Sample ID,Client ID,"Fields\n(#)","Fibers\n(#)",Vol (L),F/MM2,F/CC\n'
        "03,Field Blank,100,1,,,\nMean blank,,100,1\n8-hr TWA,,,,,,0.03\n"
        "Analyst:,W1,,Date:,2024-03-01\n* These results relate only to the items tested.\n"
    )
    assert [(row["line"], row["status"]) for row in result.report["rows"]] == [
        (5, "agrees"),
        (7, "agrees"),
        (10, "blank"),
    ]
    assert [other["line"] for other in result.report["other_lines"]] == [1, 2, 8, 11, 12, 13, 14]


@pytest.mark.parametrize(
    "sheet",
    [
        "Sample,Volume,Fibers,Fields,Result\n,(mL),,,(f/cc)\nA,400000,40,100,0.049\n",
        "Sample,Time,,Flow,,Counted,,Conc.\n,On,Off,Before,After,Fibers,Fields,f/cc\n"
        "A,08:00,11:20,2,2,40,100,0.049\n",
        "Results,by PCM\nSample,Volume (L),Fibers,Fields,f/cc\nA,400,40,100,0.049\n",
        "Sample,Volume (L),Fibers/Fields,f/cc\nA,400,40/100,0.049\n",
        "Sample,Volume (L),Fibers per 100 fields,f/cc\nA,400,40,0.049\n",
        "Sample,Volume (L),Fibers,Fields,,f/cc\nA,400,2,100,<,0.007\n",
        "Sample,Volume (L),Fibers,Fields,f/cc,\nA,400,2,100,<,0.007\n",
        "Sample,Volume (L),Fibers,Fields,f/cc,Qualifier\nA,400,2,100,0.007,<\n",
        "Sample,Volume (L),Fibers,Fields,Calculated conc.,Reported conc.\nA,400,2,100,0.0025,<0.007\n",
        "Sample,Volume (L),Fibers,Fields,Fibers/m³\nA,400,40,100,49000\n",
        ",,Volume (L),Fibers,Fields,f/cc\n,,400,40,100,0.049\n",
        'Sample,Volume (L),Fibers,Fields,f/cc\nA,"1,200",40,100,0.016\n',
        "Sample;Volume (L);Fibers;Fields;f/cc\nA;1.200;40;100;0,016\n",
        "Sample,Volume (L),Fibers,Fields,f/cc\nNote: roof,400,40,100,0.049\n",
        "Sample,Volume (L),Fibers,Fields,f/cc\nTWA-1,400,40,100,0.049\n",
    ],
)
def test_other_layouts(audit, sheet):
    assert audit(sheet).statuses == ["agrees"]


@pytest.mark.parametrize("headings", ["f/mm2,Airborne level", "Reported f/mm2,Calculated f/mm2"])
def test_a_result_column_that_is_passed_over_is_pointed_out(audit, headings):
    findings = audit(f"Sample,Volume (L),Fibers,Fields,{headings}\nA,400,40,100,51.0,9\n").report["findings"]
    assert {finding["code"] for finding in findings} == {"column-not-checked"}


def test_a_table_of_blanks_with_its_own_headings(audit):
    result = audit(
        f"{HEADINGS}A,400,41,100,51.0,0.049\n\nField blanks\nID,Fields,Fibers\nX-1,100,0\nX-2,100,2\n"
    )
    assert result.statuses == ["agrees", "blank", "blank"]


def test_an_ambiguous_number_is_named_and_an_option_settles_it(audit):
    sheet = "Sample;Volume (L);Fibers;Fields;f/cc\nA;1,200;40;100;16E-3\n"
    result = audit(sheet)
    assert result.statuses == ["not_checked"] and '"1,200" may be 1200 or 1.2' in result.messages()
    assert audit(sheet, "--decimal=point").statuses == ["agrees"]


@pytest.mark.parametrize("columns", [("fibers=Tally", "fields=Views"), ("fibers=C", "fields=4")])
def test_columns_by_option(audit, columns):
    sheet = "Report,draft,for,review\nSample,Volume (L),Tally,Views,f/cc\nA,400,40,100,0.049\nB,-,lost,-,-\n"
    refused = audit(sheet)
    assert refused.status == 2 and '"Tally"' in refused.err and "--column" in refused.err
    result = audit(sheet, *(f"--column={column}" for column in columns))
    assert result.statuses == ["agrees", "not_checked"]
    assert [use["role"] for use in result.report["columns"]][2:4] == ["fibers", "fields"]


@pytest.mark.parametrize(
    ("sheet", "options", "says"),
    [
        (HEADINGS, [], "no data rows"),
        ("1,2,3\n4,5,6\n", [], "No line of headings"),
        ("Sample,Fibers,Fibers,Fields\nA,1,2,100\n", [], "Two columns"),
        ("Sample,Fibers,f/cc\nA,1,2\n", [], "--fields"),
        (HEADINGS + BLANKS, ["--column=volume=Air"], 'no column "Air"'),
        (HEADINGS + BLANKS, ["--column=air=B"], "Roles:"),
        (HEADINGS + BLANKS, ["--s=45"], "20% is 0.2"),
        (HEADINGS + BLANKS, ["--limit=nan"], "not a number"),
        (HEADINGS + BLANKS, ["--blank=1/0"], "1/100"),
        (HEADINGS + BLANKS, ["--sheet=Data"], "no worksheet"),
        (HEADINGS + BLANKS, ["--field-blank=Z"], "no sample"),
    ],
)
def test_refusals_name_their_cause(audit, sheet, options, says):
    result = audit(sheet, *options)
    assert (result.status, result.out) == (2, "") and says in result.err


def test_a_workbook_is_judged_by_its_displayed_digits(audit, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover page", "of a report"])
    samples, blanks = book.create_sheet("Samples"), book.create_sheet("Blanks")
    samples.append(["Sample", "Start", "Stop", "Flow", "Fibers", "Fields", "f/cc"])
    night = [datetime.time(22), datetime.time(1, 20), 2]
    for fibers, stored, shown_as in [
        (41, 0.05, "0.00"),
        (41, 0.05, "0.000"),
        (40.5, 0.0484315, "0.0000"),
        (2, 0.0067375, '"<"0.000'),
        (2, 0.0012, '[<0.0067]"<0.0067";0.000'),
        (41, "=1/2", "General"),
    ]:
        samples.append([f"S{samples.max_row}", *night, fibers, 100, stored])
        samples.cell(samples.max_row, 5).number_format = "0"
        samples.cell(samples.max_row, 7).number_format = shown_as
    for row in (["ID", "Fibers", "Fields"], ["X-1", 1, 100]):
        blanks.append(row)
    book.save(tmp_path / "report.xlsx")
    result = audit(tmp_path / "report.xlsx")
    assert result.statuses == ["agrees", "disagrees", "agrees", "agrees", "agrees", "not_checked", "blank"]
    assert result.report["findings"] == []
    assert 'Worksheet "Sheet" has no table of results.' in result.report["assumptions"]
    assert audit(tmp_path / "report.xlsx", "--sheet=blanks").statuses == ["blank"]
