"""A verdict on some of the samples only, as in "All control samples were below 0.01"."""

from itertools import dropwhile, takewhile

from conformance.lab.vocabulary import wording, words
from conformance.reading.samples.context import NOT_WORN
from conformance.reading.samples.records import Record
from conformance.reading.tables.lines import OtherLine
from conformance.reading.words.claims import Purpose, Verdict
from conformance.reading.words.headings import SENSE

_PICKS_NOTHING = "all sample result concentration fibers filler not number"


def of_kind_named(line: OtherLine, verdict: Verdict, records: list[Record], places: list[int]) -> list[int]:
    """The places of the records that the words between "all" and "below" pick out."""
    after_all = dropwhile(lambda word: not word.means("all"), wording(verdict.text).words)
    for word in takewhile(lambda word: not word.means(SENSE), after_all):
        if word.means("remaining"):
            text = f" {words(line.text)} "
            names = ((at, name) for at in places for name in (records[at].sample, records[at].description))
            named = {at for at, name in names if f" {words(name)} " in text}
            return [at for at in places if at not in named] if named else []
        if word.means(_PICKS_NOTHING):
            continue
        if typed := [at for at in places if word.text in words(records[at].type).split()]:
            return typed
        if word.means("personal"):
            return [at for at in places if records[at].purpose not in NOT_WORN]
        if word.means("stationary ambient"):
            return [at for at in places if records[at].purpose not in (Purpose.PERSONAL, Purpose.EXCURSION)]
        if described := [at for at in places if word.text in words(records[at].description).split()]:
            return described
    return places
