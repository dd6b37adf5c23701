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
from conformance.common.files import replacing, write_text
from conformance.contract import FUNCTIONS, PARAMETERS, Returns
from conformance.golden.case import Case
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import procedure_text

Questions = Mapping[str, Sequence[Case]]
"""The cases to ask, by function."""

_FOR_PRINTED = (
    "Key each row's inputs into your system as a sample, and enter its reported result under `answer`.",
    "Copy the result as the client would see it, such as 0.024 or <0.003.",
    "Skip an input that your system does not take, such as an area. If it takes a flow and a time, "
    "use 1 L/min for as many minutes as there are litres, or any other pair that gives the volume. "
    "If it takes a blank in 100 fields only, halve a count in 200.",
)
_FOR_UNROUNDED = (
    "Put each row's inputs into your system, and enter its result under `answer`, with every digit it gives.",
    "Limits go under `lower` and `upper`. Enter true or false for a decision, inf for an unbounded limit, "
    "and error if the input is refused.",
    "Leave every row of a function empty if your system lacks it. Otherwise answer all of its rows.",
)

_BOLD = Font(name="Calibri", size=11, bold=True)
_TO_FILL_IN = PatternFill("solid", start_color="FFF6CC")
_WIDTHS = {layout.ID: 13, layout.FUNCTION: 26, layout.QUESTION: 62, layout.PROCEDURE: 28, layout.MARKER: 28}


def instructions(questions: Questions) -> list[str]:
    """How to fill in a sheet with these questions."""
    are_printed = [FUNCTIONS[name].returns is Returns.PRINTED for name in questions]
    if all(are_printed):
        return [*_FOR_PRINTED, "Answer every row. Change nothing else, and delete no row."]
    lines = list(_FOR_UNROUNDED)
    if any(are_printed):
        lines.append(
            "Enter a reported result or average as the client would see it, such as 0.024 or <0.003."
        )
    return [*lines, "Change nothing else, and delete no row."]


def write_csv(
    path: Path, questions: Questions, short: bool, decimal_comma: bool, procedure: Procedure | None = None
) -> None:
    """One header line and one line a case. A decimal comma comes with semicolons, as in Excel."""
    text = io.StringIO()
    writer = csv.DictWriter(text, _columns(questions, procedure), delimiter=";" if decimal_comma else ",")
    writer.writeheader()
    for row in _rows(questions, short, procedure):
        writer.writerow(
            {name: cell if name == layout.PROCEDURE else cell.replace(".", ",") for name, cell in row.items()}
            if decimal_comma
            else row
        )
    write_text(path, text.getvalue())


def write_xlsx(path: Path, questions: Questions, short: bool, procedure: Procedure | None = None) -> None:
    """The same table with the cells to fill in marked, and a second tab that explains it."""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Questions"
    columns = {name: number for number, name in enumerate(_columns(questions, procedure), 1)}
    for name, number in columns.items():
        sheet.cell(1, number, name).font = _BOLD
        if name not in _WIDTHS:  # a column of numbers
            sheet.cell(1, number).alignment = Alignment(horizontal="right")
        sheet.column_dimensions[get_column_letter(number)].width = _WIDTHS.get(name, max(16, len(name) + 2))
    wrapped = Alignment(wrap_text=True)
    for line, row in enumerate(_rows(questions, short, procedure), 2):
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
        if FUNCTIONS[row[layout.FUNCTION]].returns is Returns.PRINTED:
            sheet.cell(line, columns[layout.ANSWER]).number_format = "@"  # so that 0.010 stays as it is typed
    sheet.freeze_panes = "A2"
    _write_guide(book.create_sheet("Guide"), questions)
    with replacing(path) as scratch:
        book.save(scratch)


def _parameters(questions: Questions) -> list[str]:
    return list(dict.fromkeys(name for function in questions for name in FUNCTIONS[function].parameter_names))


def _columns(questions: Questions, procedure: Procedure | None) -> list[str]:
    # The marker comes last, where it also shows up a line that was cut short or shifted by a stray comma.
    is_printed = all(FUNCTIONS[name].returns is Returns.PRINTED for name in questions)
    answers = [layout.ANSWER] if is_printed else layout.ANSWER_COLUMNS
    last = [layout.PROCEDURE, layout.MARKER] if procedure else [layout.MARKER]
    return [layout.ID, layout.FUNCTION, layout.QUESTION, *answers, *_parameters(questions), *last]


def _rows(questions: Questions, short: bool, procedure: Procedure | None) -> list[dict[str, str]]:
    rows = []
    lines = filter(None, procedure_text(procedure).splitlines()) if procedure else ()
    written_for = {layout.PROCEDURE: layout.LINE_END.join(lines)} if procedure else {}
    for name, cases in questions.items():
        function = FUNCTIONS[name]
        marker = str(layout.short_marker(case.id for case in cases) if short else layout.full_marker(cases))
        rows += [
            {
                layout.ID: case.id,
                layout.FUNCTION: name,
                layout.QUESTION: layout.question_text(function, case),
                **dict(zip(function.parameter_names, case.inputs, strict=True)),
                **written_for,
                layout.MARKER: marker,
            }
            for case in cases
        ]
    return rows


def _format_showing_every_digit(text: str) -> str:
    """Saving as CSV keeps only the digits that a cell displays."""
    mantissa, scientific, _ = text.partition("e")
    decimals = -int(Decimal(mantissa).as_tuple().exponent)
    return f"{0:.{decimals}f}" + ("E+00" if scientific else "")


def _write_guide(sheet: Worksheet, questions: Questions) -> None:
    functions = [FUNCTIONS[name] for name in questions]
    parameters = [PARAMETERS[name] for name in _parameters(questions)]
    tables: dict[tuple[str, ...], list[tuple[str, ...]]] = {
        ("How to fill in the Questions tab",): [
            (line.replace("`", '"'),) for line in instructions(questions)
        ],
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
