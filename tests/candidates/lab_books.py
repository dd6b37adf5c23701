"""Workbooks as labs lay them out, as cells by sheet. Each is right for NIOSH 7400 at 3 decimals."""

from openpyxl.utils import get_column_letter

DENSITY = "(B#/C#-$B$2/$D$2)/0.00785"
PRINTED = '=IF({density}<7,"<"&TEXT(7*385/({volume}*1000),"0.000"),ROUND({density}*385/({volume}*1000),3))'
CLOCK = "h:mm"


def printed(density, volume):
    return PRINTED.format(density=density, volume=volume)


def table(columns, rows=range(5, 11), used=3, top=4):
    """Columns from A, each a heading and what its rows hold, with # for the row's number.

    Only the first `used` rows have entries; the others have just their formulas. A content may be a pair of
    it and its number format.
    """
    cells = {}
    for number, (heading, content) in enumerate(columns.items(), 1):
        letter = get_column_letter(number)
        cells[f"{letter}{top}"] = heading.strip() or None
        value, number_format = content if isinstance(content, tuple) else (content, "General")
        for index, row in enumerate(rows):
            own = value.replace("#", str(row)) if isinstance(value, str) else value
            is_kept = index < used or str(value).startswith("=")
            cells[f"{letter}{row}"] = (own if is_kept else None, number_format)
    return cells


def form(lines, top=2):
    """Labels in column A, and what follows each in B and C."""
    return {
        f"{letter}{row}": content
        for row, line in enumerate(lines, top)
        for letter, content in zip("ABCD", line, strict=False)
    }


COUNTS = {"Sample": "A-#", "Fibers": 24, "Fields": 100}
HEADER = {
    "A1": "Air monitoring",
    "F1": "=TODAY()",
    "A2": "Blank fibers",
    "B2": 1,
    "C2": "Blank fields",
    "D2": 100,
}
WITH_DENSITY = COUNTS | {"Volume (L)": 480, "Density (f/mm²)": f"={DENSITY}"}


def log(columns, **more):
    return {"Log": HEADER | table(columns) | more}


def plain():
    return log(WITH_DENSITY | {"Result (f/cc)": printed("E#", "D#")})


def unrounded_then_reported():
    reported = '=IF(E#<7,"<"&ROUNDUP(7*0.385/D#,3),TEXT(F#,"0.000"))'
    return log(WITH_DENSITY | {"Conc. (f/cc)": "=E#*385/D#/1000", "Reported": reported})


def rounded_by_its_format():
    return log(WITH_DENSITY | {"f/cc": ("=IF(E#<7,-7,E#)*0.385/D#", '0.000;"<"0.000')})


def decimal_commas():
    result = '=IF(E#<7,"< "&TEXT(7*0.385/D#,"0,000"),TEXT(E#*0.385/D#,"0,000"))'
    columns = {"Probe": "A-#", "Fasern": 24, "Felder": 100, "Volumen (L)": 480, "F/mm²": f"={DENSITY}"}
    return log(columns | {"Ergebnis": result})


def with_its_unit_in_the_text():
    return log(WITH_DENSITY | {"Result": '=IF(E#<7,"<","")&TEXT(MAX(E#,7)*0.385/D#,"0.000")&" f/cc"'})


def less_than_apart():
    return log(WITH_DENSITY | {"": '=IF(E#<7,"<","")', "Result (f/cc)": ("=MAX(E#,7)*0.385/D#", "0.000")})


def heading_merged_over_the_less_than():
    return log(WITH_DENSITY | {"Result (f/cc)": '=IF(E#<7,"<"," ")', "": ("=MAX(E#,7)*0.385/D#", "0.000")})


def flow_and_minutes():
    pump = {"Flow (L/min)": 2, "Minutes": 240, "Volume (L)": "=ROUND(D#*E#,0)"}
    return log(COUNTS | pump | {"Result (f/cc)": printed(DENSITY, "F#")})


def no_volume_column():
    return log(
        COUNTS | {"Flow (mL/min)": 2000, "Duration (hours)": 4, "Result": printed(DENSITY, "(D#/1000*E#*60)")}
    )


def two_flows_and_clock_times():
    pump = {"Pre flow": 2.02, "Post flow": 1.98, "Avg flow": "=ROUND(AVERAGE(D#:E#),2)"}
    pump |= {
        "Start": (8 / 24, CLOCK),
        "Stop": (12 / 24, CLOCK),
        "Minutes": "=(H#-G#)*1440",
        "Volume": "=F#*I#",
    }
    return log(COUNTS | pump | {"Result": printed(DENSITY, "J#")})


def lower_of_two_flows():
    pump = {"Flow before": 2.02, "Flow after": 1.98, "Duration": (4 / 24, "[h]:mm")}
    return log(COUNTS | pump | {"Result": printed(DENSITY, "(MIN(D#,E#)*F#*1440)")})


def other_units():
    result = '=IF(E#<7,"<","")&TEXT(MAX(E#,7)*385/(D#*1000),"0")'
    return log(COUNTS | {"Volume (m³)": 0.48, "f/mm²": f"={DENSITY}", "Result (fibers/L)": result})


def unused_rows_wait_for_a_name():
    result = printed(DENSITY, "D#").replace("=", '=IF(OR(A#="",B#="",E#<>""),"",', 1) + ")"
    return log(COUNTS | {"Volume (L)": 480, "Void": None, "Result (f/cc)": result})


def empty_template():
    result = printed(DENSITY, "D#").replace("=", '=IF(A#="","",', 1) + ")"
    return {"Log": HEADER | {"B2": None} | table(COUNTS | {"Volume (L)": 480, "Result": result}, used=0)}


def blank_in_a_column():
    blank = {"Blank fibers": 1, "Blank fields": 100, "Volume (L)": 480}
    return {"Log": table(COUNTS | blank | {"Result": printed("(B#/C#-D#/E#)/0.00785", "F#")})}


def blank_without_its_fields():
    cells = table(COUNTS | {"Volume": 480, "Result": printed("(B#/C#-$B$2/100)/0.00785", "D#")})
    return {"Log": {"A2": "Mean field blank:", "B2": 1, "C2": "fibers/100 fields"} | cells}


def blank_as_a_density():
    cells = table(COUNTS | {"Volume": 480, "Result": printed("(B#/C#/0.00785-$B$2)", "D#")})
    return {"Log": {"A2": "Blank (f/mm²)", "B2": 1.27} | cells}


def blank_rows():
    cells = table(COUNTS | {"Volume": 480, "Result": printed("(B#/C#-$B$14)/0.00785", "D#")})
    blanks = {"A11": "Field blank 1", "B11": 1, "C11": 100, "A12": "FB-2", "B12": 0, "C12": 100}
    return {"Log": cells | blanks | {"A14": "Mean blank per field", "B14": "=SUM(B11:B12)/SUM(C11:C12)"}}


def blank_rows_by_their_type():
    net = '(E#-AVERAGEIF($F$5:$F$12,"Blank",$E$5:$E$12))'
    result = printed(net, "D#").replace("=", '=IF(F#="Blank","",', 1) + ")"
    gross = '=IF(C#="","",B#/C#/0.00785)'
    columns = COUNTS | {"Volume": 480, "Gross f/mm²": gross, "Type": "Area", "Result": result}
    return {
        "Log": table(columns, range(5, 13), used=5) | {"F5": "Blank", "D5": None, "F6": "Blank", "D6": None}
    }


def areas_in_a_side_panel():
    density = "=(B#/C#-$B$2/$D$2)/$I$5"
    result = printed("E#", "D#").replace("385", "Setup!$B$2")
    panel = {
        "H4": "Graticule diameter (µm)",
        "I4": 99.974649,
        "H5": "Field area",
        "I5": "=ROUND(PI()*(I4/2000)^2,5)",
    }
    sheets = log(WITH_DENSITY | {"Density (f/mm²)": density, "Result": result}, **panel)
    return sheets | {"Setup": form([("Filter area (mm²)", 385)])}


def areas_in_columns():
    result = printed("(B#/C#-$B$2/$D$2)/E#", "D#").replace("385", "F#")
    return log(COUNTS | {"Volume": 480, "Field area": 0.00785, "Filter area": 385, "Result": result})


def with_a_report(result, name='=IF(Calc!A#="","",Calc!A#)'):
    calc = HEADER | table(
        WITH_DENSITY | {"Concentration (f/cc)": "=E#*0.385/D#", "Result": printed("E#", "D#")}
    )
    report = table({"Sample ID": name, "Location": "Upper floor", "Asbestos (f/cc)": (result, "0.000")})
    return {"Calc": calc, "Report": report}


def report_by_reference():
    return with_a_report("=Calc!G#")


def report_by_lookup():
    sheets = with_a_report('=IF(A#="","",VLOOKUP(A#,Calc!$A:$G,7,FALSE))', name="A-#")
    sheets["Report"] |= {"A5": "A-7", "A7": "A-5"}
    return sheets


def pump_log_apart():
    pumps = table({"Sample": "A-#", "Flow": 2, "Minutes": 240, "Volume": "=B#*C#"})
    return log(COUNTS | {"Volume": "=Pumps!D#", "Result": printed(DENSITY, "D#")}) | {"Pumps": pumps}


def form_with_values_beside():
    lines = [
        ("Fibers counted", 24, "fibers"),
        ("Fields counted", 100, "fields"),
        ("Fibers on the blank", 1),
        ("Fields on the blank", 100),
        ("Flow", 2, "L/min"),
        ("Sampling time", 240, "min"),
        ("Air volume", "=B6*B7/1000", "m³"),
        ("Density", "=(B2/B3-B4/B5)/0.00785", "f/mm²"),
        ("Limit of detection", "=7*0.385/(B8*1000)", "f/cc"),
        ("Concentration", "=B9*0.385/(B8*1000)", "f/cc"),
        ("Reported result", '=IF(B9<7,"<"&TEXT(B10,"0.000"),TEXT(B11,"0.000"))', "f/cc"),
        ("Exposure limit", 0.1, "f/cc"),
    ]
    return {"Form": form(lines)}


def empty_form_in_two_columns():
    lines = [("Fibers:", None, "Fields:", None), ("Blank fibers:", None, "Volume (L):", None)]
    return {"Form": form([*lines, ("Result (f/cc):", printed("(B2/D2-B3/100)/0.00785", "D3"))])}


def form_with_values_under():
    cells = {"B2": "Fibers", "B3": 24, "D2": "Fields", "D3": 100, "B5": "Blank count", "B6": 1}
    cells |= {"D5": "Air volume (L)", "D6": 480, "B8": "Result (f/cc)"}
    return {"Form": cells | {"B9": printed("(B3/D3-B6/100)/0.00785", "D6")}}


def form_with_a_column_for_the_blank():
    lines = [(None, "Sample", "Blank"), ("Fibers", 24, 1), ("Fields", 100, 100), ("Volume (L)", 480)]
    return {"Form": form([*lines, ("Result", printed("(B3/B4-C3/C4)/0.00785", "B5"))])}


def form_with_a_tally():
    tally = {f"{letter}{row}": 0.5 for letter in "FGHIJ" for row in range(2, 12)}
    lines = [
        ("Total fibers", "=SUM(F2:J11)"),
        ("Fields", "=COUNT(F2:J11)"),
        ("Blank", 1),
        ("Volume (L)", 480),
    ]
    return {"Form": tally | form([*lines, ("Result", printed("(B2/B3-B4/100)/0.00785", "B5"))])}


def samples_across():
    results = [printed(f"({c}3/{c}4-{c}5/100)/0.00785", f"{c}6") for c in "BCD"]
    lines = [("Sample", "A-1", "A-2", "A-3"), ("Fibers", 24, 3, 50), ("Fields", 100, 100, 100)]
    return {"Form": form([*lines, ("Blank", 1, 1, 1), ("Volume", 480, 900, 200), ("Result", *results)])}


def headings_on_two_lines():
    top = {"A1": "Client:", "B1": "Acme", "D1": "Blank (fibers/100 fields)", "E1": 0.5}
    top |= {"A3": "Sample", "B3": "Time", "D3": "Flow rate", "E3": "Fibers", "F3": "Fields", "G3": "Result"}
    result = printed("(E#/F#-$E$1/100)/0.00785", "(D#*(HOUR(C#-B#)*60+MINUTE(C#-B#)))")
    below = {"No.": 7, "On": (0.3, CLOCK), "Off": (0.5, CLOCK), "(L/min)": 2, "counted": 24, "counted ": 100}
    return {"Log": top | table(below | {"(f/cc)": result})}


def blanks_on_their_own_sheet():
    blanks = table({"Blank ID": "B#", "Fibers": 1, "Fields": 100}, range(5, 7))
    result = printed("(B#/C#-Blanks!$B$9/Blanks!$C$9)/0.00785", "D#")
    means = {"A9": "Average", "B9": "=AVERAGE(B5:B6)", "C9": "=AVERAGE(C5:C6)"}
    return {"Log": table(COUNTS | {"Volume": 480, "Result": result}), "Blanks": blanks | means}


def constants_under_the_table():
    result = printed("(B#/C#-$B$13/100)/$B$11", "D#").replace("385", "$B$12")
    constants = form([("Field area (mm2)", 0.00785), ("Filter area", 385), ("Blank", 1)], top=11)
    return {"Log": table(COUNTS | {"Volume": 480, "Result": result}) | constants}


def flagged_under_the_lod():
    return log(WITH_DENSITY | {"Result": ("=MAX(E#,0)*0.385/D#", "0.000"), "Flag": '=IF(E#<7,"<LOD","")'})


def with_later_columns():
    later = {"% of PEL": "=F#/0.1*100", "Result (f/m³)": "=F#*1000000", "Note": '=IF(N(F#)>0.1,"High","")'}
    summary = {"A14": "Highest result (f/cc)", "B14": "=MAX(F5:F10)"}
    return log(WITH_DENSITY | {"Result (f/cc)": printed("E#", "D#")} | later, **summary)


def with_let():
    result = printed("_xlpm.e", "D#").replace("=", f"=_xlfn.LET(_xlpm.e,{DENSITY},", 1) + ")"
    return log(COUNTS | {"Volume": 480, "Result": result})


def report_by_xlookup():
    return with_a_report('=_xlfn.XLOOKUP(A#,Calc!A:A,Calc!G:G,"")', name="A-#")


def a_sheet_a_day():
    return {"Monday": plain()["Log"], "Tuesday": plain()["Log"]}


def with_a_twa(formula="=SUMPRODUCT(G5:G10,E5:E10)/480"):
    pump = {"Flow (L/min)": 2, "Minutes": 240, "Volume (L)": "=D#*E#"}
    sheets = log(
        COUNTS | pump | {"Result (f/cc)": printed(DENSITY, "F#").replace("=", '=IF(B#="",0,', 1) + ")"}
    )
    sheets["Log"] |= {"F12": "8-hour TWA", "G12": (formula, "0.000")}
    return sheets


# Each right workbook, with the cells that its client sees.
RIGHT = {
    plain: "Log!F5:F10",
    unrounded_then_reported: "Log!G5:G10",
    rounded_by_its_format: "Log!F5:F10",
    decimal_commas: "Log!F5:F10",
    with_its_unit_in_the_text: "Log!F5:F10",
    less_than_apart: "Log!G5:G10",
    heading_merged_over_the_less_than: "Log!G5:G10",
    flow_and_minutes: "Log!G5:G10",
    no_volume_column: "Log!F5:F10",
    two_flows_and_clock_times: "Log!K5:K10",
    lower_of_two_flows: "Log!G5:G10",
    other_units: "Log!F5:F10",
    unused_rows_wait_for_a_name: "Log!F5:F10",
    empty_template: "Log!E5:E10",
    blank_in_a_column: "Log!G5:G10",
    blank_without_its_fields: "Log!E5:E10",
    blank_as_a_density: "Log!E5:E10",
    blank_rows: "Log!E5:E10",
    blank_rows_by_their_type: "Log!G7:G12",
    areas_in_a_side_panel: "Log!F5:F10",
    areas_in_columns: "Log!G5:G10",
    report_by_reference: "Report!C5:C10",
    report_by_lookup: "Report!C5:C10",
    pump_log_apart: "Log!E5:E10",
    form_with_values_beside: "Form!B12",
    empty_form_in_two_columns: "Form!B4",
    form_with_values_under: "Form!B9",
    form_with_a_column_for_the_blank: "Form!B6",
    form_with_a_tally: "Form!B6",
    samples_across: "Form!B7:D7",
    headings_on_two_lines: "Log!G5:G10",
    blanks_on_their_own_sheet: "Log!E5:E10",
    constants_under_the_table: "Log!E5:E10",
    flagged_under_the_lod: "Log!F5:F10",
    with_later_columns: "Log!F5:F10",
    with_let: "Log!E5:E10",
    report_by_xlookup: "Report!C5:C10",
    a_sheet_a_day: "Monday!F5:F10, Tuesday!F5:F10",
    with_a_twa: "Log!G5:G10",
}


def changed(build, sheet=None, **cells):
    """A workbook with some cells of one sheet, by default the first, typed over."""
    sheets = build()
    name = sheet or next(iter(sheets))
    return sheets | {name: sheets[name] | cells}
