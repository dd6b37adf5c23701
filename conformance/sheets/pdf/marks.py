"""What is drawn on a page: runs of text, ruled lines and patches of colour."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from conformance.sheets.pdf.geometry import Box

Colour = tuple[float, ...] | None
"""Red, green and blue from 0 to 1; None if it is not known."""
BLACK, WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)


def look_alike(one: Colour, other: Colour) -> bool:
    return one is not None and other is not None and math.dist(one, other) < 0.04


class Run(NamedTuple):
    """The text of one instruction, placed as if the page were turned so that it reads from left to right."""

    glyphs: list[tuple[str, float, float]]
    """Each one's text, left edge and right edge."""
    baseline: float
    size: float
    turn: int | None
    """The right angles by which the page must be turned; None for slanting text."""
    clip: Box
    colour: Colour = None
    text_object: int = 0
    is_faint: bool = False
    """Whether it is pale or see-through, as a watermark is."""
    doubt: str = ""


class Patch(NamedTuple):
    """A filled box or a picture."""

    box: Box
    runs_before: int
    is_opaque: bool
    colour: Colour = None
    is_picture: bool = False


@dataclass
class Drawing:
    paper: Box
    runs: list[Run] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    patches: list[Patch] = field(default_factory=list)
    characters: int = 0
    curves: int = 0
