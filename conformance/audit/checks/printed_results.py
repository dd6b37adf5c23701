"""The printed density and concentration, against the recomputed ones."""

from conformance.audit.checks.detection import DetectionCheck
from conformance.audit.checks.inputs import passed_over, unchecked, unreadable
from conformance.lab.findings import shown
from conformance.lab.matching import Match, match
from conformance.lab.printed import TIE, Says, Value

NOTICEABLE = 0.01
"""Rounding on the way to a result is pointed out if it is worth more than this share."""
_MOST_FROM_DENSITY = 0.1
"""A printed density further than this from the true one is too coarse to compute from."""


class ResultCheck(DetectionCheck):
    """Compares one row's printed results with those that follow from a basis."""

    def run(self) -> "ResultCheck":
        """Compare whichever results the row prints."""
        record = self.record
        if record.gross_density:
            self._gross_density(record.gross_density)
        if record.density:
            self._result(record.density, "density", is_final=record.concentration is None)
        if record.concentration and self.basis.volume:
            self._result(record.concentration, "concentration", is_final=True)
        if record.calculated and self.basis.volume:
            self._calculated(record.calculated)
        self.check_printed_lod()
        return self

    def _gross_density(self, printed: Value) -> None:
        gross = self.basis.gross_density()
        if printed.contradicts(gross):
            self._error(
                "gross_density",
                "gross-density",
                f"The gross density is printed as {printed.quoted}, but is {shown(gross)}.",
            )
        elif printed.says is Says.NUMBER and not (self.record.density or self.record.concentration):
            self.confirmed = True

    def _calculated(self, printed: Value) -> None:
        """The result before the rules of reporting, so a plain number however low the count."""
        if printed.says is Says.LESS_THAN:
            self._less_than(printed, "concentration")
        elif printed.says is not Says.NUMBER:
            self.findings.append(passed_over(printed, "calculated result"))
        elif any(
            match(printed.low, printed.high, each, self.basis, True) for each in (self.net, max(self.net, 0))
        ):
            self.confirmed = self.confirmed or self.record.concentration is None
        else:
            right = self._value(self.net, True)
            self._error(
                "calculated",
                "calculated",
                f"The calculated result is printed as {printed.quoted}, but is {right}.",
            )

    def _result(self, printed: Value, name: str, is_final: bool) -> None:
        if printed.says is Says.NUMBER:
            self._number(printed, name, is_final)
        elif printed.says is Says.LESS_THAN:
            self._less_than(printed, name)
        elif printed.says is Says.NOT_DETECTED:
            self._not_detected(printed, name)
        else:
            self.findings.append(unreadable(printed, f"printed {name}"))

    def _number(self, printed: Value, name: str, is_final: bool) -> None:
        in_air, net = name == "concentration", self.net
        fit = match(printed.low, printed.high, net, self.basis, in_air)
        if fit is not Match.EXACT and in_air and self._follows_printed_density(printed, fit):
            fit = Match.EXACT
        if not fit and in_air and self.practice.may_round_down:
            fit = self._as_rounded_down(printed)
        if printed.shown < 0 and (is_final or not fit):
            self._error(
                name, "negative-result", f"The {name} is negative ({printed.quoted}).", "negative-result"
            )
        elif printed.shown < 0:
            self._warn("negative-result", f"The {name} is negative ({printed.quoted}).", "negative-result")
        elif printed.shown == 0 and is_final and self._is_detection():
            message = f"The {name} is printed as {printed.quoted}, but a detected {self._value(net, in_air)}"
            self._error(name, "printed-zero", f"{message} is not zero.", "result-printed-as-zero")
        elif not fit and not (printed.shown == 0 and net <= 0):
            self._wrong_number(printed, name)
        else:
            self.confirmed = True
            if fit is Match.WITHIN_VOLUME:
                self._note_coarse_volume()
            if is_final and net < self.thresholds.highest_lod:
                self._near_lod(printed, name)
            if in_air and printed.step >= printed.shown > 0:
                self._note_coarse_result(printed)
            if in_air and printed.shown < (self.settings.reporting_limit or 0) * (1 - TIE):
                message = (
                    f"A number is printed below the reporting limit of "
                    f"{self.settings.reporting_limit:g} fibers/cc."
                )
                self._warn("below-reporting-limit", message)

    def _as_rounded_down(self, printed: Value) -> Match:
        fit = match(printed.low, (printed.shown + printed.step) * (1 - TIE), self.net, self.basis, True)
        if fit:
            self._note("rounded-down", "The concentration is rounded down.", "calculated")
        return fit

    def _follows_printed_density(self, printed: Value, direct: Match) -> bool:
        density = self.record.density
        if density is None or density.says is not Says.NUMBER or not density.low <= self.net <= density.high:
            return False
        shift = abs(density.shown - self.net)
        fit = match(printed.low, printed.high, density.shown, self.basis, True)
        if fit <= direct or shift > _MOST_FROM_DENSITY * abs(self.net):
            return False
        if fit is Match.WITHIN_VOLUME:
            self._note_coarse_volume()
        if shift > NOTICEABLE * abs(self.net):
            message = (
                f"The concentration follows only from the density as rounded to {density.quoted}. "
                f"Without that rounding it is {self._value(self.net, True)}."
            )
            self._warn("coarse-density", message, "density-rounded")
        return True

    def _note_coarse_volume(self) -> None:
        volume = self.basis.volume
        if not (volume and volume.span):
            return
        if not volume.unsure and volume.span[1] - volume.span[0] <= 2 * NOTICEABLE * volume.litres:
            return
        message = (
            f"The concentration does not follow from {shown(volume.litres)} L, which gives "
            f"{self._value(self.net, True)}. It may follow from a volume that was rounded to this."
        )
        if volume.unsure:
            self.findings.append(unchecked("coarse-input", f"{message} The sheet is too coarse to tell."))
        else:
            self._warn("coarse-volume", message)

    def _note_coarse_result(self, printed: Value) -> None:
        """A lone 0 or 1 is a right rounding of almost anything."""
        if self.net < self.thresholds.lowest_lod:
            return
        message = (
            f"{printed.quoted} has too few digits to show a concentration of {self._value(self.net, True)}."
        )
        if printed.step >= 1 and not self.practice.decimal_bands:
            self.findings.append(unchecked("coarse-result", message))
        elif self.limit and printed.shown <= self.limit.value < (self.basis.concentration_at(self.net) or 0):
            self._warn("coarse-result", message)

    def _wrong_number(self, printed: Value, name: str) -> None:
        in_air, opening = name == "concentration", f"The {name} is printed as {printed.quoted}"
        if self._is_limit_above_result(printed, in_air):
            message = f'{opening}, but the count is below the LOD. This is the LOD without its "<".'
            self._error(name, "lost-less-than", message, "less-than-lost")
        else:
            self._error(name, name, f"{opening}, but the count gives {self._value(self.net, in_air)}.")
