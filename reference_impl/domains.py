"""What each argument may be, and the size past which it is refused."""

import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from reference_impl.precision import Number, Real, real

# Wide enough for every double, and narrow enough that exact arithmetic stays instant.
_MAX_DECIMAL_EXPONENT = 400
_MAX_BITS = 4000


@dataclass(frozen=True)
class Domain:
    """A range of numbers. Reading an argument through it checks the argument."""

    description: str
    low: Fraction | int
    high: Fraction | int
    includes_low: bool = True
    whole: bool = False

    def exact(self, name: str, value: Number) -> Fraction:
        """The argument as an exact fraction, or a ValueError that names it and this range."""
        number = _as_fraction(value)
        if number is None or not self._holds(number):
            raise ValueError(f"{name} must be {self.description}; got {_shown(value)}")
        return number

    def real(self, name: str, value: Number) -> Real:
        """The checked argument at working precision."""
        return real(self.exact(name, value))

    def integer(self, name: str, value: Number) -> int:
        """The checked argument of a whole-number domain."""
        return int(self.exact(name, value))

    def _holds(self, number: Fraction) -> bool:
        above_low = number >= self.low if self.includes_low else number > self.low
        return above_low and number <= self.high and (number.denominator == 1 or not self.whole)


def _as_fraction(value: Number) -> Fraction | None:
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        if (exponent and not mantissa) or abs(exponent) > _MAX_BITS:  # the first is inf or nan
            return None
        number = (-1) ** sign * int(mantissa) * Fraction(2) ** exponent
    elif isinstance(value, numbers.Real | str | Decimal):
        try:
            decimal = Decimal(str(value))
        except ArithmeticError:
            return None
        if not decimal.is_finite() or max(abs(decimal.adjusted()), len(str(value))) > _MAX_DECIMAL_EXPONENT:
            return None
        number = Fraction(decimal)
    else:
        return None
    return (
        number if max(number.numerator.bit_length(), number.denominator.bit_length()) <= _MAX_BITS else None
    )


def _shown(value: Number) -> str:
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except ValueError:  # Python will not print an integer of thousands of digits
        return "a number too long to show"
    return text if len(text) <= 40 else text[:37] + "..."


_SMALLEST_TAIL = Fraction(1, 10**320)

COUNT = Domain("a number from 0 to 1e9", 0, 10**9)
POSITIVE_COUNT = Domain("a number above 0, up to 1e9", 0, 10**9, includes_low=False)
WHOLE_COUNT = Domain("a whole number from 0 to 1e9", 0, 10**9, whole=True)
# These counts feed a root search, whose cost grows with the count.
SOLVED_COUNT = Domain("a number from 0 to 1e6", 0, 10**6)
SOLVED_WHOLE_COUNT = Domain("a whole number from 0 to 1e6", 0, 10**6, whole=True)
MEAN = Domain("a number from 0 to 1e6", 0, 10**6)
POSITIVE_MEAN = Domain("a number above 0, up to 1e6", 0, 10**6, includes_low=False)
RELATIVE_SD = Domain("a fraction from 0 to 2 (20% is 0.2)", 0, 2)
PROBABILITY = Domain("a probability above 0 and below 1 (95% is 0.95)", _SMALLEST_TAIL, 1 - _SMALLEST_TAIL)
NON_NEGATIVE = Domain("a number from 0 to 1e15", 0, 10**15)
POSITIVE = Domain("a number above 0, up to 1e15", 0, 10**15, includes_low=False)
SIGNED = Domain("a number from -1e15 to 1e15", -(10**15), 10**15)
LOW_PIVOT = Domain("a number below 0, down to -100", -100, -_SMALLEST_TAIL)
HIGH_PIVOT = Domain("a number above 0, up to 100", 0, 100, includes_low=False)
