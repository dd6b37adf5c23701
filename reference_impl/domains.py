"""What each argument may be, and the size past which it is refused."""

import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from reference_impl.precision import Number, Real, real

# Wide enough for every double, and narrow enough that exact arithmetic stays instant.
_MAX_DECIMAL_EXPONENT = 400
_MAX_BITS = 4000
_TOO_LONG = f"which takes more than {_MAX_DECIMAL_EXPONENT} digits to write out"
_NOT_FINITE = "which is not a finite number"


@dataclass(frozen=True)
class Domain:
    """A range of numbers. Reading an argument through it checks the argument."""

    description: str
    low: Fraction | int
    high: Fraction | int
    includes_low: bool = True
    whole: bool = False
    includes_high: bool = True

    def exact(self, name: str, value: Number) -> Fraction:
        """The argument as an exact fraction, or a ValueError that names it and this range."""
        try:
            number = _as_fraction(value)
        except _Unreadable as reason:
            raise ValueError(f"{name} must be {self.description}; got {_shown(value)}, {reason}") from None
        if not self._holds(number):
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
        below_high = number <= self.high if self.includes_high else number < self.high
        return above_low and below_high and (number.denominator == 1 or not self.whole)


class _Unreadable(Exception):
    """An argument that is no usable number, whatever the range. Its text ends the caller's message."""


def _as_fraction(value: Number) -> Fraction:
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif hasattr(value, "_mpf_"):
        number = _from_binary(*value._mpf_[:3])
    elif isinstance(value, float):
        number = _from_decimal(repr(float(value)))  # NumPy's own str() follows its print options
    elif isinstance(value, numbers.Real | str | Decimal) and not isinstance(value, bool):
        number = _from_decimal(str(value))
    else:
        raise _Unreadable(f"which is of type {type(value).__name__}")
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > _MAX_BITS:
        raise _Unreadable(_TOO_LONG)
    return number


def _from_binary(sign: int, mantissa: int, exponent: int) -> Fraction:
    if exponent and not mantissa:
        raise _Unreadable(_NOT_FINITE)
    if abs(exponent) > _MAX_BITS:
        raise _Unreadable(_TOO_LONG)
    return Fraction(-int(mantissa) if sign else int(mantissa)) * Fraction(2) ** exponent


def _from_decimal(text: str) -> Fraction:
    try:
        decimal = Decimal(text)
    except ArithmeticError:
        raise _Unreadable(_NOT_FINITE) from None
    if not decimal.is_finite():
        raise _Unreadable(_NOT_FINITE)
    if max(abs(decimal.adjusted()), len(text)) > _MAX_DECIMAL_EXPONENT:
        raise _Unreadable(_TOO_LONG)
    return Fraction(decimal)


def _shown(value: Number) -> str:
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except ValueError:  # Python will not print an integer of thousands of digits
        return "a number too long to show"
    return text if len(text) <= 40 else text[:37] + "..."


COUNT = Domain("a number from 0 to 1e9", 0, 10**9)
POSITIVE_COUNT = Domain("a number above 0, up to 1e9", 0, 10**9, includes_low=False)
WHOLE_COUNT = Domain("a whole number from 0 to 1e9", 0, 10**9, whole=True)
# These counts feed a root search, whose cost grows with the count.
SOLVED_COUNT = Domain("a number from 0 to 1e6", 0, 10**6)
SOLVED_WHOLE_COUNT = Domain("a whole number from 0 to 1e6", 0, 10**6, whole=True)
MEAN = Domain("a number from 0 to 1e6", 0, 10**6)
POSITIVE_MEAN = Domain("a number above 0, up to 1e6", 0, 10**6, includes_low=False)
RELATIVE_SD = Domain("a fraction from 0 to 2 (20% is 0.2)", 0, 2)
PROBABILITY = Domain(
    "a probability above 0 and below 1 (95% is 0.95)", 0, 1, includes_low=False, includes_high=False
)
NON_NEGATIVE = Domain("a number from 0 to 1e15", 0, 10**15)
POSITIVE = Domain("a number above 0, up to 1e15", 0, 10**15, includes_low=False)
SIGNED = Domain("a number from -1e15 to 1e15", -(10**15), 10**15)
LOW_PIVOT = Domain("a number below 0, down to -100", -100, 0, includes_high=False)
HIGH_PIVOT = Domain("a number above 0, up to 100", 0, 100, includes_low=False)
