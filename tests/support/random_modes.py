"""The package's sources for two scalar modes with random amplitudes."""

from types import SimpleNamespace

import numpy as np
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from intrinsicb.quadrature.assembly import Sources
from intrinsicb.second_order.sources import SourceTable, Triangles

RATES = ("A", "delta_b", "delta_x_e")
SINGLE = (*RATES, "v_e", "D", "D_dot", "v_c")
LOWEST = {"I": 0, "E": 2, "nu": 0}
on_random_triangles = given(
    n_l=st.integers(2, 7),
    m=st.sampled_from([1, 2]),
    total=st.floats(1.05, 4),
    difference=st.floats(0.05, 0.95) | st.floats(-0.95, -0.05),
    seed=st.integers(0, 999),
)


def random_modes(n_l, seed=0):
    """The first-order amplitudes of two scalar modes. They need not solve any equation."""
    random = np.random.default_rng(seed)
    return [
        {name: random.normal() for name in SINGLE}
        | {name: {l: random.normal() for l in range(low, n_l + 2)} for name, low in LOWEST.items()}
        for _ in range(2)
    ]


def tabulated_sources(chosen, modes, triangle, m):
    """The sources by component, from a table that is linear in k and passes through both modes."""
    k, k1, k2 = triangle
    nodes, ell = np.unique([k1, k2, *np.linspace(0.01, 3, 8)]), range(chosen.numerics.n_l + 2)

    def line(one, two):
        return (one + (two - one) * (nodes - k1) / (k2 - k1))[:, None]

    fields = {name: (("k", "eta"), line(*(mode[name] for mode in modes))) for name in SINGLE}
    for name in LOWEST:
        rows = [line(*(mode[name].get(l, 0.0) for mode in modes)) for l in ell]
        fields[f"Delta_{name}"] = (("l", "k", "eta"), rows)
    table, history = SourceTable(chosen), SimpleNamespace(densities=lambda eta: np.ones(4))
    sources = Sources(table, history, xr.Dataset(fields, {"k": nodes}))
    values = sources(Triangles(k, np.array([k1]), np.array([k2])))[m - 1, 0, :, 0]
    return dict(zip(table.components, values, strict=True))
