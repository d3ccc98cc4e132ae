"""The covariance stage: the two-point function (3.12) of BFK, before its radial functions."""

import numpy as np
import xarray as xr

from intrinsicb.datasets import make_dataset
from intrinsicb.first_order.primordial import potential_power
from intrinsicb.second_order.assembly import Sources
from intrinsicb.second_order.line_of_sight import LineOfSight
from intrinsicb.second_order.sources import HELICITIES, Triangles
from intrinsicb.second_order.system import label
from intrinsicb.second_order.triangles import convolution_rule
from intrinsicb.settings import Settings
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.low_rank import compress
from intrinsicb.tools.parallel import for_each

TOLERANCE = 1e-6  # share of the variance that the low-rank factor may lose
CHUNK = 4_000_000  # source values in memory at once


def source_covariance(
    settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, green: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """U(m, k) such that U^T U is the power spectrum of the line-of-sight sources, between all times."""
    history, numerics = History(recombination), settings.numerics
    sources, power = Sources(settings, transfer), potential_power(settings.cosmology)
    sight = LineOfSight(history, green, numerics.n_l, intensity=bool({"TT", "TE"} & set(settings.spectra)))
    k = green.k.values
    shape = (sight.eta.size, len(sight.components))
    is_intensity = np.tile([field == "I" for field, _ in sight.components], sight.eta.size)

    def factors(i: int) -> list[Array]:
        triangles, weights = convolution_rule(history, numerics, k[i], power)
        pieces = np.array_split(
            np.arange(weights.size), 1 + weights.size * green.eta.size * 3 * numerics.n_l // CHUNK
        )
        result = []
        for m in HELICITIES:
            rows = np.empty((weights.size, is_intensity.size))
            for piece in pieces:
                emitted = sight(m, i, sources(m, Triangles(k[i], triangles.k1[piece], triangles.k2[piece])))
                rows[piece] = emitted.reshape(piece.size, -1) * np.sqrt(weights[piece, None])
            result.append(_balanced_factor(rows, is_intensity).astype(np.float32).reshape(-1, *shape))
        return result

    found = for_each(factors, range(k.size), threads, "convolution")
    rank = np.array([[len(u) for u in pair] for pair in found]).T
    factor = np.zeros((*rank.shape, max(rank.max(), 1), *shape), np.float32)
    for j, i in np.ndindex(rank.shape):
        factor[j, i, : rank[j, i]] = found[i][j]
    return make_dataset(
        "covariance",
        settings,
        {
            "factor": (
                ("m", "k", "row", "eta", "source"),
                factor,
                "Mpc^1.5",
                "factor U of the source covariance",
            ),
            "rank": (("m", "k"), rank, "1", "rows of the factor that are used"),
        },
        {
            "m": (np.array(HELICITIES), "1", "helicity"),
            "k": (k, "1/Mpc", "wave number"),
            "eta": (sight.eta, "Mpc", "conformal time"),
            "source": (np.array([label(c) for c in sight.components]), "1", "source multipole"),
        },
    )


def _balanced_factor(rows: Array, is_intensity: Array) -> Array:
    """Compress with the intensity scaled to the size of the polarization, which it would otherwise drown."""
    if not is_intensity.any():
        return compress(rows, TOLERANCE)
    ratio = np.linalg.norm(rows[:, is_intensity]) / np.linalg.norm(rows[:, ~is_intensity])
    scale = np.where(is_intensity, ratio, 1.0)
    return compress(rows / scale, TOLERANCE) * scale
