"""Runs that are refused for their size. Single keys have their ranges in `keys`."""

from intrinsicb.errors import ConfigError
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.scales import surely_past
from intrinsicb.settings.size import estimate

MAX_MEMORY_MB = 32_000
MAX_COST = 5000  # in runs at the default settings


def check_limits(settings: Settings) -> None:
    """Raise a ConfigError, whose message starts with the key, if the run cannot be done."""
    n = settings.numerics
    if n.eta_fs > (youngest := surely_past(settings.cosmology)):
        raise ConfigError(f"numerics.eta_fs: {n.eta_fs:g} Mpc may lie in the future; keep it below {youngest:.0f} Mpc")
    if settings.three_point.k is not None and settings.three_point.k > n.k_max:
        raise ConfigError(
            f"three_point.k: {settings.three_point.k:g} is above numerics.k_max = {n.k_max:g}; raise that"
        )
    memory, cost = estimate(settings)
    sizes = ", ".join(
        f"{key} = {getattr(n, key):g}" for key in ("n_a", "n_k", "n_l", "l_cut", "k_max", "eta_fs", "l_max")
    )
    if memory > MAX_MEMORY_MB:
        raise ConfigError(
            f"numerics: {sizes} would need about {memory / 1000:.0f} GB of memory, past the limit of "
            f"{MAX_MEMORY_MB // 1000} GB; lower one of them or a boost"
        )
    if cost > MAX_COST:
        raise ConfigError(
            f"numerics: {sizes} would take about {cost:.0f} times as long as the defaults, past the limit of "
            f"{MAX_COST}; lower one of them or a boost"
        )
