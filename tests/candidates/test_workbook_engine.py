"""The embedded engine gives what LibreOffice gives, for every formula that it is trusted with."""

import json
import random
import re
import subprocess
from contextlib import ExitStack
from decimal import ROUND_HALF_UP, Decimal
from functools import partial
from pathlib import Path

import pytest

from conformance.candidates.workbook import engine
from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.embedded import Embedded
from conformance.candidates.workbook.formulas import calls_in
from conformance.candidates.workbook.opened import OpenedWorkbook
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.readings import Shows, Work
from conformance.candidates.workbook.translation import LISTED
from docs.builder import npm
from tests.candidates.spreadsheets import make_book
from tests.support import ROOT

HALVES = [0.0125, 1.005, 2.675, 0.0005, 0.0235, 0.285, 1.0005, 0.1445, 8.345, 2.5, -0.0125, -1.005]
CARRIES = [0.9996, 0.0996, 9.9995, 0.99949, 0.00004, 1234.5675]
ALMOST_WHOLE = [4.35 * 100, 0.1 + 0.2, 0.003, 0.07 * 100, 0.001, 1000]
_random = random.Random(7400)
NUMBERS = [
    *HALVES,
    *CARRIES,
    *ALMOST_WHOLE,
    *(0, 1, 2, 3, -2, 0.3),
    *((_random.randrange(20_000) + 0.5) / 10 ** _random.choice((2, 3, 4)) for _ in range(30)),
    *(10 ** _random.uniform(-4, 3) for _ in range(20)),
]

# The number is in A1. B1:B4 hold 2, a text, nothing and 5. C1:D3 and E1:F3 are tables to look up in.
CONSTANTS = {"B1": 2, "B2": "Text", "B4": 5, "C1": "A-1", "C2": "Blank 1", "C3": "blank 2"}
CONSTANTS |= {"D1": 10, "D2": 3, "D3": "=A1", "E1": 0, "E2": 1, "E3": 3, "F1": 7, "F2": 8, "F3": 9}
FORMULAS = """
A1+B1 | A1-B1 | A1*B3 | B1/A1 | ABS(A1)^0.5 | -A1^2 | 2^-B1*A1 | 2^3^2+A1 | A1% | +A1 | 1-(A1-3) | 6/(B1/4)/B4
A1+B2 | "1.5"+A1 | ""+A1 | (A1>1)*3 | (1&2)+A1 | B3 | A1+#N/A
A1=0.3 | A1<>0.3 | A1<0.3 | A1>0.3 | A1<=0.3 | A1>=0.3 | B2>A1 | B2="TEXT" | B3="" | B3=0 | A1="" | A1<>""
A1*1E-20>0 | A1*1E-20=0 | "<"&ROUND(A1,3) | "say ""x"" "&B2&B3 | "<"&ROUNDUP(A1,2)*3 | "<"&ROUND(A1,4)/7
ROUND(A1,0) | ROUND(A1,2) | ROUND(A1,3) | ROUND(A1,-1) | ROUND(A1*385/385,3) | ROUND(B2,1)
ROUND(A1,1-INT(LOG10(ABS(A1)))) | ROUNDUP(A1,3) | ROUNDUP(A1,1) | ROUNDDOWN(A1,3) | ROUNDDOWN(A1,0)
TRUNC(A1) | TRUNC(A1,2) | INT(A1) | CEILING(ABS(A1),0.001) | CEILING(ABS(A1),0.5)
TEXT(A1,"0") | TEXT(A1,"0.00") | TEXT(A1,"0.000") | TEXT(A1,"#,##0.000") | TEXT(ABS(A1),"<0.000")
TEXT(B2,"0.0") | TEXT(B3,"0.0") | TEXT(A1,"0."&REPT("0",B1))
FIXED(ROUND(A1,3),3) | FIXED(A1*PI(),5,TRUE) | FIXED(A1,0) | TEXT(A1,"0.0###") | TEXT(A1,"0.000#")
SQRT(A1) | EXP(-ABS(A1)) | LN(A1) | LOG(A1) | LOG(A1,2) | LOG10(A1) | POWER(A1,3) | PI()*A1 | SIGN(A1)
MOD(A1-0.25,1) | HOUR(MOD(ROUND(A1*1440,0),1440)/1440) | MINUTE(MOD(ROUND(A1*1440,0),1440)/1440)
SUM(A1,B1:B4) | AVERAGE(A1,B1:B4) | AVERAGE(B2:B3) | AVERAGE(B3,A1) | MIN(A1,B1:B4) | MAX(A1,B2) | MAX(B2:B3)
MAX(0,A1-1) | MEDIAN(A1,B1:B4) | PRODUCT(A1,B1:B4) | COUNT(A1,B1:B4) | COUNTA(B1:B4) | COUNTBLANK(B1:B4)
SUM(D:D) | SUMPRODUCT(D1:D3,E1:E3) | SUMPRODUCT(D1:D3*E1:E3) | SUMPRODUCT(B1:B3,D1:D3)
SUMPRODUCT(B1:B3*D1:D3)
IF(A1>1,"a",A1) | IF(A1,1) | IF(A1=0,0,1/A1) | IFERROR(1/A1,"none") | _xlfn.IFNA(NA(),A1)
_xlfn.IFS(A1<1,"low",A1<3,"mid") | CHOOSE(1+(A1>1),"a",A1) | AND(A1>0,A1<2) | OR(A1<0,B3="") | NOT(A1>1)
TRUE() | FALSE() | ISBLANK(B3) | ISBLANK(A1) | ISERROR(1/A1) | ISNA(1/A1) | ISNUMBER(A1) | ISNUMBER(B3)
ISTEXT(B2) | N(B2)+N(A1) | LEFT(B2) | LEFT(ROUND(A1,2),3) | RIGHT(B2,2) | MID(B2,2,9) | LEN(B2) | LOWER(B2)
UPPER(B2) | TRIM(" a  b ") | REPT("0",B1) | SUBSTITUTE("<0.003","<","") | VALUE(TEXT(A1,"0.000")) | VALUE(B2)
CONCATENATE("<",ROUND(A1,3)) | _xlfn.CONCAT("<",ROUND(A1,3),B3)
VLOOKUP(A1,E1:F3,2) | VLOOKUP(A1,E1:F3,2,FALSE) | MATCH(A1,E1:E3,0) | INDEX(F1:F3,MATCH(A1,E1:E3,1))
VLOOKUP("BLANK 2",C1:D3,2,0) | VLOOKUP("A-9",C1:D3,2,FALSE) | INDEX(C1:D3,MATCH(C3,C1:C3,0),2)
AVERAGEIF(C1:C3,"blank*",D1:D3) | SUMIF(C:C,"Blank 1",D:D) | COUNTIF(C1:C3,"*blank*")
SUMIFS(D1:D3,C1:C3,"blank*",E1:E3,3) | AVERAGEIFS(D1:D3,C1:C3,"blank ?") | COUNTIFS(C1:C3,"b*",E1:E3,1)
SUMIF(D1:D3,">2",E1:E3) | AVERAGEIFS(F1:F3,D1:D3,"<"&B4) | COUNTIF(D1:D3,3) | EXACT(B2,"Text") | FIND("x",B2)
SEARCH("X",B2) | LOOKUP(A1,E1:E3,F1:F3) | HLOOKUP(A1,E2:F3,2) | ROW()+ROWS(C1:C3)+COLUMN(B2)+COLUMNS(C1:D3)
SUMPRODUCT(--(C1:C3="a-1"),D1:D3) | SUMPRODUCT((E1:E3>0)*D1:D3/F1:F3)
"""
FORMULAS = [formula.strip() for line in FORMULAS.strip().splitlines() for formula in line.split(" | ")]
INPUT = Cell(0, 0, 0)
OUTPUTS = [Cell(0, 7, row) for row in range(len(FORMULAS))]


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    path = tmp_path_factory.mktemp("engine") / "formulas.xlsx"
    formulas = {cell.address: f"={formula}" for cell, formula in zip(OUTPUTS, FORMULAS, strict=True)}
    make_book({"Main": {"A1": 1} | CONSTANTS | formulas}).save(path)
    with ExitStack() as cleanup:
        yield OpenedWorkbook(path, cleanup)


def embedded_for(opened):
    return Embedded(Precedents(opened.book))


def shown(calculator, book, outputs=OUTPUTS, numbers=NUMBERS):
    """For each number, what each formula gives. Programs name their errors differently."""
    work = Work(Precedents(book, {INPUT}), [INPUT], outputs, [[float(number)] for number in numbers])
    return [
        [{Shows.NUMBER: each.number, Shows.TEXT: each.text, Shows.ERROR: None}[each.shows] for each in row]
        for row in calculator.calculate(work, 120)
    ]


def is_alike(ours, theirs):
    if isinstance(ours, float) and isinstance(theirs, float):
        return ours == pytest.approx(theirs, rel=1e-13, abs=1e-15)
    return ours == theirs


def differences(ours, theirs):
    return [
        (formula, number, own, other)
        for number, *rows in zip(NUMBERS, ours, theirs, strict=True)
        for formula, own, other in zip(FORMULAS, *rows, strict=True)
        if not is_alike(own, other)
    ]


def test_every_listed_formula_is_compared(opened):
    precedents = Precedents(opened.book, {INPUT})
    assert {call.name for cell in OUTPUTS for call in calls_in(precedents.tree(cell))} == LISTED


def test_the_manual_names_every_listed_function():
    page = (ROOT / "docs" / "pages" / "judge" / "spreadsheet.md").read_text(encoding="utf-8")
    assert {name for name in LISTED if name.isupper()} <= set(re.findall(r"\w+", page))


@pytest.mark.needs("soffice")
def test_the_engine_agrees_with_libreoffice(opened):
    embedded, libreoffice = embedded_for(opened), opened.libreoffice("it is the yardstick")
    assert embedded.objection(Precedents(opened.book, {INPUT}), OUTPUTS) is None
    assert differences(shown(embedded, opened.book), shown(libreoffice, opened.book)) == []


@pytest.mark.parametrize("decimals", [2, 3])
def test_halves_go_up_as_they_do_on_paper(opened, decimals):
    formulas = (f"ROUND(A1,{decimals})", f'TEXT(A1,"0.{"0" * decimals}")')
    outputs = [OUTPUTS[FORMULAS.index(formula)] for formula in formulas]
    numbers = HALVES + CARRIES
    right = [Decimal(str(number)).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP) for number in numbers]
    found = shown(embedded_for(opened), opened.book, outputs, numbers)
    assert found == [[float(each), str(each)] for each in right]


class ModelInNode:
    """Stands in for the JavaScript class that a browser hands over."""

    def __init__(self, node):
        self._node = node

    def __getattr__(self, method):
        def call(*values):
            print(json.dumps([method, *values]), file=self._node.stdin, flush=True)
            result = json.loads(self._node.stdout.readline())
            return self if method == "new" else result

        return call


@pytest.mark.needs("node", "npm")
def test_the_browsers_build_agrees_with_the_native_one(opened, monkeypatch):
    native = shown(embedded_for(opened), opened.book)
    command = ["node", Path(__file__).with_name("wasm_model.mjs"), npm.package("@ironcalc/wasm")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as node:
        monkeypatch.setattr(engine, "_make_engine", partial(engine.WasmIronCalc, ModelInNode(node)))
        assert differences(shown(embedded_for(opened), opened.book), native) == []
