"""A candidate with a deliberate mistake, to show what a failure looks like. Do not use it for results."""


def fiber_density(
    fibers: float, fields: float, blank_fibers: float, blank_fields: float, field_area: float
) -> float:
    """Wrong: the blank is divided by the sample's fields, not by its own."""
    return (fibers - blank_fibers) / fields / field_area


def concentration(density: float, volume: float, filter_area: float) -> float:
    """Right."""
    return density * filter_area / (1000 * volume)
