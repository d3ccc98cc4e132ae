"""The bispectrum of what D and y emit directly, with every helicity.

The tables of terms hold about any axis. About the ray itself only m = 2 is seen, and
Q - iU = sum over l of (-i)^l (E_l2 + i B_l2). A factor of helicity m1 about the ray turns as exp(-i m1 phi_1), so

    B = sum over m1 + m2 = 2 of  first(k1) second(k2) sin(m1 phi_1 + m2 phi_2).

The integrals over k1_z and k2_z then separate, one for each leg.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import ceil
from typing import NamedTuple

import numpy as np
import xarray as xr

from intrinsicb.angular.couplings import wigner_d
from intrinsicb.angular.products import MAKES_B, MAKES_E
from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.second_order.components import multipoles
from intrinsicb.second_order.emitted import EMITTED, EMITTED_TERMS
from intrinsicb.second_order.factors import Densities, first_order_factors
from intrinsicb.second_order.sources import expanded, tabulated_factors
from intrinsicb.settings.keys import Settings
from intrinsicb.telescope.flat_sky import FlatTriangles, both_signs
from intrinsicb.telescope.maps import Maps
from intrinsicb.telescope.parts import SCATTERED, TEMPERATURE
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import State
from intrinsicb.tools.interpolation import POINTS, interpolate, stencil
from intrinsicb.tools.parallel import for_each

SPIN = 2
ROUNDING = 1e-9  # singular values below it are zero
LONGER = 2.7  # first-order multipoles over n_l. They cost little here, and n_l alone would lose 2% at l = 2000.
STRIDE = 3  # through the maps' k_z


class RayTerms(NamedTuple):
    """Products of two fields along the ray. A field is the sum of  weight * (-i)^(l + m) * rotation(l, m) * factor."""

    factors: list[State]
    part: Array  # (product)
    helicities: Array  # (leg, product)
    weights: Array  # (leg, product, factor)

    def toward(self, cosine: Array) -> Array:
        """Each factor's share in each field, at these angles to the ray: (cosine, leg and product, factor)."""
        l, m = np.array([l for _, l in self.factors]), self.helicities.reshape(-1, 1)
        every = [wigner_d(np.arange(l.max() + 1), n, 0, cosine[:, None]) for n in range(m.min(), m.max() + 1)]
        return self.weights.reshape(m.size, -1) * (-1j) ** ((l + m) % 4) * np.stack(every, axis=1)[:, m - m.min(), l]


def _along_the_ray(settings: Settings) -> Iterator[tuple[int, State, State, Array]]:
    """Each m1 and pair of factors, with its size in D and y. The terms are summed over all l that they make."""
    n_l = settings.numerics.n_l
    coupled = [term for term in EMITTED_TERMS if term.coupling not in (MAKES_E, MAKES_B)]
    components = multipoles(SPIN, n_l + 2, *EMITTED)
    for ((name, l), first, second, coupling), scale in expanded(settings, components, coupled).items():
        field, *shares = EMITTED[name]
        phase = ((-1j) ** ((l - first[1] - second[1] - SPIN) % 4) * {"E": 1, "B": 1j}[field]).real
        for m1, size in enumerate(coupling.coefficients(l, SPIN, first[1], second[1]).tolist(), -first[1]):
            if size and abs(SPIN - m1) <= second[1]:
                yield m1, first, second, phase * scale * size * np.array(shares)
    # A row of MAKES_E and its twin of MAKES_B are the plain product of an intensity and a polarization.
    factors = first_order_factors(n_l, settings.sources, 1.0, Densities())
    for term in (term for term in EMITTED_TERMS if term.coupling == MAKES_E):
        sizes = (1j**SPIN).real * term.scale * np.array(EMITTED[term.into][1:])
        for first, second in product(*([f for f in factors if f[0] == name] for name in (term.at_k1, term.at_k2))):
            yield 0, first, second, sizes


def ray_terms(settings: Settings) -> RayTerms:
    """What is emitted, as the few independent products that it comes to along the ray."""
    entries = list(_along_the_ray(settings))
    factors = sorted({factor for entry in entries for factor in entry[1:3]})
    place = {factor: n for n, factor in enumerate(factors)}
    sums: dict[int, Array] = defaultdict(lambda: np.zeros((len(SCATTERED), len(factors), len(factors))))
    for m1, first, second, sizes in entries:
        sums[m1][:, place[first], place[second]] += sizes
    found = []
    for m1, matrices in sums.items():
        for part, (left, sizes, right) in enumerate(zip(*np.linalg.svd(matrices), strict=True)):
            found += [(part, (m1, SPIN - m1), (left[:, n] * sizes[n], right[n])) for n in range(sum(sizes > ROUNDING))]
    parts, helicities, weights = map(np.array, zip(*found, strict=True))
    return RayTerms(factors, parts, helicities.T, weights.swapaxes(0, 1))


class DirectBispectrum:
    """Tabulated over the two legs, for each part and each m1."""

    def __init__(self, settings: Settings, recombination: xr.Dataset, maps: Maps, density: float, threads: int) -> None:
        settings = replace(
            settings, numerics=replace(settings.numerics, n_l=ceil(LONGER * density**2 * settings.numerics.n_l))
        )
        history, transfer = History(recombination), transfer_functions(settings, recombination, threads)
        terms, grid = ray_terms(settings), grids.TimeGrid(history, settings.numerics, metric=True)
        seen = grid.eta >= history.time_at_depth(grids.OPAQUE)
        table = tabulated_factors(settings, history, transfer, terms.factors)[..., seen].astype(np.float32, order="C")
        stride = round(STRIDE / density)
        k, k_z = transfer.k.values, maps.along[::stride]
        phases = np.exp(1j * np.outer(k_z, grid.eta[seen] - history.eta_rec)) * grid.fading(k_z)[:, seen]

        def legs(i: int) -> Array:
            """The integral over k_z of P_Phi X* field, as (X, field, eta)."""
            length = np.hypot(maps.across[i], k_z)
            count = max(int(np.searchsorted(length, k[-1])), 1)
            turned = terms.toward((k_z / length)[:count])
            turned = np.concatenate([turned.real, turned.imag], axis=1, dtype=np.float32)
            real, imaginary = np.split(turned @ interpolate(k, table, length[:count]), 2, axis=1)
            leg = (maps.weighted[:, i, ::stride] * both_signs(k_z) / length**3)[:, :count, None] * phases[:count]
            scale = maps.across[i] ** 2  # what is left is smooth
            leg_real, leg_imaginary = (np.float32(scale * side) for side in (leg.real, leg.imag))
            return np.einsum("xzn,zfn->xfn", leg_real, real) - np.einsum("xzn,zfn->xfn", leg_imaginary, imaginary)

        every = np.array(for_each(legs, range(maps.across.size), threads, "legs"), float)
        first, second = np.split(every, 2, axis=2)
        first = first * TEMPERATURE * (grid.panels.weights * history.visibility(grid.eta))[seen]
        self.maps, self.m1 = maps, np.unique(terms.helicities[0])
        self.table = np.zeros((len(first), len(second), self.m1.size, len(SCATTERED), 2, 2))
        for j, part in np.ndindex(self.table.shape[2:4]):
            own = (terms.helicities[0] == self.m1[j]) & (terms.part == part)
            paired = np.tensordot(first[:, :, own], second[:, :, own], ((2, 3), (2, 3)))
            self.table[:, :, j, part] = paired.swapaxes(1, 2)

    def _one_order(self, one: Array, two: Array, phi1: Array, phi2: Array) -> Array:
        (i, at_one), (j, at_two) = (stencil(np.sqrt(self.maps.across), np.sqrt(side)) for side in (one, two))
        near = self.table[(i[:, None] + np.arange(POINTS))[..., None], j[:, None, None] + np.arange(POINTS)]
        sines = np.sin(np.outer(phi1, self.m1) + np.outer(phi2, SPIN - self.m1)) / (one * two)[:, None] ** 2
        return np.einsum("tabmpxy,tab,tm->tpxy", near, at_one[..., None] * at_two[:, None], sines, optimize=True)

    def __call__(self, triangles: FlatTriangles) -> Array:
        """As (triangle, part, X, Y). Either leg may be the first factor."""
        (_, one, two), (phi1, phi2) = triangles, triangles.azimuths()
        return self._one_order(one, two, phi1, phi2) + self._one_order(two, one, phi2, phi1).mT
