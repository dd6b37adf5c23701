"""The figures that `make bench` stored."""

import json
from typing import Any

from conformance.common.files import DATA_DIR
from docs.builder.errors import BuildError
from docs.builder.markup import short


def stored() -> Any:
    """The machine and its figures."""
    try:
        return json.loads((DATA_DIR / "benchmarks.json").read_bytes())
    except FileNotFoundError:
        raise BuildError("data/benchmarks.json is missing. `make bench` writes it.") from None


def target(figure: dict[str, Any]) -> str:
    """Such as 'at most 0.1'; empty where the figure has no target."""
    bounds = (key for key in ("at_least", "at_most") if figure.get(key) is not None)
    return " and ".join(f"{key.replace('_', ' ')} {short(figure[key])}" for key in bounds)


def is_met(figure: dict[str, Any]) -> bool:
    """Whether the figure lies within its target."""
    least, most = figure.get("at_least"), figure.get("at_most")
    return (least is None or figure["value"] >= least) and (most is None or figure["value"] <= most)
