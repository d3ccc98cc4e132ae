"""The Green functions as propagators, against direct stiff integration."""

import numpy as np
import pytest

from intrinsicb.quadrature.assembly import Sources
from intrinsicb.quadrature.green import FEEDBACK, green_functions, propagate
from intrinsicb.second_order.sources import SourceTable, Triangles
from support.checks import assert_within_envelope
from support.direct_solution import TRIANGLES, integrate_triangle
from support.models import with_numerics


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
