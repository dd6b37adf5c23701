"""What makes a long sheet quick must change no result."""

import random

import pytest

from conformance.audit.checks import other_formulas as formulas
from conformance.audit.checks import printed_limits
from conformance.audit.checks.rough_limits import rough_limits
from conformance.audit.run import audit_file
from conformance.audit.settings import ReadingOptions
from conformance.lab.settings import Settings
from tests.audit.personal_samples import write_personal_year


def rows_of(path):
    return audit_file(path, Settings(), ReadingOptions()).rows


@pytest.mark.parametrize("s", [0.05, 0.45, 0.6])
def test_rough_limits_hold_the_exact_ones(s):
    # They are furthest off half-way between two of the counts that they rest on.
    for formula in formulas.other_formulas(s, s):
        for count in (0, 0.2, 0.7, 1.9, 2, 2.8, 5.7, 11.3, 45, 181):
            exact = formula.limits_of(count)
            for limit, (least, most) in zip(exact, rough_limits(formula.limits_of, count), strict=True):
                assert least <= limit <= most, (formula.name, count)


def test_personal_samples_give_exactly_the_planted_mistakes(tmp_path):
    wrong = write_personal_year(tmp_path / "year.csv", 400, wrong_share=0.5)
    assert wrong == {row.record.sample for row in rows_of(tmp_path / "year.csv") if row.status == "disagrees"}


def test_ruling_formulas_out_by_rough_limits_changes_no_result(tmp_path, monkeypatch):
    path, rng = tmp_path / "year.csv", random.Random(5)
    write_personal_year(path, 300, wrong_share=0.3)
    lines = path.read_text(encoding="utf-8").splitlines()
    for index in rng.sample(range(1, len(lines)), 150):
        cells, column = lines[index].split(","), rng.choice([4, 5, 7, 12, 14, 15])
        cells[column] = rng.choice([cells[column].lstrip("0<"), cells[column][:-1], "", "0", "ND"])
        lines[index] = ",".join(cells)
    path.write_text("\n".join(lines), encoding="utf-8")

    def outcomes():
        return [(row.status, row.volume, row.minutes, row.findings) for row in rows_of(path)]

    quick = outcomes()
    cheap = {
        place for place, each in enumerate(formulas.other_formulas(None, 0.45)) if "DGUV" not in each.name
    }
    monkeypatch.setattr(
        printed_limits, "formulas_near", lambda *given: cheap | formulas.formulas_near(*given)
    )
    assert quick == outcomes()
