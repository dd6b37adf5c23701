"""A workbook on the Python side of the check page, and the advice that the page gives."""

import ast
import json
import re

import pytest

from conformance.api import judge
from tests.docs.lims import UNLABELLED_CELLS, as_on_the_page, send, unlabelled_workbook
from tests.docs.test_browser_calls import COUNT_SHEET, entry, saved, title
from tests.support import ROOT

CHOSEN = {f"0.{key}": cell for key, cell in UNLABELLED_CELLS.items()}
FOR_THE_COMMAND = re.compile(r"(?<![\w-])--[a-z]|`fibercheck|pip install|apt install")
NEVER_ON_THE_PAGE = re.compile(
    r"(cli|pytest_entry|browser/auditing)\.py|(calc|commands|examples|plugin|results)/|golden/generate"
    r"|audit/output/(batch|brief)_report|candidates/(command|conversation|template|worker|workbook/office)\.py"
    r"|judging/(messages|options|report|stored)\.py|common/surface"
)


def judged(content, **given):
    return send("judge_workbook", content, name="a.xlsx", **given)


def test_advice_that_needs_a_command_line_is_given_only_there():
    found = []
    for path in (ROOT / "conformance").rglob("*.py"):
        if not NEVER_ON_THE_PAGE.search(path.relative_to(ROOT).as_posix()):
            nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
            worded = [node for node in nodes if isinstance(node, ast.keyword) and node.arg == "command"]
            fine = {each for node in worded for each in ast.walk(node)}
            fine |= {node.value for node in nodes if isinstance(node, ast.Expr)}  # docstrings
            texts = (node for node in nodes if isinstance(node, ast.Constant) and node not in fine)
            found += [f"{path}:{each.lineno}" for each in texts if FOR_THE_COMMAND.search(str(each.value))]
    assert found == [], "Use `option` or `worded` from conformance.common.surface."


def test_a_workbook_whose_cells_are_not_found_is_sent_to_the_boxes():
    reply = as_on_the_page(judged, saved(unlabelled_workbook()))
    assert "under “Cells” below" in reply["error"] and not FOR_THE_COMMAND.search(reply["error"])
    assert CHOSEN.keys() <= {box["key"] for box in reply["cells"][0]["boxes"]}


def test_chosen_cells_give_a_map_that_the_command_judges_alike(tmp_path):
    reply = judged(content := saved(unlabelled_workbook()), cells=CHOSEN)
    (tmp_path / "a.xlsx").write_bytes(content)
    (tmp_path / "map.toml").write_bytes(reply["reports"]["cells"])
    report = judge(tmp_path / "map.toml")
    assert report["verdict"] == "pass"
    assert report["functions"] == json.loads(reply["reports"]["json"])["functions"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"0.fibers": ""}, "Fill in “Fibers”"),
        ({"0.output": " ; "}, "Fill in “Result that the client sees”"),
        ({"0.flow": "F2"}, "Give the air volume in one way"),
        ({"0.fields": 'B2"\n[x]'}, "Under “Cells”, “Fields”: "),
        ({"0.fields": "A2:A3"}, "is already “Fibers”"),
    ],
)
def test_a_bad_box_is_named_by_its_label_and_keeps_its_text(change, words):
    reply = as_on_the_page(judged, saved(unlabelled_workbook()), cells=CHOSEN | change)
    assert words in reply["error"] and "functions." not in reply["error"]
    assert {box["key"]: box["text"] for box in reply["cells"][0]["boxes"]}["0.volume"] == "D2:D3"


def test_the_forms_unit_applies_to_a_chosen_cell():
    in_cubic_metres = saved(unlabelled_workbook("0.000385"))
    assert "FAIL" in title(judged(in_cubic_metres, cells=CHOSEN))
    assert "PASS" in title(judged(in_cubic_metres, cells=CHOSEN, entries={"volume-unit": entry("m3")}))


def test_the_cells_that_were_found_can_be_listed_and_judged_as_they_stand():
    boxes = judged(COUNT_SHEET.read_bytes(), lists_cells=True)["cells"][0]["boxes"]
    assert "PASS" in title(judged(COUNT_SHEET.read_bytes(), cells={box["key"]: box["text"] for box in boxes}))


def test_the_wider_error_that_is_advised_can_be_chosen():
    content = saved(unlabelled_workbook("0.38499"))
    assert "FAIL" in title(judged(content, cells=CHOSEN))
    assert "PASS" in title(judged(content, cells=CHOSEN, entries={"grade": entry("reporting")}))
