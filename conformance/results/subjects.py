"""The outside libraries that are judged, and how to call each one directly."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from conformance.results import direct


@dataclass(frozen=True)
class Subject:
    """A library and its adapter."""

    slug: str
    title: str
    impl: str
    """What follows `--impl=`, in a folder that holds the examples."""
    version_of: str
    """The library's key among the report's versions."""
    programs: tuple[str, ...]
    adapter_does: str
    run_directly: Callable[[Sequence[str]], list[str]]
    calls: Mapping[str, tuple[str, str]]
    """By function: the negative binomial call and the Poisson one, or the lower limit's and the upper's."""
    rounds_r: bool = False
    """An r within rounding error of a whole number is passed as that number."""

    @property
    def adapter(self) -> str:
        """The adapter's path among the examples."""
        return self.impl.split()[-1]


_AS_R_AND_P = "Passes r = 1/s² and p = r/(r + mean)"
_CHECKS = "It refuses a negative s, which squaring would hide, and leaves other invalid input to the library."
_CHI_SQUARE = (
    "The chi-square limits are two quantiles, halved; the adapter checks their count and confidence."
)

# In a call, `at` is the count or the level, `q` is 1 − p, and `df` the degrees of freedom.
SUBJECTS = (
    Subject(
        "scipy-stats",
        "scipy.stats",
        "third_party/scipy_stats.py",
        "SciPy",
        (),
        f"{_AS_R_AND_P} to nbinom, and uses poisson at s = 0. {_CHECKS} {_CHI_SQUARE}",
        direct.in_python,
        {
            **{
                name: (
                    f"scipy.stats.nbinom.{method}({{at}}, {{r}}, {{p}})",
                    f"scipy.stats.poisson.{method}({{at}}, {{mean}})",
                )
                for name, method in (("pmf", "pmf"), ("cdf", "cdf"), ("sf", "sf"), ("quantile", "ppf"))
            },
            "chi_square_limits": (
                "scipy.stats.chi2.ppf({tail}, {df})/2",
                "scipy.stats.chi2.isf({tail}, {df})/2",
            ),
        },
    ),
    Subject(
        "scipy-nbdtr",
        "scipy.special.nbdtr",
        "third_party/scipy_nbdtr.py",
        "SciPy",
        (),
        f"{_AS_R_AND_P} to nbdtr and nbdtrc, and uses pdtr and pdtrc at s = 0. It makes r whole where only "
        f"rounding kept it from being so, as at s = 0.2. {_CHECKS}",
        direct.in_python,
        {
            "cdf": ("scipy.special.nbdtr({at}, {r}, {p})", "scipy.special.pdtr({at}, {mean})"),
            "sf": ("scipy.special.nbdtrc({at}, {r}, {p})", "scipy.special.pdtrc({at}, {mean})"),
        },
        rounds_r=True,
    ),
    Subject(
        "r-stats",
        "R: pnbinom and its family",
        "cmd:Rscript third_party/r_stats.R",
        "R",
        ("Rscript",),
        "Passes size = 1/s² and mu = mean to dnbinom, pnbinom and qnbinom, and uses the Poisson functions "
        f"at s = 0. {_CHECKS} {_CHI_SQUARE}",
        direct.in_r,
        {
            "pmf": ("dnbinom({at}, size = {r}, mu = {mean})", "dpois({at}, {mean})"),
            "cdf": ("pnbinom({at}, size = {r}, mu = {mean})", "ppois({at}, {mean})"),
            "sf": (
                "pnbinom({at}, size = {r}, mu = {mean}, lower.tail = FALSE)",
                "ppois({at}, {mean}, lower.tail = FALSE)",
            ),
            "quantile": ("qnbinom({at}, size = {r}, mu = {mean})", "qpois({at}, {mean})"),
            "chi_square_limits": ("qchisq({tail}, {df})/2", "qchisq({tail}, {df}, lower.tail = FALSE)/2"),
        },
    ),
    Subject(
        "jstat",
        "jStat",
        "cmd:node third_party/jstat/adapter.js",
        "jStat",
        ("node", "npm"),
        f"{_AS_R_AND_P} to negbin, and uses poisson at s = 0. {_CHECKS} {_CHI_SQUARE}",
        direct.in_node,
        {
            "pmf": ("jStat.negbin.pdf({at}, {r}, {p})", "jStat.poisson.pdf({at}, {mean})"),
            "cdf": ("jStat.negbin.cdf({at}, {r}, {p})", "jStat.poisson.cdf({at}, {mean})"),
            "chi_square_limits": (
                "jStat.chisquare.inv({tail}, {df})/2",
                "jStat.chisquare.inv(1 - {tail}, {df})/2",
            ),
        },
    ),
    Subject(
        "libreoffice-negbinom",
        "LibreOffice Calc: NEGBINOM.DIST",
        "third_party/libreoffice/negbinom.toml",
        "LibreOffice",
        ("soffice",),
        f"{_AS_R_AND_P} to NEGBINOM.DIST, and uses POISSON.DIST at s = 0. {_CHECKS}",
        direct.in_libreoffice,
        {
            "pmf": ("NEGBINOM.DIST({at}, {r}, {p}, 0)", "POISSON.DIST({at}, {mean}, 0)"),
            "cdf": ("NEGBINOM.DIST({at}, {r}, {p}, 1)", "POISSON.DIST({at}, {mean}, 1)"),
        },
    ),
    Subject(
        "libreoffice-beta",
        "LibreOffice Calc: BETA.DIST and CHISQ.INV",
        "third_party/libreoffice/beta.toml",
        "LibreOffice",
        ("soffice",),
        "Takes both tails from BETA.DIST, with r = 1/s² and p = r/(r + mean) or 1 − p = mean/(r + mean), "
        f"and uses POISSON.DIST and GAMMA.DIST at s = 0. {_CHECKS} {_CHI_SQUARE}",
        direct.in_libreoffice,
        {
            "cdf": ("BETA.DIST({p}, {r}, {at} + 1, 1)", "POISSON.DIST({at}, {mean}, 1)"),
            "sf": ("BETA.DIST({q}, {at} + 1, {r}, 1)", "GAMMA.DIST({mean}, {at} + 1, 1, 1)"),
            "chi_square_limits": ("CHISQ.INV({tail}, {df})/2", "CHISQ.INV.RT({tail}, {df})/2"),
        },
    ),
)
