"""Memory, time and threads of a job: what was measured at the default settings, scaled to its own."""

from collections.abc import Callable
from functools import cache
from math import ceil

from intrinsicb.settings.dependencies import parameters_of, settings_from
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.size import BASE_MB, estimate, telescope_megabytes
from intrinsicb.studies.catalogue import Catalogue

Usage = Callable[[Settings, int], tuple[float, float]]  # megabytes and seconds, from the settings and the threads

MEMORY_MARGIN, TIME_MARGIN = 1.5, 5
STARTING_MINUTES = 3  # to start and compile, on a slow file system
SMALL = 330, 1  # megabytes and seconds of a job that only gathers
HELD_MEGABYTES = 20  # for each earlier stage that a job computes in memory
INTRINSIC_COST = 7  # of the default preset of `sources: intrinsic`, in default runs
MOST_THREADS = 4
THREADS_FROM_SECONDS = 4.5  # a shorter job would wait longer for a second core than that saves


@cache
def _size(settings: Settings) -> tuple[float, float]:
    """Megabytes beyond a default run, and time in such runs."""
    (megabytes, cost), default = estimate(settings), estimate(Settings())[0]
    return max(megabytes - default, 0), max(cost, 1)


def like_spectrum(megabytes: float, seconds: float) -> Usage:
    """For a stage that takes this much at the default settings, and grows as the spectrum does."""

    def usage(settings: Settings, threads: int) -> tuple[float, float]:
        more, cost = _size(settings)
        return megabytes + max(threads / 2, 1) * more / MEMORY_MARGIN, seconds * cost  # the estimate has its margin

    return usage


def like_camb(megabytes: float, seconds: float) -> Usage:
    """For what CAMB takes at the default l_max, on top of its imports. Both were measured to grow as l_max^1.5."""

    def usage(settings: Settings, threads: int) -> tuple[float, float]:
        growth = max(settings.numerics.l_max / Settings().numerics.l_max, 1) ** 1.5
        return 230 + megabytes * growth, seconds * growth

    return usage


def like_reionization(seconds: float) -> Usage:
    """For a stage that takes so long at the default settings. Its tables have two axes for each boost."""

    def usage(settings: Settings, threads: int) -> tuple[float, float]:
        own = settings.reionization
        size = (own.field_boost * own.projection_boost) ** 2 * (1 + 5 * settings.cosmology.tau_reio)
        return 350 + (60 + 20 * threads) * size**0.75, seconds * size * own.camb_boost**2

    return usage


def like_telescope(arrays: float, seconds: float) -> Usage:
    """For a stage with this share of a telescope's largest arrays, which takes so long in the default preset."""

    def usage(settings: Settings, threads: int) -> tuple[float, float]:
        more, cost = telescope_megabytes(settings) - BASE_MB, _size(settings)[1] / INTRINSIC_COST
        return BASE_MB + arrays * more * max(threads / 2, 1) ** 0.5, seconds * max(cost, 0.2)

    return usage


def _groups(settings: Settings, threads: int) -> tuple[float, float]:
    """It holds the amplitudes of each group, of their sum and of one variant, and projects each pair."""
    (more, cost), held = _size(settings), len(settings.sources) + 2
    return 280 + more + 7 * held * cost, 2 * held * cost


def _vegas_point(settings: Settings, threads: int) -> tuple[float, float]:
    samples_per_second = 25_000 / settings.numerics.n_l
    return 350 + _size(settings)[0], settings.vegas.evaluations / samples_per_second


USAGE: dict[str, Usage] = {
    "transfer": like_spectrum(270, 2),
    "green": like_spectrum(270, 2),
    "covariance": like_spectrum(300, 3),
    "quadrature": like_spectrum(300, 2),
    "green_points": like_spectrum(350, 4),
    "three_point": like_spectrum(300, 5),
    "illustrations": like_spectrum(350, 4),
    "equal_time": like_spectrum(270, 3),
    "benchmark": like_spectrum(5600, 900),
    "source_groups": _groups,
    "vegas_point": _vegas_point,
    "tensors": like_camb(60, 3),
    "comparison": like_camb(120, 4),
    "late_fields": like_reionization(3),
    "e_mode": like_reionization(2),
    "late_power": like_reionization(5),
    "reionization": like_reionization(2),
    "quadrupole": like_telescope(0.5, 5),
    "fine_quadrupole": like_telescope(0.5, 7),
    "maps": like_telescope(0.3, 2),
    "helicity_power": like_telescope(1, 12),
    "lattice": like_telescope(1, 7),
    "triangle_parts": like_telescope(1, 5),
    "lensed": like_camb(200, 4),
    "late_observed": like_reionization(2),
}


def _usage(catalogue: Catalogue, path: str, threads: int) -> tuple[float, float]:
    """Each stage counts with just the settings that it depends on."""
    entry = catalogue[path]
    if entry.points:  # a spectrum has six numbers for each l, and three copies of the points are held at once
        points, numbers = len(entry.points()), 6 * entry.settings.numerics.l_max * len(entry.settings.spectra)
        return SMALL[0] + points * 3 * 8e-6 * numbers, SMALL[1] + points / 20
    kinds = [kind for kind in catalogue.computed(path) if kind in USAGE]
    each = [USAGE[kind](settings_from(parameters_of(kind, entry.settings)), threads) for kind in kinds] or [SMALL]
    return max(megabytes for megabytes, _ in each) + HELD_MEGABYTES * (len(each) - 1), sum(time for _, time in each)


def megabytes_for(catalogue: Catalogue, path: str, threads: int) -> int:
    return ceil(MEMORY_MARGIN * _usage(catalogue, path, threads)[0])


def minutes_for(catalogue: Catalogue, path: str) -> int:
    return STARTING_MINUTES + ceil(TIME_MARGIN * _usage(catalogue, path, 1)[1] / 60)


def threads_for(catalogue: Catalogue, path: str) -> int:
    return MOST_THREADS if _usage(catalogue, path, 1)[1] > THREADS_FROM_SECONDS else 1
