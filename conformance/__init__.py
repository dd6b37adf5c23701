"""fibercheck: the conformance suite and audit for asbestos fiber-count statistics."""

__version__ = "0.1.0"
