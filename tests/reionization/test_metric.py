"""The late metric and its quadrupole, against the second-order system of `sources: intrinsic`."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.quadrature.kernels import second_order_kernels
from intrinsicb.reionization.metric import GrowingMode
from intrinsicb.reionization.responses import streamed_quadrupoles
from intrinsicb.second_order.sources import Triangles
from intrinsicb.thermal.background import Background
from support.checks import assert_within
from support.models import history_of, model, recombination_of, with_numerics
from support.reionized import PLANCK, changed, fields_of

LATE = np.array([3500.0, 4250.0, 5000.0])  # Mpc; z = 16 to 7
STATES = [("shear", 2), ("I", 2), ("E", 2)]


@pytest.fixture(scope="module")
def system():
    numerics = {"eta_fs": 5000.0, "k_max": 0.06, "n_l": 4, "l_cut": 24, "n_a": 450, "n_k": 24}
    settings = with_numerics(model(sources="intrinsic"), closure="long_hierarchy", **numerics)
    settings = replace(settings, sources=("metric",))
    return settings, history_of(settings), transfer_functions(settings, recombination_of(settings))


@pytest.mark.parametrize(
    ("k", "k1", "k2"), [(3e-4, 0.02, 0.0202), (1e-3, 0.05, 0.0495), (2e-3, 0.01, 0.011), (3e-3, 0.03, 0.032)]
)
def test_single_triangles_in_the_matter_era(system, k, k1, k2):
    _, history, transfer = system
    shear, intensity, e_mode = second_order_kernels(
        *system, Triangles(k, np.array([k1]), np.array([k2])), STATES, LATE
    )[:, 0].swapaxes(0, 1)

    # v_i v_j in the system's own expansion, from its own velocities.
    along = (k**2 + k1**2 - k2**2) / (2 * k)
    across = np.sqrt(k1**2 - along**2)
    v1, v2 = CubicSpline(transfer.eta, CubicSpline(transfer.k, transfer.v_c)([k1, k2]), axis=1)(LATE)
    product = np.outer([across * (2 * along - k), -(across**2)], v1 * v2) / (6**0.5 * k1 * k2)

    eta = np.linspace(history.eta_rec, LATE[-1], 600)
    mode = GrowingMode(history.background, eta, 1 / history.a(eta[0]) - 1)
    ours = mode.shear(np.array([k]))
    quadrupole = streamed_quadrupoles(np.array([k]), mode, ours, rate=0 * eta, depth=0 * eta)["metric"]
    outside = abs(product) * np.array([6 / LATE, 3 + 0 * LATE])[:, None]  # the sizes outside the horizon
    pairs = [(ours / mode.velocity**2, shear), (quadrupole, (intensity - 6**0.5 * e_mode) / 4)]
    for name, (per_product, expected), scale in zip(("shear", "quadrupole"), pairs, outside, strict=True):
        found = CubicSpline(eta, per_product[:, 0], axis=1)(LATE) * product
        assert_within(found[0], expected[0], 0.015, scale[0], f"vector {name}")
        assert_within(found[1], expected[1], 0.03, scale[1], f"tensor {name}")  # less the radiation era's waves


def test_the_growing_mode_follows_cambs_velocities_under_evolving_dark_energy():
    """Dark energy is smooth on the scales that make up v v."""
    settings = changed(PLANCK, "cosmology", w0=-0.5, wa=-0.3)
    fields = fields_of(changed(settings, "reionization", k_max=1.0, field_boost=0.5, camb_boost=0.5))
    eta = np.linspace(float(fields.eta_star), float(fields.eta[-1]), 600)
    mode = GrowingMode(Background(settings.cosmology), eta, float(fields.z_star))
    ratio = fields.v_b.sel(k=[0.01, 0.05], method="nearest") / CubicSpline(eta, mode.velocity)(fields.eta)
    assert_within(ratio, ratio[:, :1], 2e-3)
