"""Numbers exactly as their sources print them, loaded from `data/published`."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from pathlib import Path
from typing import Any

from conformance.common.files import DATA_DIR
from conformance.errors import TableError
from reference_impl.standards import STANDARDS

PUBLISHED_DIR = DATA_DIR / "published"
PAPER_FILE = "paper.toml"
STANDARD_FILES = tuple(f"{name}.toml" for name in STANDARDS if (PUBLISHED_DIR / f"{name}.toml").is_file())
"""A standard that prints numbers has a file named after its id."""
EVIDENCE_GRADES = ("read", "quoted", "unconfirmed")
MEASURED = "measured"
"""The quantity of a number that was observed, so that no formula gives it."""

_REMEDY = "Reinstall fibercheck, or in a checkout run `git restore data/published`."
# Our own context, so that the caller's decimal precision can't change a verdict.
_DECIMALS = Context(prec=400, rounding=ROUND_HALF_UP)


@dataclass(frozen=True)
class Source:
    """A document that prints numbers."""

    name: str
    citation: str
    standard: str = ""
    """The standard's id. Empty for the paper."""


@dataclass(frozen=True)
class PublishedNumber:
    """One number of a source, and the inputs that it should follow from."""

    id: str
    source: Source
    place: str
    label: str
    printed: str
    step: Decimal
    """The unit of the last significant digit."""
    unit: str
    evidence: str | None
    """How sure we are of a standard's text; None for the paper."""
    quantity: str
    given: Mapping[str, str]
    note: str

    @property
    def value(self) -> Decimal:
        """The printed text as a number."""
        return _number(self.printed)

    def rounded(self, value: float) -> Decimal:
        """A finite value, rounded half up to this number's last significant digit."""
        steps = _DECIMALS.divide(Decimal(str(value)), self.step)
        return _DECIMALS.multiply(_DECIMALS.quantize(steps, Decimal(1)), self.step)

    def agrees_with(self, value: float) -> bool:
        """Whether a value would be printed with the same digits."""
        return Decimal(str(value)).is_finite() and self.rounded(value) == self.value


PrintedNumber = PublishedNumber  # its released name


def printed_numbers(directory: Path = PUBLISHED_DIR) -> dict[str, PublishedNumber]:
    """Every published number by its id: the paper's, then the standards'."""
    numbers: dict[str, PublishedNumber] = {}
    for name in (PAPER_FILE, *STANDARD_FILES):
        path = directory / name
        try:
            document = tomllib.loads(path.read_text(encoding="utf-8"))
            for number in _numbers_of(document, "" if name == PAPER_FILE else path.stem):
                if numbers.setdefault(number.id, number) is not number:
                    raise ValueError(f"the id {number.id} is used twice")
        except OSError as error:
            raise TableError(f"The data file {path} can't be read: {error.strerror}. {_REMEDY}") from None
        except KeyError as error:
            raise TableError(f"The data file {path} lacks the key {error}. {_REMEDY}") from None
        except (ValueError, TypeError) as error:
            raise TableError(f"The data file {path} is damaged: {error}. {_REMEDY}") from None
    return numbers


def _numbers_of(document: dict[str, Any], standard: str) -> Iterator[PublishedNumber]:
    source = Source(**document["source"], standard=standard)
    for group in document["group"]:
        for own in group["numbers"]:
            entry = group | own
            if standard and entry["evidence"] not in EVIDENCE_GRADES:
                raise ValueError(f"the evidence of {entry['id']} is none of {', '.join(EVIDENCE_GRADES)}")
            last_digit = Decimal((0, (1,), int(_number(entry["printed"]).as_tuple().exponent)))
            yield PublishedNumber(
                id=entry["id"],
                source=source,
                place=entry["place"],
                label=entry["label"],
                printed=entry["printed"],
                step=_number(entry["step"]) if "step" in entry else last_digit,
                unit=entry.get("unit", ""),
                evidence=entry.get("evidence"),
                quantity=entry["quantity"],
                given=group.get("given", {}) | own.get("given", {}),
                note=entry.get("note", ""),
            )


def _number(text: str) -> Decimal:
    try:
        return Decimal(text.replace(",", ""))
    except (AttributeError, ArithmeticError):
        raise ValueError(f"{text!r} is not a number written as text") from None
