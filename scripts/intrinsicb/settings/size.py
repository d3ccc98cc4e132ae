"""How large a run is: the sizes of its arrays, from the functions that size them."""

from statistics import fmean
from typing import NamedTuple

from intrinsicb.settings import sampling
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.scales import estimated_scales

BASE_MB = 340  # Python, the libraries and the pieces that are worked on
FIXED_COST = 0.5  # the share of a default run that no setting changes
TELESCOPE_FACTOR = 3.5  # its arrays over those of the spectrum, as measured
SINGLE, DOUBLE = 4, 8  # bytes
# Of the first-order system: its fields besides the hierarchies, its states, and its coefficients in one step.
FIRST_ORDER_FIELDS, FIRST_ORDER_STATES, FIRST_ORDER_COEFFICIENTS = 14, 150, 600
BLOCK_OPERATIONS = 100  # for one state in one step of a solver


class Size(NamedTuple):
    """Of the work at one wave number."""

    triangles: float
    emission_times: int
    multipoles: int


def _size_at(settings: Settings, k: float) -> Size:
    n, scales = settings.numerics, estimated_scales(settings.cosmology)
    end = min(n.eta_fs, sampling.followed_until(k, scales, sampling.fading_width(scales, n, settings.is_intrinsic)))
    after, before = k * max(end - scales.eta_rec, 0), k * scales.eta_rec * sampling.VISIBILITY_WIDTH
    outer, inner = (
        sampling.triangle_nodes(sampling.oscillation_measure(top, scales, n.eta_fs), per_period, n.triangle_boost)
        for top, per_period in ((n.k_max, sampling.ALONG_K2), (k / 2, sampling.ALONG_K1))
    )
    times = sampling.polynomial_terms((after + before) / 2)
    return Size(outer * inner, times, sampling.streamed_multipoles(max(after, before), n.n_l))


def _bytes_and_operations(settings: Settings) -> tuple[float, float]:
    """Of the largest arrays, and of the longest loops."""
    n, scales = settings.numerics, estimated_scales(settings.cosmology)
    sizes = [_size_at(settings, k) for k in sampling.typical_wave_numbers(scales, n)]
    largest = _size_at(settings, n.k_max)
    fields = 3 if {"TT", "TE"} & set(settings.spectra) else 2
    hierarchies, readouts = (4, 2) if settings.is_intrinsic else (3, 3)  # I, E, B and neutrinos; Pi twice and v_e
    l_cut = sampling.hierarchy_length(n, 0.0 if settings.is_intrinsic else scales.eta_rec)
    states, columns, width = hierarchies * l_cut, hierarchies * min(n.n_l, l_cut - 1), fields * largest.multipoles
    products = 4 * hierarchies * n.n_l + settings.is_intrinsic * n.n_l**3 / 2
    steps = n.n_a + n.solver_boost * n.k_max * min(n.eta_fs, 2 * sampling.LATE * scales.eta_rec)

    green = SINGLE * readouts * n.n_k * n.n_a * columns * fmean(size.emission_times for size in sizes)
    transfer = DOUBLE * 2 * n.n_k * n.n_a * (3 * n.n_l + FIRST_ORDER_FIELDS)
    first_order = DOUBLE * sampling.BATCH * steps * (FIRST_ORDER_COEFFICIENTS + FIRST_ORDER_STATES * n.solver_boost)
    adjoint = DOUBLE * 2 * largest.emission_times * n.n_a * (states + 2 * columns)
    covariance = SINGLE * 3 * n.n_k * width**2  # both m padded, beside their unpadded pieces
    stages = (first_order + 2 * transfer, transfer + green + max(adjoint, green / SINGLE, transfer + covariance))

    convolution = fmean(
        size.triangles * (n.n_a * (products + columns * size.emission_times / 4) + (fields * size.multipoles) ** 2 / 4)
        for size in sizes
    )
    solvers = BLOCK_OPERATIONS * (
        n.n_a * states * largest.emission_times / 8 + steps * FIRST_ORDER_STATES * n.solver_boost
    )
    lattice = n.k_max * scales.eta_0 / sampling.LATTICE_STEP * n.bessel_boost
    radial = min(n.l_max, n.k_max * scales.eta_0) * n.l_boost * width / 10
    return max(stages), n.n_k * (convolution + solvers) + lattice * ((2 * width) ** 2 + radial)


def estimate(settings: Settings) -> tuple[float, float]:
    """Peak memory in MB, and time in units of a default run."""
    size, operations = _bytes_and_operations(settings)
    return BASE_MB + size / 1e6, FIXED_COST + (1 - FIXED_COST) * operations / _bytes_and_operations(Settings())[1]


def telescope_megabytes(settings: Settings) -> float:
    """Peak memory of a telescope's results, whose three pairs of parts each have a covariance."""
    return BASE_MB + TELESCOPE_FACTOR * (estimate(settings)[0] - BASE_MB)
