"""Reading a workbook's XML a piece at a time, so that its size does not decide the memory that it takes."""

import re
from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from conformance.sheets import limits
from conformance.sheets.cells import SheetError
from conformance.sheets.workbooks import SAVE_AS

Opener = Callable[[], IO[bytes]]

_CHUNK = 2**16
_SURVEY_CHUNK = limits.MAX_TEXT_BYTES // 2
_MOST_TAGS_IN_RECORD = 200_000


class Survey:
    """A quick count of what a workbook's parts hold, made before any of them is parsed."""

    def __init__(self) -> None:
        self._tags = self._cells = self._strings = 0

    def add(self, opener: Opener) -> None:
        with opener() as part:
            while chunk := part.read(_SURVEY_CHUNK):
                tags = chunk.count(b"<")
                if not tags and len(chunk) == _SURVEY_CHUNK:
                    raise SheetError(limits.past(limits.MAX_TEXT_BYTES // limits.MEGABYTE, "MB in one cell"))
                self._tags += tags
                self._cells += sum(map(chunk.count, (b"</c>", b":c>", b":table-cell>", b"</Cell>")))
                self._strings += len(re.findall(rb"si/?>", chunk)) // 2 if b"si" in chunk else 0
                for count, limit, what in (
                    (self._cells, limits.MAX_WORKBOOK_CELLS, "cells"),
                    (self._strings, limits.MAX_SHARED_STRINGS, "different texts"),
                    (self._tags, limits.MAX_XML_TAGS, "XML tags"),
                ):
                    if count > limit:
                        raise SheetError(limits.past(limit, what))


@cache
def local_name(tag: str) -> str:
    """A name without its namespace, which differs between the strict and the usual form of xlsx."""
    return tag.rpartition("}")[2]


class _Builder(TreeBuilder):
    def doctype(self, name: str, public: str | None, system: str | None) -> None:
        raise SheetError(f"its XML declares a document type, which no spreadsheet program writes. {SAVE_AS}")


def elements(opener: Opener, records: Collection[str] = ()) -> Iterator[tuple[str, Element]]:
    """Each element as it ends, with its local name. One named in `records` comes whole; others come empty."""
    builder = _Builder()
    root = builder.start("", {})  # a handle on the tree while it is still being built
    parser = XMLParser(target=builder)
    waiting = 0
    with opener() as part:
        while chunk := part.read(_CHUNK):
            parser.feed(chunk)
            waiting += chunk.count(b"<")
            for element in _finished(root, records, is_open=True):
                waiting = 0
                yield element
            if waiting > _MOST_TAGS_IN_RECORD:
                raise SheetError(limits.TOO_MANY_COLUMNS)
    parser.close()
    yield from _finished(root, records, is_open=False)


def _finished(parent: Element, records: Collection[str], is_open: bool) -> Iterator[tuple[str, Element]]:
    children = list(parent)
    last = children[-1] if children and is_open else None
    del parent[: len(children) - (last is not None)]
    for child in children:
        name = local_name(child.tag)
        if name not in records and len(child):
            yield from _finished(child, records, child is last)
        if child is not last:
            yield name, child


def attributes(element: Element) -> dict[str, str]:
    """An element's attributes by their local names."""
    return {local_name(name): value for name, value in element.items()}
