"""The instructions that draw a page: unpacking them, and measuring them before they are followed."""

import re
import zlib
from collections import Counter
from collections.abc import Iterator
from typing import Any

from pypdf.generic import ArrayObject, StreamObject

from conformance.sheets import limits
from conformance.sheets.cells import SheetError

_DRAWN_OBJECT = re.compile(rb"(/[^\s/\[\]<>(){}%]{1,127})\s+Do\b")
_NOT_SHOWN = 0b100010  # an annotation's flags Hidden and NoView
_PAGE_TOO_LARGE = limits.past(
    limits.MAX_PDF_PAGE_BYTES // limits.MEGABYTE, "MB of text and drawing on one page"
)


def entry(dictionary: Any, *keys: str) -> Any:
    """What lies under these keys, one inside the other, or None."""
    for key in keys:
        if not isinstance(dictionary, dict) or key not in dictionary:
            return None
        dictionary = dictionary[key]  # unlike get(), this follows a reference
    return dictionary


def instructions(contents: Any) -> bytes:
    """The unpacked content of a stream, or of an array of them."""
    if contents is None:
        return b""
    parts, size = [], 0
    for stream in contents if isinstance(contents, ArrayObject) else [contents]:
        parts.append(_unpacked(stream.get_object()))
        size += len(parts[-1])
        if size > limits.MAX_PDF_PAGE_BYTES:
            raise SheetError(_PAGE_TOO_LARGE)
    return b"\n".join(parts)


def _unpacked(stream: Any) -> bytes:
    if entry(stream, "/Filter") not in ("/FlateDecode", ["/FlateDecode"]) or "/DecodeParms" in stream:
        return bytes(stream.get_data())
    # pypdf passes over a wrong checksum, and damage could then change a digit unnoticed.
    unpacker = zlib.decompressobj()
    packed = StreamObject.get_data(stream)
    data = unpacker.decompress(packed, limits.MAX_PDF_PAGE_BYTES + 1)
    if packed and not unpacker.eof and len(data) <= limits.MAX_PDF_PAGE_BYTES:
        raise zlib.error("the stream is cut short")
    return data


def appearances(page: Any) -> Iterator[tuple[Any, Any]]:
    """Each form field, box of typed text and mark over the text, with the stream that draws it or None."""
    annotations = entry(page, "/Annots")
    for reference in annotations if isinstance(annotations, list) else ():
        annotation = reference.get_object()
        stream = entry(annotation, "/AP", "/N")
        is_shown = entry(annotation, "/Rect") and not (entry(annotation, "/F") or 0) & _NOT_SHOWN
        if is_shown and entry(annotation, "/Subtype") in ("/Widget", "/FreeText", "/Square", "/StrikeOut"):
            yield annotation, stream if isinstance(stream, StreamObject) else None


def page_size(page: Any) -> int:
    """The bytes of instructions that drawing a page takes. A form counts each time that it is drawn."""
    sizes: dict[int, int] = {}

    def measure(contents: Any, resources: Any) -> int:
        if id(contents) not in sizes:
            data = instructions(contents)
            size = len(data)
            for name, times in Counter(_DRAWN_OBJECT.findall(data)).items():
                form = entry(resources, "/XObject", name.decode("latin-1"))
                if entry(form, "/Subtype") == "/Form":
                    size += times * measure(form, entry(form, "/Resources") or resources)
                refuse_large_page(size)
            sizes[id(contents)] = size
        return sizes[id(contents)]

    size = measure(entry(page, "/Contents"), entry(page, "/Resources"))
    for _, stream in appearances(page):
        size += measure(stream, entry(stream, "/Resources"))
        refuse_large_page(size)
    return size


def refuse_large_page(size: int) -> None:
    if size > limits.MAX_PDF_PAGE_BYTES:
        raise SheetError(_PAGE_TOO_LARGE)
