"""Awkward layouts. Cells are written between bars, with a question mark before each that must be doubtful."""

import pytest
from reportlab.pdfgen.canvas import Canvas

from conformance.sheets import read_sheets
from tests.sheets.printers import by_chromium, plain

HEAD = "Sample|Volume (L)|Fibers|Fields|f/cc"
ROWS = [HEAD, "A-1|1 200|24|100|0,010", "A-2|480|100|42|0,243", "A-3|960|3|100|<0,003"]
RULED = "td, th { border: 1px solid }"
NARROW = RULED + "table { table-layout: fixed; width: 300px }"
TIGHT = "td { padding: 0; text-align: right } td:nth-child(4) { text-align: left }"
GROUPED = [
    "<td rowspan=2>Sample|<td rowspan=2>Worker|<th colspan=2>Time|<td rowspan=2>f/mm<sup>2</sup>",
    "<th>On|<th>Off",
    "P-1|<td rowspan=2>W1|08:00|12:00|30.6<sup>1</sup>",
    "P-2|12:30|16:30|51.0",
    "P-3|W2|08:00|10:00|7.0",
]
UNGROUPED = [
    "Sample|Worker|Time On|Time Off|f/mm²",
    "P-1|W1|08:00|12:00|30.6¹",
    "P-2|W1|12:30|16:30|51.0",
    "P-3|W2|08:00|10:00|7.0",
]
SECTIONS = [
    HEAD,
    "Area samples",
    *ROWS[1:],
    "Field blanks",
    "FB-1||1|100",
    "A-9|900|Overload",
    "A-10|Lost|n/a|n/a|n/a",
]
ACROSS = ["Sample|1|2|3", "Volume (L)|500||400", "Fibers|24|100.5|81", "f/cc|0.024||0.099"]
WORDS_ACROSS = [
    "Sample|S-1|S-2",
    "Location|Hall|Stair",
    "Fibers|31|64",
    "Fields|100|100",
    "Verdict|Pass|Fail",
]
TWO_ROWS = [
    "Microscope|Graticule|Filter",
    "M4|101|22.1",
    "Sample|Time||No. of|No. of",
    "|On|Off|fibres|fields",
    "1|09:00|10:00|6.5|200",
]
SPARSE = [
    "|First|Second|Third|Total",
    "Start|5|7|12|24",
    "Out|||△5|△5",
    "In||9||9",
    "Back|△1|||△1",
    "End|4|16|7|27",
]
SPREAD = ["試料番号|吸引量|繊維数|視野数", "No.1|2400|12|100", "No.2|2400|0|100"]
PROSE = "Air taken at the north end of the big hall on level 2 by door 14"
# For each: the style, the rows that are printed, and the rows that must be read.
WEB_CASES = {
    "merged": (RULED, GROUPED, UNGROUPED),
    "merged, with rules between rows only": ("tr { border-bottom: 1px solid }", GROUPED, UNGROUPED),
    "merged and unruled": ("", GROUPED, [row.replace("W1", "?W1") for row in UNGROUPED]),
    "merged over a sample without figures": (
        RULED,
        ["Sample|Worker|Fibers|Fields", "P-1|<td rowspan=3>W1|Overload", "P-2|3|100", "P-3|9|100"],
        ["P-1|W1|Overload", "P-2|W1|3|100", "P-3|W1|9|100"],
    ),
    "wrapped times": (
        RULED,
        ["Sample|On|Off|Fibers|Fields", "A-1|8:00<br>AM|1:00<br>PM|24|100"],
        ["A-1|8:00 AM|1:00 PM|24|100"],
    ),
    "two rows of headings below another table": (RULED, TWO_ROWS, TWO_ROWS),
    "words among the samples across": ("td { padding: 0 8px }", WORDS_ACROSS, WORDS_ACROSS),
    "white on colour": ("tr:first-child { background: navy; color: white }", ROWS, ROWS),
    "sideways headings": (RULED + "tr:first-child td { writing-mode: vertical-rl }", ROWS, ROWS),
    "sections": ("", SECTIONS, SECTIONS),
    "samples across": ("", ACROSS, ACROSS),
    "justified": (
        "td { text-align: justify; max-width: 9em }",
        ["Sample|Place|Fibers|Fields", f"1|{PROSE}|24|100"],
        ["Sample|Place|Fibers|Fields", f"1|{PROSE}|24|100"],
    ),
    "two values in a cell": (
        "",
        [
            "Sample|Start<br>Stop|Fibers|Fields|Result<br>LOD",
            "A-1<br>Roof|08:00<br>12:00|24|100|0.025<br>0.006",
        ],
        ["Sample|Start Stop|Fibers|Fields|Result LOD", "A-1|08:00|24|100|0.025", "Roof|12:00|||0.006"],
    ),
    "touching across a rule": (RULED + TIGHT, ROWS, ROWS),
    "touching": (TIGHT, ROWS, ["A-1|1 200|?24100|0,010"]),
    "cut off": (
        NARROW + "td { overflow: hidden }",
        [*ROWS, "A-4|123456789012|5|100|1"],
        ["A-4|?123456|5|100|1"],
    ),
    "overlapping": (NARROW, [*ROWS, "A-4|123456789012|5|100|1"], ["A-4|?123456789012|?5|100|1"]),
    "broken": (
        NARROW + "td { word-break: break-all }",
        [*ROWS, "A-4|5|5|100|0.123456"],
        ["A-4|5|5|100|?0.123 456"],
    ),
    "sparse rows of marked numbers": (RULED + "td { text-align: right }", SPARSE, SPARSE),
    "a sign in a ruled column of its own": (
        RULED,
        [
            "Sample|Fibers|Fields||f/cc",
            *(f"A-{number}|24|100||0.012" for number in range(9)),
            "B|2|100|&lt;|0.003",
        ],
        ["A-8|24|100||0.012", "B|2|100||<0.003"],
    ),
    "footnote mark after a space": ("", [*ROWS, "A-4|500|5|100|0,24 <sup>1</sup>"], ["A-4|500|5|100|0,24¹"]),
    "headings spread over their boxes": (
        RULED + "td { width: 7em } tr:first-child td { text-align-last: justify }",
        SPREAD,
        SPREAD,
    ),
    "struck through": ("", [*ROWS, "A-4|500|5|100|<s>0,24</s>"], ["A-4|500|5|100|?0,24"]),
}


def read(path):
    return ["|".join(plain(row)) for row in read_sheets(path)[0].rows_merged_down()]


def web_page(style, rows):
    cells = (("" if cell.startswith("<t") else "<td>") + cell for cell in "|<tr>|".join(rows).split("|"))
    base = "body { font: 10pt sans-serif } table { border-collapse: collapse } td, th { padding: 2px 8px }"
    return f"<meta charset=utf-8><style>{base} {style}</style><table><tr>{''.join(cells)}</table>"


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("printed")
    by_chromium(folder, {name: web_page(style, rows) for name, (style, rows, _) in WEB_CASES.items()})
    return folder


@pytest.mark.needs("chromium")
@pytest.mark.parametrize("name", WEB_CASES)
def test_web_layouts(printed, name):
    rows, expected = read(printed / f"{name}.pdf"), WEB_CASES[name][2]
    assert [row for row in rows if row in expected] == expected, rows


@pytest.fixture
def canvas(tmp_path):
    canvas = Canvas(str(tmp_path / "drawn.pdf"))

    def finish():
        canvas.save()
        return read(tmp_path / "drawn.pdf")

    canvas.finish = finish
    return canvas


def draw(canvas, rows, left=50, top=700):
    for line, row in enumerate(rows):
        for column, text in enumerate(row.split("|")):
            canvas.drawString(left + 80 * column, top - 16 * line, text)


@pytest.mark.parametrize(
    "lines",
    [
        ["ID  Vol Fibers Conc", "--- --- ------ -------", "A-1 500    124 < 0.006", "A-2        100    0.10"],
        [
            "| ID  | Vol | Fibers |    Conc |",
            "| A-1 | 500 |    124 | < 0.006 |",
            "| A-2 |     |    100 |    0.10 |",
        ],
    ],
)
def test_typed_reports(canvas, lines):
    canvas.setFont("Courier", 10)
    for number, line in enumerate(lines):
        canvas.drawString(50, 700 - 12 * number, line)
    rows = canvas.finish()
    assert rows[1:] == ["A-1|500|124|< 0.006", "A-2||100|0.10"]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_page_that_is_turned(canvas, angle):
    canvas.translate(300, 400)
    canvas.rotate(angle)
    draw(canvas, ROWS, -200, 50)
    assert canvas.finish() == ROWS


def test_columns_drawn_one_by_one_and_twice_over_for_boldness(canvas):
    for column in range(5):
        for shift in (0, 0.3):
            draw(canvas, [row.split("|")[column] for row in ROWS], 50 + 80 * column + shift)
    assert canvas.finish() == ROWS


def test_a_later_page_fills_columns_that_the_first_left_empty(canvas):
    draw(canvas, [HEAD, "FB-1||1|100", "FB-2||0|100"])
    canvas.showPage()
    draw(canvas, ROWS[1:])
    assert canvas.finish()[3:] == ROWS[1:]


@pytest.mark.parametrize(
    ("rows", "left", "expected"),
    [(ROWS[1:], 85, ROWS[1:]), (["B-1||24|100", "B-2||3|100"], 130, ["B-1|?24|?100", "B-2|?3|?100"])],
)
def test_rows_that_moved_are_placed_only_if_they_fill_every_column(canvas, rows, left, expected):
    draw(canvas, ROWS)
    canvas.showPage()
    draw(canvas, rows, left)
    assert canvas.finish()[4:] == expected


def test_another_table_on_the_next_page_is_not_taken_for_further_columns(canvas):
    blanks = ["Blank|Count|Areas", "FB-1|1|100", "FB-2|0|100"]
    for title, rows in (("Air samples", ROWS), ("Quality control", blanks)):
        canvas.drawString(50, 730, title)
        draw(canvas, rows)
        canvas.showPage()
    assert canvas.finish() == ["Air samples", *ROWS, "Quality control", *blanks]


@pytest.mark.parametrize(
    ("letterhead", "other"),
    [
        ("", ["Blank|Count|Areas", "FB-1|1|100", "FB-2|0|100", "FB-3|0|100"]),
        ("", ["Date|Reading|Mean", "03/01|100|100,2"]),
        ("Example Laboratory", ["Date|Reading|Mean", "03/01|100|100,2", "03/08|101|100,4", "03/15|99|100,1"]),
    ],
)
def test_an_untitled_table_at_the_same_height_is_not_taken_for_further_columns(canvas, letterhead, other):
    for rows in (ROWS, other):
        canvas.drawString(50, 740, letterhead)
        draw(canvas, rows)
        canvas.showPage()
    assert [row for row in canvas.finish() if row != letterhead] == ROWS + other


def test_a_checklist_under_a_header_of_its_own_is_not_taken_for_further_columns(canvas):
    checklist = ["Item|Answer", "Dry|Yes", "Clean|Yes", "Sealed|No"]
    for header, rows in (("Stage 3: Air test", ROWS), ("Stage 4: Inspection", checklist)):
        canvas.drawString(50, 800, header)
        draw(canvas, rows)
        canvas.showPage()
    assert canvas.finish() == ["Stage 3: Air test", *ROWS, "Stage 4: Inspection", *checklist]


def test_columns_that_would_have_fitted_beside_a_table_are_not_its_own(canvas):
    tables = ["Sample|Fibers|Fields", "A-1|24|100", "A-2|3|100"], ["Low|High|Mean", "1|3|2", "2|4|3"]
    for rows in tables:
        draw(canvas, rows, left=20)
        canvas.showPage()
    assert canvas.finish() == [*tables[0], *tables[1]]


def test_a_letterhead_does_not_head_the_rows_that_go_on_below_it(canvas):
    for rows, top in ((ROWS, 700), (["B-1||24|100|0,02", "B-2||3|100|0,01"], 770)):
        for left, text in ((50, "Example Laboratory"), (200, "Sample Road"), (330, "Exampleton")):
            canvas.drawString(left, 790, text)
        draw(canvas, rows, top=top)
        canvas.showPage()
    assert canvas.finish()[-2:] == rows


@pytest.mark.parametrize("leader", [".........", " . . . . . ", "_______", "……"])
def test_leaders_part_a_name_from_its_value(canvas, leader):
    canvas.setFont("Courier", 10)
    for line, (name, value) in enumerate([("Filter area", "385"), ("Field area", " .00785")]):
        canvas.drawString(50, 700 - 40 * line, name + leader + value)
    assert canvas.finish() == ["Filter area|385", "Field area|.00785"]


def test_a_wrapped_heading_keeps_the_order_of_words_that_stand_apart(canvas):
    draw(canvas, ["Sample|Volume (L)|counted in all|Fields|f/cc", *ROWS[1:]])
    canvas.drawString(210, 712, "No.")
    canvas.drawString(246, 712, "fibers")
    assert canvas.finish()[0] == "Sample|Volume (L)|No. fibers counted in all|Fields|f/cc"


def test_a_number_between_two_headings_is_doubtful_under_both(canvas):
    for column, (heading, text) in enumerate(
        [("Sample", "A-1"), ("Fibers", "24"), ("Fields", ""), ("Recount", "")]
    ):
        canvas.drawCentredString(50 + 80 * column, 700, heading)
        canvas.drawCentredString(50 + 80 * column, 684, text)
    canvas.drawCentredString(248, 684, "100")
    assert canvas.finish()[1] == "A-1|24|?100|?100"


def test_figures_keep_their_places_below_a_line_that_was_not_taken_for_headings(canvas):
    draw(canvas, ["No.1|Volume|Fibers|Fields|f/cc", "A-1||24|100|0.02"])
    assert canvas.finish()[1] == "A-1||24|100|0.02"


@pytest.mark.parametrize(("further_pages", "mark"), [(3, ""), (2, "?")])
def test_further_columns_are_doubtful_if_one_of_their_pages_is_missing(canvas, further_pages, mark):
    for rows in [ROWS] * 3 + [["LOD|UCL", "0,1|1", "0,2|2", "0,3|3"]] * further_pages:
        draw(canvas, rows)
        canvas.showPage()
    assert canvas.finish()[1] == f"{ROWS[1]}|{mark}0,1|{mark}1"


def test_a_grid_of_counts_below_a_table_does_not_shift_its_columns(canvas):
    draw(canvas, [*ROWS, "Counts"])
    for field in range(40):
        canvas.drawString(50 + 20 * (field % 20), 620 - 16 * (field // 20), "1")
    assert canvas.finish()[:4] == ROWS


def test_only_what_a_reader_sees_is_read(canvas):
    draw(canvas, ROWS)
    canvas.setFillGray(1)
    canvas.rect(365, 680, 60, 14, stroke=0, fill=1)
    canvas.drawString(450, 668, "9,9")
    canvas.setFillGray(0)
    canvas.drawString(370, 684, "0,5")
    canvas.rotate(30)
    canvas.drawString(400, 500, "DRAFT 2")
    assert canvas.finish() == [HEAD, "A-1|1 200|24|100|0,5", *ROWS[2:]]


def test_a_filled_form(canvas):
    draw(canvas, [*ROWS, "A-4|500||100|0,02"])
    canvas.acroForm.textfield(value="27", x=208, y=632, width=50, height=16, fontSize=12, borderWidth=0)
    assert canvas.finish()[-1] == "A-4|500|27|100|0,02"
