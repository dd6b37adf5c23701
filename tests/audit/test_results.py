"""One row at a time. Expected values are worked by hand from E = (F/nf − B/nb)/Af and C = 0.385·E/V."""

import pytest

from conformance.faults import catalogue
from tests.audit.conftest import BLANKS, HEADINGS
from tests.support import ROOT


def test_the_example_has_its_three_mistakes(audit):
    result = audit(ROOT / "conformance" / "examples" / "lab_sheet.csv")
    wrong = {
        row["sample"]: result.faults(i)
        for i, row in enumerate(result.report["rows"])
        if row["status"] == "disagrees"
    }
    assert wrong == {
        "P-103": {"blank-over-sample-fields"},
        "P-104": {"fields-100"},
        "A-202": {"less-than-lost"},
    }
    assert (result.status, result.report["summary"]) == (
        1,
        {"agrees": 5, "disagrees": 3, "blank": 3, "not_checked": 1},
    )


def test_the_contract_check_value(audit):
    result = audit(f"{HEADINGS}A,1000,100,20,631.8,0.243\nField blank,,4,100\n")
    assert (result.status, result.report["format"], result.row()["line"]) == (0, 1, 2)
    assert result.row()["density"] == pytest.approx(631.847133758, rel=1e-11)
    assert result.row()["concentration"] == pytest.approx(631.847133758 * 0.385e-3, rel=1e-11)


@pytest.mark.parametrize(
    "row",
    [
        "A,400,41,100,51.0,0.049",
        "A,400,41,100,51,4.9E-02",
        "A,400,101,20,640,0.62",
        "A,400,41,100,,0.04904",
        "A,400,41,100,50.96,",
        "A,400,41,100,50.96,0.049*",
        "A,400 L,41,100,50.96,0.049 f/cc",
        "A,400,40½,100,50.3,0.048",
        "A,400,3,100,<7,<0.007",
        "A,400,3,100,2.5,<0.0067",
        "A,400,0,100,-1.3,<0.007",
        "A,1200,3,100,<7.01,<0.003",
        "A,1200,3,100,<7.0,<0.01",
        "A,400,3,100,ND,<LOD",
        "A,400,3,200,<3.5,<0.0034",
        "A,400,6,100,<7,<0.007",
        "A,400,6,100,6.4,0.0061",
    ],
)
def test_right_rows_agree(audit_rows, row):
    assert audit_rows(row).row()["status"] == "agrees"


@pytest.mark.parametrize(
    ("row", "code", "fault"),
    [
        ("A,400,0,100,<7.0,0.0067", "lost-less-than", "less-than-lost"),
        ("A,400,2,100,7.0,<0.0067", "lost-less-than", "less-than-lost"),
        ("A,1200,2,100,<7.0,<0.00", "less-than-zero", "less-than-zero"),
        ("A,400,0,100,-1.3,-0.0012", "negative-result", "negative-result"),
        ("A,400,4,100,3.8,0.0037", "below-lod", "lod-not-applied"),
        ("A,400,4,100,3.8,", "below-lod", "lod-not-applied"),
        ("A,400,41,100,<7.0,<0.0067", "detection-hidden", "detection-hidden"),
        ("A,400,41,100,,<0.1", "detection-hidden", "detection-hidden"),
        ("A,400,41,100,,ND", "detection-hidden", "detection-hidden"),
        ("A,400,5,20,<7.0,", "detection-hidden", "detection-hidden"),
        ("A,400,41,100,,0", "printed-zero", "result-printed-as-zero"),
        ("A,4000,7,100,,0.00", "printed-zero", "result-printed-as-zero"),
        ("A,400,2,100,,<0.003", "lod", None),
        ("A,400,2,100,,<0.020", "lod", None),
        ("A,400,101,20,636.9,0.613", "density", "blank-over-sample-fields"),
        ("A,400,41,100,52.2,0.0503", "density", "blank-ignored"),
        ("A,400,41,100,52.2,0.0490", "density", "blank-ignored"),
        ("A,400,41,100,53.5,0.0515", "density", "blank-added"),
        ("A,400,101,50,127.4,0.123", "density", "fields-100"),
        ("A,400,20.5,100,24.2,0.0233", "density", "half-fibers-dropped"),
        ("A,400,41,100,51.0,0.0625", "concentration", "whole-disc-area"),
        ("A,400,41,100,51.0,49.0", "concentration", "litres-not-converted"),
        ("A,400,41,100,0.40,", "density", "density-per-field"),
        ("A,400,44,100,,0.052", "concentration", "result-truncated"),
        ("A,400,13,100,,0.02", "concentration", "rounded-twice"),
    ],
)
def test_wrong_rows_disagree_and_are_explained(audit_rows, row, code, fault):
    result = audit_rows(row)
    assert (result.status, result.row()["status"]) == (1, "disagrees")
    assert code in result.codes()
    assert fault is None or fault in result.faults()
    assert result.faults() <= set(catalogue())


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("A,400,41,0,51,0.049", "zero-fields"),
        ("A,0,41,100,51,0.049", "zero-volume"),
        ("A,-400,41,100,51,0.049", "negative-volume"),
        ("A,400,-3,100,51,0.049", "negative-count"),
        ("A,400,1e8,100,51,0.049", "too-large"),
        ("A,400,41,,51,0.049", "no-fields"),
        ("A,,41,100,51,0.049", "no-volume"),
        ("A,400,,,,0.049", "no-count"),
        ("A,400,,,,", "no-result"),
        ("A", "no-result"),
        ("A,400,41,100,,", "nothing-printed"),
        ("A,400,41,100,N/A,-", "nothing-printed"),
        ("A,400,41,100,51,#DIV/0!", "not-a-number"),
        ("A,400,41,100,51,>0.04", "not-a-number"),
        ("A,400,41,100,51,inf", "not-a-number"),
        ("A,400,41,100,51,1e999", "not-a-number"),
        ("A,40,82,100,,1", "coarse-result"),
        ("A,1,200,41,100,51,0.016", "extra-cells"),
        ("A,1.200,41,100,51.0,0.016", "ambiguous"),
        *[(f"A,400,{word},100,,", "no-result") for word in ("Overload", "OL", "Damaged", "UDD")],
        *[(f"A,400,{word},100,,", "not-a-number") for word in ("ND", "<5.5")],
    ],
)
def test_a_row_that_cannot_be_checked_says_why_and_stops_nothing(audit_rows, row, code):
    result = audit_rows(f"{row}\nB,400,41,100,51.0,0.049")
    assert result.statuses == ["not_checked", "agrees", "blank", "blank"]
    assert code in result.codes()


def test_exit_2_when_no_row_can_be_checked(audit):
    result = audit("Sample,Volume (L),Fibers,Fields\nA,400,41,100\n")
    assert (result.status, result.statuses) == (2, ["not_checked"])
    assert result.row()["concentration"] == pytest.approx(0.0502707, rel=1e-5)


@pytest.mark.parametrize(
    ("volume", "printed", "status", "code"),
    [
        ("0.400", "0.0491", "agrees", None),
        ("0.400", "0.0492", "disagrees", "concentration"),
        ("0.40", "0.0495", "agrees", "coarse-volume"),
        ("0.4", "0.049", "agrees", None),
        ("0.4", "0.054", "not_checked", "coarse-input"),
        ("0.4", "0.060", "disagrees", "concentration"),
    ],
)
def test_a_coarse_volume_does_not_let_a_wrong_result_pass(audit, volume, printed, status, code):
    result = audit(f"{HEADINGS.replace('(L)', '(m³)')}A,{volume},41,100,,{printed}\n{BLANKS}")
    assert result.row()["status"] == status
    assert code is None or code in result.codes()


@pytest.mark.parametrize(
    ("printed", "status"),
    [("0.00735", "agrees"), ("0.00770", "agrees"), ("0.00805", "disagrees"), ("0.00752", "disagrees")],
)
def test_a_coarse_density_allows_itself_and_nothing_around_it(audit_rows, printed, status):
    result = audit_rows(f"A,400,7,100,8,{printed}")  # 7.64 fibers/mm²
    assert result.row()["status"] == status
    assert ("coarse-density" in result.codes()) == (printed == "0.00770")


@pytest.mark.parametrize(
    ("heading", "printed", "status"),
    [
        ("Reporting Limit", "0.0067", "agrees"),
        ("F/CC (LOD)", "<0.007", "agrees"),
        ("LOD (f/mm²)", "7.0", "agrees"),
        ("LOD", "7", "agrees"),
        ("LOD (fibers)", "5.5", "agrees"),
        ("LOD (f/mm²)", "5.5", "disagrees"),
        ("LOD", "0.0053", "disagrees"),
        ("LOD", "0.00", "disagrees"),
    ],
)
def test_the_printed_lod(audit, heading, printed, status):
    result = audit(f"Sample,Volume (L),Fibers,Fields,f/cc,{heading}\nA,400,40,100,0.049,{printed}\n")
    assert result.row()["status"] == status


def test_a_labs_own_limits(audit_rows):
    assert audit_rows("A,400,9,100,<12.7,<0.012", "--lod=12.7").row()["status"] == "agrees"
    assert audit_rows("A,400,9,100,,<0.020", "--reporting-limit=0.02").row()["status"] == "agrees"
    assert audit_rows("A,400,41,100,,<0.020", "--reporting-limit=0.02").row()["status"] == "disagrees"


# NIOSH 7400's example: 100 fibers give −49% and +213%. Here they are 0.1 fibers/cc.
@pytest.mark.parametrize(
    ("headings", "limits", "status", "says"),
    [
        ("LCL,UCL", "0.051,0.313", "agrees", ""),
        ("95% CI", "0.051 - 0.313", "agrees", ""),
        ("LCL (fibers),UCL (fibers)", "51,313", "agrees", ""),
        ("Lower (f/mm2),Upper (f/mm2)", "66,398", "agrees", ""),
        ("LCL,UCL", "0.051,0.213", "disagrees", "upper limit is 0.3128"),
        ("LCL,UCL", "0.068,0.148", "disagrees", "--s=0.2"),
    ],
)
def test_printed_confidence_limits(audit, headings, limits, status, says):
    result = audit(f"Sample,Volume (L),Fibers,Fields,f/cc,{headings}\nA,490.45,100,100,0.100,{limits}\n")
    assert result.row()["status"] == status
    assert says in result.messages()


@pytest.mark.parametrize("rows", ["P7,960,4,100,,0.000", "P7,960,4,100,,0.000\nP8,900,5,100,,0.000"])
def test_a_printed_zero_is_not_put_down_to_a_unit(audit_rows, rows):
    result = audit_rows(rows)
    assert result.row()["status"] == "disagrees"
    assert "converted" not in result.messages() + result.said


@pytest.mark.parametrize("unit", ["mg/m3", "µg/m³", "g/L"])
def test_a_result_by_mass_is_not_read_as_fibers(audit_rows, unit):
    assert audit_rows(f"A,400,41,100,,0.012 {unit}").row()["status"] == "not_checked"


def test_a_note_on_a_less_than_keeps_to_the_sheets_unit(audit):
    # 5.4 fibers in 190 L are 13,939 fibers/m³, and the LOD of 14,184 is printed to one figure.
    result = audit("Sample,Volume (L),Fibers,Fields,Fibers/m³\nA,190,5.4,100,<1E4\n")
    assert "the count gives 13939 and the LOD is 14184 fibers/m³" in result.messages()
