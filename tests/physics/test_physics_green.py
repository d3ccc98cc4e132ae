"""The Green functions, as propagators and as point values, against direct stiff integration."""

import numpy as np
import pytest
from direct_solution import TRIANGLES, integrate_triangle
from physics_checks import assert_within, assert_within_envelope
from physics_models import with_numerics
from plain_hierarchy import Hierarchy

from intrinsicb.second_order.assembly import Sources
from intrinsicb.second_order.green import FEEDBACK, green_functions, propagate
from intrinsicb.second_order.green_points import COMBINED, ROWS, column_labels, point_values
from intrinsicb.second_order.sources import SourceTable, Triangles


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("triangle", TRIANGLES, ids=str)
def test_the_propagators_solve_the_second_order_equations(paper, triangle, m):
    k, k1, k2 = triangle
    settings = with_numerics(paper.settings, closure="long_hierarchy", l_cut=14, k_max=k)
    green = green_functions(settings, paper.recombination, k=np.array([k]))
    sources = Sources(SourceTable(settings), paper.transfer)(m, Triangles(k, np.array([k1]), np.array([k2])))
    feedback = dict(zip(FEEDBACK, propagate(green.propagator.sel(m=m)[0].values, sources)[0][0].T, strict=True))

    hierarchy, solution = integrate_triangle(triangle, m)
    direct = dict(zip(hierarchy.states, solution(green.eta.values).T, strict=True))
    assert_within_envelope(feedback["Pi"], direct["I", 2] - 6**0.5 * direct["E", 2], 1e-3, what="Pi")
    if m == 1:
        assert_within_envelope(feedback["v_e"], direct["v_e", 1], 1e-3, what="v_e")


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
    assert_within(g[COMBINED][early], 0, 1e-7, scale=g["I1"][early])

    # The combination carries no momentum but what shear viscosity removes while its slip lasts.
    viscosity, lifetime = 4 / 15 * k**2 / rate, loading / ((1 + loading) * rate)
    leading = -viscosity * lifetime * g["I1"]
    assert_within(g[COMBINED][early], leading[early], 5e-2, what="leading order")
