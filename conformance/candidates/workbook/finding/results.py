"""Choosing, among a workbook's concentrations, the ones that its client sees."""

from collections import Counter
from collections.abc import Iterable

from conformance.candidates.workbook.book import Cell
from conformance.candidates.workbook.finding.draft import Draft
from conformance.candidates.workbook.finding.layout import AVERAGE, CONCENTRATION, OF_A_BLANK, Series
from conformance.candidates.workbook.finding.sources import PUMP, Sources
from conformance.candidates.workbook.finding.units import unit_size
from conformance.candidates.workbook.formulas import COMPARISONS, Call, Node, calls_in, nodes_in, outcomes
from conformance.common.surface import worded
from conformance.reading import read_label

_ROUNDINGS = ("ROUND", "ROUNDUP", "TEXT", "FIXED")
_MADE_FROM_A_RESULT = (CONCENTRATION, AVERAGE, "lower", "upper", "interval", "verdict", "qualifier")


class Results:
    """Finds the last concentration of each sample, and adds to the draft what is doubtful about it."""

    def __init__(self, sources: Sources, draft: Draft) -> None:
        self._sources, self._draft = sources, draft
        self._layout, self._book, self._precedents = sources.layout, sources.book, sources.precedents
        self._behind: dict[Series, set[Cell]] = {}

    def find(self) -> list[Series]:
        """The series of results to judge."""
        named = [series for series in self._layout.series if series.role == CONCENTRATION]
        counted = [series for series in named if self._calculated(series)]
        summaries = [series for series in counted if self._sums_up(series, counted)]
        counted = [series for series in counted if series not in summaries]
        for series in summaries:
            label = read_label(series.label)
            if not label.is_about_a_result and (label.is_called_result or self._is_on_clients_sheet(series)):
                self._draft.gaps.append(
                    f"{self._described(series)} draws on several samples, and was not judged."
                )
        if not counted:
            return self._guess(named)
        counted = [series for series in counted if series.sheet not in self._book.hidden_sheets] or counted
        kept = [
            series for series in counted if not any(self._only_converts(series, each) for each in counted)
        ]
        last = [series for series in kept if not any(self._feeds(series, other) for other in kept)] or kept
        chosen = self._without_rivals(last)
        self._doubt_typed_results([series for series in named if not self._calculated(series)], chosen)
        self._doubt_other_numbers(chosen)
        return chosen

    def _calculated(self, series: Series) -> list[Cell]:
        """The cells that are worked out from a sample's count."""
        return [
            cell
            for cell in series.cells.values()
            if self._book[cell].formula
            and self._layout.role(cell) != OF_A_BLANK
            and self._sources.counts(cell)
        ]

    def _cells_behind(self, series: Series) -> set[Cell]:
        if series not in self._behind:
            self._behind[series] = set(self._precedents.behind(series.cells.values()))
        return self._behind[series]

    def _feeds(self, earlier: Series, later: Series) -> bool:
        return earlier is not later and not self._cells_behind(later).isdisjoint(earlier.cells.values())

    def _sums_up(self, series: Series, results: list[Series]) -> bool:
        """Whether it is a mean or a maximum of several samples' results."""
        others = {cell for other in results if other is not series for cell in other.cells.values()}
        return all(
            len(self._sources.counts(cell)) > 1 and len(self._sources.nearest(cell, others)) > 1
            for cell in self._calculated(series)
        )

    def _only_converts(self, later: Series, earlier: Series) -> bool:
        """Whether it gives a finished result once more, in another unit."""
        units = {unit_size(each.label, CONCENTRATION) or 1 for each in (later, earlier)}
        before, after = (
            (read_label(each.label).is_for_the_client, read_label(each.label).is_called_result)
            for each in (earlier, later)
        )
        is_finished = any(before) and before >= after
        return len(units) > 1 and is_finished and later.sheet == earlier.sheet and self._feeds(earlier, later)

    def _without_rivals(self, last: list[Series]) -> list[Series]:
        """Of the results that come from the same counts, the one whose label says that it is final."""
        ranks = {series: self._finality(series) for series in last}
        counts = {series: self._counts(series) for series in last}
        chosen: list[Series] = []
        for series in sorted(last, key=ranks.__getitem__, reverse=True):
            own = counts[series]
            rival = next(
                (each for each in chosen if 2 * len(counts[each] & own) > min(len(own), len(counts[each]))),
                None,
            )
            if rival is None or (ranks[rival] == ranks[series] and rival.label == series.label):
                chosen.append(series)
            elif ranks[rival] == ranks[series] or not self._sheets_agree(rival, series, counts[series]):
                self._draft.doubts.append(
                    f"Either {self._described(rival)} or {self._described(series)} could be the result that "
                    "the client sees."
                )
            else:
                self._draft.notes.append(
                    f"{self._described(series)} is a concentration too, and was not judged."
                )
        return [series for series in last if series in chosen]

    def _sheets_agree(self, final: Series, other: Series, counts: set[Cell]) -> bool:
        """Whether the other result lies where a client would not look. A label alone does not settle that."""
        own, its = (self._is_on_clients_sheet(each) for each in (final, other))
        return final.sheet == other.sheet or own > its or (not its and other.sheet == min(counts).sheet)

    def _doubt_typed_results(self, uncalculated: Iterable[Series], chosen: list[Series]) -> None:
        for series in uncalculated:
            cells = [
                cell
                for cell in series.cells.values()
                if self._layout.holds_typed_result(cell) or self._book[cell].formula
            ]
            if not cells or any(self._feeds(series, each) for each in chosen):
                continue
            rank = self._finality(series)[:2]
            is_final = any(rank) and all(rank >= self._finality(each)[:2] for each in chosen)
            if read_label(series.label).is_about_a_result:
                continue
            is_typed = not any(self._book[cell].formula for cell in cells)
            why = (
                "holds a typed number, not a formula" if is_typed else "is not worked out from a fiber count"
            )
            sentence = f"{self._layout.described(*cells)} {why}"
            if is_final or read_label(series.label).is_called_result:
                self._draft.doubts.append(f"{sentence}, yet it may be the result that the client sees.")
            else:
                self._draft.notes.append(f"{sentence}, and was not judged.")

    def _doubt_other_numbers(self, chosen: list[Series]) -> None:
        """A number made from a count and a volume, under a label that says nothing, may be the result."""
        result_of = {count: series for series in chosen for count in self._counts(series)}
        ends = [*chosen, *(series for series in self._layout.series if series.role == AVERAGE)]
        for series in self._layout.series:
            # "Airborne fibers" reads as a count, but whatever depends on the volume too is none.
            if series.role in _MADE_FROM_A_RESULT or series.sheet in self._book.hidden_sheets:
                continue
            cells = [cell for cell in self._calculated(series) if self._may_be_concentration(cell)]
            result = result_of.get(self._sources.counts(cells[0])[0]) if cells else None
            if (
                result
                and not self._is_plainly_final(result, series)
                and not any(self._feeds(series, end) for end in ends)
            ):
                self._draft.doubts.append(
                    f"Either {self._described(result)} or {self._layout.described(*cells)} could be the "
                    "result that the client sees."
                )

    def _may_be_concentration(self, cell: Cell) -> bool:
        roles = [self._layout.role(each) for each in self._sources.entries(cell)]
        shown = outcomes(self._precedents.tree(cell))
        is_words = all(
            isinstance(each, str | bool)
            or (isinstance(each, Call) and each.name in COMPARISONS)
            or _is_sentence(each)
            for each in shown
        )
        return roles.count("fibers") == 1 and not {"volume", *PUMP}.isdisjoint(roles) and not is_words

    def _is_plainly_final(self, result: Series, other: Series) -> bool:
        own, its = (self._is_on_clients_sheet(each) for each in (result, other))
        if own != its:
            return own
        is_reported = result.sheet == other.sheet and read_label(result.label).is_for_the_client
        is_working = self._is_finished(result) > self._is_finished(other) and not self._feeds(result, other)
        if is_working and (result.sheet == other.sheet or not other.label):
            return True
        return is_reported or read_label(other.label).is_about_a_result

    def _counts(self, series: Series) -> set[Cell]:
        return {self._sources.counts(cell)[0] for cell in self._calculated(series)}

    def _guess(self, named: list[Series]) -> list[Series]:
        """No label names a calculated concentration. The map gets the likeliest cells, to be corrected."""
        with_formulas = [
            series for series in named if any(self._book[cell].formula for cell in series.cells.values())
        ]
        if not self._precedents.formula_cells:
            doubt = "It holds no formulas." + worded(
                command=" To check results that are typed in, use `fibercheck audit`.", page=""
            )
        elif not self._sources.cells_with(["fibers"]):
            doubt = 'No heading or label names the fibers counted, as "Fibers" would.'
        elif with_formulas:
            result = with_formulas[-1]
            behind = self._precedents.behind(list(result.cells.values())[:1])
            doubt = f"No formula that can be followed leads from a fiber count to {self._described(result)}."
            doubt += "".join(
                f" The formula in {self._book.address(cell)} can't be followed."
                for cell in behind
                if self._precedents.is_untraceable(cell)
            )
            doubt += "".join(
                f" {self._layout.described(cell)} holds a typed number, not a formula."
                for cell in behind
                if self._layout.role(cell) in ("density", CONCENTRATION)
                and self._layout.holds_typed_result(cell)
            )
        else:
            doubt = 'No heading or label names a calculated concentration, as "Result (f/cc)" would.'
        self._draft.doubts.append(doubt)
        depths = Counter(
            {
                series: len(self._precedents.behind(cells[:1]))
                for series in self._layout.series
                if (cells := self._calculated(series)) and not series.role
            }
        )
        return with_formulas[-1:] or [series for series, _ in depths.most_common(1)]

    def _finality(self, series: Series) -> tuple[bool, ...]:
        """Ranks results that don't feed one another: the greatest is the one that the client sees."""
        label = read_label(series.label)
        return (
            self._is_on_clients_sheet(series),
            label.is_for_the_client,
            not label.is_gross,
            label.is_net or label.is_called_result,
            unit_size(series.label, CONCENTRATION) in (None, 1),
            self._is_finished(series),
        )

    def _is_finished(self, series: Series) -> bool:
        """Whether it is rounded or can say "<", as a result for a client is and a working column is not."""
        cell = next(iter(self._calculated(series) or series.cells.values()))
        tree = self._precedents.tree(self._precedents.original(cell))
        says_less = any(isinstance(each, str) and each.strip().startswith("<") for each in nodes_in(tree))
        return says_less or any(call.name in _ROUNDINGS for call in calls_in(tree))

    def _is_on_clients_sheet(self, series: Series) -> bool:
        return read_label(self._book.sheets[series.sheet]).is_for_the_client

    def _described(self, series: Series) -> str:
        return self._layout.described(*(self._calculated(series) or series.cells.values()))


def _is_sentence(node: Node) -> bool:
    return any(isinstance(each, str) and len(each.split()) > 2 for each in nodes_in(node))
