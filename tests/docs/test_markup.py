"""Values from data stay text on a page, and numbers are rounded as a reader expects."""

import html
import re

import markdown
import pytest
from hypothesis import given
from hypothesis import strategies as st

from docs.builder import markup, pages

EXTENSIONS = ["attr_list", "md_in_html", "tables", "pymdownx.arithmatex", "pymdownx.superfences"]
PIECES = [*"<>&\"'\\`*_[](){}|$#!:", " ", "\n", "a", "<script>", "{: .x}", "&lt;", "__b__", "](x)"]
CELL = pages.environment().from_string("| h |\n|---|\n| x {{ text }} x |")


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_comes_out_of_a_table_cell_as_it_went_in(text):
    page = CELL.render(text=text)
    (cell,) = re.findall(r"<td>(.*?)</td>", markdown.markdown(page, extensions=EXTENSIONS), re.DOTALL)
    assert "<" not in cell
    assert html.unescape(cell).split() == f"x {text} x".split()


def test_a_code_block_is_not_ended_by_a_fence_inside_it():
    page = markdown.markdown(markup.fenced("a\n```\n<b>c</b>"), extensions=EXTENSIONS)
    assert page.count("<pre") == 1
    assert "<b>" not in page


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0, "0"),
        (0.1, "0.100"),
        (9.996, "10.0"),
        (-1.531, "−1.53"),
        (123456, "123,000"),
        (1.2345e-5, "0.0000123"),
    ],
)
def test_three_significant_figures(value, shown):
    assert markup.figures(value) == shown
