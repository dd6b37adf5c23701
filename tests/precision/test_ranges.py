"""The table of Sr by range of count, against values worked by hand."""

import math

import pytest

LOG = """Sample,Analyst,Fibers,Fields,Recount Fibers,Recount Fields
1,AB,1,100,3,100
2,AB,8,100,12,100
3,AB,15,100,25,100
4,AB,20,100,21,100
5,CD,100,40,104,52
6,CD,4,100,6,100
"""


def table_of(found):
    return {
        (row["analyst"], row["fibers"]): (row["pairs"], row["sr"], row["predicted"])
        for row in found["sr_by_range"]
    }


def test_each_analyst_has_an_sr_for_each_range_beside_that_of_eq_1(report):
    found = report(LOG)
    table, s = table_of(found), found["s"]

    def row(pairs, squares, poisson):
        return pytest.approx((pairs, math.sqrt(squares / 2 / pairs), math.sqrt(poisson + s * s)), abs=2e-4)

    assert table["AB", "5 to 20"] == row(2, 0.4**2 + 0.5**2, (1 / 10 + 1 / 20) / 2)
    assert table["AB", "over 20 to 50"] == row(1, (1 / 20.5) ** 2, 1 / 20.5)
    assert table["AB", "over 50"] == (0, None, None)
    assert table["CD", "over 50"] == row(1, (0.5 / 2.25) ** 2, 92 / 204 * (1 / 40 + 1 / 52) / 2)
    assert table[None, "5 to 20"] == row(3, 0.4**2 + 0.5**2 + 0.4**2, (1 / 10 + 1 / 20 + 1 / 5) / 3)


def test_counts_of_the_same_fields_have_no_poisson_part(report):
    found = report("Count 1,Count 2\n8,12\n24,36\n48,72\n", "--same-fields")
    assert set(table_of(found).values()) == {(1, 0.2828, 0.2828)}  # 0.4/√2


@pytest.mark.parametrize("form", ["text", "html"])
def test_the_reports_show_the_table(command, form):
    _, printed = command(LOG, f"--format={form}")
    cells = printed.replace("</td><td>", " ").split()
    assert "AB own recounts 5 to 20 2 0.320" in " ".join(cells).replace("<tr><td>", "")


def test_a_log_of_very_low_counts_says_why_it_has_no_table(command):
    assert "No slide has a mean count of 5" in command("Count 1,Count 2\n1,2\n0,3\n4,2\n")[1]
