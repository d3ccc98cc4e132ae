"""How large a run is: the sizes of its arrays, from the functions that size them."""

from typing import NamedTuple

from intrinsicb.settings import sampling
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.scales import estimated_scales

BASE_MB = 300  # Python, the libraries and the pieces that are worked on
WAVE_NUMBERS = 4  # at which the sizes are averaged


class Size(NamedTuple):
    """Of the work at one wave number."""

    triangles: float
    emission_times: int
    multipoles: int


def _size_at(settings: Settings, k: float) -> Size:
    n, scales = settings.numerics, estimated_scales(settings.cosmology)
    phase = k * max(min(n.eta_fs, sampling.followed_until(k, scales, n, settings.is_intrinsic)) - scales.eta_rec, 0)
    earlier = k * scales.eta_rec * sampling.VISIBILITY_WIDTH
    outer, inner = (
        sampling.triangle_nodes(sampling.oscillation_measure(top, scales, n.eta_fs), n.triangle_boost)
        for top in (n.k_max, k / 2)
    )
    times = sampling.polynomial_terms((phase + earlier) / 2)
    return Size(outer * inner, times, sampling.streamed_multipoles(max(phase, earlier), n.n_l))


def _memory_and_operations(settings: Settings) -> tuple[float, float]:
    """Bytes of the largest arrays, and multiplications of the longest loops."""
    n, scales = settings.numerics, estimated_scales(settings.cosmology)
    sizes = [_size_at(settings, n.k_max * (i + 1) / WAVE_NUMBERS) for i in range(WAVE_NUMBERS)]
    fields = 3 if {"TT", "TE"} & set(settings.spectra) else 2
    species = 4 if settings.is_intrinsic else 3  # I, E, B and the neutrinos
    l_cut = sampling.hierarchy_length(n, 0.0 if settings.is_intrinsic else scales.eta_rec)
    states, columns = species * l_cut, species * min(n.n_l, l_cut)
    products = 4 * species * n.n_l + settings.is_intrinsic * n.n_l**3 / 2
    times, width = max(size.emission_times for size in sizes), fields * max(size.multipoles for size in sizes)

    green = 4 * 3 * n.n_k * n.n_a * columns * sum(size.emission_times for size in sizes) / WAVE_NUMBERS
    first_order = 8 * 2 * n.n_k * n.n_a * 3 * species * (n.n_l + 2)
    steps = n.solver_boost * (n.n_a + n.k_max * min(n.eta_fs, 2 * sampling.LATE * scales.eta_rec))
    solvers = 8 * 4 * (sampling.BATCH * 3 * steps * 200 * n.solver_boost + (sampling.BATCH + times) * n.n_a * states)
    covariance = 4 * 3 * n.n_k * width**2
    memory = 1.25 * green + first_order + solvers + covariance + 8 * fields * n.n_l * times * width

    per_k = sum(
        size.triangles * (n.n_a * (products + columns * size.emission_times / 4) + (fields * size.multipoles) ** 2 / 4)
        + 10 * n.n_a * states * size.emission_times
        + 2000 * steps * n.solver_boost
        for size in sizes
    )
    lattice = n.k_max * scales.eta_0 / sampling.LATTICE_STEP * n.bessel_boost
    reached = min(n.l_max, n.k_max * scales.eta_0)
    return memory, n.n_k * per_k / WAVE_NUMBERS + lattice * (6 * width**2 + reached * (20 + n.l_boost * width / 10))


def estimate(settings: Settings) -> tuple[float, float]:
    """Peak memory in MB, and time in units of a default run."""
    memory, operations = _memory_and_operations(settings)
    return BASE_MB + memory / 1e6, operations / _memory_and_operations(Settings())[1]
