"""Numbers that stay exact rationals for as long as they can, and otherwise become rigorous balls."""

from fractions import Fraction
from typing import TypeAlias

from flint import arb, fmpq

Number: TypeAlias = fmpq | arb

ZERO, HALF, ONE = fmpq(0), fmpq(1, 2), fmpq(1)


class Unproved(Exception):
    """The stored value is wrong, or can't be shown to be right."""


class TooWide(Unproved):
    """A ball lies on both sides of a boundary. More precision may decide it."""


def rational(text: str) -> fmpq:
    """The exact value of a decimal."""
    return fmpq(*Fraction(text).as_integer_ratio())


def sign(value: Number) -> int:
    """The proved sign. A comparison of balls is true only if it holds for every point in them."""
    if value > 0:
        return 1
    if value < 0:
        return -1
    if value == 0:
        return 0
    raise TooWide(f"the ball {value} is too wide to have a sign")


def floor(value: Number) -> int:
    """The proved integer part."""
    whole = value.floor() if isinstance(value, fmpq) else value.floor().unique_fmpz()
    if whole is None:
        raise TooWide(f"the ball {value} is too wide to have an integer part")
    return int(whole)


def sqrt(value: Number) -> Number:
    """The square root, exact for a rational square."""
    if isinstance(value, fmpq) and value.p.is_square() and value.q.is_square():
        return fmpq(value.p.isqrt(), value.q.isqrt())
    return arb(value).sqrt()


def times(left: Number, right: Number) -> Number:
    """A product that is rational if a factor is exactly 0, so that a sum with it can still be exact."""
    return ZERO if left == 0 or right == 0 else left * right


def normal_quantile(level: fmpq) -> Number:
    """z at this level, from the nearer tail so that no digits cancel."""
    if level == HALF:
        return ZERO
    if level > HALF:
        return -normal_quantile(1 - level)
    return -arb(2).sqrt() * arb(2 * level).erfcinv()
