"""Leaders: the dots or underscores that lead the eye from a name to its value."""

from collections.abc import Iterator

from conformance.sheets.pdf.marks import Run

_DOTS = {".": 1, "·": 1, "_": 1, "․": 1, "・": 1, "‥": 2, "…": 3}
_FEWEST_DOTS = 4
_TOUCHING = 0.15  # ems
_Place = tuple[int, int]
"""The index of a run, and of a glyph within it."""


def without_leaders(runs: list[Run]) -> list[Run]:
    dropped = {place for leader in _leaders(runs) for place in leader}
    cleaned = list(runs)
    for order in {order for order, _ in dropped}:
        kept = [glyph for index, glyph in enumerate(runs[order].glyphs) if (order, index) not in dropped]
        cleaned[order] = runs[order]._replace(glyphs=kept)
    return cleaned


def _leaders(runs: list[Run]) -> Iterator[list[_Place]]:
    places: list[_Place] = []
    dots, end, level, is_apart = 0, 0.0, 0.0, False
    for order, run in enumerate(runs):
        for index, (text, left, right) in enumerate(run.glyphs):
            if text == " " or not (places or text in _DOTS):
                continue
            gap = abs(left - end) / run.size if abs(run.baseline - level) < 1 else 1
            if places and (text not in _DOTS or gap >= 1):
                is_decimal_point = is_apart and text.isdigit() and gap < _TOUCHING  # as in "..... .012"
                if dots >= _FEWEST_DOTS:
                    yield places[:-1] if is_decimal_point else places
                places, dots = [], 0
            if text in _DOTS:
                places.append((order, index))
                dots, end, level, is_apart = dots + _DOTS[text], right, run.baseline, gap > _TOUCHING
    if dots >= _FEWEST_DOTS:
        yield places
