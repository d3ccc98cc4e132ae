"""The paper's own integrator against the quadrature."""

import pytest

from intrinsicb.monte_carlo.green_points import green_point_table
from intrinsicb.monte_carlo.integration import vegas_point
from support.checks import assert_within
from support.models import model, spectrum_of, stages_of

REDUCED = {"numerics": {"l_max": 1000, "k_max": 0.12, "n_k": 24, "n_a": 90}}


@pytest.fixture(scope="module")
def integrate():
    settings, recombination, transfer, _ = stages_of(model(REDUCED))
    points = green_point_table(settings, recombination)

    def run(ell, m, **vegas):
        return vegas_point(model(REDUCED, vegas=vegas), recombination, transfer, points, ell, m).squeeze()

    return run


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("ell", [100, 1000])
def test_vegas_agrees_with_the_quadrature(integrate, ell, m):
    point, expected = integrate(ell, m, evaluations=8000), spectrum_of(model(REDUCED)).cl_bb.sel(ell=ell, m=m)
    assert_within(point.cl_bb_error, 0, 0.1, scale=expected, what="standard")
    assert_within(point.cl_bb, expected, 3, scale=point.cl_bb_error, what="in standard errors,")
    assert point.Q > 1e-3


def test_the_seed_decides_the_result(integrate):
    one, again, other = (integrate(100, 2, evaluations=1000, seed=seed).cl_bb.item() for seed in (5, 5, 6))
    assert one == again != other
