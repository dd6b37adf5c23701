"""Stored verdicts on code that others wrote. `python -m conformance.results` refreshes them."""

from conformance.results.store import Result, load_results

__all__ = ["Result", "load_results"]
