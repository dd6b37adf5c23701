"""Right workbooks with several tabs, lookups, names, guards and spare rows, as labs keep them."""

import datetime
import random

from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from tests.candidates.lab_books import form
from tests.candidates.spreadsheets import make_book


def listing(columns, rows, top=4):
    """A table whose columns hold a formula, with # for the row's number, or a list of what was typed."""
    cells = {}
    for number, (heading, content) in enumerate(columns.items(), 1):
        letter = get_column_letter(number)
        cells[f"{letter}{top}"] = heading
        content, number_format = content if isinstance(content, tuple) else (content, "General")
        for index, row in enumerate(range(top + 1, top + 1 + rows)):
            if isinstance(content, str):
                value = content.replace("#", str(row)).replace("§", str(row - 1))
            else:
                value = content[index] if index < len(content) else None
            cells[f"{letter}{row}"] = (value, number_format)
    return cells


def named(sheets, **names):
    book = make_book(sheets)
    for name, meaning in names.items():
        book.defined_names[name] = DefinedName(name, attr_text=meaning)
    return book


def clock(*times):
    return [datetime.time(*divmod(each, 100)) if each else None for each in times], "h:mm"


def personal_monitoring():
    """Blanks are picked by their type, areas by the microscope, and a shift's samples by the worker."""
    settings = {"A1": "PCM by NIOSH 7400"} | form([("Filter area (mm²)", 385), ("LOD (f/mm²)", 7)])
    settings |= listing(
        {"Microscope": ["M1", "M2", "M3"], "Graticule diameter (µm)": [100, 101, 99]}
        | {"Field area (mm²)": "=PI()*(B#/2000)^2"},
        rows=3,
        top=6,
    )
    samples = {
        "Sample ID": ["P-1", "P-2", "P-3", "P-4", "B-1", "B-2"],
        "Type": [*["Personal"] * 4, "Field blank", "Field blank"],
        "Worker": ["W1", "W1", "W2", "W2"],
        "Start": clock(700, 1200, 715, 1230),
        "Stop": clock(1100, 1530, 1145, 1500),
        "Flow (L/min)": [2, 2, 2.1, 2.2],
        "Minutes": '=IF(OR(D#="",E#=""),"",ROUND((E#-D#)*1440,0))',
        "Volume (L)": '=IF(G#="","",F#*G#)',
        "Microscope": ["M1", "M2", "M1", "M3", "M1", "M1"],
        "Fibers": [41, 66.5, 23, 80, 1, 2],
        "Fields": [100] * 6,
        "Fibers per field": '=IF(J#="","",J#/K#)',
        "Net density (f/mm²)": '=IF(OR(A#="",B#="Field blank"),"",(L#-$B$2)/VLOOKUP(I#,Scopes,3,FALSE))',
        "Conc. (f/cc)": '=IF(M#="","",MAX(M#,LOD)*EFA/(H#*1000))',
        "C x T": '=IF(N#="",0,N#*G#)',
    }
    mean = {"A2": "Mean blank (fibers/field)", "B2": '=IFERROR(AVERAGEIF(B5:B12,"Field blank",L5:L12),0)'}
    shifts = {
        "Worker": ["W1", "W2"],
        "8-hr TWA (f/cc)": ('=IF(A#="","",SUMIFS(Samples!$O$5:$O$12,Samples!$C$5:$C$12,A#)/480)', "0.000"),
    }
    result = '=IF(Samples!N#="","",IF(Samples!M#<LOD,"<","")&TEXT(Samples!N#,"0.000"))'
    certificate = {"Sample ID": '=IF(Samples!A#="","",Samples!A#)', "Result (f/cc)": result}
    return named(
        {
            "Settings": settings,
            "Samples": mean | listing(samples, 8),
            "TWA": listing(shifts, 3),
            "Certificate": listing(certificate, 8),
        },
        EFA="Settings!$B$2",
        LOD="Settings!$B$3",
        Scopes="Settings!$A$7:$C$9",
    )


def batches():
    """Three tabs are joined by the sample's name, and each batch has blanks on a fourth."""
    log = {
        "Sample No.": ["S1", "S2", "S3", "S4"],
        "Batch": ["A", "A", "B", "B"],
        "Pre flow (L/min)": [10.1, 9.9, 8, 12],
        "Post flow (L/min)": [9.9, 9.9, 8.2, 12.2],
        "Run time (min)": [120, 130, 150, 100],
        "Volume (L)": '=IF(A#="","",AVERAGE(C#:D#)*E#)',
    }
    blanks = {
        "Blank ID": ["FB-1", "FB-2", "FB-3", "FB-4"],
        "Batch": ["A", "A", "B", "B"],
        "Fibers": [0, 1, 2.5, 1],
        "Fields": [100] * 4,
        "Fibers/field": '=IF(C#="","",C#/D#)',
    }
    found = "INDEX(Log!${0}$5:${0}$10,MATCH(A#,Log!$A$5:$A$10,0))".format
    counts = {
        "Sample No.": ["S2", "S1", "S4", "S3"],
        "Batch": f'=IF(A#="","",{found("B")})',
        "Volume (L)": f'=IF(A#="","",{found("F")})',
        "Fibers": [14, 3, 101, 37.5],
        "Fields": [100, 100, 64, 100],
        "Blank (fibers/field)": '=IF(A#="","",AVERAGEIFS(Blanks!$E$5:$E$10,Blanks!$B$5:$B$10,B#))',
        "Density (f/mm²)": '=IF(A#="","",(D#/E#-F#)/0.00785)',
        "Result (f/cc)": '=IF(A#="","",IF(G#<7,"<"&TEXT(7*0.385/C#,"0.0000"),TEXT(G#*0.385/C#,"0.0000")))',
    }
    report = {
        "Sample No.": ["S1", "S2", "S3", "S4"],
        "Result (f/cc)": '=IF(A#="","",IFERROR(VLOOKUP(A#,Counts!$A$5:$H$10,8,FALSE),"n/a"))',
    }
    tabs = {"Log": log, "Blanks": blanks, "Counts": counts, "Report": report}
    return named({name: listing(columns, 6) for name, columns in tabs.items()})


def count_grids():
    """A tab for each filter, with a grid of its fields and their row totals, and a summary."""

    def filter_tab(name, fields):
        cells = form([("Sample", name), ("Flow (L/min)", 8), ("Time (min)", 150), ("Volume (L)", "=B3*B4")])
        cells |= {f"{get_column_letter(column + 2)}7": column + 1 for column in range(10)} | {
            "L7": "Row total"
        }
        for row in range(10):
            cells |= {
                f"A{row + 8}": f"{10 * row + 1}-{10 * row + 10}",
                f"L{row + 8}": f"=SUM(B{row + 8}:K{row + 8})",
            }
        for field in range(fields):
            cells[f"{get_column_letter(field % 10 + 2)}{field // 10 + 8}"] = (0, 0.5, 0, 1, 0, 0, 2)[
                field % 7
            ]
        result = '=IF(B21<7,"<"&TEXT(7*0.385/B5,"0.000"),TEXT(B21*0.385/B5,"0.000"))'
        lines = [("Total fibers", "=SUM(L8:L17)"), ("Fields counted", "=COUNT(B8:K17)")]
        lines += [("Density (f/mm²)", "=(B19/B20-Summary!B4/100)/0.00785"), ("Concentration (f/cc)", result)]
        return cells | form(lines, top=19)

    summary = form([("Field blank 1", 1), ("Field blank 2", 0), ("Mean blank", "=AVERAGE(B2:B3)")])
    tabs = ("F1", "F2", "F3")
    columns = {
        "Sample": [f"='{tab}'!B2" for tab in tabs],
        "Reported (f/cc)": [f"='{tab}'!B22" for tab in tabs],
    }
    return named(
        {"Summary": summary | listing(columns, 3, top=6)} | {tab: filter_tab(tab, 100) for tab in tabs}
    )


def a_field_a_column():
    """Each sample's fields run along its row, and the certificate lists the rows that are not blanks."""
    counts = {"Sample": ["C1", "FB1", "C2", "C3", "FB2"], "Type": ["Area", "Blank", "Area", "Area", "Blank"]}
    counts |= {"Liters": [1200, None, 1250, 1300]}
    counts |= {"Total fibers": '=IF(A#="","",SUM(K#:DF#))', "Fields counted": '=IF(A#="","",COUNT(K#:DF#))'}
    counts |= {
        "Blank f/field": '=IF(AND(B#="Blank",ISNUMBER(D#)),D#/E#,"")',
        "f/mm²": '=IF(OR(A#="",B#="Blank"),"",(D#/E#-AVERAGE($F$5:$F$11))/0.00785)',
        "f/cc": '=IF(G#="","",IF(G#<7,"<"&TEXT(7*0.385/C#,"0.0000"),ROUND(G#*0.385/C#,4)))',
        "Line": '=IF(G#="","",COUNT(I$4:I§)+1)',
        "Analyst": ["JB"] * 5,
    }
    counts |= {
        field: [(field * step % 7 == 0) / 1 if step else (field == 9) / 2 for step in (1, 0, 2, 3, 0)]
        for field in range(1, 101)
    }
    found = '=IFERROR(INDEX(Counts!${0}$5:${0}$11,MATCH(ROW()-4,Counts!$I$5:$I$11,0)),"")'.format
    certificate = {"Sample": found("A"), "Result (f/cc)": (found("H"), "0.0000")}
    return named({"Counts": listing(counts, 7), "Certificate": listing(certificate, 7)})


def one_sample_a_certificate():
    """HSG248, with pumps that have a correction each, and a certificate for the sample that is picked."""
    equipment = form(
        [("Method", "HSG248"), ("Exposed filter diameter (mm)", 22), ("Graticule diameter (µm)", 101)]
    )
    equipment |= listing({"Pump": ["P1", "P2", "P3"], "Correction factor": [1.02, 0.98, 1.01]}, 3, top=6)
    tests = {
        "Sample ref": ["T1", "T2", "T3"],
        "Pump": ["P1", "P3", "P2"],
        "Flow (l/min)": [8, 8, 12],
        "Duration (min)": [62, 64, 45],
        "Volume (l)": '=IF(A#="","",C#*D#*VLOOKUP(B#,Equipment!$A$7:$B$9,2,0))',
        "Fibres": [6, 31.5, 22],
        "Graticule areas": [200] * 3,
        "Result (f/ml)": '=IF(A#="","",IF(F#<20,"<","")'
        '&TEXT(1000*MAX(F#,20)*Filter^2/(E#*G#*Graticule^2),"0.000"))',
    }
    certificate = form([("Sample ref", "T2"), ("Result (f/ml)", "=VLOOKUP(B2,Tests!A5:H9,8,FALSE)")])
    sheets = {"Equipment": equipment, "Tests": listing(tests, 5), "Certificate": certificate}
    return named(sheets, Filter="Equipment!$B$3", Graticule="Equipment!$B$4")


def shifts_by_day():
    """SUMPRODUCT picks the blanks by their type, and a shift's samples by the worker and the day."""
    days = [datetime.date(2025, 3, day) for day in (3, 3, 4, 4)]
    blank = 'SUMPRODUCT(($D$5:$D$12="Blank")*$H$5:$H$12)/SUMPRODUCT(($D$5:$D$12="Blank")*$I$5:$I$12)'
    samples = {
        "Sample": ["1", "2", "3", "4", "5", "6"],
        "Date": (days, "yyyy-mm-dd"),
        "Employee": ["E7", "E7", "E7", "E9"],
        "Type": [*["Personal"] * 4, "Blank", "Blank"],
        "Minutes": [200, 250, 460, 430],
        "Flow (LPM)": [2, 2, 1.5, 1.5],
        "Liters": "=E#*F#",
        "Fibers": [33, 71, 52.5, 18, 0.5, 2],
        "Fields": [100] * 6,
        "f/mm²": '=IF(G#>0,(H#/I#-$B$2)/0.00785,"")',
        "Calculated (f/cc)": "=IF(G#>0,J#*0.385/G#,0)",
        "Reported (f/cc)": '=IF(G#>0,IF(J#<7,"<"&TEXT(7*0.385/G#,"0.000"),TEXT(K#,"0.000")),"")',
    }
    picked = "(Air!$C$5:$C$12=A#)*(Air!$B$5:$B$12=B#)*Air!$K$5:$K$12*Air!$E$5:$E$12"
    shifts = {
        "Employee": ["E7", "E7", "E9"],
        "Date": (days[1:], "yyyy-mm-dd"),
        "TWA (f/cc)": f'=IF(A#="","",ROUND(SUMPRODUCT({picked})/480,3))',
    }
    mean = {"A2": "Mean blank (fibers/field)", "B2": f"={blank}"}
    return named({"Air": mean | listing(samples, 8), "Exposure": listing(shifts, 4)})


# Each workbook, with the cells that its client sees.
BUSY = {
    personal_monitoring: {"Certificate": "B5:B12", "TWA": "B5:B7"},
    batches: {"Report": "B5:B10"},
    count_grids: {"Summary": "B7:B9"},
    a_field_a_column: {"Certificate": "B5:B11"},
    one_sample_a_certificate: {"Certificate": "B3:B3"},
    shifts_by_day: {"Air": "L5:L12", "Exposure": "C5:C8"},
}


def on_another_day(book, day):
    """The workbook with other counts, and each spare row in use like one of today's."""
    draws = random.Random(day)
    for sheet in book:
        headings = [cell.value for cell in sheet[4]]
        if sheet["A7"].value is None and sheet["B7"].value == 1:  # a grid
            for cell in (cell for row in sheet["B8:K17"] for cell in row):
                cell.value = draws.choice((0, 0.5, 1))
        elif sheet.title == "Summary":
            sheet["B2"], sheet["B3"] = draws.randrange(5), draws.randrange(5)
        elif sheet["B2"].value == "T2":
            sheet["B2"] = f"N{day % 5}"
        elif str(headings[0]).startswith(("Sample", "Blank", "Worker", "Employee")):
            _fill_table(sheet, headings, draws)
    return book


def _fill_table(sheet, headings, draws):
    rows = list(sheet.iter_rows(min_row=5))
    used = [[cell.value for cell in row] for row in rows if row[0].value]
    models = [*used, *draws.choices(used, k=len(rows) - len(used))]
    for number, (row, model) in enumerate(zip(rows, models, strict=True)):
        for heading, cell, value in zip(headings, row, model, strict=True):
            if cell.data_type == "f":
                continue
            cell.value = value
            if heading in ("Fibers", "Fibres"):
                cell.value = draws.randrange(5) if value < 3 else draws.randrange(25, 100)
            elif isinstance(heading, int):
                cell.value = (
                    value if "Blank" in model and draws.random() < 0.97 else draws.choice((0, 0.5, 1))
                )
            elif str(heading).startswith("Sample"):
                cell.value = f"N{number}"
