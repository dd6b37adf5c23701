"""The public names of the reference."""

import reference_impl
from conformance.contract import FUNCTIONS


def modules() -> dict[str, list[str]]:
    """The names by the module that defines them, with the modules in the contract's order."""
    found: dict[str, list[str]] = {}
    for name in dict.fromkeys([*FUNCTIONS, *reference_impl.__all__]):
        found.setdefault(getattr(reference_impl, name).__module__, []).append(name)
    return found
