"""One valid call of every public function, with its arguments by name."""

import inspect

import reference_impl
from conformance.contract import FUNCTIONS

_EXAMPLES = {name: function.example for name, function in FUNCTIONS.items()} | {
    "approximate_cdf": (12, 10, 0.2),
    "approximate_density": (12, 10, 0.2),
    "count_sd": (10, 0.2),
    "coverage_band": (0.95, 10, 0.2),
    "exact_coverage": (10, 0.2, 0.9),
    "normal_quantile": (0.975,),
    "pivot": (12, 10, 0.2),
    "poisson_coverage_band": (0.95, 10),
    "simulated_coverage": (10, 0.2, 0.9),
}

CALLS = {
    name: dict(inspect.signature(function).bind(*_EXAMPLES[name]).arguments)
    for name in reference_impl.__all__
    if inspect.isfunction(function := getattr(reference_impl, name))
}


def call(name, **changes):
    return getattr(reference_impl, name)(**CALLS[name] | changes)
