"""Blanks, the methods' own rules, and the causes that explain a whole sheet."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests.audit.conftest import BLANKS, HEADINGS
from tests.audit.lab import Filter

SAMPLES = [
    Filter(Fraction(fibers), fields, Fraction(volume))
    for fibers, fields, volume in [
        ("24", 100, 510),
        ("57.5", 100, 733),
        ("101", 37, 412),
        ("88", 100, 960),
        ("2", 100, 1200),
    ]
]


def rows_of(**changes):
    return "\n".join(
        ",".join(
            [
                f"S{index},{each.volume},{float(each.fibers):g},{each.fields}",
                *replace(each, **changes).printed(),
            ]
        )
        for index, each in enumerate(SAMPLES)
    )


@pytest.mark.parametrize(
    ("changes", "says", "remedy"),
    [
        ({"blank": 0}, "blanks not subtracted", "--blank=none"),
        ({"field_area": Fraction("0.00754")}, "graticule field area", "--field-area=0.00754"),
        ({"filter_area": Fraction(855)}, "filter area", "--filter-area=855"),
        ({"blank": 3}, "a blank of about 3 fibers", "--blank=3/100"),
    ],
)
def test_one_cause_explains_the_whole_sheet(audit_rows, changes, says, remedy):
    result = audit_rows(rows_of(**changes))
    (finding,) = result.report["findings"]
    assert (result.status, finding["code"]) == (1, "whole-sheet-cause")
    assert says in finding["message"] and remedy in finding["message"]
    assert audit_rows(rows_of(**changes), remedy).status == 0


def test_a_cause_is_not_claimed_for_rows_that_it_does_not_explain(audit_rows):
    result = audit_rows(rows_of(field_area=Fraction("0.00754")) + "\nX,400,41,100,99.9,0.5")
    assert [finding["code"] for finding in result.report["findings"]] == ["common-cause"]
    assert "cause" not in result.codes(5)


def test_unrelated_mistakes_get_no_common_cause(audit_rows):
    assert audit_rows("A,400,41,100,61.0,0.059\nB,400,81,100,91.0,0.088").report["findings"] == []


def test_a_sheet_without_blanks(audit):
    plain = audit(HEADINGS + rows_of(blank=0))
    assert plain.status == 0 and "too-few-blanks" in plain.codes()
    assert any("no field blank was found" in text for text in plain.report["assumptions"])
    assert "--blank=1/100" in audit(HEADINGS + rows_of()).report["findings"][0]["message"]
    assert "blank-unknown" in audit(f"{HEADINGS}A,400,41,100,49.0,").codes()
    assert audit(f"Mean blank: 1 fiber/100 fields\n{HEADINGS}{rows_of()}").status == 0


def test_blanks_are_pooled_by_batch_and_lab_blanks_are_left_out(audit):
    result = audit(
        "Sample,Batch,Volume (L),Fibers,Fields,f/mm2\n"
        "A,1,400,41,100,51.0\nB,2,400,41,100,47.1\nC,3,400,41,100,49.7\n"
        "FB-1,1,,1,100\nLab Blank,1,,6,100\nBlank,2,,3,100\nBLK2,2,,5,100\nField blank,,,2,100\n"
    )
    assert result.statuses == ["agrees"] * 3 + ["blank"] * 5


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        ("FB1,,1,100", "field blank"),
        ("24-0113-FB,0,1,100", "field blank"),
        ("X-7,Field Blank,1,100", "field blank"),
        ("X-7,,1,100,,Field Blank", "field blank"),
        ("X-7,,1,100,,,field blank", "field blank"),
        ("FieldBlank_2,480,1,100", "field blank"),
        ("LB-1,,1,100", "lab blank"),
        ("Media blank,,1,100", "lab blank"),
        ("Blank,,1,100,,,Lab blank", "lab blank"),
        ("X-7,480,1,100,,,Field blank", "field blank"),
        ("FB-1,,1,100,,,LB", "field blank"),
        ("X-7,,1,100,,,FB", "sample"),
        ("QC room,480,1,100", "sample"),
        ("LB-1,480,1,100", "sample"),
        ("Blanket store,,1,100", "sample"),
        ("By the blank wall,480,1,100", "sample"),
        ("X-7,480,1,100,,,see field blank", "sample"),
    ],
)
def test_what_is_a_blank(audit, row, kind):
    assert audit(f"{HEADINGS.strip()},Comments\n{row}\n").row()["kind"] == kind


def test_blanks_under_a_batch_name_of_their_own_serve_every_batch(audit):
    sheet = "Sample,Batch,Fibers,Fields,f/mm2\nA,1,41,100,51.0\nB,2,41,100,51.0\nField blank,QC,1,100\n"
    assert audit(sheet).statuses == ["agrees", "agrees", "blank"]


def test_a_blank_that_is_not_called_one_is_suspected(audit):
    (finding,) = audit(f"{HEADINGS}A,400,41,100,51.0\nX-9,,1,100\n").report["findings"]
    assert finding["code"] == "possible-blanks" and "line 3" in finding["message"]


def test_blanks_by_option_and_by_column(audit):
    assert audit(f"{HEADINGS}A,400,41,100,51.0\nX-9,,1,100\n", "--field-blank=X-9").statuses == [
        "agrees",
        "blank",
    ]
    by_column = (
        "Sample,Fibers,Fields,Blank fibers,Blank fields,f/mm2\nA,100,20,4,100,631.8\nB,100,20,4,200,634.4\n"
    )
    assert audit(by_column).statuses == ["agrees", "agrees"]


def test_areas_by_column_title_and_option(audit):
    table = "Sample,Volume (L),Fibers,Fields,f/cc{}\nA,400,100,100,0.2835{}\n"
    assert audit(table.format(",Segment Area,Filter area (mm²)", ",0.00754,855")).status == 0
    assert (
        audit("Graticule area (mm2):,0.00754\nEffective filter area: 855 mm²\n" + table.format("", "")).status
        == 0
    )
    assert audit(table.format("", ""), "--field-area=0.00754", "--filter-area=855").status == 0
    assert audit(table.format("", "")).status == 1


@pytest.mark.parametrize(
    ("rows", "code", "evidence"),
    [
        ("A,400,41,50,103.2,", "stopping-rule", "quoted"),
        ("A,400,101,15,856.5,", "stopping-rule", "quoted"),
        ("A,400,41,100,51.0,", "low-loading", "read"),
        ("A,400,250,20,1591.1,", "high-loading", "read"),
        ("A,400,41,100,47.1,\nFB3,,10,100", "contaminated-blank", "unconfirmed"),
        ("A (recount),400,100,50,253.5,\nA,400,81,100,101.9,", "recount", "unconfirmed"),
    ],
)
def test_departures_warn_and_cite_their_rule(audit_rows, rows, code, evidence):
    result = audit_rows(rows)
    (finding,) = [each for each in result.row()["findings"] if each["code"] == code]
    assert (result.status, finding["severity"], finding["rule"]["evidence"]) == (0, "warning", evidence)


def test_recounts_in_a_column_or_under_one_name(audit):
    result = audit(
        "Sample,Fibers,Fields,Recount fibers,Recount fields\nA,100,100,180,100\n"
        "B,100,100,170,100\nB,190,100\n",
        "--recount-s=0.2",
    )
    assert ["recount" in result.codes(index) for index in range(3)] == [True, False, True]


def test_osha(audit, audit_rows):
    osha = "--method=osha_id160"
    assert audit_rows("A,400,2,100,<5.5,<0.0053", osha).status == 0
    assert audit_rows("A,400,2,100,<5.1,<0.0049", osha).status == 0
    assert audit_rows("A,400,2,100,<7.0,<0.0067", osha).status == 1
    # 49 × (0.5 − 0.02)/480, where the full formula gives 0.049045.
    shortcut = "Sample,Flow,Minutes,Fibers,Fields,f/cc\nA,2,240,50,100,0.04900\nFB,,,2,100\n"
    assert {"constant-49", "figures"} <= audit(shortcut, osha).codes()
    assert (audit(shortcut, osha).status, audit(shortcut).status) == (0, 1)
    assert "at least 3" in audit_rows("\n".join(f"S{i},400,41,100,51," for i in range(21)), osha).messages()


def test_hsg248_checks_arithmetic_and_only_warns_on_its_own_rules(audit, audit_rows):
    hsg = "--method=hsg248"
    contract = (
        "Sample,Volume (l),Fibres,Fields,Exposed filter diameter (mm),Graticule diameter (µm),fibres/ml\n"
    )
    assert audit(f"{contract}A,480,20,200,22,100,0.010083\n", hsg).row()["concentration"] == pytest.approx(
        0.0100833333
    )
    for row, status, code in [
        ("A,400,41,100,,0.0503", "agrees", None),
        ("A,400,41,100,,0.0490", "agrees", "blank-subtracted"),
        ("A,400,10,100,,<0.025", "agrees", None),
        ("A,400,10,100,,0.012", "agrees", "below-lod"),
        ("A,400,10,100,,<0.050", "agrees", "lod"),
        ("A,400,41,100,,0.060", "disagrees", "concentration"),
        ("A,400,41,100,,<0.025", "disagrees", "detection-hidden"),
    ]:
        result = audit_rows(row, hsg)
        assert result.row()["status"] == status and (code is None or code in result.codes()), row


def test_astm_has_no_default_s_and_borrowed_rules_only_warn(audit):
    sheet = f"{HEADINGS}A,400,4,100,3.8,0.0037\n{BLANKS}"
    result = audit(sheet, "--method=astm_d7201")
    assert (result.status, result.row()["method_limits"]) == (0, None)
    assert "below-lod" in result.codes()
    assert audit(sheet, "--method=astm_d7201", "--s=0.2").row()["method_limits"]


@pytest.mark.parametrize(("flow", "warned"), [(0.4, True), (0.5, False), (16, False), (16.5, True)])
def test_a_flow_outside_nioshs_range_is_a_warning(audit, flow, warned):
    density, concentration = Filter(Fraction(80), 100, Fraction(str(flow)) * 100, blank=0).printed()
    headings = "Sample,Flow (L/min),Minutes,Fibers,Fields,Fibers/mm²,Fibers/cc"
    result = audit(f"{headings}\nA,{flow},100,80,100,{density},{concentration}\n")
    assert (result.statuses, "flow-range" in result.codes()) == (["agrees"], warned)


@pytest.mark.parametrize(("fibers", "warned"), [("80.5", False), ("80.3", True)])
def test_a_count_that_is_not_in_half_fibers_is_a_warning(audit_rows, fibers, warned):
    density, concentration = Filter(Fraction(fibers), 100, Fraction(512)).printed()
    result = audit_rows(f"A,512,{fibers},100,{density},{concentration}")
    assert (result.statuses[0], "odd-count" in result.codes()) == ("agrees", warned)


def test_a_mistake_is_named_although_the_printed_lod_does_not_share_it(audit):
    right = Filter(Fraction(80), 100, Fraction(512), blank=0)
    density, concentration = replace(right, filter_area=Fraction("490.87")).printed()
    lod = f"{float(right.in_air(7)):.4f}"
    result = audit(f"{HEADINGS.strip()},LOD (f/cc)\nA,512,80,100,{density},{concentration},{lod}\n")
    assert (result.statuses, result.faults()) == (["disagrees"], {"whole-disc-area"})
