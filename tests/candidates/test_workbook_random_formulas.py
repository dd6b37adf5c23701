"""Seeded random formulas on awkward cells: the embedded engine declines each, or agrees with LibreOffice."""

import random
import re
from contextlib import ExitStack

import pytest

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.embedded import Embedded, agree
from conformance.candidates.workbook.opened import OpenedWorkbook
from conformance.candidates.workbook.precedents import Precedents
from conformance.candidates.workbook.readings import Work
from tests.candidates.spreadsheets import make_book

# Each column has spare rows after what it holds. A holds the inputs.
COLUMNS = {
    "A": [0.3, 2, "W1"],
    "B": [0.1, 0.2, -0.3, 0, 7, 0.0125],
    "C": [0, 0.1, 1, 3],
    "D": ["W1", "w2", "Blank", "W1", None, "Field blank"],
    "E": [4, None, "12", "<0.003", '=""', 2.5],
    "F": ["8:30", "13:05", 0.354166666666667, " 3", "0.5", "n/a"],
    "G": ["Band", 0, 0.1, 2],
    "H": ["=A1+0", "=A2*2", "=A1-0.3", "=A2+B3", '=IF(A1>1,"",A1)', 1],
    "I": ['=A3&""', "W2", "W1", None, '=A3&""', "Blank"],
}
INPUTS = [Cell(0, 0, row) for row in range(3)]
ENTRIES = [
    [0.3, 2.0, "W1"],
    [0.1 + 0.2, 0.0, "w2"],
    [1.005, 0.1, "Blank"],
    [None, 3.0, "W9"],
    [12.0, None, None],
]
PATTERNS = """
(v+v) | (v-v) | (v*v) | (v/v) | (-v) | (B1+B2+B3) | (B1+B2-A1) | SUM(B1:B3) | SUM(r) | SUM(c,v) | AVERAGE(r)
AVERAGE(c,c) | MIN(r) | MAX(c,v) | MEDIAN(r) | COUNT(r) | COUNTA(r) | COUNTBLANK(r) | PRODUCT(r) | ROUND(v,3)
ROUNDUP(v,2) | INT(v) | ABS(v) | N(c) | VALUE(c) | TEXT(v,"0.000") | HOUR(ABS(c)) | MINUTE(F2) | MOD(v,1)
IF(t,v,v) | IF(t,"",v) | IFERROR(v,0) | IF(AND(t,t),1,0) | IF(OR(t,t),1,0) | SUMPRODUCT(r,r) | IF(AND(t),1,0)
SUMPRODUCT((r=k)*r) | SUMPRODUCT(--(r=k),r,r) | SUMIF(r,k,r) | SUMIF(r,q) | AVERAGEIF(r,k,r) | COUNTIF(r,k)
SUMIFS(r,r,k,r,q) | AVERAGEIFS(r,r,q) | COUNTIFS(r,k,r,q) | VLOOKUP(v,C1:E9,3) | VLOOKUP(v,G1:H9,2,TRUE)
VLOOKUP(n,D1:E9,2,FALSE) | VLOOKUP(n,I1:J9,1,0) | INDEX(r,MATCH(n,r,0))+0 | MATCH(v,r) | LOOKUP(v,C1:C9,B1:B9)
"""
PARTS = {
    "v": [pattern.strip() for line in PATTERNS.strip().splitlines() for pattern in line.split(" | ")],
    "t": ["v>v", "v=0", "v<=0", 'c=""', 'c<>""', "c=k", "ISNUMBER(c)", "ISBLANK(c)", "v<7", "LEN(c)=0"],
    "k": ['"W1"', '"*blank"', "A3", "D2", "A2", "D5", "0.1", '"12"'],
    # LibreOffice finds an empty cell by a search for nothing, and 12 by one for "12". Excel does neither.
    "n": ['"W1"', '"*blank"', "D2", "0.1", "B5"],
    "q": ['">0"', '"<>"', '"<>W1"', '">="&H1', '"<"&B5', '"<>0"'],
}


def random_formula(draws, pattern="v", depth=3):
    def part(letter):
        column, kind = draws.choice(list(COLUMNS)), letter[0]
        if kind == "r":
            return f"{column}1:{column}9"
        if kind == "c" or (kind == "v" and depth < 3 and draws.random() > depth / 4):
            return f"{column}{draws.randint(1, 7)}"
        return random_formula(draws, draws.choice(PARTS[kind]), depth - 1)

    return re.sub(r'(?<![\w"*])[vtkqrcn](?!\w)|(?<=\*)[vr](?!\w)', part, pattern)


@pytest.mark.needs("soffice")
@pytest.mark.parametrize("seed", range(2))
def test_a_random_formula_is_declined_or_agrees_with_libreoffice(tmp_path, seed):
    draws = random.Random(seed)
    formulas = {Cell(0, 11, row): f"={random_formula(draws)}" for row in range(1500)}
    cells = {f"{letter}{row}": value for letter, own in COLUMNS.items() for row, value in enumerate(own, 1)}
    make_book({"Main": cells | {cell.address: text for cell, text in formulas.items()}}).save(
        tmp_path / "a.xlsx"
    )
    with ExitStack() as cleanup:
        opened = OpenedWorkbook(tmp_path / "a.xlsx", cleanup)
        precedents = Precedents(opened.book, set(INPUTS))
        embedded = Embedded(precedents)
        trusted = [cell for cell in formulas if embedded.objection(precedents, [cell]) is None]
        work = Work(precedents, INPUTS, trusted, ENTRIES)
        ours, theirs = (
            list(each.calculate(work, 120)) for each in (embedded, opened.libreoffice("a yardstick"))
        )
    differing = {
        formulas[cell]: (entries, own.value, other.value)
        for entries, *rows in zip(ENTRIES, ours, theirs, strict=True)
        for cell, own, other in zip(trusted, *rows, strict=True)
        if not agree(own.value, other.value)
    }
    assert not differing, "\n".join(f"{each} {differing[each]}" for each in sorted(differing, key=len)[:70])
    assert len(trusted) > 0.6 * len(formulas)
