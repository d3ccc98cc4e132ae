"""The multipoles and triangles that a telescope's results cover, and those that are refused.

All of it is for settings with the `LAYER`, and needs no computation.
"""

from collections.abc import Sequence
from typing import Any

from intrinsicb.errors import ConfigError
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.scales import estimated_scales
from intrinsicb.settings.telescope import USUAL_L_MAX

Triangle = tuple[int, int, int]

FLAT_SKY_FROM, FLAT_SKY_ROUGH_BELOW = 30, 100
K_PER_L = 1.6  # k_max eta_0 over the reach, which leaves room for the wave numbers along the ray
ROUGH_SHARE = 0.85  # of the reach; beyond it single triangles are up to 9% off
HIGHEST_REACH = 6000  # nothing of recombination is seen beyond it
# Over a model's own keys: a telescope sees all sources.
LAYER: dict[str, Any] = {"sources": "intrinsic", "direct_b_source": True, "spectra": "BB", "method": "quadrature"}
SLICES: dict[str, Sequence[Triangle]] = {
    "l_b = 150, l_2 = l_1 + 100": [(150, l, l + 100) for l in range(100, 1501, 20)],
    "l_b = 700, l_1 = 220": [(700, 220, l) for l in range(480, 921, 10)],
    "l_b = 1000, l_1 = 680": [(1000, 680, l) for l in range(320, 1681, 20)],
}


def reach(settings: Settings) -> int:
    """The highest multipole of T and E that the grids give."""
    highest = settings.numerics.k_max * estimated_scales(settings.cosmology).eta_0 / K_PER_L
    return min(10 * int(highest / 10), HIGHEST_REACH)


def _too_far(settings: Settings, l: int) -> str:
    if l > HIGHEST_REACH:
        return f"{l} is above {HIGHEST_REACH}, past which the grids never reach; lower it"
    enough = 1.02 * K_PER_L * (l + 10) / estimated_scales(settings.cosmology).eta_0
    return f"{l} is above {reach(settings)}, the reach of the grids; lower it, or raise numerics.k_max to {enough:.3g}"


def _fault(settings: Settings, triangle: Triangle) -> str | None:
    if 2 * max(triangle) > sum(triangle):
        return f"makes no triangle, as {max(triangle)} is longer than the other two sides together"
    if min(triangle) < FLAT_SKY_FROM:
        return f"has a side below {FLAT_SKY_FROM}, where the flat sky fails"
    if max(triangle) > reach(settings):
        return f"has a side that is too long: {_too_far(settings, max(triangle))}"
    return None


def chosen_triangles(settings: Settings) -> list[tuple[int, str, Triangle]]:
    """Each with its number and the name of its slice. Raises a ConfigError for one of the user's that is refused."""
    slices = {"given": settings.telescope.triangles} if settings.telescope.triangles else SLICES
    every = [(name, triangle) for name, triangles in slices.items() for triangle in triangles]
    kept = [(n, name, triangle) for n, (name, triangle) in enumerate(every) if not _fault(settings, triangle)]
    if not kept or (settings.telescope.triangles and len(kept) < len(every)):
        triangle = next(triangle for _, triangle in every if _fault(settings, triangle))
        whose = (
            f"{triangle}" if settings.telescope.triangles else f"give some, as the first of the usual ones, {triangle},"
        )
        raise ConfigError(f"telescope.triangles: {whose} {_fault(settings, triangle)}")
    return kept


def triangle_warnings(settings: Settings) -> list[str]:
    """For the triangles that are computed, but only roughly."""
    given, longest, found = settings.telescope.triangles or (), int(ROUGH_SHARE * reach(settings)), []
    for rough, cause in (
        (
            [one for one in given if min(one) < FLAT_SKY_ROUGH_BELOW],
            f"below {FLAT_SKY_ROUGH_BELOW}, where the flat sky is",
        ),
        ([one for one in given if max(one) > longest], f"above {longest}, where without a higher numerics.k_max it is"),
    ):
        others = f" and {len(rough) - 1} more have" if len(rough) > 1 else " has"
        found += [f"telescope.triangles: {one}{others} a side {cause} off by several percent" for one in rough[:1]]
    return found


def measured_range(settings: Settings) -> tuple[int, int, int]:
    """l_min, and the highest multipoles of B and of T and E. Raises a ConfigError if there can be no forecast."""
    own, l_max = settings.telescope, settings.numerics.l_max
    if own.l_max is not None and own.l_max > reach(settings):
        raise ConfigError(f"telescope.l_max: {_too_far(settings, own.l_max)}")
    top = own.l_max or min(USUAL_L_MAX, reach(settings))
    if own.l_min >= min(top, l_max):
        end = f"numerics.l_max = {l_max}" if l_max < top else f"telescope.l_max = {top}"
        raise ConfigError(
            f"telescope.l_min: {own.l_min} is not below {end}, and r and lensing need two multipoles; widen the range"
        )
    if own.noise == 0 and own.residual_lensing == 0:
        raise ConfigError("telescope.noise: is 0, and so is residual_lensing, which leaves no error; raise one of them")
    return own.l_min, min(top, l_max), top
