"""Right workbooks are damaged as upkeep damages them, and no damage that can alter a result gets a pass.

Whether it can is found without the judge: both workbooks are filled in for several days, and IronCalc
calculates them from their files. Set FIBERCHECK_DAMAGES to try more of each kind than a few.
"""

import os
import random
import re

import ironcalc
import pytest
from openpyxl.formula.tokenizer import Token, Tokenizer
from openpyxl.formula.translate import Translator

from conformance.api import judge
from tests.candidates import busy_workbooks as books

DAMAGES = int(os.environ.get("FIBERCHECK_DAMAGES", "4"))
DAYS = range(12)
ROW = re.compile(r"(?<=[A-Z$])\d+(?=:|$)")


def formulas_in(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def moved(reference, steps):
    rows = iter(steps)
    return ROW.sub(lambda row: str(max(1, int(row[0]) + next(rows))), reference)


def changed_references(book, steps, only_ranges):
    """Each reference changed in one cell, and in a cell and its copies below; and each name changed."""
    for cell in formulas_in(book):
        tokens = Tokenizer(cell.value).items
        for place, token in enumerate(tokens):
            if (
                token.subtype == Token.RANGE
                and ROW.search(token.value)
                and (":" in token.value or not only_ranges)
            ):
                for step in steps:
                    if step == (0, -1) and re.search(
                        rf"(SUM|AVERAGE)IF\(.*,{re.escape(token.value)}\)", cell.value
                    ):
                        continue  # Excel takes as many values as there are keys, which IronCalc does not
                    texts = [each.value for each in tokens]
                    texts[place] = moved(token.value, step)
                    yield cell.parent.title, cell.coordinate, "=" + "".join(texts), False
                    yield cell.parent.title, cell.coordinate, "=" + "".join(texts), True
    for name, entry in book.defined_names.items():
        if ":" in entry.attr_text or not only_ranges:
            yield from ((None, name, moved(entry.attr_text, step), False) for step in steps)


def shortened(book, values):
    return changed_references(book, [(0, -1), (1, 0)], only_ranges=True)


def slid(book, values):
    return changed_references(book, [(1, 1), (-1, -1)], only_ranges=False)


def typed_over(book, values):
    for cell in formulas_in(book):
        value = values.get_cell_value(book.index(cell.parent), cell.row, cell.column)
        yield cell.parent.title, cell.coordinate, 0.02 if value == "" else value, False


def damaged(book, sheet, place, content, is_copied):
    if sheet is None:
        book.defined_names[place].attr_text = content
        return book
    cell = book[sheet][place]
    before, cell.value = cell.value, content
    for other in book[sheet][cell.column_letter][cell.row :] if is_copied else ():
        if other.value == Translator(before, place).translate_formula(other.coordinate):
            other.value = Translator(content, place).translate_formula(other.coordinate)
    return book


def calculated(book, path):
    book.save(path)
    values = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    values.evaluate()
    return values


def seen(book, build, path):
    values = calculated(book, path)
    cells = (cell for sheet, area in books.BUSY[build].items() for (cell,) in book[sheet][area])
    shown = (
        values.get_formatted_cell_value(book.index(cell.parent), cell.row, cell.column) for cell in cells
    )
    return list(shown)


def can_alter_a_result(build, damage, path):
    for day in DAYS:
        right = seen(books.on_another_day(build(), day), build, path)
        wrong = seen(damaged(books.on_another_day(build(), day), *damage), build, path)
        # What a blank's row or an unused one shows is no result.
        if any(own != other and re.search(r"[1-9]", own) for own, other in zip(right, wrong, strict=True)):
            return True
    return False


@pytest.mark.parametrize("build", books.BUSY, ids=lambda build: build.__name__)
def test_the_undamaged_workbook_passes(tmp_path, build):
    build().save(tmp_path / "lab.xlsx")
    report = judge(tmp_path / "lab.xlsx")
    assert report["verdict"] == "pass", report["reasons"]
    assert report["candidate"]["engine"].startswith("IronCalc")


@pytest.mark.parametrize("kind", [shortened, slid, typed_over], ids=lambda kind: kind.__name__)
@pytest.mark.parametrize("build", books.BUSY, ids=lambda build: build.__name__)
def test_no_damage_that_can_alter_a_result_passes(tmp_path, build, kind):
    path = tmp_path / "lab.xlsx"
    damages = list(kind(build(), calculated(build(), path)))
    passed, failed = [], 0
    for damage in random.Random(7400).sample(damages, min(DAMAGES, len(damages))):
        damaged(build(), *damage).save(path)
        verdict = judge(path)["verdict"]
        failed += verdict == "fail"
        if verdict == "pass" and can_alter_a_result(build, damage, path):
            passed.append(damage)
    assert passed == []
    assert failed
