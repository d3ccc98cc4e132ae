"""The table of terms, expanded into products of two transfer functions with an angular factor: BFK (3.13)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from intrinsicb.angular.couplings import rotation
from intrinsicb.second_order.components import SLIP, source_components
from intrinsicb.second_order.terms import SUMS, TERMS, Coupling, Term, group_of
from intrinsicb.settings.keys import Settings
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import State


class Product(NamedTuple):
    """One field at k1 times one at k2, in the equation of one component."""

    component: State
    at_k1: State
    at_k2: State
    coupling: Coupling


def _products(settings: Settings, terms: Sequence[Term], component: State) -> Iterator[tuple[Product, float]]:
    l = component[1]
    signs = {"I": 1.0, "v_e": -1.0} if component == SLIP else {component[0]: 1.0}
    for term in terms:
        if term.into not in signs or term.ell not in (None, l) or (term.into == "B" and not settings.direct_b_source):
            continue
        l2 = l + term.coupling.step
        expanded = (SUMS.get(name, {name: 1.0}).items() for name in (term.at_k1, term.at_k2))
        for (one, a), (two, b) in product(*expanded):
            if l2 >= (2 if two == "E" else 0) and group_of(one, l2) in settings.sources:
                found = Product(component, (one, int(one == "v_e")), (two, l2), term.coupling)
                yield found, signs[term.into] * term.scale * a * b


class Triangles(NamedTuple):
    """k = k1 + k2 with k along the axis, k1 at azimuth 0 and k2 at azimuth pi."""

    k: float | Array
    k1: Array
    k2: Array

    def angles(self) -> tuple[Array, Array]:
        """The polar angles of k1 and k2, signed as `rotation` takes them."""
        k, k1, k2 = self
        height = np.sqrt(np.maximum((k + k1 + k2) * (k1 + k2 - k) * (k - k1 + k2) * (k + k1 - k2), 0))
        return np.arctan2(height, k**2 + (k1 - k2) * (k1 + k2)), -np.arctan2(height, k**2 - (k1 - k2) * (k1 + k2))


class SourceTable:
    """S_n = sum over products p of  angular factor(p) * T_first(p)(k1) * T_second(p)(k2).

    `index` holds, for each product, its place in `components` and those of its two factors in `fields`.
    """

    def __init__(self, settings: Settings, terms: Sequence[Term] = TERMS) -> None:
        self.components = source_components(settings.numerics.n_l)
        scales: dict[Product, float] = defaultdict(float)
        for component in self.components:
            for found, scale in _products(settings, terms, component):
                scales[found] += scale
        self.scales = {found: scale for found, scale in scales.items() if abs(scale) > 1e-12}
        self.fields = sorted({field for p in self.scales for field in (p.at_k1, p.at_k2)})
        self.index = np.array(
            [(self.components.index(p.component), *map(self.fields.index, (p.at_k1, p.at_k2))) for p in self.scales]
        )

    def angular_factors(self, m: int, theta1: Array, theta2: Array) -> Array:
        """K_n^{pq} with both rotations (A.5), as (triangle, product)."""
        turn1 = cache(lambda l, m: rotation(l, m, theta1))
        turn2 = cache(lambda l, m: rotation(l, m, theta2))
        factors = np.zeros((len(self.scales), theta1.size))
        for row, (p, scale) in zip(factors, self.scales.items(), strict=True):
            l, l1, l2 = p.component[1], p.at_k1[1], p.at_k2[1]
            for m2 in range(-l1, l1 + 1):
                if coefficient := p.coupling.coefficient(l, m - m2, m):
                    row += scale * coefficient * turn1(l1, m2) * turn2(l2, m - m2)
        return np.ascontiguousarray(factors.T)

    def symmetrised_factors(self, m: int, triangles: Triangles) -> tuple[Array, Array]:
        """The factors of T_first(k1) T_second(k2) and of T_first(k2) T_second(k1) in (S(k1, k2) + S(k2, k1)) / 2.

        The exchange in (3.16) swaps whole vectors, azimuths included.
        """
        theta1, theta2 = triangles.angles()
        both = self.angular_factors(m, np.concatenate([theta1, theta2]), np.concatenate([theta2, theta1])) / 2
        return both[: theta1.size], both[theta1.size :]
