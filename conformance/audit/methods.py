"""What the audit takes from each standard. A rule that a method is not known to have is left out."""

from collections.abc import Mapping
from dataclasses import dataclass

from conformance.audit.findings import Citation
from reference_impl.standards import astm_d7201, hsg248, niosh7400, osha_id160
from reference_impl.standards.rules import Evidence, Standard


@dataclass(frozen=True)
class Method:
    """A standard's rules, by topic, and the numbers in them."""

    standard: Standard
    rules: Mapping[str, Citation]
    lod_density: float | None
    """In fibers/mm²; None where the limit is a count only."""
    lod_count: float
    default_s: float | None = None
    subtracts_blanks: bool = True
    fields_range: tuple[int, int] = niosh7400.FIELDS_RANGE
    stopping_count: int = niosh7400.STOPPING_COUNT
    loading_range: tuple[int, int] = niosh7400.LOADING_RANGE
    contaminated_blank: float = niosh7400.CONTAMINATED_BLANK_FIBERS_IN_100_FIELDS
    """In fibers in 100 fields."""

    def confirms(self, topic: str) -> bool:
        """Whether the method has a rule on this topic that may decide, not just advise."""
        return topic in self.rules and self.rules[topic].evidence is not Evidence.UNCONFIRMED


def _citations(standard: Standard) -> dict[str, Citation]:
    return {
        rule.id: Citation(standard.title, rule.id, rule.statement, rule.evidence) for rule in standard.rules
    }


_NIOSH, _HSG = _citations(niosh7400.STANDARD), _citations(hsg248.STANDARD)
# ASTM's text was not available. NIOSH's rules stand in for it, and so can only advise.
_BORROWED = {
    topic: _NIOSH[topic]._replace(
        standard="NIOSH 7400, standing in for ASTM D7201", evidence=Evidence.UNCONFIRMED
    )
    for topic in ("lod", "loading", "stopping", "blanks", "contaminated-blank", "recount", "half-fibers")
}
_GEOMETRY = {topic: _NIOSH[topic] for topic in ("density", "concentration")}

NIOSH = Method(
    niosh7400.STANDARD,
    _NIOSH,
    niosh7400.LOD_DENSITY,
    niosh7400.LOD_FIBERS_IN_100_FIELDS,
    default_s=niosh7400.INTERLABORATORY_S,
)
ASTM = Method(
    astm_d7201.STANDARD,
    _BORROWED | _GEOMETRY | _citations(astm_d7201.STANDARD),
    niosh7400.LOD_DENSITY,
    niosh7400.LOD_FIBERS_IN_100_FIELDS,
)
OSHA = Method(
    osha_id160.STANDARD,
    _citations(osha_id160.STANDARD),
    osha_id160.LOD_DENSITY,
    osha_id160.LOD_FIBERS_IN_100_FIELDS,
    fields_range=osha_id160.FIELDS_RANGE,
    stopping_count=osha_id160.STOPPING_COUNT,
    loading_range=osha_id160.LOADING_RANGE,
    contaminated_blank=osha_id160.LOD_FIBERS_IN_100_FIELDS,
)
HSG = Method(
    hsg248.STANDARD,
    {"lod": _HSG["reporting"], "subtraction": _HSG["blanks"], "concentration": _NIOSH["concentration"]},
    None,
    hsg248.LEAST_REPORTED_COUNT,
    subtracts_blanks=False,
)
METHODS = {method.standard.id: method for method in (NIOSH, ASTM, OSHA, HSG)}
