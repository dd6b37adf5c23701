"""The characters and widths of a font's codes (ISO 32000, chapter 9).

pypdf's text extraction gives neither each glyph's place nor what is clipped. It is asked only what a glyph's
name means.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, Generic, TypeVar

from pypdf import PageObject
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject, StreamObject

from conformance.sheets.pdf.streams import entry

UNKNOWN = "\ufffd"
"""Stands for a glyph whose character the file does not give."""

# A part of a standard East Asian encoding's name, and Python's name for it.
_CODECS = {
    "UCS2": "utf-16-be",
    "UTF16": "utf-16-be",
    "RKSJ": "cp932",
    "GB": "gb18030",
    "B5": "cp950",
    "KSC": "cp949",
}
_MAP_SECTION = re.compile(rb"begin(bfchar|bfrange)([^n]*)")  # up to the "n" of its "end"
_HEX = rb"<([0-9A-Fa-f]+)>"
_MAP_ENTRIES = {
    b"bfchar": re.compile(_HEX + rb"()<([0-9A-Fa-f]*)>()"),
    b"bfrange": re.compile(_HEX + _HEX + rb"(?:" + _HEX + rb"|\[([^\[\]]*)\])"),
}
_Value = TypeVar("_Value")


class _ByCode(Generic[_Value]):
    """Values that are given for ranges of codes."""

    def __init__(self, ranges: Iterable[tuple[int, int, _Value]]) -> None:
        listed = list(ranges)
        self._single = {first: value for first, last, value in listed if first == last}
        self._longer = [each for each in reversed(listed) if each[0] < each[1]]

    def find(self, code: int) -> tuple[_Value, int] | None:
        """The value for a code's range, and how far into that range the code lies."""
        if code in self._single:
            return self._single[code], 0
        return next(
            ((value, code - first) for first, last, value in self._longer if first <= code <= last), None
        )


class Font:
    def __init__(self, resource: Any) -> None:
        self._resource = resource
        self._known: dict[int, tuple[str, float, bool]] = {}
        self._is_simple = entry(resource, "/Subtype") != "/Type0"
        self._encoding = entry(resource, "/Encoding")
        name = "" if self._is_simple else str(entry(self._encoding, "/CMapName") or self._encoding)
        self._codec = next((codec for part, codec in _CODECS.items() if part in name), "")
        self._is_half_width = "HW" in name or not name.startswith("/Uni")
        self._texts = _ByCode(_mapped_ranges(entry(resource, "/ToUnicode")))
        self._metrics = resource if self._is_simple else resource["/DescendantFonts"][0].get_object()
        self._widths = _ByCode(_width_ranges(self._metrics))

    def glyphs(self, shown: bytes) -> list[tuple[str, float, bool]]:
        """Each glyph's text, its width in ems, and whether word spacing applies to it."""
        if self._is_simple:
            codes = list(shown)
        elif self._codec:
            codes = [
                int.from_bytes(each.encode(self._codec, "replace"))
                for each in shown.decode(self._codec, "replace")
            ]
        else:
            codes = [int.from_bytes(shown[start : start + 2]) for start in range(0, len(shown), 2)]
        return [self._known.get(code) or self._learn(code) for code in codes]

    def _learn(self, code: int) -> tuple[str, float, bool]:
        text = self._text(code)
        text = text.strip() or " " * bool(text)
        # A ligature, as in "ﬁbers", or a Chinese radical that stands for the character of the same shape.
        if "\ufb00" <= text <= "\ufb06" or "\u2f00" <= text <= "\u2fd5":
            text = unicodedata.normalize("NFKC", text)
        elif (text.startswith("/") and len(text) > 1) or any(  # the first is the name of a glyph
            unicodedata.category(char) in ("Cc", "Co", "Cs") for char in text
        ):
            text = UNKNOWN
        self._known[code] = text, self._width(code, text) / 1000, self._is_simple and code == 32
        return self._known[code]

    def _text(self, code: int) -> str:
        if found := self._texts.find(code):
            start, offset = found
            length = 2 * math.ceil(len(start) / 4)
            return (int(start, 16) + offset).to_bytes(length).decode("utf-16-be", "replace") if start else ""
        if self._codec:
            length = 4 if code > 0xFFFF else 2 if code > 0xFF or "16" in self._codec else 1
            return code.to_bytes(length).decode(self._codec, "replace")
        if not self._is_simple:
            return UNKNOWN
        if self._encoding == "/WinAnsiEncoding":  # most fonts, so it is kept quick
            return bytes([code]).decode("cp1252", "replace").replace("\x7f", "•").replace("\xad", "-")
        return _named_character(self._resource, code)

    def _width(self, code: int, text: str) -> float:
        if self._codec:
            # Widths go by the glyph's number. In these encodings ASCII has the numbers from 1, or half an em.
            if not " " <= text <= "~":
                return 500 if "\uff61" <= text <= "\uff9f" else 1000
            if self._is_half_width:
                return 500
            code = ord(text[0]) - 31
        if found := self._widths.find(code):
            return found[0] * 1000 * float((entry(self._resource, "/FontMatrix") or [0.001])[0])
        if not self._is_simple:
            return float(entry(self._metrics, "/DW") or 1000)
        missing = entry(self._resource, "/FontDescriptor", "/MissingWidth")
        return float(missing or standard_width(text, str(entry(self._resource, "/BaseFont")), code))


def _mapped_ranges(stream: Any) -> Iterator[tuple[int, int, bytes]]:
    """From a ToUnicode map: each first and last code, and the first one's text as UTF-16 in hexadecimal."""
    if stream == "/Identity-H":
        yield 0, 0xFFFF, b"0000"
    source = re.sub(rb"%[^\r\n]*|\s+", b"", stream.get_data()) if isinstance(stream, StreamObject) else b""
    for kind, section in _MAP_SECTION.findall(source):
        for first, last, start, listed in _MAP_ENTRIES[kind].findall(section):
            if not listed:
                yield int(first, 16), int(last or first, 16), start
            for code, text in enumerate(re.findall(_HEX, listed), int(first, 16)):
                yield code, code, text


def _width_ranges(font: Any) -> Iterator[tuple[int, int, float]]:
    """Each first and last code, and their width."""
    widths = entry(font, "/Widths")
    listed = (
        [entry(font, "/FirstChar") or 0, widths]
        if widths
        else [each.get_object() for each in entry(font, "/W") or ()]
    )
    items = iter(listed)
    for first, following in zip(items, items, strict=False):
        if isinstance(following, list):
            yield from (
                (code, code, float(each.get_object())) for code, each in enumerate(following, int(first))
            )
        else:
            yield int(first), int(following), float(next(items))


def _named_character(font: Any, code: int) -> str:
    """What pypdf extracts from a page that holds this one glyph."""
    contents = DecodedStreamObject()
    contents.set_data(b"BT /F 1 Tf <%02x> Tj ET" % code)
    fonts = DictionaryObject({NameObject("/F"): font})
    page = PageObject()
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): fonts})
    page[NameObject("/Contents")] = contents
    return page.extract_text() or UNKNOWN


def standard_width(text: str, font_name: str = "Helvetica", code: int = 0) -> int:
    """A character's width in the standard font that is most like the named one, in thousandths of an em."""
    if "Courier" in font_name:
        return 600
    bold, italic = ("Bold" * ("Bold" in font_name), "Italic" * ("Italic" in font_name))
    name = f"Times-{bold + italic or 'Roman'}" if "Times" in font_name else f"Helvetica-{bold}".rstrip("-")
    if symbols := re.search("Symbol|ZapfDingbats", font_name):
        name = symbols[0]
    else:
        code = int.from_bytes(text[:1].encode("cp1252", "replace"))
    return int(_standard_widths()[name][max(code - 32, 0)])


@cache
def _standard_widths() -> dict[str, list[str]]:
    lines = Path(__file__).with_name("standard_widths.txt").read_text(encoding="ascii").splitlines()
    return {name: widths for name, *widths in map(str.split, lines) if name != "#"}
