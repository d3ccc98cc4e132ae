"""The Green functions as point values, against direct stiff integration."""

import numpy as np
import pytest

from intrinsicb.monte_carlo.green_points import ROWS, column_labels, point_values
from intrinsicb.second_order.system import COMBINED
from support.checks import assert_within, assert_within_envelope
from support.plain_hierarchy import Hierarchy


@pytest.mark.parametrize("m", [1, 2])
def test_point_values_solve_the_homogeneous_equations(paper, history, m):
    k, eta_prime = 0.03, np.linspace(340, 190, 51)
    numerics, hierarchy = paper.settings.numerics, Hierarchy(m, 14)
    points = point_values(history, numerics, m, np.array([k]), eta_prime)[0]
    found, expected = [], []
    for name, state, start in [
        ("E2", ("E", 2), 10),
        ("B3", ("B", 3), 18),
        ("I2", ("I", 2), 27),
        *([("I1", ("I", 1), 50), ("v_e", ("v_e", 1), 30)] if m == 1 else []),
    ]:
        end = hierarchy.integrate(history, k, eta_prime[[start, 0]], hierarchy.vector({state: 1.0}))[-1]
        expected.append([end[hierarchy.index[row]] for row in ROWS])
        found.append(points[start, :, list(column_labels(numerics.n_l)).index(name)])
    assert_within_envelope(found, expected, 1e-3, axis=1)


def test_the_combined_green_function_vanishes_in_tight_coupling(paper, history):
    """Figure 1: the dipole's own Green function stays, and the combination falls as 1 / |kappa'|^2."""
    k, numerics, eta_prime = 0.02, paper.settings.numerics, np.linspace(500, 10, 246)
    points = point_values(history, numerics, 1, np.array([k]), eta_prime)[0, :, ROWS.index(("E", 2))]
    g = dict(zip(column_labels(numerics.n_l), points.T, strict=True))
    rate, _, loading = history.rates(eta_prime)
    early = eta_prime <= 50
    assert_within(g[COMBINED[0]][early], 0, 1e-7, scale=g["I1"][early])

    # The combination carries no momentum but what shear viscosity removes while its slip lasts.
    viscosity, lifetime = 4 / 15 * k**2 / rate, loading / ((1 + loading) * rate)
    leading = -viscosity * lifetime * g["I1"]
    assert_within(g[COMBINED[0]][early], leading[early], 5e-2, what="leading order")
