"""A log of recounts, on the Python side of the check page."""

import json

from conformance.cli import main
from tests.docs.lims import as_on_the_page, send
from tests.docs.test_browser_calls import SHEET
from tests.support import ROOT

LOG = ROOT / "conformance" / "examples" / "recounts.csv"
DENSITIES = b"Sample,Original f/mm2,Recount f/mm2\nA,51,64\nB,102,76\nC,25,38\n"


def estimated(content, **given):
    return json.loads(send("estimate_precision", content, **given)["reports"]["json"])


def test_the_report_is_the_commands(capsys):
    main(["precision", str(LOG), "--format=json"])
    assert estimated(LOG.read_bytes()) == json.loads(capsys.readouterr().out) | {"file": "sheet.csv"}


def test_the_advice_names_the_pages_choice_and_that_choice_is_obeyed():
    log = b"Count 1,Count 2\n8,12\n24,36\n48,72\n"
    sentences = as_on_the_page(send, "estimate_precision", log)["verdicts"][0]["sentences"]
    assert "choose “The same fields”: s is then 0.283" in sentences[-1]  # 0.4/√2
    assert estimated(log, recounts={"same_fields": True})["s"] == 0.2828


def test_a_log_that_lacks_something_is_told_what_and_the_form_supplies_it():
    assert "give “Number of fields”" in as_on_the_page(send, "estimate_precision", DENSITIES)["error"]
    assert estimated(DENSITIES, entries={"fields": {"kind": "", "text": "100"}})["pairs"] == 3


def test_a_file_without_recounts_gets_no_reply_on_them():
    assert send("estimate_precision", SHEET.read_bytes()) == {}
    assert send("estimate_precision", b"Dear client,\n") == {}
