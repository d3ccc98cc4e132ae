"""The three-point function of BFK section 3.4, (3.17) to (3.19), for m = 1 and 2 and zero initial values."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import xarray as xr

from intrinsicb.angular.couplings import rotation
from intrinsicb.angular.radial import RadialFunctions
from intrinsicb.errors import ConfigError
from intrinsicb.first_order.primordial import potential_power
from intrinsicb.first_order.today import multipoles_today
from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.green import green_functions
from intrinsicb.quadrature.line_of_sight import LineOfSight
from intrinsicb.second_order.components import HELICITIES
from intrinsicb.second_order.sources import SourceTable, Triangles
from intrinsicb.settings.combinations import check_three_point
from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array

FIELDS = {"T": "I", "E": "E", "B": "B"}
PIECE = 2000  # triangles in memory at once


class Kernel:
    """K with  Delta^(2)_n(k, eta_0) = integral of d^3k1 / (2 pi)^3  K Phi(k1) Phi(k2),  symmetric in k1 and k2."""

    def __init__(self, settings: Settings, recombination: xr.Dataset, transfer: xr.Dataset, k: Array) -> None:
        self.history, self.k = History(recombination), k
        green = green_functions(settings, recombination, k=k)
        self.sight = LineOfSight(settings, self.history, green, list(FIELDS.values()))
        self.sources = Sources(SourceTable(settings, self.sight.components), self.history, transfer)

    def __call__(self, ell: Sequence[int], k_index: int, k1: Array, k2: Array) -> Array:
        """K as (FIELDS, m, triangle, l), for the side k[k_index]; k1 lies at azimuth 0."""
        k, sight, emitter = self.k[k_index], self.sight, self.sight.at(k_index)
        x = k * (self.history.eta_0 - emitter.times)
        radial = np.array([[RadialFunctions(f, ell, m, sight.emitted)(x) for f in FIELDS.values()] for m in HELICITIES])
        result = np.empty((len(FIELDS), len(HELICITIES), k1.size, len(ell)))
        for start in range(0, k1.size, PIECE):
            piece = slice(start, start + PIECE)
            sources = self.sources(Triangles(k, k1[piece], k2[piece]), emitter.nodes)
            for j, m in enumerate(HELICITIES):
                result[:, j, piece] = np.einsum(
                    "tsx,fxsl->ftl", sight(emitter, m, sources[j]), radial[j], optimize=True
                )
        return result


def _second_order_side(settings: Settings, history: History) -> float:
    ell = settings.three_point.ell[0]
    k = settings.three_point.k or (ell + ell ** (1 / 3)) / (history.eta_0 - history.eta_rec)
    if k > settings.numerics.k_max:
        raise ConfigError(f"three_point.ell: {ell} needs k = {k:.3g}/Mpc; raise numerics.k_max, or lower it")
    return k


def three_point_function(
    settings: Settings,
    recombination: xr.Dataset,
    transfer: xr.Dataset,
    threads: int = 1,
    k1: Array | None = None,
    k2: Array | None = None,
) -> xr.Dataset:
    """<Delta^(2)_n(k) Delta^(1)_q(-k1) Delta^(1)_r(-k2)> without its (2 pi)^3 delta, for every pair of sides."""
    check_three_point(settings)
    history, chosen = History(recombination), settings.three_point
    k = _second_order_side(settings, history)
    # The offset keeps every point clear of the degenerate triangles.
    plane = (np.arange(chosen.n_side) + 0.6) * min(2 * k, settings.numerics.k_max) / chosen.n_side
    k1, k2 = (plane if side is None else side for side in (k1, k2))
    slack = 1 + 1e-12
    closes = (np.abs(k1[:, None] - k2) <= k * slack) & ((k1[:, None] + k2) * slack >= k)
    i, j = np.nonzero(closes)
    screening = np.exp(-settings.cosmology.tau_reio)

    kernel = np.zeros((len(FIELDS), len(HELICITIES), *closes.shape))
    second_order = Kernel(settings, recombination, transfer, np.array([k]))
    kernel[:, :, i, j] = screening * second_order(chosen.ell[:1], 0, k1[i], k2[j])[..., 0]

    sides = np.concatenate([k1, k2])
    today = screening * np.array(multipoles_today(history, settings.numerics, sides, chosen.ell[1:], threads))
    legs = today[:, : k1.size, 0], today[:, k1.size :, 1]
    # (3.19). The legs point along -k1 and -k2, which gives (-1)^l beside the rotation (A.5).
    power = potential_power(settings.cosmology)
    weight = np.zeros(closes.shape)
    weight[i, j] = 2 * power(k1[i]) * power(k2[j])
    for l, m, theta in zip(chosen.ell[1:], chosen.m, Triangles(k, k1[i], k2[j]).angles(), strict=True):
        weight[i, j] *= (-1) ** l * rotation(l, m, theta)
    correlator = np.einsum("nmij,ij,qi,rj->nqrmij", kernel, weight, *legs).reshape(-1, *kernel.shape[1:])

    return make_dataset(
        "three_point",
        settings,
        {
            "three_point": (
                ("fields", "m", "k1", "k2"),
                correlator,
                "Mpc^6",
                "<Delta^(2) Delta^(1) Delta^(1)>",
            ),
            "kernel": (
                ("second_order", "m", "k1", "k2"),
                kernel,
                "1",
                "second-order multipole per Phi(k1) Phi(k2)",
            ),
            "leg1": (
                ("first_order", "k1"),
                legs[0],
                "1",
                "first-order multipole today, for k1 along the axis",
            ),
            "leg2": (
                ("first_order", "k2"),
                legs[1],
                "1",
                "first-order multipole today, for k2 along the axis",
            ),
            "is_triangle": (
                ("k1", "k2"),
                closes,
                "1",
                "whether k, k1 and k2 close; values are zero elsewhere",
            ),
            "k": ((), k, "1/Mpc", "wave number of the second-order leg"),
        },
        {
            "fields": (
                np.array(["".join(f) for f in product(FIELDS, "TE", "TE")]),
                "1",
                "fields of the three legs",
            ),
            "second_order": (np.array(list(FIELDS)), "1", "field of the second-order leg"),
            "first_order": (np.array(["T", "E"]), "1", "field of a first-order leg"),
            "m": (np.array(HELICITIES), "1", "helicity of the second-order leg"),
            "k1": (k1, "1/Mpc", "wave number of the first first-order leg"),
            "k2": (k2, "1/Mpc", "wave number of the second first-order leg"),
        },
    )
