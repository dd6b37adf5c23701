"""Calculating with LibreOffice, and comparing the embedded engine with it on every case."""

from collections.abc import Iterator

from conformance.candidates.workbook.embedded import Embedded, agree
from conformance.candidates.workbook.readings import Calculator, Reading, Work


class CrossChecked(Calculator):
    """LibreOffice's values are the ones that are judged."""

    def __init__(self, libreoffice: Calculator, embedded: Embedded) -> None:
        self._libreoffice, self._embedded = libreoffice, embedded
        self._name, self._versions = libreoffice.name, libreoffice.versions
        self._compared = self._differing = 0
        self._example = ""

    @property
    def name(self) -> str:
        if not self._differing:
            return f"{self._name}. The embedded engine gave the same in all {self._compared:,} calculations"
        return (
            f"{self._name}. The embedded engine differed in {self._differing:,} of {self._compared:,} "
            f"calculations: {self._example}"
        )

    @property
    def versions(self) -> dict[str, str]:
        return self._versions

    def calculate(self, work: Work, seconds: float) -> Iterator[list[Reading]]:
        both = zip(
            self._libreoffice.calculate(work, seconds), self._embedded.calculate(work, seconds), strict=True
        )
        for theirs, ours in both:
            differing = [
                each
                for each in zip(work.outputs, ours, theirs, strict=True)
                if not agree(each[1].value, each[2].value)
            ]
            self._compared += 1
            self._differing += bool(differing)
            if differing and not self._example:
                cell, own, other = differing[0]
                self._example = (
                    f"it made {work.precedents.book.address(cell)} {own.value!r}, not {other.value!r}"
                )
            yield theirs
