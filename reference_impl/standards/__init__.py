"""The counting standards: a module each, with its formulas, constants, rules and their evidence."""

from reference_impl.standards import astm_d7201, hsg248, niosh7400, osha_id160
from reference_impl.standards.rules import Standard

STANDARDS: dict[str, Standard] = {
    standard.id: standard
    for standard in (niosh7400.STANDARD, astm_d7201.STANDARD, osha_id160.STANDARD, hsg248.STANDARD)
}
