"""The covariance stage: the two-point function (3.12) of BFK, before its radial functions."""

from dataclasses import replace

import numpy as np
import xarray as xr

from intrinsicb.errors import NumericalError
from intrinsicb.first_order.primordial import potential_power
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.line_of_sight import LineOfSight
from intrinsicb.quadrature.triangles import convolution_rule
from intrinsicb.second_order.components import HELICITIES, label
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.low_rank import leading_basis, sum_of_squares
from intrinsicb.tools.parallel import for_each

TOLERANCE = 1e-4  # share of the variance that the factor may lose; C_l loses less than that
CHUNK = 4_000_000  # source values in memory at once


def source_covariance(
    settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, green: xr.Dataset, threads: int = 1
) -> xr.Dataset:
    """U(m, k) such that U^T U is the power spectrum of the line-of-sight sources, between all times.

    It is for A_s = 1; the projection scales it.
    """
    history, numerics = History(recombination), settings.numerics
    sources, power = (
        Sources(SourceTable(settings), transfer),
        potential_power(replace(settings.cosmology, A_s=1.0)),
    )
    sight = LineOfSight(history, green, numerics.n_l, intensity=bool({"TT", "TE"} & set(settings.spectra)))
    k = green.k.values
    shape = (sight.eta.size, len(sight.components))

    def factors(i: int) -> list[Array]:
        triangles, weights = convolution_rule(history, numerics, k[i], power)
        pieces = np.array_split(np.arange(weights.size), 1 + weights.size * green.eta.size * 3 * numerics.n_l // CHUNK)
        result = []
        for m in HELICITIES:
            rows = np.empty((weights.size, *shape), np.float32)
            for piece in pieces:
                emitted = sight(m, i, sources(m, Triangles(k[i], triangles.k1[piece], triangles.k2[piece])))
                rows[piece] = emitted * np.sqrt(weights[piece, None, None], dtype=np.float32)
            if not np.isfinite(sum_of_squares(rows)):  # the compression would turn a NaN into rank zero
                raise NumericalError(f"covariance: the sources at k = {k[i]:.3g}/Mpc are not finite")
            result.append(_factor(rows, 2 * (numerics.n_l - 1)))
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
                "factor U of the source covariance at A_s = 1",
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


def _factor(rows: Array, polarized: int) -> Array:
    """A short U with U^T U close to rows^T rows, for rows (triangle, node, component).

    The `polarized` first components are compressed alone, so that BB does not depend on whether TT is asked for.
    """
    count, nodes, _ = rows.shape
    polarization = rows[..., :polarized].reshape(count, -1)
    basis = leading_basis(polarization, TOLERANCE * sum_of_squares(polarization))
    factor = (basis.T @ polarization).reshape(-1, nodes, polarized)
    if rows.shape[2] == polarized:
        return factor
    intensity = rows[..., polarized:].reshape(count, -1)
    correlated = basis.T @ intensity
    rest = intensity - basis @ correlated
    rest = leading_basis(rest, TOLERANCE * sum_of_squares(intensity)).T @ rest
    both = np.vstack([correlated, rest]).reshape(-1, nodes, rows.shape[2] - polarized)
    return np.concatenate([np.pad(factor, [(0, len(rest)), (0, 0), (0, 0)]), both], axis=2)
