"""The further runs that the error budget and the claims need."""

from contextlib import suppress
from dataclasses import replace

from intrinsicb.errors import ConfigError
from intrinsicb.settings.keys import Numerics, Settings
from intrinsicb.settings.limits import check_limits
from intrinsicb.settings.precision import with_range

GRIDS = ("n_a", "n_k", "triangle_boost", "solver_boost", "bessel_boost", "l_boost")
TRUNCATIONS = ("l_cut", "n_l", "eta_fs", "k_max")
ALL_GRIDS = "all_grids"


def _doubled(numerics: Numerics, *keys: str) -> Numerics:
    return replace(numerics, **{key: 2 * getattr(numerics, key) for key in keys})


def raised(settings: Settings) -> dict[str, Settings]:
    """Each grid doubled, all of them at once, and each truncation raised at the same sampling density.

    Runs past the limits on size are left out.
    """
    n = settings.numerics
    changed = {key: _doubled(n, key) for key in GRIDS} | {
        ALL_GRIDS: _doubled(n, *GRIDS),
        "l_cut": _doubled(n, "l_cut"),
        "n_l": _doubled(n, "n_l"),
        "eta_fs": with_range(settings, min(2 * n.eta_fs, n.eta_fs + 2000), n.k_max),
        "k_max": with_range(settings, n.eta_fs, 1.5 * n.k_max),
    }
    runs = {}
    for key, numerics in changed.items():
        with suppress(ConfigError):
            check_limits(run := replace(settings, numerics=numerics, spectra=("BB",)))
            runs[key] = run
    return runs
