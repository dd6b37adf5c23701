"""Working out a workbook's cell map from its headings, its labels and what its formulas refer to."""

from dataclasses import replace

from conformance.candidates.workbook.finding.averages import add_averages
from conformance.candidates.workbook.finding.draft import Draft
from conformance.candidates.workbook.finding.inputs import Inputs
from conformance.candidates.workbook.finding.layout import Layout
from conformance.candidates.workbook.finding.results import Results
from conformance.candidates.workbook.finding.sources import Sources
from conformance.candidates.workbook.finding.spare_rows import spare_entries
from conformance.candidates.workbook.precedents import Precedents
from conformance.reading import read_label


def filled_layout(saved: Precedents) -> Layout:
    """The workbook's layout with its spare rows filled in, and its formulas cut down to what they take in."""
    layout = Layout(saved)
    numbers = {
        cell
        for series in layout.series
        if read_label(series.label).is_quantity
        for cell in series.cells.values()
    }
    return layout.with_precedents(saved.after_typing(spare_entries(layout)).traced(numbers - layout.listed))


def draft_map(layout: Layout) -> Draft:
    """The cells of the reported results and of the TWAs, with whatever is doubtful about them."""
    sources, draft = Sources(layout), Draft()
    add_averages(sources, draft)
    averages, draft.samples = draft.samples, []
    if averages and not sources.cells_with(["fibers"]):  # a workbook for TWAs alone
        return replace(draft, samples=averages)
    inputs = Inputs(sources, draft)
    for results in Results(sources, draft).find():
        inputs.add(results)
    if not draft.samples and not draft.doubts:
        draft.doubts.append("No result could be matched with a sample's count.")
    draft.samples += averages
    return draft
