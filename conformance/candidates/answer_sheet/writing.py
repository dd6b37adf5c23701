"""Writing a question sheet. No right answer ever reaches it."""

import csv
import io
import textwrap
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from conformance.candidates.answer_sheet import layout
from conformance.contract import FUNCTIONS, PARAMETERS
from conformance.files import replacing, write_text
from conformance.golden.case import Case

Questions = Mapping[str, Sequence[Case]]
"""The cases to ask, by function."""

INSTRUCTIONS = (
    "Put each row's inputs into your system, and enter its result under `answer`, with every digit it gives.",
    "Limits go under `lower` and `upper`. Enter true or false for a decision, inf for an unbounded limit, "
    "and error if the input is refused.",
    "Leave every row of a function empty if your system lacks it. Otherwise answer all of its rows.",
    "Change nothing else, and delete no row.",
)

_BOLD = Font(name="Calibri", size=11, bold=True)
_TO_FILL_IN = PatternFill("solid", start_color="FFF6CC")
_WIDTHS = {layout.ID: 13, layout.FUNCTION: 26, layout.QUESTION: 62, layout.MARKER: 28}


def write_csv(path: Path, questions: Questions, short: bool, decimal_comma: bool) -> None:
    """One header line and one line a case. A decimal comma comes with semicolons, as in Excel."""
    text = io.StringIO()
    writer = csv.DictWriter(text, _columns(questions), delimiter=";" if decimal_comma else ",")
    writer.writeheader()
    for row in _rows(questions, short):
        writer.writerow(
            {name: cell.replace(".", ",") for name, cell in row.items()} if decimal_comma else row
        )
    write_text(path, text.getvalue())


def write_xlsx(path: Path, questions: Questions, short: bool) -> None:
    """The same table with the cells to fill in marked, and a second tab that explains it."""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Questions"
    columns = {name: number for number, name in enumerate(_columns(questions), 1)}
    for name, number in columns.items():
        sheet.cell(1, number, name).font = _BOLD
        if name not in _WIDTHS:  # a column of numbers
            sheet.cell(1, number).alignment = Alignment(horizontal="right")
        sheet.column_dimensions[get_column_letter(number)].width = _WIDTHS.get(name, max(16, len(name) + 2))
    wrapped = Alignment(wrap_text=True)
    for line, row in enumerate(_rows(questions, short), 2):
        for name, text in row.items():
            cell = sheet.cell(line, columns[name], float(text) if name in PARAMETERS else text)
            if name in PARAMETERS and len(text) > 8:
                cell.number_format = _format_showing_every_digit(text)
        sheet.cell(line, columns[layout.QUESTION]).alignment = wrapped
        # Not every spreadsheet makes room for wrapped text by itself.
        sheet.row_dimensions[line].height = 16 * len(
            textwrap.wrap(row[layout.QUESTION], _WIDTHS[layout.QUESTION])
        )
        for name in layout.answer_columns(FUNCTIONS[row[layout.FUNCTION]]):
            sheet.cell(line, columns[name]).fill = _TO_FILL_IN
    sheet.freeze_panes = "A2"
    _write_guide(book.create_sheet("Guide"), questions)
    with replacing(path) as scratch:
        book.save(scratch)


def _parameters(questions: Questions) -> list[str]:
    return list(dict.fromkeys(name for function in questions for name in FUNCTIONS[function].parameter_names))


def _columns(questions: Questions) -> list[str]:
    # The marker comes last, where it also shows up a line that was cut short or shifted by a stray comma.
    first = (layout.ID, layout.FUNCTION, layout.QUESTION, *layout.ANSWER_COLUMNS)
    return [*first, *_parameters(questions), layout.MARKER]


def _rows(questions: Questions, short: bool) -> list[dict[str, str]]:
    rows = []
    for name, cases in questions.items():
        function = FUNCTIONS[name]
        marker = str(layout.short_marker(case.id for case in cases) if short else layout.FULL)
        rows += [
            {
                layout.ID: case.id,
                layout.FUNCTION: name,
                layout.QUESTION: layout.question_text(function, case),
                **dict(zip(function.parameter_names, case.inputs, strict=True)),
                layout.MARKER: marker,
            }
            for case in cases
        ]
    return rows


def _format_showing_every_digit(text: str) -> str:
    """Saving as CSV keeps only the digits that a cell displays."""
    mantissa, scientific, _ = text.partition("e")
    decimals = -int(Decimal(mantissa).as_tuple().exponent)
    return f"0{'.' * bool(decimals)}{'0' * decimals}{'E+00' if scientific else ''}"


def _write_guide(sheet: Worksheet, questions: Questions) -> None:
    functions = [FUNCTIONS[name] for name in questions]
    parameters = [PARAMETERS[name] for name in _parameters(questions)]
    tables: dict[tuple[str, ...], list[tuple[str, ...]]] = {
        ("How to fill in the Questions tab",): [(line.replace("`", '"'),) for line in INSTRUCTIONS],
        ("Function", "Result", "Source"): [(f.name, f.meaning, f.source) for f in functions],
        ("Input", "Meaning", "Unit"): [(p.name, p.meaning, p.unit) for p in parameters],
    }
    for heading, rows in tables.items():
        sheet.append(heading)
        for cell in sheet[sheet.max_row]:
            cell.font = _BOLD
        for row in (*rows, ()):
            sheet.append(row)
    for column, width in zip("ABC", (28, 95, 70), strict=True):
        sheet.column_dimensions[column].width = width
