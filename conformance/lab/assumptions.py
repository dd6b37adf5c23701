"""The assumptions behind a result that hold for any sample, in words."""

from conformance.common.surface import option
from conformance.lab.settings import DECISION_LEVEL
from conformance.lab.statistics import Statistics


def about_method(statistics: Statistics) -> list[str]:
    """The assumptions that do not depend on a sheet."""
    settings = statistics.settings
    method = settings.method
    own = method.standard.count_limits
    if own is None:
        known = "confirmed for a decision" if method.standard.other_limits else "known"
        limits = f"none are {known}, so the paper's limits decide"
    elif not method.confirms("limits"):
        limits = f"{own.description}. That is unconfirmed, so the paper's decide"
    elif not statistics.method_decides:
        limits = (
            "not computed, as no default for s is known. "
            f"Until {option('s')} is given, the paper's limits decide"
        )
    else:
        origin = "the method's default" if settings.s is None else settings.origin_of("s")
        at_s = f" at s = {settings.method_s:g} ({origin})" if own.uses_s else ""
        limits = f"{own.description}{at_s}. They give the decision"
    lod, limit = str(method.rules.get("lod", "the method has none.")), settings.exposure_limit
    if settings.declared.lod:
        lod = f"{settings.declared.lod}, {settings.origin_of('lod')}."
    floor = settings.reporting_limit_in_force
    lod += f" Reporting limit: {floor:g} fibers/cc, {settings.origin_of('reporting_limit')}." if floor else ""
    return [
        f"Method: {method.standard.title}. {method.standard.edition}",
        f"Exposure limit: {limit}, {settings.origin_of('limit')}. {limit.equality_rule}",
        f"The method's confidence limits: {limits}.",
        f"The paper's confidence limits: equation 16 at s = {settings.paper_s:g}.",
        "Each confidence limit is one-sided 95%. It is worked out on the total count, and the blank is then "
        "subtracted. A blank that is contaminated, or higher than the sample, is not subtracted from the "
        "upper limit.",
        f"LOD: {lod}",
        f"The paper's decision limit: equations 22 and 23 for a background of {settings.background:g} "
        f"fibers/mm², at s = {settings.background_s:g} and level {DECISION_LEVEL}.",
    ]
