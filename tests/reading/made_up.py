"""Four right samples. Each result is fibers/fields × 385/(0.00785 × 1000 × litres)."""

ROWS = ["X-1,900,26,100,0.0142", "X-2,750,41,100,0.0268", "X-3,1100,18,100,0.0080", "X-4,400,101,64,0.193"]
CLEAR, UNKNOWN = "Sample,Volume (L),Fibers,Fields,Fibers/cc", "Проба,Объём,Волокна,Поля,Итог"


def with_results(*results, rows=ROWS):
    return [f"{row.rpartition(',')[0]},{result}" for row, result in zip(rows, results, strict=False)]


def said(report):
    return " ".join(each["message"] for part in (report, *report["rows"]) for each in part["findings"])


LETTERS = {"agrees": "a", "disagrees": "D", "blank": "b", "not_checked": "-"}


def statuses(report):
    return "".join(LETTERS[row["status"]] for row in report["rows"])
