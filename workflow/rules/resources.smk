# Memory, time and threads: what was measured at the default settings, scaled to the settings that a rule depends on.

from collections.abc import Callable
from math import ceil

from intrinsicb.settings.dependencies import settings_from
from intrinsicb.settings.size import estimate

DEFAULT_MEGABYTES = estimate(Settings())[0]
MEMORY_MARGIN, TIME_MARGIN = 1.5, 5
STARTING_MINUTES = 3  # to start and compile, on a slow file system
MOST_THREADS = 4  # --cores caps it
THREADS_FROM_COST = 2  # in default runs. A shorter job would wait longer for a second core than that saves.


def asked_for(megabytes: float, seconds: float) -> tuple[int, int]:
    return ceil(MEMORY_MARGIN * megabytes), STARTING_MINUTES + ceil(TIME_MARGIN * seconds / 60)


def measured(usage: Callable, of: Callable = settings_at) -> dict:
    """The resources of a rule, where `usage` gives megabytes and seconds from its settings and threads."""
    return {
        "mem_mb": lambda wildcards, threads: asked_for(*usage(of(wildcards), threads))[0],
        "runtime": lambda wildcards: asked_for(*usage(of(wildcards), 1))[1],
    }


def size_of(kind: str, settings: Settings) -> tuple[float, float]:
    """Megabytes beyond a default run, and time in such runs, from just the settings that this dataset depends on."""
    megabytes, cost = estimate(settings_from(parameters_of(kind, settings)))
    return max(megabytes - DEFAULT_MEGABYTES, 0), max(cost, 1)


def scaled(kind: str, megabytes: float, seconds: float, of: Callable = settings_at) -> dict:
    """The resources of a rule that takes this much at the default settings, and grows as the spectrum does."""

    def usage(settings: Settings, threads: int) -> tuple[float, float]:
        more, cost = size_of(kind, settings)
        return megabytes + max(threads / 2, 1) * more / MEMORY_MARGIN, seconds * cost  # the estimate has its margin

    return measured(usage, of)


def threads_for(kind: str) -> Callable:
    return lambda wildcards: MOST_THREADS if size_of(kind, settings_at(wildcards))[1] > THREADS_FROM_COST else 1


def camb_usage(megabytes: float, seconds: float) -> Callable:
    """For what CAMB takes at the default l_max, on top of its imports. Both were measured to grow as l_max^1.5."""

    def usage(settings: Settings, threads: int) -> tuple[float, float]:
        growth = max(settings.numerics.l_max / Settings().numerics.l_max, 1) ** 1.5
        return 230 + megabytes * growth, seconds * growth

    return usage


def groups_usage(settings: Settings, threads: int) -> tuple[float, float]:
    """It holds the amplitudes of each group, of their sum and of one variant, and projects each pair."""
    (more, cost), held = size_of("source_groups", settings), len(settings.sources) + 2
    return 280 + more + 7 * held * cost, 2 * held * cost


def vegas_usage(settings: Settings, threads: int) -> tuple[float, float]:
    samples_per_second = 25_000 / settings.numerics.n_l
    return 350 + size_of("vegas_point", settings)[0], settings.vegas.evaluations / samples_per_second


def sweep_usage(settings: Settings, threads: int) -> tuple[float, float]:
    """Each spectrum has six numbers for each l, and three copies of the points are held at once."""
    points = len(STUDY.sweep_points)
    return 200 + points * 3 * 6 * 8e-6 * settings.numerics.l_max * len(settings.spectra), points / 20
