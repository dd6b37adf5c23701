"""Builds the example workbook: `python build_lab_workbook.py lab.xlsx`.

It is laid out as a lab's would be, with results that feed one another, and it stores no calculated
values. Every formula works in Excel and LibreOffice, and gives #N/A for invalid input.
"""

import argparse
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill


class Line(NamedTuple):
    """A row: its label in column A, its number or formula in B, and its unit in C."""

    label: str
    content: float | str
    unit: str = ""
    number_format: str = "General"


def _limit_numerator(pivot: float) -> str:
    return f"(2*B2+{pivot}^2+{pivot}*SQRT({pivot}^2+4*B2+4*(B2*B3/100)^2))"


# Each sheet's lines start in row 2, under its title.
SHEETS = {
    ("Sample", "Fiber concentration of one sample"): (
        Line("Fibers counted", 100),
        Line("Fields counted", 20),
        Line("Fibers on the blank", 4),
        Line("Fields on the blank", 100),
        Line("Graticule field area", 0.00785, "mm²"),
        Line("Effective filter area", 385, "mm²"),
        Line("Flow", 2, "L/min"),
        Line("Sampling time", 240, "min"),
        Line("Air volume", "=IF(MIN(B8:B9)>0,B8*B9,NA())", "L"),
        Line("Density", "=IF(AND(MIN(B2,B4)>=0,MIN(B3,B5,B6)>0),(B2/B3-B4/B5)/B6,NA())", "fibers/mm²", "0.0"),
        Line("Concentration", "=IF(AND(B7>0,B10>0),B11*B7/(1000*B10),NA())", "fibers/cc", "0.000"),
        Line("Expected CV", "=10^(0.182205*LOG10(B11)^2-0.973343*LOG10(B11)+0.327499)", "", "0.00"),
    ),
    ("Limits", "Limits on the mean count, each one-sided 95%"): (
        Line("Fibers counted", 100),
        Line("Relative standard deviation", 45, "%"),
        Line("Lower limit", f"=IF(MIN(B2:B3)<0,NA(),2*B2^2/{_limit_numerator(2)})", "fibers", "0.0"),
        Line(
            "Upper limit",
            f'=IF(MIN(B2:B3)<0,NA(),IF(1.5*B3>=100,"inf",{_limit_numerator(1.5)}/(2*(1-(1.5*B3/100)^2))))',
            "fibers",
            "0.0",
        ),
    ),
    ("Planning", "How long to sample"): (
        Line("Density wanted", 100, "fibers/mm²"),
        Line("Flow", 2, "L/min"),
        Line("Expected concentration", 0.1, "fibers/cc"),
        Line(
            "Sampling time",
            "=IF(AND(B2>=0,MIN(B3,B4,Sample!B7)>0),Sample!B7*B2/(B3*B4*1000),NA())",
            "min",
            "0",
        ),
    ),
    ("Recount", "Blind recount"): (
        Line("First density", 100, "fibers/mm²"),
        Line("Second density", 180, "fibers/mm²"),
        Line("Relative standard deviation", 0.2),
        Line(
            "Decision",
            '=IF(B4<0,NA(),IF(ABS(SQRT(B2)-SQRT(B3))>2.77*(SQRT(B2)+SQRT(B3))/2*B4/2,"REJECT","OK"))',
        ),
    ),
}


def build() -> Workbook:
    """The workbook, with the cells that one types into in yellow."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for (name, title), lines in SHEETS.items():
        sheet = book.create_sheet(name)
        sheet.append([title])
        sheet["A1"].font = Font(bold=True, size=13)
        for row, line in enumerate(lines, 2):
            sheet.append([line.label, line.content, line.unit or None])
            sheet.cell(row, 2).number_format = line.number_format
            if not isinstance(line.content, str):
                sheet.cell(row, 2).fill = PatternFill("solid", start_color="FFF6CC")
        for column, width in zip("ABC", (30, 14, 14), strict=True):
            sheet.column_dimensions[column].width = width
    return book


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Build the example workbook.")
    parser.add_argument("output", help="the xlsx file to write")
    build().save(parser.parse_args().output)
