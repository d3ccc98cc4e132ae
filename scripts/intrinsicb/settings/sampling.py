"""How densely time and wave number are sampled.

A measure is a length along its axis, in which the nodes are evenly spaced. `thermal.grids` places the nodes by
these measures, and the presets and the limits on size count them by the same ones.
"""

from math import asinh, ceil, hypot, pi, sinh

from intrinsicb.settings.keys import Numerics
from intrinsicb.settings.scales import Scales

LATE = 1.75  # eta / eta_rec from which panels widen; the paper's eta_fs is just inside
LATE_GROWTH = 0.5  # from there, a panel widens by its first width in this many eta_rec
VISIBILITY_WIDTH = 0.27  # in eta_rec: the integral of sqrt(visibility / its peak), for a usual cosmology
EARLY_WEIGHT, EARLY_END = 0.05, 0.02  # in eta_rec: the metric's sources act as their modes enter the horizon
DAMPING_PHASE = 20  # k r_s where the acoustic oscillations start to fade, after about three periods
LARGE_SCALE_WEIGHT = 1.7  # in k r_s for each e-fold of k outside the horizon
LATE_WEIGHT, LATE_PHASE = 1.5, 4.0  # in k r_s for each e-fold of k; k eta up to which late photons are resolved
# Nodes of a Gauss rule in an acoustic period 2 pi / r_s. Along k2 both factors change, and along k1 only one.
ALONG_K2, ALONG_K1, FEWEST_TRIANGLE_NODES = 11, 6, 3
FADES_FROM, FADES_BY = 1.5, 3.5  # the phase by which a late panel has widened, for a mode that it stops to follow
WIDTH_PER_PHASE = 0.025  # in eta_rec: the narrowest panels whose late waves a step in k r_s still resolves
BATCH = 12  # wave numbers that a solver takes together
LATTICE_STEP = 2.4  # in k eta_0. The integrand of C_l has no frequency above 2, so the midpoint rule is exact below pi.


def time_measure(eta: float, eta_rec: float, early: bool = False) -> float:
    """Even until well after last scattering, then logarithmic. With `early` it is also dense near eta = 0."""
    late, growth = LATE * eta_rec, LATE_GROWTH * eta_rec
    measure = min(eta, late) + growth * asinh(max(eta - late, 0) / growth)
    return measure + early * EARLY_WEIGHT * eta_rec * asinh(eta / (EARLY_END * eta_rec))


def time_length(scales: Scales, eta_fs: float, early: bool) -> float:
    """The whole measure of the time grid in units of eta_rec, with what it adds around the visibility peak."""
    return time_measure(eta_fs, scales.eta_rec, early) / scales.eta_rec + VISIBILITY_WIDTH


def oscillation_measure(k: float, scales: Scales, eta_fs: float) -> float:
    """The phase of the first-order fields: that of sound until it is damped, and that of light at late times."""
    late = max(eta_fs - LATE * scales.eta_rec, 0)
    sound = DAMPING_PHASE * asinh(k * scales.sound_horizon / DAMPING_PHASE)
    return sound + LATE_WEIGHT * asinh(k * late / LATE_PHASE)


def wave_number_measure(k: float, scales: Scales, eta_fs: float) -> float:
    """The same, and logarithmic outside the horizon."""
    return oscillation_measure(k, scales, eta_fs) + LARGE_SCALE_WEIGHT * asinh(2 * k * eta_fs)


def typical_wave_numbers(scales: Scales, numerics: Numerics) -> list[float]:
    """The middles of the four quarters of the range of k, in the phase of sound."""
    damping = DAMPING_PHASE / scales.sound_horizon
    return [damping * sinh(asinh(numerics.k_max / damping) * (n + 0.5) / 4) for n in range(4)]


def triangle_nodes(phase: float, per_period: float, boost: float) -> int:
    """The size of a Gauss rule over this much of `oscillation_measure`."""
    return ceil(boost * per_period * phase / (2 * pi) + max(boost, 1) * FEWEST_TRIANGLE_NODES)


def hierarchy_length(numerics: Numerics, streaming_from: float) -> int:
    """l_cut; a long hierarchy adds the rule of thumb of BFK section 4.4, for the time since streaming began."""
    if numerics.closure != "long_hierarchy":
        return numerics.l_cut
    return numerics.l_cut + ceil(numerics.k_max * max(numerics.eta_fs - streaming_from, 0) / 2)


def fading_width(scales: Scales, numerics: Numerics, early: bool) -> float:
    """The width of a panel before they widen, or a larger one if the wave numbers are too few to make use of it."""
    in_time = time_length(scales, numerics.eta_fs, early) / ceil(numerics.n_a / 3)
    in_k = WIDTH_PER_PHASE * wave_number_measure(numerics.k_max, scales, numerics.eta_fs) / numerics.n_k
    return scales.eta_rec * max(in_time, in_k)


def widening(eta: float, eta_rec: float) -> float:
    """By how many of its first widths a panel of `time_measure` has widened at eta."""
    return hypot(1, max(eta / eta_rec - LATE, 0) / LATE_GROWTH) - 1


def followed_until(k: float, scales: Scales, width: float) -> float:
    """When an oscillation at k has faded out, for a `fading_width`."""
    return scales.eta_rec * (LATE + LATE_GROWTH * ((1 + FADES_BY / (k * width)) ** 2 - 1) ** 0.5)


def polynomial_terms(phase: float) -> int:
    """How many polynomials give exp(i x) on |x| <= phase to 1e-4."""
    return ceil(phase + 3.5 * phase ** (1 / 3) + 2.5)


def streamed_multipoles(phase: float, n_l: int) -> int:
    """How many multipoles hold sources up to n_l after streaming for `phase`; a multiple of 8, so that sizes recur."""
    return 8 * ceil((n_l + phase + 3 * phase ** (1 / 3) + 2) / 8)


def lattice_reach(l_top: int, n_l: int) -> float:
    """How far in x the sums of `streaming.as_lowest_multipole` must go, for 1e-4 up to n_l = 24 and 2e-3 at 40."""
    return l_top + 16 + 2 * n_l
