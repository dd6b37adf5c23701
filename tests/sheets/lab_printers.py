"""Five programs that print the lab reports, each with a letterhead, a page footer and its own habits."""

import html
import math
import textwrap
from dataclasses import dataclass
from itertools import accumulate, pairwise

import openpyxl
from fpdf import FPDF
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont

from tests.sheets.lab_reports import Table
from tests.sheets.printers import by_chromium, by_libreoffice

LETTERHEAD = ["Example Laboratory Ltd", "12 Sample Road, Exampleton  Tel 555 0100"]
SIZE = 8
_ALIGN = {"l": "left", "c": "center", "r": "right"}


@dataclass(frozen=True)
class Look:
    rules: str
    """One of "grid", "rows", "columns" (with boxes around the headings) and "none"."""
    valign: str
    centred_headings: bool = True
    repeat_headings: bool = True
    watermark: bool = False

    def align(self, table, top, left, across):
        is_centred = self.centred_headings if top < table.heading_lines else False
        return "center" if is_centred or (across > 1 and left) else _ALIGN[table.aligns[left]]

    def sides(self, table, top, down):
        """Which of a cell's left, right, top and bottom are ruled."""
        if not table.heading_lines:
            return "LRTB" * (self.rules == "grid")
        if self.rules == "columns":
            is_heading = top < table.heading_lines
            return "LRTB" if is_heading else "LRB" if top + down == len(table.grid) else "LR"
        return {"grid": "LRTB", "rows": "TB", "none": ""}[self.rules]


def _is_turned(table, top, left):
    return table.turned_headings and top == 0 and left > 1


def _script(blocks):
    return next(
        (name for name, first in (("korean", "가"), ("japanese", "あ")) if blocks[0][0] >= first), None
    )


def by_reportlab(folder, reports):
    for name, (blocks, look) in reports.items():
        _by_reportlab(folder / f"{name}.pdf", blocks, look)


class _Turned(platypus.Flowable):
    def __init__(self, text):
        super().__init__()
        self.lines = text.split("\n")
        self.width, self.height = 10 * len(self.lines), 65

    def draw(self):
        self.canv.rotate(90)
        self.canv.setFont("Helvetica", SIZE)
        for number, line in enumerate(self.lines):
            self.canv.drawString(0, -8 - 10 * number, line)


def _by_reportlab(path, blocks, look):
    font = {"korean": "HYSMyeongJo-Medium", "japanese": "HeiseiMin-W3", None: "Helvetica"}[_script(blocks)]
    if _script(blocks):
        pdfmetrics.registerFont(UnicodeCIDFont(font))

    def paragraph(text, align="left", size=SIZE):
        style = ParagraphStyle("", fontName=font, fontSize=size, leading=1.2 * size)
        style.alignment = list(_ALIGN.values()).index(align)
        return platypus.Paragraph(html.escape(text).replace("\n", "<br/>"), style)

    def drawn(table):
        cells = [[""] * len(table.widths) for _ in table.grid]
        looks = [(f"{side}PADDING", (0, 0), (-1, -1), 3) for side in ("LEFT", "RIGHT")]
        looks += [("VALIGN", (0, 0), (-1, -1), look.valign.upper()), ("ALIGN", (0, 0), (-1, -1), "CENTER")]
        for top, left, down, across, text in table.cells():
            is_turned = _is_turned(table, top, left)
            cells[top][left] = (
                _Turned(text) if is_turned else paragraph(text, look.align(table, top, left, across))
            )
            right, bottom = left + across - 1, top + down - 1
            looks += [("SPAN", (left, top), (right, bottom))] * (down * across > 1)
            lines = {
                "L": ("LINEBEFORE", (left, top), (left, bottom)),
                "R": ("LINEAFTER", (right, top), (right, bottom)),
                "T": ("LINEABOVE", (left, top), (right, top)),
                "B": ("LINEBELOW", (left, bottom), (right, bottom)),
            }
            looks += [(*lines[side], 0.5, "black") for side in look.sides(table, top, down)]
        repeated = table.heading_lines * look.repeat_headings
        return platypus.Table(cells, table.widths, style=looks, repeatRows=repeated, hAlign="LEFT")

    def furniture(canvas, document):
        canvas.saveState()
        canvas.setFont("Helvetica", 9)
        canvas.drawString(45, 805, LETTERHEAD[0])
        canvas.drawRightString(550, 805, LETTERHEAD[1])
        canvas.drawCentredString(300, 25, f"Page {document.page}")
        if look.watermark:
            canvas.setFont("Helvetica", 24)
            canvas.setFillGray(0.85)
            canvas.drawString(130, 620, "DRAFT COPY 2 OF 3")
        canvas.restoreState()

    story = []
    for block in blocks:
        size = 13 if block is blocks[0] else SIZE
        story += [
            drawn(block) if isinstance(block, Table) else paragraph(block, size=size),
            platypus.Spacer(0, 8),
        ]
    platypus.SimpleDocTemplate(str(path), leftMargin=40, rightMargin=40).build(story, furniture, furniture)


def by_fpdf(folder, reports):
    for name, (blocks, look) in reports.items():
        if not _script(blocks) and not any(
            isinstance(each, Table) and each.turned_headings for each in blocks
        ):
            _by_fpdf(folder / f"{name}.pdf", blocks, look)


def _by_fpdf(path, blocks, look):
    class Report(FPDF):
        def header(self):
            self.cell(250, 20, LETTERHEAD[0])
            self.cell(0, 20, LETTERHEAD[1], align="R", new_x="LMARGIN", new_y="NEXT")

        def footer(self):
            self.set_y(-40)
            self.cell(0, 20, f"Page {self.page_no()}", align="C")

    pdf = Report(unit="pt")
    pdf.set_font("Times", size=SIZE + 1)
    pdf.add_page()
    for block in blocks:
        if isinstance(block, Table):
            settings = {
                "col_widths": block.widths,
                "width": sum(block.widths),
                "align": "L",
                "padding": (2, 2),
            }
            settings |= {
                "num_heading_rows": block.heading_lines,
                "repeat_headings": int(look.repeat_headings),
            }
            settings |= {"first_row_as_headings": block.heading_lines > 0, "v_align": look.valign.upper()}
            with pdf.table(line_height=11, **settings) as table:
                rows = [table.row() for _ in block.grid]
                for top, left, down, across, text in block.cells():
                    sides = sum(2 ** "LRTB".index(side) for side in look.sides(block, top, down))
                    align = look.align(block, top, left, across).upper()
                    rows[top].cell(text, align, rowspan=down, colspan=across, border=sides)
        else:
            pdf.multi_cell(0, 12, block, new_x="LMARGIN", new_y="NEXT")
        pdf.ln(8)
    pdf.output(str(path))


def _web_page(blocks, look):
    def drawn(table):
        rows = [""] * len(table.grid)
        for top, left, down, across, text in table.cells():
            names = {"L": "left", "R": "right", "T": "top", "B": "bottom"}
            style = "".join(f"border-{names[side]}: 1px solid gray;" for side in look.sides(table, top, down))
            text = html.escape(text).replace("\n", "<br>")
            if _is_turned(table, top, left):
                text = f'<div style="writing-mode: vertical-rl; rotate: 180deg; margin: auto">{text}</div>'
            style += f"text-align: {look.align(table, top, left, across)}; vertical-align: {look.valign}"
            rows[top] += f'<td rowspan={down} colspan={across} style="{style}">{text}'
        repeated = table.heading_lines * look.repeat_headings
        head, body = ("".join(f"<tr>{row}" for row in part) for part in (rows[:repeated], rows[repeated:]))
        columns = "".join(f'<col style="width: {width}pt">' for width in table.widths)
        return f'<table style="width: {sum(table.widths)}pt">{columns}<thead>{head}<tbody>{body}</table>'

    body = "".join(drawn(each) if isinstance(each, Table) else f"<p>{each}</p>" for each in blocks[1:])
    mark = '<div style="position: fixed; top: 130pt; left: 60pt; font-size: 26pt; opacity: .2">DRAFT 2</div>'
    return f"""<!doctype html><meta charset=utf-8><style>@page {{ size: A4; margin: 18mm 14mm }}
        body {{ font: {SIZE}pt/1.35 'Liberation Sans', sans-serif }} tr {{ break-inside: avoid }}
        table {{ border-collapse: collapse; table-layout: fixed; margin: 8pt 0 }} td {{ padding: 2pt }}
        thead {{ background: #234; color: white; print-color-adjust: exact }}</style>
        <p><span style="float: right">{LETTERHEAD[1]}</span>{LETTERHEAD[0]}<h2>{blocks[0]}</h2>
        {body}{mark * look.watermark}"""


def by_browser(folder, reports):
    by_chromium(folder, {name: _web_page(*report) for name, report in reports.items()})


def by_writer(folder, reports):
    for name, report in reports.items():
        (folder / f"{name}.fodt").write_text(_text_document(*report), encoding="utf-8")
    by_libreoffice(folder, [folder / f"{name}.fodt" for name in reports])


def _text_document(blocks, look):
    styles = {}

    def style(family, properties):
        name = styles.setdefault((family, properties), f"s{len(styles)}")
        return f'{"text" if family == "paragraph" else "table"}:style-name="{name}"'

    def paragraph(text, align="left"):
        own = f'<style:paragraph-properties fo:text-align="{align}"/>'
        own += f'<style:text-properties fo:font-size="{SIZE + 1}pt" style:font-size-asian="{SIZE}pt"/>'
        return "".join(
            f"<text:p {style('paragraph', own)}>{html.escape(line)}</text:p>" for line in text.split("\n")
        )

    def drawn(table):
        cells = [["<table:covered-table-cell/>"] * len(table.widths) for _ in table.grid]
        for top, left, down, across, text in table.cells():
            names = {"L": "left", "R": "right", "T": "top", "B": "bottom"}
            own = " ".join(
                f'fo:border-{names[side]}="0.5pt solid #000000"' for side in look.sides(table, top, down)
            )
            own += ' style:writing-mode="bt-lr"' * _is_turned(table, top, left)
            own = (
                f'<style:table-cell-properties fo:padding="2pt" style:vertical-align="{look.valign}" {own}/>'
            )
            spans = f'table:number-rows-spanned="{down}" table:number-columns-spanned="{across}"'
            content = paragraph(text, look.align(table, top, left, across))
            cells[top][left] = (
                f"<table:table-cell {style('table-cell', own)} {spans}>{content}</table:table-cell>"
            )
        rows = []
        for top, row in enumerate(cells):
            height = 70 * _is_turned(table, top, 2)
            own = f'<style:table-row-properties fo:keep-together="always" style:min-row-height="{height}pt"/>'
            rows.append(f"<table:table-row {style('table-row', own)}>{''.join(row)}</table:table-row>")
        if repeated := table.heading_lines * look.repeat_headings:
            rows[:repeated] = ["<table:table-header-rows>", *rows[:repeated], "</table:table-header-rows>"]
        widths = (f'<style:table-column-properties style:column-width="{each}pt"/>' for each in table.widths)
        columns = "".join(f"<table:table-column {style('table-column', each)}/>" for each in widths)
        own = f'<style:table-properties style:width="{sum(table.widths)}pt" table:align="left"'
        own += ' table:border-model="collapsing"/>'
        return f"<table:table {style('table', own)}>{columns}{''.join(rows)}</table:table>{paragraph('')}"

    body = "".join(
        drawn(each) if isinstance(each, Table) else paragraph(each) for each in [*LETTERHEAD, *blocks]
    )
    spaces = {name: name for name in ("office", "style", "table", "text")} | {"fo": "xsl-fo-compatible"}
    declared = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{part}:1.0"' for name, part in spaces.items()
    )
    listed = "".join(
        f'<style:style style:name="{name}" style:family="{family}">{own}</style:style>'
        for (family, own), name in styles.items()
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
        <office:document {declared} office:mimetype="application/vnd.oasis.opendocument.text">
        <office:automatic-styles>{listed}</office:automatic-styles>
        <office:body><office:text>{body}</office:text></office:body></office:document>"""


def by_calc(folder, reports):
    by_libreoffice(folder, [_workbook(folder / f"{name}.xlsx", *report) for name, report in reports.items()])


def _workbook(path, blocks, look):
    """The tables share the sheet's columns, so a cell is merged over as many as its width takes."""
    book = openpyxl.Workbook()
    sheet, line = book.active, 1
    walls = sorted(
        {0, *(wall for each in blocks if isinstance(each, Table) for wall in accumulate(each.widths))}
    )
    for column, (left, right) in enumerate(pairwise(walls), 1):
        sheet.column_dimensions[get_column_letter(column)].width = (right - left) / 5.3
    for block in blocks:
        table = block if isinstance(block, Table) else Table((walls[-1],), "l", 0, block)
        starts = [walls.index(wall) + 1 for wall in (0, *accumulate(table.widths))]
        heights = [1] * len(table.grid)
        for top, left, down, across, text in table.cells():
            cell = sheet.cell(line + top, starts[left], text or None)
            turn = 90 * _is_turned(table, top, left)
            valign = look.valign.replace("middle", "center")
            cell.alignment = Alignment(look.align(table, top, left, across), valign, turn, wrap_text=True)
            cell.font = Font("Liberation Sans", SIZE)
            sides = look.sides(table, top, down) if table is block else ""
            cell.border = Border(*(Side("thin" if side in sides else None) for side in "LRTB"))
            if down > 1 or starts[left + across] > starts[left] + 1:
                sheet.merge_cells(
                    None, line + top, starts[left], line + top + down - 1, starts[left + across] - 1
                )
            room = sum(table.widths[left : left + across]) / (8 if _script(blocks) else 4.2)
            lines = sum(len(textwrap.wrap(each, int(room))) for each in text.split("\n"))
            heights[top] = max(heights[top], 6 if turn else math.ceil(lines / down))
        for top, lines in enumerate(heights):
            sheet.row_dimensions[line + top].height = 3 + (12 if _script(blocks) else 10) * lines
        if len(table.grid) > 30 and look.repeat_headings:
            sheet.print_title_rows = f"{line}:{line + table.heading_lines - 1}"
        line += len(table.grid) + 1
    sheet.page_margins.left = sheet.page_margins.right = 0.3
    sheet.oddHeader.left.text, sheet.oddHeader.right.text = LETTERHEAD
    sheet.oddFooter.center.text = "Page &P"
    book.save(path)
    return path
