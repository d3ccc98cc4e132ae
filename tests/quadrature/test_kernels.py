"""Single triangles: against direct stiff integration, and with the metric against identities and SONG."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.integrate import simpson
from scipy.interpolate import CubicSpline
from scipy.special import spherical_jn

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.quadrature.kernels import second_order_kernels
from intrinsicb.second_order.sources import Triangles
from support.checks import assert_within, assert_within_envelope
from support.direct_solution import TRIANGLES, integrate_triangle
from support.models import OTHER, history_of, model, recombination_of, with_numerics
from support.on_the_sphere import side_directions

SHEAR, STRAIN = ("shear", 2), ("strain", 2)


@cache
def transfer_of(settings):
    return transfer_functions(settings, recombination_of(settings))


def kernels(settings, triangle, states, eta):
    """{state: (m, eta)}."""
    one = Triangles(triangle[0], *np.array(triangle[1:])[:, None])
    found = second_order_kernels(
        settings, history_of(settings), transfer_of(settings), one, states, np.array(eta, float)
    )
    return dict(zip(states, found[:, 0].swapaxes(0, 1), strict=True))


def intrinsic(cosmology, **numerics):
    return with_numerics(model(cosmology=cosmology, sources="intrinsic"), closure="long_hierarchy", **numerics)


@pytest.mark.parametrize("triangle", TRIANGLES, ids=str)
def test_the_backward_solution_solves_the_second_order_equations(triangle):
    settings = with_numerics(model(), closure="long_hierarchy", l_cut=14, k_max=0.06, n_k=18)
    eta, states = transfer_of(settings).eta.values[2::3], [("I", 2), ("E", 2), ("B", 2), ("v_e", 1)]
    found = kernels(settings, triangle, states, eta)
    for m in (1, 2):
        hierarchy, solution = integrate_triangle(triangle, m)
        for state in states[: 5 - m]:
            assert_within_envelope(found[state][m - 1], solution(eta)[:, hierarchy.index[state]], 1e-3, what=str(state))


@pytest.mark.parametrize("triangle", TRIANGLES, ids=str)
def test_the_vector_shear_obeys_the_momentum_constraint(triangle):
    """It is not among the equations that are solved, and needs all four species."""
    settings = intrinsic(OTHER, n_l=16, k_max=0.06, eta_fs=400.0, n_a=240, n_k=24)
    eta, (k, *sides) = np.arange(40.0, 401, 40), triangle
    second = {s: v[0] for s, v in kernels(settings, triangle, [("I", 1), ("nu", 1), ("v_e", 1), SHEAR], eta).items()}
    table, tilts = transfer_of(settings), [-d[0] / 2**0.5 for d in side_directions(*triangle)]

    def symmetrised(scalar, dipole):
        one, two = (CubicSpline(table.eta, CubicSpline(table.k, x)(sides), axis=1)(eta) for x in (scalar, dipole))
        return (one[0] * two[1] * tilts[1] + one[1] * two[0] * tilts[0]) / 2

    history = history_of(settings)
    a, background = history.a(eta), history.background
    momentum = (
        background.photons(a) * (second["I", 1] + symmetrised(table.D, table.Delta_I[1]))
        + background.neutrinos(a)[0] * (second["nu", 1] + symmetrised(table.D, table.Delta_nu[1]))
        + 3 * background.baryons(a) * (second["v_e", 1] + symmetrised(table.delta_b + table.D, table.v_e))
        + 3 * background.dark_matter(a) * symmetrised(table.delta_c, table.v_c)
    )
    assert_within(-momentum, 3**0.5 / 2 * k * second[SHEAR], 1e-3)


def test_the_metric_has_its_kernels_of_the_radiation_era():
    """Without neutrinos and before matter counts, A = 3 j_1(x) / x with x = k eta / sqrt(3)."""
    hot = {"N_eff": 0, "T_cmb": 4, "Omega_cdm": 0, "Omega_b": 0.004}
    settings, triangle = intrinsic(hot, n_l=3, k_max=0.7, eta_fs=9.0, n_a=90, n_k=16), (0.5, 0.6, 0.3)
    (k, k1, k2), eta = triangle, np.array([3.0, 6.0, 9.0])
    found = kernels(settings, triangle, [SHEAR, STRAIN], eta)

    time = np.linspace(1e-6, 1, 401)[:, None] * eta
    x = np.multiply.outer([k1, k2], time) / 3**0.5
    f = 2 * np.prod(3 * spherical_jn(1, x) / x, axis=0) + np.prod(3 * spherical_jn(1, x, derivative=True), axis=0)
    across, _, along = k1 * side_directions(*triangle)[0]
    strain = -(across**2) / 6**0.5 * simpson(time / eta * f * np.sin(k * (eta - time)) / k, time, axis=0)
    shear = across / 6**0.5 * (2 * along - k) * simpson((time / eta) ** 2 * f, time, axis=0)
    assert_within_envelope(found[STRAIN][1], strain, 3e-3, what="tensor")
    assert_within_envelope(found[SHEAR][0], shear, 3e-3, what="vector")


# SONG (Pettinari, Fidler and others; github.com/coccoinomane/song, commit 2ea44ec), unmodified but without perturbed
# recombination, for (k, k1, k2) = (0.05, 0.05, 0.04)/Mpc at eta = 250 and 310 Mpc, with N_eff = 3.04.
SONG = {
    (1, "I", 2): (-1.30946, -1.47135),
    (1, "E", 2): (0.161967, 0.552187),
    (1, "B", 2): (0.00770790, -0.328762),
    (1, "nu", 1): (-2.90753, 4.44748),
    (1, "v_e", 1): (-0.0151510, 0.0750290),
    (1, "shear", 2): (0.00767553, 0.00660235),
    (2, "I", 2): (2.01020, -1.12546),
    (2, "B", 2): (-0.145609, 0.261563),
    (2, "nu", 2): (-1.79182, 0.244681),
    (2, "strain", 2): (-0.0224765, -0.0581887),
}


def test_a_triangle_is_that_of_song():
    settings = intrinsic({"N_eff": 3.04}, n_l=16, l_cut=16, k_max=0.06, eta_fs=310.0, n_a=240, n_k=24)
    settings = replace(settings, sources=tuple(g for g in settings.sources if g != "perturbed_recombination"))
    found = kernels(settings, (0.05, 0.05, 0.04), list({key[1:] for key in SONG}), [250, 310])
    assert_within_envelope([found[key[1:]][key[0] - 1] for key in SONG], list(SONG.values()), 1e-3, axis=1)
