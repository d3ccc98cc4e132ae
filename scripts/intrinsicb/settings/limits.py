"""Runs that are refused for their size. Single keys have their ranges in `settings`."""

from math import asinh

from intrinsicb.errors import ConfigError
from intrinsicb.settings.keys import Settings

MAX_MEMORY_MB = 16_000
MAX_COST = 5000  # in runs at the default settings
HUBBLE_DISTANCE = 299792.458  # Mpc, times H0


def estimate(settings: Settings) -> tuple[float, float]:
    """Peak memory in MB, and time in units of a default run, from the sizes of the largest arrays."""

    def sizes(settings: Settings) -> tuple[float, float]:
        n = settings.numerics
        extra = n.k_max * max(n.eta_fs - 280, 0) / 2 if n.closure == "long_hierarchy" else 0
        states, sources = 3 * (n.l_cut + extra), 3 * n.n_l
        green = 2 * n.n_k * n.n_a / 3 * (states + 3 * sources) * (states + 6)
        triangles = 0.4 * (n.triangle_boost * (25 * asinh(n.k_max / 0.14) + 6)) ** 2
        row = n.n_a * sources * (1 if {"TT", "TE"} & set(settings.spectra) else 2 / 3)
        rank = min(15 + n.k_max * n.eta_fs / 6, triangles)
        steps = n.solver_boost * (n.k_max * n.eta_fs + n.n_a)
        memory = 4 * green + 16 * n.n_k * rank * row + 32 * triangles * row + 400 * n.n_k * n.n_a * n.n_l
        memory += 40_000 * steps * n.solver_boost
        multipoles = 20 + min(n.l_max, 14_000 * n.k_max) * n.l_boost / 40
        projection = 5400 * n.k_max * n.bessel_boost * multipoles * row * rank * 6
        return memory, green * triangles + 2 * n.n_k * triangles * row * (rank + 50) + projection

    memory, operations = sizes(settings)
    return 300 + memory / 1e6, operations / sizes(Settings())[1]


def check_limits(settings: Settings) -> None:
    """Raise a ConfigError, whose message starts with the key, if the run cannot be done."""
    n = settings.numerics
    if n.eta_fs > (youngest := 1.8 * HUBBLE_DISTANCE / settings.cosmology.H0):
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
