"""From the bytes of a text file to its characters."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from conformance.sheets.cells import SheetError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_LATIN = {"cp1252": "Windows-1252", "cp1250": "Windows-1250", "cp1254": "Windows-1254"}
_OTHER_SCRIPTS = {
    "cp1251": "Windows-1251",
    "cp1253": "Windows-1253",
    "cp932": "Shift JIS",
    "cp949": "Windows-949",
    "gb18030": "GB18030",
    "big5hkscs": "Big5",
}
_CELL = re.compile(rb"[^\t\r\n,;]+")  # no code page has these separators inside a character
_MOST_CELLS = 2_000
_LONGEST_SAMPLE = 100_000
_RUN_OF_HIGH_BYTES = re.compile(rb"[\x80-\xff]{3}")
# Too few of these turn up for statistics to go by. Inside a word, "³" is the Polish "ł".
_WESTERN = re.compile(r"[\x00-\x7f\xa0µ°±×÷·½¼§©®€–—‘’“”…ØäöüÄÖÜßéÉ]|[²³£](?![a-zA-Zó])")


def decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = encoding or marked_encoding(content)
    if encoding is None:
        with suppress(UnicodeDecodeError):
            return content.decode("utf-8"), "UTF-8"
        guess = _guess(content)
        return content.decode(guess, "replace"), f"{(_LATIN | _OTHER_SCRIPTS)[guess]} (guessed)"
    try:
        return content.decode(encoding), encoding
    except LookupError:
        raise SheetError(f"{encoding!r} is not a known encoding. Try utf-8, cp1252 or utf-16") from None
    except UnicodeError:
        raise SheetError(f"it is not valid {encoding} text. Save it again as CSV UTF-8 or xlsx") from None


def _guess(content: bytes) -> str:
    """The likeliest of Windows' code pages. They agree on digits, so only words and symbols are at stake."""
    lines = (line for line in content.splitlines() if not line.isascii())
    cells = (cell[0] for line in lines for cell in _CELL.finditer(line) if not cell[0].isascii())
    sample = b" ".join(dict.fromkeys(islice(cells, _MOST_CELLS)))[:_LONGEST_SAMPLE]
    # A word of another script takes several bytes in a row that are not ASCII. Accents seldom do.
    may_be_other_script = _RUN_OF_HIGH_BYTES.search(sample)
    if not may_be_other_script and not _WESTERN.sub("", sample.decode("cp1252", "replace")):
        return "cp1252"
    import chardet  # late, since it is slow to load

    choices = _LATIN | _OTHER_SCRIPTS if may_be_other_script else _LATIN
    found = chardet.detect(sample, include_encodings=choices, compat_names=False)["encoding"]
    return found if found in choices else "cp1252"


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark or the pattern of zero bytes shows, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    # In UTF-16, every other byte of a digit or a Latin letter is zero.
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    return None
